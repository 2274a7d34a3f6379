//! A product of powers of variables.

use std::cmp::{Ordering, Reverse};

use crate::expr::VarId;

/// Ordered lexicographically, the lowest variable counting most, so multiplication keeps the order.
/// The default is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Monomial(Vec<(VarId, u32)>);

impl Monomial {
    /// The highest exponent in a polynomial. Two of them add without overflow.
    pub(crate) const MAX_EXPONENT: u32 = 1 << 30;

    pub(crate) fn power(variable: VarId, exponent: u32) -> Self {
        Self::from_sorted([(variable, exponent)])
    }

    /// The variables must ascend. Those with exponent 0 are left out.
    pub(crate) fn from_sorted(powers: impl IntoIterator<Item = (VarId, u32)>) -> Self {
        Self(powers.into_iter().filter(|&(_, exponent)| exponent > 0).collect())
    }

    /// The variables must be distinct.
    pub(crate) fn from_unsorted(mut powers: Vec<(VarId, u32)>) -> Self {
        powers.sort_unstable();
        Self::from_sorted(powers)
    }

    /// Each variable with its positive exponent, ascending.
    pub(crate) fn powers(&self) -> &[(VarId, u32)] {
        &self.0
    }

    pub(crate) fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn exponent(&self, variable: VarId) -> u32 {
        self.0.binary_search_by_key(&variable, |power| power.0).map_or(0, |at| self.0[at].1)
    }

    /// The part made of the variables that `keep` accepts.
    pub(crate) fn restricted(&self, keep: impl Fn(VarId) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|power| keep(power.0)).collect())
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut powers = Vec::with_capacity(self.0.len() + other.0.len());
        let mut others = other.0.iter().copied().peekable();
        for &(variable, exponent) in &self.0 {
            powers.extend(std::iter::from_fn(|| others.next_if(|power| power.0 < variable)));
            let more = others.next_if(|power| power.0 == variable).map_or(0, |power| power.1);
            powers.push((variable, exponent + more));
        }
        powers.extend(others);
        Self(powers)
    }

    /// `None` beyond [`Self::MAX_EXPONENT`].
    pub(crate) fn pow(&self, exponent: u64) -> Option<Self> {
        let raise = |&(variable, own): &(VarId, u32)| {
            Some((variable, u32::try_from(exponent.checked_mul(own.into())?).ok()?))
        };
        let powers: Vec<_> = self.0.iter().map(raise).collect::<Option<_>>()?;
        Some(Self::from_sorted(powers)).filter(Self::is_in_range)
    }

    /// Whether no exponent passes [`Self::MAX_EXPONENT`].
    pub(crate) fn is_in_range(&self) -> bool {
        self.0.iter().all(|power| power.1 <= Self::MAX_EXPONENT)
    }

    /// The sum of the exponents.
    pub(crate) fn degree(&self) -> u64 {
        self.0.iter().map(|power| u64::from(power.1)).sum()
    }

    pub(crate) fn divides(&self, multiple: &Self) -> bool {
        self.0.iter().all(|&(variable, exponent)| multiple.exponent(variable) >= exponent)
    }

    /// `None` unless `divisor` divides this.
    pub(crate) fn over(&self, divisor: &Self) -> Option<Self> {
        let lower = |&(variable, exponent): &_| (variable, exponent - divisor.exponent(variable));
        divisor.divides(self).then(|| Self::from_sorted(self.0.iter().map(lower)))
    }

    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let common = |&(variable, exponent): &_| (variable, other.exponent(variable).min(exponent));
        Self::from_sorted(self.0.iter().map(common))
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |&(variable, exponent): &(VarId, u32)| (Reverse(variable), exponent);
        self.0.iter().map(key).cmp(other.0.iter().map(key))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
