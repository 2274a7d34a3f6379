//! A file of points, as text or as a NumPy array.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use pathsum::Limits;
use pathsum::io::{ArrayPoints, Layout, NPY_MAGIC, Points, ReadError};
use pathsum::num_rational::BigRational;

use super::names::warn_of_unknown;
use crate::cli::CliError;
use crate::cli::input::origin;
use crate::cli::style::note;

enum Format {
    Text(Box<Points<Box<dyn Read>>>),
    Array(Box<ArrayPoints<Box<dyn Read>>>),
}

/// The two readers have methods of the same names.
macro_rules! either {
    ($format:expr, $points:ident => $call:expr) => {
        match $format {
            Format::Text($points) => $call,
            Format::Array($points) => $call,
        }
    };
}

/// A file of points, read as far as its header.
pub struct PointFile {
    format: Format,
    name: String,
}

/// The notes are complete only once the reading has ended, however it ends.
impl Drop for PointFile {
    fn drop(&mut self) {
        let notes = either!(&self.format, points => points.notes());
        notes.iter().for_each(|remark| note(format_args!("{}: {remark}", self.name)));
    }
}

pub fn names_array(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("npy"))
}

impl PointFile {
    /// The `optional` variables have a value from elsewhere.
    pub fn open(
        path: &Path,
        variables: &[&str],
        optional: &[&str],
        layout: &Layout,
        limits: &Limits,
    ) -> Result<Self, CliError> {
        let name = origin(path);
        let open = || -> Result<Format, ReadError> {
            let mut source: Box<dyn Read> = match path == Path::new("-") {
                true => Box::new(std::io::stdin().lock()),
                false => Box::new(File::open(path)?),
            };
            let mut start = Vec::new();
            source.by_ref().take(NPY_MAGIC.len() as u64).read_to_end(&mut start)?;
            // An archive of arrays gets the array reader's advice.
            let is_array = start == NPY_MAGIC || path.extension().is_some_and(|it| it == "npz");
            let source: Box<dyn Read> = Box::new(Cursor::new(start).chain(source));
            let variables = variables.iter().copied();
            Ok(if is_array {
                let optional = optional.iter().copied();
                Format::Array(ArrayPoints::new(source, variables, optional, layout, limits)?.into())
            } else {
                Format::Text(Points::with_layout(source, variables, layout, limits)?.into())
            })
        };
        let format = open().map_err(|error| CliError::from(error).in_file(&name))?;
        either!(&format, points => warn_of_unknown(points.other_columns(), variables));
        Ok(Self { format, name })
    }

    /// Those that have a column.
    pub fn variables(&self) -> Vec<String> {
        either!(&self.format, points => points.variables().map(str::to_owned).collect())
    }

    pub fn has_floats(&self) -> bool {
        matches!(&self.format, Format::Array(array) if array.has_floats())
    }

    /// The number of points, if the file says it.
    pub fn rows(&self) -> Option<u64> {
        if let Format::Array(array) = &self.format { Some(array.rows()) } else { None }
    }

    pub fn read_f64(&mut self, point: &mut [f64]) -> Result<bool, CliError> {
        either!(&mut self.format, points => points.read_f64(point)).map_err(|it| self.blame(it))
    }

    pub fn read_exact(&mut self, point: &mut [BigRational]) -> Result<bool, CliError> {
        either!(&mut self.format, points => points.read_exact(point)).map_err(|it| self.blame(it))
    }

    /// The variables that have columns, and their values at each point, rounded.
    pub fn into_rows(mut self) -> Result<(Vec<String>, Vec<Vec<f64>>), CliError> {
        let names = self.variables();
        let (mut point, mut rows) = (vec![0.0; names.len()], Vec::new());
        while self.read_f64(&mut point)? {
            rows.push(point.clone());
        }
        Ok((names, rows))
    }

    /// For an error at a point, counted from 1.
    pub fn blame_point(&self, error: impl Into<CliError>, point: usize) -> CliError {
        self.blame(error).about(format_args!("point {point}"))
    }

    /// The same for the point last read, which text can place on its line.
    pub fn blame_last(&self, error: impl Into<CliError>, point: usize) -> CliError {
        match &self.format {
            Format::Text(text) => {
                error.into().in_file(format_args!("{}:{}", self.name, text.line()))
            }
            Format::Array(_) => self.blame_point(error, point),
        }
    }

    fn blame(&self, error: impl Into<CliError>) -> CliError {
        error.into().in_file(&self.name)
    }
}
