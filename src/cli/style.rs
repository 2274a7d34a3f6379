//! Colour where a terminal wants it, and remarks on standard error.

use std::fmt::Display;
use std::io::{IsTerminal, Write};

use pathsum::io::printable;

use super::progress;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Strong,
    Faint,
    Good,
    Doubtful,
    Bad,
}

/// Whether a stream takes colour.
#[derive(Clone, Copy)]
pub struct Palette {
    has_colour: bool,
}

impl Palette {
    pub fn new(is_terminal: bool) -> Self {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        Self { has_colour: is_terminal && !is_refused }
    }

    pub fn stderr() -> Self {
        Self::new(std::io::stderr().is_terminal())
    }

    pub fn paint(self, style: Style, text: &str) -> String {
        let code = match style {
            _ if !self.has_colour => return text.to_owned(),
            Style::Plain => return text.to_owned(),
            Style::Strong => "1",
            Style::Faint => "2",
            Style::Good => "32",
            Style::Doubtful => "33",
            Style::Bad => "1;31",
        };
        format!("\x1b[{code}m{text}\x1b[0m")
    }
}

/// Tells the user something that is not the result.
pub fn note(message: impl Display) {
    remark(Style::Strong, "note:", &message.to_string());
}

/// Tells the user of something that is probably a mistake.
pub fn warn(message: impl Display) {
    remark(Style::Doubtful, "warning:", &message.to_string());
}

fn remark(style: Style, heading: &str, message: &str) {
    let line = format!("{} {}\n", Palette::stderr().paint(style, heading), printable(message));
    // A remark that cannot be shown is no reason to stop.
    let _ = progress::suspended(|| std::io::stderr().write_all(line.as_bytes()));
}
