//! From polynomials in atoms back to an expression.

use num_rational::BigRational;
use num_traits::{One, Signed};

use super::{Factored, Fraction, Monomial, Polynomial, split_content};
use crate::expr::{ExprBuilder, NodeId, VarId};

pub(crate) struct Writer {
    pub(crate) builder: ExprBuilder,
    /// The node that each variable stands for.
    pub(crate) atoms: Vec<NodeId>,
}

impl Writer {
    /// Term by term, the greatest first.
    pub(crate) fn polynomial(&mut self, polynomial: &Polynomial) -> NodeId {
        let mut sum = None;
        for (monomial, number) in polynomial.terms() {
            let factors = self.monomial(monomial);
            sum = Some(self.plus(sum, number, |writer, number| writer.scaled(number, factors)));
        }
        sum.unwrap_or_else(|| self.builder.integer(0))
    }

    /// Adds to a sum what `write` makes of a number, or subtracts what it makes of its magnitude.
    pub(crate) fn plus(
        &mut self,
        sum: Option<NodeId>,
        number: &BigRational,
        write: impl FnOnce(&mut Self, &BigRational) -> NodeId,
    ) -> NodeId {
        let Some(sum) = sum else { return write(self, number) };
        let summand = write(self, &number.abs());
        match number.is_negative() {
            true => self.builder.sub(sum, summand),
            false => self.builder.add(sum, summand),
        }
    }

    /// Unless it is a polynomial, with integer coefficients above and below.
    pub(crate) fn fraction(&mut self, fraction: &Fraction) -> NodeId {
        if fraction.denominator().is_one() {
            return self.polynomial(fraction.numerator());
        }
        let scale = split_content(fraction.numerator()).number.denom().clone().into();
        let [above, below] = [fraction.numerator(), fraction.denominator()]
            .map(|part| self.polynomial(&part.scaled(&Monomial::default(), &scale)));
        self.builder.div(above, below)
    }

    pub(crate) fn factored(&mut self, factored: &Factored) -> NodeId {
        let powers = factored.powers.iter().map(|power| (self.polynomial(&power.0), power.1));
        let powers: Vec<_> = powers.collect();
        self.quotient(&factored.number, &powers)
    }

    /// A number times powers, with all that divides under one line.
    pub(crate) fn quotient(&mut self, number: &BigRational, powers: &[(NodeId, i64)]) -> NodeId {
        if powers.is_empty() {
            return self.builder.constant(number);
        }
        let [above, below] = [(number.numer(), 1), (number.denom(), -1)].map(|(number, sign)| {
            let own = powers.iter().filter(|power| power.1.signum() == sign);
            let factors = own.map(|&(base, exponent)| self.power(base, exponent.abs())).collect();
            self.scaled(&number.clone().into(), factors)
        });
        let divides = !self.builder.as_constant(below).is_some_and(BigRational::is_one);
        if divides { self.builder.div(above, below) } else { above }
    }

    pub(crate) fn monomial(&mut self, monomial: &Monomial) -> Vec<NodeId> {
        let power = |&(atom, exponent): &(VarId, u32)| {
            self.power(self.atoms[atom.index()], exponent.into())
        };
        monomial.powers().iter().map(power).collect()
    }

    pub(crate) fn power(&mut self, base: NodeId, exponent: i64) -> NodeId {
        if exponent == 1 { base } else { self.builder.pow(base, exponent) }
    }

    /// The product of a number and the factors, in which 1 and −1 are not written.
    pub(crate) fn scaled(&mut self, number: &BigRational, mut factors: Vec<NodeId>) -> NodeId {
        if factors.is_empty() || !number.abs().is_one() {
            factors.insert(0, self.builder.constant(number));
        } else if number.is_negative() {
            factors[0] = self.builder.neg(factors[0]);
        }
        self.builder.product(factors)
    }
}
