//! What a name in infix text stands for: a definition, a constant, a variable, labels or a function.

use std::borrow::Cow;

use super::Parser;
use super::definitions::Spelling;
use crate::io::error::abridged;
use crate::io::syntax::apply::Head;
use crate::io::syntax::assembler::{Operand, Operator};
use crate::io::syntax::functions::{self, Meaning};
use crate::io::syntax::guesses::Guess;
use crate::io::syntax::token::{Gap, Kind, Style, Token, array_name};
use crate::io::syntax::vocabulary::{Holds, Split};
use crate::io::{ReadError, Span};

impl<'a> Parser<'a> {
    /// The operand that a name or a label is, or `None` if it has begun a call.
    pub(super) fn name(&mut self, token: Token<'a>) -> Result<Option<Operand>, ReadError> {
        let Some((name, spelling)) = self.spelled(&token) else {
            return Err(self.unexpected(&token));
        };
        let (name, span) = (name.as_ref(), token.span.clone());
        let style = if let Kind::Name(_, style) = token.kind { Some(style) } else { None };
        if self.is_called(name, style, &span)? {
            match style {
                Some(_) => self.function(name, span)?,
                None => self.await_arguments(Head::new(name, None, span))?,
            }
            return Ok(None);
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
    pub(super) fn spelled(&mut self, token: &Token<'a>) -> Option<(Cow<'a, str>, Spelling)> {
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

    /// Whether the name just read is a function. A quoted one has no style, and is no known function.
    fn is_called(
        &mut self,
        name: &str,
        style: Option<Style>,
        span: &Span,
    ) -> Result<bool, ReadError> {
        let next = self.lexer.peek(0)?;
        let may_be_known = matches!(style, Some(Style::Bare | Style::Typeset));
        let Kind::Open(closing @ (')' | ']')) = next.kind else {
            let may_apply = next.kind.starts_operand()
                || matches!(next.kind, Kind::Bar | Kind::Operator(Operator::Pow));
            return Ok(may_apply && may_be_known && self.is_applied_without_bracket(name, span)?);
        };
        let (gap, holds, dialect) =
            (next.gap, self.vocabulary.holds(next.span.start), self.source.dialect);
        let is_index = closing == ']'
            && gap == Gap::None
            && !dialect.is_latex()
            && matches!(style, Some(Style::Bare | Style::Indexed));
        let is_certain = self.source.declares(name)
            || holds == Holds::Comma
            || dialect.is_compiled()
            || is_index;
        if is_certain && gap < Gap::Line {
            return Ok(true);
        }
        if gap > Gap::None {
            let is_applied = may_be_known && self.is_applied_without_bracket(name, span)?;
            if !is_applied && gap == Gap::Space && matches!(holds, Holds::LoneName | Holds::Integer)
            {
                self.assembler.guesses.add(Guess::Factor, name);
            }
            return Ok(is_applied);
        }
        let is_label =
            self.labels.as_ref().is_some_and(|labels| !matches!(labels.split(name), Split::None));
        let is_factor = self.definitions.has_name(name)
            || is_label
            || ((holds == Holds::Sum || self.source.is_pattern)
                && self.vocabulary.is_variable(name));
        if may_be_known
            && (functions::is_familiar(name)
                || (!is_factor && self.assembler.meaning(name).is_some()))
        {
            return Ok(true);
        }
        if holds == Holds::LoneName && self.definitions.has_name(name) {
            self.assembler.guesses.add(Guess::Factor, name);
        }
        Ok(!is_factor && self.looks_like_function(name, style))
    }

    /// Whether it is applied to a lone name or a list somewhere, or is a word. All but the first is a guess.
    fn looks_like_function(&mut self, name: &str, style: Option<Style>) -> bool {
        if self.vocabulary.is_function(name) {
            return true;
        }
        let stem = match style {
            Some(Style::Bare) => name,
            Some(Style::Typeset) => name.split('_').next().unwrap_or(name),
            Some(Style::Indexed) | None => "",
        };
        let is_word = stem.chars().filter(|c| c.is_alphabetic()).nth(1).is_some();
        self.assembler.guesses.add(if is_word { Guess::Function } else { Guess::Factor }, name);
        is_word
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
        let is_new = self.tracks_inputs && self.definitions.note_input(name, spelling, &span);
        let written = &self.source.text[span.clone()];
        let whole = if spelling == Spelling::Indexed { array_name(written) } else { name };
        self.refuse_part_of_definition(name, whole, &span)?;
        if is_new && self.vocabulary.is_function(whole) {
            let guess =
                if whole == name { Guess::FunctionAndVariable } else { Guess::ElementOfFunction };
            self.assembler.guesses.add(guess, written);
        }
        let is_integer_typed = self.source.declared.is_integer(whole);
        if spelling == Spelling::Indexed {
            return Ok(Operand { is_integer_typed, ..self.assembler.variable(name) });
        }
        match self.labels.as_ref().map_or(Split::None, |labels| labels.split(name)) {
            Split::None => Ok(Operand {
                is_integer_typed,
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

    /// `t[0]` or `t.x` is no input if `t` has been defined, and nor is `t` if `t[0]` has.
    fn refuse_part_of_definition(
        &self,
        name: &str,
        whole: &str,
        span: &Span,
    ) -> Result<(), ReadError> {
        let whole = whole.split(['.', '-']).next().unwrap_or(whole);
        let is_defined = match whole == name {
            true => self.definitions.has_array(name),
            false => self.definitions.has_name(whole) || self.definitions.call(whole).is_some(),
        };
        if !is_defined {
            return Ok(());
        }
        let message = format!("`{}` is used both as a whole and by its parts", abridged(whole));
        Err(self.error(
            span.clone(),
            message,
            "give each part a name of its own, or write `*` for a product",
        ))
    }
}
