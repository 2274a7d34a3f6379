//! The module `pathsum._native`: the library's types and calls, with plain Python values at the border.
//!
//! All that knows SymPy, NumPy or networkx is in the Python half of the package. `_native.pyi`
//! describes this module to type checkers, and must change with it.

mod check;
mod columns;
mod error;
mod evaluate;
mod graph;
mod kernel;
mod machine;
mod parts;
mod program;
mod read;
mod shorten;
mod threads;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command line, and returns its exit code.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    Ok(py.detach(|| error::without_panic(|| Ok(pathsum::cli::main(arguments))))?)
}

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        check::{Relations, check},
        evaluate::evaluate,
        graph::Graph,
        kernel::Kernel,
        main,
        program::Program,
        read::{read_equation, read_file, read_program},
        shorten::shorten,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        let functions = pathsum::expr::Function::ALL.iter().map(|function| function.name());
        module.add("FUNCTIONS", Vec::from_iter(functions))?;
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
