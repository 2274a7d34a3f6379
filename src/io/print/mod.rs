//! Writing expressions and programs. The length is worked out first, so that an absurd one is refused at once.

mod code;
mod constants;
mod display;
mod infix;
mod latex;
mod layout;
mod lines;
mod plain;
mod sexpr;

use std::borrow::Cow;

use super::Noted;
use super::escape::quote;
use super::syntax::{functions, is_plain_name};
use crate::expr::{Expr, Program};
use crate::{LimitError, Limits};
pub use code::{FunctionName, FunctionNameError};
pub use constants::Constants;
use infix::Grouping;
use lines::Outputs;

/// A way to write an expression or a program.
///
/// With several outputs, the first five have a line for each, which read back as the same outputs.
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
    /// A Python function on NumPy arrays of floats, with the list of its variables.
    Numpy,
    /// A Fortran module with a procedure in double precision, and the list of its variables.
    Fortran,
}

/// Writes programs, with more choices than [`write_program`] has.
///
/// ```
/// use pathsum::io::{Format, Writer};
///
/// let program = "x = r*cos(t); y = r*sin(t)".parse()?;
/// let code = Writer::new(Format::C).function_name("polar".parse()?).write(&program)?;
/// assert!(code.value.contains("void polar(const double *values, double *outputs)"));
/// assert!(code.notes.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Writer {
    format: Format,
    limits: Limits,
    function_name: FunctionName,
    constants: Constants,
}

impl Writer {
    /// A writer with the default limits.
    pub fn new(format: Format) -> Self {
        Self { format, ..Self::default() }
    }

    /// Sets the limit on what is written.
    #[must_use]
    pub fn limits(self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..self }
    }

    /// Names the function in generated code, which is otherwise `pathsum`.
    #[must_use]
    pub fn function_name(self, function_name: FunctionName) -> Self {
        Self { function_name, ..self }
    }

    /// Chooses between `1/2` and `0.5` in text and LaTeX.
    #[must_use]
    pub fn constants(self, constants: Constants) -> Self {
        Self { constants, ..self }
    }

    /// The text, with no line break at the end. A lone output is written without its name. The notes
    /// say what generated code lacks: an unknown function, or the range for a constant.
    pub fn write(&self, program: &Program) -> Result<Noted<String>, LimitError> {
        self.write_outputs(&Outputs::of(program, program.as_expr().is_none()))
    }

    fn write_outputs(&self, outputs: &Outputs<'_>) -> Result<Noted<String>, LimitError> {
        let plain = |grouping, shares| plain::write(outputs, self, grouping, shares);
        let value = match self.format {
            Format::Text => plain(Grouping::Dropped, false),
            Format::Grouped => plain(Grouping::Kept, false),
            Format::Shared => plain(Grouping::Kept, true),
            Format::Latex => latex::write(outputs, self),
            Format::Sexpr => sexpr::write(outputs, &self.limits),
            Format::C => return code::write(outputs, &code::C, self),
            Format::Rust => return code::write(outputs, &code::Rust, self),
            Format::Python => return code::write(outputs, &code::Python, self),
            Format::Numpy => return code::write(outputs, &code::Numpy, self),
            Format::Fortran => return code::write(outputs, &code::Fortran, self),
        }?;
        Ok(Noted { value, notes: Vec::new() })
    }
}

/// Writes an expression, with no line break at the end.
///
/// ```
/// use pathsum::io::{Format, write_expr};
///
/// let expr = "2x*(y + 1)".parse()?;
/// assert_eq!(write_expr(&expr, Format::Text, &Default::default())?, "2*x*(y + 1)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_expr(expr: &Expr, format: Format, limits: &Limits) -> Result<String, LimitError> {
    write_program(&expr.clone().into(), format, limits)
}

/// Writes a program, with no line break at the end. A lone output is written as its expression.
///
/// ```
/// use pathsum::io::{Format, write_program};
///
/// let program = "f = sin(a + b); g = 2*(a + b)".parse()?;
/// let shared = write_program(&program, Format::Shared, &Default::default())?;
/// assert_eq!(shared, "t1 = a + b\nf = sin(t1)\ng = 2*t1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_program(
    program: &Program,
    format: Format,
    limits: &Limits,
) -> Result<String, LimitError> {
    Ok(Writer::new(format).limits(limits).write(program)?.value)
}

/// As [`Format::Grouped`], with variables named `?a` written bare, as in a rule.
pub fn write_pattern(expr: &Expr, limits: &Limits) -> Result<String, LimitError> {
    let program = expr.clone().into();
    let outputs = Outputs { is_pattern: true, ..Outputs::of(&program, false) };
    Ok(Writer::new(Format::Grouped).limits(limits).write_outputs(&outputs)?.value)
}

/// A label as an expression has it: bare if it is a name, and otherwise quoted and safe on a terminal.
pub fn write_label(label: &str) -> Cow<'_, str> {
    if is_bare(label) { label.into() } else { quote(label).into() }
}

fn is_bare(label: &str) -> bool {
    is_plain_name(label) && functions::c_constant(label).is_none()
}
