//! What a name in infix text stands for: a definition, a constant, a variable, labels or a function.

use super::assembler::{Assembler, Form, Operand, Operator};
use super::calls::Head;
use super::definitions::Spelling;
use super::functions::{self, EULER, Meaning, PI};
use super::guesses::Guess;
use super::infix::Parser;
use super::labels::Split;
use super::survey::Holds;
use super::token::{Gap, Kind, Style, Token};
use super::vocabulary::Vocabulary;
use crate::io::error::abridged;
use crate::io::{ReadError, Span};

impl<'a> Parser<'a> {
    /// The operand that a name or a label is, or `None` if it has begun a call.
    pub(super) fn name(&mut self, token: Token<'a>) -> Result<Option<Operand>, ReadError> {
        let Some((name, spelling)) = self.spelled(&token) else {
            return Err(self.unexpected(&token));
        };
        let (name, span) = (name.as_ref(), token.span.clone());
        let holds = match self.lexer.peek(0)? {
            Token { kind: Kind::Open(_), span, .. } => self.vocabulary.holds(span.start),
            _ => None,
        };
        match token.kind {
            Kind::Label(_)
                if holds == Some(Holds::Comma)
                    || (holds.is_some() && self.source.declares(name)) =>
            {
                return self.await_arguments(Head::new(name, None, span)).map(|()| None);
            }
            Kind::Name(_, style @ (Style::Bare | Style::Typeset))
                if self.is_called(name, style, holds, &span)? =>
            {
                return self.function(name, span).map(|()| None);
            }
            _ => {}
        }
        if let Some(value) = self.definitions.use_name(name, spelling) {
            return Ok(Some(value));
        }
        if spelling == Spelling::Quoted {
            return Ok(Some(self.assembler.variable(name)));
        }
        self.undefined(name, spelling, span).map(Some)
    }

    /// The name in a token, as all the texts spell it.
    pub(super) fn spelled(
        &mut self,
        token: &Token<'a>,
    ) -> Option<(std::borrow::Cow<'a, str>, Spelling)> {
        let (name, style) = match &token.kind {
            Kind::Label(label) => return Some((label.clone(), Spelling::Quoted)),
            Kind::Name(name, style) => (name, *style),
            Kind::Function(name) => (name, Style::Typeset),
            _ => return None,
        };
        let is_label = self.labels.as_ref().is_some_and(|labels| labels.find(name).is_some());
        let respelled = self.vocabulary.respelled(name).filter(|_| !is_label);
        let spelling = if style == Style::Indexed { Spelling::Indexed } else { Spelling::Plain };
        Some((respelled.map_or_else(|| name.clone(), Into::into), spelling))
    }

    /// `holds` is for the bracket directly after the name, if there is one.
    fn is_called(
        &mut self,
        name: &str,
        style: Style,
        holds: Option<Holds>,
        span: &Span,
    ) -> Result<bool, ReadError> {
        let next = self.lexer.peek(0)?;
        let (is_before_bracket, is_square) =
            (matches!(next.kind, Kind::Open(_)), next.kind == Kind::Open(']'));
        let is_adjacent = next.gap == Gap::None && matches!(next.kind, Kind::Open(')' | ']'));
        if !next.kind.starts_operand()
            && !matches!(next.kind, Kind::Bar | Kind::Operator(Operator::Pow))
        {
            return Ok(false);
        }
        let is_compiled = self.source.dialect.is_compiled();
        if is_before_bracket && (self.source.declares(name) || is_compiled) {
            return Ok(true);
        }
        if !is_adjacent {
            return self.is_applied_without_bracket(name, span);
        }
        // A bracket that is never closed holds nothing; the parser will come to that.
        let holds = holds.unwrap_or(Holds::Other);
        let is_defined = self.definitions.has_name(name);
        let is_label =
            self.labels.as_ref().is_some_and(|labels| !matches!(labels.split(name), Split::None));
        let is_variable = self.vocabulary.is_variable(name);
        let is_factor = is_defined || is_label || (is_variable && holds == Holds::Sum);
        if holds == Holds::Comma
            || functions::is_familiar(name)
            || (!is_factor && self.assembler.meaning(name).is_some())
        {
            return Ok(true);
        }
        if is_factor {
            return Ok(false);
        }
        let stem =
            if style == Style::Typeset { name.split('_').next().unwrap_or(name) } else { name };
        let is_evident =
            self.vocabulary.is_function(name) || (is_square && !self.source.dialect.is_latex());
        let is_word = stem.chars().filter(|c| c.is_alphabetic()).nth(1).is_some();
        let guess = match (is_evident, is_word) {
            (false, false) => Some(Guess::Factor),
            _ if is_variable => Some(Guess::FunctionAndVariable),
            (false, true) => Some(Guess::Function),
            (true, _) => None,
        };
        guess.inspect(|&guess| self.assembler.guesses.add(guess, name));
        Ok(is_evident || is_word)
    }

    /// `sin x`, `sin (x)` and `sin^2(x)` are calls, but `sin^2*x` has a variable named `sin`.
    fn is_applied_without_bracket(&mut self, name: &str, span: &Span) -> Result<bool, ReadError> {
        if !functions::is_familiar(name) || self.definitions.has_name(name) {
            return Ok(false);
        }
        let is_raised = self.lexer.peek(0)?.kind == Kind::Operator(Operator::Pow);
        let mut skipped = 0;
        if is_raised {
            skipped = 2 + usize::from(self.lexer.peek(1)?.kind == Kind::Operator(Operator::Sub));
            if !matches!(self.lexer.peek(skipped - 1)?.kind, Kind::Number(..)) {
                return Ok(false);
            }
        }
        let is_in_bars = self.brackets.last().is_some_and(|open| open.closing == '|');
        let next = self.lexer.peek(skipped)?;
        if next.gap >= Gap::Line
            || !(next.kind.starts_operand() || (next.kind == Kind::Bar && !is_in_bars))
        {
            return Ok(false);
        }
        let takes_one = match functions::meaning(name) {
            Some(Meaning::Known(function)) => function.arity() == 1,
            meaning => matches!(meaning, Some(Meaning::Formula(_, 1) | Meaning::Delicate(_, 1))),
        };
        if takes_one || (matches!(next.kind, Kind::Open(_)) && !is_raised) {
            return Ok(true);
        }
        if is_raised {
            return Ok(false);
        }
        let message = format!("`{}` is used as a function", abridged(name));
        let hint = "put its arguments in brackets; for a product, write `*` after the name";
        Err(self.error(span.clone(), message, hint))
    }

    /// A name that is neither quoted, called nor defined.
    pub(super) fn undefined(
        &mut self,
        name: &str,
        spelling: Spelling,
        span: Span,
    ) -> Result<Operand, ReadError> {
        self.definitions.note_input(name, spelling, &span);
        if spelling == Spelling::Indexed {
            return self.element(name, span);
        }
        match self.labels.as_ref().map_or(Split::None, |labels| labels.split(name)) {
            Split::None => Ok(Operand {
                is_integer_typed: self.source.is_declared_integer(name),
                ..self.assembler.constant_or_variable(name, self.vocabulary)?
            }),
            Split::One(labels) => {
                for &label in labels[1..].iter().rev() {
                    let kind = Kind::Label(label.into());
                    self.lexer.put_back(Token { kind, span: span.clone(), gap: Gap::None });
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

    /// An element of an array that is an input.
    fn element(&mut self, name: &str, span: Span) -> Result<Operand, ReadError> {
        let written = &self.source.text[span.clone()];
        let array = written.split(['[', '(']).next().unwrap_or(written);
        if self.definitions.has_name(array) {
            let message =
                format!("`{}` is defined above, so its elements cannot be inputs", abridged(array));
            return Err(self.error(
                span,
                message,
                "give each element a name of its own, or write `*` for a product",
            ));
        }
        Ok(self.assembler.variable(name))
    }
}

impl Assembler<'_> {
    /// π or Euler's number if the texts make the name that, and otherwise a variable.
    pub(super) fn constant_or_variable(
        &mut self,
        name: &str,
        vocabulary: &Vocabulary,
    ) -> Result<Operand, ReadError> {
        if vocabulary.has_known_call && functions::is_pi(name) {
            if name.starts_with('P') && !self.source.content().contains('[') {
                self.guesses.add(Guess::Pi, name);
            }
            return self.formula(PI, &[]);
        }
        let Some(letter) = ['e', 'E'].into_iter().find(|letter| name.chars().eq([*letter])) else {
            return Ok(self.variable(name));
        };
        if vocabulary.euler_bases.contains(&letter) {
            self.guesses.add(Guess::Euler, name);
            return self.formula(EULER, &[]);
        }
        if vocabulary.has_exponential {
            self.guesses.add(Guess::NotEuler, name);
        }
        Ok(Operand { form: Form::MaybeEuler(letter), ..self.variable(name) })
    }
}
