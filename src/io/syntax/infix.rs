//! One infix expression, by operator precedence on explicit stacks.

use rustc_hash::FxHashMap;

use super::Source;
use super::assembler::{Assembler, Operand, Operator};
use super::labels::Split;
use super::lexer::Lexer;
use super::token::{Gap, Kind, Token, is_function};
use crate::io::error::abridged;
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
    /// Holds the bracket that closes it.
    Bracket(char),
    Numerator,
    Denominator(Operand),
}

const SIGN_BINDING: u8 = 3;

fn binding(operator: Operator) -> u8 {
    match operator {
        Operator::Add | Operator::Sub => 1,
        Operator::Mul | Operator::Div => 2,
        Operator::Pow => 4,
    }
}

pub(super) struct Parser<'a> {
    pub(super) source: Source<'a>,
    pub(super) lexer: Lexer<'a>,
    pub(super) assembler: Assembler<'a>,
    pub(super) definitions: FxHashMap<String, Operand>,
    pub(super) has_used_definition: bool,
    spaces: Spaces,
    pending: Vec<(Pending, Span)>,
    open_brackets: usize,
    /// Where the last operand was, if it was a bare name.
    last_name: Option<Span>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: Source<'a>, spaces: Spaces) -> Self {
        Self {
            source,
            lexer: Lexer::new(source),
            assembler: Assembler::new(source),
            definitions: FxHashMap::default(),
            has_used_definition: false,
            spaces,
            pending: Vec::new(),
            open_brackets: 0,
            last_name: None,
        }
    }

    /// Reads up to the first token that cannot continue the expression. `ends_before` is asked
    /// about each token that starts a line outside brackets.
    pub(super) fn expression(
        &mut self,
        ends_before: impl Fn(&mut Self) -> Result<bool, ReadError>,
    ) -> Result<Operand, ReadError> {
        let mut operand = self.operand()?;
        loop {
            if self.open_brackets == 0 && self.lexer.peek(0)?.gap >= Gap::Line && ends_before(self)?
            {
                return self.reduce(operand, 0);
            }
            let token = self.lexer.next()?;
            operand = match token.kind {
                Kind::Operator(operator) => self.binary(operand, operator, token.span)?,
                Kind::Close(bracket) => self.close(operand, bracket, token.span)?,
                Kind::Number(_)
                | Kind::Name(_)
                | Kind::Label(_)
                | Kind::Open(_)
                | Kind::Fraction => self.juxtaposed(operand, token)?,
                Kind::Equals | Kind::Semicolon | Kind::Punctuation | Kind::End => {
                    let whole = self.reduce(operand, 0)?;
                    return match self.pending.pop() {
                        None => {
                            self.lexer.put_back(token);
                            Ok(whole)
                        }
                        Some(_) if token.kind == Kind::Punctuation => Err(self.unexpected(&token)),
                        Some((_, span)) => Err(self.error(
                            span,
                            "this bracket is never closed",
                            "add the closing bracket",
                        )),
                    };
                }
            };
        }
    }

    fn error(
        &self,
        span: Span,
        message: impl std::fmt::Display,
        hint: impl std::fmt::Display,
    ) -> ReadError {
        self.source.error(span, message).with_hint(hint)
    }

    pub(super) fn unexpected(&self, token: &Token<'_>) -> ReadError {
        let hint = match token.kind {
            Kind::Equals => {
                "only a name can stand before `=`; to compare two sides, give them as two inputs"
            }
            Kind::Punctuation => {
                "decimals take a point, products take `*`, and there are no lists or functions"
            }
            _ => "a name, a number or an opening bracket must come here",
        };
        let message = match &self.source.text[token.span.clone()] {
            "" => "the expression ends too soon".to_owned(),
            found => format!("`{}` is out of place", abridged(found)),
        };
        self.error(token.span.clone(), message, hint)
    }

    /// Reads signs and opening brackets, and then a name or a number.
    fn operand(&mut self) -> Result<Operand, ReadError> {
        self.last_name = None;
        loop {
            let token = self.lexer.next()?;
            match token.kind {
                Kind::Number(value) => return Ok(self.assembler.number(&value)),
                Kind::Label(label) => return Ok(self.assembler.variable(&label)),
                Kind::Name(name) => return self.name(&name, token.span),
                Kind::Operator(Operator::Add) => {}
                Kind::Operator(Operator::Sub) => {
                    if token.gap == Gap::Row
                        && matches!(
                            self.pending.last(),
                            Some((Pending::Binary(_, Operator::Sub), _))
                        )
                    {
                        let message =
                            "a minus on both sides of a line break could be one sign or two";
                        return Err(self.error(
                            token.span,
                            message,
                            "remove one, or put the second in brackets",
                        ));
                    }
                    self.pending.push((Pending::Negation, token.span));
                }
                Kind::Open(closing) => self.open(Pending::Bracket(closing), token.span),
                Kind::Fraction => self.open_argument(Pending::Numerator)?,
                _ => return Err(self.unexpected(&token)),
            }
        }
    }

    fn name(&mut self, name: &str, span: Span) -> Result<Operand, ReadError> {
        self.last_name = Some(span.clone());
        if let Some(&defined) = self.definitions.get(name) {
            self.has_used_definition = true;
            return Ok(defined);
        }
        let is_call = matches!(self.lexer.peek(0)?.kind, Kind::Open(_)) && is_function(name);
        match self
            .lexer
            .labels
            .as_ref()
            .filter(|_| !is_call)
            .map_or(Split::None, |labels| labels.split(name))
        {
            Split::None => Ok(self.assembler.variable(name)),
            Split::One(labels) => {
                for &label in labels[1..].iter().rev() {
                    self.lexer.put_back(Token {
                        kind: Kind::Label(label.into()),
                        span: span.clone(),
                        gap: Gap::None,
                    });
                }
                Ok(self.assembler.variable(labels[0]))
            }
            Split::Several => {
                let message =
                    format!("`{}` splits into the graph's labels in several ways", abridged(name));
                Err(self.error(span, message, "put `*` between the labels"))
            }
        }
    }

    fn open(&mut self, bracket: Pending, span: Span) {
        self.pending.push((bracket, span));
        self.open_brackets += 1;
    }

    fn open_argument(&mut self, argument: Pending) -> Result<(), ReadError> {
        let token = self.lexer.next()?;
        if token.kind != Kind::Open('}') {
            return Err(self.error(
                token.span,
                "a part of the fraction is missing",
                "write \\frac{a}{b}",
            ));
        }
        self.open(argument, token.span);
        Ok(())
    }

    fn close(&mut self, operand: Operand, bracket: char, span: Span) -> Result<Operand, ReadError> {
        let inside = self.reduce(operand, 0)?;
        self.last_name = None;
        self.open_brackets = self.open_brackets.saturating_sub(1);
        match (self.pending.pop(), bracket) {
            (Some((Pending::Bracket(closing), _)), _) if closing == bracket => {
                Ok(inside.bracketed())
            }
            (Some((Pending::Numerator, _)), '}') => {
                self.open_argument(Pending::Denominator(inside))?;
                self.operand()
            }
            (Some((Pending::Denominator(numerator), _)), '}') => {
                self.assembler.binary(Operator::Div, numerator, inside, span)
            }
            (Some((_, opening)), _) => {
                let message = format!(
                    "`{bracket}` does not match the `{}` before it",
                    &self.source.text[opening]
                );
                Err(self.error(span, message, "close the inner bracket first"))
            }
            (None, _) => Err(self.error(
                span,
                "this bracket closes nothing",
                "remove it, or add the opening bracket",
            )),
        }
    }

    fn binary(
        &mut self,
        left: Operand,
        operator: Operator,
        span: Span,
    ) -> Result<Operand, ReadError> {
        let groups_right = operator == Operator::Pow;
        let left = self.reduce(left, binding(operator) + u8::from(groups_right))?;
        self.pending.push((Pending::Binary(left, operator), span));
        self.operand()
    }

    /// Multiplies by the operand that `token` starts, if nothing else could be meant.
    fn juxtaposed(&mut self, left: Operand, token: Token<'a>) -> Result<Operand, ReadError> {
        if let Some(span) = self.last_name.clone() {
            let name = &self.source.text[span.clone()];
            let is_mathematica_call =
                token.kind == Kind::Open(']') && token.gap == Gap::None && !name.ends_with('}');
            if (is_function(name) && token.span != span) || is_mathematica_call {
                let hint = "only + - * / and integer powers are supported; for a product, write `*` after the name";
                return Err(self.error(
                    span,
                    format!("`{}` is used as a function", abridged(name)),
                    hint,
                ));
            }
        }
        let left = self.reduce(left, SIGN_BINDING)?;
        let objection =
            if matches!(self.pending.last(), Some((Pending::Binary(_, Operator::Div), _))) {
                Some((
                    "this factor could be above or below the `/` before it",
                    "write a/(b*c) or a/b*c",
                ))
            } else if left.is_literal
                && token.kind == Kind::Fraction
                && self.is_numeric_fraction()?
            {
                Some((
                    "this could be a mixed number or a product",
                    "put `+` or `\\cdot` before the fraction",
                ))
            } else if token.gap == Gap::None
                && self.source.text[token.span.clone()].starts_with('_')
            {
                Some((
                    "this subscript cannot be read",
                    "put it straight after its name, as in a_{12}",
                ))
            } else if matches!(token.kind, Kind::Number(_))
                || token.gap == Gap::Alignment
                || (token.gap > Gap::None && self.spaces == Spaces::Separate)
            {
                Some((
                    "an operator is missing before this",
                    "write `*` for a product, or `^` for a power",
                ))
            } else {
                None
            };
        if let Some((message, hint)) = objection {
            return Err(self.error(token.span, message, hint));
        }
        let span = token.span.clone();
        self.lexer.put_back(token);
        self.binary(left, Operator::Mul, span)
    }

    /// Whether `{1}{2}` comes next, or the like.
    fn is_numeric_fraction(&mut self) -> Result<bool, ReadError> {
        for part in [0, 3] {
            if !matches!(self.lexer.peek(part + 1)?.kind, Kind::Number(_))
                || self.lexer.peek(part + 2)?.kind != Kind::Close('}')
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Applies the pending operators that bind at least this tightly, back to the nearest bracket.
    fn reduce(&mut self, mut operand: Operand, at_least: u8) -> Result<Operand, ReadError> {
        loop {
            operand = match self.pending.last() {
                Some(&(Pending::Binary(left, operator), ref span))
                    if binding(operator) >= at_least =>
                {
                    self.assembler.binary(operator, left, operand, span.clone())?
                }
                Some((Pending::Negation, _)) if SIGN_BINDING >= at_least => {
                    self.assembler.negate(operand)
                }
                _ => return Ok(operand),
            };
            self.pending.pop();
        }
    }
}
