//! One value of each output, in any domain.

use pathsum::eval::{Domain, Plan, Tape, Value, Weights};
use pathsum::num_rational::BigRational;
use pyo3::prelude::*;

use crate::check::Input;
use crate::error::Error;
use crate::threads::interruptible;

#[derive(IntoPyObject)]
pub enum Number {
    Exact(BigRational),
    Float(f64),
    Bool(bool),
}

impl TryFrom<Value> for Number {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self, Error> {
        Ok(match value {
            Value::Number(number) => Self::Exact(number),
            Value::Float(float) => Self::Float(float),
            Value::Infinity => Self::Float(f64::INFINITY),
            Value::NegativeInfinity => Self::Float(f64::NEG_INFINITY),
            Value::Bool(truth) => Self::Bool(truth),
            _ => return Err(Error::internal(format!("{value} has no form in Python"))),
        })
    }
}

/// A variable that `named` leaves out has the weight `others`, or else that of its edge.
#[pyfunction]
pub fn evaluate(
    py: Python<'_>,
    input: Input,
    named: Vec<(String, BigRational)>,
    others: Option<BigRational>,
    domain: &str,
) -> PyResult<Vec<Number>> {
    let domain: Domain = domain.parse().map_err(Error::bad_input)?;
    interruptible(py, move |_| {
        let given: Weights = named.into_iter().collect();
        let (tape, weights) = match (&input, others) {
            (Input::Program(program), others) => {
                (Tape::for_program(&program.0), others.into_iter().fold(given, Weights::all))
            }
            (Input::Graph(graph), others) => {
                // Edges that share a label may each have a weight of their own.
                let apart =
                    graph.0.with_own_weights(|it| others.is_some() || given.get(it).is_some());
                let dag = apart.as_ref().unwrap_or(&graph.0);
                let mut weights =
                    others.map_or_else(|| Weights::of_graph(dag), |all| Weights::new().all(all));
                weights.extend(given.names().filter_map(|name| Some((name, given.get(name)?))));
                (Tape::for_graph(dag, Plan::fastest(dag, &domain, &weights)), weights)
            }
        };
        tape.evaluate_outputs(&domain, &weights)?.into_iter().map(Number::try_from).collect()
    })
}
