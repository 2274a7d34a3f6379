//! Rational functions as products of powers of polynomials.
//!
//! Equal factors cancel for nothing, since polynomials are canonical. The product itself is not
//! canonical, but it is zero exactly if its weight is, and a proof needs no more.

use std::collections::BTreeMap;

use num_rational::BigRational;

use super::store::{Level, Poly, Shape};
use super::weights::{Weight, Weights};
use crate::equiv::algebra::{Algebra, Halt};

/// Polynomials that can be given a canonical name.
pub(super) trait Polynomials: Algebra {
    fn weights(&mut self) -> &mut Weights;
    fn intern(&mut self, value: Self::Value) -> Result<Poly, Halt>;
    fn fetch(&mut self, poly: Poly) -> Result<Self::Value, Halt>;
    /// Factors are multiplied from the highest level to the lowest.
    fn level(&self, shape: Shape) -> Level;

    fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.weights().budget().spend(steps as u64)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Factored {
    weight: Weight,
    /// No factor is constant and no exponent is zero.
    powers: BTreeMap<Shape, i64>,
}

impl Factored {
    pub(super) fn is_zero(&self) -> bool {
        self.weight == Weight::ZERO
    }

    fn exponent(&self, factor: Shape) -> i64 {
        self.powers.get(&factor).copied().unwrap_or(0)
    }

    fn multiply_by(&mut self, factor: Shape, exponent: i64) -> Result<(), Halt> {
        match self.exponent(factor).checked_add(exponent).ok_or(Halt::Exhausted)? {
            0 => self.powers.remove(&factor),
            sum => self.powers.insert(factor, sum),
        };
        Ok(())
    }
}

impl From<Poly> for Factored {
    fn from(Poly { weight, shape }: Poly) -> Self {
        Self { weight, powers: (shape != Shape::ONE).then_some((shape, 1)).into_iter().collect() }
    }
}

/// The arithmetic of [`Factored`] values over polynomials in commuting variables.
pub(super) struct Products<'a, P>(pub(super) &'a mut P);

impl<P: Polynomials> Products<'_, P> {
    /// Multiplies out. It is `Undefined` if an exponent is negative.
    pub(super) fn expand(&mut self, value: &Factored) -> Result<P::Value, Halt> {
        let mut powers: Vec<_> = value.powers.iter().collect();
        powers.sort_by_key(|&(&factor, _)| self.0.level(factor));
        let mut product = self.0.fetch(Poly::new(value.weight, Shape::ONE))?;
        for (&factor, &exponent) in powers.into_iter().rev() {
            let base = self.0.fetch(factor.into())?;
            let power = self.0.signed_power(&base, exponent)?;
            product = self.0.mul(&power, &product)?;
        }
        Ok(product)
    }

    fn copy(&mut self, value: &Factored) -> Result<Factored, Halt> {
        self.0.spend(1 + value.powers.len())?;
        Ok(value.clone())
    }

    /// Multiplies every exponent, and leaves the weight to the caller.
    fn raise(&mut self, value: &Factored, by: i64, weight: Weight) -> Result<Factored, Halt> {
        self.0.spend(1 + value.powers.len())?;
        let mut result = Factored { weight, powers: BTreeMap::new() };
        for (&factor, exponent) in &value.powers {
            result.multiply_by(factor, exponent.checked_mul(by).ok_or(Halt::Exhausted)?)?;
        }
        Ok(result)
    }
}

impl<P: Polynomials> Algebra for Products<'_, P> {
    type Value = Factored;

    fn constant(&mut self, value: &BigRational) -> Result<Factored, Halt> {
        Ok(Poly::new(self.0.weights().constant(value)?, Shape::ONE).into())
    }

    fn neg(&mut self, value: &Factored) -> Result<Factored, Halt> {
        Ok(Factored { weight: self.0.weights().neg(&value.weight)?, ..self.copy(value)? })
    }

    /// Takes out the lower power of each factor, which leaves two polynomials to add.
    fn add(&mut self, left: &Factored, right: &Factored) -> Result<Factored, Halt> {
        if left.is_zero() || right.is_zero() {
            return self.copy(if left.is_zero() { right } else { left });
        }
        let lower = |&factor: &Shape| (factor, left.exponent(factor).min(right.exponent(factor)));
        let factors = left.powers.keys().chain(right.powers.keys());
        let powers = factors.map(lower).filter(|&(_, exponent)| exponent != 0).collect();
        let common = Factored { weight: Weight::ONE, powers };
        let inverse = self.invert(&common)?;
        let mut sum = self.0.fetch(Poly::ZERO)?;
        for summand in [left, right] {
            let rest = self.mul(summand, &inverse)?;
            let rest = self.expand(&rest)?;
            sum = self.0.add(&sum, &rest)?;
        }
        let sum = self.0.intern(sum)?;
        self.mul(&common, &sum.into())
    }

    fn mul(&mut self, left: &Factored, right: &Factored) -> Result<Factored, Halt> {
        self.0.spend(right.powers.len())?;
        let weight = self.0.weights().mul(&left.weight, &right.weight)?;
        let mut product = Factored { weight, ..self.copy(left)? };
        for (&factor, &exponent) in &right.powers {
            product.multiply_by(factor, exponent)?;
        }
        Ok(product)
    }

    fn invert(&mut self, value: &Factored) -> Result<Factored, Halt> {
        let weight = self.0.weights().invert(&value.weight)?;
        self.raise(value, -1, weight)
    }

    fn power(&mut self, base: &Factored, exponent: u64) -> Result<Factored, Halt> {
        let weight = self.0.weights().power(&base.weight, exponent)?;
        self.raise(base, exponent.try_into().map_err(|_| Halt::Exhausted)?, weight)
    }
}
