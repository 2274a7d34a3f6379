//! `pathsum eval`.

mod failure;
pub(super) mod floats;
mod names;
mod points;
mod results;
mod source;
mod weights;

use std::path::{Path, PathBuf};

use num_traits::ToPrimitive;
use pathsum::Limits;
use pathsum::eval::{Batch, Domain, Plan, Random, Tape, Value, Weights};
use pathsum::expr::Program;

use super::args::MethodArgs;
use super::input::{INPUT_HELP, InputArgs, Loaded};
use super::progress::Progress;
use super::style::warn;
use super::{Answer, CliError, Context};
use floats::{BackendName, float_option, needs_floats};
pub(super) use names::variables;
use results::{Form, Rows, Style};
pub(super) use source::PointFile;
use source::names_array;
pub(super) use weights::RandomArgs;
use weights::WeightArgs;

/// Print the value of a path sum, an expression or a program
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum eval 'x^2 + y' x=3/4 y=1
  pathsum eval 'c = r*cos(t); s = r*sin(t)' r=2 t=0.5 --domain f64
  pathsum eval fib:100 --all 1                      # the number of paths
  pathsum eval fib:100 --random --domain min-plus   # the length of a shortest path
  pathsum eval fib:9 --points points.csv --domain f64
  pathsum eval model.txt --points points.npy -o values.npy

With `--method auto`, a graph is evaluated by the plan that is fastest for the domain.")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    input: String,
    /// What + and * mean: exact, f64, mod:P, min-plus, max-plus or bool [default: exact, or f64
    /// with --backend, --fuse or a .npy file of floats]
    #[arg(short, long)]
    domain: Option<Domain>,
    /// Show the value in decimals, rounded to so many significant digits [default: 17]
    #[arg(
        long,
        value_name = "DIGITS",
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "17",
        value_parser = clap::value_parser!(u32).range(1..=10_000_000)
    )]
    decimal: Option<u32>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    weights: WeightArgs,
    /// A table or .npy file with a column for each variable; prints the values for each row
    #[arg(long, value_name = "FILE", help_heading = weights::HEADING)]
    points: Option<PathBuf>,
    /// What computes in f64; both give the same bits [default: native, once the points pay for it]
    #[arg(long, value_enum, ignore_case = true, help_heading = floats::HEADING)]
    backend: Option<BackendName>,
    #[arg(long, help = floats::FUSE_HELP, help_heading = floats::HEADING)]
    fuse: bool,
    #[command(flatten)]
    reading: InputArgs,
    #[arg(from_global)]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let Context { json, limits, out } = context;
        let files = [Some(Path::new(&self.input)), self.weights.file(), self.points.as_deref()];
        if files.into_iter().filter(|&file| file == Some(Path::new("-"))).count() > 1 {
            return Err(CliError::bad_input("only one file can be standard input"));
        }
        let form = self.form(*json)?;
        let (has_points, seed) = (self.points.is_some(), self.method.seed());
        let (input, mut weights) =
            self.weights.load(&self.reading, &self.input, has_points, seed, limits)?;
        let open = |path| {
            PointFile::open(
                path,
                &variables(&input),
                &Vec::from_iter(weights.names()),
                &self.reading.layout(),
                limits,
            )
        };
        let file = self.points.as_deref().map(open).transpose()?;
        let domain = self.domain(form, file.as_ref())?;
        if matches!(domain, Domain::MinPlus | Domain::MaxPlus)
            && matches!(&input, Loaded::Sums(_, sums) if sums.formulas().is_some())
        {
            warn(format_args!(
                "in {domain}, a label's formula is a sum of paths too, and a number in it is no length; \
                 without `--labels formulas` numbers are weights"
            ));
        }
        let tape = self.compile(&input, &domain, &weights, limits)?;
        let (names, has_exact_values) =
            (tape.outputs().collect(), !input.program().is_some_and(Program::has_calls));
        let style = Style { form, names, digits: self.decimal, has_exact_values };
        let Some(mut file) = file else {
            style.write(&self.values(&tape, &domain, &weights, limits)?, out)?;
            return Ok(Answer::Yes);
        };

        // A missing weight is a fault of the command and not of a row, so it is found first.
        weights.extend(file.variables().iter().map(|name| (name, 1)));
        tape.bind(&domain, &weights, limits)?;
        let mut rows = Rows::new(&style, file.rows(), out)?;
        if domain == Domain::F64 {
            points::evaluate_floats(&mut file, self.batch(&tape), &weights, &mut rows)?;
        } else {
            points::evaluate(&mut file, &tape, &domain, weights, limits, &mut rows)?;
        }
        rows.finish()?;
        Ok(Answer::Yes)
    }

    fn form(&self, json: bool) -> Result<Form, CliError> {
        let is_array = self.output.as_deref().is_some_and(names_array);
        match (is_array, json) {
            (true, _) if json || self.decimal.is_some() => Err(CliError::bad_input(
                "a `.npy` file holds doubles, and neither JSON nor decimals",
            )
            .with_hint("leave out `--json` and `--decimal`, or name another file")),
            (true, _) => Ok(Form::Array),
            (false, true) => Ok(Form::Json),
            (false, false) => Ok(Form::Text),
        }
    }

    fn domain(&self, form: Form, file: Option<&PointFile>) -> Result<Domain, CliError> {
        let reason = float_option(self.backend.is_some(), self.fuse)
            .or((form == Form::Array).then_some("writing a `.npy` file"));
        match (&self.domain, reason) {
            (Some(domain), Some(reason)) if *domain != Domain::F64 => {
                Err(needs_floats(reason, domain))
            }
            (Some(domain), _) => Ok(domain.clone()),
            (None, None) if !file.is_some_and(PointFile::has_floats) => Ok(Domain::Exact),
            (None, _) => Ok(Domain::F64),
        }
    }

    fn compile(
        &self,
        input: &Loaded,
        domain: &Domain,
        weights: &Weights,
        limits: &Limits,
    ) -> Result<Tape, CliError> {
        Ok(match (input, self.method.named()) {
            (Loaded::Graph(dag), None) => {
                let _progress = Progress::start("planning");
                // The sizes of the points are not known yet, so they are taken to be ordinary.
                let ordinary =
                    self.points.as_ref().map(|_| Weights::new().random(Random::integers(0)));
                Tape::for_graph(
                    dag,
                    Plan::fastest(dag, domain, ordinary.as_ref().unwrap_or(weights)),
                )
            }
            (Loaded::Sums(by_definition, _), None) => Tape::for_program(by_definition),
            _ => Tape::for_program(&self.method.program(input, limits)?),
        })
    }

    fn batch<'a>(&self, tape: &'a Tape) -> Batch<'a> {
        self.backend
            .into_iter()
            .map(Into::into)
            .fold(Batch::new(tape).fused(self.fuse), Batch::backend)
    }

    /// The outputs at one point.
    fn values(
        &self,
        tape: &Tape,
        domain: &Domain,
        weights: &Weights,
        limits: &Limits,
    ) -> Result<Vec<Value>, CliError> {
        let _progress = Progress::start("evaluating");
        let bound = tape.bind(domain, weights, limits)?;
        if self.backend.is_none() && !self.fuse {
            return Ok(bound.evaluate_outputs()?);
        }
        let point = Vec::from_iter(tape.variables().filter_map(|name| weights.get(name)?.to_f64()));
        let mut results = vec![0.0; tape.outputs().len()];
        self.batch(tape).evaluate_point(&point, &mut results)?;
        Ok(results.into_iter().map(Value::Float).collect())
    }
}
