//! The algebraic forms that `shorten` offers.

use pathsum::equiv::Verdict;
use pathsum::expr::{Expr, Size};
use pathsum::poly::Algebra;
use pathsum::shorten::{Cost, Effort, Rules, Shortener};
use proptest::prelude::*;

use crate::irreducibles::{irreducible, powers, product};
use crate::{common, multiplied_out, parse};

/// The result of one iteration, which the oracle has found to be the same function.
#[track_caller]
fn shortened(input: &str, cost: Cost, rules: Rules) -> Expr {
    let input = parse(input);
    let shortener = Shortener::new().rules(rules).cost(cost).effort(Effort::Quick).iter_limit(1);
    let result = shortener.run(&input).unwrap();
    assert_eq!(*result.verdict(), Verdict::Proved);
    assert_eq!(common::expand_fraction(result.expr()), common::expand_fraction(&input));
    result.expr().clone()
}

fn count(size: Size, cost: Cost) -> u64 {
    match cost {
        Cost::Terms => size.terms.try_into().unwrap(),
        Cost::Plus => size.plus.try_into().unwrap(),
        Cost::Operations => size.operations,
        _ => size.depth,
    }
}

#[track_caller]
fn assert_as_short(input: &str, known: &str, costs: &[Cost]) {
    for &cost in costs {
        let result = shortened(input, cost, Rules::algebra());
        let [found, known] = [&result, &parse(known)].map(|it| count(it.size(), cost));
        assert!(found <= known, "{cost:?} of {input}: {found} and not {known}, in {result}");
    }
}

const BOTH: &[Cost] = &[Cost::Terms, Cost::Operations];

#[test]
fn the_default_rules_do_school_algebra() {
    let [first, second] = ["(x + y)^5*(x - y)", "(x + 1)^4*(x + 2)^3"].map(multiplied_out);
    for (input, cost, most) in [
        ("(x^2 + 3*x + 2)/(x^2 + 4*x + 3)", Cost::Terms, 1),
        ("(1/a + 1/b)/(a + b)", Cost::Terms, 2),
        ("(x^2 - y^2)/((x + y)*z)", Cost::Terms, 3),
        ("(p^2 + 3*p*q + 2*q^2)/(p^2 - q^2)", Cost::Terms, 4),
        (&first, Cost::Terms, 4),
        (&first, Cost::Operations, 6),
        (&second, Cost::Terms, 2),
        (&second, Cost::Operations, 7),
        ("1/(x - 1) - 1/(x + 1)", Cost::Operations, 3),
        ("x^3 + 3*x^2 + 3*x + 2", Cost::Operations, 4),
        ("x*y + 2*x + 3*y + 7", Cost::Operations, 4),
    ] {
        let result = shortened(input, cost, Rules::default());
        assert!(count(result.size(), cost) <= most, "{cost:?} of {input}: {result}");
    }
}

#[test]
fn the_weights_of_operations_choose_the_form() {
    let input = parse("(2*x + 3)/(x^2 + 3*x + 2) + 0*x");
    for (weights, divisions) in [("mul=20,square=20,scale=20", 2), ("div=20", 1)] {
        let shortener = Shortener::new().rules(Rules::algebra()).cost(Cost::Operations);
        let result = shortener.operation_costs(weights.parse().unwrap()).run(&input).unwrap();
        assert_eq!(result.expr().to_string().matches('/').count(), divisions, "{weights}");
    }
}

#[test]
fn common_factors_cancel() {
    assert_as_short("(x^2 + 3*x + 2)/(x^2 + 4*x + 3)", "1 - 1/(x + 3)", BOTH);
    assert_as_short("(1/a + 1/b)/(a + b)", "1/(a*b)", BOTH);
    assert_as_short("(x^2 - y^2)/((x + y)*z)", "(x - y)/z", BOTH);
    assert_as_short("(p^2 + 3*p*q + 2*q^2)/(p^2 - q^2)", "(p + 2*q)/(p - q)", BOTH);
}

#[test]
fn every_cost_is_offered_the_factors() {
    for product in ["(x + y)^5*(x - y)", "(x + 1)^4*(x + 2)^3"] {
        assert_as_short(
            &multiplied_out(product),
            product,
            &[Cost::Terms, Cost::Operations, Cost::Plus],
        );
    }
    assert_as_short("(x^3 - y^3)/(x^2 + x*y + y^2)", "x - y", &[Cost::Depth]);
}

#[test]
fn fractions_are_joined_or_parted() {
    assert_as_short("1/(x - 1) - 1/(x + 1)", "2/(x^2 - 1)", BOTH);
    let joined = "(3*x^2 + 12*x + 11)/(x^3 + 6*x^2 + 11*x + 6)";
    assert_as_short(joined, "1/(x + 1) + 1/(x + 2) + 1/(x + 3)", BOTH);
    assert_as_short(
        "(a*x + a*d + b*x + b*c)/(x^2 + c*x + d*x + c*d)",
        "a/(x + c) + b/(x + d)",
        BOTH,
    );
}

#[test]
fn many_partial_fractions_are_merged_factor_by_factor() {
    let sum = "x/(x + 1)^3 + x/(x + 2)^3 + x/(x + 3)^3 + x/(x + 4)^3 + x/(x + 5)^3";
    let joined = Algebra::new().expand(&parse(sum)).unwrap();
    let result = Shortener::new().rules(Rules::algebra()).iter_limit(1).run(&joined).unwrap();
    assert!(result.after().terms <= 10u8.into() && result.after().plus <= 9u8.into());
}

#[test]
fn a_small_remainder_does_not_hide_a_product() {
    for near in [
        "(x + 1)^3 + 1",
        "(2*x - 1)^4 + 6*x + 7",
        "(5 - x - y)*(z - x + 1)^3 - x + y",
        "(x + 3)*(y + 2) + 1",
        "(x - 2*y + 1)^4 - 3*y",
        "(x + 1)^3*(x + y)^3 + 7",
    ] {
        assert_as_short(&multiplied_out(near), near, BOTH);
    }
}

#[test]
fn factors_stay_together_where_that_is_shorter() {
    assert_as_short("(x - y)*(x^2 + x*y + y^2)*(x^3 + y^3)", "x^6 - y^6", BOTH);
    assert_as_short(&multiplied_out("(x^2 - 1)^3*(x + 2)"), "(x^2 - 1)^3*(x + 2)", BOTH);
}

#[test]
fn calls_are_atoms_and_their_arguments_are_shortened() {
    let input = parse("(exp(u)^2 - 1)/(exp(u) + 1) + sin((x^2 - y^2)/(x - y))");
    let result =
        Shortener::new().rules(Rules::algebra()).effort(Effort::Quick).run(&input).unwrap();
    assert_eq!((result.after().terms.clone(), result.verdict()), (3u8.into(), &Verdict::Proved));
}

/// Partial fractions in x would divide by `a - b`.
#[test]
fn no_form_is_undefined_where_the_input_is_defined() {
    for input in ["(x^3 + a)/((x + a)*(x + b))", "1/((x + a)*(x + b)) + (a - b)/(x + a)"] {
        for &cost in BOTH {
            assert!(
                common::value_at(&shortened(input, cost, Rules::algebra()), |_| {
                    num_traits::One::one()
                })
                .is_some()
            );
        }
    }
}

proptest! {
    #![proptest_config(common::config(8))]

    #[test]
    fn an_expanded_product_is_no_longer_than_its_factors(powers in powers(3..=3)) {
        let product = product(&powers);
        assert_as_short(&multiplied_out(&product), &product, &[Cost::Terms]);
    }

    #[test]
    fn a_quotient_is_no_longer_than_in_lowest_terms(parts in [irreducible(), irreducible(), irreducible()]) {
        let [above, below, shared] = parts;
        let [top, bottom] = [&above, &below].map(|it| multiplied_out(&format!("({it})*({shared})")));
        assert_as_short(&format!("({top})/({bottom})"), &format!("({above})/({below})"), &[Cost::Terms]);
    }
}
