//! What a reader had to guess.

use std::fmt;

use super::escape::printable;

/// A guess that could change the answer, or a part of the input that was set aside. It displays as
/// one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    message: String,
    remedy: Option<String>,
    is_warning: bool,
}

impl Note {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        let message = printable(&message.to_string()).into_owned();
        Self { message, remedy: None, is_warning: false }
    }

    pub(crate) fn with_remedy(self, remedy: impl fmt::Display) -> Self {
        Self { remedy: Some(printable(&remedy.to_string()).into_owned()), ..self }
    }

    pub(crate) fn warning(self) -> Self {
        Self { is_warning: true, ..self }
    }

    /// Whether it points to what is probably a mistake, and not just to a guess.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }

    /// What was taken to be the case.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The flag, or the change to the input, that overrides the guess.
    pub fn remedy(&self) -> Option<&str> {
        self.remedy.as_deref()
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.remedy().map_or(Ok(()), |remedy| write!(f, "; {remedy}"))
    }
}

/// What was read, with the guesses that it rests on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Noted<T> {
    /// What was read.
    pub value: T,
    /// Empty for a clean input.
    pub notes: Vec<Note>,
}
