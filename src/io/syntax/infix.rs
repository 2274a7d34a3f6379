//! One infix expression, by operator precedence on explicit stacks.

use std::fmt::Display;

use super::Source;
use super::assembler::{Assembler, Form, Operand, Operator};
use super::brackets::{Bracket, Purpose};
use super::calls::Head;
use super::definitions::Definitions;
use super::guesses::Guess;
use super::labels::Labels;
use super::lexer::Lexer;
use super::token::{Gap, Kind, Token};
use super::vocabulary::Vocabulary;
use crate::io::error::abridged;
use crate::io::{ReadError, Span};

/// What a space between two operands does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spaces {
    Multiply,
    Separate,
}

/// Something begun, which waits for the operand being read.
pub(super) enum Pending {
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
pub(super) enum Binding {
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

pub(super) struct Parser<'a> {
    pub(super) source: Source<'a>,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) labels: Option<Labels<'a>>,
    pub(super) lexer: Lexer<'a>,
    pub(super) assembler: Assembler<'a>,
    pub(super) definitions: Definitions,
    spaces: Spaces,
    pub(super) pending: Vec<(Pending, Span)>,
    pub(super) brackets: Vec<Bracket>,
    /// The finished items of all open brackets.
    pub(super) items: Vec<Operand>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: Source<'a>, vocabulary: &'a Vocabulary, spaces: Spaces) -> Self {
        Self {
            source,
            vocabulary,
            labels: source.options.labels.map(Labels::new),
            lexer: Lexer::new(source, vocabulary),
            assembler: Assembler::new(source),
            definitions: Definitions::default(),
            spaces,
            pending: Vec::new(),
            brackets: Vec::new(),
            items: Vec::new(),
        }
    }

    /// Reads up to the first token that cannot continue the expression. `ends_before` is asked
    /// about each token outside brackets that starts a line or closes a bracket.
    pub(super) fn expression(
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
                Kind::Operator(operator) => self.binary(operand, operator, token.span)?,
                Kind::Ratio => self.ratio(operand, token.span)?,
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

    pub(super) fn error(&self, span: Span, message: impl Display, hint: impl Display) -> ReadError {
        self.source.error(span, message, hint)
    }

    pub(super) fn unexpected(&self, token: &Token<'_>) -> ReadError {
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
        if operator == Operator::Div && self.is_in_bare_argument() {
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

    /// Multiplies by the operand that `token` starts, if nothing else could be meant.
    fn juxtaposed(
        &mut self,
        left: Operand,
        token: Token<'a>,
    ) -> Result<Option<Operand>, ReadError> {
        let left = self.reduce(left, Binding::Sign)?;
        if let Some((message, hint)) = self.objection_to_product(left, &token)? {
            return Err(self.error(token.span, message, hint));
        }
        let span = token.span.clone();
        let continues_argument = self.is_in_bare_argument() && !self.starts_call(&token);
        self.lexer.put_back(token);
        if !continues_argument {
            return self.binary(left, Operator::Mul, span);
        }
        let left = self.reduce(left, Binding::Coefficient)?;
        if let Some((Pending::Applied(head), _)) = self.pending.last()
            && left.form != Form::Literal
        {
            self.assembler.guesses.add(Guess::LongArgument, &head.name);
        }
        self.pending.push((Pending::Coefficient(left), span));
        Ok(None)
    }

    /// The message and the hint, if `token` may not follow `left` as a factor.
    fn objection_to_product(
        &mut self,
        left: Operand,
        token: &Token<'a>,
    ) -> Result<Option<(&'static str, &'static str)>, ReadError> {
        let is_spaced_bar = token.kind == Kind::Bar
            && !self.source.dialect.is_latex()
            && self.lexer.peek(0)?.gap > Gap::None;
        Ok(Some(if matches!(self.top(), Some(Pending::Binary(_, Operator::Div))) {
            ("this factor could be above or below the `/` before it", "write a/(b*c) or a/b*c")
        } else if matches!(token.kind, Kind::Open(_)) && self.is_in_bare_argument() {
            (
                "this factor could be inside or outside the function before it",
                "put the function's argument in brackets",
            )
        } else if left.form == Form::Literal
            && token.kind == Kind::Fraction
            && self.is_numeric_fraction()?
        {
            ("this could be a mixed number or a product", "put `+` or `\\cdot` before the fraction")
        } else if token.gap == Gap::None && self.source.text[token.span.clone()].starts_with('_') {
            ("this subscript cannot be read", "put it straight after its name, as in a_{12}")
        } else if token.gap == Gap::None
            && token.kind == Kind::Open(']')
            && !self.source.dialect.is_latex()
            && self.source.text[..token.span.start].ends_with(']')
        {
            (
                "this index cannot be read",
                "an index is an integer, as in m[0][1]; a product takes `*`",
            )
        } else if matches!(token.kind, Kind::Number(..))
            || token.gap == Gap::Alignment
            || is_spaced_bar
            || self.source.dialect.is_compiled()
            || (token.gap > Gap::None && self.spaces == Spaces::Separate)
        {
            ("an operator is missing before this", "write `*` for a product, or `^` for a power")
        } else {
            return Ok(None);
        }))
    }

    /// Whether `{1}{2}` comes next, or the like.
    fn is_numeric_fraction(&mut self) -> Result<bool, ReadError> {
        for part in [0, 3] {
            if !matches!(self.lexer.peek(part + 1)?.kind, Kind::Number(..))
                || self.lexer.peek(part + 2)?.kind != Kind::Close('}')
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Applies the pending operators that bind at least this tightly, back to the nearest bracket.
    pub(super) fn reduce(
        &mut self,
        mut operand: Operand,
        at_least: Binding,
    ) -> Result<Operand, ReadError> {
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
                Pending::Applied(head) => self.assembler.apply(&head, &[operand])?,
                Pending::Bracket => operand,
            };
        }
        Ok(operand)
    }

    /// An operator as the text wrote it. C and Fortran round a quotient of integers, so that `1/2*x` is 0.
    pub(super) fn operate(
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
        if dialect.may_be_c() {
            self.assembler.guesses.add(Guess::ExactDivision, "/");
        }
        Ok(Operand { is_integer_typed: false, ..result })
    }
}
