//! Bounds on the size of inputs and results, so that an absurd request is refused and not attempted.

use std::fmt;

/// A quantity that [`Limits`] bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in a file that is read whole.
    FileBytes,
    /// Edges in a graph.
    Edges,
    /// Distinct subexpressions in an expression.
    Subexpressions,
    /// Magnitude of an exponent.
    Exponent,
    /// Bits in an exact number.
    NumberBits,
    /// Bytes in a printed expression.
    OutputBytes,
}

impl Limit {
    const COUNT: usize = Self::OutputBytes as usize + 1;

    fn default_value(self) -> u64 {
        match self {
            Self::FileBytes => 1 << 30,
            Self::Edges => 20_000_000,
            Self::Subexpressions => 50_000_000,
            Self::Exponent => 1 << 62,
            Self::NumberBits => 1 << 27,
            Self::OutputBytes => 1 << 28,
        }
    }

    /// The most that the data structures can hold, whatever the user allows.
    fn ceiling(self) -> u64 {
        match self {
            Self::Edges | Self::Subexpressions => 1 << 30,
            Self::Exponent => i64::MAX.unsigned_abs(),
            Self::FileBytes | Self::NumberBits | Self::OutputBytes => u64::MAX,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FileBytes => "bytes in a file",
            Self::Edges => "edges in a graph",
            Self::Subexpressions => "distinct subexpressions",
            Self::Exponent => "the size of an exponent",
            Self::NumberBits => "bits in a number",
            Self::OutputBytes => "bytes of output",
        })
    }
}

/// A value for each [`Limit`]. The defaults lie well above real use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits([u64; Limit::COUNT]);

impl Default for Limits {
    fn default() -> Self {
        use Limit::{Edges, Exponent, FileBytes, NumberBits, OutputBytes, Subexpressions};
        let all = [FileBytes, Edges, Subexpressions, Exponent, NumberBits, OutputBytes];
        Self(all.map(Limit::default_value))
    }
}

impl Limits {
    /// These limits with one changed. Edges and subexpressions stop at 2³⁰.
    #[must_use]
    pub fn with(mut self, limit: Limit, allowed: u64) -> Self {
        self.0[limit as usize] = allowed.min(limit.ceiling());
        self
    }

    /// The most that is allowed.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// Refuses work that needs more than is allowed. `needed` may be a lower bound.
    pub fn check(&self, limit: Limit, needed: u64) -> Result<(), LimitError> {
        let allowed = self.get(limit);
        if needed > allowed { Err(LimitError { limit, allowed, needed }) } else { Ok(()) }
    }

    /// The error for work that was given up when it passed a limit.
    pub(crate) fn exceeded(&self, limit: Limit) -> LimitError {
        LimitError { limit, allowed: self.get(limit), needed: self.get(limit).saturating_add(1) }
    }
}

/// Work was refused because it would pass a [`Limit`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the limit on {limit} is {allowed}, and this needs {}", self.need())]
pub struct LimitError {
    limit: Limit,
    allowed: u64,
    needed: u64,
}

impl LimitError {
    /// The limit that was passed.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    fn need(&self) -> String {
        match self.needed {
            // A count that saturated, or one that only shows where the work was given up.
            u64::MAX => "far more".to_owned(),
            needed if needed - 1 == self.allowed => "more".to_owned(),
            needed => format!("at least {needed}"),
        }
    }
}
