//! Derivations that no one e-graph holds.

use pathsum::io::RuleSet;
use pathsum::shorten::{Derivation, Effort, Explanation, Rules, Shortener};
use proptest::prelude::*;

use crate::replay::replay;
use crate::{GROWING_RING, common, expr};

/// The e-graphs are kept small, and the search for shortcuts short, so that the tests are quick.
fn derive(rules: &str, start: &str, goal: &str, both_ends: bool) -> Option<Explanation> {
    derive_within(300, rules, [start, goal], both_ends)
}

fn derive_within(
    nodes: usize,
    rules: &str,
    [start, goal]: [&str; 2],
    both_ends: bool,
) -> Option<Explanation> {
    let shortener = Shortener::new().rules(Rules::fold().and(rules.parse().unwrap()));
    let shortener = shortener.node_limit(nodes).effort(Effort::Quick);
    let (start, goal) = (expr(start), expr(goal));
    let derivation = match both_ends {
        true => shortener.derive_from_both_ends(&start, &goal),
        false => shortener.derive(&start, &goal),
    };
    let Derivation::Found(steps) = derivation.unwrap() else { return None };
    replay(&steps, rules, &start, &goal);
    Some(*steps)
}

fn joined(numbers: impl Iterator<Item = usize>, sign: &str) -> String {
    numbers.map(|number| format!("x{number}")).collect::<Vec<_>>().join(sign)
}

#[test]
fn ring_rules_do_school_algebra_with_no_step_backwards() {
    for (start, goal) in [
        ("(x+1)*(x+2)*(x+3)", "x^3 + 6*x^2 + 11*x + 6"),
        ("(a+b)^4", "a^4 + 4*a^3*b + 6*a^2*b^2 + 4*a*b^3 + b^4"),
        ("(x-1)*(x-2)*(x-3)", "x^3 - 6*x^2 + 11*x - 6"),
        ("(x-1)*(x+1)*(x^4+x^2+1)", "x^6 - 1"),
        ("sin((p+q+r)^2)", "sin(2*(p*q + q*r + r*p) + r^2 + q^2 + p^2)"),
    ] {
        let steps = derive(RuleSet::RING.text(), start, goal, false).expect(start);
        assert!(steps.steps().all(|step| !step.is_backward), "{start}");
    }
}

#[test]
fn a_long_sum_or_product_is_reversed_in_two_steps_an_item() {
    for sign in ["+", "*"] {
        let (start, goal) = (joined(1..=20, sign), joined((1..=20).rev(), sign));
        assert!(derive(RuleSet::CLASSIC.text(), &start, &goal, false).unwrap().steps().len() <= 40);
    }
}

#[test]
fn other_rules_for_the_same_laws_serve_as_well() {
    let expansion = "x*x*x + 6*x*x + 11*x + 6";
    assert!(derive(GROWING_RING, "(x+1)*(x+2)*(x+3)", expansion, false).is_some());

    let in_order = "
        left: ?a*(?b + ?c) => ?a*?b + ?a*?c
        right: (?a + ?b)*?c => ?a*?c + ?b*?c
        swap: ?a + ?b => ?b + ?a
        sums: ?a + (?b + ?c) => ?a + ?b + ?c
        products: ?a*(?b*?c) => ?a*?b*?c";
    let words = "b*b*b + a*b*b + b*a*b + b*b*a + a*a*b + a*b*a + b*a*a + a*a*a";
    assert!(derive(in_order, "(a+b)*(a+b)*(a+b)", words, false).is_some());
    assert!(
        derive(in_order, "(a+b)*(a+b)*(a+b)", &words.replace("a*b*a", "a*a*b"), false).is_none()
    );
}

#[test]
fn terms_are_conjured_up_only_from_both_ends() {
    let (start, goal) = ("x^4 - y^4", "(x - y)*(x + y)*(x^2 + y^2)");
    assert!(derive(RuleSet::RING.text(), start, goal, false).is_none());
    assert!(derive(RuleSet::RING.text(), start, goal, true).is_some());
}

#[test]
fn a_full_egraph_restarts_from_the_term_nearest_to_the_goal() {
    let fractions = RuleSet::named("fractions").unwrap().text();
    let rules = format!("{}{fractions}circle: sin(?a)^2 + cos(?a)^2 => 1", RuleSet::RING.text());
    for (start, goal) in [
        ("a/b + c/d + e/f", "(a*d*f + b*c*f + b*d*e)/(b*d*f)"),
        ("(x + cos(t)^2 + sin(t)^2)^3", "x^3 + 3*x^2 + 3*x + 1"),
    ] {
        assert!(derive_within(1000, &rules, [start, goal], false).is_some(), "{start}");
    }
}

proptest! {
    #![proptest_config(common::config(6))]

    #[test]
    #[ignore = "slow"]
    fn a_product_is_derived_to_its_expansion(factors in prop::collection::vec((1..4i64, -3..4i64), 2..4)) {
        let mut coefficients = vec![1];
        for (slope, constant) in &factors {
            let shifted = [0].iter().chain(&coefficients).map(|it| it * slope);
            let scaled = coefficients.iter().chain(&[0]).map(|it| it * constant);
            coefficients = shifted.zip(scaled).map(|(one, other)| one + other).collect();
        }
        let product: Vec<_> = factors.iter().map(|(a, b)| format!("({a}*x {b:+})")).collect();
        let monomials = ["", "*x", "*x^2", "*x^3"].iter().zip(coefficients).filter(|it| it.1 != 0);
        let sum: String = monomials.map(|(power, it)| format!(" {it:+}{power}")).collect();
        let sum = sum.replace("+1*x", "+x").replace("-1*x", "-x");
        prop_assert!(derive(RuleSet::RING.text(), &product.join("*"), &sum, false).is_some(), "{sum}");
    }
}
