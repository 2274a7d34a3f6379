//! Reading expressions and programs: infix in its many dialects, and s-expressions.
//!
//! A text passes three stages, each in linear time. [`host`] blanks out what a programming language
//! wraps around its formulas, such as comments and declarations. [`vocabulary`] notes how each name is
//! used, in this text and in those that stand beside it, since that decides whether `f(x + y)` is a
//! call or a product. Then [`infix`] or [`sexpr`] builds the nodes.

mod apply;
mod assembler;
mod drawn;
mod ending;
mod estimate;
pub(super) mod functions;
mod guesses;
mod host;
mod infix;
pub(super) mod latex;
mod lexer;
mod recognise;
pub(super) mod sexpr;
mod token;
mod vocabulary;

use std::fmt::Display;
use std::str::FromStr;

use super::{Noted, ReadError, Span};
use crate::Limits;
use crate::expr::{Expr, Names, Program};
use assembler::Assembler;
use ending::{Ending, Goal};
use host::{Declared, Dialect, Formulas};
use vocabulary::Vocabulary;

pub(super) use recognise::{has_decimals, is_program};
pub(super) use token::is_plain_name;
pub(super) use vocabulary::skeleton;

/// What a reader was told about the texts that it reads.
#[derive(Clone, Debug, Default)]
pub(super) struct Options<'a> {
    /// Names that are unknown functions wherever they stand before a bracket.
    pub(super) functions: Vec<String>,
    /// The definitions that are a program's outputs. If there are none, the text decides.
    pub(super) outputs: Vec<String>,
    /// Texts in which names mean the same as in the one being read.
    pub(super) among: Vec<&'a str>,
    /// The labels of the graph that the texts stand beside.
    pub(super) labels: Option<&'a Names>,
}

/// A part of a text to be read, and how.
#[derive(Clone, Copy)]
struct Source<'a> {
    /// The whole file, so that errors have their true line and column.
    file: &'a str,
    /// `file` with all but its formulas blanked out. An offset means the same in both.
    text: &'a str,
    start: usize,
    end: usize,
    dialect: Dialect,
    declared: &'a Declared,
    limits: &'a Limits,
    options: &'a Options<'a>,
    /// Whether `?a` is a variable.
    is_pattern: bool,
}

impl<'a> Source<'a> {
    fn new(formulas: &'a Formulas<'_>, options: &'a Options<'a>, limits: &'a Limits) -> Self {
        let Formulas { file, text, dialect, declared, .. } = formulas;
        let (start, end) = (0, text.len());
        Self {
            file,
            text,
            start,
            end,
            dialect: *dialect,
            declared,
            limits,
            options,
            is_pattern: false,
        }
    }

    fn error(&self, span: Span, message: impl Display, hint: impl Display) -> ReadError {
        ReadError::new(message).at(self.file, span).with_hint(hint)
    }

    fn content(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    fn declares(&self, function: &str) -> bool {
        self.options.functions.iter().any(|declared| declared == function)
    }

    fn parse(
        self,
        vocabulary: &'a Vocabulary,
        goal: Goal,
    ) -> Result<(Assembler<'a>, Ending), ReadError> {
        if !sexpr::starts(self.content()) {
            return infix::parse(self, vocabulary, infix::Spaces::Multiply, goal);
        }
        // `(- a + b)*c` starts as an s-expression does. `(+ a (b c) d` must not become a product.
        sexpr::parse(self, vocabulary, goal).or_else(|first| {
            infix::parse(self, vocabulary, infix::Spaces::Separate, goal).map_err(|second| {
                let reach = |error: &ReadError| error.place().map(|at| (at.line(), at.column()));
                if reach(&second) > reach(&first) { second } else { first }
            })
        })
    }
}

/// Reads a whole text, in the light of those that it stands among.
fn read<T>(
    text: &str,
    options: &Options<'_>,
    limits: &Limits,
    goal: Goal,
    finish: impl FnOnce(&mut Assembler<'_>, Ending) -> Result<T, ReadError>,
) -> Result<Noted<T>, ReadError> {
    drawn::refuse_if_certain(text)?;
    let own = host::formulas(text)?;
    // A fault in another text is reported when that text is read.
    let others = options.among.iter().filter(|&&other| other != text);
    let others: Vec<_> = others.filter_map(|other| host::formulas(other).ok()).collect();
    let sources = std::iter::once(&own).chain(&others);
    let sources: Vec<_> = sources.map(|formulas| Source::new(formulas, options, limits)).collect();
    let vocabulary = Vocabulary::of(&sources);
    vocabulary.refuse_clash(&sources[0])?;
    let (mut assembler, ending) =
        sources[0].parse(&vocabulary, goal).map_err(|error| drawn::explain(text, error))?;
    let value = finish(&mut assembler, ending)?;
    let notes = [&own.notes[..], vocabulary.notes(), &assembler.into_notes()].concat();
    Ok(Noted { value, notes })
}

pub(super) fn parse_program(
    text: &str,
    options: &Options<'_>,
    limits: &Limits,
) -> Result<Noted<Program>, ReadError> {
    read(text, options, limits, Goal::Program, |assembler, ending| ending.program(assembler))
}

/// The two sides, or `None` if the text is well formed and no equation.
pub(super) fn parse_equation(
    text: &str,
    options: &Options<'_>,
    limits: &Limits,
) -> Result<Noted<Option<[Program; 2]>>, ReadError> {
    read(text, options, limits, Goal::Equation, |assembler, ending| ending.sides(assembler))
}

/// The program's only output.
pub(super) fn only_output(program: &Program) -> Result<Expr, ReadError> {
    program.as_expr().cloned().ok_or_else(|| {
        let (count, names) = (program.names().len(), guesses::listed(program.names()));
        ReadError::new(format!("this has {count} outputs ({names}), and one expression is needed"))
            .with_hint("read it as a program, or end it with the formula that is wanted")
    })
}

pub(super) fn parse_expr(
    text: &str,
    labels: Option<&Names>,
    limits: &Limits,
) -> Result<Expr, ReadError> {
    only_output(&parse_program(text, &Options { labels, ..Options::default() }, limits)?.value)
}

/// Whether a pattern that starts like `(f ?a)` is a call, or a product as it is in a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lists {
    /// A call if `f` is an operator or a known function, or is in quotes.
    IfEvident,
    /// A call if it can be one.
    Likely,
    /// Every pattern is an s-expression.
    Always,
}

/// Reads `text[span]`, infix or s-expression, with errors placed in the whole of `text`. A name means
/// the same as in the `sides` of its rule. The pattern variable `?a` becomes a variable named `?a`.
pub(super) fn parse_pattern(
    text: &str,
    span: Span,
    sides: &[Span],
    lists: Lists,
    limits: &Limits,
) -> Result<Noted<Expr>, ReadError> {
    let spans = || std::iter::once(&span).chain(sides.iter().filter(|&side| *side != span));
    let formulas: Vec<_> = spans().map(|span| Formulas::verbatim(text, span.clone())).collect();
    let options = Options::default();
    let source = |(formulas, span): (_, &Span)| Source {
        start: span.start,
        end: span.end,
        is_pattern: true,
        ..Source::new(formulas, &options, limits)
    };
    let sources: Vec<_> = formulas.iter().zip(spans()).map(source).collect();
    let (own, vocabulary) = (sources[0], Vocabulary::of(&sources));
    let (as_list, as_any) = (
        || sexpr::parse(own, &vocabulary, Goal::Program),
        || own.parse(&vocabulary, Goal::Program),
    );
    let is_call = own.content().strip_prefix('(').and_then(|rest| rest.split_once(' '));
    let is_call = is_call.is_some_and(|(head, _)| is_plain_name(head));
    let (mut assembler, ending) = match lists {
        Lists::Always => as_list()?,
        Lists::Likely if is_call => as_list().or_else(|_| as_any())?,
        _ => as_any()?,
    };
    let program = ending.program(&mut assembler)?;
    let value = only_output(&program).map_err(|error| error.at(text, span))?;
    Ok(Noted { value, notes: assembler.into_notes() })
}

/// Reads as [`Reader::read_expr`](super::Reader::read_expr) does, under the default [`Limits`].
impl FromStr for Expr {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        parse_expr(text, None, &Limits::default())
    }
}

/// Reads as [`Reader::read_program`](super::Reader::read_program) does, under the default
/// [`Limits`], and drops the notes.
impl FromStr for Program {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Ok(parse_program(text, &Options::default(), &Limits::default())?.value)
    }
}
