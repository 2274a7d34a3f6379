//! Inputs built to pass a test with a fixed prime or small points, or to exhaust the checker.

use num_bigint::{BigInt, BigUint};
use pathsum::equiv::{CheckError, Checker, Verdict};

use crate::{assert_different, number, parse, sampler, verdict};

const WELL_KNOWN_PRIMES: [&str; 9] = [
    "998244353",
    "1000000007",
    "(2^31 - 1)",
    "(2^61 - 1)",
    "(2^63 - 25)",
    "(2^64 - 59)",
    "(2^64 - 2^32 + 1)",
    "(2^127 - 1)",
    "(2^255 - 19)",
];

#[test]
fn multiples_of_well_known_primes_are_not_zero() {
    let product = WELL_KNOWN_PRIMES.join("*");
    assert_different(&format!("{product}*x"), "0");
    assert_different(&format!("y + x/({product})"), "y");
    assert_different("2^64*x", "0");
    assert_eq!(verdict(&Checker::new(), &format!("x/({product})*{product}"), "x"), Verdict::Proved);
}

#[test]
fn fermat_powers_differ_by_a_witness_modulo_a_prime() {
    for prime in [998_244_353u64, 1_000_000_007, (1 << 31) - 1, (1 << 61) - 1] {
        let verdict = verdict(&Checker::new(), &format!("x^{prime}"), "x");
        let witness = verdict.witness().unwrap();
        let modulus = BigInt::from(witness.modulus().unwrap().clone());
        let x = number(witness.point().next().unwrap().1).to_integer();
        assert_eq!(number(witness.left()).to_integer(), x.modpow(&prime.into(), &modulus));
        assert_eq!(number(witness.right()).to_integer(), x % modulus);
        assert_ne!(witness.left(), witness.right());
    }
}

#[test]
fn polynomials_that_vanish_at_small_integers_are_not_zero() {
    let vanishing = |name: &str, reach: i32| {
        Vec::from_iter((-reach..=reach).map(|root| format!("({name} - ({root}))"))).join("*")
    };
    assert_different(&vanishing("x", 150), "0");
    assert_different(&format!("z + {}*{}", vanishing("x", 9), vanishing("y", 9)), "z");
    assert_different(&format!("1/({})", vanishing("x", 20)), "0");
    assert_different("(a - b)*(b - c)*(c - d)*(a - c)*(b - d)*(a - d)", "0");
}

#[test]
fn a_witness_is_as_small_as_it_can_easily_be() {
    let verdict = verdict(&Checker::new(), "x^2", "x");
    assert_eq!(verdict.witness().unwrap().point().next().unwrap().1.to_string(), "2");
}

/// `t0 = x`, and each `t` is `step` of the one before.
fn tower(height: usize, step: &str, result: &str) -> String {
    let line =
        |level: usize| format!("t{} = {}\n", level + 1, step.replace('t', &format!("t{level}")));
    let lines: String = (0..height).map(line).collect();
    format!("t0 = x\n{lines}{}", result.replace('t', &format!("t{height}")))
}

#[test]
fn a_degree_beyond_any_machine_word_still_gets_a_bound() {
    let checker = Checker::new().budget(20_000);
    let (left, right) = (tower(70, "t*(t + 1)", "t"), tower(70, "t^2 + t", "t"));
    assert_eq!(verdict(&sampler(), &left, &right), Verdict::Probable { error_bound_log2: -128 });

    let verdict = verdict(&checker, &left, &tower(70, "t^2 + t", "t + x*(x - 1)"));
    assert!(verdict.witness().unwrap().modulus().is_some_and(|prime| *prime > BigUint::ZERO));
}

#[test]
fn a_degree_beyond_every_bound_is_an_error_and_never_a_guess() {
    let (left, right) = (tower(1100, "t*(t + 1)", "t"), tower(1100, "t^2 + t", "t"));
    assert_eq!(sampler().check(&parse(&left), &parse(&right)), Err(CheckError::DegreeTooLarge));
    assert!(!verdict(&sampler(), &left, &tower(1100, "t^2 + t", "t + 1")).is_equal());
}

#[test]
fn huge_constants_stay_within_the_budget() {
    let checker = Checker::new().budget(100_000);
    let (left, right) = (tower(60, "t*t", "t*y"), tower(60, "t^2", "y*t"));
    let (left, right) = (left.replace("= x", "= x - x + 3"), right.replace("= x", "= x - x + 3"));
    assert!(matches!(verdict(&checker, &left, &right), Verdict::Probable { .. }));
}
