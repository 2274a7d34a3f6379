//! Values for variables: one set of weights, or a stream of points.

mod assignments;
mod chunks;
mod header;
mod matcher;
mod npy;
mod points;
mod stream;
mod weight_table;
mod weights;

use num_rational::BigRational;

use super::table::records::{Pair, Record, Records};
use super::table::{Cell, Numerals, json};
use super::{ReadError, Reader};
use crate::Limits;
use crate::eval::{Weights, exact};
use crate::expr::Names;
use matcher::Matcher;

pub use super::table::{DecimalMark, Layout};
pub use npy::{ArrayPoints, NPY_MAGIC, npy_header};
pub use points::Points;
pub use weights::{read_weights, read_weights_with};

fn distinct<'a>(variables: impl IntoIterator<Item = &'a str>) -> Names {
    let mut names = Names::default();
    for variable in variables {
        names.intern(variable);
    }
    names
}

/// Reads one exact number, such as `12`, `-0.5`, `1e-3`, `3/4`, `2^64 - 1` or `true`.
pub fn read_number(text: &str, limits: &Limits) -> Result<BigRational, ReadError> {
    value(&Cell::plain(text, 0..text.len()), text, &Numerals::default(), limits)
}

fn value(
    cell: &Cell<'_>,
    file: &str,
    numerals: &Numerals,
    limits: &Limits,
) -> Result<BigRational, ReadError> {
    if let Some(truth) =
        ["false", "true"].iter().position(|word| word.eq_ignore_ascii_case(&cell.text))
    {
        return Ok(BigRational::from_integer(truth.into()));
    }
    let place = |error: ReadError| error.at(file, cell.span.clone());
    // Only a power makes a formula: `2024-01-02` is a date in the wrong column, not 2021.
    if has_power(&cell.text) {
        let formula = Reader::new().limits(limits).read_expr(&cell.text).map_err(place)?;
        if formula.variables().len() == 0 {
            return exact(&formula, &Weights::new()).map_err(|error| place(ReadError::new(error)));
        }
    }
    numerals.require(cell, limits).map_err(place)
}

fn has_power(text: &str) -> bool {
    text.contains('^') || text.contains("**")
}

/// Whether the text looks like what [`value`] reads.
fn is_value(text: &str) -> bool {
    let is_formula = has_power(text) && !text.contains(char::is_alphabetic);
    Numerals::is_amount(text)
        || is_formula
        || ["false", "true"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn json_records<'a>(text: &'a str, matcher: &Matcher<'_>) -> Result<Vec<Record<'a>>, ReadError> {
    let hint = r#"write {"a": 1, "b": "3/4"}, or a list of such objects"#;
    let are_titles = &|titles: &[&str]| matcher.count(titles.iter().copied()) > 0;
    Records { text, hint, are_titles }.of(json::parse(text)?)
}
