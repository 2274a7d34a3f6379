//! Polynomials in one variable with integer coefficients, exact or modulo a large number.

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use crate::poly::integer::{balanced, bits, common_divisor, most_bits};
use crate::poly::modular::{Dense, Field};

/// The coefficients from the constant up. The last is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::poly) struct Integral(Vec<IBig>);

impl FromIterator<IBig> for Integral {
    fn from_iter<I: IntoIterator<Item = IBig>>(coefficients: I) -> Self {
        let mut coefficients: Vec<IBig> = coefficients.into_iter().collect();
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }
}

impl Integral {
    pub(super) fn constant(value: IBig) -> Self {
        [value].into_iter().collect()
    }

    pub(super) fn of_residues(residues: &Dense, field: Field) -> Self {
        residues.coefficients().iter().map(|&value| field.to_word(value).into()).collect()
    }

    pub(in crate::poly) fn coefficients(&self) -> &[IBig] {
        &self.0
    }

    pub(super) fn coefficient(&self, power: usize) -> &IBig {
        static ZERO: IBig = IBig::ZERO;
        self.0.get(power).unwrap_or(&ZERO)
    }

    pub(super) fn leading(&self) -> &IBig {
        self.coefficient(self.degree())
    }

    /// 0 for zero too.
    pub(in crate::poly) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The bits of the longest coefficient.
    pub(super) fn height(&self) -> usize {
        most_bits(&self.0)
    }

    /// Bits enough for the sum of the coefficients' magnitudes.
    pub(super) fn norm_bits(&self) -> usize {
        self.height() + bits(&self.0.len().into())
    }

    /// With coprime coefficients, the leading one positive.
    pub(in crate::poly) fn primitive(&self) -> Self {
        let content = common_divisor(&self.0) * self.leading().sign();
        self.0.iter().map(|value| value / &content).collect()
    }

    pub(super) fn derivative(&self) -> Self {
        self.0.iter().enumerate().skip(1).map(|(power, value)| value * power).collect()
    }

    /// With each coefficient of least magnitude.
    pub(super) fn modulo(&self, modulus: &IBig) -> Self {
        self.0.iter().map(|value| balanced(value, modulus)).collect()
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let powers = 0..self.0.len().max(other.0.len());
        powers.map(|power| self.coefficient(power) + other.coefficient(power)).collect()
    }

    pub(super) fn negated(self) -> Self {
        self.0.into_iter().map(|value| -value).collect()
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let powers = 0..=self.degree() + other.degree();
        powers.map(|power| convolution(&self.0, &other.0, power)).collect()
    }

    /// One coefficient of the product.
    pub(super) fn product_coefficient(&self, other: &Self, power: usize) -> IBig {
        convolution(&self.0, &other.0, power)
    }

    /// The quotient and the remainder, modulo a number.
    pub(super) fn divided(&self, monic: &Self, modulus: &IBig) -> (Self, Self) {
        let quotient = self.long_division(monic, |top| Some(balanced(&top, modulus)));
        let quotient = quotient.unwrap_or_default();
        let remainder = self.remainder(&quotient, monic).map(|value| balanced(&value, modulus));
        (quotient.iter().cloned().collect(), remainder.collect())
    }

    /// `None` if there is a remainder, or if a coefficient would be longer than `most_bits`.
    pub(super) fn divided_exactly(&self, divisor: &Self, most_bits: usize) -> Option<Self> {
        let quotient = self.long_division(divisor, |top| {
            let (value, rest) = top.div_rem(divisor.leading());
            (rest.is_zero() && bits(&value) <= most_bits).then_some(value)
        })?;
        let is_exact = self.remainder(&quotient, divisor).all(|value| value.is_zero());
        is_exact.then_some(Self(quotient))
    }

    /// `over_leading` divides by the divisor's leading coefficient.
    fn long_division(
        &self,
        divisor: &Self,
        over_leading: impl Fn(IBig) -> Option<IBig>,
    ) -> Option<Vec<IBig>> {
        let degree = divisor.degree();
        let mut quotient = vec![IBig::ZERO; self.0.len().saturating_sub(degree)];
        for power in (0..quotient.len()).rev() {
            let known = convolution(&quotient, &divisor.0[..degree], power + degree);
            quotient[power] = over_leading(&self.0[power + degree] - known)?;
        }
        Some(quotient)
    }

    fn remainder(&self, quotient: &[IBig], divisor: &Self) -> impl Iterator<Item = IBig> {
        let low = self.0.iter().take(divisor.degree()).enumerate();
        low.map(|(power, value)| value - convolution(quotient, &divisor.0, power))
    }
}

fn convolution(left: &[IBig], right: &[IBig], power: usize) -> IBig {
    let used = right.len().min(power + 1);
    let pairs = left.iter().skip(power + 1 - used).zip(right[..used].iter().rev());
    pairs.map(|(left, right)| left * right).sum()
}
