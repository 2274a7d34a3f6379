//! Where a result goes: standard output, or a file that is replaced all at once.

mod file;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use super::style::Palette;
use super::{CliError, progress};
use file::{Replacement, Target};

/// A buffered destination. Unless [`finish`](Self::finish) is called, a file is left as it was.
pub struct Output(BufWriter<Sink>);

enum Sink {
    Stdout,
    Stderr,
    /// A device, a pipe or a file that the caller has open, none of which can be replaced.
    Stream(File),
    Replacement(Replacement),
}

impl Output {
    /// Fails now, before any slow work, if the file cannot be written. `-` is standard output.
    pub fn open(path: Option<&Path>) -> Result<Self, CliError> {
        let sink = match path.filter(|path| *path != Path::new("-")) {
            None => Sink::Stdout,
            Some(path) => Sink::file(path).map_err(|error| {
                CliError::bad_input(error).about("cannot write here").in_file(path.display())
            })?,
        };
        Ok(Self(BufWriter::with_capacity(1 << 16, sink)))
    }

    pub fn palette(&self) -> Palette {
        Palette::new(matches!(self.0.get_ref(), Sink::Stdout) && io::stdout().is_terminal())
    }

    /// Writes the text and a line break now, so that a later remark comes after it. Endless output goes through [`Write`], which fails on a closed pipe.
    pub fn line(&mut self, text: impl std::fmt::Display) -> Result<(), CliError> {
        unless_closed(writeln!(self.0, "{text}").and_then(|()| self.0.flush()))
    }

    /// Writes a whole document.
    pub fn finish_with(mut self, text: &str) -> Result<(), CliError> {
        self.line(text.trim_end())?;
        self.finish()
    }

    /// Completes the result.
    pub fn finish(self) -> Result<(), CliError> {
        unless_closed(
            self.0.into_inner().map_err(io::IntoInnerError::into_error).and_then(Sink::finish),
        )
    }
}

/// If the reader has gone, the answer stands all the same, and so does its exit code.
fn unless_closed(written: io::Result<()>) -> Result<(), CliError> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Whether the file's name asks for Graphviz's language.
pub fn names_dot(path: &Path) -> bool {
    path.extension()
        .is_some_and(|given| ["dot", "gv"].iter().any(|dot| given.eq_ignore_ascii_case(dot)))
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Sink {
    fn file(path: &Path) -> io::Result<Self> {
        Ok(match Target::of(path)? {
            Target::Descriptor(1) => Self::Stdout,
            Target::Descriptor(2) => Self::Stderr,
            Target::Descriptor(_) => Self::Stream(File::options().append(true).open(path)?),
            Target::Device => Self::Stream(File::options().write(true).open(path)?),
            Target::File(path) => Self::Replacement(Replacement::new(path)?),
        })
    }

    fn finish(mut self) -> io::Result<()> {
        match self {
            Self::Replacement(replacement) => replacement.finish(),
            _ => self.flush(),
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stdout => progress::suspended(|| io::stdout().write(bytes)),
            Self::Stderr => progress::suspended(|| io::stderr().write(bytes)),
            Self::Stream(file) => file.write(bytes),
            Self::Replacement(replacement) => replacement.draft()?.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if matches!(self, Self::Stdout) { io::stdout().flush() } else { Ok(()) }
    }
}
