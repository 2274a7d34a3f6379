//! Writing expressions. The length is worked out first, so that an absurd one is refused at once.

mod code;
mod display;
mod infix;
mod layout;
mod sexpr;
mod shared;

use std::borrow::Cow;

use super::escape::quote;
use super::syntax::is_plain_name;
use crate::expr::Expr;
use crate::{LimitError, Limits};
use code::Language;
use infix::{Grouping, Infix};
use layout::Printer;

/// A way to write an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One line with no more brackets than the meaning needs: `a1*(a2*a3 + b2) + b1*a3`.
    #[default]
    Text,
    /// One line that also has the brackets of `a*(b*c)`, and so reads back with the same
    /// [`Size`](crate::expr::Size).
    Grouped,
    /// A line `t1 = …` for each repeated subexpression, then the result. It reads back with the
    /// same [`Size`](crate::expr::Size).
    Shared,
    /// LaTeX, for use in a formula with `amsmath`.
    Latex,
    /// An s-expression, as egg reads it.
    Sexpr,
    /// A C function on `double`s, with the list of its variables.
    C,
    /// A Rust function on `f64`s, with the list of its variables.
    Rust,
    /// A Python function on any kind of number, with the list of its variables.
    Python,
}

/// Writes an expression, with no line break at the end.
///
/// ```
/// use pathsum::io::{Format, write_expr};
///
/// let expr = "2x(y + 1)".parse()?;
/// assert_eq!(write_expr(&expr, Format::Text, &Default::default())?, "2*x*(y + 1)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_expr(expr: &Expr, format: Format, limits: &Limits) -> Result<String, LimitError> {
    match format {
        Format::Text => {
            Printer::new(expr, Infix::plain(expr, Grouping::Dropped, write_label)).whole(limits)
        }
        Format::Grouped => {
            Printer::new(expr, Infix::plain(expr, Grouping::Kept, write_label)).whole(limits)
        }
        Format::Shared => shared::write(expr, limits),
        Format::C => code::write(expr, Language::C, limits),
        Format::Rust => code::write(expr, Language::Rust, limits),
        Format::Python => code::write(expr, Language::Python, limits),
        Format::Latex => Printer::new(expr, Infix::latex(expr)).whole(limits),
        Format::Sexpr => Printer::new(expr, sexpr::Sexpr(expr)).whole(limits),
    }
}

/// As [`Format::Grouped`], with variables named `?a` written bare.
pub(super) fn write_pattern(expr: &Expr, limits: &Limits) -> Result<String, LimitError> {
    fn label(name: &str) -> Cow<'_, str> {
        let is_hole = |word: &str| is_plain_name(&format!("_{word}"));
        if name.strip_prefix('?').is_some_and(is_hole) { name.into() } else { write_label(name) }
    }
    Printer::new(expr, Infix::plain(expr, Grouping::Kept, label)).whole(limits)
}

/// A label as an expression has it: bare if it is a name, and otherwise quoted and safe on a terminal.
pub fn write_label(label: &str) -> Cow<'_, str> {
    if is_plain_name(label) { label.into() } else { quote(label).into() }
}
