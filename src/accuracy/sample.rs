//! The points at which rounding is measured.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::AccuracyError;
use crate::eval::{Backend, Batch, Tape};
use crate::expr::Program;
use crate::random::Rng;

/// A random point is drawn from the first of these at which the program's values are finite. The later
/// ones suit logarithms, roots and inverse sines.
const RANGES: [Range<f64>; 4] = [-2.0..2.0, 0.0..2.0, 0.0..1.0, 1.0..10.0];

/// Points, each with a value for every one of some variables.
#[derive(Clone, Debug)]
pub struct Sample {
    columns: FxHashMap<String, usize>,
    pub(super) points: Vec<Vec<f64>>,
}

impl Sample {
    /// The given points, whose values are in the order of the variables.
    pub fn new<N: Into<String>>(
        variables: impl IntoIterator<Item = N>,
        points: Vec<Vec<f64>>,
    ) -> Result<Self, AccuracyError> {
        let names: Vec<String> = variables.into_iter().map(Into::into).collect();
        let is_bad =
            |point: &Vec<f64>| point.len() != names.len() || !point.iter().all(|it| it.is_finite());
        match points.iter().position(is_bad) {
            Some(index) => Err(AccuracyError::BadPoint(index)),
            None => Ok(Self { columns: names.into_iter().zip(0..).collect(), points }),
        }
    }

    /// Points for a program's variables, uniform from −2 to 2. Where the program has no finite value,
    /// a point is drawn again from positive numbers.
    pub fn random(program: &Program, count: usize, seed: u64) -> Result<Self, AccuracyError> {
        let (mut batch, mut rng) = (interpreted(program), Rng::new(seed));
        let (mut points, mut values) = (Vec::new(), vec![0.0; program.names().len()]);
        for _ in 0..count {
            let mut point = vec![0.0; batch.tape().variables().len()];
            for Range { start, end } in RANGES {
                // Multiplying by an odd fraction fills the mantissa of a small value too.
                let mut share = || (rng.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
                point.fill_with(|| (start + (end - start) * share()) * 0.999);
                batch.evaluate_point(&point, &mut values)?;
                if values.iter().all(|value| value.is_finite()) {
                    break;
                }
            }
            points.push(point);
        }
        Self::new(batch.tape().variables(), points)
    }

    /// The number of points.
    pub fn count(&self) -> usize {
        self.points.len()
    }

    /// An error unless the program can be run at these points.
    pub fn check(&self, program: &Program) -> Result<(), AccuracyError> {
        self.columns_of(program.variables())?;
        Ok(interpreted(program).prepare(1).map(drop)?)
    }

    /// The position of each variable in a point.
    pub(super) fn columns_of<'a>(
        &self,
        variables: impl Iterator<Item = &'a str>,
    ) -> Result<Vec<usize>, AccuracyError> {
        let column = |name: &str| {
            self.columns
                .get(name)
                .copied()
                .ok_or_else(|| AccuracyError::MissingVariable(name.to_owned()))
        };
        variables.map(column).collect()
    }
}

/// Runs a program as generated code would. So few points are not worth compiling for.
pub(super) fn interpreted(program: &Program) -> Batch<'static> {
    Batch::owning(Tape::for_program(program)).ieee(true).backend(Backend::Tape)
}
