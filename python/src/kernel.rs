//! The function that `lambdify` returns.
//!
//! A call with plain numbers is answered here from start to end, since a line of Python would cost
//! more than most formulas. Any other call goes to the subclass's `_broadcast`, which prepares
//! arrays and comes back through [`Kernel::_fill`].

use std::sync::{Mutex, PoisonError};

use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyFloat, PyInt, PyList, PyTuple, PyType};
use pyo3::{IntoPyObjectExt, intern};

use crate::columns::{self, Column};
use crate::error::without_panic;
use crate::machine::Machine;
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
/// A machine keeps a column as long as a stretch.
const MOST_POINTS: usize = 1 << 20;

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
        let template =
            py.detach(|| without_panic(|| Machine::new(&short, written.as_ref(), &inputs)))?;
        Ok(Self {
            steps: template.operations() + inputs.len() + template.output_count(),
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
        let packed = kernel.pack(py, without_panic(|| machine.point())?);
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
        let points = results.item_count() / self.template.output_count();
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
        let stride =
            stride.min(STEPS_BETWEEN_SIGNALS / self.steps).clamp(FEWEST_POINTS, MOST_POINTS);
        let is_long = points.saturating_mul(self.steps) >= STEPS_TO_LEAVE_THE_THREAD;
        let pool = is_long.then(|| pool(py)).transpose()?;
        // A pool of one thread would add the hand-over and gain nothing.
        let pool = pool.filter(|pool| pool.current_num_threads() > 1);
        let mut machine = self.take();
        *machine = machine.threads(if pool.is_some() { usize::MAX } else { 1 });
        for start in (0..points).step_by(stride) {
            let stretch = start..points.min(start + stride);
            let job = || {
                let inputs =
                    Vec::from_iter(columns.iter_mut().map(|it| it.stretch(stretch.clone())));
                let outputs = rows.iter_mut().map(|row| &mut row[stretch.clone()]);
                machine.stretch(&inputs, outputs.collect())
            };
            match &pool {
                Some(pool) => py.detach(|| without_panic(|| pool.install(job))),
                None if is_long => py.detach(|| without_panic(job)),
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
                // A subclass may have a mask, and PyO3 takes doubles of either byte order.
                (argument.get_type().name().ok()? == "ndarray").then_some(())?;
                let buffer = PyBuffer::<f64>::get(&argument).ok()?;
                (buffer.dimensions() == 1 && buffer.format() == c"d").then_some(())?;
                let start = numbers.len();
                numbers.resize(end, 0.0);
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

/// NumPy's `float64` is a `float`, and its other real scalars are `numbers.Real`.
fn number(value: &Bound<'_, PyAny>) -> Option<f64> {
    static REAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    if let Ok(float) = value.cast::<PyFloat>() {
        return Some(float.value());
    }
    let is_real = value.is_instance_of::<PyInt>()
        || value.is_instance(REAL.import(value.py(), "numbers", "Real").ok()?).ok()?;
    is_real.then(|| value.extract().ok())?
}
