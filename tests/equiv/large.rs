//! Proofs that need expansion, sweeping, or divisors as letters.

use pathsum::equiv::{Checker, Verdict};
use proptest::prelude::*;

use crate::{common, verdict};

fn sum(terms: impl Iterator<Item = String>) -> String {
    terms.collect::<Vec<_>>().join(" + ")
}

/// The two are proved equal, and are told apart once `fault` is added to the right.
#[track_caller]
fn assert_proved(checker: &Checker, left: &str, right: &str, fault: &str) {
    assert_eq!(verdict(checker, left, right), Verdict::Proved);
    assert!(!verdict(&checker.clone().budget(0), left, &format!("{right} + {fault}")).is_equal());
}

#[test]
fn a_long_sum_of_fractions_in_one_variable_telescopes() {
    let terms = sum((0..200).map(|i| format!("1/((x + {i})*(x + {}))", i + 1)));
    assert_proved(&Checker::new(), &terms, "200/(x*(x + 200))", "1/x^300");
}

#[test]
fn equal_divisors_are_letters() {
    let fraction = |i| format!("a{i}/b{i}");
    let (forward, backward) = (sum((0..2000).map(fraction)), sum((0..2000).rev().map(fraction)));
    assert_proved(&Checker::new(), &forward, &backward, "a1");
    let ordered = Checker::new().noncommutative(true);
    assert_eq!(verdict(&ordered, &forward, &backward), Verdict::Proved);
    assert_eq!(verdict(&ordered, "a/(c + d) + b/(d + c)", "(a + b)/(c + d)"), Verdict::Proved);
    assert_eq!(verdict(&ordered, "1/(a*b) + 1/(b*a)", "1/(b*a) + 1/(a*b)"), Verdict::Proved);
    assert!(!verdict(&ordered, "1/(a*b)", "1/(b*a)").is_equal());
    assert!(!verdict(&ordered, "a/b", "b^-1*a").is_equal());
}

#[test]
fn a_dense_identity_is_multiplied_out() {
    let sums = "f = 1 + w + x + y/2 + z; g = 1 + 2*w + 3*x + 5*y - z; ";
    let checker = Checker::new().budget(400_000);
    assert_proved(&checker, &format!("{sums}f^7*g^7"), &format!("{sums}(f*g)^7"), "w^14");
}

#[test]
fn a_deep_program_is_proved_step_by_step() {
    // The degree doubles at each step, so nothing could multiply this out.
    let program = |step: &dyn Fn(String, String) -> String| {
        let line = |i: usize| format!("t{} = {}\n", i + 1, step(format!("t{i}"), format!("c{i}")));
        (0..40).map(line).collect::<String>() + "t40"
    };
    let left = program(&|t, c| format!("({t} + {c})*({t} - 2)/({c} + {t}^2)"));
    let right = program(&|t, c| format!("(2*{t}^2 + (2*{c} - 4)*{t} - 4*{c})/({t}*{t} + {c})/2"));
    assert_proved(&Checker::new(), &left, &right, "1");
}

#[test]
fn exponents_that_overflow_their_field_are_not_confused() {
    // With 32 variables, a packed exponent has four bits.
    let all = sum((0..32).map(|i| format!("x{i}")));
    let (left, right) = (format!("x0^16*({all})"), format!("({all})*x0^8*x0^8"));
    assert_proved(&Checker::new(), &left, &right, "x1");
}

proptest! {
    #![proptest_config(common::config(60))]

    #[test]
    fn a_law_holds_of_any_operands(a in common::expression(3), b in common::expression(3)) {
        prop_assume!([&a, &b].iter().all(|it| common::expand_fraction(it).is_some()));
        let left = format!("(({a}) + 1e30*({b}))^2/3");
        let right = format!("({a})*({a})/3 + ({b})*(2e30*({a}) + ({b})*1e60)/3");
        prop_assert_eq!(verdict(&Checker::new(), &left, &right), Verdict::Proved);
    }
}
