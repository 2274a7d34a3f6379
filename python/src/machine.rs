//! A shortened program in `f64`, which falls back on its written form where it divides by zero.

use std::collections::HashMap;

use pathsum::eval::{Batch, Tape};

use crate::error::Error;
use crate::program::Program;

/// A program, and for each of its variables the position of its value among all inputs.
#[derive(Clone)]
struct Compiled {
    batch: Batch<'static>,
    positions: Vec<usize>,
    point: Vec<f64>,
}

impl Compiled {
    fn new(program: &Program, inputs: &[String]) -> Result<Self, Error> {
        let tape = Tape::for_program(&program.0);
        let places: HashMap<_, _> = inputs.iter().map(String::as_str).zip(0..).collect();
        let positions: Option<_> = tape.variables().map(|name| places.get(name).copied()).collect();
        let positions = positions.ok_or_else(|| Error::internal("a variable is no input"))?;
        Ok(Self { batch: Batch::owning(tape).ieee(true), positions, point: Vec::new() })
    }

    fn threads(self, threads: usize) -> Self {
        Self { batch: self.batch.threads(threads), ..self }
    }

    fn point(&mut self, inputs: &[f64], results: &mut [f64]) -> Result<(), Error> {
        self.point.clear();
        self.point.extend(self.positions.iter().map(|&at| inputs[at]));
        Ok(self.batch.evaluate_point(&self.point, results)?)
    }

    fn stretch(&mut self, inputs: &[&[f64]], results: &mut [&mut [f64]]) -> Result<(), Error> {
        let columns = Vec::from_iter(self.positions.iter().map(|&at| inputs[at]));
        Ok(self.batch.evaluate_broadcast(&columns, results)?)
    }
}

/// All that one call needs for itself.
#[derive(Clone)]
pub struct Machine {
    short: Compiled,
    /// The formulas as they were written: `1/(1/a + 1/b)` is 0 at zero, and `a*b/(a + b)` is NaN.
    /// With them, `short` has a last output more, the alarm. It is zero or not finite wherever
    /// `short` divides by zero or overflows, and there these replace each result that is not finite.
    written: Option<Compiled>,
    alarms: Vec<f64>,
    /// The values for [`Self::point`].
    pub inputs: Vec<f64>,
    results: Vec<f64>,
}

impl Machine {
    /// `inputs` names the variables, in the order in which their values will be given.
    pub fn new(
        short: &Program,
        written: Option<&Program>,
        inputs: &[String],
    ) -> Result<Self, Error> {
        let results = vec![0.0; short.0.names().len()];
        let mut short = Compiled::new(short, inputs)?;
        // An unknown function is reported now, and not at the first call.
        short.batch.prepare(1)?;
        let written = written.map(|written| Compiled::new(written, inputs)).transpose()?;
        Ok(Self { short, written, alarms: Vec::new(), inputs: Vec::new(), results })
    }

    pub fn operations(&self) -> usize {
        self.short.batch.tape().operations() as usize
    }

    pub fn output_count(&self) -> usize {
        self.results.len() - usize::from(self.written.is_some())
    }

    pub fn threads(self, threads: usize) -> Self {
        let written = self.written.map(|written| written.threads(threads));
        Self { short: self.short.threads(threads), written, ..self }
    }

    pub fn point(&mut self) -> Result<&[f64], Error> {
        self.short.point(&self.inputs, &mut self.results)?;
        let Some(written) = &mut self.written else { return Ok(&self.results) };
        let alarm = self.results.len() - 1;
        if !self.results[alarm].is_normal() {
            let mut second = vec![0.0; alarm];
            written.point(&self.inputs, &mut second)?;
            self.results.iter_mut().zip(second).for_each(|(result, value)| mend(result, value));
        }
        Ok(&self.results[..alarm])
    }

    /// An input has a value for each result, or one for all.
    pub fn stretch<'a>(
        &'a mut self,
        inputs: &[&[f64]],
        mut results: Vec<&'a mut [f64]>,
    ) -> Result<(), Error> {
        let Some(written) = &mut self.written else {
            return self.short.stretch(inputs, &mut results);
        };
        self.alarms.resize(results[0].len(), 0.0);
        results.push(&mut self.alarms);
        self.short.stretch(inputs, &mut results)?;
        let Some(alarms) = results.pop().filter(|alarms| !are_normal(alarms)) else {
            return Ok(());
        };
        let is_faulty = |&point: &usize| {
            !alarms[point].is_normal() && results.iter().any(|column| !column[point].is_finite())
        };
        let points = Vec::from_iter((0..alarms.len()).filter(is_faulty));
        if points.is_empty() {
            return Ok(());
        }

        let pick = |column: &&[f64]| match column {
            [only] => vec![*only],
            _ => points.iter().map(|&point| column[point]).collect(),
        };
        let picked = Vec::from_iter(inputs.iter().map(pick));
        let mut second = vec![0.0; results.len() * points.len()];
        written.stretch(
            &Vec::from_iter(picked.iter().map(Vec::as_slice)),
            &mut Vec::from_iter(second.chunks_mut(points.len())),
        )?;
        for (column, values) in results.iter_mut().zip(second.chunks(points.len())) {
            points.iter().zip(values).for_each(|(&point, &value)| mend(&mut column[point], value));
        }
        Ok(())
    }
}

/// It has no early exit and no branch, so that it is vectorised.
fn are_normal(values: &[f64]) -> bool {
    let is_normal = |value: &f64| (value.abs() >= f64::MIN_POSITIVE) & (value.abs() <= f64::MAX);
    values.iter().fold(true, |all, value| all & is_normal(value))
}

fn mend(result: &mut f64, as_written: f64) {
    if !result.is_finite() {
        *result = as_written;
    }
}
