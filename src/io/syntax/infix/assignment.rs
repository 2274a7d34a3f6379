//! One definition: `name = …`, `out[0] += …` or `f(x) = …`.

use super::Parser;
use super::definitions::{Spelling, Target};
use crate::io::syntax::assembler::{Operand, Operator};
use crate::io::syntax::ending::{Ending, Goal};
use crate::io::syntax::functions::meaning;
use crate::io::syntax::guesses::Guess;
use crate::io::syntax::token::{Gap, Kind, Style, Token, array_name, continues_name};

use crate::io::ReadError;
use crate::io::error::abridged;

impl<'a> Parser<'a> {
    /// Whether `name =` or `f(x, y) =` comes next.
    pub(super) fn starts_definition(&mut self) -> Result<bool, ReadError> {
        let is_known = match &self.lexer.peek(0)?.kind {
            Kind::Name(name, _) | Kind::Function(name) => meaning(name).is_some(),
            Kind::Label(_) => false,
            _ => return Ok(false),
        };
        let mut next = 1;
        if !is_known
            && self.lexer.peek(1)?.gap == Gap::None
            && matches!(self.lexer.peek(1)?.kind, Kind::Open(_))
        {
            while matches!(self.lexer.peek(next)?.kind, Kind::Open(_)) && next < 3 {
                next += 1;
            }
            let brackets = next - 1;
            while matches!(self.lexer.peek(next)?.kind, Kind::Name(..)) {
                next += 2;
                if self.lexer.peek(next - 1)?.kind != Kind::Comma {
                    break;
                }
            }
            if next == brackets + 1 || !matches!(self.lexer.peek(next - 1)?.kind, Kind::Close(_)) {
                return Ok(false);
            }
            next += brackets - 1;
        }
        Ok(matches!(self.lexer.peek(next)?.kind, Kind::Equals | Kind::Update(_)))
    }

    /// Reads up to the `=`, which is known to come, and gives that too.
    fn target(&mut self) -> Result<(Target<'a>, Token<'a>), ReadError> {
        let first = self.lexer.next()?;
        let (name, spelling) = self.spelled(&first).ok_or_else(|| self.unexpected(&first))?;
        let mut parameters = Vec::new();
        let sign = loop {
            let token = self.lexer.next()?;
            if matches!(token.kind, Kind::Equals | Kind::Update(_)) {
                break token;
            }
            if let Some((parameter, spelling)) = self.spelled(&token) {
                // Mathematica's `f[x_] := …`.
                let parameter = parameter.strip_suffix('_').unwrap_or(&parameter);
                let value = self.definitions.use_name(parameter, spelling);
                parameters.push(value.unwrap_or_else(|| self.assembler.variable(parameter)).node);
            }
        };
        let call = self
            .assembler
            .builder
            .list(parameters)
            .map(|list| self.assembler.builder.call_unknown(&name, list));
        let spelling = if call.is_some() { Spelling::Call } else { spelling };
        if call.is_some()
            && self.definitions.call(&name).is_some_and(|earlier| Some(earlier) != call)
        {
            let message = format!("`{}` was defined above with other arguments", abridged(&name));
            return Err(self.error(first.span, message, "give each value its own name"));
        }
        let array = (spelling == Spelling::Indexed)
            .then(|| array_name(&self.source.text[first.span.clone()]));
        Ok((Target { name, spelling, span: first.span, array, call }, sign))
    }

    /// Gives the equation that this is instead, if it is one. `last` is the latest target.
    pub(super) fn definition(
        &mut self,
        last: &mut Option<Target<'a>>,
        has_terminators: bool,
        goal: Goal,
    ) -> Result<Option<Ending>, ReadError> {
        let (mut target, sign) = self.target()?;
        if let Some(last) =
            last.as_ref().filter(|_| target.name == "_" && !self.definitions.has_name("_"))
            && self.continues_last(last, &sign)?
        {
            target = last.clone();
        }
        let (name, spelling) = (target.name.as_ref(), target.spelling);
        let was_input = self.definitions.is_input(name, spelling);
        let mut value = self.expression(|parser| {
            Ok(parser.starts_statement()?
                || (!has_terminators && parser.starts_negative_result(name)?))
        })?;
        if let Kind::Update(operator) = sign.kind {
            let before = self.current_value(&target)?;
            value = self.operate(operator, before, value.bracketed(), &sign.span)?;
        } else if goal != Goal::Program && self.is_at_last_statement()? {
            let is_known =
                self.definitions.is_empty() || was_input || self.definitions.has_name(name);
            if is_known && self.source.text[sign.span.clone()] == *"=" {
                return Ok(Some(Ending::Equation([self.current_value(&target)?, value])));
            }
        }
        if was_input && !self.source.dialect.is_compiled() && !self.mentions(&target, &sign)? {
            let message = format!("`{}` is used before it is defined", abridged(name));
            let hint = "move the definition up, or give it another name";
            return Err(self.error(target.span, message, hint));
        }
        self.assign(&target, value)?;
        *last = Some(target);
        Ok(None)
    }

    fn assign(&mut self, target: &Target<'_>, value: Operand) -> Result<(), ReadError> {
        let name = target.name.as_ref();
        if self.definitions.is_input(name, target.spelling) {
            self.assembler.guesses.add(Guess::UpdatedInput, name);
        }
        let is_integer_typed = self.source.declared.is_integer(target.array.unwrap_or(name));
        let objection =
            if is_integer_typed && !value.is_integer_typed && value.as_integer().is_none() {
                Some((
                    "is declared an integer, so its value would be rounded",
                    "declare it with a floating type",
                ))
            } else if target.array.is_some_and(|array| self.definitions.has_name(array)) {
                Some((
                    "is an element of what was defined above as a whole",
                    "define each element on its own",
                ))
            } else {
                None
            };
        if let Some((message, hint)) = objection {
            return Err(self.error(
                target.span.clone(),
                format!("`{}` {message}", abridged(name)),
                hint,
            ));
        }
        self.definitions.define(target, Operand { is_integer_typed, ..value.bracketed() });
        Ok(())
    }

    /// Whether this is FORM's `_ += …` or `_ = _ + …`, in which `_` stands for the latest target.
    fn continues_last(&mut self, last: &Target<'a>, sign: &Token<'_>) -> Result<bool, ReadError> {
        if sign.kind != Kind::Equals {
            return Ok(true);
        }
        if self.lexer.peek(0)?.kind != Kind::Name("_".into(), Style::Bare) {
            return Ok(false);
        }
        let style = if last.spelling == Spelling::Indexed { Style::Indexed } else { Style::Bare };
        let underscore = self.lexer.next()?;
        self.lexer.put_back(Token { kind: Kind::Name(last.name.clone(), style), ..underscore });
        Ok(true)
    }

    /// Whether the definition just read builds on its target's earlier value, as `x = x + h` does.
    fn mentions(&mut self, target: &Target<'_>, sign: &Token<'_>) -> Result<bool, ReadError> {
        let formula =
            &self.source.text[sign.span.end..self.lexer.peek(0)?.span.start.max(sign.span.end)];
        let written = &self.source.text[target.span.clone()];
        let is_whole = |(at, _): (usize, &str)| {
            !formula[..at].ends_with(continues_name)
                && !formula[at + written.len()..].starts_with(continues_name)
        };
        Ok(sign.kind != Kind::Equals || formula.match_indices(written).any(is_whole))
    }

    /// What the target stands for before its definition takes effect.
    fn current_value(&mut self, target: &Target<'_>) -> Result<Operand, ReadError> {
        let (name, spelling) = (target.name.as_ref(), target.spelling);
        match (self.definitions.use_name(name, spelling), target.call) {
            (Some(value), _) => Ok(value),
            (None, Some(call)) => {
                self.definitions.note_input(name, spelling, &target.span);
                Ok(Operand::of(call))
            }
            (None, None) if spelling == Spelling::Quoted => Ok(self.assembler.variable(name)),
            (None, None) => {
                self.definitions.note_input(name, spelling, &target.span);
                self.assembler.constant_or_variable(name, self.vocabulary)
            }
        }
    }

    fn is_at_last_statement(&mut self) -> Result<bool, ReadError> {
        let is_stop =
            matches!(self.lexer.peek(0)?.kind, Kind::Semicolon | Kind::Comma | Kind::Stop);
        Ok(self.lexer.peek(usize::from(is_stop))?.kind == Kind::End)
    }

    /// A line that starts with a minus continues a definition, unless it uses what is being defined.
    fn starts_negative_result(&mut self, defining: &str) -> Result<bool, ReadError> {
        let next = self.lexer.peek(0)?;
        if next.kind != Kind::Operator(Operator::Sub) || next.gap != Gap::Line {
            return Ok(false);
        }
        let span = next.span.clone();
        let (before, after) = self.source.text[..self.source.end].split_at(span.start);
        let mut words = after.lines().next().unwrap_or_default().split(|c| !continues_name(c));
        if words.clone().any(|word| word == defining) {
            return Ok(true);
        }
        if before.ends_with('\n') && words.any(|word| self.definitions.has_name(word)) {
            let message = "this line could be the result, or could continue the definition above";
            return Err(self.error(
                span,
                message,
                "put a result in brackets; indent a continuation",
            ));
        }
        Ok(false)
    }
}
