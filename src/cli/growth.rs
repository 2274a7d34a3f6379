//! `pathsum growth`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use num_bigint::BigUint;
use pathsum::graph::Family;
use pathsum::io::plot_growth;
use pathsum::methods::{Method, WrittenSize};
use pathsum::{Limit, Limits};
use serde_json::{Value, json};

use super::args::SeedArgs;
use super::progress::Progress;
use super::table::{Align, Table};
use super::{Answer, CliError, Context, Output};

/// List the size of each method's expression as a family of graphs grows
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum growth fib:2..64 --plot growth.svg
  pathsum growth grid:3x2..12 --method greedy,decomposition")]
pub struct Args {
    /// A family with a range, both ends included, for one of its sizes: fib:2..64, grid:3x2..12
    family: String,
    /// The methods to list [default: the paper's that apply, and quotient or greedy]
    #[arg(short, long, value_delimiter = ',', value_name = "A,B")]
    method: Vec<Method>,
    /// Take every Kth size in the range
    #[arg(long, value_name = "K", default_value = "1")]
    step: std::num::NonZeroUsize,
    /// Plot the terms on a log scale, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    chance: SeedArgs,
}

type Row = (usize, Method, WrittenSize);

/// What a row takes in JSON, besides its digits.
const BYTES_PER_ROW: u64 = 80;

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let sweep = Sweep::parse(&self.family)?;
        let plot = self.plot.as_deref().map(|path| Output::open(Some(path))).transpose()?;
        let methods = self.methods(&sweep, &context.limits)?;
        let rows = self.rows(&sweep, &methods, &context.limits)?;
        if let Some(plot) = plot {
            plot.finish_with(&plot_growth(&format!("{}n{}", sweep.before, sweep.after), &rows))?;
        }
        if context.json {
            context.out.json(json!({ "rows": rows.iter().map(row_json).collect::<Vec<_>>() }))?;
        } else {
            context.out.line("terms")?;
            context.out.table(&table(&methods, &rows, |size| &size.terms))?;
            context.out.line("\nplus signs")?;
            context.out.table(&table(&methods, &rows, |size| &size.plus))?;
        }
        Ok(Answer::Yes)
    }

    /// Those that were named, or the defaults. Each must apply to the largest graph.
    fn methods(&self, sweep: &Sweep<'_>, limits: &Limits) -> Result<Vec<Method>, CliError> {
        let largest = sweep.member(*sweep.sizes.end())?.build_within(limits)?;
        let mut methods = Vec::new();
        for method in self.method.iter().map(|method| method.clone().with_seed(self.chance.seed)) {
            if !method.applies_to(&largest) {
                method.written_size(&largest, limits)?;
            }
            if !methods.contains(&method) {
                methods.push(method);
            }
        }
        if methods.is_empty() {
            let ours = [Method::Quotient, Method::Greedy];
            methods
                .extend(Method::PAPER.iter().filter(|method| method.applies_to(&largest)).cloned());
            methods.extend(ours.into_iter().find(|method| method.applies_to(&largest)));
        }
        Ok(methods)
    }

    /// A method has no row at a size where it does not apply.
    fn rows(
        &self,
        sweep: &Sweep<'_>,
        methods: &[Method],
        limits: &Limits,
    ) -> Result<Vec<Row>, CliError> {
        let sizes: Vec<usize> = sweep.sizes.clone().step_by(self.step.get()).collect();
        let progress = Progress::start("counting");
        let mut rows = Vec::new();
        let mut bytes = 0;
        for (done, &n) in sizes.iter().enumerate() {
            progress.set_message(format!("counting at n = {n}"));
            let first = rows.len();
            rows.extend(
                measure(sweep.member(n)?, methods, limits)?.map(|(method, size)| (n, method, size)),
            );
            let digits = |size: &WrittenSize| (size.terms.bits() + size.plus.bits()) * 3 / 10;
            let added: u64 = rows[first..].iter().map(|row| BYTES_PER_ROW + digits(&row.2)).sum();
            // Later rows are no shorter, so a hopeless range shows itself early.
            let foreseen = bytes + added.saturating_mul((sizes.len() - done) as u64);
            limits.check(Limit::OutputBytes, foreseen).map_err(|limit| {
                CliError::from(limit).with_hint("take fewer sizes with `--step`, or fewer methods")
            })?;
            bytes += added;
        }
        Ok(rows)
    }
}

fn measure(
    family: Family,
    methods: &[Method],
    limits: &Limits,
) -> Result<impl Iterator<Item = (Method, WrittenSize)>, CliError> {
    let mut built = None;
    let mut sizes = Vec::new();
    for method in methods {
        if let Family::Fibonacci(n) = family
            && let Some(size) = method.fibonacci_size(n)
        {
            sizes.push((method.clone(), size));
            continue;
        }
        let dag = built.take().map_or_else(|| family.build_within(limits), Ok)?;
        if method.applies_to(&dag) {
            sizes.push((method.clone(), method.written_size(&dag, limits)?));
        }
        built = Some(dag);
    }
    Ok(sizes.into_iter())
}

/// A family with one size left open.
struct Sweep<'a> {
    before: &'a str,
    sizes: RangeInclusive<usize>,
    after: &'a str,
}

impl<'a> Sweep<'a> {
    /// Without a range, the last number is a range of one.
    fn parse(text: &'a str) -> Result<Self, CliError> {
        let is_digit = |c: char| c.is_ascii_digit();
        let (head, tail) = text.split_once("..").unzip();
        let (head, tail) = (head.unwrap_or(text), tail.map(|tail| tail.trim_start_matches('=')));
        let before = head.trim_end_matches(is_digit);
        let after = tail.map_or("", |tail| tail.trim_start_matches(is_digit));
        let first = &head[before.len()..];
        let last = tail.map_or(first, |tail| &tail[..tail.len() - after.len()]);
        let sizes = first.parse().ok().zip(last.parse().ok()).map(|(first, last)| first..=last);
        match sizes.filter(|sizes| !sizes.is_empty() && Family::is_named_by(before)) {
            Some(sizes) if !after.contains("..") => Ok(Self { before, sizes, after }),
            _ => {
                Err(CliError::bad_input(format!("`{text}` is not a family with one rising range"))
                    .with_hint("write one such as fib:2..64, fib:4..20,3 or grid:3x2..12"))
            }
        }
    }

    fn member(&self, n: usize) -> Result<Family, CliError> {
        Ok(format!("{}{n}{}", self.before, self.after).parse()?)
    }
}

fn row_json((n, method, size): &Row) -> Value {
    json!({
        "n": n,
        "method": method.to_string(),
        "terms": size.terms.to_string(),
        "plus": size.plus.to_string(),
    })
}

fn table(methods: &[Method], rows: &[Row], count: fn(&WrittenSize) -> &BigUint) -> Table {
    let titles = ["n".to_owned()].into_iter().chain(methods.iter().map(Method::to_string));
    let mut table = Table::new(titles.map(|title| (title, Align::Right)));
    for same_n in rows.chunk_by(|one, other| one.0 == other.0) {
        let cell = |method: &Method| match same_n.iter().find(|row| row.1 == *method) {
            Some((.., size)) => count(size).to_string(),
            None => "-".to_owned(),
        };
        table.row([same_n[0].0.to_string()].into_iter().chain(methods.iter().map(cell)));
    }
    table
}
