//! Small inputs with known answers.

use pathsum::equiv::{CheckError, Checker, Side, Verdict};

use crate::{assert_different, parse, sampler, verdict};

const IDENTITIES: [(&str, &str); 13] = [
    ("1/(p*(p+1))", "1/p - 1/(p+1)"),
    ("0.1*x + 0.2*x", "0.3*x"),
    ("(x^2 - y^2)/(x - y)", "x + y"),
    ("x/x", "1"),
    ("(x - x)^0", "1"),
    ("x^-2*x^5", "x^3"),
    ("2^100/2^99", "1 + 1"),
    ("0*x", "y - y"),
    ("1/(1/a + 1/b)", "a*b/(a + b)"),
    ("(a^2 + b^2)*(c^2 + d^2)", "(a*c - b*d)^2 + (a*d + b*c)^2"),
    ("(x + y)^1000000*(y + x)", "(x + y)^1000001"),
    ("x^4000000000000*x^2", "x^4000000000002"),
    ("(x + 1)^40", "(x^2 + 2*x + 1)^20"),
];

#[test]
fn identities_are_proved() {
    for (left, right) in IDENTITIES {
        assert_eq!(verdict(&Checker::new().exact(true), left, right), Verdict::Proved, "{left}");
    }
}

#[test]
fn without_a_proof_they_are_only_probable() {
    for (left, right) in IDENTITIES {
        let Verdict::Probable { error_bound_log2 } = verdict(&sampler(), left, right) else {
            panic!("{left}");
        };
        assert!(error_bound_log2 <= -128);
        let insisting = sampler().exact(true).check(&parse(left), &parse(right));
        assert_eq!(insisting, Err(CheckError::ProofBudget { steps: 0 }));
    }
}

#[test]
fn near_misses_differ() {
    assert_different("x", "x + x/10^30");
    assert_different("2305843009213693951*x", "0");
    assert_different("x^2", "x");
    assert_different("1/3", "0.333333333333333333333333333333");
    assert_different("1/(x - 1)", "1/(x*(x - 1)*(x - 2))");
    assert_different("x", "y");
}

#[test]
fn a_divisor_that_is_zero_everywhere_is_an_error() {
    let zero = "x*(x + 1) - x*x - x";
    for (left, right, side, divisor) in [
        ("1/(x - x)", "y", Side::Left, "x - x"),
        ("1/(x - x)", "1/(x - x)", Side::Left, "x - x"),
        ("x", "1/0", Side::Right, "0"),
        ("1/x", &format!("0*({zero})^-2"), Side::Right, zero),
        ("(1/(1/x - x^-1))^0", "1", Side::Left, "1/x - x^-1"),
    ] {
        let expected = Err(CheckError::ZeroDivisor { side, divisor: parse(divisor) });
        assert_eq!(Checker::new().check(&parse(left), &parse(right)), expected);
    }
}

#[test]
fn only_what_is_not_zero_is_nonzero() {
    let is_nonzero = |text| Checker::new().is_nonzero(&parse(text));
    assert_eq!(is_nonzero("x*(x + 1) - x*x"), Ok(true));
    assert_eq!(is_nonzero("x*(x + 1) - x*x - x"), Ok(false));
    assert!(matches!(is_nonzero("1/(x - x)"), Err(CheckError::ZeroDivisor { .. })));
}

#[test]
fn a_result_repeats_and_the_seed_changes_only_the_point() {
    let left = (0..40).map(|root| format!("(x - {root})")).collect::<Vec<_>>().join("*");
    let with_seed = |seed| verdict(&Checker::new().seed(seed), &left, "0");
    assert_eq!(with_seed(1), with_seed(1));
    assert!((2..6).map(with_seed).all(|other| !other.is_equal()));
    assert!((2..6).map(with_seed).any(|other| other != with_seed(1)));
}

#[test]
fn long_chains_in_opposite_orders_are_proved_in_few_steps() {
    let names: Vec<String> = (0..20_000).map(|index| format!("x{index}")).collect();
    let reversed: Vec<String> = names.iter().rev().cloned().collect();
    for sign in ["+", "*"] {
        let checker = Checker::new().budget(2_000_000);
        assert_eq!(verdict(&checker, &names.join(sign), &reversed.join(sign)), Verdict::Proved);
    }
}
