//! Columns of points, and the timing of work on them.

use std::time::{Duration, Instant};

use pathsum::eval::{Batch, BatchError, Tape};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// Inputs and then outputs, aligned, and an odd number of cache lines apart.
pub struct Table {
    storage: Vec<f64>,
    input_count: usize,
    stride: usize,
    pub points: usize,
}

pub struct Columns<'a> {
    pub inputs: Vec<&'a [f64]>,
    pub outputs: Vec<&'a mut [f64]>,
}

impl Table {
    /// As many points as fit in so many bytes. They lie between 1/4 and 3/4, where the tape has values.
    pub fn filling(tape: &Tape, bytes: usize) -> Self {
        let (input_count, output_count) = (tape.variables().len(), tape.outputs().len());
        let points = (bytes / size_of::<f64>() / (input_count + output_count) / 32).max(1) * 32;
        let stride = points + 8;
        let mut rng = SplitMix64::seed_from_u64(0);
        let mut draw = || 0.25 + rng.next_u32() as f64 / u32::MAX as f64 / 2.0;
        let storage = (0..(input_count + output_count) * stride + 7).map(|_| draw()).collect();
        let (mut table, mut batch) =
            (Self { storage, input_count, stride, points }, Batch::new(tape));
        for _ in 0..20 * points {
            let Columns { inputs, mut outputs } = table.columns();
            let outcome = batch.evaluate_outputs(&inputs, &mut outputs);
            let Err(BatchError::Undefined { point, .. }) = outcome else { break };
            let first = table.storage.as_ptr().align_offset(64) + point;
            table.storage[first..].iter_mut().step_by(stride).for_each(|value| *value = draw());
        }
        table
    }

    pub fn columns(&mut self) -> Columns<'_> {
        let skip = self.storage.as_ptr().align_offset(64);
        let all = self.storage[skip..].chunks_exact_mut(self.stride);
        let mut all = all.map(|column| &mut column[..self.points]);
        let inputs = all.by_ref().take(self.input_count).map(|column| &*column).collect();
        Columns { inputs, outputs: all.collect() }
    }
}

impl Columns<'_> {
    pub fn time(&mut self, batch: &mut Batch<'_>) -> f64 {
        least_time(|| batch.evaluate_outputs(&self.inputs, &mut self.outputs).expect("values"))
    }

    /// The first, middle and last result of each output, which are then wiped.
    pub fn take_sample(&mut self) -> Vec<f64> {
        let take = |output: &mut &mut [f64]| {
            [0, output.len() / 2, output.len() - 1].map(|point| std::mem::take(&mut output[point]))
        };
        self.outputs.iter_mut().flat_map(take).collect()
    }
}

/// The seconds of the fastest among a few runs.
pub fn least_time(mut work: impl FnMut()) -> f64 {
    let (start, mut runs, mut best) = (Instant::now(), 0, f64::INFINITY);
    while runs < 2 || start.elapsed() < Duration::from_millis(3) {
        (runs, best) = (runs + 1, best.min(crate::timed(&mut work).0));
    }
    best
}
