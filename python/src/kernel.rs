//! The function that `lambdify` returns.
//!
//! A call with plain numbers is answered here from start to end, since a line of Python would cost
//! more than most formulas. Any other call goes to the subclass's `_broadcast`, which prepares
//! arrays and comes back through [`Kernel::_fill`].

use std::sync::{Mutex, PoisonError};

use pathsum::eval::{Batch, Tape};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyList, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

use crate::columns::{self, Column};
use crate::error::{Error, without_panic};
use crate::program::Program;
use crate::threads::pool;

/// Fewer steps than this take some tens of microseconds, like the hand-over to another thread.
const STEPS_TO_LEAVE_THE_THREAD: usize = 1 << 19;
/// Signals are looked for after so many steps, which take well under a second.
const STEPS_BETWEEN_SIGNALS: usize = 1 << 28;
/// Arguments that must be gathered share so many values at a time, which stay in cache.
const GATHERED_VALUES: usize = 1 << 18;
/// A shorter stretch would not fill the vectors of every thread.
const FEWEST_POINTS: usize = 1 << 10;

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
        let places: std::collections::HashMap<_, _> =
            inputs.iter().map(String::as_str).zip(0..).collect();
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
struct Machine {
    short: Compiled,
    /// The formulas as they were written, which decide wherever the short ones are not finite:
    /// `1/(1/a + 1/b)` is 0 at zero, and `a*b/(a + b)` is NaN.
    written: Option<Compiled>,
    inputs: Vec<f64>,
    results: Vec<f64>,
}

impl Machine {
    fn threads(self, threads: usize) -> Self {
        let written = self.written.map(|written| written.threads(threads));
        Self { short: self.short.threads(threads), written, ..self }
    }

    fn point(&mut self) -> Result<(), Error> {
        self.short.point(&self.inputs, &mut self.results)?;
        if let Some(written) = self.written.as_mut().filter(|_| !is_finite(&self.results)) {
            let mut second = self.results.clone();
            written.point(&self.inputs, &mut second)?;
            self.results.iter_mut().zip(second).for_each(|(result, value)| mend(result, value));
        }
        Ok(())
    }

    fn stretch(&mut self, inputs: &[&[f64]], results: &mut [&mut [f64]]) -> Result<(), Error> {
        self.short.stretch(inputs, results)?;
        let Some(written) = &mut self.written else { return Ok(()) };
        let faulty = Vec::from_iter(results.iter().filter(|column| !is_finite(column)));
        let Some(first) = faulty.first() else { return Ok(()) };
        let is_faulty = |&point: &usize| faulty.iter().any(|column| !column[point].is_finite());
        let points = Vec::from_iter((0..first.len()).filter(is_faulty));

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

/// It has no early exit, so that it is vectorised: adding 1 to an exponent of all ones carries into the sign.
fn is_finite(values: &[f64]) -> bool {
    let carried = |value: &f64| (value.to_bits() & f64::INFINITY.to_bits()) + (1 << 52);
    values.iter().map(carried).fold(0, |any, bits| any | bits) >> 63 == 0
}

fn mend(result: &mut f64, as_written: f64) {
    if !result.is_finite() {
        *result = as_written;
    }
}

/// What a call with plain numbers returns.
enum Packing {
    Scalar,
    List,
    Tuple,
    /// The array that this function makes, once it is filled.
    Array(Py<PyAny>),
    /// What this function makes of the list.
    Other(Py<PyAny>),
}

/// Evaluates a program in `f64`.
#[pyclass(frozen, subclass, module = "pathsum._native")]
pub struct Kernel {
    template: Machine,
    /// A call takes one out, so that threads neither wait for each other nor compile twice.
    #[expect(clippy::vec_box, reason = "a machine is large, and moves twice in each call")]
    idle: Mutex<Vec<Box<Machine>>>,
    steps: usize,
    input_count: usize,
    /// For each argument, its length if it is a sequence. `None` if no call can be answered here.
    arguments: Option<Vec<Option<usize>>>,
    packing: Packing,
}

#[pymethods]
impl Kernel {
    #[new]
    fn new(
        py: Python<'_>,
        short: Program,
        written: Option<Program>,
        inputs: Vec<String>,
        arguments: Option<Vec<Option<usize>>>,
        packing: (String, Py<PyAny>),
    ) -> PyResult<Self> {
        let results = vec![0.0; short.0.names().len()];
        let template = py.detach(|| {
            without_panic(|| {
                let mut short = Compiled::new(&short, &inputs)?;
                // An unknown function is reported now, and not at the first call.
                short.batch.prepare(1)?;
                let written = written.map(|it| Compiled::new(&it, &inputs)).transpose()?;
                Ok(Machine { short, written, inputs: Vec::new(), results })
            })
        })?;
        let operations = template.short.batch.tape().operations() as usize;
        Ok(Self {
            steps: operations + inputs.len() + template.results.len(),
            input_count: inputs.len(),
            template,
            idle: Mutex::default(),
            arguments,
            packing: match packing.0.as_str() {
                "scalar" => Packing::Scalar,
                "list" => Packing::List,
                "tuple" => Packing::Tuple,
                "array" => Packing::Array(packing.1),
                _ => Packing::Other(packing.1),
            },
        })
    }

    #[pyo3(signature = (*args, **kwargs))]
    fn __call__(
        this: &Bound<'_, Self>,
        args: &Bound<'_, PyTuple>,
        kwargs: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Py<PyAny>> {
        let (py, kernel) = (this.py(), this.get());
        let mut machine = kernel.take();
        let is_plain = kwargs.is_none_or(|kwargs| kwargs.is_empty())
            && kernel.read_numbers(args, &mut machine.inputs).is_some();
        if !is_plain {
            kernel.give_back(machine);
            return Ok(this.call_method(intern!(py, "_broadcast"), args, kwargs)?.unbind());
        }
        without_panic(|| machine.point())?;
        let packed = kernel.pack(py, &machine.results);
        kernel.give_back(machine);
        packed
    }

    /// Fills `results`, a new array with a row for each output. An input has one value, or one for each point.
    fn _fill(
        &self,
        py: Python<'_>,
        inputs: Vec<PyBuffer<f64>>,
        mut results: PyBuffer<f64>,
    ) -> PyResult<()> {
        let points = results.item_count() / self.template.results.len();
        if points == 0 {
            return Ok(());
        }
        let columns = inputs.iter().map(|buffer| Column::new(buffer, points));
        let mut columns: Vec<Column<'_>> = columns.collect::<Result<_, _>>()?;
        // SAFETY: the caller has just made this array, and has shown it to no one.
        let mut rows =
            Vec::from_iter(unsafe { columns::results(&mut results) }?.chunks_mut(points));

        let gathered = columns.iter().filter(|column| column.is_gathered()).count();
        let stride = GATHERED_VALUES.checked_div(gathered).unwrap_or(usize::MAX);
        let stride = stride.min(STEPS_BETWEEN_SIGNALS / self.steps).max(FEWEST_POINTS);
        let is_long = points.saturating_mul(self.steps) >= STEPS_TO_LEAVE_THE_THREAD;
        let pool = is_long.then(|| pool(py)).transpose()?;
        let mut machine = self.take();
        *machine = machine.threads(if is_long { usize::MAX } else { 1 });
        for start in (0..points).step_by(stride) {
            let stretch = start..points.min(start + stride);
            let job = || {
                let inputs =
                    Vec::from_iter(columns.iter_mut().map(|it| it.stretch(stretch.clone())));
                let outputs = rows.iter_mut().map(|row| &mut row[stretch.clone()]);
                machine.stretch(&inputs, &mut Vec::from_iter(outputs))
            };
            match &pool {
                Some(pool) => py.detach(|| without_panic(|| pool.install(job))),
                None => without_panic(job),
            }?;
            py.check_signals()?;
        }
        self.give_back(machine);
        Ok(())
    }
}

impl Kernel {
    fn take(&self) -> Box<Machine> {
        let idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        idle.unwrap_or_else(|| Box::new(self.template.clone()))
    }

    fn give_back(&self, machine: Box<Machine>) {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner).push(machine);
    }

    /// `None` unless every input is a plain number.
    fn read_numbers(&self, args: &Bound<'_, PyTuple>, numbers: &mut Vec<f64>) -> Option<()> {
        let lengths = self.arguments.as_ref().filter(|lengths| lengths.len() == args.len())?;
        numbers.clear();
        for (argument, length) in args.iter_borrowed().zip(lengths) {
            let Some(length) = length else {
                numbers.push(number(&argument)?);
                continue;
            };
            let end = numbers.len() + length;
            let mut push = |item: Bound<'_, PyAny>| number(&item).map(|it| numbers.push(it));
            if let Ok(list) = argument.cast::<PyList>() {
                list.iter().try_for_each(&mut push)?;
            } else if let Ok(tuple) = argument.cast::<PyTuple>() {
                tuple.iter().try_for_each(&mut push)?;
            } else {
                let buffer = PyBuffer::<f64>::get(&argument).ok()?;
                let start = numbers.len();
                numbers.resize(end, 0.0);
                (buffer.dimensions() == 1).then_some(())?;
                buffer.copy_to_slice(args.py(), &mut numbers[start..]).ok()?;
            }
            (numbers.len() == end).then_some(())?;
        }
        (numbers.len() == self.input_count).then_some(())
    }

    fn pack(&self, py: Python<'_>, results: &[f64]) -> PyResult<Py<PyAny>> {
        match &self.packing {
            Packing::Scalar => results[0].into_py_any(py),
            Packing::List => PyList::new(py, results)?.into_py_any(py),
            Packing::Tuple => PyTuple::new(py, results)?.into_py_any(py),
            Packing::Array(make) => {
                let array = make.bind(py).call0()?;
                let buffer = PyBuffer::<f64>::get(&array)?;
                buffer.copy_from_slice(py, results)?;
                Ok(array.unbind())
            }
            Packing::Other(make) => make.call1(py, (PyList::new(py, results)?,)),
        }
    }
}

/// NumPy's `float64` is a `float`.
fn number(value: &Bound<'_, PyAny>) -> Option<f64> {
    match value.cast::<PyFloat>() {
        Ok(float) => Some(float.value()),
        Err(_) => value.cast::<PyInt>().ok()?.extract().ok(),
    }
}
