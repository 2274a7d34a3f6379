//! Short vectors whose entries are −1, 0 and 1.

use std::ops::Neg;

/// A bit for each entry of either sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Signs {
    positive: u64,
    negative: u64,
}

impl Signs {
    /// `None` beyond the 64th position.
    pub(super) fn unit(position: usize, negated: bool) -> Option<Self> {
        let unit = Self { positive: 1u64.checked_shl(position.try_into().ok()?)?, negative: 0 };
        Some(if negated { -unit } else { unit })
    }

    /// A bit for each entry that is not zero.
    pub(super) fn support(self) -> u64 {
        self.positive | self.negative
    }

    /// `None` if an entry would be 2 or −2.
    pub(super) fn plus(self, other: Self) -> Option<Self> {
        let (positive, negative) = (self.positive | other.positive, self.negative | other.negative);
        let is_in_range =
            self.positive & other.positive == 0 && self.negative & other.negative == 0;
        is_in_range
            .then_some(Self { positive: positive & !negative, negative: negative & !positive })
    }

    /// The position of each entry that is not zero, and whether it is negative.
    pub(super) fn entries(self) -> impl Iterator<Item = (usize, bool)> {
        let positions = (0..u64::BITS as usize).filter(move |at| self.support() >> at & 1 == 1);
        positions.map(move |at| (at, self.negative >> at & 1 == 1))
    }
}

impl Neg for Signs {
    type Output = Self;

    fn neg(self) -> Self {
        Self { positive: self.negative, negative: self.positive }
    }
}
