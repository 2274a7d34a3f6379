//! Square-free factorisation: Yun's algorithm at each point, with only its results interpolated. They
//! are far smaller than the gcd with the derivative.

use super::coordinates::Coordinates;
use super::factor::expect_product;
use super::interpolation::{Anchor, Problem};
use super::line::Splitting;
use super::{Setback, until_lucky};
use crate::poly::modular::{Dense, Field};
use crate::poly::{Failure, Polynomial};
use crate::work::Budget;

/// Coprime, primitive bases with no repeated factor, and distinct exponents, whose product is
/// `primitive`, which has several terms.
pub(super) fn square_free_parts(
    primitive: &Polynomial,
    budget: &mut Budget,
) -> Result<Vec<(Polynomial, u32)>, Failure> {
    let coordinates = Coordinates::new(primitive, budget)?;
    let mut problem = Problem::of_one(primitive, &coordinates, budget)?;
    until_lucky(|attempt| {
        let image = problem.start(&Yun, Anchor::generic(attempt), budget)?;
        if image.degrees().len() == 1 {
            return Ok(vec![(primitive.clone(), 1)]);
        }
        let mut powers = Vec::new();
        for (part, exponent) in problem.finish(&Yun, image, budget)?.iter().zip(1..) {
            if part.degree > 0 {
                powers.push((coordinates.restored(part)?, exponent));
            }
        }
        // The parts are square-free and coprime, since they are so at the anchor.
        expect_product(powers.iter().map(|power| (&power.0, power.1)), primitive, budget)?;
        Ok(powers)
    })
}

/// The parts are the products of the factors that come once, twice, and so on.
struct Yun;

impl Splitting for Yun {
    fn at_point(
        &self,
        inputs: &[Dense],
        field: Field,
        budget: &mut Budget,
    ) -> Result<Vec<Dense>, Setback> {
        let (mut rest, mut slope) = (inputs[0].clone(), inputs[0].derivative(field));
        let mut parts = Vec::new();
        while rest.degree() > 0 {
            let common = rest.gcd(&slope, field, budget)?;
            rest = rest.divided_within(&common, field, budget)?.0;
            slope = slope.divided_within(&common, field, budget)?.0;
            slope = slope.minus(&rest.derivative(field), field);
            parts.push(common);
        }
        // The first is the gcd with the derivative.
        Ok(parts.into_iter().skip(1).collect())
    }
}
