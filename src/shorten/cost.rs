//! What a search minimises, and how hard it tries.

use std::cmp::Ordering;

use crate::expr::Size;
use crate::graph::Measure;

/// The size to minimise; see [`Size`]. Ties go to fewer terms, then to fewer plus signs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cost {
    /// Occurrences of variables as written out.
    #[default]
    Terms,
    /// Binary `+` and `-` as written out.
    Plus,
    /// Steps of a program that computes each distinct subexpression once.
    Operations,
    /// The longest chain of steps.
    Depth,
}

impl Cost {
    /// Orders two sizes, the cheaper first.
    pub fn compare(self, left: &Size, right: &Size) -> Ordering {
        let first = match self {
            Self::Terms => Ordering::Equal,
            Self::Plus => left.plus.cmp(&right.plus),
            Self::Operations => left.operations.cmp(&right.operations),
            Self::Depth => left.depth.cmp(&right.depth),
        };
        first.then_with(|| (&left.terms, &left.plus).cmp(&(&right.terms, &right.plus)))
    }

    /// What the splitting rewrites aim at. A formula with few terms can also be made shallow.
    pub(crate) fn measure(self) -> Measure {
        if self == Self::Plus { Measure::PLUS } else { Measure::TERMS }
    }
}

/// How much work a search may do. It is counted in steps and not in seconds, so a run repeats exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// Under a second.
    Quick,
    /// A few seconds.
    #[default]
    Normal,
    /// Up to about a minute.
    Thorough,
}

impl Effort {
    pub(crate) fn iterations(self) -> usize {
        match self {
            Self::Quick => 10,
            Self::Normal => 30,
            Self::Thorough => 100,
        }
    }

    pub(crate) fn work_per_iteration(self) -> u64 {
        match self {
            Self::Quick => 12_000_000,
            Self::Normal => 30_000_000,
            Self::Thorough => 120_000_000,
        }
    }

    /// How many nodes may be added to those of the input.
    pub(crate) fn new_nodes(self) -> usize {
        match self {
            Self::Quick => 200_000,
            Self::Normal => 500_000,
            Self::Thorough => 3_000_000,
        }
    }
}
