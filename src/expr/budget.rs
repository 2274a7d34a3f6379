//! A bound on work that does not depend on the clock, so that runs repeat.

/// Units of work left. A unit is roughly one look at a variable of a term, or at a word of a number.
#[derive(Clone, Debug)]
pub(crate) struct Budget(u64);

impl Budget {
    pub(crate) fn new(units: u64) -> Self {
        Self(units)
    }

    pub(crate) fn left(&self) -> u64 {
        self.0
    }

    /// `None` if too little is left, and then nothing is.
    #[must_use]
    pub(crate) fn spend(&mut self, units: u64) -> Option<()> {
        let left = self.0.checked_sub(units);
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }
}
