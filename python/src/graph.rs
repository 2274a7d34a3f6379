//! Graphs, and the methods that give their formulas.

use std::sync::Arc;

use pathsum::Limits;
use pathsum::graph::{Dag, DagBuilder, Family, PathSums};
use pathsum::io::draw_svg;
use pathsum::methods::Method;
use pathsum::num_bigint::BigUint;
use pathsum::num_rational::BigRational;
use pyo3::prelude::*;

use crate::error::Error;
use crate::program::Program;
use crate::threads::interruptible;

/// Tail, head, label and weight.
type Edge<Name> = (Name, Name, Option<Name>, Option<BigRational>);

/// A labelled acyclic graph.
#[pyclass(frozen, from_py_object, module = "pathsum._native")]
#[derive(Clone)]
pub struct Graph(pub Arc<Dag>);

impl From<Dag> for Graph {
    fn from(dag: Dag) -> Self {
        Self(Arc::new(dag))
    }
}

#[pymethods]
impl Graph {
    #[new]
    fn new(
        py: Python<'_>,
        edges: Vec<Edge<String>>,
        sources: Vec<String>,
        sinks: Vec<String>,
    ) -> PyResult<Self> {
        interruptible(py, move |_| {
            let mut builder = DagBuilder::new();
            for (tail, head, label, weight) in edges {
                builder.edge_with(&tail, &head, label.as_deref(), weight);
            }
            Ok(builder.sources(sources).sinks(sinks).build_with_own_weights()?.into())
        })
    }

    /// The graph that a text such as `fib:9` names, if it has that form.
    #[staticmethod]
    fn family(py: Python<'_>, text: String) -> PyResult<Option<Self>> {
        if !Family::is_named_by(&text) {
            return Ok(None);
        }
        interruptible(py, move |_| Ok(Some(text.parse::<Family>()?.build()?.into())))
    }

    fn edges(&self) -> Vec<Edge<&str>> {
        let edges = self.0.labelled_edges().zip(self.0.edge_weights());
        edges.map(|((tail, head, label), it)| (tail, head, Some(label), it.cloned())).collect()
    }

    #[getter]
    fn labels(&self) -> Vec<&str> {
        self.0.labels().collect()
    }

    #[getter]
    fn sources(&self) -> Vec<&str> {
        self.0.sources().collect()
    }

    #[getter]
    fn sinks(&self) -> Vec<&str> {
        self.0.sinks().collect()
    }

    #[getter]
    fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    fn path_count(&self, py: Python<'_>) -> PyResult<BigUint> {
        let dag = Arc::clone(&self.0);
        interruptible(py, move |_| Ok(dag.path_count()))
    }

    /// The methods of the paper, each with whether it applies.
    fn paper_methods(&self) -> Vec<(String, bool)> {
        Method::PAPER.iter().map(|it| (it.to_string(), it.applies_to(&self.0))).collect()
    }

    /// The path sums by a method, or by one sweep if there is none. A label that names an output of
    /// `formulas` stands for it.
    #[pyo3(signature = (method, *, formulas, each_pair, seed, most_parts=None))]
    fn program(
        &self,
        py: Python<'_>,
        method: Option<&str>,
        formulas: Option<Program>,
        each_pair: bool,
        seed: u64,
        most_parts: Option<u64>,
    ) -> PyResult<Program> {
        let method: Option<Method> =
            method.map(str::parse).transpose().map_err(Error::bad_input)?;
        let limit = |limits: Limits, parts| limits.with(pathsum::Limit::Subexpressions, parts);
        let limits = most_parts.into_iter().fold(Limits::default(), limit);
        let dag = Arc::clone(&self.0);
        interruptible(py, move |_| {
            let sums = PathSums::new(Dag::clone(&dag));
            let sums = formulas.into_iter().fold(sums, |sums, it| sums.with_formulas(it.0));
            let sums = if each_pair { sums.each_pair() } else { sums };
            let Some(method) = method.map(|method| method.with_seed(seed)) else {
                return Ok(Program(sums.program(&limits)?));
            };
            let apply = |dag: &Dag| method.apply_within(dag, &limits).map_err(Error::from);
            match sums.is_plain() {
                true => apply(&dag).map(Into::into),
                false => sums.program_by(apply, &limits),
            }
            .map(Program)
        })
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        let dag = Arc::clone(&self.0);
        interruptible(py, move |_| Ok(draw_svg(&dag, &Limits::default())?))
    }
}
