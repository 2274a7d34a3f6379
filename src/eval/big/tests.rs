//! Against dashu's own products, quotients and gcd.

use dashu_int::ops::{DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::gcd::gcd_above;
use super::product::sum_of_products;
use super::quotient::div_rem_above;
use crate::random::Rng;

/// Long runs of ones and zeros make the largest coefficients, carries and quotients.
fn number(rng: &mut Rng, bytes: usize) -> IBig {
    let (style, mut run) = (rng.below(3), 0);
    let byte = |_| {
        run = if rng.below(40) == 0 { !run } else { run };
        [rng.next_u64() as u8, 0xff, run][style]
    };
    let magnitude = IBig::from(UBig::from_le_bytes(&Vec::from_iter((0..bytes).map(byte))));
    if rng.below(2) == 0 { -magnitude } else { magnitude }
}

#[test]
fn products_are_right_for_every_shape_of_transform() {
    let mut rng = Rng::new(1);
    for digits in (1..70).chain([127, 128, 129, 140, 150, 190, 193, 256, 257, 1025, 2100, 4100]) {
        let split = [11 * digits / 2, rng.below(11 * digits)];
        let [a, b, c, d] = [split[0], 11 * digits - split[0], split[1], 11 * digits - split[1]]
            .map(|bytes| number(&mut rng, bytes));
        // A processor that cannot fuse does not use the transform.
        let Some(sum) = sum_of_products(&[[&a, &b], [&c, &d]]) else { return };
        assert!(sum == &a * &b + &c * &d, "{digits} digits");
        if digits < 300 {
            assert_eq!(sum_of_products(&[[&c, &d]]), Some(&c * &d));
            assert_eq!(sum_of_products(&[[&a, &b], [&-&a, &b]]), Some(IBig::ZERO));
        }
    }
}

#[test]
fn division_by_halves_gives_the_quotient_and_the_remainder() {
    let mut rng = Rng::new(3);
    for round in 0..600u32 {
        let [divisor, factor, rest] = [(); 3].map(|()| {
            let bytes = rng.below(120);
            number(&mut rng, bytes).unsigned_abs() + 1u8
        });
        let dividend = &divisor * factor + rest * (round % 3 / 2) - round % 2;
        assert_eq!(
            div_rem_above(&dividend, &divisor, 4 + round as usize % 60),
            dividend.div_rem(&divisor)
        );
    }
}

#[test]
fn the_gcd_is_that_of_the_quadratic_algorithm() {
    let mut rng = Rng::new(2);
    let fibonacci = (0..9000).fold([UBig::ONE, UBig::ONE], |[a, b], _| [&a + b, a]);
    assert_eq!(gcd_above(&fibonacci[0], &fibonacci[1], 64), UBig::ONE);
    for round in 0..300 {
        let [common, a, b] = [round % 7 * 30, 400, 400].map(|most| {
            let bytes = 1 + rng.below(most + 1);
            number(&mut rng, bytes).unsigned_abs() + 1u8
        });
        let b = if round % 10 == 0 { &a + round / 10 } else { b };
        let (a, b) = (a * &common, b * common);
        assert_eq!(gcd_above(&a, &b, 64), a.gcd(b), "round {round}");
    }
}
