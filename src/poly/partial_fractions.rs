//! Partial fractions in one variable, with rational functions of the others as coefficients.
//!
//! Let the denominator be `gᵉ·c` with g irreducible. The numerator over `gᵉ` is `a = n/c mod g`, and
//! `(n − a·c)/g` is the numerator of what is left, over `gᵉ⁻¹·c`. So the powers come off one by one,
//! and the polynomial part remains.

use super::arithmetic::{power, quotient};
use super::euclidean::Ring;
use super::{Factored, Failure, Fraction};
use crate::expr::VarId;
use crate::work::Budget;

/// Summands of `whole`: its polynomial part in `main`, and then the fractions over the powers of each
/// factor of the denominator that has `main`. None is zero.
pub(crate) fn partial_fractions(
    whole: &Fraction,
    denominator: &Factored,
    main: VarId,
    budget: &mut Budget,
) -> Result<Vec<Fraction>, Failure> {
    let mut ring = Ring { main, budget };
    let (mut above, mut below) = (ring.split(whole.numerator())?, whole.denominator().clone());
    let mut parts = Vec::new();
    for (base, exponent) in denominator.powers.iter().filter(|it| it.0.degree_in(main) > 0) {
        let raised = power(base, exponent.unsigned_abs(), ring.budget)?;
        below = quotient(&below, &raised, ring.budget)?.unwrap_or(below);
        let (factor, cofactor) = (ring.split(base)?, ring.split(&below)?);
        let inverse = ring.inverse(&cofactor, &factor)?;
        for exponent in (1..=exponent.unsigned_abs()).rev() {
            let digit = ring.product_modulo(&above, &inverse, &factor)?;
            let rest = ring.minus_product(above, &digit, &cofactor)?;
            above = ring.divided(&rest, &factor)?.0;
            let raised = power(base, exponent, ring.budget)?;
            parts.extend(ring.over(&digit, raised)?);
        }
    }
    Ok(ring.over(&above, below)?.into_iter().chain(parts).collect())
}
