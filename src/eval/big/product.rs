//! Sums of products of large integers, by a transform.
//!
//! Each number becomes a polynomial in 2⁸⁸, and the polynomials are multiplied modulo four primes.
//! A sum is taken between the transforms, so `a*b + c*d` needs five of them and not six. A transform
//! has a length that is a power of two; where the result is only a little longer than one, a second
//! and shorter block makes up the rest. The cost is O(n log n).

use dashu_int::{IBig, Sign};
use pulp::Simd;

use super::digits::{REMAINDERS, digit_count, digits};
use super::residues::Residues;
use super::transform::{LONGEST, Roots};
use crate::eval::dispatch::compiled_for;

/// A transform this long takes some tens of microseconds, which pays for a handover.
const LENGTH_WORTH_A_THREAD: usize = 2048;

/// `None` if the numbers are too long, or if a fused multiply-add would have to be emulated.
pub(super) fn sum_of_products(pairs: &[[&IBig; 2]]) -> Option<IBig> {
    let length = pairs.iter().map(|[a, b]| digit_count(a) + digit_count(b) - 1).max()?;
    if length > LONGEST || pairs.len() > 2 {
        return None;
    }
    #[cfg(target_arch = "x86_64")]
    let simd = pulp::x86::V3::try_new();
    #[cfg(target_arch = "aarch64")]
    let simd = pulp::aarch64::Neon::try_new();
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let simd = None::<pulp::Scalar>;
    simd.map(|simd| convolve(simd, pairs, length))
}

fn convolve<S: Simd>(simd: S, pairs: &[[&IBig; 2]], length: usize) -> IBig {
    let shape = compiled_for(
        simd,
        #[inline(always)]
        || Shape::new(simd, length),
    );
    let values = |number| {
        compiled_for(
            simd,
            #[inline(always)]
            || shape.values(number),
        )
    };
    let mut sum = Vec::new();
    for &[a, b] in pairs {
        let (mut left, right) = if length < LENGTH_WORTH_A_THREAD {
            (values(a), values(b))
        } else {
            rayon::join(|| values(a), || values(b))
        };
        let is_negative = a.sign() * b.sign() == Sign::Negative;
        compiled_for(
            simd,
            #[inline(always)]
            || multiply_add(&mut left, &right, is_negative, &sum),
        );
        sum = left;
    }
    compiled_for(
        simd,
        #[inline(always)]
        || {
            shape.interpolate(&mut sum);
            REMAINDERS.number(&sum[..length])
        },
    )
}

/// Leaves `±left*right + addend` in `left`, with sizes up to 1. The addend may be empty.
#[inline(always)]
fn multiply_add<S: Simd>(
    left: &mut [Residues<S>],
    right: &[Residues<S>],
    is_negative: bool,
    addend: &[Residues<S>],
) {
    for (index, (left, &right)) in left.iter_mut().zip(right).enumerate() {
        *left = left.times(if is_negative { -right } else { right }.reduced());
        if let Some(&addend) = addend.get(index) {
            *left = (*left + addend).reduced();
        }
    }
}

/// Polynomials are taken modulo xⁿ − 1 and, unless m is 0, modulo a factor xᵐ − c of xⁿ + 1.
struct Shape<S> {
    simd: S,
    n: usize,
    m: usize,
    roots: Roots<S>,
}

impl<S: Simd> Shape<S> {
    #[inline(always)]
    fn new(simd: S, length: usize) -> Self {
        let n = 1 << length.max(32).ilog2();
        let (n, m) = match length.saturating_sub(n) {
            0 => (n, 0),
            rest if rest > n / 2 => (2 * n, 0),
            rest => (n, rest.next_power_of_two().max(n / 16)),
        };
        Self { simd, n, m, roots: Roots::for_length(simd, (n + m).next_power_of_two()) }
    }

    /// The number of the block for xᵐ − c.
    fn short_block(&self) -> usize {
        self.n / self.m.max(1)
    }

    /// A polynomial with sizes up to 1, modulo xᵐ − c.
    #[inline(always)]
    fn short_remainder(&self, coefficients: &[Residues<S>]) -> Vec<Residues<S>> {
        let constant = self.roots.constant_of(self.short_block());
        let mut remainder = vec![Residues::splat(self.simd, 0.0); self.m];
        for part in coefficients.chunks(self.m).rev() {
            for (sum, &coefficient) in remainder.iter_mut().zip(part) {
                *sum = sum.times(constant) + coefficient;
            }
        }
        remainder
    }

    #[inline(always)]
    fn values(&self, number: &IBig) -> Vec<Residues<S>> {
        let mut data = Vec::with_capacity(self.n + self.m);
        digits(self.simd, number, &mut data);
        let short = if self.m > 0 { self.short_remainder(&data) } else { Vec::new() };
        for index in self.n..data.len() {
            data[index - self.n] = data[index - self.n] + data[index];
        }
        data.resize(self.n, Residues::splat(self.simd, 0.0));
        data.extend(short);
        let (long, short) = data.split_at_mut(self.n);
        for (part, block) in [(long, 0), (short, self.short_block())] {
            if !part.is_empty() {
                self.roots.forward(part, block);
            }
        }
        data
    }

    /// From values to the coefficients, weighted for the Chinese remainder theorem.
    #[inline(always)]
    fn interpolate(&self, data: &mut [Residues<S>]) {
        let (long, short) = data.split_at_mut(self.n);
        for (part, block) in [(&mut *long, 0), (&mut *short, self.short_block())] {
            let Some(bits) = part.len().checked_ilog2() else { continue };
            self.roots.backward(part, block);
            let scale = Residues::new(self.simd, REMAINDERS.weights)
                .reduced_product(Residues::inverse_of_two_to(self.simd, bits));
            for coefficient in part {
                *coefficient = coefficient.times(scale);
            }
        }
        if self.m == 0 {
            return;
        }
        // The polynomial is long + (xⁿ − 1)·q, and modulo xᵐ − c that is long − 2q.
        let (remainder, half) =
            (self.short_remainder(long), Residues::inverse_of_two_to(self.simd, 1));
        for ((low, high), remainder) in long.iter_mut().zip(short).zip(remainder) {
            *high = (remainder - *high).times(half);
            *low = *low - *high;
        }
    }
}
