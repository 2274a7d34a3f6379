//! Finding a factor inside a product, and what is left without it.

use super::Choices;
use crate::circuit::gates::gate::product;
use crate::circuit::gates::{Binary, Circuit, Op, Signal};

/// The most factors and partial products that are looked at: a full tree of depth three.
const MAX_FACTORS: usize = 15;

/// Which way products are read and written. Each law is stated once, and serves both ways.
#[derive(Clone, Copy)]
pub(super) struct Direction {
    pub(super) mirrored: bool,
}

impl Direction {
    pub(super) fn order(self, first: Signal, second: Signal) -> (Signal, Signal) {
        if self.mirrored { (second, first) } else { (first, second) }
    }

    pub(super) fn product(self, first: Signal, second: Signal) -> Binary {
        let (left, right) = self.order(first, second);
        product(left, right)
    }
}

/// A signal that could be taken out of a product.
#[derive(Clone, Copy)]
struct Factor {
    signal: Signal,
    /// What it is multiplied by to give the entry at `parent`.
    partner: Signal,
    parent: u8,
}

/// A product and its factors at every depth, outer ones first.
pub(super) struct Factors {
    entries: [Factor; MAX_FACTORS],
    len: usize,
}

impl Factors {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn signals(&self) -> impl Iterator<Item = Signal> {
        self.entries[..self.len].iter().map(|factor| factor.signal)
    }

    pub(super) fn signal(&self, position: usize) -> Signal {
        self.entries[position].signal
    }
}

impl Circuit<'_> {
    /// Where order counts, only the factors that stand first in the direction.
    pub(super) fn factors(&self, whole: Signal, way: Direction) -> Factors {
        let first = Factor { signal: whole, partner: Self::ONE, parent: 0 };
        let mut factors = Factors { entries: [first; MAX_FACTORS], len: 1 };
        let mut next = 0;
        while next < factors.len && factors.len + 2 <= MAX_FACTORS {
            if let Some(Binary(Op::Product, a, b)) = self.binary(factors.signal(next)) {
                let ((a, b), parent) = (way.order(a, b), next as u8);
                factors.entries[factors.len] = Factor { signal: a, partner: b, parent };
                factors.entries[factors.len + 1] = Factor { signal: b, partner: a, parent };
                factors.len += 1 + usize::from(self.ring.commutes());
            }
            next += 1;
        }
        factors
    }

    /// The product without the factor at `position`.
    pub(super) fn cofactor(
        &mut self,
        factors: &Factors,
        position: usize,
        way: Direction,
    ) -> Option<Signal> {
        let Factor { partner: mut cofactor, mut parent, .. } = factors.entries[position];
        while parent != 0 {
            let outer = factors.entries[usize::from(parent)];
            (cofactor, parent) = (self.draft(way.product(cofactor, outer.partner))?, outer.parent);
        }
        Some(cofactor)
    }

    /// `[a, b, c]` such that x is `a*b` and y is `a*c`.
    pub(super) fn common_factor(
        &mut self,
        [x, y]: [Signal; 2],
        way: Direction,
        choices: &mut Choices,
    ) -> Option<[Signal; 3]> {
        let (of_x, of_y) = (self.factors(x, way), self.factors(y, way));
        self.work += (of_x.len + of_y.len) as u64 / 3;
        let start = if choices.flip() { 0 } else { choices.below(of_x.len) };
        let (in_x, in_y) = (start..of_x.len).chain(0..start).find_map(|in_x| {
            let gate = of_x.signal(in_x).gate();
            Some((in_x, of_y.signals().position(|other| other.gate() == gate)?))
        })?;
        let common = Some(of_x.signal(in_x)).filter(|it| it.gate() != Self::ONE.gate())?;
        let (b, c) = (self.cofactor(&of_x, in_x, way)?, self.cofactor(&of_y, in_y, way)?);
        Some([common, b, c.negated_if(of_y.signal(in_y) != common)])
    }
}
