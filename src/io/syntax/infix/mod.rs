//! Infix text, by operator precedence on explicit stacks.
//!
//! The parser alternates between reading an operand and reading what may follow one. Whatever has been
//! begun and waits for an operand is on a stack, so depth costs no recursion, and each token is handled once.

mod assignment;
mod brackets;
mod calls;
mod definitions;
mod juxtaposition;
mod names;
mod program;

use std::fmt::Display;

pub(super) use program::parse;

use crate::io::syntax::Source;
use crate::io::syntax::apply::Head;
use crate::io::syntax::assembler::{Assembler, Form, Operand, Operator};
use crate::io::syntax::guesses::Guess;
use crate::io::syntax::host::Dialect;
use brackets::{Bracket, Purpose};
use definitions::Definitions;

use crate::io::error::abridged;
use crate::io::syntax::lexer::Lexer;
use crate::io::syntax::token::{Gap, Kind, Token};
use crate::io::syntax::vocabulary::{Labels, Vocabulary};
use crate::io::{ReadError, Span};

/// What a space between two operands does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spaces {
    Multiply,
    Separate,
}

/// Something begun, which waits for the operand being read.
enum Pending {
    Binary(Operand, Operator),
    Negation,
    /// Stands for the innermost of [`Parser::brackets`].
    Bracket,
    /// A function with no bracket, as in `\sin x`.
    Applied(Box<Head>),
    /// A factor of such a function's argument, as in `\sin 2x`.
    Coefficient(Operand),
    /// Julia's `1//`.
    Ratio(Operand),
}

/// How tightly an operator holds its operands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Application,
    Coefficient,
    Sign,
    Power,
    Atom,
}

fn binding(operator: Operator) -> Binding {
    match operator {
        Operator::Add | Operator::Sub => Binding::Sum,
        Operator::Mul | Operator::Div => Binding::Product,
        Operator::Pow => Binding::Power,
    }
}

struct Parser<'a> {
    source: Source<'a>,
    vocabulary: &'a Vocabulary,
    labels: Option<Labels<'a>>,
    lexer: Lexer<'a>,
    assembler: Assembler<'a>,
    definitions: Definitions,
    /// Whether it can matter which names have been read as inputs.
    tracks_inputs: bool,
    spaces: Spaces,
    pending: Vec<(Pending, Span)>,
    brackets: Vec<Bracket>,
    /// The finished items of all open brackets.
    items: Vec<Operand>,
}

impl<'a> Parser<'a> {
    fn new(source: Source<'a>, vocabulary: &'a Vocabulary, spaces: Spaces) -> Self {
        Self {
            source,
            vocabulary,
            labels: source.options.labels.map(Labels::new),
            lexer: Lexer::new(source, vocabulary),
            assembler: Assembler::new(source),
            definitions: Definitions::default(),
            tracks_inputs: !vocabulary.is_self_evident() || source.content().contains('='),
            spaces,
            pending: Vec::new(),
            brackets: Vec::new(),
            items: Vec::new(),
        }
    }

    /// Reads up to the first token that cannot continue the expression. `ends_before` is asked
    /// about each token outside brackets that starts a line or closes a bracket.
    fn expression(
        &mut self,
        ends_before: impl Fn(&mut Self) -> Result<bool, ReadError>,
    ) -> Result<Operand, ReadError> {
        let mut operand = self.operand()?;
        loop {
            let next = self.lexer.peek(0)?;
            let may_end = next.gap >= Gap::Line || matches!(next.kind, Kind::Close(_));
            if may_end && self.brackets.is_empty() && ends_before(self)? {
                return self.reduce(operand, Binding::Sum);
            }
            let token = self.lexer.next()?;
            let is_in_bars = self.brackets.last().is_some_and(|open| open.closing == '|');
            let next = match token.kind {
                Kind::Operator(operator) => {
                    self.note_doubtful(operator, &token)?;
                    self.binary(operand, operator, token.span)?
                }
                Kind::Ratio => self.ratio(operand, token.span)?,
                Kind::Close(']') if self.has_further_index()? => self.further_index(operand)?,
                Kind::Close(bracket) => self.close(Some(operand), bracket, token.span)?,
                Kind::Bar if is_in_bars => self.close(Some(operand), '|', token.span)?,
                Kind::Comma if !self.brackets.is_empty() => self.comma(operand, &token)?,
                Kind::Method(name) => self.method(operand, name, token.span)?,
                _ if token.kind.starts_operand() || token.kind == Kind::Bar => {
                    self.juxtaposed(operand, token)?
                }
                _ => return self.end(operand, token),
            };
            operand = next.map_or_else(|| self.operand(), Ok)?;
        }
    }

    fn end(&mut self, last: Operand, token: Token<'a>) -> Result<Operand, ReadError> {
        let whole = self.reduce(last, Binding::Sum)?;
        match self.pending.pop() {
            None => {
                self.lexer.put_back(token);
                Ok(whole)
            }
            Some((_, span)) if matches!(token.kind, Kind::End | Kind::Semicolon) => {
                Err(self.error(span, "this bracket is never closed", "add the closing bracket"))
            }
            Some(_) => Err(self.unexpected(&token)),
        }
    }

    fn error(&self, span: Span, message: impl Display, hint: impl Display) -> ReadError {
        self.source.error(span, message, hint)
    }

    fn unexpected(&self, token: &Token<'_>) -> ReadError {
        let hint = match token.kind {
            Kind::Equals | Kind::Update(_) if !self.brackets.is_empty() => {
                "close the bracket before this; there are no keyword arguments"
            }
            Kind::Equals | Kind::Equation | Kind::Update(_) => {
                "only a name can stand before `=`; `pathsum check` takes one equation"
            }
            Kind::Comma | Kind::Stop => {
                "decimals take a point, products take `*`, and a list goes in square brackets"
            }
            _ => "a name, a number or an opening bracket must come here",
        };
        let message = match &self.source.file[token.span.clone()] {
            "" => "the expression ends too soon".to_owned(),
            found => format!("`{}` is out of place", abridged(found)),
        };
        self.error(token.span.clone(), message, hint)
    }

    /// Reads signs, functions and opening brackets, and then a name or a number.
    fn operand(&mut self) -> Result<Operand, ReadError> {
        loop {
            let token = self.lexer.next()?;
            let span = token.span.clone();
            match token.kind {
                Kind::Number(value, numeral) => return Ok(self.assembler.number(&value, numeral)),
                Kind::Constant(formula) => return self.assembler.formula(formula, &[]),
                Kind::Name(..) | Kind::Label(_) => {
                    if let Some(operand) = self.name(token)? {
                        return Ok(operand);
                    }
                }
                Kind::Function(name) => self.function(&name, span)?,
                Kind::Logarithm => {
                    let base = self.lexer.next()?;
                    self.logarithm(base, span)?;
                }
                Kind::Operator(Operator::Add) => {}
                Kind::Operator(Operator::Sub) => self.minus(&token)?,
                Kind::Open(closing) => self.open(Purpose::Grouping, closing, span),
                Kind::Bar => self.open(Purpose::Grouping, '|', span),
                Kind::Fraction => self.open_argument(Purpose::Numerator)?,
                Kind::Root => self.root(span)?,
                _ => return Err(self.unexpected(&token)),
            }
        }
    }

    /// Says so if an operator could have been meant otherwise.
    fn note_doubtful(&mut self, operator: Operator, token: &Token<'_>) -> Result<(), ReadError> {
        let (dialect, text) = (self.source.dialect, self.source.text);
        if operator == Operator::Pow && dialect.is_latex() && text[token.span.clone()] == *"^" {
            let next = self.lexer.peek(0)?;
            let exponent = &text[next.span.clone()];
            if exponent.len() > 1 && exponent.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
                self.assembler.guesses.add(Guess::LongExponent, &format!("^{exponent}"));
            }
        } else if operator == Operator::Sub
            && token.gap == Gap::Line
            && self.brackets.is_empty()
            && matches!(dialect, Dialect::Plain | Dialect::Elementwise)
            && self.lexer.peek(0)?.gap == Gap::None
            && !self.source.content().trim_end().ends_with(';')
        {
            self.assembler.guesses.add(Guess::Continued, "-");
        }
        Ok(())
    }

    fn minus(&mut self, token: &Token<'_>) -> Result<(), ReadError> {
        if token.gap == Gap::Row && matches!(self.top(), Some(Pending::Binary(_, Operator::Sub))) {
            let message = "a minus on both sides of a line break could be one sign or two";
            let hint = "remove one, or put the second in brackets";
            return Err(self.error(token.span.clone(), message, hint));
        }
        self.pending.push((Pending::Negation, token.span.clone()));
        Ok(())
    }

    fn top(&self) -> Option<&Pending> {
        self.pending.last().map(|(pending, _)| pending)
    }

    fn is_in_bare_argument(&self) -> bool {
        matches!(self.top(), Some(Pending::Applied(_) | Pending::Coefficient(_)))
    }

    /// Like each step after an operand, it gives the operand that results, or `None` if one must follow.
    fn binary(
        &mut self,
        left: Operand,
        operator: Operator,
        span: Span,
    ) -> Result<Option<Operand>, ReadError> {
        // Powers group to the right, so nothing before one is finished.
        let mut left = self
            .reduce(left, if operator == Operator::Pow { Binding::Atom } else { Binding::Sign })?;
        let is_tower = operator == Operator::Pow
            && matches!(self.top(), Some(Pending::Binary(_, Operator::Pow)));
        if is_tower && self.source.dialect == Dialect::Elementwise {
            self.assembler.guesses.add(Guess::Tower, "^");
        }
        // No one means the root of a quotient by `√3/2`.
        let is_in_root = matches!(self.top(), Some(Pending::Applied(head)) if head.name == "sqrt");
        if operator == Operator::Div && self.is_in_bare_argument() && !is_in_root {
            let message = "this division could be inside or outside the function before it";
            return Err(self.error(span, message, "put the function's argument in brackets"));
        }
        if operator != Operator::Pow {
            left = self.reduce(left, binding(operator))?;
        }
        self.pending.push((Pending::Binary(left, operator), span));
        Ok(None)
    }

    fn ratio(&mut self, left: Operand, span: Span) -> Result<Option<Operand>, ReadError> {
        let left = self.reduce(left, Binding::Sign)?;
        if left.form != Form::Literal {
            let message = "`//` could be a rounding division or a fraction";
            return Err(self.error(span, message, "write `/` to divide"));
        }
        self.pending.push((Pending::Ratio(left), span));
        Ok(None)
    }

    /// Applies the pending operators that bind at least this tightly, back to the nearest bracket.
    fn reduce(&mut self, mut operand: Operand, at_least: Binding) -> Result<Operand, ReadError> {
        let is_due = |(pending, _): &mut (Pending, Span)| match *pending {
            Pending::Binary(_, operator) => binding(operator) >= at_least,
            Pending::Negation | Pending::Ratio(_) => Binding::Sign >= at_least,
            Pending::Coefficient(_) => Binding::Coefficient >= at_least,
            Pending::Applied(_) => Binding::Application >= at_least,
            Pending::Bracket => false,
        };
        while let Some((pending, span)) = self.pending.pop_if(is_due) {
            operand = match pending {
                Pending::Binary(left, operator) => self.operate(operator, left, operand, &span)?,
                Pending::Coefficient(left) => {
                    self.assembler.binary(Operator::Mul, left, operand, &span)?
                }
                Pending::Ratio(left) => {
                    self.assembler.binary(Operator::Div, left, operand, &span)?
                }
                Pending::Negation => self.assembler.negate(operand, &span)?,
                Pending::Applied(head) => self.call(&head, &[operand])?,
                Pending::Bracket => operand,
            };
        }
        Ok(operand)
    }

    /// An operator as the text wrote it. C and Fortran round a quotient of integers, so that `1/2*x` is 0.
    fn operate(
        &mut self,
        operator: Operator,
        left: Operand,
        right: Operand,
        span: &Span,
    ) -> Result<Operand, ReadError> {
        let result = self.assembler.binary(operator, left, right, span)?;
        let divides = operator == Operator::Div
            || (operator == Operator::Pow && right.as_integer() < Some(0));
        if !divides || !result.is_integer_typed || result.as_integer().is_some() {
            return Ok(result);
        }
        let dialect = self.source.dialect;
        if dialect.is_compiled() {
            let message = format!("{dialect} rounds this quotient of integers to an integer");
            return Err(self.error(span.clone(), message, "write 1.0/2 for a half"));
        }
        if dialect == Dialect::LikeC {
            self.assembler.guesses.add(Guess::ExactDivision, "/");
        }
        Ok(Operand { is_integer_typed: false, ..result })
    }
}
