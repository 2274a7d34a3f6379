//! From an `INPUT` argument to the family or the text that it stands for.

use std::path::Path;

use pathsum::Limits;
use pathsum::graph::Family;
use pathsum::io::{self, InputFormat};

use crate::cli::CliError;

/// How errors name a text that was given on the command line.
pub const ARGUMENT: &str = "<argument>";

/// An input that has been fetched and not yet parsed.
pub enum Fetched {
    Family(Family),
    Text { origin: String, text: String, format: InputFormat },
}

impl Fetched {
    pub fn is_graph(&self) -> bool {
        !matches!(self, Self::Text { format: InputFormat::Expr, .. })
    }
}

/// `format` is that of a file, if it is not to be guessed.
pub fn fetch(
    argument: &str,
    format: Option<InputFormat>,
    limits: &Limits,
) -> Result<Fetched, CliError> {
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
            origin: ARGUMENT.into(),
            text: argument.into(),
            format: InputFormat::Expr,
        });
    }
    let text = read_text(path, limits)?;
    let format = format.unwrap_or_else(|| InputFormat::guess(&text, Some(path)));
    Ok(Fetched::Text { origin: origin(path), text, format })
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
        name.chars().all(char::is_alphabetic)
            && size.starts_with(|c: char| c.is_ascii_digit())
            && !size.contains(['+', '*', '/', '^', ';', '$'])
    };
    // Maxima's `f:2*x$` does not.
    !argument.ends_with([';', '$'])
        && (Family::is_named_by(argument) || argument.split_once(':').is_some_and(is_sized))
}

/// `graph.txt`, `./graph` and `graphs/north` do, if that folder exists. `a/b` and `x*1.5` do not.
fn looks_like_file(argument: &str) -> bool {
    let path = Path::new(argument);
    let is_word = |text: &str| {
        text.starts_with(char::is_alphabetic) && text.chars().all(char::is_alphanumeric)
    };
    let has_extension = argument.rsplit_once('.').is_some_and(|(_, extension)| is_word(extension));
    let is_formula = argument.contains(['+', '*', '^', '"', '{', '=', '\n'])
        || [".pi", ".PI", ".d0", ".D0"].iter().any(|number| argument.ends_with(number));
    let starts_as_path = ["/", "./", "../", "~/"].iter().any(|start| argument.starts_with(start));
    (starts_as_path && !argument.starts_with("/*") && !argument.starts_with("// "))
        || (!is_formula && (has_extension || path.parent().is_some_and(Path::is_dir)))
}
