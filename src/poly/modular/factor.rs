//! Factoring modulo a prime p, after Cantor and Zassenhaus.
//!
//! The irreducible factors of degree d are those that divide `x^(p^d) − x`, so gcds sort the factors
//! by degree. Modulo each of them the trace of a random polynomial is a random number, and a gcd parts
//! the factors where that is a square from the others. Raising to the power p is linear, so it is done
//! by a matrix. The time is cubic in the degree.

use super::{Dense, Element, Field};
use crate::poly::Failure;
use crate::poly::work::Meter;
use crate::power::by_squaring;
use crate::random::Rng;
use crate::work::Budget;

/// A monic square-free polynomial, as the products of its factors of each degree.
pub(in crate::poly) struct DistinctDegrees {
    /// Each product, and the degree of its factors.
    products: Vec<(Dense, usize)>,
    frobenius: Frobenius,
}

impl DistinctDegrees {
    pub(in crate::poly) fn new(
        monic: Dense,
        field: Field,
        budget: &mut Budget,
    ) -> Result<Self, Failure> {
        let x = Dense::new(vec![Element::ZERO, field.one]);
        let mut frobenius = Frobenius::new(monic.clone(), &x, field, budget)?;
        let (mut rest, mut products) = (monic, Vec::new());
        let (mut degree, mut power) = (1, frobenius.of_x.clone());
        while 2 * degree <= rest.degree() {
            if degree > 1 {
                power = frobenius.apply(&power, budget)?;
            }
            let product = rest.gcd(&power.minus(&x, field), field, budget)?;
            if product.degree() > 0 {
                rest = rest.divided_within(&product, field, budget)?.0;
                products.push((product, degree));
            }
            degree += 1;
        }
        products.extend((rest.degree() > 0).then(|| (rest.clone(), rest.degree())));
        Ok(Self { products, frobenius })
    }

    pub(in crate::poly) fn field(&self) -> Field {
        self.frobenius.field
    }

    /// The number of irreducible factors.
    pub(in crate::poly) fn count(&self) -> usize {
        self.products.iter().map(|(product, degree)| product.degree() / degree).sum()
    }

    /// The monic irreducible factors.
    pub(in crate::poly) fn split(mut self, budget: &mut Budget) -> Result<Vec<Dense>, Failure> {
        let field = self.field();
        let (mut rng, mut factors) = (Rng::new(field.prime), Vec::new());
        for (product, degree) in self.products {
            if product.degree() == degree {
                factors.push(product);
                continue;
            }
            let mut conjugate: Dense = (0..product.len()).map(|_| field.random(&mut rng)).collect();
            conjugate = conjugate.divided_within(&product, field, budget)?.1;
            let mut trace = conjugate.clone();
            for _ in 1..degree {
                conjugate = self.frobenius.apply(&conjugate, budget)?;
                trace = trace.plus(&conjugate, field);
            }
            let mut pending = vec![product];
            while let Some(piece) = pending.pop() {
                if piece.degree() <= degree {
                    factors.extend((piece.degree() > 0).then_some(piece));
                    continue;
                }
                let shifted = trace.plus(&Dense::constant(field.random(&mut rng)), field);
                let sign = power_modulo(&shifted, field.prime / 2, &piece, field, budget)?;
                let sign = sign.minus(&Dense::constant(field.one), field);
                let squares = piece.gcd(&sign, field, budget)?;
                pending.extend([piece.divided_within(&squares, field, budget)?.0, squares]);
            }
        }
        Ok(factors)
    }
}

/// Raising to the power p, modulo a polynomial.
struct Frobenius {
    field: Field,
    modulus: Dense,
    of_x: Dense,
    /// Row i has the coefficients of xⁱ in the images of 1, x, x², …. It is filled at its first use.
    rows: Vec<Vec<Element>>,
}

impl Frobenius {
    fn new(modulus: Dense, x: &Dense, field: Field, budget: &mut Budget) -> Result<Self, Failure> {
        let of_x = power_modulo(x, field.prime, &modulus, field, budget)?;
        Ok(Self { field, modulus, of_x, rows: Vec::new() })
    }

    fn apply(&mut self, value: &Dense, budget: &mut Budget) -> Result<Dense, Failure> {
        let (field, degree) = (self.field, self.modulus.degree());
        if self.rows.is_empty() {
            budget.table(degree * degree)?;
            self.rows = vec![Vec::new(); degree];
            let mut image = Dense::constant(field.one);
            for _ in 0..degree {
                budget.word_products(degree * (degree + 16))?;
                self.rows.iter_mut().zip(0..).for_each(|(row, i)| row.push(image.coefficient(i)));
                image = image.times_modulo(&self.of_x, &self.modulus, field);
            }
        }
        budget.word_products(degree * (degree + 8) / 2)?;
        Ok(self.rows.iter().map(|row| field.dot(row, value.coefficients())).collect())
    }
}

/// The exponent is positive.
fn power_modulo(
    base: &Dense,
    exponent: u64,
    modulus: &Dense,
    field: Field,
    budget: &mut Budget,
) -> Result<Dense, Failure> {
    let base = base.divided_within(modulus, field, budget)?.1;
    let per_bit = (modulus.len() + base.len() / 2) * (modulus.len() + 16) + 60;
    budget.word_products(per_bit * exponent.ilog2() as usize)?;
    let multiply = |left: &Dense, right: &Dense| left.times_modulo(right, modulus, field);
    Ok(by_squaring(&base, exponent, multiply).unwrap_or(base))
}
