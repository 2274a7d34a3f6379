//! The one place that prints errors and picks their exit codes.

use std::fmt::{Display, Write as _};
use std::io::Write as _;

use pathsum::LimitError;
use pathsum::graph::GraphError;
use pathsum::io::{Place, ReadError, printable};
use pathsum::methods::MethodError;
use unicode_width::UnicodeWidthStr;

use super::args::LimitArgs;
use super::style::{Palette, Style};

/// Why a command gave no result.
#[derive(Debug)]
pub struct CliError(Box<Report>);

#[derive(Debug)]
struct Report {
    exit_code: u8,
    message: String,
    /// The file, or other input, that is at fault.
    origin: Option<String>,
    place: Option<Place>,
    hints: Vec<String>,
}

impl CliError {
    fn new(exit_code: u8, message: impl Display) -> Self {
        Self(Box::new(Report {
            exit_code,
            message: message.to_string(),
            origin: None,
            place: None,
            hints: Vec::new(),
        }))
    }

    /// Bad input or usage.
    pub fn bad_input(message: impl Display) -> Self {
        Self::new(2, message)
    }

    /// A limit was reached with no answer.
    pub fn limit_reached(message: impl Display) -> Self {
        Self::new(3, message)
    }

    /// One of the adjustable limits was passed, as `message` explains.
    pub fn too_large(message: impl Display, limit: &LimitError) -> Self {
        let mut error = Self::limit_reached(message);
        error
            .0
            .hints
            .extend(LimitArgs::flag(limit.limit()).map(|flag| format!("`{flag}` sets this limit")));
        error
    }

    /// Adds advice above any that is there.
    pub fn with_hint(mut self, hint: impl Display) -> Self {
        self.0.hints.insert(0, hint.to_string());
        self
    }

    /// Adds advice below any that is there.
    pub fn with_last_hint(mut self, hint: impl Display) -> Self {
        self.0.hints.push(hint.to_string());
        self
    }

    /// Says what the error is about, before its message.
    pub fn about(mut self, subject: impl Display) -> Self {
        self.0.message = format!("{subject}: {}", self.0.message);
        self
    }

    /// Makes it an answer of no: the input is well formed, and untrue.
    pub fn refuting(mut self) -> Self {
        self.0.exit_code = 1;
        self
    }

    /// Makes it no answer: the input is well formed, and neither proved nor refuted.
    pub fn undecided(mut self) -> Self {
        self.0.exit_code = 3;
        self
    }

    /// Names the file at fault.
    pub fn in_file(mut self, name: impl Display) -> Self {
        self.0.origin = Some(name.to_string());
        self
    }

    /// Prints the error, and returns the exit code.
    pub fn report(self) -> u8 {
        if !self.0.message.is_empty() {
            // If standard error is closed, there is nobody left to tell.
            let _ = std::io::stderr().write_all(self.0.render(Palette::stderr()).as_bytes());
        }
        self.0.exit_code
    }
}

impl Report {
    fn render(&self, palette: Palette) -> String {
        let mut text = palette.paint(Style::Bad, "error:") + " ";
        if let Some(origin) = &self.origin {
            let position = self.place.as_ref().map(|at| format!(":{}:{}", at.line(), at.column()));
            let _ = write!(text, "{}{}: ", printable(origin), position.unwrap_or_default());
        }
        for line in self.message.lines() {
            let _ = writeln!(text, "{}", printable(line));
        }
        if let Some(place) = &self.place {
            let [before, offending, after] = place.excerpt();
            let line = place.line().to_string();
            let marks = palette.paint(Style::Bad, &"^".repeat(offending.width().max(1)));
            let _ = writeln!(text, " {line} | {before}{offending}{after}");
            let _ = writeln!(
                text,
                " {} | {}{marks}",
                " ".repeat(line.len()),
                " ".repeat(before.width())
            );
        }
        for hint in &self.hints {
            let _ = writeln!(text, "{} {}", palette.paint(Style::Strong, "hint:"), printable(hint));
        }
        text
    }
}

impl From<LimitError> for CliError {
    fn from(limit: LimitError) -> Self {
        Self::too_large(&limit, &limit)
    }
}

impl From<ReadError> for CliError {
    fn from(read: ReadError) -> Self {
        let mut error = match read.limit() {
            Some(limit) => Self::too_large(read.message(), limit),
            None => Self::bad_input(read.message()),
        };
        error.0.place = read.place().cloned();
        read.hint().into_iter().fold(error, Self::with_hint)
    }
}

impl From<GraphError> for CliError {
    fn from(error: GraphError) -> Self {
        ReadError::from(error).into()
    }
}

impl From<MethodError> for CliError {
    fn from(error: MethodError) -> Self {
        match &error {
            MethodError::TooLarge { limit, .. } => Self::too_large(&error, limit),
            _ => Self::bad_input(error),
        }
    }
}

/// A failure to write the result. If its reader has gone, the program ends quietly.
impl From<std::io::Error> for CliError {
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Self::new(0, ""),
            _ => Self::bad_input(error).about("cannot write the result"),
        }
    }
}
