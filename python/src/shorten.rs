//! The search for a cheaper program.

use std::path::PathBuf;
use std::time::Duration;

use pathsum::Limits;
use pathsum::accuracy::Sample;
use pathsum::io::{RuleFile, RuleSet, read_file};
use pathsum::shorten::{Cost, Effort, OperationCosts, Rules, Shortened, Shortener, StopReason};
use pyo3::prelude::*;

use crate::check::{Outcome, Relations};
use crate::error::{Error, choose};
use crate::graph::Graph;
use crate::program::Program;
use crate::threads::interruptible;

const COSTS: &[(&str, (Cost, OperationCosts))] = &[
    ("terms", (Cost::Terms, OperationCosts::UNIT)),
    ("plus", (Cost::Plus, OperationCosts::UNIT)),
    ("operations", (Cost::Operations, OperationCosts::UNIT)),
    ("time", (Cost::Operations, OperationCosts::TIME)),
    ("depth", (Cost::Depth, OperationCosts::UNIT)),
];
const EFFORTS: &[(&str, Effort)] =
    &[("quick", Effort::Quick), ("normal", Effort::Normal), ("thorough", Effort::Thorough)];

/// What is left out has the library's default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    cost: String,
    effort: String,
    seed: u64,
    #[pyo3(default)]
    rules: Option<Vec<RuleSource>>,
    #[pyo3(default)]
    relations: Option<Relations>,
    #[pyo3(default)]
    keep_order: Option<bool>,
    #[pyo3(default)]
    time_limit: Option<f64>,
    #[pyo3(default)]
    threads: Option<usize>,
    #[pyo3(default)]
    measures_accuracy: bool,
}

#[derive(FromPyObject)]
enum RuleSource {
    /// The name of a built-in set, or the text of a rule file.
    Text(String),
    File(PathBuf),
}

impl RuleSource {
    fn load(&self) -> Result<Rules, Error> {
        let limits = Limits::default();
        let parse = |text: &str| RuleFile::read(text, &limits)?.to_rules();
        match self {
            Self::File(path) => read_file(path, &limits)
                .and_then(|text| parse(&text))
                .map_err(|error| Error::from(error).about(path.display())),
            Self::Text(text) if text.contains('=') => Ok(parse(text)?),
            Self::Text(name) => {
                let sets = Vec::from_iter(RuleSet::ALL.iter().map(|&set| (set.name(), set)));
                Ok(choose("rule set", name, &sets)?.rules())
            }
        }
    }
}

impl Options {
    fn shortener(self) -> Result<Shortener, Error> {
        let (cost, weights) = choose("cost", &self.cost, COSTS)?;
        let mut shortener = Shortener::new()
            .cost(cost)
            .operation_costs(weights)
            .effort(choose("effort", &self.effort, EFFORTS)?)
            .seed(self.seed);
        if let Some(sources) = self.rules {
            let rules: Vec<Rules> =
                sources.iter().map(RuleSource::load).collect::<Result<_, _>>()?;
            shortener = shortener.rules(rules.into_iter().fold(Rules::none(), Rules::and));
        }
        if let Some(seconds) = self.time_limit {
            let time = Duration::try_from_secs_f64(seconds)
                .map_err(|_| Error::bad_input(format!("{seconds} is no number of seconds")))?;
            shortener = shortener.time_limit(time);
        }
        shortener = self.relations.into_iter().map(|it| it.0).fold(shortener, Shortener::assume);
        shortener = self.keep_order.into_iter().fold(shortener, Shortener::keep_order);
        Ok(self.threads.into_iter().fold(shortener, Shortener::threads))
    }
}

#[derive(IntoPyObject)]
pub struct Found {
    program: Program,
    verdict: Outcome,
    stop_reason: String,
    keeps_order: bool,
    /// Why a cheaper form was not returned.
    unchecked: Option<String>,
    /// The outputs that it computes far less accurately in `f64`.
    far_worse: Vec<String>,
}

/// Nobody asked for this, so it is brief, and finds nothing where it cannot measure.
fn far_worse(start: &Program, result: &Shortened, seed: u64) -> Option<Vec<String>> {
    /// The points times the operations, each of which takes about a microsecond.
    const PRECISE_OPERATIONS: u64 = 20_000;
    let is_hurried =
        matches!(result.stop_reason(), StopReason::TimeLimit | StopReason::Interrupted);
    if is_hurried || result.before() == result.after() {
        return None;
    }
    let points = (PRECISE_OPERATIONS / result.before().operations.max(1)).clamp(3, 16);
    let sample = Sample::random(&start.0, points as usize, seed).ok()?;
    Some(sample.compare(&start.0, result.program()).ok()?.far_worse)
}

/// If a graph is given, `start` is a formula for its path sum.
#[pyfunction]
pub fn shorten(
    py: Python<'_>,
    start: Program,
    graph: Option<Graph>,
    options: Options,
) -> PyResult<Found> {
    interruptible(py, move |flag| {
        let (measures, seed) = (options.measures_accuracy, options.seed);
        let shortener = options.shortener()?.interrupt(flag);
        let result = match graph.zip(start.0.as_expr()) {
            Some((graph, start)) => shortener.run_on_graph(&graph.0, start),
            None => shortener.run_program(&start.0),
        }?;
        Ok(Found {
            program: Program(result.program().clone()),
            verdict: result.verdict().into(),
            stop_reason: result.stop_reason().to_string(),
            keeps_order: result.keeps_order(),
            unchecked: result.unchecked().map(ToString::to_string),
            far_worse: measures
                .then(|| far_worse(&start, &result, seed))
                .flatten()
                .unwrap_or_default(),
        })
    })
}
