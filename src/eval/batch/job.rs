//! One call of a batch: its points are shared among threads, and each goes to the fastest means
//! that can compute it.
//!
//! Machine code stops at a vector in which a check fails or an argument is beyond its routine. The
//! interpreter then takes one block, and mends such arguments lane by lane. If a check fails there
//! too, the block is taken point by point, to find the first and its cause.

use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

use pulp::Arch;
use rayon::prelude::*;

use super::columns::{Columns, LINE, aligned};
use super::dataflow::Dataflow;
use super::interpreter::{GRAIN, Interpreter};
use super::native::{Native, Workspace};
use crate::eval::Fault;
use crate::eval::dispatch::compiled_for_each;

/// What a thread keeps from call to call.
#[derive(Clone, Debug, Default)]
pub(super) struct Scratch {
    slots: Vec<f64>,
    values: Vec<f64>,
    native: Workspace,
}

/// A point with no value.
pub(super) struct Failure {
    pub(super) point: usize,
    pub(super) fault: Fault,
    /// The step of the tape.
    pub(super) step: usize,
}

pub(super) struct Job<'a> {
    pub(super) dataflow: &'a Dataflow,
    /// Made when it is first needed.
    pub(super) interpreter: &'a OnceLock<Interpreter>,
    pub(super) native: Option<&'a Native>,
    pub(super) arch: Arch,
}

impl Job<'_> {
    /// Uses a thread for each scratch. Each input is as long as the outputs, or has one value.
    pub(super) fn run(
        &self,
        inputs: &[&[f64]],
        outputs: &mut [&mut [f64]],
        scratch: &mut [Scratch],
    ) -> Result<(), Failure> {
        /// Threads take turns at a queue, since cores are not always equally fast.
        const TURNS: usize = 8;
        let input_length = outputs[0].len();
        if let [scratch] = scratch {
            return self.fill(&mut Columns { inputs, input_length, outputs, first: 0 }, scratch);
        }
        let share = input_length.div_ceil(TURNS * scratch.len()).next_multiple_of(GRAIN);
        let chunks: Vec<_> = outputs.iter_mut().map(|output| output.chunks_mut(share)).collect();
        let queue = Mutex::new((chunks, 0));
        let next = || {
            let (chunks, next_point) = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
            let outputs: Vec<_> = chunks.iter_mut().map(Iterator::next).collect::<Option<_>>()?;
            *next_point += share;
            Some((*next_point - share, outputs))
        };
        let work = |scratch: &mut Scratch| {
            std::iter::from_fn(next).find_map(|(first, mut outputs)| {
                let outputs = &mut outputs[..];
                self.fill(&mut Columns { inputs, input_length, outputs, first }, scratch).err()
            })
        };
        let failures = scratch.par_iter_mut().filter_map(work);
        failures.min_by_key(|failure| failure.point).map_or(Ok(()), Err)
    }

    /// Computes a stretch, as far as its first point with no value.
    fn fill(&self, columns: &mut Columns<'_, '_>, scratch: &mut Scratch) -> Result<(), Failure> {
        /// A lone value is repeated so many times, which stays in cache.
        const BLOCK: usize = 1024;
        let (inputs, input_length) = (columns.inputs, columns.input_length);
        let is_lone = |input: &&[f64]| input.len() != input_length;
        if !inputs.iter().any(is_lone) {
            return self.fill_from_full(columns, scratch);
        }
        let stretch = columns.stretch();
        let stride = BLOCK.min(stretch.len()).next_multiple_of(2 * LINE) + LINE;
        let lone = inputs.iter().copied().filter(is_lone);
        let mut repeated = vec![0.0; lone.clone().count() * stride + LINE];
        let repeated = aligned(&mut repeated);
        repeated.chunks_mut(stride).zip(lone).for_each(|(copies, input)| copies.fill(input[0]));
        for start in stretch.clone().step_by(BLOCK) {
            let (length, mut repeated) = (BLOCK.min(stretch.end - start), repeated.chunks(stride));
            let block = inputs.iter().map(|input| {
                let copies = is_lone(input).then(|| repeated.next()).flatten();
                &copies.unwrap_or_else(|| &input[start..])[..length]
            });
            let outputs = columns.outputs.iter_mut();
            let outputs = outputs.map(|output| &mut output[start - stretch.start..][..length]);
            let (inputs, outputs) = (&Vec::from_iter(block), &mut Vec::from_iter(outputs));
            let block = &mut Columns { inputs, input_length: length, outputs, first: 0 };
            self.fill_from_full(block, scratch)
                .map_err(|failure| Failure { point: start + failure.point, ..failure })?;
        }
        Ok(())
    }

    /// As [`Self::fill`], where every input has a value for each point.
    fn fill_from_full(
        &self,
        columns: &mut Columns<'_, '_>,
        scratch: &mut Scratch,
    ) -> Result<(), Failure> {
        let Range { start: mut next, end } = columns.stretch();
        loop {
            if let Some(native) = self.native {
                next = native.run(columns, next..end, &mut scratch.native);
            }
            if end - next < LINE {
                return self.one_by_one(columns, next..end, scratch);
            }
            let interpreter = self.interpreter.get_or_init(|| Interpreter::new(self.dataflow));
            let is_in_cache = is_in_cache(self.dataflow, columns.input_length);
            let block = next..end.min(next + interpreter.block_length(is_in_cache));
            next = block.end;
            if !interpreter.run(self.arch, columns, block.clone(), &mut scratch.slots) {
                self.one_by_one(columns, block, scratch)?;
            }
        }
    }

    fn one_by_one(
        &self,
        columns: &mut Columns<'_, '_>,
        points: Range<usize>,
        scratch: &mut Scratch,
    ) -> Result<(), Failure> {
        let (mut inputs, mut results) = (Vec::new(), Vec::new());
        for point in points {
            inputs.clear();
            inputs.extend(columns.inputs.iter().map(|column| column[point]));
            results.resize(columns.outputs.len(), 0.0);
            self.point(&inputs, &mut results, scratch)
                .map_err(|failure| Failure { point, ..failure })?;
            for (output, &result) in columns.outputs.iter_mut().zip(&results) {
                output[point - columns.first] = result;
            }
        }
        Ok(())
    }

    pub(super) fn point(
        &self,
        inputs: &[f64],
        results: &mut [f64],
        scratch: &mut Scratch,
    ) -> Result<(), Failure> {
        if self.native.is_some_and(|native| native.run_point(inputs, results, &mut scratch.native))
        {
            return Ok(());
        }
        // The dispatch makes a fused product one instruction instead of a call.
        let outcome = compiled_for_each(
            self.arch,
            #[inline(always)]
            || self.dataflow.run(inputs, &mut scratch.values),
        );
        outcome.map_err(|(fault, step)| Failure { point: 0, fault, step })?;
        for (result, &output) in results.iter_mut().zip(&self.dataflow.outputs) {
            *result = scratch.values[output as usize];
        }
        Ok(())
    }
}

/// Whether the columns of so many points are likely to fit in the last level of cache.
pub(super) fn is_in_cache(dataflow: &Dataflow, points: usize) -> bool {
    const CACHED_VALUES: usize = (8 << 20) / size_of::<f64>();
    points.saturating_mul(dataflow.input_count + dataflow.outputs.len()) <= CACHED_VALUES
}
