//! What all the terms of a polynomial have in common.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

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
    let (mut monomial, mut numer, mut denom) = (leading.clone(), BigInt::zero(), BigInt::one());
    for (term, value) in polynomial.terms() {
        monomial = monomial.gcd(term);
        if !numer.is_one() {
            numer = numer.gcd(value.numer());
        }
        if !value.is_integer() {
            denom = denom.lcm(value.denom());
        }
    }
    if leading_value.is_negative() {
        numer = -numer;
    }
    let reduce = |(term, value): &(Monomial, BigRational)| {
        let integer = value.numer() / &numer * (&denom / value.denom());
        Some((term.over(&monomial)?, BigRational::from_integer(integer)))
    };
    let primitive = Polynomial::from_terms(polynomial.terms().iter().filter_map(reduce).collect());
    Content { number: BigRational::new_raw(numer, denom), monomial, primitive }
}
