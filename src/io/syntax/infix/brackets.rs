//! Brackets in infix text: groups, lists, arguments, bars, fractions and roots.

use super::{Binding, Parser, Pending};
use crate::expr::Function;
use crate::io::syntax::apply::Head;
use crate::io::syntax::assembler::{Operand, Operator};
use crate::io::syntax::token::{Gap, Kind, Token};
use crate::io::{ReadError, Span};

/// What becomes of a bracket's content.
pub(super) enum Purpose {
    /// It stands for itself, for a list if it has commas, or between bars for its absolute value.
    Grouping,
    Arguments(Box<Head>),
    /// The `{2}` of `\sin^{2} x`.
    PowerOf(Box<Head>),
    Numerator,
    Denominator(Operand),
    /// The `[3]` of `\sqrt[3]{x}`.
    Degree,
    Radicand(Operand),
}

/// A bracket that is open.
pub(super) struct Bracket {
    purpose: Purpose,
    pub(super) closing: char,
    /// Where its items start in [`Parser::items`].
    first_item: usize,
    has_comma: bool,
}

impl Parser<'_> {
    pub(super) fn open(&mut self, purpose: Purpose, closing: char, span: Span) {
        let first_item = self.items.len();
        self.brackets.push(Bracket { purpose, closing, first_item, has_comma: false });
        self.pending.push((Pending::Bracket, span));
    }

    /// Opens the braces that a LaTeX command needs next.
    pub(super) fn open_argument(&mut self, purpose: Purpose) -> Result<(), ReadError> {
        let token = self.lexer.next()?;
        if token.kind != Kind::Open('}') {
            let (whole, hint) = match purpose {
                Purpose::Radicand(_) => ("root", "write \\sqrt[3]{x}"),
                _ => ("fraction", "write \\frac{a}{b}"),
            };
            return Err(self.error(token.span, format!("a part of the {whole} is missing"), hint));
        }
        self.open(purpose, '}', token.span);
        Ok(())
    }

    /// What follows `\sqrt` or `√`.
    pub(super) fn root(&mut self, span: Span) -> Result<(), ReadError> {
        if self.source.dialect.is_latex() && self.lexer.next_is(&Kind::Open(']'))? {
            self.open(Purpose::Degree, ']', span);
            return Ok(());
        }
        self.function("sqrt", span)
    }

    pub(super) fn comma(
        &mut self,
        item: Operand,
        comma: &Token<'_>,
    ) -> Result<Option<Operand>, ReadError> {
        let item = self.reduce(item, Binding::Sum)?;
        let is_digit = |c: char| c.is_ascii_digit();
        let (before, after) = self.source.text.split_at(comma.span.start);
        let is_decimal = comma.gap == Gap::None
            && before.ends_with(is_digit)
            && after[1..].starts_with(is_digit);
        let is_outermost = self.brackets.len() == 1;
        let takes_items = |bracket: &&mut Bracket| match bracket.purpose {
            Purpose::Grouping if bracket.closing == ')' => !(is_decimal && is_outermost),
            Purpose::Grouping => bracket.closing != '|',
            _ => matches!(bracket.purpose, Purpose::Arguments(_)),
        };
        let Some(bracket) = self.brackets.last_mut().filter(takes_items) else {
            return Err(self.unexpected(comma));
        };
        bracket.has_comma = true;
        self.items.push(item);
        if let Kind::Close(closing) = self.lexer.peek(0)?.kind {
            let span = self.lexer.next()?.span;
            return self.close(None, closing, span);
        }
        Ok(None)
    }

    /// Whether the `]` just read is the first in `A[i][j]`.
    pub(super) fn has_further_index(&mut self) -> Result<bool, ReadError> {
        let is_index = |open: &Bracket| {
            open.closing == ']'
                && matches!(&open.purpose, Purpose::Arguments(head) if head.meaning.is_none())
        };
        let next = self.lexer.peek(0)?;
        Ok(next.kind == Kind::Open(']')
            && next.gap == Gap::None
            && self.brackets.last().is_some_and(is_index))
    }

    /// Goes on as `A[i, j]` would.
    pub(super) fn further_index(&mut self, index: Operand) -> Result<Option<Operand>, ReadError> {
        let index = self.reduce(index, Binding::Sum)?;
        self.items.push(index);
        self.lexer.next().map(|_| None)
    }

    /// `last` is missing after a trailing comma.
    pub(super) fn close(
        &mut self,
        last: Option<Operand>,
        closing: char,
        span: Span,
    ) -> Result<Option<Operand>, ReadError> {
        let last = last.map(|last| self.reduce(last, Binding::Sum)).transpose()?;
        let Some((bracket, (_, opening))) = self.brackets.pop().zip(self.pending.pop()) else {
            let hint = "remove it, or add the opening bracket";
            return Err(self.error(span, "this bracket closes nothing", hint));
        };
        if bracket.closing != closing {
            let [closing, opening] = [&span, &opening].map(|it| &self.source.file[it.clone()]);
            let message = format!("`{closing}` does not match the `{opening}` before it");
            return Err(self.error(span, message, "close the inner bracket first"));
        }
        if let (Purpose::Grouping, false, Some(inside)) =
            (&bracket.purpose, bracket.has_comma, last)
            && closing != '|'
        {
            return Ok(Some(inside.bracketed()));
        }
        let mut items = self.items.split_off(bracket.first_item);
        items.extend(last);
        let inside = items[0];
        Ok(Some(match bracket.purpose {
            Purpose::Grouping if bracket.has_comma => self.assembler.flat_list(&items, &span)?,
            Purpose::Grouping => {
                let argument = self.assembler.scalar(inside, &span)?;
                self.assembler.call(Function::Abs, &[argument])
            }
            Purpose::Arguments(head) => self.call(&head, &items)?,
            Purpose::Denominator(numerator) => {
                self.assembler.binary(Operator::Div, numerator, inside, &span)?
            }
            Purpose::Radicand(degree) => self.assembler.root(inside, degree, &span)?,
            Purpose::PowerOf(head) => return self.raised(*head, inside).map(|()| None),
            Purpose::Numerator => {
                return self.open_argument(Purpose::Denominator(inside)).map(|()| None);
            }
            Purpose::Degree => return self.open_argument(Purpose::Radicand(inside)).map(|()| None),
        }))
    }
}
