//! What all the terms of a polynomial have in common.

use dashu_int::IBig;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::arithmetic::Cleared;
use super::integer::{common_divisor, ratio};
use super::{Monomial, Polynomial};

/// A polynomial as `number * monomial * primitive`.
pub(crate) struct Content {
    pub(crate) number: BigRational,
    pub(crate) monomial: Monomial,
    /// Has coprime integer coefficients, the first positive, and no variable in every term. So it is
    /// the same for all multiples by one term.
    pub(crate) primitive: Polynomial,
}

/// Zero is `0 * 1 * 1`.
pub(crate) fn split_content(polynomial: &Polynomial) -> Content {
    let Some((leading, leading_value)) = polynomial.terms().first() else {
        let (number, monomial) = (BigRational::zero(), Monomial::default());
        return Content { number, monomial, primitive: Polynomial::one() };
    };
    let monomial = polynomial.terms().iter().fold(leading.clone(), |gcd, term| gcd.gcd(&term.0));
    let Cleared { numerators, denominator } = Cleared::new(polynomial);
    let common = common_divisor(&numerators);
    let common = if leading_value.is_negative() { -common } else { common };
    let reduce = |((term, _), numerator): (&(Monomial, _), IBig)| {
        Some((term.over(&monomial)?, ratio(&(numerator / &common), &IBig::ONE)))
    };
    let terms = polynomial.terms().iter().zip(numerators).filter_map(reduce).collect();
    let primitive = Polynomial::from_sorted(terms);
    Content { number: ratio(&common, &denominator), monomial, primitive }
}
