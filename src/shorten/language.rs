//! The egg language, and conversion between its terms and [`Expr`].

use std::fmt;
use std::mem::Discriminant;
use std::sync::Arc;

use egg::{FromOp, Id, Language, RecExpr};
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::expr::{Expr, ExprBuilder, Node, NodeId};

/// One node of an egg term. In egg's s-expressions the operators are `+ - * / ^`, and `-` with
/// one operand negates.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Term {
    /// A variable. It is not an `egg::Symbol`, since those are never freed.
    Var(Arc<str>),
    /// An exact number.
    Const(Arc<BigRational>),
    /// A change of sign.
    Neg(Id),
    /// A sum.
    Add([Id; 2]),
    /// A difference.
    Sub([Id; 2]),
    /// A product.
    Mul([Id; 2]),
    /// A quotient.
    Div([Id; 2]),
    /// A base and its exponent, which must be an integer constant.
    Pow([Id; 2]),
}

/// An egg term is not an expression.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TermError {
    /// An operator, and the number of operands that it does not take.
    #[error("`{0}` with {1} operands is not an operation; there are + - * / and ^")]
    UnknownOperator(String, usize),
    /// An exponent is not an integer constant that fits 64 bits.
    #[error("an exponent must be an integer constant")]
    BadExponent,
    /// There are no nodes, or a node comes before one of its operands.
    #[error("the term is empty or cyclic")]
    Malformed,
}

impl Term {
    pub(crate) fn integer(value: i64) -> Self {
        Self::Const(Arc::new(BigRational::from_integer(value.into())))
    }
}

impl Language for Term {
    type Discriminant = Discriminant<Self>;

    fn discriminant(&self) -> Self::Discriminant {
        std::mem::discriminant(self)
    }

    fn matches(&self, other: &Self) -> bool {
        self.discriminant() == other.discriminant() && (!self.is_leaf() || self == other)
    }

    fn children(&self) -> &[Id] {
        match self {
            Self::Var(_) | Self::Const(_) => &[],
            Self::Neg(id) => std::slice::from_ref(id),
            Self::Add(ids) | Self::Sub(ids) | Self::Mul(ids) | Self::Div(ids) | Self::Pow(ids) => {
                ids
            }
        }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        match self {
            Self::Var(_) | Self::Const(_) => &mut [],
            Self::Neg(id) => std::slice::from_mut(id),
            Self::Add(ids) | Self::Sub(ids) | Self::Mul(ids) | Self::Div(ids) | Self::Pow(ids) => {
                ids
            }
        }
    }
}

impl FromOp for Term {
    type Error = TermError;

    fn from_op(op: &str, children: Vec<Id>) -> Result<Self, TermError> {
        Ok(match (op, children.as_slice()) {
            (_, []) => op
                .parse()
                .map_or_else(|_| Self::Var(op.into()), |value| Self::Const(Arc::new(value))),
            ("-" | "neg", &[a]) => Self::Neg(a),
            ("+", &[a, b]) => Self::Add([a, b]),
            ("-", &[a, b]) => Self::Sub([a, b]),
            ("*", &[a, b]) => Self::Mul([a, b]),
            ("/", &[a, b]) => Self::Div([a, b]),
            ("^" | "pow", &[a, b]) => Self::Pow([a, b]),
            _ => return Err(TermError::UnknownOperator(op.to_owned(), children.len())),
        })
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Var(name) => f.write_str(name),
            Self::Const(value) => write!(f, "{value}"),
            Self::Add(_) => f.write_str("+"),
            Self::Neg(_) | Self::Sub(_) => f.write_str("-"),
            Self::Mul(_) => f.write_str("*"),
            Self::Div(_) => f.write_str("/"),
            Self::Pow(_) => f.write_str("^"),
        }
    }
}

/// Hands each node of `expr` to `add`, children first, and returns the id given to each.
pub(crate) fn add_terms(expr: &Expr, mut add: impl FnMut(Term) -> Id) -> Vec<Id> {
    let mut ids: Vec<Id> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        let id = |child: NodeId| ids[child.index()];
        let term = match node {
            Node::Call(..) | Node::Comma(..) => todo!("calls and lists"),
            Node::Var(variable) => Term::Var(expr.names().name(variable).into()),
            Node::Const(constant) => Term::Const(Arc::new(expr.constant(constant).clone())),
            Node::Neg(a) => Term::Neg(id(a)),
            Node::Add(a, b) => Term::Add([id(a), id(b)]),
            Node::Sub(a, b) => Term::Sub([id(a), id(b)]),
            Node::Mul(a, b) => Term::Mul([id(a), id(b)]),
            Node::Div(a, b) => Term::Div([id(a), id(b)]),
            Node::Pow(base, exponent) => Term::Pow([id(base), add(Term::integer(exponent))]),
        };
        ids.push(add(term));
    }
    ids
}

/// Adds one term to `builder`, where `operand` finds the nodes made for its children.
pub(crate) fn build_term(
    builder: &mut ExprBuilder,
    term: &Term,
    operand: impl Fn(Id) -> NodeId,
) -> Result<NodeId, TermError> {
    Ok(match *term {
        Term::Var(ref name) => builder.named(name),
        Term::Const(ref value) => builder.constant(value),
        Term::Neg(a) => builder.neg(operand(a)),
        Term::Add([a, b]) => builder.add(operand(a), operand(b)),
        Term::Sub([a, b]) => builder.sub(operand(a), operand(b)),
        Term::Mul([a, b]) => builder.mul(operand(a), operand(b)),
        Term::Div([a, b]) => builder.div(operand(a), operand(b)),
        Term::Pow([base, exponent]) => {
            let (sign, magnitude) = match builder[operand(exponent)] {
                Node::Neg(magnitude) => (-1, magnitude),
                _ => (1, operand(exponent)),
            };
            let integer = builder.as_constant(magnitude).filter(|value| value.is_integer());
            let magnitude =
                integer.and_then(|value| value.numer().to_i64()).ok_or(TermError::BadExponent)?;
            builder.pow(operand(base), sign * magnitude)
        }
    })
}

/// Keeps the sharing: the term is as small as the expression.
impl From<&Expr> for RecExpr<Term> {
    fn from(expr: &Expr) -> Self {
        // Unoptimised, `RecExpr::add` walks all earlier nodes to find its own id.
        let mut terms = Vec::with_capacity(expr.nodes().len());
        add_terms(expr, |term| {
            terms.push(term);
            Id::from(terms.len() - 1)
        });
        terms.into()
    }
}

/// Keeps the sharing, and adds any that the term lacks.
impl TryFrom<&RecExpr<Term>> for Expr {
    type Error = TermError;

    fn try_from(terms: &RecExpr<Term>) -> Result<Self, TermError> {
        if !terms.is_dag() {
            return Err(TermError::Malformed);
        }
        let mut builder = ExprBuilder::new();
        let mut nodes: Vec<NodeId> = Vec::with_capacity(terms.len());
        for term in terms {
            nodes.push(build_term(&mut builder, term, |child| nodes[usize::from(child)])?);
        }
        nodes.last().map(|&root| builder.finish(root)).ok_or(TermError::Malformed)
    }
}
