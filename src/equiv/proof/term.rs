//! Reading a monomial with two different coefficients off two diagrams.

use num_rational::BigRational;

use super::diagram::Diagram;
use super::order::Order;
use super::store::{Level, Poly, Shape};
use super::weights::Weight;
use crate::equiv::algebra::{Algebra, Halt};
use crate::expr::VarId;

/// A monomial, with its coefficient on each side.
pub(in crate::equiv) struct Term {
    pub(in crate::equiv) factors: Vec<(VarId, u64)>,
    pub(in crate::equiv) coefficients: [BigRational; 2],
}

impl Term {
    /// A monomial in which two unequal polynomials differ, and that no other such monomial divides.
    pub(super) fn telling_apart(
        diagram: &mut Diagram,
        order: &Order,
        [left, right]: [Poly; 2],
    ) -> Result<Self, Halt> {
        let mut rest = diagram.sub(&left, &right)?.shape;
        let mut powers = Vec::new();
        while rest != Shape::ONE {
            let vertex = diagram.store.vertex(rest);
            rest = if vertex.low == Poly::ZERO {
                powers.push((vertex.level, u64::from(vertex.exponent)));
                vertex.high
            } else {
                vertex.low.shape
            };
        }
        let runs = powers.chunk_by(|a, b| a.0 == b.0);
        let powers: Vec<(Level, u64)> =
            runs.map(|run| (run[0].0, run.iter().map(|power| power.1).sum())).collect();
        let weights = [coefficient(diagram, left, &powers)?, coefficient(diagram, right, &powers)?];
        Ok(Self {
            factors: powers.iter().map(|&(level, power)| (order.variable(level), power)).collect(),
            coefficients: weights.map(|weight| diagram.weights.value(weight).clone()),
        })
    }
}

/// Neighbours in `powers` must be powers of different variables.
fn coefficient(diagram: &mut Diagram, poly: Poly, powers: &[(Level, u64)]) -> Result<Weight, Halt> {
    let Poly { mut weight, mut shape } = poly;
    let mut powers = powers.iter().copied();
    let mut wanted = powers.next();
    while shape != Shape::ONE {
        let vertex = diagram.store.vertex(shape);
        match wanted {
            Some((level, exponent)) if level == vertex.level => {
                wanted = match exponent.checked_sub(vertex.exponent.into()) {
                    None => return Ok(Weight::ZERO),
                    Some(0) => powers.next(),
                    Some(rest) => Some((level, rest)),
                };
                shape = vertex.high;
            }
            _ => {
                weight = diagram.weights.mul(&weight, &vertex.low.weight)?;
                shape = vertex.low.shape;
            }
        }
    }
    Ok(if wanted.is_none() { weight } else { Weight::ZERO })
}
