//! Values for variables: one set of weights, or a stream of points.

mod assignments;
mod chunks;
mod header;
mod json;
mod points;
mod weights;

use num_rational::BigRational;

use super::table::{Cell, Numerals};
use super::{ReadError, syntax};
use crate::Limits;
use crate::eval::{Weights, exact};
use crate::expr::Names;

pub use points::Points;
pub use weights::read_weights;

/// A name and its value, as they stand in a file.
type Pair<'a> = (Cell<'a>, Cell<'a>);

fn distinct<'a>(variables: impl IntoIterator<Item = &'a str>) -> Names {
    let mut names = Names::default();
    for variable in variables {
        names.intern(variable);
    }
    names
}

/// Reads one exact number, such as `12`, `-0.5`, `1e-3`, `3/4`, `2^64 - 1` or `true`.
pub fn read_number(text: &str, limits: &Limits) -> Result<BigRational, ReadError> {
    value(&Cell::plain(text, 0..text.len()), text, Numerals::default(), limits)
}

fn value(
    cell: &Cell<'_>,
    file: &str,
    numerals: Numerals,
    limits: &Limits,
) -> Result<BigRational, ReadError> {
    if let Some(truth) =
        ["false", "true"].iter().position(|word| word.eq_ignore_ascii_case(&cell.text))
    {
        return Ok(BigRational::from_integer(truth.into()));
    }
    // Only a power makes a formula: `2024-01-02` is a date in the wrong column, not 2021.
    if cell.text.contains('^') || cell.text.contains("**") {
        let place = |error: ReadError| error.at(file, cell.span.clone());
        let formula = syntax::parse_expr(&cell.text, None, limits).map_err(place)?;
        if formula.variables().len() == 0 {
            return exact(&formula, &Weights::new()).map_err(|error| place(ReadError::new(error)));
        }
    }
    numerals.require(cell, file, limits)
}
