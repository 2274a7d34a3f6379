//! Checks under `--assume`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;
use pathsum::equiv::{
    CheckError, Checker, Doubt, RelationError, Relations, Value, Verdict, Witness,
};
use pathsum::expr::Expr;

use crate::{common, parse};

const QUATERNION: &str = "w^2 + x^2 + y^2 + z^2 = 1";

/// Equations with `;` between them.
fn sides(text: &str) -> impl Iterator<Item = (Expr, Expr)> {
    let pairs = text.split(';').map(|equation| equation.split_once('=').unwrap());
    pairs.map(|(left, right)| (left.parse().unwrap(), right.parse().unwrap()))
}

fn check(assumed: &str, left: &str, right: &str) -> Result<Verdict, CheckError> {
    Checker::new()
        .assume(Relations::new(sides(assumed)).unwrap())
        .check(&parse(left), &parse(right))
}

/// Whether the two are equal at the witness, modulo its prime if it has one.
fn agree_at(witness: &Witness, left: &Expr, right: &Expr) -> bool {
    let weight = |name: &str| match witness.point().find(|entry| entry.0 == name) {
        Some((_, Value::Number(number))) => number.clone(),
        _ => BigRational::zero(),
    };
    let gap = common::value_at(left, weight).unwrap() - common::value_at(right, weight).unwrap();
    witness
        .modulus()
        .map_or(gap.is_zero(), |prime| gap.numer().is_multiple_of(&BigInt::from(prime.clone())))
}

#[test]
fn consequences_are_proved() {
    for (assumed, left, right) in [
        (
            QUATERNION,
            "[w^2 + x^2 - y^2 - z^2, 2*(x*y - w*z)]",
            "[1 - 2*(y^2 + z^2), 2*x*y - 2*z*w]",
        ),
        (QUATERNION, "(1 - 2*y^2 - 2*z^2)^2 + (2*x*y - 2*w*z)^2 + (2*x*z + 2*w*y)^2", "1"),
        (
            QUATERNION,
            "sqrt(w^2 + x^2 + y^2 + z^2) + f(w^2 + x^2) + f(w)",
            "1 + f(1 - y^2 - z^2) + f(w)",
        ),
        ("I^2 = -1", "1/(a + I*b)", "(a - I*b)/(a^2 + b^2)"),
        (
            "y^2 = x^3 + a*x + b; v^2 = u^3 + a*u + b",
            "(y - v)/(x - u)",
            "(x^2 + x*u + u^2 + a)/(y + v)",
        ),
        ("r^2 + r + 1 = 0", "r^300 + 1/(1 + r)", "1 - r"),
        ("r^3 = r + 1", "1/r", "r^2 - 1"),
        ("a*d - b*c = 1", "(a + b)*(d - c)", "1 - a*c + b*d"),
        ("x + y = 3; x - y = 1", "x*y", "2"),
        ("s^2 + c^2 = 1; 2*c^2 + 2*s^2 = 2; t^2 = s", "t^4 + c^2", "1"),
    ] {
        assert_eq!(check(assumed, left, right), Ok(Verdict::Proved), "{left} under {assumed}");
    }
}

#[test]
fn a_witness_satisfies_the_relations() {
    for (assumed, left, right, is_rational) in [
        (QUATERNION, "w*x*y*z", "0", true),
        ("s^2 + c^2 = 1; u^2 + v^2 = 1", "s*c*u*v", "0", true),
        ("x^2 = 1", "x", "1", true),
        ("a*d - b*c = 1", "a*d + b*c", "1", true),
        ("I^2 = -1", "(a + I*b)^2", "a^2 - b^2", false),
        ("r^2 = 2; s^2 = 3", "r*s", "r + s", false),
    ] {
        let verdict = check(assumed, left, right).unwrap();
        let witness = verdict.witness().unwrap();
        assert_eq!(witness.modulus().is_none(), is_rational, "{assumed}");
        assert!(
            sides(assumed).all(|(left, right)| agree_at(witness, &left, &right)),
            "{witness:?}"
        );
        assert!(!agree_at(witness, &left.parse().unwrap(), &right.parse().unwrap()), "{witness:?}");
    }
}

#[test]
fn nothing_is_concluded_from_a_guess() {
    assert_eq!(
        check("x^2 = 0", "x", "0"),
        Err(CheckError::Undecided { output: None, doubt: Doubt::Relations })
    );
    // Both hold for real numbers, and I is none.
    assert!(matches!(check("I^2 = -1", "abs(I)^2", "-1"), Err(CheckError::Undecided { .. })));
    assert!(matches!(check("I^2 = -1", "log(exp(I*x))", "I*x"), Err(CheckError::Undecided { .. })));
    assert!(matches!(
        check("x = y", "1/(x - y)", "1/(x - y)"),
        Err(CheckError::ZeroDivisor { .. })
    ));
}

#[test]
fn relations_that_cannot_be_used_are_refused() {
    for (assumed, error) in [
        ("x = 1; x = 2", RelationError::Contradictory(1)),
        ("x^2 = 2; x^4 = 5", RelationError::Contradictory(1)),
        ("x*y = 1; x = 0", RelationError::Contradictory(0)),
        ("a*b = 0", RelationError::Unsupported(0)),
        ("x*y = z*w; z = 0", RelationError::Unsupported(0)),
        ("a*d = b*c; a*e = b*f", RelationError::Unsupported(0)),
        ("x = 1; s = sin(x)", RelationError::NotPolynomial(1)),
        ("y = 1/x", RelationError::NotPolynomial(0)),
    ] {
        assert_eq!(Relations::new(sides(assumed)).err(), Some(error), "{assumed}");
    }
}
