//! Text and files, with the readers' notes.

use std::path::PathBuf;

use pathsum::Limits;
use pathsum::io::{self, Constants, InputFormat, Reader};
use pyo3::prelude::*;

use crate::error::Error;
use crate::graph::Graph;
use crate::program::Program;
use crate::threads::interruptible;

/// A value, and the notes that become warnings.
pub type Noted<T> = (T, Vec<String>);

pub fn noted<T>(read: io::Noted<T>) -> Noted<T> {
    (read.value, read.notes.iter().map(ToString::to_string).collect())
}

/// What decides how the names in a text are read.
#[derive(FromPyObject)]
pub struct Context {
    texts: Vec<String>,
    graph: Option<Graph>,
    functions: Vec<String>,
    outputs: Vec<String>,
}

impl Context {
    fn reader(&self) -> Reader<'_> {
        let reader = Reader::new()
            .among(self.texts.iter().map(String::as_str))
            .functions(&self.functions)
            .outputs(&self.outputs);
        self.graph.iter().fold(reader, |reader, graph| reader.beside(&graph.0))
    }
}

/// The program, and whether its text has decimals.
#[pyfunction]
pub fn read_program(
    py: Python<'_>,
    text: String,
    context: Context,
) -> PyResult<Noted<(Program, bool)>> {
    interruptible(py, move |_| {
        let (program, notes) = noted(context.reader().read_program(&text)?);
        Ok(((Program(program), Constants::of(&text) == Constants::Decimals), notes))
    })
}

/// The two sides, or `None` if the text is no equation.
#[pyfunction]
pub fn read_equation(
    py: Python<'_>,
    text: String,
    context: Context,
) -> PyResult<Noted<Option<[Program; 2]>>> {
    interruptible(py, move |_| {
        let (sides, notes) = noted(context.reader().read_equation(&text)?);
        Ok((sides.map(|sides| sides.map(Program)), notes))
    })
}

#[derive(IntoPyObject)]
pub enum Contents {
    Graph(Graph),
    Text(String),
}

/// The graph in a file, or its text if it holds formulas.
#[pyfunction]
pub fn read_file(py: Python<'_>, path: PathBuf) -> PyResult<Noted<Contents>> {
    interruptible(py, move |_| {
        let text = io::read_file(&path, &Limits::default())
            .map_err(|error| Error::from(error).about(path.display()))?;
        match InputFormat::guess(&text, Some(&path)) {
            InputFormat::Expr => Ok((Contents::Text(text), Vec::new())),
            format => {
                let read = Reader::new().read_path_sums(&text, format);
                let (sums, notes) =
                    noted(read.map_err(|it| Error::from(it).about(path.display()))?);
                Ok((Contents::Graph(sums.into_dag().into()), notes))
            }
        }
    })
}
