//! A program as a flat list of tuples `(kind, payload, operands)`, operands first.
//!
//! Nothing in the list is nested, so neither language recurses on it, and sharing is kept.

use pathsum::expr::{Builder, Function, Handle, Part, View};
use pathsum::num_rational::BigRational;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::error::Error;
use crate::program::Program;

/// Adds each part to the builder, and returns the handles.
pub fn build<'a>(builder: &'a Builder, parts: &Bound<'_, PyAny>) -> PyResult<Vec<Handle<'a>>> {
    let mut handles: Vec<Handle<'a>> = Vec::new();
    for part in parts.try_iter()? {
        let (kind, payload, positions): (PyBackedStr, Bound<'_, PyAny>, Vec<usize>) =
            part?.extract()?;
        let malformed = || Error::internal(format!("part {} is malformed", handles.len()));
        let operands = positions.iter().map(|&position| handles.get(position).copied());
        let operands: Vec<_> = operands.collect::<Option<_>>().ok_or_else(malformed)?;
        let handle = match (&*kind, &operands[..]) {
            ("variable", []) => builder.variable(payload.extract()?),
            ("number", []) => builder.constant(&payload.extract::<BigRational>()?),
            ("pi", []) => builder.pi(),
            ("program", []) => {
                builder.import(payload.cast::<Program>()?.get().0.as_expr().ok_or_else(malformed)?)
            }
            ("neg", &[a]) => -a,
            ("add", &[a, b]) => a + b,
            ("sub", &[a, b]) => a - b,
            ("mul", &[a, b]) => a * b,
            ("div", &[a, b]) => a / b,
            ("power", &[base]) => base.powi(payload.extract()?),
            ("call", arguments) => {
                let function = Function::named(payload.extract()?).ok_or_else(malformed)?;
                builder.call(function, arguments).map_err(Error::bad_input)?
            }
            ("unknown", arguments) => {
                builder.call_unknown(payload.extract()?, arguments).map_err(Error::bad_input)?
            }
            _ => return Err(malformed().into()),
        };
        handles.push(handle);
    }
    Ok(handles)
}

pub type Listed = (&'static str, Py<PyAny>, Vec<usize>);

pub fn list(py: Python<'_>, view: &View<'_>) -> PyResult<Vec<Listed>> {
    let listed = |part: &Part<'_>| {
        let (kind, payload) = match part {
            Part::Variable(name) => ("variable", name.into_py_any(py)?),
            Part::Constant(value) => ("number", value.into_py_any(py)?),
            Part::Pi => ("pi", py.None()),
            Part::Neg(_) => ("neg", py.None()),
            Part::Add(..) => ("add", py.None()),
            Part::Sub(..) => ("sub", py.None()),
            Part::Mul(..) => ("mul", py.None()),
            Part::Div(..) => ("div", py.None()),
            Part::Pow(_, exponent) => ("power", exponent.into_py_any(py)?),
            Part::Call(function, _) => ("call", function.name().into_py_any(py)?),
            Part::UnknownCall(name, _) => ("unknown", name.into_py_any(py)?),
            _ => return Err(Error::internal(format!("{part:?} has no form in Python")).into()),
        };
        Ok((kind, payload, part.operands()))
    };
    view.parts.iter().map(listed).collect()
}
