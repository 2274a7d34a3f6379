//! `eval --points`: a value for each row of a table, in bounded memory.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use num_traits::ToPrimitive;
use pathsum::Limits;
use pathsum::eval::{Batch, BatchError, Domain, Tape, Value, Weights};
use pathsum::io::{Layout, Points};
use pathsum::num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::names::warn_of_unknown;
use crate::cli::CliError;
use crate::cli::input::origin;
use crate::cli::style::note;

/// A file of points, read as far as its header.
pub struct PointFile {
    points: Points<Box<dyn Read>>,
    name: String,
}

/// The notes are complete only once the reading has ended, however it ends.
impl Drop for PointFile {
    fn drop(&mut self) {
        self.points.notes().iter().for_each(|remark| note(format_args!("{}: {remark}", self.name)));
    }
}

impl PointFile {
    pub fn open(
        path: &Path,
        variables: &[&str],
        layout: &Layout,
        limits: &Limits,
    ) -> Result<Self, CliError> {
        let name = origin(path);
        let source: Box<dyn Read> = if path == Path::new("-") {
            Box::new(std::io::stdin().lock())
        } else {
            Box::new(File::open(path).map_err(|error| CliError::bad_input(error).in_file(&name))?)
        };
        let points = Points::with_layout(source, variables.iter().copied(), layout, limits);
        let points = points.map_err(|error| CliError::from(error).in_file(&name))?;
        warn_of_unknown(points.other_columns(), variables);
        Ok(Self { points, name })
    }

    /// Calls `emit` with each value in turn. A variable with no column takes its weight from `weights`.
    pub fn evaluate(
        mut self,
        tape: &Tape,
        domain: &Domain,
        mut weights: Weights,
        limits: &Limits,
        mut emit: impl FnMut(Value) -> Result<(), CliError>,
    ) -> Result<(), CliError> {
        let names: Vec<String> = self.points.variables().map(str::to_owned).collect();
        // A missing weight is a fault of the command and not of a row, so it is found first.
        weights.extend(names.iter().map(|name| (name, 1)));
        tape.bind(domain, &weights, limits)?;
        if *domain == Domain::F64 {
            return self.evaluate_floats(tape, &names, &weights, emit);
        }
        let mut point = vec![BigRational::default(); names.len()];
        while self.points.read_exact(&mut point).map_err(|error| self.blame(error))? {
            weights.extend(names.iter().zip(point.iter().cloned()));
            let value = tape.bind(domain, &weights, limits).and_then(|bound| bound.evaluate());
            emit(value.map_err(|error| {
                CliError::from(error).in_file(format_args!("{}:{}", self.name, self.points.line()))
            })?)?;
        }
        Ok(())
    }

    fn evaluate_floats(
        &mut self,
        tape: &Tape,
        names: &[String],
        weights: &Weights,
        mut emit: impl FnMut(Value) -> Result<(), CliError>,
    ) -> Result<(), CliError> {
        const VALUES_AT_ONCE: usize = 1 << 19;
        let rows_at_once = (VALUES_AT_ONCE / (tape.variables().len() + 1)).max(1);
        let constant = |name| weights.get(name).and_then(|weight| weight.to_f64());
        let column = |name| vec![constant(name).unwrap_or(f64::NAN); rows_at_once];
        let mut columns: Vec<Vec<f64>> = tape.variables().map(column).collect();
        let positions: FxHashMap<&str, usize> = tape.variables().zip(0..).collect();
        let targets: Vec<usize> = names.iter().map(|name| positions[name.as_str()]).collect();

        let (mut point, mut results) = (vec![0.0; names.len()], vec![0.0; rows_at_once]);
        let (mut batch, mut rows_done) = (Batch::new(tape), 0);
        loop {
            let (mut rows, mut has_more) = (0, Ok(true));
            while rows < rows_at_once {
                has_more = self.points.read_f64(&mut point);
                let Ok(true) = has_more else { break };
                targets.iter().zip(&point).for_each(|(&at, &value)| columns[at][rows] = value);
                rows += 1;
            }
            let filled: Vec<&[f64]> = columns.iter().map(|column| &column[..rows]).collect();
            let (defined, failure) = match batch.evaluate(&filled, &mut results[..rows]) {
                Ok(()) => (rows, None),
                Err(BatchError::Undefined { point, error, .. }) => (point, Some(error)),
                Err(other) => return Err(CliError::bad_input(other)),
            };
            results[..defined].iter().try_for_each(|&result| emit(Value::Float(result)))?;
            rows_done += defined;
            if let Some(error) = failure {
                return Err(self.blame(error).about(format_args!("point {}", rows_done + 1)));
            }
            if !has_more.map_err(|error| self.blame(error))? {
                return Ok(());
            }
        }
    }

    /// The variables that have columns, and their values at each point, rounded.
    pub fn into_rows(mut self) -> Result<(Vec<String>, Vec<Vec<f64>>), CliError> {
        let names: Vec<String> = self.points.variables().map(str::to_owned).collect();
        let (mut point, mut rows) = (vec![0.0; names.len()], Vec::new());
        while self.points.read_f64(&mut point).map_err(|error| self.blame(error))? {
            rows.push(point.clone());
        }
        Ok((names, rows))
    }

    fn blame(&self, error: impl Into<CliError>) -> CliError {
        error.into().in_file(&self.name)
    }
}
