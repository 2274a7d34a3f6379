//! Where a result goes: standard output, or a file that is replaced all at once.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::style::Palette;
use super::{CliError, progress};

/// A buffered destination. Unless [`finish`](Self::finish) is called, a file is left as it was.
pub struct Output(BufWriter<Sink>);

enum Sink {
    Stdout,
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    /// The draft is made at the first write, so that an interrupted search leaves nothing behind.
    Replacement {
        path: PathBuf,
        draft: Option<NamedTempFile>,
    },
}

impl Output {
    /// Fails now, before any slow work, if the file cannot be written. `-` is standard output.
    pub fn open(path: Option<&Path>) -> Result<Self, CliError> {
        let sink = match path.filter(|path| !["-", "/dev/stdout"].map(Path::new).contains(path)) {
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
        if let Ok(existing) = fs::metadata(path) {
            let file = File::options().write(true).open(path)?;
            if !existing.is_file() {
                return Ok(Self::Stream(file));
            }
        }
        // A symbolic link stays, and the file that it points to is replaced.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        // The draft's own error would name a file that the user has never heard of.
        draft_beside(&path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
            kind => kind.into(),
        })?;
        Ok(Self::Replacement { path, draft: None })
    }

    fn finish(mut self) -> io::Result<()> {
        let Self::Replacement { path, draft } = &mut self else { return self.flush() };
        let draft = draft.take().map_or_else(|| draft_beside(path), Ok)?;
        draft.as_file().sync_all()?;
        draft.persist(path)?;
        Ok(())
    }
}

/// An empty file with the permissions that `path` has, or would get as a new file.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let create = |draft: &Path| File::create_new(draft);
    let draft = tempfile::Builder::new()
        .prefix(".pathsum-")
        .make_in(path.parent().unwrap_or(path), create)?;
    if let Ok(existing) = fs::metadata(path) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    Ok(draft)
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stdout => progress::suspended(|| io::stdout().write(bytes)),
            Self::Stream(file) => file.write(bytes),
            Self::Replacement { draft: Some(draft), .. } => draft.write(bytes),
            Self::Replacement { path, draft } => draft.insert(draft_beside(path)?).write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if matches!(self, Self::Stdout) { io::stdout().flush() } else { Ok(()) }
    }
}
