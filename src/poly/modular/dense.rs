//! Polynomials in one variable modulo a prime, by the schoolbook methods.

use dashu_int::IBig;

use super::{Element, Field};
use crate::poly::Failure;
use crate::poly::work::Meter;
use crate::work::Budget;

/// What an inverse costs, in multiplications.
const INVERSE: usize = 200;

/// The coefficients from the constant up. The last is not zero, and the default is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::poly) struct Dense(Vec<Element>);

impl FromIterator<Element> for Dense {
    fn from_iter<I: IntoIterator<Item = Element>>(coefficients: I) -> Self {
        Self::new(coefficients.into_iter().collect())
    }
}

impl Dense {
    pub(in crate::poly) fn new(coefficients: Vec<Element>) -> Self {
        let mut dense = Self(coefficients);
        dense.trim();
        dense
    }

    fn trim(&mut self) {
        while self.0.pop_if(|last| last.is_zero()).is_some() {}
    }

    pub(in crate::poly) fn constant(value: Element) -> Self {
        Self::new(vec![value])
    }

    pub(in crate::poly) fn of_integers(coefficients: &[IBig], field: Field) -> Self {
        coefficients.iter().map(|value| field.of_integer(value)).collect()
    }

    pub(in crate::poly) fn coefficients(&self) -> &[Element] {
        &self.0
    }

    pub(in crate::poly) fn coefficient(&self, power: usize) -> Element {
        self.0.get(power).copied().unwrap_or_default()
    }

    pub(in crate::poly) fn len(&self) -> usize {
        self.0.len()
    }

    /// 0 for zero too.
    pub(in crate::poly) fn degree(&self) -> usize {
        self.len().saturating_sub(1)
    }

    pub(in crate::poly) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(in crate::poly) fn leading(&self) -> Element {
        self.coefficient(self.degree())
    }

    pub(in crate::poly) fn at(&self, point: Element, field: Field) -> Element {
        self.0.iter().rfold(Element::ZERO, |sum, &next| field.add(field.mul(sum, point), next))
    }

    pub(in crate::poly) fn scaled(&self, factor: Element, field: Field) -> Self {
        self.0.iter().map(|&value| field.mul(value, factor)).collect()
    }

    pub(in crate::poly) fn monic(&self, field: Field) -> Self {
        self.scaled(field.inverse(self.leading()), field)
    }

    pub(in crate::poly) fn derivative(&self, field: Field) -> Self {
        let terms = self.0.iter().zip(0..).skip(1);
        terms.map(|(&value, power)| field.mul(value, field.of_word(power))).collect()
    }

    /// The polynomial at `x + offset`.
    pub(in crate::poly) fn shifted(mut self, offset: Element, field: Field) -> Self {
        for done in (0..self.degree()).rev() {
            for power in done..self.degree() {
                self.0[power] = field.add(self.0[power], field.mul(offset, self.0[power + 1]));
            }
        }
        self
    }

    /// The terms below the power `length`.
    pub(in crate::poly) fn truncated(mut self, length: usize) -> Self {
        self.0.truncate(length);
        Self::new(self.0)
    }

    pub(in crate::poly) fn plus(&self, other: &Self, field: Field) -> Self {
        let powers = 0..self.len().max(other.len());
        powers.map(|power| field.add(self.coefficient(power), other.coefficient(power))).collect()
    }

    pub(in crate::poly) fn minus(&self, other: &Self, field: Field) -> Self {
        let powers = 0..self.len().max(other.len());
        powers.map(|power| field.sub(self.coefficient(power), other.coefficient(power))).collect()
    }

    pub(in crate::poly) fn times(&self, other: &Self, field: Field) -> Self {
        let mut product = Self::default();
        product.add_product(self, other, field);
        product
    }

    pub(in crate::poly) fn add_product(&mut self, left: &Self, right: &Self, field: Field) {
        if left.is_zero() || right.is_zero() {
            return;
        }
        let length = left.len() + right.degree();
        self.0.resize(length.max(self.len()), Element::ZERO);
        for (power, sum) in self.0[..length].iter_mut().enumerate() {
            *sum = field.add(*sum, convolution(&left.0, &right.0, power, field));
        }
        self.trim();
    }

    /// The quotient and the remainder. The divisor is not zero.
    pub(in crate::poly) fn divided(&self, divisor: &Self, field: Field) -> (Self, Self) {
        let (degree, inverse) = (divisor.degree(), field.inverse(divisor.leading()));
        let mut quotient = vec![Element::ZERO; self.len().saturating_sub(degree)];
        for power in (0..quotient.len()).rev() {
            let known = field.dot(&quotient[power + 1..], divisor.0[..degree].iter().rev());
            quotient[power] = field.mul(field.sub(self.0[power + degree], known), inverse);
        }
        let rest =
            |(power, &value)| field.sub(value, convolution(&quotient, &divisor.0, power, field));
        let remainder = self.0.iter().take(degree).enumerate().map(rest).collect();
        (Self(quotient), remainder)
    }

    pub(in crate::poly) fn times_modulo(&self, other: &Self, modulus: &Self, field: Field) -> Self {
        self.times(other, field).divided(modulus, field).1
    }

    /// Like [`Self::divided`], and paid for.
    pub(in crate::poly) fn divided_within(
        &self,
        divisor: &Self,
        field: Field,
        budget: &mut Budget,
    ) -> Result<(Self, Self), Failure> {
        let steps = self.len().saturating_sub(divisor.degree());
        budget.word_products((steps + 4) * (divisor.len() + 4) + INVERSE)?;
        Ok(self.divided(divisor, field))
    }

    /// The monic greatest common divisor.
    pub(in crate::poly) fn gcd(
        &self,
        other: &Self,
        field: Field,
        budget: &mut Budget,
    ) -> Result<Self, Failure> {
        let (mut earlier, mut later) = (self.clone(), other.clone());
        while !later.is_zero() {
            let remainder = earlier.divided_within(&later, field, budget)?.1;
            earlier = std::mem::replace(&mut later, remainder);
        }
        Ok(earlier.monic(field))
    }

    pub(in crate::poly) fn is_square_free(
        &self,
        field: Field,
        budget: &mut Budget,
    ) -> Result<bool, Failure> {
        Ok(self.gcd(&self.derivative(field), field, budget)?.len() == 1)
    }

    /// The inverse of `self / factor` modulo `factor`, which divides `self`. It is the factor's
    /// numerator in the partial fractions of `1 / self`. `None` if the two have a common root.
    pub(in crate::poly) fn cofactor_inverse(
        &self,
        factor: &Self,
        field: Field,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Failure> {
        let cofactor = self.divided_within(factor, field, budget)?.0;
        // Each remainder is its multiplier times the cofactor, modulo the factor.
        let mut earlier = (cofactor, Self::constant(field.one));
        let mut later = (factor.clone(), Self::default());
        while !later.0.is_zero() {
            let (quotient, remainder) = earlier.0.divided_within(&later.0, field, budget)?;
            budget.word_products((quotient.len() + 4) * later.1.len())?;
            let multiplier = earlier.1.minus(&quotient.times(&later.1, field), field);
            earlier = std::mem::replace(&mut later, (remainder, multiplier));
        }
        let (gcd, multiplier) = earlier;
        Ok((gcd.len() == 1).then(|| multiplier.scaled(field.inverse(gcd.leading()), field)))
    }
}

/// One coefficient of a product.
#[inline]
fn convolution(left: &[Element], right: &[Element], power: usize, field: Field) -> Element {
    let used = right.len().min(power + 1);
    field.dot(left.get(power + 1 - used..).unwrap_or_default(), right[..used].iter().rev())
}
