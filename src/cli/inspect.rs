//! The options of `shorten` that show how a search went.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use pathsum::Limits;
use pathsum::io::{plot_search, write_egraph_dot, write_egraph_json};
use pathsum::shorten::Shortened;

use super::output::names_dot;
use super::search::CostName;
use super::style::Palette;
use super::table::{Align, Table};
use super::{CliError, Output};

#[derive(Args)]
#[command(next_help_heading = "Inspection")]
pub struct InspectArgs {
    /// Print the named steps from the input to the result, before the result
    #[arg(long)]
    pub explain: bool,
    /// Print what each rule and each iteration did, on standard error; --json always has this
    #[arg(long)]
    report: bool,
    /// Plot the best cost and the size of the e-graph by iteration, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Write the final e-graph as egraph-serialize JSON, or as DOT if FILE ends in .dot or .gv
    #[arg(long, value_name = "FILE")]
    dump_egraph: Option<PathBuf>,
}

/// The options with their files open, so that a bad path is found before the search.
pub struct Inspection<'a> {
    args: &'a InspectArgs,
    plot: Option<Output>,
    dump: Option<Output>,
}

impl InspectArgs {
    pub fn open(&self) -> Result<Inspection<'_>, CliError> {
        let open = |path: &Option<PathBuf>| {
            path.as_deref().map(|path| Output::open(Some(path))).transpose()
        };
        Ok(Inspection { args: self, plot: open(&self.plot)?, dump: open(&self.dump_egraph)? })
    }
}

impl Inspection<'_> {
    pub fn write(
        self,
        result: &Shortened,
        cost: CostName,
        limits: &Limits,
    ) -> Result<(), CliError> {
        if self.args.report {
            let tables = [by_rule(result), by_iteration(result, cost)];
            let text = tables.map(|table| table.render(Palette::stderr()) + "\n").concat();
            // A report that cannot be shown is no reason to stop.
            let _ = std::io::stderr().write_all(text.as_bytes());
        }
        if let Some(plot) = self.plot {
            plot.finish_with(&plot_search(result, cost.cost()))?;
        }
        if let Some(dump) = self.dump {
            let is_dot = self.args.dump_egraph.as_deref().is_some_and(names_dot);
            let write = if is_dot { write_egraph_dot } else { write_egraph_json };
            let text = write(result, limits).map_err(|limit| {
                CliError::from(limit)
                    .about("the e-graph is too large to write")
                    .with_hint("set a `--node-limit`")
            })?;
            dump.finish_with(&text)?;
        }
        Ok(())
    }
}

fn by_rule(result: &Shortened) -> Table {
    let counts =
        ["matches", "applied", "improvements", "seconds"].map(|title| (title, Align::Right));
    let mut table = Table::new([("rule", Align::Left)].into_iter().chain(counts));
    for rule in result.rules() {
        let seconds = format!("{:.3}", rule.time.as_secs_f64());
        let counts = [rule.matches, rule.applied, rule.improvements].map(|count| count.to_string());
        table.row([rule.name.clone()].into_iter().chain(counts).chain([seconds]));
    }
    table
}

fn by_iteration(result: &Shortened, cost: CostName) -> Table {
    let figures = ["iteration", "nodes", "classes", cost.unit(), "seconds"];
    let figures = figures.map(|title| (title, Align::Right));
    let mut table = Table::new(figures.into_iter().chain([("improved by", Align::Left)]));
    for (number, iteration) in (1..).zip(result.iterations()) {
        let counts = [number, iteration.nodes, iteration.classes].map(|count| count.to_string());
        let seconds = format!("{:.3}", iteration.time.as_secs_f64());
        let rest = [cost.of(&iteration.best), seconds, iteration.improved_by.join(", ")];
        table.row(counts.into_iter().chain(rest));
    }
    table
}
