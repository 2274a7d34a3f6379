//! `Display` for expressions.

use std::fmt;

use super::{Format, write_expr};
use crate::expr::Expr;
use crate::{Limit, Limits};

/// Written out, an expression can be longer than any memory.
const MOST_TEXT_BYTES: u64 = 1 << 20;

/// As [`Format::Text`], or as [`Format::Shared`] if that would pass a megabyte. Either parses back.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write = |format, bytes| {
            write_expr(self, format, &Limits::default().with(Limit::OutputBytes, bytes))
        };
        let text =
            write(Format::Text, MOST_TEXT_BYTES).or_else(|_| write(Format::Shared, u64::MAX));
        f.pad(&text.map_err(|_| fmt::Error)?)
    }
}
