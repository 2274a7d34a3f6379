//! `pathsum draw`.

use std::path::PathBuf;

use clap::ValueEnum;
use pathsum::io::{draw_dot, draw_svg};
use serde_json::json;

use super::input::InputArgs;
use super::output::names_dot;
use super::progress::Progress;
use super::{Answer, CliError, Context};

/// Draw a graph, as SVG or as DOT for Graphviz
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum draw fib:9 -o fib9.svg
  pathsum draw network.csv --format dot | dot -Tpng -o network.png")]
pub struct Args {
    /// A family such as fib:9, a graph file, or - for standard input
    graph: String,
    /// The kind of picture [default: dot if the output file ends in .dot or .gv, else svg]
    #[arg(short, long, value_enum, ignore_case = true)]
    format: Option<Kind>,
    #[arg(from_global)]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: InputArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Svg,
    Dot,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let kind = self.format.map_or_else(|| self.kind_of_output(), Ok)?;
        let dag = self.reading.load_graph(&self.graph, &context.limits)?;
        let progress = Progress::start("drawing");
        let (name, picture) = match kind {
            Kind::Svg => ("svg", draw_svg(&dag, &context.limits)),
            Kind::Dot => ("dot", draw_dot(&dag, &context.limits)),
        };
        drop(progress);
        let picture = picture.map_err(|limit| {
            CliError::from(limit)
                .about("the picture is too large")
                .with_hint("`--source` and `--sink` choose a part of the graph")
        })?;
        if context.json {
            context.out.json(json!({ "kind": name, "picture": picture }))?;
        } else {
            context.out.line(picture.trim_end())?;
        }
        Ok(Answer::Yes)
    }

    fn kind_of_output(&self) -> Result<Kind, CliError> {
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        match extension.map(str::to_ascii_lowercase).as_deref() {
            _ if self.output.as_deref().is_some_and(names_dot) => Ok(Kind::Dot),
            Some(other @ ("png" | "pdf" | "jpg" | "jpeg" | "gif" | "eps")) => {
                Err(CliError::bad_input(format!("a picture is SVG or DOT, and not .{other}"))
                    .with_hint(
                        "write an .svg file, and convert it with a tool such as rsvg-convert",
                    ))
            }
            _ => Ok(Kind::Svg),
        }
    }
}
