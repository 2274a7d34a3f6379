//! Whether what a rule adds is defined wherever what it matches is.
//!
//! The checker proves two sides equal where both are defined, which `log(?a*?b)` and
//! `log(?a) + log(?b)` are. As a rule that would still spoil a formula for negative factors. So each
//! node gets the set of signs that it can have, given that the matched side has a value: `log(?a)` makes
//! `?a` positive. A new call is safe if it is defined for every sign that its arguments can have.

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::number::{folded, literal};
use crate::equiv::{CheckError, Checker};
use crate::expr::{Callee, Expr, ExprBuilder, Function, Node, NodeId};
use crate::random::Rng;

/// A set of the three signs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Signs(u8);

impl Signs {
    const NONE: Self = Self(0);
    const NEGATIVE: Self = Self(1);
    const ZERO: Self = Self(2);
    const POSITIVE: Self = Self(4);
    const NONZERO: Self = Self(5);
    const NOT_NEGATIVE: Self = Self(6);
    const ANY: Self = Self(7);

    fn each(self) -> impl Iterator<Item = Self> + Clone {
        [Self::NEGATIVE, Self::ZERO, Self::POSITIVE].into_iter().filter(move |&it| self.has(it))
    }

    fn has(self, some: Self) -> bool {
        self.0 & some.0 != 0
    }

    // The rest take single signs.

    fn times(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            _ if self == other => Self::POSITIVE,
            _ => Self::NEGATIVE,
        }
    }

    fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, sign) | (sign, Self::ZERO) => sign,
            _ if self == other => self,
            _ => Self::ANY,
        }
    }
}

/// What follows from one side of a rule being defined.
pub(super) struct Domain {
    arena: ExprBuilder,
    /// The nodes of the matched side come first, and are this many.
    matched: usize,
    signs: Vec<Signs>,
    /// Whether each node lies between -1 and 1.
    is_bounded: Vec<bool>,
}

impl Domain {
    pub(super) fn of(matched: &Expr, nonzero: &[Expr]) -> Self {
        let mut arena = ExprBuilder::new();
        arena.import(matched);
        let matched = arena.len();
        let nonzero: Vec<NodeId> = nonzero.iter().map(|expr| arena.import(expr)).collect();
        let (signs, is_bounded) = (vec![Signs::ANY; arena.len()], vec![false; arena.len()]);
        let mut domain = Self { arena, matched, signs, is_bounded };
        nonzero.iter().for_each(|id| domain.signs[id.index()] = Signs::NONZERO);
        loop {
            let before = (domain.signs.clone(), domain.is_bounded.clone());
            domain.infer_from_operands();
            (0..matched).rev().for_each(|index| domain.infer_operands(NodeId::new(index)));
            if (&before.0, &before.1) == (&domain.signs, &domain.is_bounded) {
                return domain;
            }
        }
    }

    /// Whether the expression is zero nowhere in the domain.
    pub(super) fn is_nonzero(&mut self, expr: &Expr) -> bool {
        let id = self.import(expr);
        !self.signs[id.index()].has(Signs::ZERO)
    }

    /// Whether the two are equal on the domain, by the checker's proof for `exp(v)` in place of each
    /// variable that is positive there, and `v^2` in place of each that is not negative.
    pub(super) fn proves(&mut self, matched: &Expr, added: &Expr) -> bool {
        let [left, right] = [matched, added].map(|side| {
            let mut builder = ExprBuilder::new();
            let root = builder.import_with(side, |builder, name| {
                let (variable, known) = (builder.named(name), self.arena.named(name));
                match self.signs.get(known.index()) {
                    Some(&Signs::POSITIVE) => builder.call(Function::Exp, variable),
                    Some(&Signs::NOT_NEGATIVE) => builder.pow(variable, 2),
                    _ => variable,
                }
            });
            builder.finish(root)
        });
        are_equal(&left, &right)
    }

    /// The innermost call in `added` that is not shown to have a value all over the domain.
    pub(super) fn doubtful_call(&mut self, added: &Expr) -> Option<Expr> {
        // The comparison of the sides has already refused a constant that has no value.
        let is_constant = added.constant_nodes();
        let calls = added.numbered_nodes().filter(|(_, node)| matches!(node, Node::Call(..)));
        let calls = calls.filter(|(id, _)| !is_constant[id.index()]);
        calls.map(|(id, _)| added.subexpression(id)).find(|call| {
            let id = self.import(call);
            !self.is_safe(id) && !self.is_matched_in_another_form(id)
        })
    }

    fn import(&mut self, expr: &Expr) -> NodeId {
        let id = self.arena.import(expr);
        self.infer_from_operands();
        id
    }

    fn operands(&self, id: NodeId) -> Vec<NodeId> {
        match self.arena[id] {
            Node::Call(Callee::Known(_), arguments) => self.arena.items(arguments),
            Node::Call(..) | Node::Comma(..) => Vec::new(),
            node => node.children().collect(),
        }
    }

    /// Each choice of a sign for the first and the last operand, with the signs that the node then has.
    fn cases(&self, id: NodeId) -> Vec<([Signs; 2], Signs)> {
        let operands = self.operands(id);
        let signs = |it: Option<&NodeId>| it.map_or(Signs::ANY, |it| self.signs[it.index()]).each();
        let pairs =
            signs(operands.first()).flat_map(|a| signs(operands.last()).map(move |b| [a, b]));
        let pairs = pairs.filter(|[a, b]| a == b || operands.first() != operands.last());
        pairs.map(|pair| (pair, self.outcome(id, pair))).collect()
    }

    /// No sign at all means no value.
    fn outcome(&self, id: NodeId, [a, b]: [Signs; 2]) -> Signs {
        let is_one = |id| self.arena.as_constant(id).is_some_and(BigRational::is_one);
        let function = match self.arena[id] {
            Node::Const(_) if self.arena.as_constant(id).is_some_and(Zero::is_zero) => {
                return Signs::ZERO;
            }
            Node::Const(_) | Node::Pow(_, 0) => return Signs::POSITIVE,
            Node::Add(one, small) | Node::Add(small, one) | Node::Sub(one, small)
                if is_one(one) && self.is_bounded[small.index()] =>
            {
                return Signs::NOT_NEGATIVE;
            }
            Node::Neg(_) => return a.times(Signs::NEGATIVE),
            Node::Add(..) => return a.plus(b),
            Node::Sub(..) => return a.plus(b.times(Signs::NEGATIVE)),
            Node::Div(..) | Node::Pow(_, ..0) if b == Signs::ZERO => return Signs::NONE,
            Node::Mul(..) | Node::Div(..) => return a.times(b),
            Node::Pow(_, exponent) => return if exponent % 2 == 0 { a.times(a) } else { a },
            Node::Call(Callee::Known(function), _) => function,
            Node::Var(_) | Node::Call(..) | Node::Comma(..) => return Signs::ANY,
        };
        use Function as F;
        match (function, a, b) {
            (F::Sqrt, Signs::NEGATIVE, _)
            | (F::Log, Signs::NEGATIVE | Signs::ZERO, _)
            | (F::Pow, Signs::ZERO, Signs::NEGATIVE) => Signs::NONE,
            (F::Sqrt | F::Asin | F::Atan | F::Sinh | F::Tanh | F::Erf | F::Sign, ..) => a,
            (F::Exp | F::Cosh, ..) | (F::Pow, Signs::POSITIVE, _) => Signs::POSITIVE,
            (F::Pow, Signs::ZERO, _) | (F::Acos, ..) => Signs::NOT_NEGATIVE,
            (F::Pow, ..) if self.is_fraction(self.operands(id)[1]) => Signs::NONE,
            (F::Pow, ..) => Signs::NONZERO,
            (F::Abs, ..) => a.times(a),
            (F::Min, ..) => a.min(b),
            (F::Max, ..) => a.max(b),
            (F::Cos, ..) if self.has_matched(F::Tan, self.operands(id)[0]) => Signs::NONZERO,
            (F::Sin | F::Cos | F::Tan | F::Atan2 | F::Log, ..) => Signs::ANY,
        }
    }

    fn is_fraction(&self, id: NodeId) -> bool {
        let value = literal(&self.arena, id).or_else(|| folded(&self.arena, id));
        value.is_some_and(|number| !number.is_integer())
    }

    /// The arguments of each call of the function on the matched side.
    fn matched_calls(&self, function: Function) -> impl Iterator<Item = Vec<NodeId>> {
        (0..self.matched).filter_map(move |index| match self.arena[NodeId::new(index)] {
            Node::Call(callee, list) if callee == Callee::Known(function) => {
                Some(self.arena.items(list))
            }
            _ => None,
        })
    }

    fn has_matched(&self, function: Function, argument: NodeId) -> bool {
        self.matched_calls(function).any(|arguments| arguments == [argument])
    }

    fn infer_from_operands(&mut self) {
        self.signs.resize(self.arena.len(), Signs::ANY);
        self.is_bounded.resize(self.arena.len(), false);
        for id in (0..self.arena.len()).map(NodeId::new) {
            let possible = self.cases(id).iter().fold(0, |all, (_, outcome)| all | outcome.0);
            self.signs[id.index()].0 &= possible;
            use Function as F;
            self.is_bounded[id.index()] |= match self.arena[id] {
                Node::Const(_) => self.arena.as_constant(id).is_some_and(|it| *it <= One::one()),
                Node::Call(Callee::Known(F::Sin | F::Cos | F::Tanh | F::Erf | F::Sign), _) => true,
                Node::Neg(_)
                | Node::Mul(..)
                | Node::Pow(_, 0..)
                | Node::Call(Callee::Known(F::Abs | F::Sqrt), _) => {
                    self.operands(id).iter().all(|operand| self.is_bounded[operand.index()])
                }
                _ => false,
            };
        }
    }

    /// Only for a node that is known to have a value.
    fn infer_operands(&mut self, id: NodeId) {
        let (mut cases, operands) = (self.cases(id), self.operands(id));
        cases.retain(|(_, outcome)| outcome.has(self.signs[id.index()]));
        for (side, operand) in operands.iter().enumerate() {
            self.signs[operand.index()].0 &= cases.iter().fold(0, |all, case| all | case.0[side].0);
        }
        if matches!(self.arena[id], Node::Call(Callee::Known(Function::Asin | Function::Acos), _)) {
            self.is_bounded[operands[0].index()] = true;
        }
    }

    fn is_safe(&mut self, id: NodeId) -> bool {
        let Node::Call(Callee::Known(function), _) = self.arena[id] else { return true };
        let operands = self.operands(id);
        let has_all_cases = self.cases(id).iter().all(|(_, outcome)| *outcome != Signs::NONE);
        match function {
            Function::Asin | Function::Acos => self.is_bounded[operands[0].index()],
            Function::Tan => {
                let cosine = self.arena.call(Function::Cos, operands[0]);
                self.infer_from_operands();
                !self.signs[cosine.index()].has(Signs::ZERO)
                    || matches!(
                        self.arena[operands[0]],
                        Node::Call(Callee::Known(Function::Atan), _)
                    )
            }
            Function::Pow => {
                (has_all_cases && !self.signs[operands[0].index()].has(Signs::NEGATIVE))
                    || self.combines_exponents(operands[0], operands[1])
            }
            _ => has_all_cases,
        }
    }

    /// Whether the exponent is made by `+` and `*` from natural numbers and from exponents that the
    /// base has on the matched side. It is then an integer, or not negative, wherever those have to be.
    fn combines_exponents(&self, base: NodeId, exponent: NodeId) -> bool {
        let mut pending = vec![exponent];
        while let Some(id) = pending.pop() {
            match self.arena[id] {
                _ if self.matched_calls(Function::Pow).any(|it| it == [base, id]) => {}
                _ if self.arena.as_constant(id).is_some_and(BigRational::is_integer) => {}
                Node::Add(a, b) | Node::Mul(a, b) => pending.extend([a, b]),
                _ => return false,
            }
        }
        true
    }

    /// Whether the matched side calls the same function with equal arguments.
    fn is_matched_in_another_form(&self, id: NodeId) -> bool {
        let Node::Call(Callee::Known(function), _) = self.arena[id] else { return false };
        let is_symmetric = matches!(function, Function::Tan | Function::Asin | Function::Acos);
        let are_alike = |(one, other): (NodeId, NodeId)| {
            let [one, other] = [one, other].map(|id| self.arena.finish(id));
            if is_symmetric { are_equal_up_to_sign(&one, &other) } else { are_equal(&one, &other) }
        };
        self.matched_calls(function).any(|it| it.into_iter().zip(self.operands(id)).all(are_alike))
    }
}

fn are_equal(one: &Expr, other: &Expr) -> bool {
    one == other || Checker::new().check(one, other).is_ok_and(|verdict| verdict.is_equal())
}

pub(super) fn are_equal_up_to_sign(one: &Expr, other: &Expr) -> bool {
    let squared = |expr: &Expr| {
        let mut builder = ExprBuilder::new();
        let base = builder.import(expr);
        let square = builder.pow(base, 2);
        builder.finish(square)
    };
    one == other || are_equal(&squared(one), &squared(other))
}

/// Small values for the variables of `matched`, at which it has a value, none of `nonzero` is zero,
/// and `call` has no value.
pub(super) fn point_outside(
    matched: &Expr,
    nonzero: &[Expr],
    call: &Expr,
) -> Option<Vec<(String, BigRational)>> {
    /// In halves. The first tries give all variables the same one.
    const VALUES: [i64; 7] = [-2, 0, 2, 4, -4, 1, -1];
    const TRIES: usize = 40;
    let mut rng = Rng::new(0);
    let mut points = (0..TRIES).map(|attempt| {
        let mut draw = || VALUES.get(attempt).copied().unwrap_or(VALUES[rng.below(VALUES.len())]);
        let value = |name: &str| (name.to_owned(), BigRational::new(draw().into(), 2.into()));
        matched.variables().map(value).collect::<Vec<_>>()
    });
    points.find(|point| {
        // A difference from a number is certain only where there is a value.
        let differs = |expr: &Expr, number: i64| {
            let mut builder = ExprBuilder::new();
            let root = builder.import_with(expr, |builder, name| {
                match point.iter().find(|(variable, _)| variable == name) {
                    Some((_, value)) => builder.constant(value),
                    None => builder.integer(1),
                }
            });
            let number = builder.integer(number);
            let verdict = Checker::new().check(&builder.finish(root), &builder.finish(number));
            verdict.map(|verdict| !verdict.is_equal())
        };
        let has_value = |expr: &Expr| [0, 1].into_iter().any(|it| differs(expr, it) == Ok(true));
        matches!(differs(call, 0), Err(CheckError::UndefinedCall { .. }))
            && has_value(matched)
            && nonzero.iter().all(|expr| differs(expr, 0) == Ok(true))
    })
}
