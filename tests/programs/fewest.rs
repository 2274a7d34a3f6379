//! The search for the fewest operations on programs: each of its moves, and its weights.

use pathsum::equiv::{Relations, Verdict};
use pathsum::expr::{Expr, Program};
use pathsum::shorten::{Cost, Effort, OperationCosts, OperationCostsError, Shortener};

use crate::oracle::{Point, Real};
use crate::parse;

fn quick() -> Shortener {
    Shortener::new().cost(Cost::Operations).effort(Effort::Quick)
}

#[track_caller]
fn assert_agree(left: &Program, right: &Program, point: &Point<'_>) {
    let pairs = point.values(&left.view()).into_iter().zip(point.values(&right.view()));
    pairs.for_each(|(was, is)| assert_eq!(was.agrees_with(is), Some(true), "{right}"));
}

/// A result that is proved, and that floating point finds equal to the input.
#[track_caller]
fn shortened(shortener: Shortener, text: &str) -> Program {
    let result = shortener.run_program(&parse(text)).unwrap();
    assert_eq!(*result.verdict(), Verdict::Proved);
    assert_agree(&parse(text), result.program(), &Point::Numbered(3));
    result.program().clone()
}

#[track_caller]
fn fewest(text: &str) -> u64 {
    shortened(quick(), text).size().operations
}

#[test]
fn identities_of_known_functions_are_used() {
    assert_eq!(fewest("a*sin(t)^2 + b + a*cos(t)^2"), 1);
    assert_eq!(fewest("cos(a)*cos(b) + sin(a)*sin(b)"), 2);
    assert_eq!(fewest("exp(a)*exp(b)"), 2);
    assert_eq!(fewest("k*cosh(t)^2 - k*sinh(t)^2"), 0);
    assert_eq!(fewest("sqrt(a + b)^2 - b"), 0);
}

#[test]
fn what_holds_on_part_of_a_domain_is_not_used() {
    let text = "f = sqrt(x^2) - x; g = log(x*y) - log(-x)";
    let point = [("x", Real::new(-2.0)), ("y", Real::new(-3.0))];
    let result = quick().run_program(&parse(text)).unwrap();
    assert_agree(&parse(text), result.program(), &Point::Listed(&point));
}

#[test]
fn constants_with_roots_are_folded() {
    assert_eq!(fewest("f = sqrt(15)*x*y/(2*sqrt(pi)); g = sqrt(3)*sqrt(5)*x*y*z/(2*sqrt(pi))"), 3);
}

#[test]
fn a_form_in_differences_is_written_in_them() {
    // 2*(a - b)^2 + 5*(a - b)*(c - b) + 7*(c - b)^2, which takes 9.
    assert!(fewest("2*a^2 - 9*a*b + 5*a*c + 14*b^2 - 19*b*c + 7*c^2") <= 9);
}

#[test]
fn squares_are_completed() {
    // (x + 3*y)^2 + (z - y)^2 + 1
    assert!(fewest("x^2 + 6*x*y + 10*y^2 - 2*y*z + z^2 + 1") <= 7);
}

#[test]
fn an_output_is_rebuilt_from_others_with_constant_coefficients() {
    let text = "f = (a*b + c)*d; g = (a + d)*(b + c*d); h = 3*a*b*d + 3*c*d - 5*a*b - 5*a*c*d - 5*d*b - 5*c*d^2";
    assert!(fewest(text) <= 3 + 4 + 3);
}

fn assuming(equation: &str) -> Shortener {
    let (left, right) = equation.split_once('=').unwrap();
    let sides: (Expr, Expr) = (left.parse().unwrap(), right.parse().unwrap());
    quick().assume(Relations::new([sides]).unwrap())
}

#[test]
fn relations_are_used_and_hold_at_every_solution() {
    let cases: [(&str, &str, u64, &[[f64; 2]]); 4] = [
        ("x^2 + y^2 = 1", "f = (x^2 + y^2)*x + y; g = 1 - x^2", 2, &[[0.6, -0.8], [-0.28, 0.96]]),
        ("x*y = 1", "x^3*y^2 + y", 1, &[[4.0, 0.25]]),
        ("x^2 = 1", "x^3*y + x^2*y", 2, &[[1.0, 3.0], [-1.0, 3.0]]),
        ("x^2 = y^2", "x^2 + x - y^2 + y", 1, &[[2.0, 2.0], [2.0, -2.0]]),
    ];
    for (equation, text, operations, solutions) in cases {
        let result = assuming(equation).run_program(&parse(text)).unwrap();
        assert_eq!(
            (result.verdict(), result.after().operations),
            (&Verdict::Proved, operations),
            "{text}"
        );
        for &[x, y] in solutions {
            let point = [("x", Real::new(x)), ("y", Real::new(y))];
            assert_agree(&parse(text), result.program(), &Point::Listed(&point));
        }
    }
}

fn products(shortener: Shortener, text: &str) -> u64 {
    let weights = |list: &str| list.parse::<OperationCosts>().unwrap();
    let result = shortened(shortener.operation_costs(weights("mul=100,square=100")), text);
    weights("add=0,scale=0").of_program(&result)
}

#[test]
fn dear_products_are_traded_for_sums() {
    assert_eq!(products(quick(), "re = a*c - b*d; im = a*d + b*c"), 3);
    let matrices = "p = a*e + b*g; q = a*f + b*h; r = c*e + d*g; s = c*f + d*h";
    assert_eq!(products(quick().keep_order(true), matrices), 7);
}

#[test]
fn a_dear_division_is_done_once() {
    let text = "f = a/d; g = b/d; h = c/d";
    assert_eq!(fewest(text), 3);
    let result = shortened(quick().operation_costs(OperationCosts::TIME), text);
    assert_eq!(OperationCosts::TIME.of_program(&result), 8 + 3);
}

#[test]
fn bad_weights_are_named() {
    let refusal = |list: &str| list.parse::<OperationCosts>().unwrap_err();
    assert_eq!(refusal("mul=-1"), OperationCostsError::Malformed("mul=-1".into()));
    assert_eq!(refusal("mul=2,pow=3"), OperationCostsError::UnknownKind("pow".into()));
    assert_eq!(refusal("div=2,div=3"), OperationCostsError::Repeated("div".into()));
}

#[test]
fn a_forward_mode_jacobian_is_accumulated_in_reverse() {
    // A chain of four 2×2 matrices and a row, applied to four directions.
    let mut text = String::new();
    for k in 0..4 {
        let (mut x, mut y) = (format!("x{k}"), format!("y{k}"));
        for link in 0..4 {
            text += &format!(
                "u{k}{link} = a{link}*{x} + b{link}*{y}\nv{k}{link} = c{link}*{x} + d{link}*{y}\n"
            );
            (x, y) = (format!("u{k}{link}"), format!("v{k}{link}"));
        }
        text += &format!("out{k} = p*{x} + q*{y}\n");
    }
    assert_eq!(shortened(quick().iter_limit(1), &text).size().operations, 4 * 6 + 4 * 3);
}

#[test]
fn threads_change_nothing() {
    let text = include_str!("../../examples/arm.txt");
    assert_eq!(shortened(quick().threads(1), text), shortened(quick().threads(3), text));
}
