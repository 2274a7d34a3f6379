//! The egg language, and conversion between its terms and [`Expr`].

use std::fmt;
use std::mem::Discriminant;
use std::sync::Arc;

use egg::{FromOp, Id, Language, RecExpr};
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::expr::{Callee, Expr, ExprBuilder, Function, Node, NodeId};

/// One node of an egg term. In egg's s-expressions the operators are `+ - * / ^`, and `-` with
/// one operand negates. Any other name before operands is a call, as in `(atan2 y x)`. egg drops
/// double quotes, so a variable that is named like a number stands in single ones: `'2'`.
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
    /// A base and its exponent. In an e-graph that is an integer constant, and other powers are calls.
    Pow([Id; 2]),
    /// A function of one or more arguments.
    Call(Box<Call>),
}

/// A call in a [`Term`], whose children are its arguments.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Call {
    name: Arc<str>,
    function: Option<Function>,
    arguments: Vec<Id>,
}

impl Call {
    /// The name of the function.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The function, if its meaning is known.
    pub fn function(&self) -> Option<Function> {
        self.function
    }
}

/// An egg term is not an expression.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TermError {
    /// An operator, and the number of operands that it does not take.
    #[error("`{0}` with {1} operands is not an operation; there are + - * / ^ and calls")]
    UnknownOperator(String, usize),
    /// An integer exponent does not fit 64 bits.
    #[error("an integer exponent must fit 64 bits")]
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
        match (self, other) {
            (Self::Call(one), Self::Call(other)) => {
                (&one.name, one.function, one.arguments.len())
                    == (&other.name, other.function, other.arguments.len())
            }
            _ => self.discriminant() == other.discriminant() && (!self.is_leaf() || self == other),
        }
    }

    fn children(&self) -> &[Id] {
        match self {
            Self::Var(_) | Self::Const(_) => &[],
            Self::Neg(id) => std::slice::from_ref(id),
            Self::Call(call) => &call.arguments,
            Self::Add(ids) | Self::Sub(ids) | Self::Mul(ids) | Self::Div(ids) | Self::Pow(ids) => {
                ids
            }
        }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        match self {
            Self::Var(_) | Self::Const(_) => &mut [],
            Self::Neg(id) => std::slice::from_mut(id),
            Self::Call(call) => &mut call.arguments,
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
            (_, []) => {
                match (op.parse(), op.strip_prefix('\'').and_then(|op| op.strip_suffix('\''))) {
                    (Ok(value), _) => Self::Const(Arc::new(value)),
                    (_, Some(quoted)) if needs_quotes(quoted) => Self::Var(quoted.into()),
                    _ => Self::Var(op.into()),
                }
            }
            ("-" | "neg", &[a]) => Self::Neg(a),
            ("+", &[a, b]) => Self::Add([a, b]),
            ("-", &[a, b]) => Self::Sub([a, b]),
            ("*", &[a, b]) => Self::Mul([a, b]),
            ("/", &[a, b]) => Self::Div([a, b]),
            ("^" | "pow", &[a, b]) => Self::Pow([a, b]),
            _ => {
                let function = Function::named(op);
                let is_name = op.starts_with(|first: char| first.is_alphabetic() || first == '_');
                if !is_name || function.is_some_and(|known| known.arity() != children.len()) {
                    return Err(TermError::UnknownOperator(op.to_owned(), children.len()));
                }
                Self::Call(Box::new(Call { name: op.into(), function, arguments: children }))
            }
        })
    }
}

/// Whether a variable's name reads as a number, or as such a name in quotes.
fn needs_quotes(name: &str) -> bool {
    name.trim_matches('\'').parse::<BigRational>().is_ok()
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Var(name) if needs_quotes(name) => write!(f, "'{name}'"),
            Self::Var(name) => f.write_str(name),
            Self::Call(call) => f.write_str(call.name()),
            Self::Const(value) => write!(f, "{value}"),
            Self::Add(_) => f.write_str("+"),
            Self::Neg(_) | Self::Sub(_) => f.write_str("-"),
            Self::Mul(_) => f.write_str("*"),
            Self::Div(_) => f.write_str("/"),
            Self::Pow(_) => f.write_str("^"),
        }
    }
}

/// The e-node for a node of `expr`, given the ids of its operands and of an exponent. A list has none.
pub(crate) fn term_of(
    expr: &Expr,
    node: Node,
    id: impl Fn(NodeId) -> Id,
    exponent_id: impl FnOnce(i64) -> Option<Id>,
) -> Option<Term> {
    Some(match node {
        Node::Comma(..) => return None,
        Node::Var(variable) => Term::Var(expr.names().name(variable).into()),
        Node::Const(constant) => Term::Const(Arc::new(expr.constant(constant).clone())),
        Node::Neg(a) => Term::Neg(id(a)),
        Node::Add(a, b) => Term::Add([id(a), id(b)]),
        Node::Sub(a, b) => Term::Sub([id(a), id(b)]),
        Node::Mul(a, b) => Term::Mul([id(a), id(b)]),
        Node::Div(a, b) => Term::Div([id(a), id(b)]),
        Node::Pow(base, exponent) => Term::Pow([id(base), exponent_id(exponent)?]),
        Node::Call(callee, arguments) => Term::Call(Box::new(Call {
            name: expr.callee_name(callee).into(),
            function: if let Callee::Known(function) = callee { Some(function) } else { None },
            arguments: expr.items(arguments).into_iter().map(id).collect(),
        })),
    })
}

/// Hands each node of `expr` to `add`, children first, and returns the id given to each. A list is no
/// term, so that no pattern can match one, and it gets the id of its last item.
pub(crate) fn add_terms(expr: &Expr, mut add: impl FnMut(Term) -> Id) -> Vec<Id> {
    try_add_terms(expr, |term| Some(add(term))).unwrap_or_default()
}

/// [`add_terms`], given up as soon as `add` refuses a term.
pub(crate) fn try_add_terms(
    expr: &Expr,
    mut add: impl FnMut(Term) -> Option<Id>,
) -> Option<Vec<Id>> {
    let mut ids: Vec<Id> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        let id = |child: NodeId| ids[child.index()];
        ids.push(match node {
            Node::Comma(_, last) => id(last),
            _ => {
                let term = term_of(expr, node, id, |exponent| add(Term::integer(exponent)))?;
                add(term)?
            }
        });
    }
    Some(ids)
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
        Term::Call(ref call) => {
            let arguments = call.arguments.iter().map(|&argument| operand(argument));
            let list = builder.list(arguments).ok_or(TermError::Malformed)?;
            match call.function {
                Some(function) => builder.call(function, list),
                None => builder.call_unknown(&call.name, list),
            }
        }
        Term::Pow([base, exponent]) => {
            let (sign, magnitude) = match builder[operand(exponent)] {
                Node::Neg(magnitude) => (-1, magnitude),
                _ => (1, operand(exponent)),
            };
            let Some(integer) = builder.as_constant(magnitude).filter(|value| value.is_integer())
            else {
                let arguments = builder.node(Node::Comma(operand(base), operand(exponent)));
                return Ok(builder.call(Function::Pow, arguments));
            };
            let magnitude = integer.numer().to_i64().ok_or(TermError::BadExponent)?;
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
