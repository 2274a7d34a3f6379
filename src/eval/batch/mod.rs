//! Many points in `f64`, with vector instructions and threads.
//!
//! A tape is [lowered](lower) to a [dataflow] that fixes every rounding. Two back ends run it: a
//! vector [interpreter], and [native] machine code. A [job] shares the points among them.

mod backend;
mod columns;
mod dataflow;
mod error;
mod interpreter;
mod job;
mod lower;
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), path = "no_native.rs")]
mod native;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use pulp::Arch;

use super::{Domain, Tape};
pub use backend::Backend;
use dataflow::Dataflow;
pub use error::BatchError;
use interpreter::{GRAIN, Interpreter};
use job::{Failure, Job, Scratch};
use native::Native;

/// Evaluates a [`Tape`] in `f64` at many points.
///
/// It starts on a vector interpreter, and compiles the tape to machine code as soon as the points
/// that it has been given pay for that. Keep one batch for many calls. The results are the same to
/// the bit for any [`Backend`], processor and number of threads, and the same as those of
/// [`Domain::F64`], except that one NaN may stand for another.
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
    tape: Cow<'a, Tape>,
    arithmetic: Arithmetic,
    /// `None` leaves the choice to the batch.
    backend: Option<Backend>,
    threads: usize,
    arch: Arch,
    prepared: Option<Prepared>,
    scratch: Vec<Scratch>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Arithmetic {
    fuses: bool,
    follows_ieee: bool,
}

/// What has been made of the tape so far.
#[derive(Clone, Debug)]
struct Prepared {
    dataflow: Dataflow,
    interpreter: OnceLock<Interpreter>,
    /// For points in memory and in cache, once it has been tried: the code, or why there is none.
    native: [Option<Result<Arc<Native>, String>>; 2],
    /// The points so far. A call counts for at least as many as take the same time.
    points_seen: usize,
}

impl Batch<'static> {
    /// As [`Batch::new`], for a batch that keeps its tape.
    pub fn owning(tape: Tape) -> Self {
        Self::from_cow(Cow::Owned(tape))
    }
}

impl<'a> Batch<'a> {
    /// A batch that may use every thread of rayon's pool, which by default has one for each core.
    pub fn new(tape: &'a Tape) -> Self {
        Self::from_cow(Cow::Borrowed(tape))
    }

    fn from_cow(tape: Cow<'a, Tape>) -> Self {
        Self {
            tape,
            arithmetic: Arithmetic::default(),
            backend: None,
            threads: usize::MAX,
            arch: Arch::new(),
            prepared: None,
            scratch: Vec::new(),
        }
    }

    /// The tape that it runs.
    pub fn tape(&self) -> &Tape {
        &self.tape
    }

    /// Uses at most this many threads, and at least one.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Uses this back end for any number of points, or fails if it cannot run here.
    #[must_use]
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Rounds a sum just once together with a product that nothing else uses. That is faster and
    /// mostly more accurate. The back ends still agree, but not with [`Domain::F64`].
    #[must_use]
    pub fn fused(self, fuses: bool) -> Self {
        Self { arithmetic: Arithmetic { fuses, ..self.arithmetic }, prepared: None, ..self }
    }

    /// Follows IEEE 754, as C and NumPy do: a division by zero or an argument outside a function's
    /// domain gives an infinity or NaN, and never [`BatchError::Undefined`].
    ///
    /// ```
    /// use pathsum::eval::{Batch, Tape};
    ///
    /// let mut batch = Batch::owning(Tape::new(&"1/x".parse()?)).ieee(true);
    /// let mut value = [0.0];
    /// batch.evaluate_point(&[-0.0], &mut value)?;
    /// assert_eq!(value, [f64::NEG_INFINITY]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn ieee(self, follows_ieee: bool) -> Self {
        Self { arithmetic: Arithmetic { follows_ieee, ..self.arithmetic }, prepared: None, ..self }
    }

    /// Does now the set-up that so many points are worth, and tells which back end will run them.
    /// Evaluation does this itself when it has to.
    pub fn prepare(&mut self, points: usize) -> Result<Backend, BatchError> {
        let (job, _) = self.job(points, 1)?;
        if job.native.is_some() {
            return Ok(Backend::Native);
        }
        job.interpreter.get_or_init(|| Interpreter::new(job.dataflow));
        Ok(Backend::Tape)
    }

    /// Fills `results`, for a tape with one output. There is a column for each of
    /// [`Tape::variables`], in that order, with a value for each result.
    pub fn evaluate(&mut self, columns: &[&[f64]], results: &mut [f64]) -> Result<(), BatchError> {
        self.evaluate_outputs(columns, &mut [results])
    }

    /// As [`Self::evaluate`], with a column of results for each of [`Tape::outputs`].
    pub fn evaluate_outputs(
        &mut self,
        columns: &[&[f64]],
        results: &mut [&mut [f64]],
    ) -> Result<(), BatchError> {
        self.run(columns, results, false)
    }

    /// As [`Self::evaluate_outputs`], but a column of one value stands for that value at every
    /// point, as in NumPy.
    ///
    /// ```
    /// use pathsum::eval::{Batch, Tape};
    ///
    /// let mut values = [0.0; 3];
    /// let mut batch = Batch::owning(Tape::new(&"k*x".parse()?));
    /// batch.evaluate_broadcast(&[&[10.0], &[1.0, 2.0, 3.0]], &mut [&mut values])?;
    /// assert_eq!(values, [10.0, 20.0, 30.0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn evaluate_broadcast(
        &mut self,
        columns: &[&[f64]],
        results: &mut [&mut [f64]],
    ) -> Result<(), BatchError> {
        self.run(columns, results, true)
    }

    fn run(
        &mut self,
        columns: &[&[f64]],
        results: &mut [&mut [f64]],
        broadcasts: bool,
    ) -> Result<(), BatchError> {
        self.check_counts(columns.len(), results.len())?;
        let points = results[0].len();
        let length = |it: &&[f64]| if broadcasts && it.len() == 1 { points } else { it.len() };
        let lengths = columns.iter().map(length).chain(results.iter().map(|it| it.len()));
        if let Some((odd, length)) = lengths.enumerate().find(|&(_, length)| length != points) {
            let name = self.tape.variables().chain(self.tape.outputs()).nth(odd);
            let name = name.unwrap_or_default().to_owned();
            return Err(BatchError::ColumnLength { name, length, points });
        }
        let (job, scratch) = self.job(points, self.threads_for(points))?;
        job.run(columns, results, scratch).map_err(|failure| self.undefined(failure))
    }

    /// One point: a value for each of [`Tape::variables`] gives one for each of [`Tape::outputs`].
    /// After the first few calls it allocates nothing.
    pub fn evaluate_point(&mut self, point: &[f64], results: &mut [f64]) -> Result<(), BatchError> {
        self.check_counts(point.len(), results.len())?;
        let (job, scratch) = self.job(1, 1)?;
        job.point(point, results, &mut scratch[0]).map_err(|failure| self.undefined(failure))
    }

    fn job(
        &mut self,
        points: usize,
        threads: usize,
    ) -> Result<(Job<'_>, &mut [Scratch]), BatchError> {
        let prepared = match &mut self.prepared {
            Some(prepared) => prepared,
            empty => empty.insert(Prepared {
                dataflow: lower::lower(&self.tape, self.arithmetic).map_err(BatchError::Tape)?,
                interpreter: OnceLock::new(),
                native: [None, None],
                points_seen: 0,
            }),
        };
        let Prepared { dataflow, interpreter, native, points_seen } = prepared;
        *points_seen = points_seen.saturating_add((points / threads).max(GRAIN));
        let wants_native = match self.backend {
            Some(backend) => backend == Backend::Native,
            None => native::pays(dataflow, *points_seen),
        };
        let is_in_cache = job::is_in_cache(dataflow, points);
        let native = &mut native[usize::from(is_in_cache)];
        let compile = || Native::new(dataflow, self.arch, is_in_cache).map(Arc::new);
        let native = match wants_native.then(|| &*native.get_or_insert_with(compile)) {
            Some(Ok(code)) => Some(&**code),
            Some(Err(reason)) if self.backend.is_some() => {
                return Err(BatchError::NoNativeCode { reason: reason.clone() });
            }
            _ => None,
        };
        self.scratch.resize_with(threads.max(self.scratch.len()), Scratch::default);
        Ok((Job { dataflow, interpreter, native, arch: self.arch }, &mut self.scratch[..threads]))
    }

    /// Fewer than allowed, where waking another would take longer than its share of the work.
    fn threads_for(&self, points: usize) -> usize {
        const STEPS_TO_EARN_A_THREAD: usize = 1 << 18;
        let work = points.saturating_mul(self.tape.program.steps.len() + self.tape.outputs.len());
        match (work / STEPS_TO_EARN_A_THREAD).min(points / GRAIN).min(self.threads) {
            0 | 1 => 1,
            wanted => wanted.min(rayon::current_num_threads()),
        }
    }

    fn check_counts(&self, columns: usize, results: usize) -> Result<(), BatchError> {
        let (variables, outputs) = (self.tape.variables().len(), self.tape.outputs.len());
        if columns != variables {
            return Err(BatchError::ColumnCount { columns, variables });
        }
        if results != outputs {
            return Err(BatchError::OutputCount { columns: results, outputs });
        }
        Ok(())
    }

    fn undefined(&self, Failure { point, fault, step }: Failure) -> BatchError {
        let error = self.tape.error(fault, Domain::F64.to_string(), Some(step));
        BatchError::Undefined { point, error }
    }
}
