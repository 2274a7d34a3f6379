//! The greatest common divisor.
//!
//! A gcd at a point has at least the degree of the true one. So a polynomial of that degree that
//! divides both is the gcd, and degree 0 at one point proves that there is none.

use num_rational::BigRational;
use num_traits::One;

use super::coordinates::{Coordinates, Graded};
use super::interpolation::{Anchor, Problem};
use super::line::Splitting;
use super::{Setback, until_lucky};
use crate::poly::arithmetic::quotient;
use crate::poly::integer::common_divisor;
use crate::poly::modular::{Dense, Field};
use crate::poly::work::Meter;
use crate::poly::{Content, Failure, Polynomial, split_content};
use crate::work::Budget;

/// Two polynomials as multiples of their gcd.
pub(crate) struct Gcd {
    /// Has coprime integer coefficients, the first positive.
    pub(crate) common: Polynomial,
    pub(crate) cofactors: [Polynomial; 2],
}

/// Neither may be zero.
pub(crate) fn gcd(
    left: &Polynomial,
    right: &Polynomial,
    budget: &mut Budget,
) -> Result<Gcd, Failure> {
    if left.as_constant().is_some() || right.as_constant().is_some() {
        budget.terms(left.weight() + right.weight())?;
        return Ok(coprime([left, right]));
    }
    budget.terms(4 * (left.weight() + right.weight()))?;
    let [left, right] = [left, right].map(split_content);
    let shared = left.monomial.gcd(&right.monomial);
    let Gcd { common, cofactors } = if left.primitive.len() <= right.primitive.len() {
        of_primitives([&left.primitive, &right.primitive], budget)?
    } else {
        let mut gcd = of_primitives([&right.primitive, &left.primitive], budget)?;
        gcd.cofactors.reverse();
        gcd
    };
    let restore = |cofactor: &Polynomial, content: &Content| {
        cofactor.scaled(&content.monomial.over(&shared).unwrap_or_default(), &content.number)
    };
    let cofactors = [restore(&cofactors[0], &left), restore(&cofactors[1], &right)];
    Ok(Gcd { common: common.scaled(&shared, &BigRational::one()), cofactors })
}

fn coprime(pair: [&Polynomial; 2]) -> Gcd {
    Gcd { common: Polynomial::one(), cofactors: pair.map(Polynomial::clone) }
}

fn of_primitives(
    pair @ [short, long]: [&Polynomial; 2],
    budget: &mut Budget,
) -> Result<Gcd, Failure> {
    let degrees = short.degrees().gcd(&long.degrees());
    if degrees.is_one() {
        return Ok(coprime(pair));
    }
    if short == long {
        return Ok(Gcd {
            common: short.clone(),
            cofactors: [Polynomial::one(), Polynomial::one()],
        });
    }
    let coordinates = Coordinates::new(short, budget)?;
    let inputs = vec![coordinates.graded(short, budget)?, coordinates.graded(long, budget)?];
    // The gcd's leading term divides all the leading terms of both.
    let leading = || inputs.iter().flat_map(Graded::leading_terms);
    let mut scale = inputs[0].leading();
    let term = &mut scale.terms[0];
    term.coefficient = common_divisor(leading().map(|term| &term.coefficient));
    term.monomial = leading().fold(degrees.clone(), |common, term| common.gcd(&term.monomial));
    let degree_of_short = inputs[0].degree;
    let others = degrees.restricted(|variable| variable != coordinates.pivot);
    let mut problem = Problem::new(inputs, scale, &others);

    until_lucky(|attempt| {
        let image = problem.start(&Euclid, Anchor::generic(attempt), budget)?;
        let common = match image.degrees()[0] {
            0 => return Ok(coprime(pair)),
            degree if degree == degree_of_short => short.clone(),
            _ => coordinates.restored(&problem.finish(&Euclid, image, budget)?[0])?,
        };
        let mut cofactor = |whole| quotient(whole, &common, budget)?.ok_or(Setback::Unlucky);
        let cofactors = [cofactor(short)?, cofactor(long)?];
        Ok(Gcd { common, cofactors })
    })
}

struct Euclid;

impl Splitting for Euclid {
    fn at_point(
        &self,
        inputs: &[Dense],
        field: Field,
        budget: &mut Budget,
    ) -> Result<Vec<Dense>, Setback> {
        Ok(vec![inputs[1].gcd(&inputs[0], field, budget)?])
    }
}
