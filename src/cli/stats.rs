//! `pathsum stats`.

use pathsum::Limits;
use pathsum::expr::Program;
use pathsum::graph::Dag;
use pathsum::methods::MethodError;
use serde_json::{Value, json};

use super::args::MethodArgs;
use super::input::{INPUT_HELP, InputArgs, Loaded};
use super::progress::Progress;
use super::style::note;
use super::table::{Align, Table};
use super::{Answer, CliError, Context, json};

/// Print the sizes of an expression or program, without writing it out
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum stats fib:1000 --method dfs
  pathsum stats 'a*(b + c)^2' --json")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    input: String,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    reading: InputArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let input = self.reading.read(&self.input, &context.limits)?;
        let progress = Progress::start("counting");
        let sizes = match &input {
            Loaded::Program(program) => program_sizes(program),
            Loaded::Graph(dag) => with_graph(self.method_sizes(dag, &context.limits)?, dag),
            Loaded::Sums(_, sums) => {
                let program = self.method.program(&input, &context.limits)?;
                with_graph(program_sizes(&program), sums.dag())
            }
        };
        drop(progress);
        if context.json {
            context.out.json(sizes)?;
        } else {
            context.out.table(&table(&sizes))?;
        }
        Ok(Answer::Yes)
    }

    fn method_sizes(&self, dag: &Dag, limits: &Limits) -> Result<Value, CliError> {
        Ok(match self.method.method().apply_within(dag, limits) {
            Ok(expr) => program_sizes(&expr.into()),
            Err(MethodError::TooLarge { size: Some(size), limit, .. }) => {
                note(format_args!("operations and depth need the expression built, but {limit}"));
                json!({
                    "terms": size.terms.to_string(),
                    "plus": size.plus.to_string(),
                    "operations": null,
                    "depth": null,
                    "variables": dag.labels().len(),
                })
            }
            Err(error) => return Err(error.into()),
        })
    }
}

fn with_graph(mut sizes: Value, dag: &Dag) -> Value {
    sizes["paths"] = dag.path_count().to_string().into();
    sizes["vertices"] = dag.vertex_count().into();
    sizes["edges"] = dag.edge_count().into();
    sizes
}

fn program_sizes(program: &Program) -> Value {
    let mut sizes = json::size(&program.size());
    sizes["variables"] = program.variables().len().into();
    if program.as_expr().is_none() {
        sizes["outputs"] = program.names().collect();
    }
    sizes
}

fn table(sizes: &Value) -> Table {
    let mut table = Table::new([("", Align::Left); 2]);
    for (name, size) in sizes.as_object().into_iter().flatten().filter(|(_, size)| !size.is_null())
    {
        let shown = match size {
            Value::String(digits) => digits.clone(),
            Value::Array(outputs) => outputs.len().to_string(),
            number => number.to_string(),
        };
        table.row([name.clone(), shown]);
    }
    table
}
