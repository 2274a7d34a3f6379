//! From a function's name and its arguments to nodes, for either parser.

use num_traits::ToPrimitive;

use super::assembler::{Assembler, Form, Operand, Operator};
use super::functions::{self, COPY_SIGN, EULER, Meaning, PI};
use super::guesses::Guess;
use super::host::Dialect;
use super::vocabulary::Vocabulary;
use crate::expr::{Callee, Function, Node, NodeId};
use crate::io::error::abridged;
use crate::io::{ReadError, Span};

/// A function that waits for its arguments.
pub(super) struct Head {
    pub(super) name: String,
    /// `None` for an unknown function.
    pub(super) meaning: Option<Meaning>,
    pub(super) span: Span,
    /// The 2 of `\sin^2 x`.
    pub(super) exponent: Option<Operand>,
    /// The 3 of `\log_3 x`.
    pub(super) base: Option<Operand>,
    /// Whether a list may stand for the arguments, as in SymPy's LaTeX `f{\left(x, y\right)}`.
    pub(super) is_braced: bool,
}

impl Head {
    pub(super) fn new(name: &str, meaning: Option<Meaning>, span: Span) -> Self {
        Self { name: name.to_owned(), meaning, span, exponent: None, base: None, is_braced: false }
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

    /// A call's value to the power that stood after the function's name, if one did.
    pub(super) fn raise(&mut self, value: Operand, head: &Head) -> Result<Operand, ReadError> {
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
        match arguments {
            _ if head.meaning == Some(Meaning::Matrix) => self.matrix(head, arguments),
            _ if head.meaning == Some(Meaning::Derivative) => self.derivative(head, arguments),
            _ if head.meaning == Some(Meaning::Reshape) => self.reshape(head, arguments),
            [list] if list.form == Form::List && takes_list => {
                let items: Vec<_> =
                    self.builder.items(list.node).into_iter().map(Operand::of).collect();
                self.apply_to_scalars(head, &items)
            }
            _ => self.apply_to_scalars(head, arguments),
        }
    }

    /// SymPy's `Derivative(q(t), t)` and `Derivative(q(t), (t, 2))` are further unknown functions of `t`.
    fn derivative(&mut self, head: &Head, arguments: &[Operand]) -> Result<Operand, ReadError> {
        if !matches!(self.builder[arguments[0].node], Node::Call(Callee::Unknown(_), _)) {
            let message = "only the derivative of an unknown function can be read";
            return Err(self.source.error(
                head.span.clone(),
                message,
                "`pathsum jacobian` works derivatives out",
            ));
        }
        self.guesses.add(Guess::Uninterpreted, &head.name);
        let list = self.flat_list(arguments, &head.span)?.node;
        Ok(Operand::of(self.builder.call_unknown(&head.name, list)))
    }

    fn matrix(&mut self, head: &Head, arguments: &[Operand]) -> Result<Operand, ReadError> {
        // SymPy's `Matrix(2, 2, [a, b, c, d])` and Maple's `Vector(2, [a, b])` give the shape first.
        let is_shape = |shape: &[Operand]| shape.iter().all(|size| size.as_integer().is_some());
        match arguments {
            [shape @ .., entries] if entries.form == Form::List && is_shape(shape) => Ok(*entries),
            _ => self.flat_list(arguments, &head.span),
        }
    }

    /// As in MATLAB, Julia and Fortran. NumPy's fills rows first.
    fn reshape(&mut self, head: &Head, arguments: &[Operand]) -> Result<Operand, ReadError> {
        let list = self.flat_list(arguments, &head.span)?.node;
        let mut items = self.builder.items(list);
        let size = |node| self.builder.as_constant(node).filter(|it| it.is_integer())?.to_usize();
        let shape = items.pop().and_then(size).zip(items.pop().and_then(size));
        let is_by_columns = self.source.text[head.span.clone()].eq_ignore_ascii_case("reshape")
            && self.source.dialect != Dialect::Plain
            && self.builder.items(arguments[0].node).len() == items.len();
        match shape {
            Some((columns, rows))
                if is_by_columns && rows.checked_mul(columns) == Some(items.len()) =>
            {
                let item = |at: usize| Operand::of(items[at % columns * rows + at / columns]);
                self.flat_list(&Vec::from_iter((0..items.len()).map(item)), &head.span)
            }
            _ => {
                let message = "the order of this matrix's items cannot be told";
                Err(self.source.error(
                    head.span.clone(),
                    message,
                    "list them row by row: [[a, b], [c, d]]",
                ))
            }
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
            // Mathematica's `D[x^2, x]`, but not the element `D(i, j)`.
            let is_derivative = name == "D"
                && nodes.len() > 1
                && !matches!(self.builder[nodes[0]], Node::Var(_) | Node::Const(_));
            let is_special =
                (is_derivative || functions::is_special(name)) && !self.source.declares(name);
            if head.meaning.is_some() || is_special {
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
                if !name.eq_ignore_ascii_case("integer")
                    || value.is_integer_typed
                    || value.as_integer().is_some() =>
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
            (Function::Log, &[argument]) if head.base.is_some() => {
                let base = head.base.map_or(argument, |base| base.node);
                self.formula("log(a)/log(b)", &[argument, base])?
            }
            (Function::Sign, [_, _]) => self.formula(COPY_SIGN, arguments)?,
            (Function::Log, &[first, second]) if head.base.is_none() => {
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
            _ if arguments.len() == function.arity() => self.call(function, arguments),
            _ => return Ok(None),
        }))
    }

    /// π or Euler's number if the texts make the name that, and otherwise a variable.
    pub(super) fn constant_or_variable(
        &mut self,
        name: &str,
        vocabulary: &Vocabulary,
    ) -> Result<Operand, ReadError> {
        if vocabulary.has_known_call && functions::is_pi(name) {
            if name.starts_with('P') {
                self.guesses.add(Guess::Pi, name);
            }
            return self.formula(PI, &[]);
        }
        if functions::is_not_finite(name) {
            self.guesses.add(Guess::NotFinite, name);
        }
        let Some(letter) = ['e', 'E', 'ℯ'].into_iter().find(|letter| name.chars().eq([*letter]))
        else {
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
