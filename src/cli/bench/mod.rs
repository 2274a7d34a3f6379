//! `pathsum bench`.

mod floats;
mod report;
mod timing;
mod workload;

use std::iter::repeat;
use std::time::Instant;

use clap::builder::RangedU64ValueParser;
use pathsum::equiv::{Checker, Verdict};
use pathsum::eval::{Backend, Domain, Plan, Tape, Weights};
use pathsum::expr::Program;
use pathsum::methods::Method;
use pathsum::{Limit, Limits};
use rayon::ThreadPoolBuilder;

use super::args::{MethodChoice, SeedArgs};
use super::eval::RandomArgs;
use super::eval::floats::{BackendName, FUSE_HELP, HEADING, float_option, needs_floats};
use super::input::sums::by_method;
use super::input::{INPUT_HELP, InputArgs, Loaded};
use super::progress::Progress;
use super::style::{note, warn};
use super::{Answer, CliError, Context};
use report::{Route, Row, abridged};
use workload::{Workload, default_points};

/// Time the evaluation of inputs, by method and domain, and verify the values
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum bench fib:64
  pathsum bench fib:256 --method dfs,decomposition --domain f64 --points 100000 --threads 1,2
  pathsum bench 'a*x^2 + b*x + c' '(a*x + b)*x + c'
  pathsum bench model.txt shorter.txt --backend native,tape

An expression is taken for a form of any other input with the same variables and as many outputs.
If their values differ, the exit code is 1.")]
pub struct Args {
    #[arg(help = INPUT_HELP, value_name = "INPUT", required = true)]
    inputs: Vec<String>,
    /// Methods for a graph, with commas between [default: auto, and the paper's that apply]
    #[arg(short, long, value_delimiter = ',')]
    method: Vec<MethodChoice>,
    /// Domains, with commas between: exact, f64, mod:P, min-plus, max-plus or bool [default: exact,f64,
    /// or just f64 with a call, --backend or --fuse]
    #[arg(short, long, value_delimiter = ',')]
    domain: Vec<Domain>,
    /// What computes in f64, with commas between [default: the one that suits many points]
    #[arg(long, value_enum, value_delimiter = ',', ignore_case = true, help_heading = HEADING)]
    backend: Vec<BackendName>,
    #[arg(long, help = FUSE_HELP, help_heading = HEADING)]
    fuse: bool,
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

/// An input, and the first input that has the same variables and as many outputs.
struct Subject<'a> {
    name: &'a str,
    input: &'a Loaded,
    group: usize,
}

impl Args {
    pub fn run(mut self, context: &mut Context) -> Result<Answer, CliError> {
        let inputs = self.reading.read_all(&self.inputs, &context.limits)?;
        self.domain = self.domains(&inputs)?;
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
        let mut answer = self.compare_forms(&subjects);
        for row in rows.iter().filter(|row| !row.outcome.is_verified) {
            let (input, method) = (abridged(row.input), row.route.name());
            warn(format_args!("`{input}` ({method}) gave a wrong value in {}", row.domain));
            answer = Answer::No;
        }
        Ok(answer)
    }

    fn domains(&self, inputs: &[Loaded]) -> Result<Vec<Domain>, CliError> {
        let has_calls = inputs.iter().filter_map(Loaded::program).any(Program::has_calls);
        match (&self.domain[..], float_option(!self.backend.is_empty(), self.fuse)) {
            ([], None) if !has_calls => Ok(vec![Domain::Exact, Domain::F64]),
            ([], _) => Ok(vec![Domain::F64]),
            ([first, ..], Some(option)) if !self.domain.contains(&Domain::F64) => {
                Err(needs_floats(option, first))
            }
            (given, _) => Ok(given.to_vec()),
        }
    }

    /// One for each row of a domain. Only `f64` has any.
    fn backends(&self, domain: &Domain, tape: &Tape) -> Result<Vec<Option<Backend>>, CliError> {
        Ok(match (domain, &self.backend[..]) {
            (Domain::F64, []) => vec![Some(floats::lasting_backend(tape)?)],
            (Domain::F64, names) => names.iter().map(|&name| Some(name.into())).collect(),
            _ => vec![None],
        })
    }

    fn subjects<'a>(&'a self, inputs: &'a [Loaded]) -> Vec<Subject<'a>> {
        let sorted = |input: &'a Loaded| {
            let mut names = super::eval::variables(input);
            names.sort_unstable();
            (names, input.program().map_or(1, |program| program.names().len()))
        };
        let variables: Vec<_> = inputs.iter().map(sorted).collect();
        let subject = |((name, input), own): ((&'a String, _), _)| {
            let group = variables.iter().take_while(|&other| other != own).count();
            Subject { name, input, group }
        };
        self.inputs.iter().zip(inputs).zip(&variables).map(subject).collect()
    }

    /// `None` stands for the fastest plan of a graph, and for an expression as it is.
    fn methods(&self, input: &Loaded, limits: &Limits) -> Vec<Option<Method>> {
        if !self.method.is_empty() && !matches!(input, Loaded::Program(_)) {
            let seeded = |method: Method| method.with_seed(self.seed.seed);
            return self.method.iter().map(|choice| choice.0.clone().map(seeded)).collect();
        }
        let Loaded::Graph(dag) = input else { return vec![None] };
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
            (Loaded::Graph(dag), None) => Tape::new(&Method::Dfs.apply_within(dag, limits)?),
            (Loaded::Graph(dag), Some(_)) => Tape::for_graph(dag, Plan::Sweep),
            (Loaded::Program(program) | Loaded::Sums(program, _), _) => Tape::for_program(program),
        };
        for domain in &self.domain {
            let start = Instant::now();
            let (route, tape) = self.compile(subject.input, method, domain, limits)?;
            let tape_seconds = start.elapsed().as_secs_f64();
            progress.set_message(format!("timing {name} ({}) in {domain}", route.name()));
            let backends = self.backends(domain, &tape).map_err(|error| error.in_file(&name))?;
            for (&backend, &threads) in backends.iter().flat_map(|it| repeat(it).zip(&self.threads))
            {
                let points = self.points.unwrap_or(default_points(domain, &tape, threads));
                let (tape, reference, chance, fuses) = (&tape, &reference, &self.chance, self.fuse);
                let workload = Workload {
                    tape,
                    reference,
                    domain,
                    backend,
                    fuses,
                    points,
                    chance,
                    seed,
                    limits,
                };
                let pool = ThreadPoolBuilder::new().num_threads(threads).build();
                let pool = pool.map_err(|error| CliError::bad_input(error).about("no threads"))?;
                let outcome =
                    pool.install(|| workload.run()).map_err(|error| error.in_file(&name))?;
                rows.push(Row {
                    input: subject.name,
                    group: subject.group,
                    route: route.clone(),
                    domain,
                    backend,
                    points,
                    threads,
                    operations: tape.operations(),
                    tape_seconds,
                    outcome,
                });
            }
        }
        Ok(())
    }

    fn compile(
        &self,
        input: &Loaded,
        method: Option<&Method>,
        domain: &Domain,
        limits: &Limits,
    ) -> Result<(Route, Tape), CliError> {
        Ok(match (input, method) {
            (Loaded::Program(program), _) | (Loaded::Sums(program, _), None) => {
                (Route::AsWritten, Tape::for_program(program))
            }
            (Loaded::Sums(by_definition, sums), Some(method)) => {
                let program = by_method(sums, by_definition, Some(method.clone()), limits)?;
                (Route::Method(method.clone()), Tape::for_program(&program))
            }
            (Loaded::Graph(dag), Some(method)) => {
                (Route::Method(method.clone()), Tape::new(&method.apply_within(dag, limits)?))
            }
            (Loaded::Graph(dag), None) => {
                let weights = Weights::new().random(self.chance.random(self.seed.seed));
                let plan = Plan::fastest(dag, domain, &weights);
                (Route::Plan(plan), Tape::for_graph(dag, plan))
            }
        })
    }

    /// Two graphs may share their labels by chance, but an expression is meant as a form.
    fn compare_forms(&self, subjects: &[Subject<'_>]) -> Answer {
        // With no budget for a proof, only the test at random points is left.
        let (checker, mut answer) = (Checker::new().seed(self.seed.seed).budget(0), Answer::Yes);
        for (position, subject) in subjects.iter().enumerate() {
            let first = &subjects[subject.group];
            let are_graphs =
                [first, subject].iter().all(|of| !matches!(of.input, Loaded::Program(_)));
            let differ =
                || matches!(checker.check(first.input, subject.input), Ok(Verdict::Different(_)));
            if subject.group != position && !are_graphs && differ() {
                let (first, other) = (abridged(first.name), abridged(subject.name));
                warn(format_args!(
                    "`{first}` and `{other}` have different values; `pathsum check` shows where"
                ));
                answer = Answer::No;
            }
        }
        answer
    }
}
