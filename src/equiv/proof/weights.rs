//! The coefficients of a diagram, each stored once so that a small number names it.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxBuildHasher;

use crate::equiv::algebra::{Algebra, Budget, Halt};
use crate::equiv::rationals::Rationals;

/// Equal exactly if the numbers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Weight(u32);

impl Weight {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const ONE: Self = Self(1);
}

pub(super) struct Weights {
    values: Vec<BigRational>,
    index: HashTable<Weight>,
    arithmetic: Rationals,
}

/// `BigRational`'s own hash and equality divide, which fractions in lowest terms do not need.
fn parts(value: &BigRational) -> impl std::hash::Hash + Eq {
    (value.numer(), value.denom())
}

impl Weights {
    pub(super) fn new(budget: Budget) -> Self {
        let arithmetic = Rationals { budget };
        let mut weights = Self { values: Vec::new(), index: HashTable::new(), arithmetic };
        weights.intern(BigRational::zero());
        weights.intern(BigRational::one());
        weights
    }

    pub(super) fn budget(&mut self) -> &mut Budget {
        &mut self.arithmetic.budget
    }

    pub(super) fn value(&self, weight: Weight) -> &BigRational {
        &self.values[weight.0 as usize]
    }

    fn intern(&mut self, value: BigRational) -> Weight {
        let values = &mut self.values;
        let entry = self.index.entry(
            FxBuildHasher.hash_one(parts(&value)),
            |known| parts(&values[known.0 as usize]) == parts(&value),
            |known| FxBuildHasher.hash_one(parts(&values[known.0 as usize])),
        );
        let new = || {
            values.push(value);
            Weight(values.len() as u32 - 1)
        };
        *entry.or_insert_with(new).get()
    }

    fn compute(
        &mut self,
        [left, right]: [Weight; 2],
        operation: impl FnOnce(&mut Rationals, &BigRational, &BigRational) -> Result<BigRational, Halt>,
    ) -> Result<Weight, Halt> {
        let (left, right) = (&self.values[left.0 as usize], &self.values[right.0 as usize]);
        let result = operation(&mut self.arithmetic, left, right)?;
        // The result is kept for good, so its memory is paid for too.
        self.budget().spend(1 + (result.numer().bits() + result.denom().bits()) / 256)?;
        Ok(self.intern(result))
    }

    pub(super) fn div(&mut self, left: Weight, right: Weight) -> Result<Weight, Halt> {
        match (left, right) {
            (_, Weight::ZERO) => Err(Halt::Undefined),
            (Weight::ZERO, _) | (_, Weight::ONE) => Ok(left),
            _ if left == right => Ok(Weight::ONE),
            _ => self
                .compute([left, right], |numbers, left, right| numbers.mul(left, &right.recip())),
        }
    }
}

impl Algebra for Weights {
    type Value = Weight;

    fn constant(&mut self, value: &BigRational) -> Result<Weight, Halt> {
        Ok(self.intern(value.clone()))
    }

    fn neg(&mut self, &value: &Weight) -> Result<Weight, Halt> {
        self.compute([value; 2], |numbers, value, _| numbers.neg(value))
    }

    fn add(&mut self, &left: &Weight, &right: &Weight) -> Result<Weight, Halt> {
        self.compute([left, right], Rationals::add)
    }

    #[inline]
    fn mul(&mut self, &left: &Weight, &right: &Weight) -> Result<Weight, Halt> {
        match (left, right) {
            (Weight::ONE, other) | (other, Weight::ONE) => Ok(other),
            (Weight::ZERO, _) | (_, Weight::ZERO) => Ok(Weight::ZERO),
            _ => self.compute([left, right], Rationals::mul),
        }
    }

    fn invert(&mut self, &value: &Weight) -> Result<Weight, Halt> {
        self.div(Weight::ONE, value)
    }
}
