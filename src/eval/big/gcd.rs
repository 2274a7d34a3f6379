//! A subquadratic greatest common divisor.
//!
//! The first steps of Euclid's algorithm depend only on the leading half of the numbers. So they
//! are found there, by recursion, and applied to the whole as one 2×2 matrix, which takes
//! O(log n) products of each size. The conditions under which that is safe are those of Möller's
//! half-gcd. Every matrix has determinant 1, so the gcd is kept in any case.

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{add_products, div_rem, multiply};

/// Below this many bits, dashu's quadratic algorithm is faster. Measured on Zen 3.
const FEWEST_BITS: usize = 100_000;

/// They are not both zero.
pub(in crate::eval) fn gcd(left: &UBig, right: &UBig) -> UBig {
    gcd_above(left, right, FEWEST_BITS)
}

pub(super) fn gcd_above(left: &UBig, right: &UBig, fewest_bits: usize) -> UBig {
    if left.bit_len().min(right.bit_len()) < fewest_bits {
        return left.gcd(right);
    }
    let mut pair = [left, right].map(|number| IBig::from(number.clone()));
    loop {
        pair.sort();
        let [small, large] = pair;
        if small.bit_len() < fewest_bits {
            return small.gcd(large);
        }
        let rest = div_rem(&large.unsigned_abs(), &(&small).unsigned_abs()).1.into();
        pair = halve([small, rest], None);
    }
}

/// Takes the reduced pair back to the original one. Its entries are not negative.
type Matrix = [[IBig; 2]; 2];

fn identity() -> Matrix {
    [[IBig::ONE, IBig::ZERO], [IBig::ZERO, IBig::ONE]]
}

fn bits([a, b]: &[IBig; 2]) -> usize {
    a.bit_len().max(b.bit_len())
}

/// For numbers of n bits and s = n/2 + 1, subtracts each from the other for as long as both stay at
/// least 2ˢ. If a matrix is given, it is the identity, and takes the steps. Each call of itself has
/// half the bits, so the recursion is shallow.
fn halve(mut pair: [IBig; 2], mut matrix: Option<&mut Matrix>) -> [IBig; 2] {
    let length = bits(&pair);
    let floor_bits = length / 2 + 1;
    if pair.iter().any(|number| number.bit_len() <= floor_bits) {
        return pair;
    }
    if let [Ok(a), Ok(b)] = pair.each_ref().map(u128::try_from) {
        return halve_words([a, b], 1 << floor_bits, matrix);
    }
    let floor = IBig::ONE << floor_bits;
    let mut can_go_on = true;
    for is_first in [true, false] {
        let dropped = if is_first { length / 2 } else { 2 * floor_bits + 1 - bits(&pair) };
        if can_go_on && bits(&pair) > floor_bits + 2 {
            let steps = reduce_by_leading_bits(&mut pair, dropped);
            if let Some(matrix) = matrix.as_deref_mut() {
                *matrix = if is_first { steps } else { compose(matrix, &steps) };
            }
        }
        let goal = if is_first { 3 * length / 4 + 1 } else { 0 };
        while can_go_on && bits(&pair) > goal {
            can_go_on = divide_once(&mut pair, &floor, matrix.as_deref_mut());
        }
    }
    pair
}

/// Halves what is left of the pair without its `dropped` lowest bits, and does the same to the whole.
fn reduce_by_leading_bits(pair: &mut [IBig; 2], dropped: usize) -> Matrix {
    let [(a, high_a), (b, high_b)] = pair.each_mut().map(|number| {
        let (low, high) = std::mem::take(number).unsigned_abs().split_bits(dropped);
        (IBig::from(low), IBig::from(high))
    });
    let mut steps = identity();
    let [high_a, high_b] = halve([high_a, high_b], Some(&mut steps));
    let [[p, q], [r, s]] = &steps;
    let (minus_a, minus_b) = (-&a, -&b);
    *pair = [
        (high_a << dropped) + add_products([s, &a], [q, &minus_b]),
        (high_b << dropped) + add_products([p, &b], [r, &minus_a]),
    ];
    steps
}

fn compose(first: &Matrix, second: &Matrix) -> Matrix {
    let entry =
        |[a, b]: &[IBig; 2], at: usize| add_products([a, &second[0][at]], [b, &second[1][at]]);
    first.each_ref().map(|row| [entry(row, 0), entry(row, 1)])
}

/// Takes the smaller from the larger as often as leaves at least `floor`. Returns `false` if that is never.
fn divide_once(pair: &mut [IBig; 2], floor: &IBig, matrix: Option<&mut Matrix>) -> bool {
    let large = usize::from(pair[0] < pair[1]);
    let room = &pair[large] - floor;
    if room < pair[1 - large] {
        return false;
    }
    let (quotient, remainder) = room.div_rem(&pair[1 - large]);
    pair[large] = remainder + floor;
    for row in matrix.into_iter().flatten() {
        row[1 - large] += multiply(&quotient, &row[large]);
    }
    true
}

fn halve_words(mut pair: [u128; 2], floor: u128, matrix: Option<&mut Matrix>) -> [IBig; 2] {
    let mut steps = [[1u64, 0], [0, 1]];
    loop {
        let large = usize::from(pair[0] < pair[1]);
        let (room, small) = (pair[large] - floor, pair[1 - large]);
        if room < small {
            break;
        }
        // Two quotients in five are 1.
        let quotient = if room - small < small { 1 } else { room / small };
        pair[large] -= quotient * small;
        steps.iter_mut().for_each(|row| row[1 - large] += quotient as u64 * row[large]);
    }
    if let Some(matrix) = matrix {
        *matrix = steps.map(|row| row.map(IBig::from));
    }
    pair.map(IBig::from)
}
