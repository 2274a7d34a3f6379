//! From an `INPUT` argument to a graph or an expression.

mod graph;

use std::path::Path;

use clap::Args;
use pathsum::Limits;
use pathsum::graph::{Dag, Family};
use pathsum::io::{self, Input, InputFormat, Reader};

use super::CliError;
use super::progress::Progress;
use graph::{GraphArgs, suggests_another_format};

/// The help for an `INPUT` argument. Give the argument `allow_hyphen_values`, for `-x^2`.
pub const INPUT_HELP: &str =
    "A family such as fib:9, a graph or expression file, - for standard input, or an expression";

/// How inputs are read. A command declares its own positional arguments.
#[derive(Args)]
pub struct InputArgs {
    #[command(flatten)]
    graph: GraphArgs,
}

/// An input that has been fetched and not yet parsed.
enum Fetched {
    Family(Family),
    Text { origin: String, text: String, format: InputFormat },
}

impl Fetched {
    fn is_graph(&self) -> bool {
        !matches!(self, Self::Text { format: InputFormat::Expr, .. })
    }
}

impl InputArgs {
    pub fn load(&self, argument: &str, limits: &Limits) -> Result<Input, CliError> {
        let fetched = self.fetch(argument, limits)?;
        self.graph.check_use(fetched.is_graph())?;
        self.parse(&fetched, None, limits)
    }

    pub fn load_graph(&self, argument: &str, limits: &Limits) -> Result<Dag, CliError> {
        match self.load(argument, limits)? {
            Input::Graph(dag) => Ok(dag),
            Input::Expr(_) => Err(CliError::bad_input(
                "this command needs a graph, and the input reads as an expression",
            )
            .with_hint(
                "give a family such as fib:9 or a graph file; `--from` names the file's format",
            )),
        }
    }

    /// Loads inputs that belong together: expressions are read beside the first graph among them.
    pub fn load_all(
        &self,
        arguments: &[impl AsRef<str>],
        limits: &Limits,
    ) -> Result<Vec<Input>, CliError> {
        let arguments = arguments.iter().map(AsRef::as_ref);
        if arguments.clone().filter(|&argument| argument == "-").count() > 1 {
            return Err(CliError::bad_input("only one input can be standard input"));
        }
        let fetched: Vec<_> =
            arguments.map(|argument| self.fetch(argument, limits)).collect::<Result<_, _>>()?;
        let first_graph = fetched.iter().position(Fetched::is_graph);
        self.graph.check_use(first_graph.is_some())?;
        let graph =
            first_graph.map(|position| self.parse(&fetched[position], None, limits)).transpose()?;
        let beside = if let Some(Input::Graph(dag)) = &graph { Some(dag) } else { None };
        let others =
            fetched.iter().enumerate().filter(|&(position, _)| Some(position) != first_graph);
        let mut inputs: Vec<_> =
            others.map(|(_, other)| self.parse(other, beside, limits)).collect::<Result<_, _>>()?;
        if let Some((position, graph)) = first_graph.zip(graph) {
            inputs.insert(position, graph);
        }
        Ok(inputs)
    }

    fn fetch(&self, argument: &str, limits: &Limits) -> Result<Fetched, CliError> {
        let path = Path::new(argument);
        if looks_like_family(argument) && !path.is_file() {
            return Ok(Fetched::Family(argument.parse()?));
        }
        if argument.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic)) {
            return Err(CliError::bad_input(format!("there is no option `{argument}`"))
                .with_hint("`--help` lists the options"));
        }
        if argument != "-" && !path.exists() && !looks_like_file(argument) {
            return Ok(Fetched::Text {
                origin: "<argument>".into(),
                text: argument.into(),
                format: InputFormat::Expr,
            });
        }
        let text = read_text(path, limits)?;
        let format = self.graph.format().unwrap_or_else(|| InputFormat::guess(&text, Some(path)));
        Ok(Fetched::Text { origin: origin(path), text, format })
    }

    fn parse(
        &self,
        fetched: &Fetched,
        beside: Option<&Dag>,
        limits: &Limits,
    ) -> Result<Input, CliError> {
        let _progress = Progress::start("reading the input");
        match fetched {
            Fetched::Family(family) => self.graph.generate(family, limits).map(Input::Graph),
            Fetched::Text { origin, text, format: InputFormat::Expr } => {
                let reader = beside.into_iter().fold(Reader::new().limits(limits), Reader::beside);
                reader.read_expr(text).map(Input::Expr).map_err(|error| {
                    let may_be_misguessed = self.graph.format().is_none()
                        && origin != "<argument>"
                        && !text.trim().is_empty()
                        && suggests_another_format(&error);
                    let error = CliError::from(error).in_file(origin);
                    if !may_be_misguessed {
                        return error;
                    }
                    error.with_last_hint(
                        "this was read as an expression; `--from` names another format",
                    )
                })
            }
            Fetched::Text { origin, text, format } => {
                self.graph.read(origin, text, *format, limits).map(Input::Graph)
            }
        }
    }
}

/// How errors name a file, where `-` is standard input.
pub fn origin(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// The decoded text of a file, or of standard input if the path is `-`.
pub fn read_text(path: &Path, limits: &Limits) -> Result<String, CliError> {
    let text = if path == Path::new("-") {
        io::read_text(std::io::stdin().lock(), limits)
    } else if path.is_dir() {
        return Err(CliError::bad_input("this is a folder, not a file").in_file(origin(path)));
    } else {
        io::read_file(path, limits)
    };
    text.map_err(|error| CliError::from(error).in_file(origin(path)))
}

/// A misspelt family does too, so that its error can list the right names.
fn looks_like_family(argument: &str) -> bool {
    let is_sized = |(name, size): (&str, &str)| {
        name.chars().all(char::is_alphabetic) && size.starts_with(|c: char| c.is_ascii_digit())
    };
    Family::is_named_by(argument) || argument.split_once(':').is_some_and(is_sized)
}

/// `graph.txt`, `./graph` and `graphs/north` do, if that folder exists. `a/b` and `x*1.5` do not.
fn looks_like_file(argument: &str) -> bool {
    let path = Path::new(argument);
    let is_word = |text: &str| {
        text.starts_with(char::is_alphabetic) && text.chars().all(char::is_alphanumeric)
    };
    let has_extension = argument.rsplit_once('.').is_some_and(|(_, extension)| is_word(extension));
    let is_formula = argument.contains(['+', '*', '^', '"', '{', '=']);
    let starts_as_path = ["/", "./", "../", "~/"].iter().any(|start| argument.starts_with(start));
    starts_as_path || (!is_formula && (has_extension || path.parent().is_some_and(Path::is_dir)))
}
