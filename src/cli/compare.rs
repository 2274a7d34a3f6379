//! `pathsum compare`.

use std::sync::atomic::{AtomicUsize, Ordering};

use pathsum::equiv::{Checker, Verdict};
use pathsum::eval::{self, Random, Weights};
use pathsum::expr::{Expr, Size};
use pathsum::graph::Dag;
use pathsum::methods::{Method, MethodError, WrittenSize};
use pathsum::shorten::{Effort, Rules, Shortened, Shortener};
use pathsum::{Limit, LimitError, Limits};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::args::SeedArgs;
use super::input::InputArgs;
use super::number::{brief, counted, ends};
use super::progress::Progress;
use super::search::{BudgetArgs, interrupt_flag};
use super::style::{Style, note};
use super::table::{Align, Cell, Table};
use super::{Answer, CliError, Context, verdict};

/// Every row is checked and may be saturated twice, so unless `--max-subexpressions` is given, one that has
/// more subexpressions than this, and than `SUBEXPRESSIONS_PER_EDGE` allows, is only counted.
const SUBEXPRESSIONS: u64 = 300_000;
const SUBEXPRESSIONS_PER_EDGE: u64 = 20;

/// The search on a graph is the same from every start. Where even the shortest row has this many
/// operations it takes seconds, so it is made once, from that row.
const SHARED_SEARCH_OPERATIONS: u64 = 50_000;

/// Run every method on a graph: measure, check, evaluate and shorten each result
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum compare fib:9
  pathsum compare network.dot --method dfs,greedy --effort normal

The effort is `quick` unless it is given.")]
pub struct Args {
    /// A family such as fib:9, a graph file, or - for standard input
    graph: String,
    /// The methods to compare [default: those of the paper that apply, and greedy beyond Fibonacci graphs]
    #[arg(short, long, value_name = "METHODS", value_delimiter = ',')]
    method: Vec<Method>,
    #[command(flatten)]
    chance: SeedArgs,
    /// The size of each random weight
    #[arg(long, value_name = "N", default_value_t = Random::DEFAULT_BITS, value_parser = clap::value_parser!(u64).range(1..))]
    bits: u64,
    #[command(flatten)]
    budget: BudgetArgs,
    #[command(flatten)]
    reading: InputArgs,
}

struct Row {
    method: Method,
    /// `None` if the expression can be neither built nor counted.
    written: Option<WrittenSize>,
    measured: Result<Measured, LimitError>,
}

struct Measured {
    size: Size,
    verdict: Verdict,
    value: String,
    saturated: Saturated,
}

/// What saturation makes of a formula.
#[derive(Clone)]
struct Saturated {
    shortened: Size,
    with_division: Size,
    /// The verdict on a result that differs from the path sum.
    refuted: Option<Verdict>,
    /// The method that the search began with, if it serves other rows too.
    shared_from: Option<Method>,
}

/// What all rows share.
struct Pipeline<'a> {
    dag: &'a Dag,
    limits: Limits,
    checker: Checker,
    weights: Weights,
    shortener: Shortener,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        self.budget.threads.start();
        let dag = self.reading.load_graph(&self.graph, &context.limits)?;
        let seed = self.chance.seed;
        let pipeline = Pipeline {
            dag: &dag,
            limits: row_limits(&dag, &context.limits),
            checker: Checker::new().seed(seed),
            weights: Weights::new().random(Random::integers(seed).bits(self.bits)),
            shortener: self.budget.shortener(Effort::Quick).seed(seed).proof_budget(0),
        };
        let methods = if self.method.is_empty() { default_methods(&dag) } else { self.method };
        let rows = pipeline.rows(&methods, seed)?;

        if context.json {
            let graph = json!({ "vertices": dag.vertex_count(), "edges": dag.edge_count(), "paths": dag.path_count().to_string() });
            context.out.json(json!({ "graph": graph, "rows": rows.iter().map(Row::to_json).collect::<Vec<_>>() }))?;
        } else {
            let vertices = if dag.vertex_count() == 1 {
                "1 vertex".to_owned()
            } else {
                format!("{} vertices", dag.vertex_count())
            };
            let (edges, paths) =
                (counted(dag.edge_count(), "edge"), counted(dag.path_count(), "path"));
            context.out.line(format_args!("{vertices}, {edges}, {paths}\n"))?;
            context.out.table(&table(&rows))?;
            context.out.line("\nshortened, with division: terms/plus after saturation by the default rules, then by quotients")?;
            let mut measured = rows.iter().flat_map(|row| &row.measured);
            if let Some(method) = measured.find_map(|row| row.saturated.shared_from.as_ref()) {
                context.out.line(format_args!(
                    "the formulas are large, so one search, from {method}, serves every row"
                ))?;
            }
            rows.iter()
                .flat_map(Row::footnotes)
                .try_for_each(|footnote| context.out.line(footnote))?;
        }
        if interrupt_flag().load(Ordering::Relaxed) {
            note("interrupted: the sizes after saturation are the best found so far");
        }
        let all_equal = rows.iter().flat_map(|row| &row.measured).all(|row| row.verdict.is_equal());
        Ok(if all_equal { Answer::Yes } else { Answer::No })
    }
}

fn default_methods(dag: &Dag) -> Vec<Method> {
    let mut methods: Vec<Method> =
        Method::PAPER.iter().filter(|method| method.applies_to(dag)).cloned().collect();
    methods.extend((methods.len() < Method::PAPER.len()).then_some(Method::Greedy));
    methods
}

fn row_limits(dag: &Dag, limits: &Limits) -> Limits {
    let allowed = limits.get(Limit::Subexpressions);
    let is_given = allowed != Limits::default().get(Limit::Subexpressions);
    let modest = SUBEXPRESSIONS.max(SUBEXPRESSIONS_PER_EDGE * dag.edge_count() as u64);
    limits.clone().with(Limit::Subexpressions, if is_given { allowed } else { allowed.min(modest) })
}

impl Pipeline<'_> {
    fn rows(&self, methods: &[Method], seed: u64) -> Result<Vec<Row>, CliError> {
        let progress = Progress::start("applying the methods");
        let build = |method: &Method| {
            let method = method.clone().with_seed(seed);
            let built = method.apply_within(self.dag, &self.limits);
            (method, built)
        };
        let built: Vec<_> = methods.par_iter().with_max_len(1).map(build).collect();
        let formulas =
            built.iter().filter_map(|(method, expr)| Some((method, expr.as_ref().ok()?)));
        let shortest = formulas.min_by_key(|(_, expr)| expr.size().terms);
        let shortest =
            shortest.filter(|(_, expr)| expr.size().operations >= SHARED_SEARCH_OPERATIONS);
        let is_shared = shortest.is_some();

        let done = AtomicUsize::new(0);
        let row = |(method, built): &(Method, Result<Expr, MethodError>)| {
            let row = self.row(method, built, is_shared);
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            progress.set_message(format!("{done} of {} methods done", methods.len()));
            row
        };
        let (shared, rows) = rayon::join(
            || shortest.map(|(method, expr)| self.saturate(expr, Some(method))).transpose(),
            // Collected whole, so that the error shown is that of the first row whatever the threads do.
            || built.par_iter().with_max_len(1).map(row).collect::<Vec<_>>(),
        );
        let mut rows = rows.into_iter().collect::<Result<Vec<Row>, _>>()?;
        let shared = shared?;
        for row in rows.iter_mut().flat_map(|row| &mut row.measured) {
            row.saturated = shared.clone().unwrap_or_else(|| row.saturated.clone());
            let refuted = row.saturated.refuted.clone().filter(|_| row.verdict.is_equal());
            row.verdict = refuted.unwrap_or_else(|| row.verdict.clone());
        }
        Ok(rows)
    }

    /// If the search `is_shared`, the row has its own size in the place of that search's results.
    fn row(
        &self,
        method: &Method,
        built: &Result<Expr, MethodError>,
        is_shared: bool,
    ) -> Result<Row, CliError> {
        let method = method.clone();
        let expr = match built {
            Ok(expr) => expr,
            Err(MethodError::TooLarge { limit, size, .. }) => {
                let written =
                    size.clone().or_else(|| method.written_size(self.dag, &self.limits).ok());
                return Ok(Row { method, written, measured: Err(limit.clone()) });
            }
            Err(error) => return Err(error.clone().into()),
        };
        let size = expr.size();
        let saturated = match is_shared {
            true => Saturated {
                shortened: size.clone(),
                with_division: size.clone(),
                refuted: None,
                shared_from: None,
            },
            false => self.saturate(expr, None)?,
        };
        let verdict = self.checker.check(self.dag, expr)?;
        let value = eval::exact(expr, &self.weights)?.to_string();
        let written = Some(size.clone().into());
        Ok(Row { method, written, measured: Ok(Measured { size, verdict, value, saturated }) })
    }

    fn saturate(&self, expr: &Expr, shared_from: Option<&Method>) -> Result<Saturated, CliError> {
        let shortened = self.shortener.run_on_graph(self.dag, expr)?;
        let dividing = self.shortener.clone().rules(Rules::quotient());
        let with_division = dividing.run_on_graph(self.dag, shortened.expr())?;
        let verdicts = [&shortened, &with_division].map(Shortened::verdict);
        Ok(Saturated {
            shortened: shortened.after().clone(),
            with_division: with_division.after().clone(),
            refuted: verdicts.into_iter().find(|verdict| !verdict.is_equal()).cloned(),
            shared_from: shared_from.cloned(),
        })
    }
}

fn table(rows: &[Row]) -> Table {
    let sizes = ["terms", "plus", "operations", "depth"].map(|title| (title, Align::Right));
    let results = [
        ("check", Align::Left),
        ("value", Align::Right),
        ("shortened", Align::Right),
        ("with division", Align::Right),
    ];
    let mut table = Table::new([("method", Align::Left)].into_iter().chain(sizes).chain(results));
    rows.iter().for_each(|row| table.row(row.cells()));
    table
}

impl Row {
    fn cells(&self) -> Vec<Cell> {
        let counts = self
            .written
            .as_ref()
            .map_or(["?", "?"].map(String::from), |size| [&size.terms, &size.plus].map(brief));
        let mut cells: Vec<Cell> =
            [self.method.to_string()].into_iter().chain(counts).map(Cell::from).collect();
        let pair =
            |size: &Size| Cell::from(format!("{}/{}", brief(&size.terms), brief(&size.plus)));
        match &self.measured {
            Err(_) => cells.push(Cell::styled("too large to build", Style::Faint)),
            Ok(row) => cells.extend([
                row.size.operations.into(),
                row.size.depth.into(),
                Cell::styled(&row.verdict, verdict::style(&row.verdict)),
                ends(&row.value).into(),
                pair(&row.saturated.shortened),
                pair(&row.saturated.with_division),
            ]),
        }
        cells
    }

    /// The exact counts that the table had to round, and why the row is not whole.
    fn footnotes(&self) -> impl Iterator<Item = String> {
        let rounded =
            self.written.as_ref().filter(|size| brief(&size.terms) != size.terms.to_string());
        let exact = rounded.map(|size| {
            format!("{}: exactly {} terms and {} plus signs", self.method, size.terms, size.plus)
        });
        let refusal = self.measured.as_ref().err();
        exact.into_iter().chain(refusal.map(|limit| {
            format!("{}: not built, as {limit}; `--max-subexpressions` raises it", self.method)
        }))
    }

    fn to_json(&self) -> Value {
        let pair =
            |size: &Size| json!({ "terms": size.terms.to_string(), "plus": size.plus.to_string() });
        let row = self.measured.as_ref().ok();
        json!({
            "method": self.method.to_string(),
            "terms": self.written.as_ref().map(|size| size.terms.to_string()),
            "plus": self.written.as_ref().map(|size| size.plus.to_string()),
            "operations": row.map(|row| row.size.operations),
            "depth": row.map(|row| row.size.depth),
            "verdict": row.map(|row| row.verdict.to_string()),
            "value": row.map(|row| &row.value),
            "shortened": row.map(|row| pair(&row.saturated.shortened)),
            "with_division": row.map(|row| pair(&row.saturated.with_division)),
            "shortened_from": row.map(|row| row.saturated.shared_from.as_ref().unwrap_or(&self.method).to_string()),
            "not_built": self.measured.as_ref().err().map(LimitError::to_string),
        })
    }
}
