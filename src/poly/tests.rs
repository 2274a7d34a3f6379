use egg::RecExpr;

use super::Polynomial;
use super::*;
use crate::expr::{Expr, ExprBuilder};
use crate::shorten::Term;
use crate::work::Budget;

fn ample() -> Budget {
    Budget::new(1 << 24)
}

/// The expansion of an s-expression in a, b, c and d.
fn expanded(text: &str) -> Polynomial {
    let all = format!("(+ (* 0 (+ (+ (+ a b) c) d)) {text})");
    let expr = Expr::try_from(&all.parse::<RecExpr<Term>>().unwrap()).unwrap();
    Polynomial::expand(&expr, &mut ample()).unwrap()
}

#[test]
fn expansion_collects_and_cancels() {
    assert_eq!(expanded("(* (+ a b) (- a b))"), expanded("(- (^ a 2) (* b b))"));
    assert_eq!(expanded("(- a (- b (+ c (/ d 2))))"), expanded("(+ (- (+ (* 1/2 d) c) b) a)"));
    assert_eq!(expanded("(^ (+ (+ a b) (+ c 1)) 8)").len(), 165);
    assert!(expanded("(- (* a (+ a 1)) (+ a (^ a 2)))").is_zero());
}

#[test]
fn expansion_refuses_divisors_and_huge_results() {
    let refused =
        ["(/ 1 a)", "(^ a -1)", "(/ a (- a a))", "(^ (+ a 1) 100000)", "(^ a 4294967296)"];
    for text in refused.into_iter().chain(["(^ 9 4000000000)"]) {
        let expr = Expr::try_from(&text.parse::<RecExpr<Term>>().unwrap()).unwrap();
        assert_eq!(Polynomial::expand(&expr, &mut Budget::new(100_000)), None, "{text}");
    }
}

#[test]
fn a_long_sum_expands_within_a_linear_budget() {
    let mut builder = ExprBuilder::new();
    let summands: Vec<_> = (0..50_000).map(|index| builder.named(&format!("x{index}"))).collect();
    let sum = builder.sum(summands);
    let polynomial = Polynomial::expand(&builder.finish(sum), &mut Budget::new(500_000));
    assert_eq!(polynomial.unwrap().len(), 50_000);
}

#[test]
fn content_takes_sign_fractions_and_common_variables() {
    let whole = expanded("(* (* -2/3 (* a (^ b 2))) (+ (* 3 a) (* 2 c)))");
    let Content { number, monomial, primitive } = split_content(&whole);
    assert_eq!(primitive, expanded("(+ (* 3 a) (* 2 c))"));
    assert_eq!(primitive.scaled(&monomial, &number), whole);
}

#[test]
fn disjoint_factors_need_not_be_multilinear() {
    let factors = ["(+ (^ a 2) (- (* a c) 3))", "(- (* 2 (^ b 3)) 1)", "(+ d 1)"];
    let product = expanded(&format!("(* (* {} {}) {})", factors[0], factors[1], factors[2]));
    assert_eq!(disjoint_factors(product, &mut ample()), factors.map(expanded));
    let entangled = expanded("(+ (* (+ a b) (+ c d)) (* a c))");
    assert_eq!(disjoint_factors(entangled.clone(), &mut ample()), [entangled]);
}

#[test]
fn division_is_exact_or_refused() {
    let (left, right) = ("(- (^ a 2) (* 3 (* b c)))", "(+ (* 2 a) (- b 1))");
    let divide = |text: String| divide_exactly(&expanded(&text), &expanded(left), &mut ample());
    assert_eq!(divide(format!("(* {left} {right})")), Some(expanded(right)));
    assert_eq!(divide(format!("(+ (* {left} {right}) (* a b))")), None);
}

#[test]
fn perfect_powers_have_the_greatest_exponent() {
    let base = "(- (* 2 (* a b)) (+ (* 3 (^ c 2)) 1))";
    let power = |text: String| perfect_power(&expanded(&text), &mut ample());
    for exponent in [2, 3, 6] {
        assert_eq!(power(format!("(^ {base} {exponent})")), Some((expanded(base), exponent)));
    }
    assert_eq!(power(format!("(+ (^ {base} 4) (* a c))")), None);
}

#[test]
fn factors_may_share_variables_and_repeat() {
    let powers = [("(- a b)", 1), ("(+ (* 2 a) c)", 3), ("(+ (* b c) (- d 1))", 2), ("(+ b d)", 1)];
    let product =
        powers.iter().fold("1".to_owned(), |rest, (base, k)| format!("(* {rest} (^ {base} {k}))"));
    let found = factor(expanded(&product), &mut ample());
    assert_eq!(found.len(), powers.len());
    for (base, exponent) in powers {
        assert!(found.contains(&(expanded(base), exponent)), "{base}");
    }
}
