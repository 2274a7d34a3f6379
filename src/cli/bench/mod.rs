//! `pathsum bench`.

mod report;
mod timing;
mod workload;

use std::time::Instant;

use clap::builder::RangedU64ValueParser;
use pathsum::eval::{Domain, Plan, Tape, Weights};
use pathsum::io::Input;
use pathsum::methods::Method;
use pathsum::{Limit, Limits};
use rayon::ThreadPoolBuilder;

use super::args::{MethodChoice, SeedArgs};
use super::eval::RandomArgs;
use super::input::{INPUT_HELP, InputArgs};
use super::progress::Progress;
use super::style::{note, warn};
use super::{Answer, CliError, Context};
use report::{Route, Row, abridged};
use workload::{Workload, default_points, fingerprint};

/// Time the evaluation of inputs, by method and domain, and verify the values
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum bench fib:64
  pathsum bench fib:256 --method dfs,decomposition --domain f64 --points 100000 --threads 1,2
  pathsum bench 'a*x^2 + b*x + c' '(a*x + b)*x + c'

An expression is taken for a form of any other input with the same variables. If their values
differ, the exit code is 1.")]
pub struct Args {
    #[arg(help = INPUT_HELP, value_name = "INPUT", required = true)]
    inputs: Vec<String>,
    /// Methods for a graph, with commas between [default: auto, and the paper's that apply]
    #[arg(short, long, value_delimiter = ',')]
    method: Vec<MethodChoice>,
    /// Domains, with commas between: exact, f64, mod:P, min-plus, max-plus or bool
    #[arg(short, long, value_delimiter = ',', default_value = "exact,f64")]
    domain: Vec<Domain>,
    /// Points in one timed run [default: few enough to stay in cache]
    #[arg(long, value_name = "N", value_parser = up_to(1 << 30))]
    points: Option<usize>,
    /// Numbers of threads, with commas between
    #[arg(long, value_name = "N", value_delimiter = ',', default_value = "1", value_parser = up_to(1024))]
    threads: Vec<usize>,
    #[command(flatten)]
    seed: SeedArgs,
    #[command(flatten)]
    chance: RandomArgs,
    #[command(flatten)]
    reading: InputArgs,
}

fn up_to(most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most)
}

/// An input, and the first input that has the same variables.
struct Subject<'a> {
    name: &'a str,
    input: &'a Input,
    group: usize,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let inputs = self.reading.load_all(&self.inputs, &context.limits)?;
        let subjects = self.subjects(&inputs);
        let mut rows = Vec::new();
        for subject in &subjects {
            for method in self.methods(subject.input, &context.limits) {
                self.measure(subject, method.as_ref(), &context.limits, &mut rows)?;
            }
        }
        rows.sort_by_key(|row| (row.group, self.domain.iter().position(|d| d == row.domain)));
        if context.json {
            context.out.json(report::json(&rows))?;
        } else {
            context.out.table(&report::table(&rows))?;
        }
        let mut answer = self.compare_forms(&subjects)?;
        for row in rows.iter().filter(|row| !row.outcome.is_verified) {
            let (input, method) = (abridged(row.input), row.route.name());
            warn(format_args!("`{input}` ({method}) gave a wrong value in {}", row.domain));
            answer = Answer::No;
        }
        Ok(answer)
    }

    fn subjects<'a>(&'a self, inputs: &'a [Input]) -> Vec<Subject<'a>> {
        let sorted = |input| {
            let mut names = super::eval::variables(input);
            names.sort_unstable();
            names
        };
        let variables: Vec<_> = inputs.iter().map(sorted).collect();
        let subject = |((name, input), own): ((&'a String, _), _)| {
            let group = variables.iter().take_while(|&other| other != own).count();
            Subject { name, input, group }
        };
        self.inputs.iter().zip(inputs).zip(&variables).map(subject).collect()
    }

    /// `None` stands for the fastest plan of a graph, and for an expression as it is.
    fn methods(&self, input: &Input, limits: &Limits) -> Vec<Option<Method>> {
        let Input::Graph(dag) = input else { return vec![None] };
        if !self.method.is_empty() {
            let seeded = |method: Method| method.with_seed(self.seed.seed);
            return self.method.iter().map(|choice| choice.0.clone().map(seeded)).collect();
        }
        let most = limits.get(Limit::Subexpressions).min(100_000 + 20 * dag.edge_count() as u64);
        let modest = limits.clone().with(Limit::Subexpressions, most);
        let is_modest = |method: &Method| {
            // Only these two can be much larger than the graph.
            let fits = !matches!(method, Method::Paths | Method::Gd(_))
                || method.apply_within(dag, &modest).is_ok();
            if !fits {
                note(format_args!("{method} is large here; `--method {method}` times it anyway"));
            }
            fits
        };
        let applicable = Method::PAPER.iter().filter(|method| method.applies_to(dag)).cloned();
        [None].into_iter().chain(applicable.filter(is_modest).map(Some)).collect()
    }

    fn measure<'a>(
        &'a self,
        subject: &Subject<'a>,
        method: Option<&Method>,
        limits: &Limits,
        rows: &mut Vec<Row<'a>>,
    ) -> Result<(), CliError> {
        let (name, seed) = (abridged(subject.name), self.seed.seed);
        let progress = Progress::start(format!("preparing {name}"));
        let reference = match (subject.input, method) {
            (Input::Graph(dag), None) => Tape::new(&Method::Dfs.apply_within(dag, limits)?),
            (input, _) => plain_tape(input),
        };
        for domain in &self.domain {
            for &threads in &self.threads {
                let start = Instant::now();
                let (route, tape) = self.compile(subject.input, method, domain, limits)?;
                let setup_seconds = start.elapsed().as_secs_f64();
                progress.set_message(format!("timing {name} ({}) in {domain}", route.name()));
                let variables = tape.variables().len();
                let points = self.points.unwrap_or(default_points(domain, variables, threads));
                let (tape, reference, chance) = (&tape, &reference, &self.chance);
                let workload = Workload { tape, reference, domain, points, chance, seed, limits };
                let pool = ThreadPoolBuilder::new().num_threads(threads).build();
                let pool = pool.map_err(|error| CliError::bad_input(error).about("no threads"))?;
                let outcome =
                    pool.install(|| workload.run()).map_err(|error| error.in_file(&name))?;
                rows.push(Row {
                    input: subject.name,
                    group: subject.group,
                    route,
                    domain,
                    points,
                    threads,
                    operations: tape.operations(),
                    setup_seconds,
                    outcome,
                });
            }
        }
        Ok(())
    }

    fn compile(
        &self,
        input: &Input,
        method: Option<&Method>,
        domain: &Domain,
        limits: &Limits,
    ) -> Result<(Route, Tape), CliError> {
        Ok(match (input, method) {
            (Input::Expr(expr), _) => (Route::AsWritten, Tape::new(expr)),
            (Input::Graph(dag), Some(method)) => {
                (Route::Method(method.clone()), Tape::new(&method.apply_within(dag, limits)?))
            }
            (Input::Graph(dag), None) => {
                let weights = Weights::new().random(self.chance.random(self.seed.seed));
                let plan = Plan::fastest(dag, domain, &weights);
                (Route::Plan(plan), Tape::for_graph(dag, plan))
            }
        })
    }

    /// Two graphs may share their labels by chance, but an expression is meant as a form.
    fn compare_forms(&self, subjects: &[Subject<'_>]) -> Result<Answer, CliError> {
        let mut answer = Answer::Yes;
        let value = |of: &Subject<'_>| fingerprint(&plain_tape(of.input), self.seed.seed);
        for (position, subject) in subjects.iter().enumerate() {
            let first = &subjects[subject.group];
            let are_graphs = [first, subject].iter().all(|of| matches!(of.input, Input::Graph(_)));
            if subject.group != position && !are_graphs && value(first)? != value(subject)? {
                let (first, other) = (abridged(first.name), abridged(subject.name));
                warn(format_args!(
                    "`{first}` and `{other}` have different values; `pathsum check` shows where"
                ));
                answer = Answer::No;
            }
        }
        Ok(answer)
    }
}

fn plain_tape(input: &Input) -> Tape {
    match input {
        Input::Graph(dag) => Tape::for_graph(dag, Plan::Sweep),
        Input::Expr(expr) => Tape::new(expr),
    }
}
