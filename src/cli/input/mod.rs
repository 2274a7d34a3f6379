//! From `INPUT` arguments to graphs and programs.

mod fetch;
mod graph;
mod layout;
pub mod sums;

use clap::Args;
use pathsum::Limits;
use pathsum::expr::{Expr, Program};
use pathsum::graph::{Dag, PathSums};
use pathsum::io::{
    Constants, Input, InputFormat, Layout, Note, Noted, ReadError, Reader, Spellings,
};

use super::CliError;
use super::progress::Progress;
use super::style::{note, warn};
use fetch::{ARGUMENT, Fetched, fetch};
pub use fetch::{origin, read_text};
use graph::{GraphArgs, suggests_another_format};

/// The help for an `INPUT` argument. Give the argument `allow_hyphen_values`, for `-x^2`.
pub const INPUT_HELP: &str =
    "A family such as fib:9, a graph or program file, - for standard input, or an expression";

/// How inputs are read. A command declares its own positional arguments.
#[derive(Args)]
pub struct InputArgs {
    #[command(flatten)]
    graph: GraphArgs,
    /// Read these names as unknown functions wherever they stand before a bracket
    #[arg(long, value_name = "NAMES", value_delimiter = ',', help_heading = "Input")]
    function: Vec<String>,
    /// The definitions that are a program's outputs [default: those that no later line uses]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', help_heading = "Input")]
    outputs: Vec<String>,
}

/// What an `INPUT` stands for.
#[derive(Clone)]
pub enum Loaded {
    Graph(Dag),
    /// An expression is a program with one output.
    Program(Program),
    /// A graph with an output for each pair of ends, or with formulas as labels. The program is
    /// those sums by their definition.
    Sums(Program, PathSums),
}

impl Loaded {
    pub fn of_sums(sums: PathSums, limits: &Limits) -> Result<Self, CliError> {
        Ok(if sums.is_plain() {
            Self::Graph(sums.into_dag())
        } else {
            Self::Sums(sums.program(limits)?, sums)
        })
    }

    /// `None` for a plain graph.
    pub fn program(&self) -> Option<&Program> {
        match self {
            Self::Graph(_) => None,
            Self::Program(program) | Self::Sums(program, _) => Some(program),
        }
    }

    /// For a command that takes a graph or one expression.
    pub fn single(self) -> Result<Input, CliError> {
        match self {
            Self::Graph(dag) => Ok(Input::Graph(dag)),
            Self::Program(program) => only_output(&program).map(Input::Expr),
            Self::Sums(program, _) => {
                program.as_expr().cloned().map(Input::Expr).ok_or_else(|| {
                    several_outputs(&program).with_hint("`--source` and `--sink` choose one pair")
                })
            }
        }
    }
}

/// For a command that takes one expression.
pub fn only_output(program: &Program) -> Result<Expr, CliError> {
    program.as_expr().cloned().ok_or_else(|| {
        let first = program.names().next().unwrap_or_default();
        several_outputs(program).with_hint(format!("`--outputs {first}` chooses one"))
    })
}

fn several_outputs(program: &Program) -> CliError {
    let count = program.names().len();
    CliError::bad_input(format!(
        "this command takes one expression, and the input has {count} outputs"
    ))
}

impl InputArgs {
    pub fn read(&self, argument: &str, limits: &Limits) -> Result<Loaded, CliError> {
        self.open(&[argument], limits)?.load_first()
    }

    /// Reads an input whose variables are to be given values by name. Those may tell apart names that
    /// look alike, so each stays as it is spelled.
    pub fn read_for_values(&self, argument: &str, limits: &Limits) -> Result<Loaded, CliError> {
        self.open_with(&[argument], true, limits)?.load_first()
    }

    /// What the options say about the layout of tables.
    pub fn layout(&self) -> Layout {
        self.graph.layout.layout()
    }

    /// Reads inputs that belong together.
    pub fn read_all(
        &self,
        arguments: &[impl AsRef<str>],
        limits: &Limits,
    ) -> Result<Vec<Loaded>, CliError> {
        self.open(arguments, limits)?.load()
    }

    pub fn load(&self, argument: &str, limits: &Limits) -> Result<Input, CliError> {
        self.read(argument, limits)?.single()
    }

    pub fn load_all(
        &self,
        arguments: &[impl AsRef<str>],
        limits: &Limits,
    ) -> Result<Vec<Input>, CliError> {
        self.read_all(arguments, limits)?.into_iter().map(Loaded::single).collect()
    }

    pub fn load_graph(&self, argument: &str, limits: &Limits) -> Result<Dag, CliError> {
        match self.read(argument, limits)? {
            Loaded::Graph(dag) => Ok(dag),
            Loaded::Sums(_, sums) => {
                if self.graph.each_pair {
                    warn("`--each-pair` has no effect, since this command takes the graph whole");
                }
                if sums.formulas().is_some() {
                    note("this command takes each formula as one label");
                }
                Ok(sums.into_dag())
            }
            Loaded::Program(_) => Err(CliError::bad_input(
                "this command needs a graph, and the input reads as an expression",
            )
            .with_hint(
                "give a family such as fib:9 or a graph file; `--from` names the file's format",
            )),
        }
    }

    /// Fetches one input or more, and reads the graphs among them.
    pub fn open<'a>(
        &'a self,
        arguments: &[impl AsRef<str>],
        limits: &'a Limits,
    ) -> Result<Inputs<'a>, CliError> {
        self.open_with(arguments, false, limits)
    }

    fn open_with<'a>(
        &'a self,
        arguments: &[impl AsRef<str>],
        has_values: bool,
        limits: &'a Limits,
    ) -> Result<Inputs<'a>, CliError> {
        let arguments = arguments.iter().map(AsRef::as_ref);
        if arguments.clone().filter(|&argument| argument == "-").count() > 1 {
            return Err(CliError::bad_input("only one input can be standard input"));
        }
        let fetched = arguments.map(|argument| fetch(argument, self.graph.format(), limits));
        let fetched = fetched.map(|fetched| fetched.map(|input| self.graph.reconsider(input)));
        let fetched: Vec<_> = fetched.collect::<Result<_, _>>()?;
        self.graph.check_use(fetched.iter().any(Fetched::is_graph), has_values)?;
        let _progress = Progress::start("reading the input");
        let functions = self.function.iter().map(|name| name.trim());
        let reader = &self.graph.configure(Reader::new().limits(limits).functions(functions));
        let read = |input: Fetched| match input {
            Fetched::Family(family) => {
                self.graph.generate(reader, &family, limits).map(Opened::Graph)
            }
            Fetched::Text { origin, text, format: InputFormat::Expr } => {
                Ok(Opened::Formulas { origin, text })
            }
            Fetched::Text { origin, text, format } => {
                self.graph.read(reader, &origin, &text, format).map(Opened::Graph)
            }
        };
        let inputs = fetched.into_iter().map(read).collect::<Result<_, _>>()?;
        let keeps_spellings = has_values || self.graph.exact_names;
        Ok(Inputs { args: self, limits, inputs, others: Vec::new(), keeps_spellings })
    }
}

#[expect(clippy::large_enum_variant, reason = "a command holds a few")]
enum Opened {
    Graph(PathSums),
    Formulas { origin: String, text: String },
}

/// The inputs of one command. A name means the same in all of them, and in the labels of the first graph.
pub struct Inputs<'a> {
    args: &'a InputArgs,
    limits: &'a Limits,
    inputs: Vec<Opened>,
    others: Vec<&'a str>,
    keeps_spellings: bool,
}

impl<'a> Inputs<'a> {
    /// Adds texts from the command's options, such as assumptions, in which names mean the same too.
    pub fn among(mut self, texts: &'a [String]) -> Self {
        self.others.extend(texts.iter().map(String::as_str));
        self
    }

    /// How to write the constants of a result, so that decimals stay decimals.
    pub fn constants(&self) -> Constants {
        let labels = self.inputs.iter().filter_map(|input| match input {
            Opened::Graph(sums) => sums.formulas(),
            Opened::Formulas { .. } => None,
        });
        let texts = self.texts().chain(labels.flat_map(Program::names));
        texts.map(Constants::of).find(|&it| it == Constants::Decimals).unwrap_or_default()
    }

    /// One for each argument.
    pub fn load(self) -> Result<Vec<Loaded>, CliError> {
        let _progress = Progress::start("reading the input");
        let read = |input: &Opened| match input {
            Opened::Graph(_) => Ok(None),
            Opened::Formulas { origin, text } => {
                self.reported(origin, text, self.reader().read_program(text)).map(Some)
            }
        };
        let programs: Vec<_> = self.inputs.iter().map(read).collect::<Result<_, _>>()?;
        let has_chosen = |program: &Program| {
            program.names().all(|name| name != "out")
                || self.args.outputs.iter().any(|it| it == "out")
        };
        if !self.args.outputs.is_empty() && !programs.iter().flatten().any(has_chosen) {
            let error =
                CliError::bad_input("`--outputs` needs a program, and the input defines no names");
            return Err(match programs.iter().any(Option::is_none) {
                true => error.with_hint("`--source` and `--sink` choose among a graph's sums"),
                false => error,
            });
        }
        let mut spellings = Spellings::new();
        for (input, program) in self.inputs.iter().zip(&programs) {
            if let (Opened::Formulas { origin, .. }, Some(program)) = (input, program)
                && origin != ARGUMENT
                && !self.args.graph.exact_names
            {
                spellings.keep_apart_as_in(program);
            }
        }
        let loaded = |(input, program): (Opened, Option<Program>)| match input {
            Opened::Graph(sums) if self.keeps_spellings => Some(Loaded::of_sums(sums, self.limits)),
            Opened::Graph(sums) => Some(Loaded::of_sums(spellings.unify_sums(sums), self.limits)),
            Opened::Formulas { .. } if self.keeps_spellings => Some(Ok(Loaded::Program(program?))),
            Opened::Formulas { .. } => Some(Ok(Loaded::Program(spellings.unify_program(program?)))),
        };
        let loaded = self.inputs.into_iter().zip(programs).filter_map(loaded).collect();
        say(&spellings.take_notes(), None);
        loaded
    }

    pub fn load_first(self) -> Result<Loaded, CliError> {
        Ok(self.load()?.swap_remove(0))
    }

    /// The two sides of the first input, if it is an equation.
    pub fn sides(&self) -> Result<Option<[Program; 2]>, CliError> {
        match self.inputs.first() {
            Some(Opened::Formulas { origin, text }) => {
                self.reported(origin, text, self.reader().read_equation(text))
            }
            _ => Ok(None),
        }
    }

    /// The two sides of an option's text, if it is an equation. `origin` names the option in errors.
    pub fn equation(&self, origin: &str, text: &str) -> Result<Option<[Program; 2]>, CliError> {
        let read = self.reader().read_equation(text);
        Ok(say_notes(read.map_err(|error| CliError::from(error).in_file(origin))?, None))
    }

    fn texts(&self) -> impl Iterator<Item = &str> {
        self.inputs.iter().filter_map(|input| match input {
            Opened::Formulas { text, .. } => Some(text.as_str()),
            Opened::Graph(_) => None,
        })
    }

    fn reader(&self) -> Reader<'_> {
        let graph = self.inputs.iter().find_map(|input| match input {
            Opened::Graph(sums) => Some(sums),
            Opened::Formulas { .. } => None,
        });
        let formulas = graph.and_then(PathSums::formulas);
        let graph = graph.filter(|_| formulas.is_none()).map(PathSums::dag);
        let reader = Reader::new()
            .limits(self.limits)
            .functions(self.args.function.iter().map(|name| name.trim()))
            .outputs(self.args.outputs.iter().map(|name| name.trim()))
            .among(self.texts().chain(self.others.iter().copied()))
            .among(formulas.into_iter().flat_map(Program::names));
        graph.into_iter().fold(reader, Reader::beside)
    }

    /// Prints the notes, or completes the error.
    fn reported<T>(
        &self,
        origin: &str,
        text: &str,
        read: Result<Noted<T>, ReadError>,
    ) -> Result<T, CliError> {
        let file = Some(origin).filter(|&origin| origin != ARGUMENT);
        read.map(|noted| say_notes(noted, file.filter(|_| self.inputs.len() > 1))).map_err(
            |error| {
                let may_be_misguessed = self.args.graph.format().is_none()
                    && file.is_some()
                    && !text.trim().is_empty()
                    && suggests_another_format(&error);
                let error = CliError::from(error).in_file(origin);
                if !may_be_misguessed {
                    return error;
                }
                error
                    .with_last_hint("this was read as an expression; `--from` names another format")
            },
        )
    }
}

/// Prints the notes on standard error, after the name of the file that they are about, if that is given.
pub fn say_notes<T>(noted: Noted<T>, file: Option<&str>) -> T {
    say(&noted.notes, file);
    noted.value
}

fn say(notes: &[Note], file: Option<&str>) {
    let file = file.map(|file| format!("{file}: ")).unwrap_or_default();
    for remark in notes {
        if remark.is_warning() {
            warn(format_args!("{file}{remark}"))
        } else {
            note(format_args!("{file}{remark}"))
        }
    }
}
