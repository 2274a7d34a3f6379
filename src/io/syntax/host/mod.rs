//! Finding the formulas in a paste from a programming language.
//!
//! Comments, prompts, declarations and the like are overwritten with blanks, and a few signs with their
//! plain equivalents. The text keeps its length, so every error can point into the original.

mod braces;
mod comments;
mod conditionals;
mod fixed_form;
mod fortran;
mod lists;
mod script;
mod wrappers;

use std::borrow::Cow;
use std::fmt;

use super::sexpr;
use super::token::continues_name;
use crate::expr::Names;
use crate::io::{Note, ReadError, Span};

/// The language of a text, as far as it changes the meaning of a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Plain,
    /// Plain, but with nothing that C lacks, and with `pow` or a final `;`.
    LikeC,
    Latex,
    /// C, C++, Java or Rust, known by its declarations.
    C,
    Fortran,
    /// MATLAB or Julia, known by `.*`.
    Elementwise,
    Maxima,
}

impl Dialect {
    /// Whether every product has its `*`, and integers divide to an integer.
    pub(super) fn is_compiled(self) -> bool {
        matches!(self, Self::C | Self::Fortran)
    }

    pub(super) fn is_latex(self) -> bool {
        self == Self::Latex
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

/// What the declarations in a text say of its names.
#[derive(Default)]
pub(super) struct Declared {
    integers: Names,
    /// What a procedure gives back.
    results: Names,
}

impl Declared {
    pub(super) fn is_integer(&self, name: &str) -> bool {
        self.integers.len() > 0 && self.integers.find(name).is_some()
    }

    pub(super) fn results(&self) -> &Names {
        &self.results
    }
}

/// A text with all but its formulas blanked out.
pub(super) struct Formulas<'a> {
    pub(super) file: &'a str,
    /// As long as `file`.
    pub(super) text: Cow<'a, str>,
    pub(super) dialect: Dialect,
    pub(super) declared: Declared,
    pub(super) notes: Vec<Note>,
    has_procedure: bool,
}

pub(super) fn formulas(file: &str) -> Result<Formulas<'_>, ReadError> {
    let mut formulas = Formulas::new(file, Dialect::Plain);
    if sexpr::starts(file) {
        return Ok(formulas);
    }
    fixed_form::normalise(&mut formulas);
    let comments = comments::blank(&mut formulas)?;
    if formulas.dialect.is_latex() {
        return Ok(Formulas::new(file, Dialect::Latex));
    }
    // The passes below look for keywords and signs, which may also stand in a label.
    let code = comments::without_labels(&formulas.text).into_owned();
    if fortran::is_fortran(&code) {
        fortran::blank(&mut formulas, &code)?;
    } else if braces::is_c(&code) {
        braces::blank(&mut formulas, &code)?;
    } else {
        script::blank(&mut formulas, &code)?;
    }
    comments.justify(&mut formulas)?;
    let code = comments::without_labels(&formulas.text).into_owned();
    lists::rewrite(&mut formulas, &code);
    // Labels that differ must not match.
    if !code.contains("??") {
        conditionals::rewrite(&mut formulas, &code);
    }
    Ok(formulas)
}

/// Whether a text has the declarations of C or Fortran.
pub(super) fn is_code(text: &str) -> bool {
    fortran::has_statement(text) || braces::is_c(text)
}

impl<'a> Formulas<'a> {
    fn new(file: &'a str, dialect: Dialect) -> Self {
        Self {
            file,
            text: file.into(),
            dialect,
            declared: Declared::default(),
            notes: Vec::new(),
            has_procedure: false,
        }
    }

    /// For a text in which only the part at `span` will be read, and has nothing to blank out.
    pub(super) fn verbatim(file: &'a str, span: Span) -> Self {
        Self::new(file, if file[span].contains('\\') { Dialect::Latex } else { Dialect::Plain })
    }

    /// Puts this text at the offset, over as many bytes of ASCII or of whole characters.
    fn overwrite(&mut self, offset: usize, replacement: &str) {
        self.text.to_mut().replace_range(offset..offset + replacement.len(), replacement);
    }

    /// Keeps line breaks.
    fn blank(&mut self, span: Span) {
        let blank = |byte: &u8| if *byte == b'\n' { '\n' } else { ' ' };
        let blanks: String = self.text.as_bytes()[span.clone()].iter().map(blank).collect();
        self.overwrite(span.start, &blanks);
    }

    /// The names of one procedure would leak into the next.
    fn begin_procedure(&mut self, header: Span) -> Result<(), ReadError> {
        if !std::mem::replace(&mut self.has_procedure, true) {
            return Ok(());
        }
        let error = ReadError::new("a second function starts here").at(self.file, header);
        Err(error.with_hint("paste one function at a time"))
    }

    fn refuse_control_flow(&self, keyword: Span) -> ReadError {
        let word = &self.file[keyword.clone()];
        ReadError::new(format!(
            "`{word}` starts a branch or a loop, and only straight-line code can be read"
        ))
        .at(self.file, keyword)
        .with_hint("paste the assignments alone")
    }
}

/// Each line without its line break and its indentation, and the offset where that starts.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    text.split_inclusive('\n').scan(0, |end, line| {
        *end += line.len();
        Some((*end - line.trim_start().len(), line.trim()))
    })
}

/// The offsets at which this word stands whole.
fn find_word<'t>(text: &'t str, word: &'t str) -> impl Iterator<Item = usize> + 't {
    text.match_indices(word).map(|(at, _)| at).filter(move |&at| {
        !text[..at].ends_with(continues_name)
            && !text[at + word.len()..].starts_with(continues_name)
    })
}

/// The parts of the text between the commas that are in no bracket, each with its offset.
fn between_commas(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut depth = 0usize;
    let is_separator = move |c: char| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == ',' && depth == 0
    };
    text.split(is_separator).scan(0, |offset, part| {
        *offset += part.len() + 1;
        Some((*offset - part.len() - 1, part))
    })
}
