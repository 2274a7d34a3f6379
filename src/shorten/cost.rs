//! What a search minimises.

use std::cmp::Ordering;

use crate::expr::Size;
use crate::graph::Measure;

/// The size to minimise; see [`Size`]. Ties go to fewer terms, then to fewer plus signs, fewer
/// operations on variables, and shorter text. By terms or plus signs, no tie goes to a
/// longer text than the start has.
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

    /// What the splitting passes aim at. A formula with few terms can also be made shallow.
    pub(crate) fn measure(self) -> Measure {
        if self == Self::Plus { Measure::PLUS } else { Measure::TERMS }
    }
}
