//! The ways to run a batch.

use std::fmt;

/// What runs a [`Batch`](super::Batch). Both give the same bits. It displays as `native` or `tape`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Machine code, made in this process. It needs the `native` feature, an x86-64 processor with
    /// AVX2 and FMA, and a system that grants executable memory.
    Native,
    /// A vector interpreter, which runs anywhere and takes less time to set up.
    Tape,
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Native => "native",
            Self::Tape => "tape",
        })
    }
}
