//! The public way to walk an expression without text.

use num_rational::BigRational;

use super::{Callee, Expr, Function, Node, NodeId, Program};

/// The distinct subexpressions of an expression or program, operands first, so that one forward loop
/// visits them all at any depth.
///
/// ```
/// use pathsum::expr::{Expr, Part};
///
/// let expr: Expr = "(x + 1)*x^2".parse()?;
/// let view = expr.view();
/// let mut degrees: Vec<i64> = Vec::new();
/// for part in &view.parts {
///     degrees.push(match *part {
///         Part::Variable(_) => 1,
///         Part::Add(a, b) | Part::Sub(a, b) => degrees[a].max(degrees[b]),
///         Part::Mul(a, b) => degrees[a] + degrees[b],
///         Part::Pow(a, exponent) => degrees[a] * exponent,
///         _ => 0,
///     });
/// }
/// assert_eq!(degrees[view.outputs[0]], 3);
/// # Ok::<(), pathsum::io::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct View<'a> {
    /// Each stands after its operands.
    pub parts: Vec<Part<'a>>,
    /// The position of each output in `parts`. An expression has one.
    pub outputs: Vec<usize>,
}

/// One subexpression in a [`View`]. Its operands are positions in [`View::parts`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part<'a> {
    /// A variable, by name.
    Variable(&'a str),
    /// A number that is not negative.
    Constant(&'a BigRational),
    /// The number π.
    Pi,
    /// A change of sign.
    Neg(usize),
    /// A sum.
    Add(usize, usize),
    /// A difference.
    Sub(usize, usize),
    /// A product.
    Mul(usize, usize),
    /// A quotient.
    Div(usize, usize),
    /// A base and an integer exponent.
    Pow(usize, i64),
    /// A known function and its arguments.
    Call(Function, Vec<usize>),
    /// An unknown function, by name, and its arguments.
    UnknownCall(&'a str, Vec<usize>),
}

impl Part<'_> {
    /// The positions of its operands, left first.
    pub fn operands(&self) -> Vec<usize> {
        match *self {
            Self::Variable(_) | Self::Constant(_) | Self::Pi => Vec::new(),
            Self::Neg(a) | Self::Pow(a, _) => vec![a],
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) | Self::Div(a, b) => vec![a, b],
            Self::Call(_, ref arguments) | Self::UnknownCall(_, ref arguments) => arguments.clone(),
        }
    }
}

impl Expr {
    /// Lists the distinct subexpressions.
    pub fn view(&self) -> View<'_> {
        // The −1 in π is not shown, unless something else needs it.
        let mut is_shown = vec![false; self.nodes().len()];
        is_shown[self.root().index()] = true;
        for (id, node) in self.numbered_nodes().rev() {
            if is_shown[id.index()] && !self.is_pi(id) {
                node.children().for_each(|child| is_shown[child.index()] = true);
            }
        }
        let mut parts = Vec::new();
        let mut positions = vec![0; is_shown.len()];
        for (id, _) in self.numbered_nodes().filter(|(id, _)| is_shown[id.index()]) {
            positions[id.index()] = parts.len();
            parts.extend(self.part(id, |operand| positions[operand.index()]));
        }
        let outputs = self.items(self.root()).iter().map(|root| positions[root.index()]).collect();
        View { parts, outputs }
    }

    /// `None` for a list.
    fn part(&self, id: NodeId, at: impl Fn(NodeId) -> usize) -> Option<Part<'_>> {
        let all = |list| self.items(list).into_iter().map(&at).collect();
        Some(match self[id] {
            Node::Var(variable) => Part::Variable(self.names().name(variable)),
            Node::Const(constant) => Part::Constant(self.constant(constant)),
            Node::Neg(a) => Part::Neg(at(a)),
            Node::Add(a, b) => Part::Add(at(a), at(b)),
            Node::Sub(a, b) => Part::Sub(at(a), at(b)),
            Node::Mul(a, b) => Part::Mul(at(a), at(b)),
            Node::Div(a, b) => Part::Div(at(a), at(b)),
            Node::Pow(base, exponent) => Part::Pow(at(base), exponent),
            Node::Call(..) if self.is_pi(id) => Part::Pi,
            Node::Call(Callee::Known(function), list) => Part::Call(function, all(list)),
            Node::Call(callee, list) => Part::UnknownCall(self.callee_name(callee), all(list)),
            Node::Comma(..) => return None,
        })
    }
}

impl Program {
    /// Lists the distinct subexpressions of all outputs.
    pub fn view(&self) -> View<'_> {
        self.body().view()
    }
}
