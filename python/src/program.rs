//! Programs: their parts, sizes, text and algebra.

use pathsum::Limits;
use pathsum::expr::{self, Builder};
use pathsum::io::{Constants, Format, Writer};
use pathsum::num_bigint::BigUint;
use pathsum::poly::Algebra;
use pyo3::prelude::*;

use crate::error::{Error, choose};
use crate::parts;
use crate::read::{Noted, noted};
use crate::threads::interruptible;

const FORMATS: &[(&str, Format)] = &[
    ("text", Format::Text),
    ("grouped", Format::Grouped),
    ("shared", Format::Shared),
    ("latex", Format::Latex),
    ("sexpr", Format::Sexpr),
    ("c", Format::C),
    ("rust", Format::Rust),
    ("python", Format::Python),
    ("numpy", Format::Numpy),
    ("fortran", Format::Fortran),
];

/// The parts, and the name and position of each output.
type Listing<'a> = (Vec<parts::Listed>, Vec<(&'a str, usize)>);

/// Named outputs over the same variables.
#[pyclass(frozen, eq, from_py_object, module = "pathsum._native")]
#[derive(Clone, PartialEq)]
pub struct Program(pub expr::Program);

#[pymethods]
impl Program {
    #[new]
    fn new(parts: &Bound<'_, PyAny>, outputs: Vec<(String, usize)>) -> PyResult<Self> {
        let builder = Builder::new();
        let handles = parts::build(&builder, parts)?;
        let outputs = outputs.into_iter().map(|(name, at)| Some((name, *handles.get(at)?)));
        let outputs: Option<Vec<_>> = outputs.collect();
        let outputs = outputs.ok_or_else(|| Error::internal("an output is not among the parts"))?;
        Ok(Self(builder.program(outputs).map_err(Error::bad_input)?))
    }

    /// The arguments that make it again.
    fn parts(&self, py: Python<'_>) -> PyResult<Listing<'_>> {
        let view = self.0.view();
        Ok((parts::list(py, &view)?, self.0.names().zip(view.outputs).collect()))
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<Listing<'_>> {
        self.parts(py)
    }

    #[getter]
    fn outputs(&self) -> Vec<&str> {
        self.0.names().collect()
    }

    #[getter]
    fn variables(&self) -> Vec<&str> {
        self.0.sorted_variables()
    }

    #[getter]
    fn has_calls(&self) -> bool {
        self.0.has_calls()
    }

    /// Terms, plus signs, operations and depth.
    fn size(&self, py: Python<'_>) -> (BigUint, BigUint, u64, u64) {
        let size = py.detach(|| self.0.size());
        (size.terms, size.plus, size.operations, size.depth)
    }

    /// Each output as a program of its own.
    fn split(&self, py: Python<'_>) -> Vec<Self> {
        py.detach(|| self.0.outputs().map(|(_, output)| Self(output.into())).collect())
    }

    #[pyo3(signature = (format, *, decimals, most_bytes=None, name=None))]
    fn write(
        &self,
        py: Python<'_>,
        format: &str,
        decimals: bool,
        most_bytes: Option<u64>,
        name: Option<&str>,
    ) -> PyResult<Noted<String>> {
        let limit = |limits: Limits, bytes| limits.with(pathsum::Limit::OutputBytes, bytes);
        let name = name.map(str::parse).transpose().map_err(Error::bad_input)?;
        let writer = Writer::new(choose("language", format, FORMATS)?)
            .limits(&most_bytes.into_iter().fold(Limits::default(), limit))
            .constants(if decimals { Constants::Decimals } else { Constants::Fractions })
            .function_name(name.unwrap_or_default());
        let program = self.0.clone();
        interruptible(py, move |_| Ok(noted(writer.write(&program)?)))
    }

    /// The outputs, and then the derivatives of each.
    fn jacobian(&self, py: Python<'_>, by: Vec<String>) -> PyResult<Self> {
        let program = self.0.clone();
        interruptible(py, move |_| {
            Ok(Self(program.jacobian(by.iter().map(String::as_str), &Limits::default())?.program))
        })
    }

    fn expand(&self, py: Python<'_>) -> PyResult<Self> {
        let program = self.0.clone();
        interruptible(py, move |flag| Ok(Self(Algebra::new().interrupt(flag).expand(&program)?)))
    }

    fn factor(&self, py: Python<'_>) -> PyResult<Self> {
        let program = self.0.clone();
        interruptible(py, move |flag| Ok(Self(Algebra::new().interrupt(flag).factor(&program)?)))
    }
}
