//! What a user can state about a table, so that it need not be guessed.

use super::listed;
use crate::io::error::abridged;
use crate::io::{ReadError, normal_form};

/// The mark between a number's whole part and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,250.5`
    Point,
    /// `1.250,5`
    Comma,
}

/// What is known about the layout of a file. Whatever it leaves open is told from the file.
///
/// ```
/// use pathsum::io::{DecimalMark, InputFormat, Layout, Reader};
///
/// let layout = Layout::new().column("from", "von").column("to", "nach").column("weight", "3");
/// let reader = Reader::new().layout(layout.decimal_mark(DecimalMark::Comma));
/// let read = reader.read_path_sums("nach;von;km\nt;s;1.250", InputFormat::Csv)?;
/// assert!(read.value.dag().labelled_edges().eq([("s", "t", "e1")]));
/// assert!(read.value.dag().weights().all(|(_, weight)| weight.to_string() == "1250"));
/// assert!(read.notes.is_empty());
/// # Ok::<(), pathsum::io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    columns: Vec<(String, String)>,
    pub(in crate::io) has_header: Option<bool>,
    pub(super) decimal_mark: Option<DecimalMark>,
    missing: Option<Vec<String>>,
}

/// The column that a layout gives a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::io) enum Choice {
    /// It is left to the evidence.
    Open,
    NoColumn,
    Column(usize),
}

impl Choice {
    pub(in crate::io) fn column(self) -> Option<usize> {
        if let Self::Column(column) = self { Some(column) } else { None }
    }
}

/// What R, Python, SQL and spreadsheets write where there is no value.
const MISSING: [&str; 11] =
    ["NA", "None", "NaN", "nan", "NAN", "null", "NULL", "<NA>", "N/A", "n/a", "#N/A"];

impl Layout {
    /// The roles of a graph's columns, and then those of a table of weights.
    pub const ROLES: [&str; 6] = ["from", "to", "label", "weight", "name", "value"];

    /// Leaves everything open.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the column or attribute that has one of the [`ROLES`](Self::ROLES) or, in a table of
    /// points, holds a variable. `column` is a title, or else a position counted from 1, or else
    /// `none`.
    #[must_use]
    pub fn column(mut self, role: &str, column: &str) -> Self {
        self.columns.retain(|(other, _)| other != role);
        self.columns.push((role.to_owned(), column.to_owned()));
        self
    }

    /// Says whether a table starts with a header. A row that gives a variable its value is never
    /// taken for one, and a row that names the variables always is.
    #[must_use]
    pub fn header(self, has_header: bool) -> Self {
        Self { has_header: Some(has_header), ..self }
    }

    /// Sets the decimal mark. The other mark then only separates thousands.
    #[must_use]
    pub fn decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// Sets the words that stand for no label or no weight, in place of `NA`, `None` and their kin.
    #[must_use]
    pub fn missing(self, words: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { missing: Some(words.into_iter().map(Into::into).collect()), ..self }
    }

    pub(in crate::io) fn is_missing(&self, text: &str) -> bool {
        match &self.missing {
            Some(words) => words.iter().any(|word| word == text),
            None => MISSING.contains(&text),
        }
    }

    pub(in crate::io) fn states_missing(&self) -> bool {
        self.missing.is_some()
    }

    /// Each role or variable that is given a column, and that column.
    pub(in crate::io) fn columns(&self) -> impl Iterator<Item = (&str, &str)> {
        self.columns.iter().map(|(role, column)| (role.as_str(), column.as_str()))
    }

    pub(in crate::io) fn column_of(&self, role: &str) -> Option<&str> {
        self.columns().find(|(other, _)| *other == role).map(|(_, column)| column)
    }

    /// The columns of these roles that are named by title, and so show which row is the header.
    pub(in crate::io) fn titles_of(&self, roles: &[&str]) -> Vec<&str> {
        let columns = roles.iter().filter_map(|role| self.column_of(role));
        columns.filter(|column| column.parse::<usize>().is_err() && *column != "none").collect()
    }

    /// Finds a role's column among `titles`, which has an empty title for a column without one.
    pub(in crate::io) fn choose(&self, role: &str, titles: &[&str]) -> Result<Choice, ReadError> {
        let Some(wanted) = self.column_of(role) else { return Ok(Choice::Open) };
        let by_position =
            || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < titles.len());
        match Self::position(wanted, titles).or_else(by_position) {
            Some(column) => Ok(Choice::Column(column)),
            None if wanted == "none" => Ok(Choice::NoColumn),
            None => {
                let hint = match listed(titles.iter().copied().filter(|title| !title.is_empty())) {
                    _ if titles.is_empty() => "this file has no columns or attributes".to_owned(),
                    list if list.is_empty() => {
                        format!("give a position from 1 to {}", titles.len())
                    }
                    list => format!("the file has {list}"),
                };
                let message =
                    format!("there is no column `{}` to read as `{role}`", abridged(wanted));
                Err(ReadError::new(message).with_hint(hint))
            }
        }
    }

    /// Where a title is, in this very spelling or else in any letter case.
    pub(in crate::io) fn position(wanted: &str, titles: &[&str]) -> Option<usize> {
        let folded = |text: &str| normal_form(text).to_lowercase();
        let exact = titles.iter().position(|title| *title == wanted);
        exact.or_else(|| titles.iter().position(|title| folded(title) == folded(wanted)))
    }
}
