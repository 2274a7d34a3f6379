//! What each kind of operation costs.

use std::str::FromStr;

use crate::expr::{Expr, Node, NodeId, Program};

/// A weight for each kind of operation. By default all are 1, and the total is [`Size::operations`].
///
/// It parses from a list such as `mul=3,div=10`, in which the kinds left out cost 1.
///
/// ```
/// use pathsum::{expr::Expr, shorten::OperationCosts};
///
/// let costs: OperationCosts = "mul=3,div=10".parse()?;
/// assert_eq!(costs.of(&"a*b/c + 2*a".parse::<Expr>()?), 3 + 10 + 1 + 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// [`Size::operations`]: crate::expr::Size::operations
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct OperationCosts {
    /// A sum or a difference.
    pub add: u16,
    /// A product of two different factors, neither of them a constant.
    pub mul: u16,
    /// A product with a constant.
    pub scale: u16,
    /// A product of something with itself, also within a power.
    pub square: u16,
    /// A quotient, also by a constant.
    pub div: u16,
    /// A call of any function.
    pub call: u16,
}

/// A list of costs that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OperationCostsError {
    /// An item of the list, given here, is not `kind=cost` with a whole number in range.
    #[error("`{0}` is not a kind and a whole number from 0 to 65535, as in `mul=3`")]
    Malformed(String),
    /// No kind has this name.
    #[error("`{0}` is no kind of operation; the kinds are add, mul, scale, square, div and call")]
    UnknownKind(String),
    /// This kind is given more than once.
    #[error("`{0}` is given two costs")]
    Repeated(String),
}

impl OperationCosts {
    /// Every operation costs 1.
    pub const UNIT: Self = Self { add: 1, mul: 1, scale: 1, square: 1, div: 1, call: 1 };

    /// Rough times of `f64` operations on a desktop processor, where an addition takes 1.
    pub const TIME: Self = Self { div: 8, call: 40, ..Self::UNIT };

    /// These costs, but for the kinds in a list such as `mul=3,div=10`.
    pub fn with(self, list: &str) -> Result<Self, OperationCostsError> {
        let (mut costs, mut given) = (self, Vec::new());
        for item in list.split(',').map(str::trim) {
            let malformed = || OperationCostsError::Malformed(item.to_owned());
            let (kind, cost) = item.split_once('=').ok_or_else(malformed)?;
            let kind = kind.trim_end();
            let field = match kind {
                "add" => &mut costs.add,
                "mul" => &mut costs.mul,
                "scale" => &mut costs.scale,
                "square" => &mut costs.square,
                "div" => &mut costs.div,
                "call" => &mut costs.call,
                _ => return Err(OperationCostsError::UnknownKind(kind.to_owned())),
            };
            *field = cost.trim_start().parse().map_err(|_| malformed())?;
            if given.contains(&kind) {
                return Err(OperationCostsError::Repeated(kind.to_owned()));
            }
            given.push(kind);
        }
        Ok(costs)
    }

    /// The total for all outputs, which share what they have in common.
    pub fn of_program(&self, program: &Program) -> u64 {
        self.of(program.body())
    }

    /// The total when each distinct subexpression is computed once.
    pub fn of(&self, expr: &Expr) -> u64 {
        if *self == Self::UNIT {
            return expr.operations();
        }
        let is_constant = expr.constant_nodes();
        let computed = expr.nodes().iter().zip(expr.steps()).filter(|&(_, steps)| steps > 0);
        computed.map(|(&node, _)| self.of_node(node, |id| is_constant[id.index()])).sum()
    }

    fn of_node(&self, node: Node, is_constant: impl Fn(NodeId) -> bool) -> u64 {
        u64::from(match node {
            Node::Var(_) | Node::Const(_) | Node::Neg(_) | Node::Comma(..) => 0,
            Node::Add(..) | Node::Sub(..) => self.add,
            Node::Mul(a, b) => self.of_product(is_constant(a) || is_constant(b), a == b),
            Node::Div(..) => self.div,
            Node::Call(..) => self.call,
            Node::Pow(_, exponent) => return self.of_power(exponent),
        })
    }

    pub(crate) fn of_product(&self, has_constant: bool, is_square: bool) -> u16 {
        match (has_constant, is_square) {
            (true, _) => self.scale,
            (false, true) => self.square,
            (false, false) => self.mul,
        }
    }

    /// The cost of square-and-multiply, and of one division if the exponent is negative.
    pub(crate) fn of_power(&self, exponent: i64) -> u64 {
        let magnitude = exponent.unsigned_abs().max(1);
        let counts = [magnitude.ilog2(), magnitude.count_ones() - 1, u32::from(exponent < 0)];
        let costs = [self.square, self.mul, self.div];
        counts.into_iter().zip(costs).map(|(count, cost)| u64::from(count) * u64::from(cost)).sum()
    }

    /// The least and the greatest cost of a sum or a product, taking a free one as 1.
    pub(super) fn ring_range(&self) -> (u16, u16) {
        let costs = [self.add, self.mul, self.scale, self.square].map(|cost| cost.max(1));
        costs.into_iter().fold((u16::MAX, 1), |range, cost| (range.0.min(cost), range.1.max(cost)))
    }
}

impl Default for OperationCosts {
    fn default() -> Self {
        Self::UNIT
    }
}

impl FromStr for OperationCosts {
    type Err = OperationCostsError;

    fn from_str(list: &str) -> Result<Self, Self::Err> {
        Self::UNIT.with(list)
    }
}
