//! `pathsum rules compare`.

use std::slice;
use std::time::{Duration, Instant};

use pathsum::equiv::Verdict;
use pathsum::expr::Size;
use pathsum::shorten::StopReason;
use serde_json::{Value, json};

use crate::cli::args::MethodArgs;
use crate::cli::input::{INPUT_HELP, InputArgs};
use crate::cli::rule_sets::{LoadingArgs, SETS_HELP};
use crate::cli::search::{CostName, SearchArgs};
use crate::cli::table::{Align, Cell, Table};
use crate::cli::{Answer, CliError, Context, json, verdict};

/// Shorten one input with each of several rule sets, and show the results in one table
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  pathsum rules compare fib:12 my.rules classic,my.rules default --method dfs")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    input: String,
    #[arg(help = format!("{SETS_HELP}; each argument is a row"), default_values = ["classic", "default"])]
    sets: Vec<String>,
    /// Add a column of times; --json always has them
    #[arg(long)]
    times: bool,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    loading: LoadingArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    reading: InputArgs,
}

/// What is kept of a search, so that its e-graph can go before the next is built.
struct Row<'a> {
    sets: &'a str,
    size: Size,
    verdict: Verdict,
    stop_reason: StopReason,
    iterations: usize,
    nodes: usize,
    time: Duration,
}

const SIZES: [CostName; 4] =
    [CostName::Terms, CostName::Plus, CostName::Operations, CostName::Depth];

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let load = |sets| self.loading.load(slice::from_ref(sets), &context.limits);
        let rules = self.sets.iter().map(load).collect::<Result<Vec<_>, _>>()?;
        let input = self.reading.read(&self.input, &context.limits)?;
        let start = self.method.program(&input, &context.limits)?;
        let mut rows = Vec::new();
        for (sets, rules) in self.sets.iter().zip(rules) {
            let started = Instant::now();
            let shortener = self.search.shortener().rules(rules).seed(self.method.seed());
            let result = self.search.run(shortener, &input, &start)?;
            rows.push(Row {
                sets,
                size: result.after().clone(),
                verdict: result.verdict().clone(),
                stop_reason: result.stop_reason(),
                iterations: result.iterations().len(),
                nodes: result.egraph().total_number_of_nodes(),
                time: started.elapsed(),
            });
        }
        if context.json {
            let rows: Vec<_> = rows.iter().map(Row::json).collect();
            context.out.json(json!({ "before": json::size(&start.size()), "rows": rows }))?;
        } else {
            context.out.table(&self.table(&start.size(), &rows))?;
        }
        Ok(if rows.iter().all(|row| row.verdict.is_equal()) { Answer::Yes } else { Answer::No })
    }

    fn table(&self, before: &Size, rows: &[Row<'_>]) -> Table {
        let numbers = ["terms", "plus", "operations", "depth", "nodes", "iterations"];
        let columns = [("rules", Align::Left)]
            .into_iter()
            .chain(numbers.map(|title| (title, Align::Right)))
            .chain([("stopped", Align::Left), ("verdict", Align::Left)])
            .chain(self.times.then_some(("seconds", Align::Right)));
        let mut table = Table::new(columns);
        table.row(["(start)".to_owned()].into_iter().chain(SIZES.map(|size| size.of(before))));
        for row in rows {
            let mut cells: Vec<Cell> = vec![row.sets.into()];
            cells.extend(SIZES.map(|size| size.of(&row.size).into()));
            cells.extend([row.nodes.into(), row.iterations.into(), row.stop_reason.into()]);
            cells.push(Cell::styled(&row.verdict, verdict::style(&row.verdict)));
            cells.extend(self.times.then(|| format!("{:.2}", row.time.as_secs_f64()).into()));
            table.row(cells);
        }
        table
    }
}

impl Row<'_> {
    fn json(&self) -> Value {
        let object = json!({
            "rules": self.sets,
            "after": json::size(&self.size),
            "stop_reason": self.stop_reason.to_string(),
            "iterations": self.iterations,
            "nodes": self.nodes,
            "seconds": self.time.as_secs_f64(),
        });
        json::joined(object, verdict::json(&self.verdict))
    }
}
