//! Terms in the form that the inner loops take.

use std::hash::Hash;

use dashu_int::IBig;

use crate::expr::VarId;
use crate::poly::integer::{from_num, gcd, ratio};
use crate::poly::{Monomial, Polynomial};

/// The coefficients of a polynomial, in order, over their least common denominator.
pub(in crate::poly) struct Cleared {
    pub(in crate::poly) numerators: Vec<IBig>,
    pub(in crate::poly) denominator: IBig,
}

impl Cleared {
    pub(in crate::poly) fn new(polynomial: &Polynomial) -> Self {
        let values = polynomial.terms().iter().map(|term| &term.1);
        let mut denominator = IBig::ONE;
        for value in values.clone().filter(|value| !value.is_integer()) {
            let own = from_num(value.denom());
            denominator *= &own / gcd(&own, &denominator);
        }
        let numerators = values.map(|value| match denominator.is_one() {
            true => from_num(value.numer()),
            false => from_num(value.numer()) * (&denominator / from_num(value.denom())),
        });
        Self { numerators: numerators.collect(), denominator }
    }
}

/// A way to hold monomials that keeps their order and their products.
pub(super) trait Packing {
    type Key: Clone + Ord + Hash;

    fn pack(&self, monomial: &Monomial) -> Self::Key;
    fn unpack(&self, key: &Self::Key) -> Monomial;
    fn times(left: &Self::Key, right: &Self::Key) -> Self::Key;
    /// The quotient if there is one. If there is none, `None` or a key of no meaning.
    fn over(dividend: &Self::Key, divisor: &Self::Key) -> Option<Self::Key>;

    /// The polynomial's monomials, each with one of `values`.
    fn terms<C>(&self, polynomial: &Polynomial, values: Vec<C>) -> Vec<(Self::Key, C)> {
        polynomial.terms().iter().map(|term| self.pack(&term.0)).zip(values).collect()
    }

    /// The terms descend, and none is zero.
    fn polynomial(&self, terms: &[(Self::Key, IBig)], denominator: &IBig) -> Polynomial {
        let unpack = |(key, value): &(_, IBig)| (self.unpack(key), ratio(value, denominator));
        Polynomial::from_sorted(terms.iter().map(unpack).collect())
    }
}

/// Kronecker's substitution: the exponents are the digits of one number, in a mixed radix.
pub(super) struct Radix {
    /// Each variable with the value of its place, the greatest first.
    places: Vec<(VarId, u64)>,
    /// Every key is below this.
    pub(super) volume: u64,
}

impl Radix {
    /// For the divisors of `degrees`, unless they are too many to number in a word.
    pub(super) fn new(degrees: &Monomial) -> Option<Self> {
        let (mut places, mut volume) = (Vec::new(), 1u64);
        for &(variable, degree) in degrees.powers().iter().rev() {
            places.push((variable, volume));
            volume = volume.checked_mul(u64::from(degree) + 1)?;
        }
        places.reverse();
        Some(Self { places, volume })
    }
}

impl Packing for Radix {
    type Key = u64;

    fn pack(&self, monomial: &Monomial) -> u64 {
        let mut places = self.places.iter();
        let digit = |&(variable, exponent): &(VarId, u32)| {
            places.find(|place| place.0 == variable).map(|place| place.1 * u64::from(exponent))
        };
        monomial.powers().iter().filter_map(digit).sum()
    }

    fn unpack(&self, key: &u64) -> Monomial {
        let mut rest = *key;
        Monomial::from_sorted(self.places.iter().map(|&(variable, place)| {
            let exponent = rest / place;
            rest %= place;
            (variable, exponent as u32)
        }))
    }

    fn times(left: &u64, right: &u64) -> u64 {
        left + right
    }

    fn over(dividend: &u64, divisor: &u64) -> Option<u64> {
        dividend.checked_sub(*divisor)
    }
}

/// Monomials as they are, for any number of variables.
pub(super) struct Unpacked;

impl Packing for Unpacked {
    type Key = Monomial;

    fn pack(&self, monomial: &Monomial) -> Monomial {
        monomial.clone()
    }

    fn unpack(&self, key: &Monomial) -> Monomial {
        key.clone()
    }

    fn times(left: &Monomial, right: &Monomial) -> Monomial {
        left.times(right)
    }

    fn over(dividend: &Monomial, divisor: &Monomial) -> Option<Monomial> {
        dividend.over(divisor)
    }
}
