//! What dashu's integers lack at great length: products by a transform that uses the processor's
//! vectors, quotients by those products, and a subquadratic gcd.

mod digits;
mod gcd;
mod product;
mod quotient;
mod residues;
#[cfg(test)]
mod tests;
mod transform;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

pub(super) use gcd::gcd;
pub(super) use quotient::div_rem;

/// From this many bits in the shorter factor, the transform is faster than dashu. Measured on Zen 3.
const FEWEST_BITS: usize = 9_000;

fn is_long([left, right]: [&IBig; 2]) -> bool {
    // An unoptimised build leaves everything to dashu, which its profile optimises.
    !cfg!(debug_assertions) && left.bit_len().min(right.bit_len()) >= FEWEST_BITS
}

pub(super) fn multiply(left: &IBig, right: &IBig) -> IBig {
    let product = is_long([left, right]).then(|| product::sum_of_products(&[[left, right]]));
    product.flatten().unwrap_or_else(|| left * right)
}

pub(super) fn multiply_unsigned(left: &UBig, right: &UBig) -> UBig {
    multiply(left.as_ibig(), right.as_ibig()).unsigned_abs()
}

/// `a*b + c*d`.
pub(super) fn add_products(first @ [a, b]: [&IBig; 2], second @ [c, d]: [&IBig; 2]) -> IBig {
    let sum =
        (is_long(first) && is_long(second)).then(|| product::sum_of_products(&[first, second]));
    sum.flatten().unwrap_or_else(|| multiply(a, b) + multiply(c, d))
}
