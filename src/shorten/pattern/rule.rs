//! A rule, checked when it is made.

use super::Flaw;
use crate::expr::{Expr, Node};

/// Whether a variable of a pattern stands for any subexpression, as `?a` does, and not for itself.
pub(crate) fn is_hole(name: &str) -> bool {
    name.starts_with('?')
}

/// The variables, numbers and operators of a pattern, as written out.
pub(crate) fn symbols(pattern: &Expr) -> u64 {
    let mut counts: Vec<u64> = Vec::with_capacity(pattern.nodes().len());
    for node in pattern.nodes() {
        counts
            .push(node.children().map(|child| counts[child.index()]).fold(1, u64::saturating_add));
    }
    counts[pattern.root().index()]
}

/// A condition on a match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Guard {
    /// It is shown not to be zero everywhere.
    Nonzero(Expr),
    /// Arithmetic on constants gives its value.
    Constant(Expr),
}

impl Guard {
    pub(crate) fn operand(&self) -> &Expr {
        let (Self::Nonzero(operand) | Self::Constant(operand)) = self;
        operand
    }
}

/// What a rule claims. A side that is matched has every hole of the other side and of the guards.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Equation {
    pub(crate) left: Expr,
    pub(crate) right: Expr,
    pub(crate) both_ways: bool,
    pub(crate) guards: Vec<Guard>,
}

impl Equation {
    /// The symbols of both sides, as written out.
    pub(crate) fn symbols(&self) -> u64 {
        symbols(&self.left).saturating_add(symbols(&self.right))
    }

    /// Each way that it runs: the side that is matched, and the side that is added.
    pub(crate) fn directions(&self) -> impl Iterator<Item = (&Expr, &Expr)> {
        let backward = self.both_ways.then_some((&self.right, &self.left));
        [(&self.left, &self.right)].into_iter().chain(backward)
    }
}

/// A rewrite from one pattern to another, as read by [`RuleFile`](crate::io::RuleFile).
///
/// It displays as it was written in a rule file, or else as it would be.
#[derive(Clone, Debug)]
pub struct Rule {
    name: String,
    pub(crate) text: Option<String>,
    pub(crate) equation: Equation,
    flaw: Option<Flaw>,
    needs_commuting: bool,
}

impl Rule {
    /// What follows the name, for each direction.
    pub(super) const SUFFIXES: [&str; 2] = ["", "-rev"];

    pub(crate) fn new(name: String, text: Option<String>, equation: Equation) -> Self {
        let flaw = equation.check().err();
        let needs_commuting = matches!(flaw, Some(Flaw::Unequal(_))) || equation.needs_commuting();
        Self { name, text, equation, flaw, needs_commuting }
    }

    pub(crate) fn renamed(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// The name that reports and explanations use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Why the rule is not shown to be sound, if it is not.
    pub fn flaw(&self) -> Option<&Flaw> {
        self.flaw.as_ref()
    }

    /// Whether it can fail for matrices or letters, as `?a*?b => ?b*?a` does.
    pub fn needs_commuting(&self) -> bool {
        self.needs_commuting
    }

    /// Whether it has a minus sign, and so means nothing in a semiring such as min-plus.
    pub fn needs_subtraction(&self) -> bool {
        self.equation.left.subtracts() || self.equation.right.subtracts()
    }

    /// Whether it has a quotient, a negative power or a fraction.
    pub fn needs_division(&self) -> bool {
        [&self.equation.left, &self.equation.right].into_iter().any(|side| {
            let is_fraction =
                |node: &Node| matches!(*node, Node::Const(id) if !side.constant(id).is_integer());
            side.divides() || side.nodes().iter().any(is_fraction)
        })
    }

    /// The variables without a `?`, which match only themselves.
    pub fn fixed_variables(&self) -> impl Iterator<Item = &str> {
        self.equation.left.variables().filter(|name| !is_hole(name))
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        self.name == other.name && self.equation == other.equation
    }
}
