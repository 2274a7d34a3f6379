//! `Display` for expressions and programs.

use std::fmt;

use super::lines::Outputs;
use super::{Format, Writer};
use crate::expr::{Expr, Program};
use crate::{Limit, Limits};

/// Written out, an expression can be longer than any memory.
const MOST_TEXT_BYTES: u64 = 1 << 20;

/// As [`Format::Text`], or as [`Format::Shared`] if that would pass a megabyte. Either parses back.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Program::from(self.clone()).fmt(f)
    }
}

/// As an [`Expr`] displays, with a line `name = …` for each output, unless the only one is named `out`.
/// It parses back with the same outputs.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let outputs = Outputs::of(self, !self.names().eq([Self::UNNAMED]));
        let write = |format, bytes| {
            let limits = Limits::default().with(Limit::OutputBytes, bytes);
            Writer::new(format).limits(&limits).write_outputs(&outputs)
        };
        let text =
            write(Format::Text, MOST_TEXT_BYTES).or_else(|_| write(Format::Shared, u64::MAX));
        f.pad(&text.map_err(|_| fmt::Error)?.value)
    }
}
