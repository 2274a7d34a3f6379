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
        self.continued(None, polynomial)
    }

    /// A sum, if there is one, and then the terms of a polynomial.
    pub(crate) fn continued(&mut self, mut sum: Option<NodeId>, polynomial: &Polynomial) -> NodeId {
        for (monomial, number) in polynomial.terms() {
            let (factors, subtracts) =
                (self.monomial(monomial), sum.is_some() && number.is_negative());
            let term = self.scaled(&if subtracts { -number } else { number.clone() }, factors);
            sum = Some(self.joined(sum, term, subtracts));
        }
        sum.unwrap_or_else(|| self.builder.integer(0))
    }

    /// The summand added to a sum or taken from it, or alone if there is none.
    pub(crate) fn joined(
        &mut self,
        sum: Option<NodeId>,
        summand: NodeId,
        subtracts: bool,
    ) -> NodeId {
        match sum {
            Some(sum) if subtracts => self.builder.sub(sum, summand),
            Some(sum) => self.builder.add(sum, summand),
            None => summand,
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
        if factored.powers.is_empty() {
            return self.builder.constant(&factored.number);
        }
        let powers = factored.powers.iter().map(|power| (self.polynomial(&power.0), power.1));
        let powers: Vec<_> = powers.collect();
        let [above, below] =
            [factored.number.numer(), factored.number.denom()].map(|it| it.clone().into());
        self.quotient([&above, &below], &powers)
    }

    /// The quotient of two numbers times powers, with all that divides under one line.
    pub(crate) fn quotient(
        &mut self,
        numbers: [&BigRational; 2],
        powers: &[(NodeId, i64)],
    ) -> NodeId {
        let [above, below] = [(numbers[0], 1), (numbers[1], -1)].map(|(number, sign)| {
            let own = powers.iter().filter(|power| power.1.signum() == sign);
            let factors = own.map(|&(base, exponent)| self.power(base, exponent.abs())).collect();
            self.scaled(number, factors)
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
