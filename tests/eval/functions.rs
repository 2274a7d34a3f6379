//! The known functions in `f64`: their errors against series in long fixed point, and their special
//! values against the system's library.

use std::f64::consts::{FRAC_PI_2, LN_2};
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::{Float, One, Signed, ToPrimitive, Zero};
use pathsum::eval::{Backend, Batch, BatchError, Domain, EvalError, Fault, Weights};
use pathsum::expr::Function;

use crate::tape;

/// The bits after the point. An angle is reduced with `WIDE`, which covers the largest `f64`.
const POINT: usize = 200;
const WIDE: usize = 1300;

fn fixed(value: f64, point: isize) -> BigInt {
    let (significand, exponent, sign) = value.integer_decode();
    let (whole, shift) = (BigInt::from(significand) * sign, isize::from(exponent) + point);
    if shift < 0 { whole >> -shift } else { whole << shift }
}

/// Σ x·squareᵏ/(2k + 1): atanh x if `square` is x², and atan x if it is -x².
fn odd_series(x: &BigInt, square: &BigInt, point: usize) -> BigInt {
    let powers = std::iter::successors(Some(x.clone()), |power| Some((power * square) >> point));
    powers.take_while(|it| it.bits() > 2).zip(0..).map(|(power, k)| power / (2 * k + 1)).sum()
}

/// By Machin's formula.
static QUARTER_TURN: LazyLock<BigInt> = LazyLock::new(|| {
    let one = BigInt::one() << WIDE;
    let arccot = |n: i32| odd_series(&(&one / n), &(-&one / (n * n)), WIDE);
    8 * arccot(5) - 2 * arccot(239)
});

static LOG_2: LazyLock<BigInt> = LazyLock::new(|| near_log(&(BigInt::from(2) << POINT)));

fn near_log(x: &BigInt) -> BigInt {
    let one = BigInt::one() << POINT;
    let ratio = ((x - &one) << POINT) / (x + one);
    2 * odd_series(&ratio, &((&ratio * &ratio) >> POINT), POINT)
}

/// The terms of the exponential series, summed by their degree modulo 4.
fn taylor(x: &BigInt) -> [BigInt; 4] {
    let (mut sums, mut term, mut degree) = (<[BigInt; 4]>::default(), BigInt::one() << POINT, 0);
    while !term.is_zero() {
        sums[degree % 4] += &term;
        degree += 1;
        term = ((term * x) >> POINT) / degree;
    }
    sums
}

/// The true value, and the place of its point.
fn truth(function: Function, x: f64) -> (BigInt, isize) {
    let point = POINT as isize;
    match function {
        Function::Exp => {
            let halvings = (x / LN_2).round() as isize;
            (taylor(&(fixed(x, point) - &*LOG_2 * halvings)).iter().sum(), point - halvings)
        }
        Function::Log => {
            let halvings = x.log2().round() as isize;
            (near_log(&fixed(x, point - halvings)) + &*LOG_2 * halvings, point)
        }
        _ => {
            let angle =
                fixed(x, WIDE as isize) + &*QUARTER_TURN * u8::from(function == Function::Cos);
            let (turns, rest) = (&angle / &*QUARTER_TURN, &angle % &*QUARTER_TURN);
            let [a, b, c, d] = taylor(&(rest >> (WIDE - POINT)));
            let quadrant = (turns & BigInt::from(3)).to_usize().unwrap();
            ([&b - &d, &a - &c, d - b, c - a][quadrant].clone(), point)
        }
    }
}

fn error_in_ulps(function: Function, x: f64, found: f64) -> f64 {
    let (truth, point) = truth(function, x);
    let ulp_bit = (truth.bits() as isize - 53).max(point - 1074);
    (fixed(found, point) - truth).abs().to_f64().unwrap() / 2f64.powi(ulp_bit as i32)
}

/// The results, after checking that the back ends agree on them.
fn values(function: Function, arguments: [&[f64]; 2]) -> Vec<f64> {
    let tape = tape(&format!("{function}({})", ["x", "x, y"][function.arity() - 1]));
    let [interpreted, native] = [Backend::Tape, Backend::Native].map(|backend| {
        let mut results = vec![0.0; arguments[0].len()];
        let mut batch = Batch::new(&tape).ieee(true).backend(backend);
        batch.evaluate(&arguments[..function.arity()], &mut results).map(|()| results)
    });
    let interpreted = interpreted.unwrap();
    assert!(native.is_err() || format!("{:?}", native.unwrap()) == format!("{interpreted:?}"));
    interpreted
}

/// Spread evenly over an interval, and never repeating.
fn spread(low: f64, high: f64) -> impl Iterator<Item = f64> + Clone {
    (1..=250).map(move |k| low + (high - low) * (f64::from(k) * 0.618_033_988_749_895).fract())
}

#[test]
fn the_routines_are_within_two_ulps_over_the_whole_range() {
    let near_zeros = spread(0.0, 27.0).map(|bits| bits.exp2().round() * FRAC_PI_2);
    let angles = (spread(-7.0, 7.0).chain(spread(-7e7, 7e7)).chain(near_zeros))
        .chain(spread(-60.0, 1023.0).map(f64::exp2))
        // The closest that any f64 comes to a multiple of π/2.
        .chain([f64::MAX, 6_381_956_970_095_103.0 * 2f64.powi(797)]);
    let near_one = spread(-52.0, -1.0).flat_map(|bits| [1.0 + bits.exp2(), 1.0 - bits.exp2()]);
    let positive = spread(0.5, 2.0).chain(near_one).chain(spread(-1074.0, 1023.9).map(f64::exp2));
    let exponents = spread(-2.0, 2.0).chain(spread(-708.0, 709.78)).chain(spread(-745.0, -708.0));
    let cases: [(_, Vec<f64>); 4] = [
        (Function::Sin, angles.clone().collect()),
        (Function::Cos, angles.collect()),
        (Function::Exp, exponents.collect()),
        (Function::Log, positive.chain([5e-324, f64::MIN_POSITIVE, f64::MAX]).collect()),
    ];
    for (function, xs) in cases {
        for (&x, found) in xs.iter().zip(values(function, [&xs; 2])) {
            let error = error_in_ulps(function, x, found);
            assert!(error <= 2.0, "{function}({x:e}) is {error} ulps out");
        }
    }
}

/// `None` for the one function that the standard library lacks.
fn from_system(function: Function, x: f64, y: f64) -> Option<f64> {
    Some(match function.name() {
        "sin" => x.sin(),
        "cos" => x.cos(),
        "tan" => x.tan(),
        "asin" => x.asin(),
        "acos" => x.acos(),
        "atan" => x.atan(),
        "atan2" => x.atan2(y),
        "sinh" => x.sinh(),
        "cosh" => x.cosh(),
        "tanh" => x.tanh(),
        "exp" => x.exp(),
        "log" => x.ln(),
        "sqrt" => x.sqrt(),
        "abs" => x.abs(),
        "sign" if x == 0.0 => 0.0,
        "sign" => x.signum(),
        // Either zero may be the lesser.
        "min" | "max" if x == y => y,
        "min" => x.min(y),
        "max" => x.max(y),
        "pow" => x.powf(y),
        _ => return None,
    })
}

#[test]
fn every_function_agrees_with_c_at_special_and_ordinary_values() {
    let sizes =
        [0.0, 5e-324, 1e-200, 1e-9, 0.3, 0.5, 1.0, 2.0, 3.0, 25.5, 709.7, 710.0, 746.0, 1e22];
    let sizes = sizes.into_iter().chain([f64::MAX, f64::INFINITY, f64::NAN]);
    let special = Vec::from_iter(sizes.flat_map(|size| [size, -size]));
    let pairs = special.iter().flat_map(|&x| special.iter().map(move |&y| (x, y)));
    let ordinary = spread(-9.0, 9.0).zip(spread(-3.0, 40.0).skip(7).step_by(2).cycle());
    let small = spread(-1.0, 1.0).zip(spread(-2.0, 2.0).skip(3).step_by(3).cycle());
    let near_poles = spread(0.0, 27.0).map(|bits| (bits.exp2().round() * FRAC_PI_2, -bits));
    let (xs, ys): (Vec<f64>, Vec<f64>) =
        pairs.chain(ordinary).chain(small).chain(near_poles).unzip();
    for &function in Function::ALL {
        for (point, found) in values(function, [&xs, &ys]).into_iter().enumerate() {
            let (x, y) = (xs[point], ys[point]);
            let Some(expected) = from_system(function, x, y) else { continue };
            let slack = if expected.is_normal() { 3 } else { u64::from(expected.is_subnormal()) };
            let is_close = found.to_bits().abs_diff(expected.to_bits()) <= slack;
            let is_right = is_close || (found.is_nan() && expected.is_nan());
            assert!(is_right, "{function}({x:e}, {y:e}) is {expected:e}, not {found:e}");
        }
    }
}

#[test]
fn an_argument_outside_the_domain_is_reported_alike_everywhere() {
    let cases = [
        ("sqrt(x)", -1, Fault::OutsideDomain(Function::Sqrt)),
        ("log(x)", 0, Fault::OutsideDomain(Function::Log)),
        ("log(x)", -2, Fault::OutsideDomain(Function::Log)),
        ("acos(x)", -2, Fault::OutsideDomain(Function::Acos)),
        ("asin(x)", 2, Fault::OutsideDomain(Function::Asin)),
        ("x^(1/3)", -8, Fault::OutsideDomain(Function::Pow)),
        ("x^(-1/3)", 0, Fault::DivisionByZero),
    ];
    for (text, bad, expected) in cases {
        let tape = tape(text);
        let error = tape.evaluate(&Domain::F64, &Weights::new().all(bad)).unwrap_err();
        assert!(matches!(&error, EvalError::Undefined { fault, .. } if *fault == expected));
        let mut xs = [0.5; 100];
        xs[77] = f64::from(bad);
        for backend in [Backend::Tape, Backend::Native] {
            match Batch::new(&tape).backend(backend).evaluate(&[&xs], &mut [0.0; 100]) {
                Err(BatchError::NoNativeCode { .. }) => {}
                Err(BatchError::Undefined { point: 77, error: found, .. }) => {
                    assert_eq!(found, error)
                }
                other => panic!("{text}, {backend}: {other:?}"),
            }
        }
    }
}

#[test]
fn a_power_that_is_a_double_is_exact() {
    let whole = (1..55u64)
        .flat_map(|base| (0..=9).map(move |n| [base, n, base.pow(n as u32)].map(|it| it as f64)));
    let roots = (1..200)
        .map(f64::from)
        .flat_map(|root| [[root * root, 0.5, root], [root * root, 1.5, root.powi(3)]]);
    let cases = Vec::from_iter(whole.chain(roots));
    let [xs, ys, expected] = [0, 1, 2].map(|at| Vec::from_iter(cases.iter().map(|case| case[at])));
    assert_eq!(values(Function::Pow, [&xs, &ys]), expected);
}
