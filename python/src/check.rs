//! Checks, and the relations that they may assume.

use pathsum::equiv::{self, CheckError, Checker, Operand, Value, Verdict, Witness};
use pathsum::num_bigint::BigUint;
use pathsum::num_rational::BigRational;
use pyo3::prelude::*;

use crate::error::Error;
use crate::graph::Graph;
use crate::program::Program;
use crate::threads::interruptible;

/// Equations between polynomials.
#[pyclass(frozen, from_py_object, module = "pathsum._native")]
#[derive(Clone, Default)]
pub struct Relations(pub equiv::Relations);

#[pymethods]
impl Relations {
    #[new]
    fn new(py: Python<'_>, equations: Vec<(Program, Program)>) -> PyResult<Self> {
        let only = |side: Program| side.0.as_expr().cloned();
        let sides = equations.into_iter().map(|(left, right)| only(left).zip(only(right)));
        let sides: Option<Vec<_>> = sides.collect();
        let sides = sides.ok_or_else(|| Error::bad_input("a side of a relation is a list"))?;
        interruptible(py, move |_| Ok(Self(equiv::Relations::new(sides)?)))
    }
}

#[derive(FromPyObject)]
pub enum Input {
    Program(Program),
    Graph(Graph),
}

impl<'a> From<&'a Input> for Operand<'a> {
    fn from(input: &'a Input) -> Self {
        match input {
            Input::Program(program) => (&program.0).into(),
            Input::Graph(graph) => (&*graph.0).into(),
        }
    }
}

/// A verdict, as a dictionary.
#[derive(IntoPyObject)]
pub struct Outcome {
    kind: String,
    witness: Option<Evidence>,
    error_bound_log2: Option<i32>,
    reason: Option<String>,
}

impl From<&Verdict> for Outcome {
    fn from(verdict: &Verdict) -> Self {
        let error_bound_log2 = match verdict {
            Verdict::Probable { error_bound_log2 } => Some(*error_bound_log2),
            Verdict::Proved | Verdict::Different(_) => None,
        };
        let witness = verdict.witness().map(Evidence::from);
        Self { kind: verdict.to_string(), witness, error_bound_log2, reason: None }
    }
}

#[derive(IntoPyObject)]
struct Evidence {
    point: Vec<(String, Entry)>,
    left: Entry,
    right: Entry,
    output: Option<String>,
    modulus: Option<BigUint>,
    error_bound: Option<BigRational>,
    /// Each as `f(u)` and its formula.
    functions: Vec<(String, String)>,
}

impl From<&Witness> for Evidence {
    fn from(witness: &Witness) -> Self {
        let functions = witness.functions().iter().map(|it| {
            (format!("{}({})", it.name, it.parameters.join(", ")), it.formula.to_string())
        });
        Self {
            point: witness.point().map(|(name, value)| (name.to_owned(), value.into())).collect(),
            left: witness.left().into(),
            right: witness.right().into(),
            output: witness.output().map(str::to_owned),
            modulus: witness.modulus().cloned(),
            error_bound: witness.error_bound().cloned(),
            functions: functions.collect(),
        }
    }
}

#[derive(IntoPyObject)]
enum Entry {
    Number(BigRational),
    Matrix(Vec<Vec<BigRational>>),
}

impl From<&Value> for Entry {
    fn from(value: &Value) -> Self {
        match value.clone() {
            Value::Number(number) => Self::Number(number),
            Value::Matrix(rows) => Self::Matrix(rows),
        }
    }
}

/// What is left out has the library's default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    #[pyo3(default)]
    relations: Option<Relations>,
    #[pyo3(default)]
    exact: bool,
    #[pyo3(default)]
    noncommutative: bool,
    #[pyo3(default)]
    budget: Option<u64>,
    seed: u64,
}

#[pyfunction]
pub fn check(py: Python<'_>, left: Input, right: Input, options: Options) -> PyResult<Outcome> {
    let checker = Checker::new()
        .assume(options.relations.unwrap_or_default().0)
        .exact(options.exact)
        .noncommutative(options.noncommutative)
        .seed(options.seed);
    let checker = options.budget.into_iter().fold(checker, Checker::budget);
    interruptible(py, move |_| match checker.check(&left, &right) {
        Err(CheckError::Undecided { doubt, .. }) => Ok(Outcome {
            kind: "undecided".to_owned(),
            witness: None,
            error_bound_log2: None,
            reason: Some(doubt.to_string()),
        }),
        verdict => Ok(Outcome::from(&verdict?)),
    })
}
