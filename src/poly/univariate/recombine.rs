//! Which of the modular factors multiply to true ones, after van Hoeij.
//!
//! For a true factor g of f, `f·g′/g` has small integer coefficients, and it is the sum of the same
//! expression over g's modular factors. So the 0/1 vector that selects them is a short vector of a
//! lattice, to which each coefficient adds a constraint. Reduction sheds the other vectors, until the
//! modular factors fall into classes that it cannot tell apart. Trying all subsets would take
//! exponential time, as it does on the polynomials of Swinnerton-Dyer.

use dashu_int::IBig;

use super::Integral;
use super::hensel::{Lifted, lift};
use super::lattice::Lattice;
use crate::poly::Failure;
use crate::poly::integer::{balanced, bits};
use crate::poly::modular::{Dense, Field};
use crate::poly::work::Meter;
use crate::work::Budget;

/// The leading bits of a coefficient that make one constraint, at first.
const CONSTRAINT_BITS: usize = 48;

/// The irreducible factors of `whole`, from all its monic irreducible factors modulo a prime.
pub(super) fn true_factors(
    mut whole: Integral,
    mut modular: Vec<Dense>,
    field: Field,
    budget: &mut Budget,
) -> Result<Vec<Integral>, Failure> {
    let (mut found, mut constraint_bits) = (Vec::new(), CONSTRAINT_BITS);
    loop {
        // Each root adds at most the polynomial's norm to a coefficient of f·g′/g.
        let sum_bits = whole.norm_bits() + bits(&whole.degree().into());
        let precision = (factor_bits(&whole) + 1).max(sum_bits + constraint_bits);
        let Lifted { factors, modulus } = lift(&whole, &modular, field, precision, budget)?;

        // Those that are true factors already need no place in the lattice.
        let mut lifted = Vec::new();
        for (factor, image) in factors.into_iter().zip(std::mem::take(&mut modular)) {
            if let Some((factor, rest)) = split_off(&whole, &[&factor], &modulus, budget)? {
                found.push(factor);
                whole = rest;
            } else {
                lifted.push(factor);
                modular.push(image);
            }
        }
        // Any split of three or fewer has a side with just one.
        if lifted.len() <= 3 {
            found.extend((whole.degree() > 0).then_some(whole));
            return Ok(found);
        }
        // The rest may have a greater norm than the whole had.
        let sum_bits = whole.norm_bits() + bits(&whole.degree().into());
        let lifted = Lifted { factors: lifted, modulus };
        if sum_bits + constraint_bits < bits(&lifted.modulus)
            && let Some(factors) = by_lattice(&whole, &lifted, constraint_bits, budget)?
        {
            found.extend(factors);
            return Ok(found);
        }
        constraint_bits *= 2;
    }
}

/// Mignotte's bound on the coefficients of any factor, even when that is scaled to lead as a divisor
/// of `whole` does that it divides.
fn factor_bits(whole: &Integral) -> usize {
    whole.degree() + whole.norm_bits()
}

/// The true factor that is congruent to a multiple of the product of `chosen`, and its cofactor.
fn split_off(
    whole: &Integral,
    chosen: &[&Integral],
    modulus: &IBig,
    budget: &mut Budget,
) -> Result<Option<(Integral, Integral)>, Failure> {
    let (leading, sizes) = (whole.leading(), [bits(modulus); 2]);
    budget.integer_products(3 * chosen.len() + 3, sizes)?;
    let constant = chosen.iter().fold(leading.clone(), |product, factor| {
        balanced(&(product * factor.coefficient(0)), modulus)
    });
    if constant.is_zero() || !(leading * whole.coefficient(0) % constant).is_zero() {
        return Ok(None);
    }
    let mut product = Integral::constant(leading.clone());
    for factor in chosen {
        budget.integer_products((product.degree() + 1) * (factor.degree() + 3), sizes)?;
        product = product.times(factor).modulo(modulus);
    }
    let factor = product.primitive();
    budget.integer_products(whole.degree() * factor.degree(), [whole.height(), factor.height()])?;
    Ok(whole.divided_exactly(&factor, factor_bits(whole)).map(|cofactor| (factor, cofactor)))
}

/// `None` if the constraints run out first.
fn by_lattice(
    whole: &Integral,
    Lifted { factors, modulus }: &Lifted,
    constraint_bits: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Integral>>, Failure> {
    let (degree, sizes) = (whole.degree(), [bits(modulus); 2]);
    budget.integer_products(degree * (degree + 2 * factors.len()), sizes)?;
    let logarithmic: Vec<(Integral, Integral)> =
        factors.iter().map(|it| (whole.divided(it, modulus).0, it.derivative())).collect();
    let mut lattice = Lattice::new(factors.len());
    let mut tried = factors.len();
    // The leading coefficient only counts degrees.
    for power in (0..degree - 1).rev() {
        budget.integer_products(degree + 2 * factors.len(), sizes)?;
        let leading_bits = |(cofactor, derivative): &(Integral, Integral)| {
            let value = balanced(&cofactor.product_coefficient(derivative, power), modulus);
            (value << constraint_bits) / modulus
        };
        let values: Vec<IBig> = logarithmic.iter().map(leading_bits).collect();
        lattice.constrain(&values, constraint_bits, budget)?;
        let classes = lattice.classes();
        if classes.len() > lattice.rank() || classes.len() >= tried {
            continue;
        }
        tried = classes.len();
        if let Some(found) = split_into(whole, &classes, factors, modulus, budget)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The true factor for each class, if each has one. Every irreducible factor is a union of classes,
/// so these are irreducible.
fn split_into(
    whole: &Integral,
    classes: &[Vec<usize>],
    factors: &[Integral],
    modulus: &IBig,
    budget: &mut Budget,
) -> Result<Option<Vec<Integral>>, Failure> {
    let (mut found, mut rest) = (Vec::new(), whole.clone());
    for class in &classes[1..] {
        let chosen: Vec<&Integral> = class.iter().map(|&index| &factors[index]).collect();
        let Some((factor, cofactor)) = split_off(&rest, &chosen, modulus, budget)? else {
            return Ok(None);
        };
        found.push(factor);
        rest = cofactor;
    }
    found.push(rest);
    Ok(Some(found))
}
