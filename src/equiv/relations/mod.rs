//! Polynomial relations to be assumed, brought to a form by which values can be reduced.
//!
//! The relations are taken one at a time. One that gives a power of some variable in lower powers is
//! used to reduce the others, and is set aside once they no longer have that variable. In the reverse
//! order they then define each such variable from earlier ones, and every value of the remaining
//! variables extends to a complex solution. So they are consistent, and reduction loses no solution.

mod polynomial;

use self::polynomial::{Polynomial, Ring};
use super::algebra::{Halt, evaluate_each};
use crate::expr::{Expr, ExprBuilder, Node, VarId};

/// A higher power is not solved for: values would have as many coefficients.
const HIGHEST_DEGREE: u32 = 64;

/// Equations between polynomials, under which [`Checker::assume`](super::Checker::assume) compares.
///
/// ```
/// use pathsum::equiv::{Checker, Relations, Verdict};
/// use pathsum::expr::Expr;
///
/// let imaginary = Relations::new([("I^2".parse()?, "-1".parse()?)])?;
/// let [left, right]: [Expr; 2] = ["(x + I*y)*(x - I*y)".parse()?, "x^2 + y^2".parse()?];
/// assert_eq!(Checker::new().assume(imaginary).check(&left, &right)?, Verdict::Proved);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Relations {
    polynomials: Vec<Expr>,
    solved: Vec<(String, Vec<Expr>)>,
}

/// Relations cannot be assumed. Each variant has the [`position`](Self::position) of the one at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RelationError {
    /// It has a call, or divides by a variable or by zero.
    #[error("relation {} is not an equation between polynomials", .0 + 1)]
    NotPolynomial(usize),
    /// It is false wherever the others hold.
    #[error("relation {} is a contradiction, alone or with the others", .0 + 1)]
    Contradictory(usize),
    /// It cannot be solved for a power of a variable without losing solutions.
    #[error("relation {} cannot be solved for a power of a variable that the others leave free", .0 + 1)]
    Unsupported(usize),
    /// It grew too long.
    #[error("relation {} is too long when it is multiplied out", .0 + 1)]
    TooLarge(usize),
}

impl RelationError {
    /// The relation at fault, counted from 0.
    pub fn position(&self) -> usize {
        let (Self::NotPolynomial(at)
        | Self::Contradictory(at)
        | Self::Unsupported(at)
        | Self::TooLarge(at)) = self;
        *at
    }
}

impl Relations {
    /// The relations that the two sides of each pair are equal.
    pub fn new(equations: impl IntoIterator<Item = (Expr, Expr)>) -> Result<Self, RelationError> {
        let difference = |(left, right)| ExprBuilder::difference(&left, &right);
        let polynomials: Vec<Expr> = equations.into_iter().map(difference).collect();
        let mut builder = ExprBuilder::new();
        polynomials.iter().for_each(|polynomial| _ = builder.import(polynomial));
        let mut ring = Ring::new(builder.names().len());
        let mut open = Vec::new();
        for (number, expr) in polynomials.iter().enumerate() {
            let variable = |ring: &mut Ring, id| {
                let shared = builder.names().find(expr.names().name(id));
                shared.map(|id| ring.variable(id)).ok_or(Halt::Undefined)
            };
            let mut values =
                evaluate_each(&mut ring, expr, |_| true, variable, |_, _, _| Err(Halt::Undefined));
            open.push(match values.swap_remove(expr.root().index()) {
                Ok(polynomial) => (number, polynomial),
                Err(Halt::Undefined) => return Err(RelationError::NotPolynomial(number)),
                Err(Halt::Exhausted) => return Err(RelationError::TooLarge(number)),
            });
        }
        let mut solved = Vec::new();
        while let Some((variable, relation)) = take_one(&mut ring, &mut open)? {
            let coefficients = solution(&relation, variable, &mut builder);
            solved.push((builder.names().name(variable).to_owned(), coefficients));
        }
        solved.reverse();
        Ok(Self { polynomials, solved })
    }

    /// For each relation, its left side minus its right.
    pub fn polynomials(&self) -> &[Expr] {
        &self.polynomials
    }

    /// Whether nothing is assumed, but for what always holds.
    pub fn is_empty(&self) -> bool {
        self.solved.is_empty()
    }

    /// Variables v, each with the coefficients of vⁿ = Σ cₖ·vᵏ for k below n. A coefficient has only
    /// variables that are free or come earlier.
    pub(crate) fn solved(&self) -> impl Iterator<Item = (&str, &[Expr])> {
        self.solved
            .iter()
            .map(|(variable, coefficients)| (variable.as_str(), coefficients.as_slice()))
    }
}

/// Removes a relation that can be solved for a variable which the rest, once reduced, do not have.
fn take_one(
    ring: &mut Ring,
    open: &mut Vec<(usize, Polynomial)>,
) -> Result<Option<(VarId, Polynomial)>, RelationError> {
    'reduced: loop {
        open.retain(|(_, relation)| !relation.is_zero());
        if let Some((number, _)) =
            open.iter().find(|(_, relation)| relation.variables().next().is_none())
        {
            return Err(RelationError::Contradictory(*number));
        }
        let Some(&(first, _)) = open.first() else { return Ok(None) };
        let is_shared = |open: &[(usize, Polynomial)], variable| {
            open.iter().filter(|(_, other)| other.degree(variable) > 0).count() > 1
        };
        let mut choices = Vec::new();
        for (position, (_, relation)) in open.iter().enumerate() {
            for variable in relation.variables().filter(|&variable| relation.is_monic_in(variable))
            {
                let degree = relation.degree(variable);
                let rank = (degree > 1, is_shared(open, variable), degree);
                choices.extend((degree <= HIGHEST_DEGREE).then_some((rank, position, variable)));
            }
        }
        choices.sort();
        for (_, position, variable) in choices {
            let (pivot, mut has_changed) = (open[position].1.clone(), false);
            for (other, (number, relation)) in open.iter_mut().enumerate() {
                if other != position && relation.degree(variable) >= pivot.degree(variable) {
                    ring.reduce(relation, &pivot, variable)
                        .map_err(|_| RelationError::TooLarge(*number))?;
                    has_changed = true;
                }
            }
            if !is_shared(open, variable) {
                return Ok(Some((variable, open.remove(position).1)));
            } else if has_changed {
                continue 'reduced;
            }
        }
        // As in a*d - b*c = 1: irreducible, so the solutions with a = 0 are limits of the others.
        let linear = open.iter().enumerate().find_map(|(position, (_, relation))| {
            let is_alone = !relation.variables().any(|variable| is_shared(open, variable));
            let variable = relation
                .variables()
                .find(|&it| is_alone && relation.is_irreducibly_linear_in(it))?;
            Some((position, variable))
        });
        let (position, variable) = linear.ok_or(RelationError::Unsupported(first))?;
        return Ok(Some((variable, open.remove(position).1)));
    }
}

fn solution(relation: &Polynomial, variable: VarId, builder: &mut ExprBuilder) -> Vec<Expr> {
    let degree = relation.degree(variable);
    let leading = relation.coefficient(variable, degree).write(builder);
    let divisor = builder.node(Node::Neg(leading));
    let coefficients = (0..degree).map(|exponent| {
        let coefficient = relation.coefficient(variable, exponent).write(builder);
        let quotient = builder.div(coefficient, divisor);
        builder.finish(quotient)
    });
    coefficients.collect()
}
