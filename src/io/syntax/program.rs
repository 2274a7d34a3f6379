//! A whole infix text: definitions such as `t1 = a + b`, and then the result.

use super::Source;
use super::assembler::{Operand, Operator};
use super::infix::{Parser, Spaces};
use super::token::{Gap, Kind, continues_name};
use crate::expr::Expr;
use crate::io::ReadError;
use crate::io::error::abridged;

pub(super) fn parse(source: Source<'_>, spaces: Spaces) -> Result<Expr, ReadError> {
    let mut parser = Parser::new(source, spaces);
    if parser.lexer.peek(0)?.kind == Kind::End {
        return Err(source
            .error(source.start..source.start, "there is no expression")
            .with_hint("write one such as a*(b + c)"));
    }
    let result = parser.statements()?;
    parser.check_scientific_literals()?;
    parser.assembler.finish(result)
}

impl Parser<'_> {
    /// The value of the last statement.
    fn statements(&mut self) -> Result<Operand, ReadError> {
        let text = &self.source.text[self.source.start..self.source.end];
        let has_terminators = text.trim_end().ends_with(';');
        loop {
            let is_definition = self.starts_definition()?;
            let value =
                if is_definition { self.definition(has_terminators)? } else { self.result()? };
            let mut next = self.lexer.next()?;
            let separator =
                matches!(next.kind, Kind::Semicolon | Kind::Punctuation).then(|| next.clone());
            if separator.is_some() {
                next = self.lexer.next()?;
            }
            match (&next.kind, separator) {
                (Kind::End, _) => return Ok(value),
                (Kind::Equals, _) => return Err(self.unexpected(&next)),
                (_, Some(stop)) if stop.kind == Kind::Punctuation && next.gap < Gap::Line => {
                    self.lexer.put_back(next);
                    if !(is_definition && self.starts_definition()?) {
                        return Err(self.unexpected(&stop));
                    }
                }
                _ if is_definition => self.lexer.put_back(next),
                _ => {
                    let hint = "join the parts with an operator; only `name = …` lines may precede the result";
                    return Err(self
                        .source
                        .error(next.span, "a second expression starts here")
                        .with_hint(hint));
                }
            }
        }
    }

    fn starts_definition(&mut self) -> Result<bool, ReadError> {
        Ok(matches!(self.lexer.peek(0)?.kind, Kind::Name(_))
            && self.lexer.peek(1)?.kind == Kind::Equals)
    }

    /// Whether the next line stands alone. A product may run on after `\\`, or in a lone LaTeX formula.
    fn starts_with_operand(&mut self) -> Result<bool, ReadError> {
        let runs_on = self.lexer.is_latex && self.definitions.is_empty();
        let next = self.lexer.peek(0)?;
        Ok((!runs_on
            && next.gap == Gap::Line
            && !matches!(next.kind, Kind::Operator(_) | Kind::Close(_)))
            || self.starts_definition()?)
    }

    fn result(&mut self) -> Result<Operand, ReadError> {
        let start = self.lexer.peek(0)?.span.clone();
        self.has_used_definition = false;
        let value = self.expression(Self::starts_with_operand)?;
        if !self.definitions.is_empty() && !self.has_used_definition {
            let hint = "if this line continues the one above, start it with an operator";
            return Err(self
                .source
                .error(start, "the result uses none of the definitions")
                .with_hint(hint));
        }
        Ok(value)
    }

    fn definition(&mut self, has_terminators: bool) -> Result<Operand, ReadError> {
        let target = self.lexer.next()?;
        let Kind::Name(name) = &target.kind else { return Err(self.unexpected(&target)) };
        self.lexer.next()?;
        let value = self.expression(|parser| {
            Ok(parser.starts_with_operand()?
                || (!has_terminators && parser.starts_negative_result(name)?))
        })?;
        if !self.definitions.contains_key(name.as_ref()) && self.assembler.has_variable(name) {
            let message = format!("`{}` is used before it is defined", abridged(name));
            return Err(self
                .source
                .error(target.span, message)
                .with_hint("move the definition up, or give it another name"));
        }
        self.definitions.insert(name.to_string(), value.bracketed());
        Ok(value)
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
        if before.ends_with('\n') && words.any(|word| self.definitions.contains_key(word)) {
            let message = "this line could be the result, or could continue the definition above";
            return Err(self
                .source
                .error(span, message)
                .with_hint("put a result in brackets; indent a continuation"));
        }
        Ok(false)
    }

    /// `2e1` is 20, but not where `e1` is a variable.
    fn check_scientific_literals(&self) -> Result<(), ReadError> {
        let is_known = |name: &str| {
            self.assembler.has_variable(name)
                || self.definitions.contains_key(name)
                || self.lexer.labels.as_ref().is_some_and(|labels| labels.find(name).is_some())
        };
        let Some((span, name)) = self.lexer.scientific.iter().find(|(_, name)| is_known(name))
        else {
            return Ok(());
        };
        let message = format!("this could be a number, or a multiple of the variable `{name}`");
        Err(self
            .source
            .error(span.clone(), message)
            .with_hint(format!("write `*{name}` for the product, or `*10^…` for the number")))
    }
}
