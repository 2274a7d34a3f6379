//! The canonical form: a moment diagram with a weight on each reference.
//!
//! A vertex stands for `low + x^exponent * high`. No term of `low` starts with `x` or with an
//! earlier variable, `high` has weight 1, and `exponent` is as large as it can be. Where variables
//! commute, each term lists them in order. A polynomial has only one such form, and each vertex is
//! stored once, so two polynomials are equal exactly if their [`Poly`]s are.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::weights::Weight;

/// A variable's place in the order. The first is at the top of a diagram.
pub(super) type Level = u32;

/// The level of a constant, below every variable.
pub(super) const BOTTOM: Level = Level::MAX;

/// A non-zero polynomial, up to a constant factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Shape(u32);

impl Shape {
    pub(super) const ONE: Self = Self(0);

    pub(super) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Poly {
    pub(super) weight: Weight,
    pub(super) shape: Shape,
}

impl Poly {
    pub(super) const ZERO: Self = Self::new(Weight::ZERO, Shape::ONE);
    pub(super) const ONE: Self = Self::new(Weight::ONE, Shape::ONE);

    pub(super) const fn new(weight: Weight, shape: Shape) -> Self {
        Self { weight, shape: if matches!(weight, Weight::ZERO) { Shape::ONE } else { shape } }
    }
}

impl From<Shape> for Poly {
    fn from(shape: Shape) -> Self {
        Self { weight: Weight::ONE, shape }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Vertex {
    pub(super) level: Level,
    pub(super) exponent: u32,
    pub(super) low: Poly,
    pub(super) high: Shape,
}

struct Slot {
    vertex: Vertex,
    /// The first vertex that had this one as its younger child, or else `Shape::ONE`.
    first_parent: Shape,
}

/// Distinct vertices. Most are found through their younger child, which was made a moment ago
/// and is still in the cache; only the rest go into the hash table.
pub(super) struct Store {
    slots: Vec<Slot>,
    later_parents: HashTable<Shape>,
}

impl Store {
    pub(super) fn new() -> Self {
        let vertex = Vertex { level: BOTTOM, exponent: 0, low: Poly::ZERO, high: Shape::ONE };
        let one = Slot { vertex, first_parent: Shape::ONE };
        Self { slots: vec![one], later_parents: HashTable::new() }
    }

    pub(super) fn vertex(&self, shape: Shape) -> Vertex {
        self.slots[shape.0 as usize].vertex
    }

    pub(super) fn level(&self, poly: Poly) -> Level {
        self.vertex(poly.shape).level
    }

    pub(super) fn intern(&mut self, vertex: Vertex) -> Shape {
        let new = Shape(self.slots.len() as u32);
        let younger = vertex.high.max(vertex.low.shape).0 as usize;
        let found = match self.slots[younger].first_parent {
            Shape::ONE => {
                self.slots[younger].first_parent = new;
                new
            }
            first if self.vertex(first) == vertex => first,
            _ => {
                let stored = |shape: &Shape| self.slots[shape.0 as usize].vertex;
                let entry = self.later_parents.entry(
                    FxBuildHasher.hash_one(vertex),
                    |shape| stored(shape) == vertex,
                    |shape| FxBuildHasher.hash_one(stored(shape)),
                );
                *entry.or_insert(new).get()
            }
        };
        if found == new {
            self.slots.push(Slot { vertex, first_parent: Shape::ONE });
        }
        found
    }
}
