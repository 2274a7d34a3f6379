//! Rational functions extended by roots, one on top of another.
//!
//! A root r of degree n has an equation rⁿ = (lower powers of r, and earlier roots). A value is a sum
//! of products of roots, each with an exponent below its degree, times rational functions. It is zero
//! if all those are. The equations need not be irreducible: then some values have no inverse, and a
//! letter stands for it.

use std::collections::BTreeMap;

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use crate::equiv::algebra::{Algebra, Budget, Halt, square_and_multiply};
use crate::equiv::fingerprint::{Arena, Fingerprint};
use crate::expr::NodeId;

/// A value with more products of roots becomes a letter. It allows all products of eight square
/// roots, and keeps one multiplication to some hundredths of a second.
const MOST_COMPONENTS: usize = 256;

/// An inverse takes the square of this many products for each root in it, and grows as fast.
const MOST_INVERTED_DEGREE: u32 = 8;

/// Roots, the latest first, with exponents above zero. Reducing a product makes it smaller in this order.
pub(super) type Powers = Vec<(usize, u32)>;

/// A value: each product of roots with its coefficient, in rising order. Zero has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Surd(pub(super) Vec<(Powers, NodeId)>);

/// Equal for values that seem equal.
type Key = Vec<(Powers, Fingerprint)>;

struct Root {
    degree: u32,
    /// What the root to the power `degree` comes to.
    tail: Surd,
}

/// How far fingerprints are trusted to suggest claims.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guessing {
    Nothing,
    EqualOperands,
    /// Also that a coefficient is zero, or another simple number.
    Constants,
}

pub(super) struct Tower {
    pub(super) arena: Arena,
    /// What has been taken to be equal.
    pub(super) claims: Vec<[NodeId; 2]>,
    pub(super) budget: Budget,
    guessing: Guessing,
    roots: Vec<Root>,
    /// By function and arguments: the arguments that it was first called on, and its letter.
    letters: FxHashMap<(String, Vec<Key>), (Vec<Surd>, Surd)>,
}

impl Tower {
    pub(super) fn new(arena: Arena, guessing: Guessing, budget: Budget) -> Self {
        let letters = FxHashMap::default();
        Self { arena, claims: Vec::new(), budget, guessing, roots: Vec::new(), letters }
    }

    /// A value without roots.
    pub(super) fn rational(&mut self, coefficient: NodeId) -> Result<Surd, Halt> {
        self.collect([(Powers::new(), coefficient)])
    }

    pub(super) fn letter(&mut self) -> Result<Surd, Halt> {
        let letter = self.arena.letter()?;
        self.rational(letter)
    }

    /// The value, if it is written as a number.
    pub(super) fn number(&self, value: &Surd) -> Option<BigRational> {
        match value.0.as_slice() {
            [] => Some(BigRational::default()),
            [(powers, coefficient)] if powers.is_empty() => self.arena.number(*coefficient),
            _ => None,
        }
    }

    pub(super) fn scaled(&mut self, factor: &BigRational, value: &Surd) -> Result<Surd, Halt> {
        let factor = self.constant(factor)?;
        self.mul(&factor, value)
    }

    /// A new root r of degree 2 or more, with r^`degree` = Σ `coefficient`·r^`exponent`.
    pub(super) fn adjoin(&mut self, degree: u32, lower: &[(u32, Surd)]) -> Surd {
        let root = self.roots.len();
        let terms = lower.iter().flat_map(|(exponent, coefficient)| {
            let shift = Vec::from_iter((*exponent > 0).then_some((root, *exponent)));
            coefficient.0.iter().map(move |(powers, id)| (product(&shift, powers), *id))
        });
        self.roots.push(Root { degree, tail: Surd(terms.collect()) });
        Surd(vec![(vec![(root, 1)], self.arena.one)])
    }

    /// The coefficients that must be equal for two values to be.
    pub(super) fn equation(&self, left: &Surd, right: &Surd) -> Vec<[NodeId; 2]> {
        let mut sides = BTreeMap::new();
        for (side, value) in [left, right].into_iter().enumerate() {
            for (powers, coefficient) in &value.0 {
                sides.entry(powers).or_insert([self.arena.zero; 2])[side] = *coefficient;
            }
        }
        sides.into_values().collect()
    }

    pub(super) fn claim_equal(&mut self, left: &Surd, right: &Surd) {
        let equation = self.equation(left, right);
        self.claims.extend(equation);
    }

    pub(super) fn key(&self, value: &Surd) -> Key {
        let fingerprint = |id: NodeId| match self.guessing {
            Guessing::Nothing => [id.index() as u64, 1],
            Guessing::EqualOperands | Guessing::Constants => self.arena.fingerprint(id),
        };
        let parts = value.0.iter().map(|(powers, id)| (powers.clone(), fingerprint(*id)));
        parts.filter(|part| part.1 != [0; 2]).collect()
    }

    /// The letter that this function already has for equal arguments, if any.
    pub(super) fn known_letter(&mut self, function: &str, arguments: &[Surd]) -> Option<Surd> {
        let key = (function.to_owned(), arguments.iter().map(|it| self.key(it)).collect());
        let (earlier, letter) = self.letters.get(&key)?.clone();
        arguments.iter().zip(&earlier).for_each(|(now, earlier)| self.claim_equal(now, earlier));
        Some(letter)
    }

    /// The letter for a call about which nothing more is known.
    pub(super) fn letter_for(&mut self, function: &str, arguments: &[Surd]) -> Result<Surd, Halt> {
        if let Some(letter) = self.known_letter(function, arguments) {
            return Ok(letter);
        }
        let letter = self.letter()?;
        let key = (function.to_owned(), arguments.iter().map(|it| self.key(it)).collect());
        self.letters.insert(key, (arguments.to_vec(), letter.clone()));
        Ok(letter)
    }

    /// Adds like terms, and reduces by the equations of the roots.
    fn collect(&mut self, terms: impl IntoIterator<Item = (Powers, NodeId)>) -> Result<Surd, Halt> {
        let (mut waiting, mut reduced) = (BTreeMap::new(), Vec::new());
        for (powers, coefficient) in terms {
            self.add_term(&mut waiting, powers, coefficient)?;
        }
        while let Some((mut powers, coefficient)) = waiting.pop_last() {
            let excess =
                powers.iter_mut().find(|(root, exponent)| *exponent >= self.roots[*root].degree);
            if let Some((root, exponent)) = excess {
                let Root { degree, tail } = &self.roots[*root];
                *exponent -= degree;
                powers.retain(|power| power.1 > 0);
                for (more, factor) in tail.0.clone() {
                    let coefficient = self.arena.mul(&coefficient, &factor)?;
                    self.add_term(&mut waiting, product(&powers, &more), coefficient)?;
                }
            } else {
                let coefficient = self.as_number_if_constant(coefficient)?;
                reduced.extend((coefficient != self.arena.zero).then_some((powers, coefficient)));
            }
        }
        reduced.reverse();
        if reduced.len() > MOST_COMPONENTS { self.letter() } else { Ok(Surd(reduced)) }
    }

    fn as_number_if_constant(&mut self, coefficient: NodeId) -> Result<NodeId, Halt> {
        let [value, other_value] = self.arena.fingerprint(coefficient);
        let seems_constant = self.guessing == Guessing::Constants && value == other_value;
        let is_open = seems_constant && self.arena.number(coefficient).is_none();
        let Some(number) = is_open.then(|| self.arena.guess_number(value)).flatten() else {
            return Ok(coefficient);
        };
        let number = self.arena.constant(&number)?;
        self.claims.push([coefficient, number]);
        Ok(number)
    }

    fn add_term(
        &mut self,
        terms: &mut BTreeMap<Powers, NodeId>,
        powers: Powers,
        coefficient: NodeId,
    ) -> Result<(), Halt> {
        self.budget.spend(1 + powers.len() as u64 / 8)?;
        let sum = terms.entry(powers).or_insert(self.arena.zero);
        *sum = self.arena.add(sum, &coefficient)?;
        Ok(())
    }

    /// A multiplier that takes `root`, the latest in it, out of `value`, and the product. By Faddeev and
    /// LeVerrier these are the adjugate and the determinant of multiplication by `value`, up to sign.
    fn rationalise(&mut self, value: &Surd, root: usize) -> Result<Option<[Surd; 2]>, Halt> {
        let Root { degree, tail } = &self.roots[root];
        let has_root =
            |(powers, _): &(Powers, NodeId)| powers.first().is_some_and(|it| it.0 == root);
        if let ([(powers, _)], false) = (value.0.as_slice(), tail.0.iter().any(has_root)) {
            let multiplier = Surd(vec![(vec![(root, degree - powers[0].1)], self.arena.one)]);
            return Ok(Some([multiplier.clone(), self.mul(value, &multiplier)?]));
        }
        let degree = *degree;
        if degree > MOST_INVERTED_DEGREE {
            return Ok(None);
        }
        let mut multiplier = self.integer(1)?;
        for step in 1..=degree {
            let product = self.mul(value, &multiplier)?;
            if step == degree {
                return Ok((!product.0.iter().any(has_root)).then_some([multiplier, product]));
            }
            let trace = self.trace(&product, root)?;
            let shift = self.scaled(&BigRational::new(1.into(), step.into()), &trace)?;
            multiplier = self.sub(&product, &shift)?;
        }
        Ok(None)
    }

    /// The trace of multiplication by `value` on the powers of its latest root.
    fn trace(&mut self, value: &Surd, root: usize) -> Result<Surd, Halt> {
        let (generator, mut shifted) =
            (Surd(vec![(vec![(root, 1)], self.arena.one)]), value.clone());
        let mut diagonal = Vec::new();
        for exponent in 0..self.roots[root].degree {
            for (powers, coefficient) in &shifted.0 {
                let own = powers.first().filter(|power| power.0 == root);
                if own.map_or(0, |power| power.1) == exponent {
                    diagonal.push((powers[usize::from(own.is_some())..].to_vec(), *coefficient));
                }
            }
            shifted = self.mul(&shifted, &generator)?;
        }
        self.collect(diagonal)
    }
}

fn product(left: &Powers, right: &Powers) -> Powers {
    let mut powers = [left.as_slice(), right].concat();
    powers.sort_by_key(|power| std::cmp::Reverse(power.0));
    let runs = powers.chunk_by(|a, b| a.0 == b.0);
    runs.map(|run| (run[0].0, run.iter().map(|power| power.1).sum())).collect()
}

impl Algebra for Tower {
    type Value = Surd;

    fn constant(&mut self, value: &BigRational) -> Result<Surd, Halt> {
        let constant = self.arena.constant(value)?;
        self.rational(constant)
    }

    fn neg(&mut self, value: &Surd) -> Result<Surd, Halt> {
        let terms = value.0.iter().map(|(powers, id)| Ok((powers.clone(), self.arena.neg(id)?)));
        terms.collect::<Result<_, _>>().map(Surd)
    }

    fn add(&mut self, left: &Surd, right: &Surd) -> Result<Surd, Halt> {
        self.collect(left.0.iter().chain(&right.0).cloned())
    }

    fn mul(&mut self, left: &Surd, right: &Surd) -> Result<Surd, Halt> {
        let mut terms = Vec::new();
        for (left_powers, left) in &left.0 {
            for (right_powers, right) in &right.0 {
                terms.push((product(left_powers, right_powers), self.arena.mul(left, right)?));
            }
        }
        self.collect(terms)
    }

    fn invert(&mut self, value: &Surd) -> Result<Surd, Halt> {
        if value.0.is_empty() {
            return Err(Halt::Undefined);
        }
        let (mut above, mut below) = (self.integer(1)?, value.clone());
        while let Some((powers, coefficient)) = below.0.last() {
            let Some(&(root, _)) = powers.first() else {
                let inverse = self.arena.invert(coefficient)?;
                let inverse = self.rational(inverse)?;
                return self.mul(&above, &inverse);
            };
            let Some([multiplier, product]) = self.rationalise(&below, root)? else { break };
            (above, below) = (self.mul(&above, &multiplier)?, product);
        }
        self.letter_for(INVERSE, std::slice::from_ref(value))
    }

    fn power(&mut self, base: &Surd, exponent: u64) -> Result<Surd, Halt> {
        match base.0.as_slice() {
            [(powers, coefficient)] if powers.is_empty() => {
                let power = self.arena.power(coefficient, exponent)?;
                self.rational(power)
            }
            _ => square_and_multiply(self, base, exponent),
        }
    }
}

/// The function of a letter that stands for an inverse. Callers give their own functions a prefix.
pub(super) const INVERSE: &str = "inverse";
