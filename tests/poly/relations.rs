//! `shorten` where relations are assumed, against exact values at points that satisfy them.

use num_rational::BigRational;
use pathsum::equiv::{Relations, Verdict};
use pathsum::expr::{Expr, Program};
use pathsum::shorten::{Cost, Effort, Rules, Shortener};
use proptest::prelude::*;

use crate::irreducibles::irreducible;
use crate::{common, multiplied_out, parse};

/// The equations have `;` between them.
fn assuming(equations: &str, cost: Cost) -> Shortener {
    let sides = equations.split(';').map(|equation| equation.split_once('=').unwrap());
    let relations = Relations::new(sides.map(|(left, right)| (parse(left), parse(right))));
    let shortener = Shortener::new().rules(Rules::algebra()).assume(relations.unwrap());
    shortener.cost(cost).effort(Effort::Quick).iter_limit(1)
}

#[test]
fn a_rotation_times_its_transpose_is_the_identity() {
    let rotation = [
        ["1 - 2*(y^2 + z^2)", "2*(x*y - w*z)", "2*(x*z + w*y)"],
        ["2*(x*y + w*z)", "1 - 2*(x^2 + z^2)", "2*(y*z - w*x)"],
        ["2*(x*z - w*y)", "2*(y*z + w*x)", "1 - 2*(x^2 + y^2)"],
    ];
    let entry = |at: usize| {
        let products =
            (0..3).map(|k| format!("({})*({})", rotation[at / 3][k], rotation[at % 3][k]));
        (format!("m{at}"), parse(&Vec::from_iter(products).join(" + ")))
    };
    let product = Program::new((0..9).map(entry)).unwrap();
    for (cost, rules) in [(Cost::Terms, Rules::default()), (Cost::Operations, Rules::algebra())] {
        let shortener = assuming("w^2 + x^2 + y^2 + z^2 = 1", cost);
        let result = shortener.rules(rules).run_program(&product).unwrap();
        let entries = result.program().outputs().map(|(_, entry)| entry.to_string());
        assert_eq!(Vec::from_iter(entries).concat(), "100010001");
        assert_eq!(*result.verdict(), Verdict::Proved);
    }
}

#[test]
fn a_relation_is_used_in_whichever_direction_is_shorter() {
    for (equations, input, expected) in [
        ("s^2 + c^2 = 1", "(1 - c^2)^5", "s^10"),
        ("s^2 + c^2 = 1", "(1 - s^2)^5", "c^10"),
        ("s^2 + c^2 = 1", "s^2/(1 - c)", "c + 1"),
        ("s^2 + c^2 = 1", "exp(1 - c^2)", "exp(s^2)"),
        ("y^2 = x^3 + a*x + b", "(x^3 + a*x + b)^2/y", "y^3"),
        ("I^2 = -1", "(a + I*b)*(a - I*b) - a^2", "b^2"),
        ("I^2 = -1", "(a^2 + b^2)/(a + I*b)", "a - b*I"),
        ("I^2 = -1", "(a - I*b)/(a^2 + b^2)", "1/(I*b + a)"),
        ("r^2 = 2; t^2 = 3", "x/(r*t + 2)*(r*t + 4 + r^2*r*t/2)", "2*x"),
        ("r^2 = 2; t^2 = 3", "(r + t)^2*(r - t)^2*x", "x"),
    ] {
        let result = assuming(equations, Cost::Terms).run(&parse(input)).unwrap();
        assert_eq!(result.expr().to_string(), expected, "{input}");
    }
}

/// Where `e^2 = 1`, `e + 1` is zero at one solution and not at the other, so it has no inverse.
#[test]
fn a_divisor_of_zero_is_not_rationalised() {
    let input = parse("(x*e + y)/(e + 1)");
    let result = assuming("e^2 = 1", Cost::Terms).run(&input).unwrap();
    let weight = |name: &str| BigRational::from_integer(if name == "e" { 1 } else { 5 }.into());
    assert_eq!(common::value_at(result.expr(), weight), common::value_at(&input, weight));
}

/// The value where the line through (u, v, 0) and the north pole meets the unit sphere again.
fn on_sphere(expr: &Expr, u: i32, v: i32) -> Option<BigRational> {
    common::value_at(expr, |name| {
        let above = match name {
            "x" => 2 * u,
            "y" => 2 * v,
            _ => u * u + v * v - 1,
        };
        BigRational::new(above.into(), (u * u + v * v + 1).into())
    })
}

proptest! {
    #![proptest_config(common::config(6))]

    #[test]
    fn a_multiple_of_a_relation_is_taken_away(rest in irreducible(), multiple in irreducible()) {
        let input = parse(&multiplied_out(&format!("{rest} + ({multiple})*(x^2 + y^2 + z^2 - 1)")));
        let result = assuming("x^2 + y^2 + z^2 = 1", Cost::Terms).run(&input).unwrap();
        prop_assert!(result.after().terms <= parse(&multiplied_out(&rest)).size().terms);
        for (u, v) in [(2, 3), (-5, 7), (11, 4)] {
            prop_assert_eq!(on_sphere(result.expr(), u, v), on_sphere(&input, u, v));
        }
    }
}
