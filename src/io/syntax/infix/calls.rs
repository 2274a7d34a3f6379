//! Calls in infix text, from the function's name to its arguments.

use super::brackets::Purpose;
use super::definitions::Spelling;
use super::{Parser, Pending};
use crate::expr::Function;
use crate::io::error::abridged;
use crate::io::syntax::apply::Head;
use crate::io::syntax::assembler::{Operand, Operator};
use crate::io::syntax::functions::{self, Meaning};
use crate::io::syntax::guesses::Guess;
use crate::io::syntax::host::Dialect;
use crate::io::syntax::token::{Kind, Token, array_name};
use crate::io::{ReadError, Span};

impl Parser<'_> {
    /// Begins a call of a name that is certainly a function.
    pub(super) fn function(&mut self, name: &str, span: Span) -> Result<(), ReadError> {
        let is_indexed = self.lexer.peek(0)?.kind == Kind::Open(']')
            && functions::may_be_array(name, self.source.dialect)
 // SymPy writes `sign[x]` for Mathematica.
 && (name != "sign" || self.source.dialect == Dialect::C);
        let meaning = self.assembler.meaning(name).filter(|_| !is_indexed);
        let name = self.vocabulary.respelled(name).filter(|_| meaning.is_none()).unwrap_or(name);
        let stem = array_name(&self.source.text[span.clone()]);
        if meaning.is_none()
            && (self.definitions.has_name(name) || self.definitions.has_array(stem))
        {
            let message =
                format!("`{}` is defined above, and is used here as a function", abridged(stem));
            return Err(self.error(
                span,
                message,
                "an index must be an integer, and a product takes `*`",
            ));
        }
        self.after_name(Head::new(name, meaning, span))
    }

    /// Begins `\log_3 x` or Maple's `log[b](x)`.
    pub(super) fn logarithm(&mut self, base: Token<'_>, span: Span) -> Result<(), ReadError> {
        let base = match base.kind {
            Kind::Number(value, numeral) => Some(self.assembler.number(&value, numeral)),
            Kind::Name(name, _) if name == "e" => None,
            Kind::Name(name, _) => match self.definitions.use_name(&name, Spelling::Plain) {
                Some(value) => Some(value),
                None => Some(self.undefined(&name, Spelling::Plain, base.span)?),
            },
            _ => return Err(self.unexpected(&base)),
        };
        base.map(|base| self.assembler.scalar(base, &span)).transpose()?;
        self.after_name(Head {
            base,
            ..Head::new("log", Some(Meaning::Known(Function::Log)), span)
        })
    }

    fn after_name(&mut self, head: Head) -> Result<(), ReadError> {
        if !self.lexer.next_is(&Kind::Operator(Operator::Pow))? {
            return self.await_arguments(head);
        }
        let is_negative = self.lexer.next_is(&Kind::Operator(Operator::Sub))?;
        let token = self.lexer.next()?;
        match token.kind {
            Kind::Open(closing) if !is_negative => {
                self.open(Purpose::PowerOf(Box::new(head)), closing, token.span);
                Ok(())
            }
            Kind::Number(value, numeral) => {
                let exponent =
                    self.assembler.number(&if is_negative { -value } else { value }, numeral);
                self.raised(head, exponent)
            }
            _ => Err(self.error(
                token.span,
                "this power of a function cannot be read",
                "write sin(x)^n",
            )),
        }
    }

    /// Goes on after the exponent in `\sin^2 x` or `\sin^{-1} x`.
    pub(super) fn raised(&mut self, mut head: Head, exponent: Operand) -> Result<(), ReadError> {
        if exponent.as_integer() != Some(-1) {
            head.exponent = Some(exponent);
            return self.await_arguments(head);
        }
        let Some(inverse) = functions::meaning(&format!("arc{}", head.name)) else {
            let message = "this could be an inverse function or a reciprocal";
            return Err(self.error(head.span, message, "write 1/f(x), or the inverse by its name"));
        };
        self.assembler.guesses.add(Guess::InverseFunction, &head.name);
        self.await_arguments(Head { meaning: Some(inverse), ..head })
    }

    pub(super) fn await_arguments(&mut self, mut head: Head) -> Result<(), ReadError> {
        match self.lexer.peek(0)?.kind {
            Kind::Open(closing) if closing != '|' => {
                let span = self.lexer.next()?.span;
                if matches!(self.lexer.peek(0)?.kind, Kind::Close(_)) {
                    let message = format!("`{}` is called with no arguments", abridged(&head.name));
                    return Err(self.error(
                        head.span,
                        message,
                        "write a variable without brackets",
                    ));
                }
                head.is_braced = closing == '}';
                self.open(Purpose::Arguments(Box::new(head)), closing, span);
            }
            _ => {
                let span = head.span.clone();
                self.pending.push((Pending::Applied(Box::new(head)), span));
            }
        }
        Ok(())
    }

    /// Rust's `x.sin()` and `x.powi(2)`.
    pub(super) fn method(
        &mut self,
        receiver: Operand,
        name: &str,
        span: Span,
    ) -> Result<Option<Operand>, ReadError> {
        let Some(meaning) = functions::method(name) else {
            let message = format!("the method `{}` is not supported", abridged(name));
            return Err(self.error(
                span,
                message,
                "write an unknown function as f(x), and a product with `*`",
            ));
        };
        let head = Head::new(name, Some(meaning), span);
        let opening = self.lexer.next()?.span;
        if self.lexer.next_is(&Kind::Close(')'))? {
            return self.assembler.apply(&head, &[receiver]).map(Some);
        }
        self.open(Purpose::Arguments(Box::new(head)), ')', opening);
        self.items.push(receiver);
        Ok(None)
    }

    /// Whether the token is a function, and so ends the argument in `\sin x \cos y`.
    pub(super) fn starts_call(&self, token: &Token<'_>) -> bool {
        match &token.kind {
            Kind::Name(name, _) => functions::is_familiar(name),
            kind => matches!(kind, Kind::Function(_) | Kind::Logarithm | Kind::Root),
        }
    }

    /// A call that `f(x) = …` has defined stands for that value.
    pub(super) fn call(
        &mut self,
        head: &Head,
        arguments: &[Operand],
    ) -> Result<Operand, ReadError> {
        let mut value = self.assembler.apply(head, arguments)?;
        match self.definitions.call(&head.name) {
            Some(defined) if defined == value.node => {
                value = self.definitions.use_name(&head.name, Spelling::Call).unwrap_or(value);
            }
            Some(_) => {
                let message =
                    format!("`{}` was defined above with other arguments", abridged(&head.name));
                return Err(self.error(head.span.clone(), message, "write its formula out here"));
            }
            None if head.meaning.is_none() => {
                _ = self.definitions.note_input(&head.name, Spelling::Call, &head.span)
            }
            None => {}
        }
        self.assembler.raise(value, head)
    }
}
