//! S-expressions as egg writes them: `(+ (* a b) c)`.

use super::Source;
use super::assembler::{Assembler, Operand, Operator};
use super::token::{is_plain_name, leading_word};
use crate::expr::Expr;
use crate::io::blank::skip_blank;
use crate::io::error::abridged;
use crate::io::number::parse_rational;
use crate::io::{ReadError, Span};

fn operator(word: &str) -> Option<Operator> {
    Some(match word {
        "+" => Operator::Add,
        "-" | "neg" => Operator::Sub,
        "*" => Operator::Mul,
        "/" => Operator::Div,
        "^" | "**" | "pow" => Operator::Pow,
        _ => return None,
    })
}

const COMMENTS: [&str; 2] = [";", "#"];

fn leading_atom(text: &str) -> &str {
    &text[..text.find(|c: char| c.is_whitespace() || "();".contains(c)).unwrap_or(text.len())]
}

/// Whether the text opens with a bracket, an operator and a space.
pub(super) fn starts(text: &str) -> bool {
    skip_blank(text, COMMENTS).strip_prefix('(').map(str::trim_start).is_some_and(|list| {
        let head = leading_atom(list);
        operator(head).is_some() && list[head.len()..].starts_with(char::is_whitespace)
    })
}

/// An open list, with its operands so far combined from the left.
struct List {
    operator: Operator,
    head: Span,
    combined: Option<Operand>,
    operands: usize,
}

struct Parser<'a> {
    source: Source<'a>,
    position: usize,
    assembler: Assembler<'a>,
}

pub(super) fn parse(source: Source<'_>) -> Result<Expr, ReadError> {
    let mut parser = Parser { source, position: source.start, assembler: Assembler::new(source) };
    let mut open: Vec<List> = Vec::new();
    loop {
        let operand = match (parser.rest().chars().next(), open.last()) {
            (Some('('), _) => {
                open.push(parser.open()?);
                continue;
            }
            (Some(')'), Some(list)) => {
                let operand = parser.close(list)?;
                open.pop();
                operand
            }
            (None, Some(list)) => {
                return Err(source
                    .error(list.head.clone(), "this list is never closed")
                    .with_hint("add the closing bracket"));
            }
            _ => parser.atom()?,
        };
        let Some(list) = open.last_mut() else { return parser.finish(operand) };
        list.operands += 1;
        list.combined = Some(match list.combined {
            Some(left) => {
                parser.assembler.binary(list.operator, left, operand, list.head.clone())?
            }
            None => operand,
        });
    }
}

impl<'a> Parser<'a> {
    /// Moves to the next token.
    fn rest(&mut self) -> &'a str {
        let rest = skip_blank(&self.source.text[self.position..self.source.end], COMMENTS);
        self.position = self.source.end - rest.len();
        rest
    }

    fn word(&mut self) -> (&'a str, Span) {
        let word = leading_atom(self.rest());
        self.position += word.len();
        (word, self.position - word.len()..self.position)
    }

    fn open(&mut self) -> Result<List, ReadError> {
        self.position += 1;
        let (word, head) = self.word();
        let unknown = || {
            let message = format!("`{}` is not an operator", abridged(word));
            self.source.error(head.clone(), message).with_hint("a list starts with + - * / or ^")
        };
        Ok(List {
            operator: operator(word).ok_or_else(unknown)?,
            head,
            combined: None,
            operands: 0,
        })
    }

    fn close(&mut self, list: &List) -> Result<Operand, ReadError> {
        self.position += 1;
        let head = &self.source.text[list.head.clone()];
        match (list.operator, list.operands, list.combined) {
            (Operator::Sub, 1, Some(operand)) => Ok(self.assembler.negate(operand)),
            (Operator::Pow, 2, Some(power)) => Ok(power),
            (operator, 2.., Some(combined)) if operator != Operator::Pow && head != "neg" => {
                Ok(combined)
            }
            (_, count, _) => {
                let message = format!("`{head}` has the wrong number of operands: {count}");
                Err(self
                    .source
                    .error(list.head.clone(), message)
                    .with_hint("write (+ a b), (- a) or (^ a 2)"))
            }
        }
    }

    fn atom(&mut self) -> Result<Operand, ReadError> {
        if self.rest().starts_with('"') {
            let (label, length) =
                self.source.quoted_label(self.position..self.position + 1, '"')?;
            self.position += 1 + length;
            return Ok(self.assembler.variable(&label));
        }
        let (word, span) = self.word();
        let is_hole =
            |name: &str| self.source.is_pattern && !name.is_empty() && leading_word(name) == name;
        if is_plain_name(word) || word.strip_prefix('?').is_some_and(is_hole) {
            return Ok(self.assembler.variable(word));
        }
        match parse_rational(word, self.source.limits) {
            Ok(Some(number)) => Ok(self.assembler.number(&number).bracketed()),
            Ok(None) => {
                let message = format!("`{}` is neither a name nor a number", abridged(word));
                Err(self
                    .source
                    .error(span, message)
                    .with_hint("a label with other signs goes in double quotes"))
            }
            Err(limit) => Err(ReadError::from(limit).at(self.source.text, span)),
        }
    }

    fn finish(&mut self, root: Operand) -> Result<Expr, ReadError> {
        if self.rest().is_empty() {
            return self.assembler.finish(root);
        }
        let error =
            self.source.error(self.position..self.source.end, "the s-expression has already ended");
        Err(error.with_hint("check that the brackets pair up"))
    }
}
