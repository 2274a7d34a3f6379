//! Options that several commands share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use pathsum::expr::{Expr, Program};
use pathsum::graph::Dag;
use pathsum::io::{Constants, Format, FunctionName, Input, Writer};
use pathsum::methods::{Method, ParseMethodError};
use pathsum::{Limit, LimitError, Limits};
use serde_json::json;

use super::CliError;
use super::input::sums::by_method;
use super::input::{Loaded, say_notes};
use super::progress::Progress;
use super::style::warn;

#[derive(Args)]
pub struct SeedArgs {
    /// Seed for every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

/// The value of `--method`: `None` for `auto`.
#[derive(Clone)]
pub struct MethodChoice(pub Option<Method>);

impl std::str::FromStr for MethodChoice {
    type Err = ParseMethodError;

    fn from_str(text: &str) -> Result<Self, ParseMethodError> {
        (!text.eq_ignore_ascii_case("auto")).then(|| text.parse()).transpose().map(Self)
    }
}

/// `--method`, and the `--seed` that it and the rest of a command draw on.
#[derive(Args)]
pub struct MethodArgs {
    /// How a graph becomes an expression: auto, paths, dfs, dfs-opposite, dls, dls-opposite,
    /// reduction[:K], decomposition[:RULE], gd:M, greedy or quotient
    #[arg(short, long, default_value = "auto", verbatim_doc_comment)]
    method: MethodChoice,
    #[command(flatten)]
    chance: SeedArgs,
}

impl MethodArgs {
    pub fn seed(&self) -> u64 {
        self.chance.seed
    }

    /// The method that the user named, unless it was `auto`.
    pub fn named(&self) -> Option<Method> {
        self.method.0.clone().map(|method| method.with_seed(self.seed()))
    }

    /// The method to use where a formula is shown or measured.
    pub fn method(&self) -> Method {
        self.named().unwrap_or(Method::Decomposition)
    }

    pub fn apply(&self, dag: &Dag, limits: &Limits) -> Result<Expr, CliError> {
        let method = self.method();
        let _progress = Progress::start(format!("applying {method}"));
        Ok(method.apply_within(dag, limits)?)
    }

    /// The input itself, or the method's expression for it if it is a graph.
    pub fn program(&self, input: &Loaded, limits: &Limits) -> Result<Program, CliError> {
        match input {
            Loaded::Graph(dag) => self.apply(dag, limits).map(Program::from),
            Loaded::Program(program) => Ok(program.clone()),
            Loaded::Sums(by_definition, sums) => {
                by_method(sums, by_definition, self.named(), limits)
            }
        }
    }

    /// The input itself, or the method's expression for it if it is a graph.
    pub fn expression(&self, input: &Input, limits: &Limits) -> Result<Expr, CliError> {
        match input {
            Input::Graph(dag) => self.apply(dag, limits),
            Input::Expr(expr) => Ok(expr.clone()),
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// One line: a1*(a2*a3 + b2) + b1*a3
    Text,
    /// A line `t1 = …` for each repeated part, then the result
    Shared,
    /// LaTeX
    Latex,
    /// An s-expression, as egg reads it
    Sexpr,
    /// A C function
    C,
    /// A Rust function
    Rust,
    /// A Python function, on any kind of number
    Python,
    /// A Python function on NumPy arrays of floats
    Numpy,
    /// A Fortran module
    Fortran,
}

impl FormatName {
    fn format(self) -> Format {
        match self {
            Self::Text => Format::Text,
            Self::Shared => Format::Shared,
            Self::Latex => Format::Latex,
            Self::Sexpr => Format::Sexpr,
            Self::C => Format::C,
            Self::Rust => Format::Rust,
            Self::Python => Format::Python,
            Self::Numpy => Format::Numpy,
            Self::Fortran => Format::Fortran,
        }
    }

    fn of_file(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "tex" => Self::Latex,
            "sexpr" => Self::Sexpr,
            "c" | "h" | "cc" | "cpp" | "hpp" => Self::C,
            "rs" => Self::Rust,
            "py" => Self::Python,
            "f90" | "f95" | "f03" | "f08" => Self::Fortran,
            _ => return None,
        })
    }
}

#[derive(Args)]
pub struct FormatArgs {
    /// How to write the result [default: as the extension of --output says, or text]
    #[arg(short, long, value_enum, ignore_case = true)]
    format: Option<FormatName>,
    /// The name of the function in generated code [default: pathsum]
    #[arg(long, value_name = "F")]
    name: Option<FunctionName>,
    #[arg(from_global)]
    output: Option<PathBuf>,
}

impl FormatArgs {
    /// The format that the user asked for, or else `default`.
    pub fn or(&self, default: Format) -> Format {
        let of_file = || FormatName::of_file(self.output.as_deref()?);
        self.format.or_else(of_file).map_or(default, FormatName::format)
    }

    /// Writes a result in the format asked for, or else in `default`, and prints any notes on it.
    pub fn write(
        &self,
        program: &Program,
        default: Format,
        constants: Constants,
        limits: &Limits,
    ) -> Result<String, CliError> {
        self.write_as(program, self.or(default), constants, limits)
    }

    /// The same in a format that the command has settled on.
    pub fn write_as(
        &self,
        program: &Program,
        format: Format,
        constants: Constants,
        limits: &Limits,
    ) -> Result<String, CliError> {
        let _progress = Progress::start("writing the expression");
        if self.name.is_some() && (is_written_out(format) || format == Format::Shared) {
            warn("`--name` has no effect, since only code has a function; `--format c` writes one");
        }
        let writer = Writer::new(format).limits(limits).constants(constants);
        let written = writer.function_name(self.name.clone().unwrap_or_default()).write(program);
        written.map(|noted| say_notes(noted, None)).map_err(|limit| too_long(limit, format))
    }
}

fn too_long(limit: LimitError, format: Format) -> CliError {
    let error = CliError::from(limit).about("the expression is too long to write out");
    let hint =
        "try `--format shared`, which writes each part once, or `pathsum stats` for its size";
    if is_written_out(format) { error.with_hint(hint) } else { error }
}

/// The JSON keys for a written result: `expression`, and `outputs` if there are several.
pub fn result_json(program: &Program, text: &str) -> serde_json::Value {
    let mut result = json!({ "expression": text });
    if program.as_expr().is_none() {
        result["outputs"] = program.names().collect();
    }
    result
}

/// Whether a format repeats a subexpression wherever it occurs.
pub fn is_written_out(format: Format) -> bool {
    matches!(format, Format::Text | Format::Grouped | Format::Latex | Format::Sexpr)
}

const LIMITS: &str = "Limits (N may end in k, M or G)";

#[derive(Args)]
pub struct LimitArgs {
    /// Most bytes in a file that is read whole
    #[arg(long, global = true, value_name = "N", value_parser = count, hide_short_help = true, help_heading = LIMITS)]
    max_file_bytes: Option<u64>,
    /// Most edges in a graph
    #[arg(long, global = true, value_name = "N", value_parser = count, hide_short_help = true, help_heading = LIMITS)]
    max_edges: Option<u64>,
    /// Most distinct subexpressions in an expression
    #[arg(long, global = true, value_name = "N", value_parser = count, hide_short_help = true, help_heading = LIMITS)]
    max_subexpressions: Option<u64>,
    /// Largest exponent
    #[arg(long, global = true, value_name = "N", value_parser = count, hide_short_help = true, help_heading = LIMITS)]
    max_exponent: Option<u64>,
    /// Most bits in an exact number
    #[arg(long, global = true, value_name = "N", value_parser = count, hide_short_help = true, help_heading = LIMITS)]
    max_number_bits: Option<u64>,
    /// Most bytes in a printed expression
    #[arg(long, global = true, value_name = "N", value_parser = count, hide_short_help = true, help_heading = LIMITS)]
    max_output_bytes: Option<u64>,
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        let given = [
            (Limit::FileBytes, self.max_file_bytes),
            (Limit::Edges, self.max_edges),
            (Limit::Subexpressions, self.max_subexpressions),
            (Limit::Exponent, self.max_exponent),
            (Limit::NumberBits, self.max_number_bits),
            (Limit::OutputBytes, self.max_output_bytes),
        ];
        let given = given.into_iter().filter_map(|(limit, value)| Some((limit, value?)));
        given.fold(Limits::default(), |limits, (limit, value)| limits.with(limit, value))
    }

    /// The option that sets a limit.
    pub fn flag(limit: Limit) -> Option<&'static str> {
        Some(match limit {
            Limit::FileBytes => "--max-file-bytes",
            Limit::Edges => "--max-edges",
            Limit::Subexpressions => "--max-subexpressions",
            Limit::Exponent => "--max-exponent",
            Limit::NumberBits => "--max-number-bits",
            Limit::OutputBytes => "--max-output-bytes",
            _ => return None,
        })
    }
}

pub fn count(text: &str) -> Result<u64, &'static str> {
    let scaled = |(suffix, scale)| Some((text.strip_suffix::<[char; 2]>(suffix)?, scale));
    let suffixes = [(['k', 'K'], 1_000), (['m', 'M'], 1_000_000), (['g', 'G'], 1_000_000_000)];
    let (digits, scale) = suffixes.into_iter().find_map(scaled).unwrap_or((text, 1));
    let number: u64 = digits.parse().map_err(|_| "write a whole number, such as 5000 or 20M")?;
    Ok(number.saturating_mul(scale))
}
