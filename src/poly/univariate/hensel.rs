//! Lifting a factor modulo a prime to one modulo a power of the prime.
//!
//! If `f = q·g + r` and r vanishes modulo m, then `g + (r/q mod g)` divides f modulo m². The inverse
//! of q is kept up by Newton's iteration. Each factor is lifted on its own, so there is no tree of
//! products, and the last doubling takes most of the time.

use dashu_int::IBig;

use super::Integral;
use crate::poly::Failure;
use crate::poly::integer::bits;
use crate::poly::modular::{Dense, Field};
use crate::poly::work::Meter;
use crate::work::Budget;

/// Monic factors of a polynomial modulo a power of a prime.
pub(super) struct Lifted {
    pub(super) factors: Vec<Integral>,
    pub(super) modulus: IBig,
}

/// Lifts distinct monic irreducible factors of `whole` to a modulus of more than `least_bits`.
pub(super) fn lift(
    whole: &Integral,
    factors: &[Dense],
    field: Field,
    least_bits: usize,
    budget: &mut Budget,
) -> Result<Lifted, Failure> {
    let digits = least_bits.div_ceil(field.prime.ilog2() as usize);
    budget.integer_products(2, [least_bits; 2])?;
    let halves = std::iter::successors(Some(digits), |&n| (n > 1).then(|| n.div_ceil(2)));
    let mut moduli: Vec<IBig> = halves.map(|digits| IBig::from(field.prime).pow(digits)).collect();
    moduli.reverse();
    let targets: Vec<Integral> = moduli.iter().map(|modulus| whole.modulo(modulus)).collect();
    let image = Dense::of_integers(whole.coefficients(), field);
    let two = Integral::constant(2.into());

    let lift_one = |factor: &Dense| {
        let inverse = image.cofactor_inverse(factor, field, budget)?.unwrap_or_default();
        let mut inverse = Integral::of_residues(&inverse, field);
        let mut factor = Integral::of_residues(factor, field);
        for (step, target) in targets.iter().enumerate().skip(1) {
            let (old, new, degree) = (&moduli[step - 1], &moduli[step], factor.degree());
            let products = (2 * whole.degree() + 4 * degree) * (degree + 2);
            budget.integer_products(products, [bits(old), bits(new)])?;
            let product = |a: &Integral, b: &Integral| a.times(b).divided(&factor, old).1;
            let (cofactor, remainder) = target.divided(&factor, new);
            if step > 1 {
                let cofactor = cofactor.modulo(old).divided(&factor, old).1;
                let near_one = product(&inverse, &cofactor);
                inverse = product(&near_one.negated().plus(&two), &inverse);
            }
            let excess: Integral = remainder.coefficients().iter().map(|it| it / old).collect();
            let correction = product(&excess, &inverse).times(&Integral::constant(old.clone()));
            factor = factor.plus(&correction).modulo(new);
        }
        Ok(factor)
    };
    let factors = factors.iter().map(lift_one).collect::<Result<_, _>>()?;
    Ok(Lifted { factors, modulus: moduli.pop().unwrap_or_default() })
}
