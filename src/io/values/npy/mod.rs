//! NumPy's `.npy` files: a header that describes an array, and then its bytes.

mod description;
mod element;

use std::io::{BufReader, Read};

use num_rational::BigRational;

use super::distinct;
use super::header::Header;
use crate::expr::{Names, natural_order};
use crate::io::error::abridged;
use crate::io::table::{Cell, Layout, listed};
use crate::io::{Note, ReadError};
use crate::{Limit, Limits};
use description::{Description, Fields, read_up_to};
pub use description::{NPY_MAGIC, npy_header};
use element::Element;

/// A reader of points from a `.npy` file, with a row for each point.
///
/// A structured array names its columns by its fields. In any other, the columns are the variables in
/// natural order, with `a2` before `a10`, unless a [`Layout`] says which is which. An array in
/// Fortran order is read whole, and any other in bounded memory.
///
/// ```
/// use pathsum::io::{ArrayPoints, Layout, npy_header};
///
/// let mut file = npy_header(&[1, 2]);
/// file.extend([0.5f64, 2.0].into_iter().flat_map(f64::to_le_bytes));
/// let mut points = ArrayPoints::new(&file[..], ["y", "x"], [], &Layout::new(), &Default::default())?;
/// assert!(points.variables().eq(["y", "x"]));
/// let mut point = [0.0; 2];
/// assert!(points.read_f64(&mut point)?);
/// assert_eq!(point, [2.0, 0.5]);
/// # Ok::<(), pathsum::io::ReadError>(())
/// ```
pub struct ArrayPoints<R> {
    source: BufReader<R>,
    header: Header,
    /// For each variable, its type and where in `bytes` its first value is.
    columns: Vec<(Element, usize)>,
    /// One row, or in Fortran order all.
    bytes: Vec<u8>,
    is_whole: bool,
    rows: u64,
    rows_read: u64,
    note: Option<Note>,
}

impl<R: Read> ArrayPoints<R> {
    /// Reads up to the first point. The `optional` variables have a value from elsewhere, and are
    /// left out if just that makes the others as many as the columns.
    pub fn new<'a>(
        source: R,
        variables: impl IntoIterator<Item = &'a str>,
        optional: impl IntoIterator<Item = &'a str>,
        layout: &Layout,
        limits: &Limits,
    ) -> Result<Self, ReadError> {
        /// Each column has a title in memory.
        const MOST_COLUMNS: u64 = 1 << 24;
        let (mut source, variables) =
            (BufReader::with_capacity(1 << 16, source), distinct(variables));
        let Description { fields, is_fortran_order, shape } =
            Description::read(&mut source, limits)?;
        let mut note = None;
        let (rows, columns) = match (fields, &shape[..]) {
            (Fields::Named(fields), &[rows]) => (rows, fields),
            (Fields::Plain(element), &[rows] | &[rows, 1..=MOST_COLUMNS]) => {
                let width = shape.get(1).map_or(1, |&width| width as usize);
                let mut titles = vec![""; width];
                if layout.columns().all(|(role, _)| {
                    Layout::ROLES.contains(&role) && variables.find(role).is_none()
                }) {
                    titles = in_natural_order(&variables, &distinct(optional), rows, width)?;
                    note = (width > 1).then(|| {
                        Note::new(format!("the columns are taken for {}", listed(titles.clone())))
                            .with_remedy("`--columns` gives another order")
                    });
                }
                (
                    rows,
                    titles.into_iter().map(|title| (title.to_owned(), element.clone())).collect(),
                )
            }
            _ => {
                return Err(ReadError::new(format!("an array of shape {shape:?} is no table"))
                    .with_hint(
                        "save one with a row for each point and a column for each variable",
                    ));
            }
        };
        let is_whole = is_fortran_order && shape.len() == 2;
        let held_rows = if is_whole { rows } else { 1 };
        let (mut starts, mut length) = (Vec::new(), 0u64);
        for (_, element) in &columns {
            starts.push(length as usize);
            length = length.saturating_add(held_rows.saturating_mul(element.size() as u64));
        }
        limits.check(Limit::FileBytes, length)?;

        let header = titled(&columns, &variables, layout)?;
        let mut used = vec![0; header.variables.len()];
        (0..)
            .zip(&header.slots)
            .for_each(|(column, slot)| slot.iter().for_each(|&it| used[it] = column));
        header.twins.iter().for_each(|&(first, twin)| used[twin] = used[first]);
        let numeric = |(column, name): (usize, &String)| {
            Ok((columns[column].1.numeric(name)?, starts[column]))
        };
        let columns = used
            .into_iter()
            .zip(&header.variables)
            .map(numeric)
            .collect::<Result<_, ReadError>>()?;
        // The first row is read now, so that a header alone cannot claim memory.
        let bytes = read_up_to(&mut source, if rows == 0 { 0 } else { length })?;
        let points = Self { source, header, columns, bytes, is_whole, rows, rows_read: 0, note };
        if rows > 0 && (points.bytes.len() as u64) < length {
            Err(points.cut_short())
        } else {
            Ok(points)
        }
    }

    /// The guesses that the points rest on.
    pub fn notes(&self) -> Vec<Note> {
        self.note.iter().cloned().collect()
    }

    /// The variables that the file has values for, in the order that they were asked for.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.header.variables.iter().map(String::as_str)
    }

    /// The titles of the columns that belong to no variable.
    pub fn other_columns(&self) -> impl Iterator<Item = &str> {
        let titles = self.header.titles.iter().zip(&self.header.slots);
        titles.filter(|(title, slot)| slot.is_none() && !title.is_empty()).map(|it| it.0.as_str())
    }

    /// How many points the file says that it has.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// Whether some variable's values are floating-point numbers.
    pub fn has_floats(&self) -> bool {
        self.columns.iter().any(|(element, _)| element.is_float())
    }

    /// Reads the next point, rounded, into a slice as long as [`variables`](Self::variables). False at the end.
    pub fn read_f64(&mut self, point: &mut [f64]) -> Result<bool, ReadError> {
        self.read(point, |element, bytes| Some(element.rounded(bytes)))
    }

    /// Reads the next point exactly into a slice as long as [`variables`](Self::variables). False at the end.
    pub fn read_exact(&mut self, point: &mut [BigRational]) -> Result<bool, ReadError> {
        self.read(point, Element::exact)
    }

    fn read<T>(
        &mut self,
        point: &mut [T],
        convert: impl Fn(&Element, &[u8]) -> Option<T>,
    ) -> Result<bool, ReadError> {
        if point.len() != self.columns.len() {
            return Err(ReadError::new(
                "a point needs one place for each variable that has a column",
            ));
        }
        if self.rows_read == self.rows {
            return match read_up_to(&mut self.source, 1)?[..] {
                [] => Ok(false),
                _ => Err(ReadError::new("the file goes on after the array")
                    .with_hint("save one array in each file")),
            };
        }
        let row = if self.is_whole { self.rows_read as usize } else { 0 };
        if !self.is_whole && self.rows_read > 0 {
            self.source.read_exact(&mut self.bytes).map_err(|error| match error.kind() {
                std::io::ErrorKind::UnexpectedEof => self.cut_short(),
                _ => error.into(),
            })?;
        }
        self.rows_read += 1;
        for (slot, (value, (element, start))) in point.iter_mut().zip(&self.columns).enumerate() {
            let bytes = &self.bytes[start + row * element.size()..][..element.size()];
            *value = convert(element, bytes).ok_or_else(|| {
                let (name, row) = (abridged(&self.header.variables[slot]), self.rows_read);
                ReadError::new(format!("`{name}` is not finite at point {row}"))
                    .with_hint("only the domain f64 has infinities and NaN")
            })?;
        }
        Ok(true)
    }

    fn cut_short(&self) -> ReadError {
        let (read, rows) = (self.rows_read, self.rows);
        ReadError::new(format!("the file ends after {read} of its {rows} points"))
    }
}

fn in_natural_order<'a>(
    variables: &'a Names,
    optional: &Names,
    rows: u64,
    width: usize,
) -> Result<Vec<&'a str>, ReadError> {
    let mut names = Vec::from_iter(variables.iter());
    if names.len() != width {
        names.retain(|name| optional.find(name).is_none());
    }
    names.sort_by_cached_key(|name| natural_order(name));
    if names.len() == width {
        return Ok(names);
    }
    let message = format!("the array has {width} column(s) for {} variable(s)", names.len());
    Err(ReadError::new(message).with_hint(match rows == names.len() as u64 {
        true => "each row is a point, so save the array transposed",
        false => "`--columns x,_,y` says which column is which",
    }))
}

/// Matches columns to variables as in a table of text.
fn titled(
    columns: &[(String, Element)],
    variables: &Names,
    layout: &Layout,
) -> Result<Header, ReadError> {
    let mut line = String::new();
    let spans = Vec::from_iter(columns.iter().map(|(title, _)| {
        line.extend([title, ","]);
        line.len() - title.len() - 1..line.len() - 1
    }));
    let titles = Vec::from_iter(spans.into_iter().map(|span| Cell::plain(&line, span)));
    Header::new(&titles, variables, layout, &line)
}
