//! The forms of a factored function. Irreducible factors are not always the cheapest: `x^2 - 1` has one
//! term, and so has `(x + 2)/(x + 3)` as `1 - 1/(x + 3)`.

use std::rc::Rc;

use num_rational::BigRational;
use num_traits::One;

use super::forms::Forms;
use crate::expr::{NodeId, VarId};
use crate::poly::{Factored, Fraction, Monomial, Polynomial};
use crate::shorten::Cost;

#[derive(Clone)]
struct Power {
    base: Rc<Fraction>,
    form: NodeId,
    exponent: i64,
    /// What the power has to be multiplied by, if `form` is only a multiple of the base.
    scale: BigRational,
}

impl Forms<'_> {
    pub(super) fn of_factored(&mut self, factored: &Factored, levels: u8) -> NodeId {
        let mut powers: Vec<Power> = Vec::new();
        for (base, exponent) in &factored.powers {
            powers.push(self.power(base.clone().into(), *exponent, levels));
        }
        let write = |forms: &mut Self, powers: &[Power]| forms.product(&factored.number, powers);
        let merge =
            |forms: &mut Self, left: &Power, right: &Power| forms.merged(left, right, levels);
        let grouped = self.grouped(&powers, levels);
        let mut form = self.merge_greedily(powers, merge, write);
        if let Some(grouped) = grouped {
            let other = self.merge_greedily(grouped, merge, write);
            form = self.cheaper(form, other);
        }
        form
    }

    fn power(&mut self, base: Fraction, exponent: i64, levels: u8) -> Power {
        let form = self.unfactored(&base, levels);
        Power { base: Rc::new(base), form, exponent, scale: BigRational::one() }
    }

    /// One power for two of the same exponent, if the bases' product or quotient may be as short as they.
    fn merged(&mut self, left: &Power, right: &Power, levels: u8) -> Option<Power> {
        self.budget.spend(left.base.numerator().weight() + right.base.numerator().weight())?;
        let (left, right) =
            if left.exponent < right.exponent { (right, left) } else { (left, right) };
        let [own, other] = [left, right].map(|it| it.base.numerator());
        let overlap = other.degrees().gcd(&own.degrees());
        (left.exponent.abs() == right.exponent.abs() && !overlap.is_one()).then_some(())?;
        let base = match left.exponent == right.exponent {
            true => left.base.times(&right.base, self.budget).ok()?,
            false => left.base.over(&right.base, self.budget).ok()??,
        };
        // Under the line, a quotient's divisor would be a new one.
        let is_sound = left.exponent > 0 || base.denominator().is_one();
        (is_sound && base.numerator().len() < own.len() + other.len())
            .then(|| self.power(base, left.exponent, levels))
    }

    /// The powers with all bases of the same exponent and variables multiplied together, if that
    /// shortens any three or more, as it does the factors of `x^12 - y^12`.
    fn grouped(&mut self, powers: &[Power], levels: u8) -> Option<Vec<Power>> {
        let key =
            |it: &Power| -> (i64, Vec<VarId>) { (it.exponent, it.base.numerator().variables()) };
        let mut sorted = powers.to_vec();
        sorted.sort_by_cached_key(key);
        let mut grouped = Vec::new();
        for group in sorted.chunk_by(|left, right| key(left) == key(right)) {
            let bases = || group.iter().map(|power| power.base.numerator());
            let multiply = |product: Polynomial, base| product.times(base, self.budget);
            let product = (group.len() > 2).then(|| bases().try_fold(Polynomial::one(), multiply));
            match product.flatten().filter(|it| it.len() < bases().map(Polynomial::len).sum()) {
                Some(product) => {
                    grouped.push(self.power(product.into(), group[0].exponent, levels))
                }
                None => grouped.extend_from_slice(group),
            }
        }
        (grouped.len() < powers.len()).then_some(grouped)
    }

    fn product(&mut self, number: &BigRational, powers: &[Power]) -> NodeId {
        let plain = self.written(number, powers);
        if self.ranking.cost != Cost::Operations {
            return plain;
        }
        // One multiplication can do for the leading coefficients of all the bases.
        let monic: Vec<Power> =
            powers.iter().map(|it| self.monic(it).unwrap_or_else(|| it.clone())).collect();
        let monic = self.written(number, &monic);
        self.cheaper(plain, monic)
    }

    fn monic(&mut self, power: &Power) -> Option<Power> {
        let base = power.base.numerator();
        let leading = &base
            .terms()
            .first()
            .filter(|it| !it.1.is_one() && power.base.denominator().is_one())?
            .1;
        let scale = if power.exponent < 0 { leading.recip() } else { leading.clone() };
        let scale = Polynomial::constant(scale).pow(power.exponent.unsigned_abs(), self.budget)?;
        let form = self.as_sum(&base.scaled(&Monomial::default(), &leading.recip()), 0);
        (self.cheaper(power.form, form) == form).then_some(())?;
        Some(Power { form, scale: scale.as_constant()?, ..power.clone() })
    }

    fn written(&mut self, number: &BigRational, powers: &[Power]) -> NodeId {
        let number = powers.iter().fold(number.clone(), |number, power| number * &power.scale);
        let powers: Vec<_> = powers.iter().map(|power| (power.form, power.exponent)).collect();
        let divides = powers.iter().any(|power| power.1 < 0);
        // `3/(2*x)` reads better than `1.5/x`, and takes one more step.
        let [above, below] = match divides && matches!(self.ranking.cost, Cost::Terms | Cost::Plus)
        {
            true => [number.numer(), number.denom()].map(|part| part.clone().into()),
            false => [number, BigRational::one()],
        };
        self.writer.quotient([&above, &below], &powers)
    }
}
