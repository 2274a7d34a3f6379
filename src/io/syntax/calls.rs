//! From a function's name and its arguments to nodes.

use super::assembler::{Assembler, Form, Operand, Operator};
use super::brackets::Purpose;
use super::functions::{self, COPY_SIGN, Meaning};
use super::guesses::Guess;
use super::host::Dialect;
use super::infix::{Parser, Pending};
use super::token::{Kind, Token};
use crate::expr::{Function, NodeId};
use crate::io::error::abridged;
use crate::io::{ReadError, Span};

/// A function that waits for its arguments.
pub(super) struct Head {
    pub(super) name: String,
    /// `None` for an unknown function.
    pub(super) meaning: Option<Meaning>,
    pub(super) span: Span,
    /// The 2 of `\sin^2 x`.
    exponent: Option<Operand>,
    /// Whether a list may stand for the arguments, as in SymPy's LaTeX `f{\left(x, y\right)}`.
    is_braced: bool,
}

impl Head {
    pub(super) fn new(name: &str, meaning: Option<Meaning>, span: Span) -> Self {
        Self { name: name.to_owned(), meaning, span, exponent: None, is_braced: false }
    }
}

impl<'a> Parser<'a> {
    /// Begins a call of a name that is certainly a function.
    pub(super) fn function(&mut self, name: &str, span: Span) -> Result<(), ReadError> {
        let meaning = self.assembler.meaning(name);
        let respelled = self.vocabulary.respelled(name).filter(|_| meaning.is_none());
        let mut head = Head::new(respelled.unwrap_or(name), meaning, span);
        if self.source.dialect.is_latex()
            && let Some(base) = name.strip_prefix("log").filter(|_| head.meaning.is_none())
        {
            let is_subscript = self.source.text[head.span.clone()].starts_with(r"\log_");
            head.meaning =
                (is_subscript && !base.contains('{')).then_some(Meaning::Known(Function::Log));
        }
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
        let Some(inverse) = functions::meaning(&format!("a{}", head.name))
            .filter(|_| !head.name.starts_with(['l', 'm']))
        else {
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
        let Some(meaning) = functions::meaning(name) else {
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
            kind => matches!(kind, Kind::Function(_) | Kind::Root),
        }
    }

    /// A call that `f(x) = …` has defined stands for that value.
    pub(super) fn call(
        &mut self,
        head: &Head,
        arguments: &[Operand],
    ) -> Result<Operand, ReadError> {
        let call = self.assembler.apply(
            &Head { exponent: None, name: head.name.clone(), span: head.span.clone(), ..*head },
            arguments,
        )?;
        let value = match self.definitions.use_call(&head.name) {
            Some((defined, value)) if defined == call.node => value,
            Some(_) => {
                let message =
                    format!("`{}` was defined above with other arguments", abridged(&head.name));
                return Err(self.error(head.span.clone(), message, "write its formula out here"));
            }
            None => call,
        };
        self.assembler.raise(value, head)
    }
}

impl Assembler<'_> {
    /// A declared name is an unknown function, unless we print a known one under it.
    pub(super) fn meaning(&self, name: &str) -> Option<Meaning> {
        if self.source.dialect == Dialect::Fortran && name.eq_ignore_ascii_case("real") {
            return Some(Meaning::Cast);
        }
        functions::meaning(name)
            .filter(|_| !self.source.declares(name) || Function::named(name).is_some())
    }

    fn raise(&mut self, value: Operand, head: &Head) -> Result<Operand, ReadError> {
        head.exponent
            .map_or(Ok(value), |exponent| self.binary(Operator::Pow, value, exponent, &head.span))
    }

    /// There must be at least one argument.
    pub(super) fn apply(
        &mut self,
        head: &Head,
        arguments: &[Operand],
    ) -> Result<Operand, ReadError> {
        self.check_size(&head.span)?;
        let takes_list = head.is_braced
            || matches!(head.meaning, Some(Meaning::Known(Function::Min | Function::Max)));
        let value = match arguments {
            _ if head.meaning == Some(Meaning::Matrix) => self.matrix(head, arguments)?,
            [list] if list.form == Form::List && takes_list => {
                let items: Vec<_> =
                    self.builder.items(list.node).into_iter().map(Operand::of).collect();
                self.apply_to_scalars(head, &items)?
            }
            _ => self.apply_to_scalars(head, arguments)?,
        };
        self.raise(value, head)
    }

    fn matrix(&mut self, head: &Head, arguments: &[Operand]) -> Result<Operand, ReadError> {
        // SymPy's `Matrix(2, 2, [a, b, c, d])` and Maple's `Vector(2, [a, b])` give the shape first.
        let is_shape = |shape: &[Operand]| shape.iter().all(|size| size.as_integer().is_some());
        match arguments {
            [shape @ .., entries] if entries.form == Form::List && is_shape(shape) => Ok(*entries),
            _ => self.flat_list(arguments, &head.span),
        }
    }

    fn apply_to_scalars(
        &mut self,
        head: &Head,
        arguments: &[Operand],
    ) -> Result<Operand, ReadError> {
        let (name, span) = (head.name.as_str(), &head.span);
        if matches!(head.meaning, Some(Meaning::Refused | Meaning::Equation)) {
            let message = format!("the function `{}` is not supported here", abridged(name));
            let hint = match head.meaning {
                Some(Meaning::Equation) => "`pathsum check` takes one equation",
                _ => {
                    "work it out first; for a product write `*`, and for an unknown function `--function`"
                }
            };
            return Err(self.source.error(span.clone(), message, hint));
        }
        let nodes: Vec<NodeId> =
            arguments.iter().map(|&it| self.scalar(it, span)).collect::<Result<_, _>>()?;
        let Some(meaning) = head.meaning.filter(|&meaning| meaning != Meaning::Uninterpreted)
        else {
            if head.meaning.is_some() {
                self.guesses.add(Guess::Uninterpreted, name);
            }
            let list = self.list(&nodes);
            return Ok(Operand::of(self.builder.call_unknown(name, list)));
        };
        let result = match (meaning, arguments) {
            (Meaning::Known(function), _) => self.known(function, head, &nodes)?,
            (Meaning::Operator(operator @ (Operator::Add | Operator::Mul)), [first, rest @ ..])
                if !rest.is_empty() =>
            {
                Some(
                    rest.iter().try_fold(*first, |left, &right| {
                        self.binary(operator, left, right, span)
                    })?,
                )
            }
            (Meaning::Operator(operator), &[left, right]) => {
                Some(self.binary(operator, left, right, span)?)
            }
            (Meaning::Operator(Operator::Div), &[whole]) if whole.form == Form::Literal => {
                Some(whole)
            }
            (Meaning::Formula(formula, arity), _) if arity == nodes.len() => {
                Some(self.formula(formula, &nodes)?)
            }
            (Meaning::Delicate(formula, arity), _) if arity == nodes.len() => {
                self.guesses.add(Guess::Rewritten, name);
                Some(self.formula(formula, &nodes)?)
            }
            (Meaning::Root, &[radicand, degree]) => Some(self.root(radicand, degree, span)?),
            // `Integer(x)` rounds. Fortran's `real(x, 8)` names a kind.
            (Meaning::Cast, &[value])
                if !name.eq_ignore_ascii_case("integer") || value.as_integer().is_some() =>
            {
                Some(value)
            }
            (Meaning::Cast, &[value, _]) if self.source.dialect == Dialect::Fortran => Some(value),
            _ => None,
        };
        let result = result.ok_or_else(|| {
            let (name, count) = (abridged(name), nodes.len());
            let message =
                format!("the function `{name}` cannot take these arguments: there are {count}");
            self.source.error(span.clone(), message, "for a product, write `*` after the name")
        })?;
        let is_exact_integer =
            matches!(meaning, Meaning::Known(Function::Abs | Function::Min | Function::Max))
                && !name.starts_with('f')
                && arguments.iter().all(|argument| argument.is_integer_typed);
        Ok(Operand { is_integer_typed: is_exact_integer, ..result })
    }

    /// `None` if there are too many arguments or too few.
    fn known(
        &mut self,
        function: Function,
        head: &Head,
        arguments: &[NodeId],
    ) -> Result<Option<Operand>, ReadError> {
        let name = head.name.as_str();
        Ok(Some(match (function, arguments) {
            (Function::Min | Function::Max, [first, rest @ ..]) if !rest.is_empty() => rest
                .iter()
                .fold(Operand::of(*first), |left, &right| self.call(function, &[left.node, right])),
            (Function::Atan, &[x, y]) if name == "ArcTan" => self.call(Function::Atan2, &[y, x]),
            (Function::Atan, &[y, x]) => self.call(Function::Atan2, &[y, x]),
            (Function::Sign, [_, _]) => self.formula(COPY_SIGN, arguments)?,
            (Function::Log, &[first, second]) => {
                let is_julia = self.source.dialect == Dialect::Elementwise;
                if name != "Log" {
                    self.guesses
                        .add(if is_julia { Guess::BaseFirst } else { Guess::BaseLast }, name);
                }
                let is_base_first = name == "Log" || is_julia;
                self.formula(
                    "log(a)/log(b)",
                    &if is_base_first { [second, first] } else { [first, second] },
                )?
            }
            // `\log_3 x` or `\log_b x`.
            (Function::Log, &[argument]) if functions::meaning(name).is_none() => {
                let base = name.trim_start_matches("log");
                let base = match base.parse() {
                    Ok(integer) => self.integer(integer),
                    Err(_) if base == "_e" => return Ok(Some(self.call(function, arguments))),
                    Err(_) => self.variable(base.trim_start_matches('_')),
                };
                self.formula("log(a)/log(b)", &[argument, base.node])?
            }
            _ if arguments.len() == function.arity() => self.call(function, arguments),
            _ => return Ok(None),
        }))
    }
}
