//! Exact division.

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use super::Remainder;
use super::packing::{Cleared, Packing, Radix, Unpacked};
use crate::poly::integer::{bits, common_divisor, most_bits, ratio};
use crate::poly::work::Meter;
use crate::poly::{Failure, Monomial, Polynomial};
use crate::work::Budget;

/// `None` if there is a remainder, the divisor is zero, or the budget ends.
pub(crate) fn divide_exactly(
    dividend: &Polynomial,
    divisor: &Polynomial,
    budget: &mut Budget,
) -> Option<Polynomial> {
    quotient(dividend, divisor, budget).ok()?
}

/// `None` if there is a remainder, or the divisor is zero.
pub(in crate::poly) fn quotient(
    dividend: &Polynomial,
    divisor: &Polynomial,
    budget: &mut Budget,
) -> Result<Option<Polynomial>, Failure> {
    if dividend.is_zero() || divisor.is_zero() {
        return Ok((!divisor.is_zero()).then(Polynomial::default));
    }
    // The greatest terms multiply, and so do the least.
    let ends = |of: &Polynomial| [0, of.len() - 1].map(|end| of.terms()[end].0.clone());
    let ([greatest, least], [first, last]) = (ends(dividend), ends(divisor));
    let Some(least) = least.over(&last).filter(|_| first.divides(&greatest)) else {
        return Ok(None);
    };
    budget.terms(dividend.weight() + divisor.weight())?;
    let degrees = dividend.degrees();
    let Some(most) = degrees.over(&divisor.degrees()) else { return Ok(None) };
    let division = Division { dividend, divisor, least, most };
    match Radix::new(&degrees) {
        Some(radix) => division.run(&radix, 0, budget),
        None => division.run(&Unpacked, divisor.weight(), budget),
    }
}

struct Division<'a> {
    dividend: &'a Polynomial,
    divisor: &'a Polynomial,
    /// The last monomial of the quotient.
    least: Monomial,
    /// Every monomial of the quotient divides this, so no product overflows a packed exponent.
    most: Monomial,
}

impl Division<'_> {
    /// `row_weight` is what the keys of one multiple of the divisor cost to make.
    fn run<P: Packing>(
        &self,
        packing: &P,
        row_weight: u64,
        budget: &mut Budget,
    ) -> Result<Option<Polynomial>, Failure> {
        let (above, mut below) = (Cleared::new(self.dividend), Cleared::new(self.divisor));
        // By Gauss's lemma, a primitive divisor leaves a quotient with integer coefficients.
        let content = common_divisor(&below.numerators);
        below.numerators.iter_mut().for_each(|value| *value /= &content);
        let (denominator, height) = (above.denominator * content, most_bits(&below.numerators));
        let divisor = packing.terms(self.divisor, below.numerators);
        let mut remainder = Remainder::new(packing.terms(self.dividend, above.numerators));
        let (mut terms, mut total) = (Vec::new(), 0);
        while let Some((key, value)) = remainder.pop() {
            let Some(key) = P::over(&key, &divisor[0].0) else { return Ok(None) };
            let (monomial, (value, rest)) = (packing.unpack(&key), value.div_rem(&divisor[0].1));
            if rest != IBig::ZERO || monomial < self.least || !monomial.divides(&self.most) {
                return Ok(None);
            }
            budget.terms(row_weight)?;
            budget.growth(&mut total, (monomial.powers().len() + 4 + bits(&value) / 64) as u64)?;
            budget.integer_products(divisor.len(), [bits(&value), height])?;
            terms.push((monomial, ratio(&(&value * &below.denominator), &denominator)));
            let negated = -value;
            for (offset, factor) in &divisor[1..] {
                remainder.add(P::times(&key, offset), &negated * factor);
            }
        }
        Ok(Some(Polynomial::from_sorted(terms)))
    }
}
