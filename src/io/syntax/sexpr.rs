//! S-expressions as egg writes them, `(+ (* a b) (sin c))`, and programs of lines `(= name …)`.

use std::borrow::Cow;

use super::Source;
use super::apply::Head;
use super::assembler::{Assembler, Operand, Operator};
use super::ending::{Ending, Goal};
use super::token::{Numeral, is_plain_name, leading_word};
use super::vocabulary::Vocabulary;
use crate::expr::Function;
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

/// Whether a list with this bare word at its head is arithmetic.
pub(in crate::io) fn is_operator(word: &str) -> bool {
    operator(word).is_some()
}

const COMMENTS: [&str; 2] = [";", "#"];

fn ends_atom(c: char) -> bool {
    c.is_whitespace() || "();".contains(c)
}

fn leading_atom(text: &str) -> &str {
    &text[..text.find(ends_atom).unwrap_or(text.len())]
}

/// Whether the text opens with a bracket, an operator or function, and a space. `(f x)` is a product,
/// so there an unknown function is in quotes.
pub(super) fn starts(text: &str) -> bool {
    skip_blank(text, COMMENTS).strip_prefix('(').map(str::trim_start).is_some_and(|list| {
        let head = leading_atom(list);
        let is_comment = head == "*" && list.split('"').next().is_some_and(|it| it.contains("*)"));
        let is_head = is_operator(head) || head == "=" || Function::named(head).is_some();
        let rest = match list.strip_prefix('"').and_then(|it| crate::io::escape::unquote(it, '"')) {
            Some((_, length)) => &list[1 + length..],
            None if is_head && !is_comment => &list[head.len()..],
            None => return false,
        };
        let is_infix = !is_head && rest.trim_start().starts_with(['+', '-', '*', '/', '^']);
        rest.starts_with(char::is_whitespace) && !is_infix
    })
}

/// The bare names that do not start a list, and perhaps some words of labels and comments.
pub(super) fn operands(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || c == ')').filter(|word| is_plain_name(word))
}

/// An open list.
enum List {
    /// With its operands so far combined from the left.
    Arithmetic {
        operator: Operator,
        head: Span,
        combined: Option<Operand>,
        operands: usize,
    },
    Call(Head, Vec<Operand>),
}

struct Parser<'a> {
    source: Source<'a>,
    vocabulary: &'a Vocabulary,
    position: usize,
    assembler: Assembler<'a>,
}

pub(super) fn parse<'a>(
    source: Source<'a>,
    vocabulary: &'a Vocabulary,
    goal: Goal,
) -> Result<(Assembler<'a>, Ending), ReadError> {
    let assembler = Assembler::new(source);
    let mut parser = Parser { source, vocabulary, position: source.start, assembler };
    let ending = match (parser.opens_equality(), goal) {
        (false, _) => Ending::formula(parser.expression()?),
        (true, Goal::Equation) => {
            let sides = [parser.expression()?, parser.expression()?];
            parser.close_equality().map(|()| Ending::Equation(sides))?
        }
        (true, _) => Ending::Outputs(parser.outputs()?),
    };
    if !parser.rest().is_empty() {
        let hint = "check that the brackets pair up";
        return Err(source.error(
            parser.position..source.end,
            "the s-expression has already ended",
            hint,
        ));
    }
    Ok((parser.assembler, ending))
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

    /// Passes `(=` if it comes next, and says whether it did.
    fn opens_equality(&mut self) -> bool {
        let list = self.rest().strip_prefix('(').map(str::trim_start);
        let list = list.filter(|list| leading_atom(list) == "=");
        list.inspect(|list| self.position = self.source.end - list.len() + 1).is_some()
    }

    fn close_equality(&mut self) -> Result<(), ReadError> {
        if !self.rest().starts_with(')') {
            let span = self.position..self.position;
            return Err(self.source.error(
                span,
                "a closing bracket must come here",
                "write (= name formula)",
            ));
        }
        self.position += 1;
        Ok(())
    }

    /// Each line gives an output, and defines nothing for the lines below. The first `(=` has been passed.
    fn outputs(&mut self) -> Result<Vec<(String, Operand)>, ReadError> {
        let mut outputs = Vec::new();
        while outputs.is_empty() || self.opens_equality() {
            let name = match self.quoted()? {
                Some(label) => label,
                None => match self.word() {
                    (word, _) if is_plain_name(word) => word.into(),
                    (_, span) => {
                        return Err(self.source.error(
                            span,
                            "a name must come here",
                            "write (= name formula)",
                        ));
                    }
                },
            };
            outputs.push((name.into_owned(), self.expression()?));
            self.close_equality()?;
        }
        Ok(outputs)
    }

    fn expression(&mut self) -> Result<Operand, ReadError> {
        let mut open: Vec<List> = Vec::new();
        loop {
            let next = self.rest().chars().next();
            let operand = match (next, open.pop_if(|_| matches!(next, None | Some(')')))) {
                (Some('('), _) => {
                    open.push(self.open()?);
                    continue;
                }
                (Some(_), Some(list)) => self.close(list)?,
                (
                    None,
                    Some(List::Arithmetic { head: span, .. } | List::Call(Head { span, .. }, _)),
                ) => {
                    return Err(self.source.error(
                        span,
                        "this list is never closed",
                        "add the closing bracket",
                    ));
                }
                (_, None) => self.atom()?,
            };
            match open.last_mut() {
                None => return Ok(operand),
                Some(List::Call(_, arguments)) => arguments.push(operand),
                Some(List::Arithmetic { operator, head, combined, operands }) => {
                    *operands += 1;
                    *combined = Some(match *combined {
                        Some(left) => self.assembler.binary(*operator, left, operand, head)?,
                        None => operand,
                    });
                }
            }
        }
    }

    fn open(&mut self) -> Result<List, ReadError> {
        self.position += 1;
        let start = self.position;
        if let Some(name) = self.quoted()? {
            return Ok(List::Call(Head::new(&name, None, start..self.position), Vec::new()));
        }
        let (word, head) = self.word();
        match operator(word) {
            Some(operator) => Ok(List::Arithmetic { operator, head, combined: None, operands: 0 }),
            None if is_plain_name(word) => {
                Ok(List::Call(Head::new(word, self.assembler.meaning(word), head), Vec::new()))
            }
            None => {
                let message = format!("`{}` is not an operator", abridged(word));
                Err(self.source.error(head, message, "a list starts with + - * / ^ or a function"))
            }
        }
    }

    fn close(&mut self, list: List) -> Result<Operand, ReadError> {
        self.position += 1;
        let (span, count) = match list {
            List::Call(head, arguments) if arguments.is_empty() => (head.span, 0),
            List::Call(head, arguments) => return self.assembler.apply(&head, &arguments),
            List::Arithmetic { operator, head, combined, operands } => {
                let takes_more =
                    operator != Operator::Pow && &self.source.text[head.clone()] != "neg";
                match (operator, operands, combined) {
                    (Operator::Sub, 1, Some(operand)) => {
                        return self.assembler.negate(operand, &head);
                    }
                    (Operator::Pow, 2, Some(power)) => return Ok(power),
                    (_, 2.., Some(combined)) if takes_more => return Ok(combined),
                    _ => (head, operands),
                }
            }
        };
        let head = abridged(&self.source.text[span.clone()]);
        let message = format!("`{head}` has the wrong number of operands: {count}");
        Err(self.source.error(span, message, "write (+ a b), (- a) or (^ a 2)"))
    }

    /// The label in double quotes that comes next, if one does.
    fn quoted(&mut self) -> Result<Option<Cow<'a, str>>, ReadError> {
        if !self.rest().starts_with('"') {
            return Ok(None);
        }
        let (label, length) = self.source.quoted_label(self.position..self.position + 1, '"')?;
        self.position += 1 + length;
        Ok(Some(label))
    }

    fn atom(&mut self) -> Result<Operand, ReadError> {
        if let Some(label) = self.quoted()? {
            return Ok(self.assembler.variable(&label));
        }
        let (word, span) = self.word();
        let is_hole =
            |name: &str| self.source.is_pattern && !name.is_empty() && leading_word(name) == name;
        if is_plain_name(word) {
            let name = self.vocabulary.respelled(word).unwrap_or(word);
            return self.assembler.constant_or_variable(name, self.vocabulary);
        }
        // egg drops double quotes, so a label that looks like a number is in single ones.
        let numeric_label = word.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        if let Some(name) =
            numeric_label.or(word.strip_prefix('?').is_some_and(is_hole).then_some(word))
        {
            return Ok(self.assembler.variable(name));
        }
        match parse_rational(word, self.source.limits) {
            Ok(Some(number)) => Ok(self.assembler.number(&number, Numeral::Decimal).bracketed()),
            Ok(None) => {
                let message = format!("`{}` is neither a name nor a number", abridged(word));
                Err(self.source.error(
                    span,
                    message,
                    "a label with other signs goes in double quotes",
                ))
            }
            Err(limit) => Err(ReadError::from(limit).at(self.source.file, span)),
        }
    }
}
