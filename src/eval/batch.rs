//! Many points in `f64`, with vector instructions and threads.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use pulp::Arch;
use rayon::prelude::*;

use super::domains::Floats;
use super::fraction::Fraction;
use super::kernel::{Block, GRAIN, ZeroDivisor};
use super::recurrence::{Recurrence, recurrences};
use super::{EvalError, Tape};

/// Values in a cache line. A vector that straddles two lines loads at half speed.
const LINE: usize = 8;

/// Evaluates a [`Tape`] in `f64` at many points.
///
/// It picks the widest vectors that the processor has (AVX-512, AVX2 or NEON) when it is made. The
/// results are the same to the bit for any vectors and any number of threads, and the same as
/// those of [`Domain::F64`](super::Domain::F64).
///
/// ```
/// use pathsum::eval::{Batch, Plan, Tape};
/// use pathsum::graph::Family;
///
/// let tape = Tape::for_graph(&Family::Fibonacci(3).build()?, Plan::Sweep); // a1*a2 + b1
/// assert!(tape.variables().eq(["a1", "b1", "a2"]));
/// let mut values = [0.0; 2];
/// Batch::new(&tape).evaluate(&[&[1.0, 2.0], &[0.5, 0.25], &[3.0, 4.0]], &mut values)?;
/// assert_eq!(values, [3.5, 8.25]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Batch<'a> {
    tape: &'a Tape,
    recurrences: Vec<Recurrence>,
    literals: Vec<f64>,
    arch: Arch,
    threads: usize,
    /// The slots of each thread, kept from call to call.
    scratch: Vec<Vec<f64>>,
}

/// A [`Batch`] gave no values.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BatchError {
    /// There is not one column for each variable.
    #[error("there are {columns} columns for {variables} variables")]
    #[non_exhaustive]
    ColumnCount {
        /// The columns given.
        columns: usize,
        /// The variables of the tape.
        variables: usize,
    },
    /// A column is not as long as the results.
    #[error("the column of `{name}` has {length} values for {points} points")]
    #[non_exhaustive]
    ColumnLength {
        /// The variable.
        name: String,
        /// The length of its column.
        length: usize,
        /// The length of the results.
        points: usize,
    },
    /// A divisor is zero. The results before this point are filled in.
    #[error("{error}, at the point with index {point}")]
    #[non_exhaustive]
    Undefined {
        /// The index of the first point with no value.
        point: usize,
        /// Why it has none.
        error: EvalError,
    },
}

impl<'a> Batch<'a> {
    /// A batch that may use every thread of rayon's pool, which by default has one for each core.
    pub fn new(tape: &'a Tape) -> Self {
        let literals = tape.literals.iter().map(|number| Fraction::from(number).to_f64()).collect();
        let recurrences = recurrences(&tape.program, tape.variables().len());
        Self {
            tape,
            recurrences,
            literals,
            arch: Arch::new(),
            threads: usize::MAX,
            scratch: Vec::new(),
        }
    }

    /// Uses at most this many threads, and at least one.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Fills `results`. There is a column for each of [`Tape::variables`], in that order, with a
    /// value for each result.
    pub fn evaluate(&mut self, columns: &[&[f64]], results: &mut [f64]) -> Result<(), BatchError> {
        self.check_shape(columns, results.len())?;
        let (points, threads) = (results.len(), self.threads_for(results.len()));
        let block =
            self.block_length(points).min((points / threads).max(1).next_multiple_of(GRAIN));
        let mut scratch = std::mem::take(&mut self.scratch);
        scratch.resize(threads.max(scratch.len()), Vec::new());
        let job = Job { batch: self, columns, block };
        let failure = if threads == 1 {
            job.fill(0, results, &mut scratch[0]).err()
        } else {
            // Threads take turns at a queue, since cores are not always equally fast.
            let share = (points / (16 * threads)).max(1).next_multiple_of(block);
            let queue = Mutex::new(results.chunks_mut(share).enumerate());
            let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
            let work = |scratch: &mut Vec<f64>| {
                std::iter::from_fn(next)
                    .find_map(|(index, results)| job.fill(index * share, results, scratch).err())
            };
            scratch[..threads].par_iter_mut().filter_map(work).min_by_key(|&(point, _)| point)
        };
        self.scratch = scratch;
        failure.map_or(Ok(()), |(point, error)| Err(BatchError::Undefined { point, error }))
    }

    /// Fewer than allowed, where waking another would take longer than its share of the work.
    fn threads_for(&self, points: usize) -> usize {
        const STEPS_TO_EARN_A_THREAD: usize = 1 << 17;
        let work = points.saturating_mul(self.tape.program.steps.len());
        match (work / STEPS_TO_EARN_A_THREAD).min(points / GRAIN).min(self.threads) {
            0 | 1 => 1,
            wanted => wanted.min(rayon::current_num_threads()),
        }
    }

    fn check_shape(&self, columns: &[&[f64]], points: usize) -> Result<(), BatchError> {
        let variables = self.tape.variables().len();
        if columns.len() != variables {
            return Err(BatchError::ColumnCount { columns: columns.len(), variables });
        }
        let Some(odd) = columns.iter().position(|column| column.len() != points) else {
            return Ok(());
        };
        let name = self.tape.variables().nth(odd).unwrap_or_default().to_owned();
        Err(BatchError::ColumnLength { name, length: columns[odd].len(), points })
    }

    /// A block must be long enough to hide the decoding of a step, and short enough for its slots to
    /// stay in cache. Inputs that come from memory want long runs, for the prefetcher's sake.
    fn block_length(&self, points: usize) -> usize {
        const SLOT_BYTES: usize = 256 << 10;
        const CACHED_INPUT_BYTES: usize = 8 << 20;
        let input_bytes = points * self.tape.variables().len() * size_of::<f64>();
        let wanted = if input_bytes > CACHED_INPUT_BYTES { 4096 } else { 256 };
        let fitting = SLOT_BYTES / size_of::<f64>() / self.tape.program.slot_count.max(1);
        (fitting.min(wanted) / GRAIN).max(1) * GRAIN
    }
}

/// One call of [`Batch::evaluate`].
struct Job<'a> {
    batch: &'a Batch<'a>,
    columns: &'a [&'a [f64]],
    block: usize,
}

impl Job<'_> {
    /// Computes the results from the point `first` on, as far as the first that is undefined.
    fn fill(
        &self,
        first: usize,
        results: &mut [f64],
        scratch: &mut Vec<f64>,
    ) -> Result<(), (usize, EvalError)> {
        let size = self.batch.tape.program.slot_count * self.block + LINE;
        scratch.resize(size.max(scratch.len()), 0.0);
        let skip = scratch.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
        for (start, results) in (first..).step_by(self.block).zip(results.chunks_mut(self.block)) {
            // A ragged block is made up with points before it, which are computed twice.
            let end = start + results.len();
            let padded = end.checked_sub(results.len().next_multiple_of(GRAIN));
            match padded.map(|padded| self.sweep(padded..end, &mut scratch[skip..])) {
                Some(Ok(values)) => {
                    results.copy_from_slice(&values[values.len() - results.len()..])
                }
                Some(Err(ZeroDivisor)) | None => self.one_by_one(start, results)?,
            }
        }
        Ok(())
    }

    fn sweep<'s>(
        &'s self,
        points: Range<usize>,
        slots: &'s mut [f64],
    ) -> Result<&'s [f64], ZeroDivisor> {
        let Batch { tape, recurrences, literals, arch, .. } = self.batch;
        arch.dispatch(Block {
            program: &tape.program,
            recurrences,
            literals,
            columns: self.columns,
            points,
            slots,
        })
    }

    fn one_by_one(&self, first: usize, results: &mut [f64]) -> Result<(), (usize, EvalError)> {
        let Batch { tape, literals, .. } = self.batch;
        for (point, result) in (first..).zip(results) {
            let inputs: Vec<f64> = self.columns.iter().map(|column| column[point]).collect();
            let value = tape.run(&Floats, &inputs, literals, |_| Ok(()));
            *result = value.map_err(|error| (point, error))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    fn instruction_sets() -> Vec<Arch> {
        #[cfg(target_arch = "x86_64")]
        let narrower = pulp::x86::V3::try_new().map(Arch::V3);
        #[cfg(not(target_arch = "x86_64"))]
        let narrower = None;
        [Arch::Scalar, Arch::new()].into_iter().chain(narrower).collect()
    }

    #[test]
    fn every_instruction_set_gives_the_bits_of_the_scalar_interpreter() {
        let products = ["a", "b*c", "d*a*b"]
            .into_iter()
            .flat_map(|left| ["d", "c*a", "c*d*b"].map(|right| format!("{left} + {right}")));
        let others =
            ["a", "0.1", "a*b", "a*b*c", "-a", "a - b", "a/b", "(a + 0.1)*(a + 0.1) - b/3"];
        let powers = [-5, -1, 0, 1, 2, 3, 77].map(|exponent| format!("(a + b)^({exponent})"));
        for text in products.chain(others.map(String::from)).chain(powers) {
            assert_agrees_with_scalar(&text);
        }
    }

    #[test]
    fn a_recurrence_is_fused_only_where_its_inner_values_are_not_needed() {
        let steps = "t0 = a + b\nt1 = c - d\nt2 = a*t1 + b*t0\nt3 = t1*c + t2*d\n\
                     t4 = e*t3 + t2*a\nt5 = f*t3 + b*t4\n";
        let longer = "t6 = a*t5 + c*t4\nt7 = e*t6 + e*t5\nt8 = d*t7 + f*t6\nt9 = b*t8 + a*t7\nt9";
        for (ending, fused) in
            [("t5 - t4", 1), (longer, 2), ("t5 - t0", 1), ("t5 - t2", 0), ("t5 - t3", 0)]
        {
            let text = format!("{steps}{ending}");
            let tape = Tape::new(&text.parse().unwrap());
            assert_eq!(Batch::new(&tape).recurrences.len(), fused, "{ending}");
            assert_agrees_with_scalar(&text);
        }
    }

    fn assert_agrees_with_scalar(text: &str) {
        let mut rng = Rng::new(1);
        let mut draw = || rng.next_u64() as f64 / u64::MAX as f64 * 4.0 - 2.0;
        let mut columns = [(); 6].map(|()| Vec::from_iter((0..333).map(|_| draw())));
        columns[0][..4].copy_from_slice(&[-0.0, f64::INFINITY, 5e-324, f64::MAX]);

        let tape = Tape::new(&text.parse().unwrap());
        let columns: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
        let columns = &columns[..tape.variables().len()];
        for arch in instruction_sets() {
            let mut batch = Batch { arch, ..Batch::new(&tape) };
            let (mut vector, mut scalar) = ([0.0; 333], [0.0; 333]);
            batch.evaluate(columns, &mut vector).unwrap();
            Job { batch: &batch, columns, block: GRAIN }.one_by_one(0, &mut scalar).unwrap();
            // Debug output tells all values apart, except one NaN from another.
            assert_eq!(format!("{vector:?}"), format!("{scalar:?}"), "{text} with {arch:?}");
        }
    }
}
