//! `Algebra::expand`.

use pathsum::poly::{Algebra, AlgebraError};
use pathsum::{Limit, Limits};
use proptest::prelude::*;

use crate::irreducibles::{irreducible, powers, product};
use crate::{common, parse};

fn expanded(text: &str) -> String {
    Algebra::new().expand(&parse(text)).unwrap().to_string()
}

proptest! {
    #![proptest_config(common::config(24))]

    #[test]
    fn a_polynomial_has_each_of_its_monomials_once(powers in powers(1..=3), rest in irreducible()) {
        let input = parse(&format!("{}/6 - ({rest})", product(&powers)));
        let (result, expected) = (Algebra::new().expand(&input).unwrap(), common::expand(&input));
        prop_assert_eq!(result.size().plus, expected.0.len().saturating_sub(1).into());
        prop_assert_eq!(common::expand(&result), expected);
    }

    #[test]
    fn equal_functions_are_written_alike(parts in [irreducible(), irreducible(), irreducible()]) {
        let [a, b, c] = parts;
        let sum = format!("({a})/({b}) + x/({c})");
        let quotient = format!("(x*({b})^2 + ({c})*({b})*({a}))/(({c})*({b})^2)");
        let result = expanded(&sum);
        prop_assert_eq!(&result, &expanded(&quotient));
        prop_assert_eq!(common::expand_fraction(&parse(&result)), common::expand_fraction(&parse(&sum)));
    }
}

#[test]
fn terms_are_written_in_the_order_of_the_names() {
    for (input, expected) in [
        ("(b + a)^2", "a^2 + 2*a*b + b^2"),
        ("(x10 - x2)*(1 + x1)", "-x1*x2 + x1*x10 - x2 + x10"),
        ("1/(x - 1) - 1/(x + 1)", "2/(x^2 - 1)"),
        ("(x/2 + 1/3)/(1 - y)", "(-3*x - 2)/(6*y - 6)"),
        ("sin(x + x) - sin(2*x)", "0"),
        ("(f(x, (y + 1)^2) + 1)*g(x)", "f(x, y^2 + 2*y + 1)*g(x) + g(x)"),
    ] {
        assert_eq!(expanded(input), expected);
    }
}

#[test]
fn what_is_too_large_is_refused_with_its_cause() {
    let expand = |algebra: Algebra, text| algebra.expand(&parse(text)).unwrap_err();
    let few_steps = Algebra::new().budget(10_000);
    assert_eq!(expand(few_steps, "(a + b + c + 1)^99"), AlgebraError::OutOfWork { steps: 10_000 });
    assert_eq!(expand(Algebra::new(), "((x^2000)^2000)^2000"), AlgebraError::DegreeTooHigh);
    for limit in [Limit::Subexpressions, Limit::NumberBits, Limit::Exponent] {
        let error = expand(Algebra::new().limits(&Limits::default().with(limit, 20)), "(x + 1)^40");
        assert!(matches!(error, AlgebraError::Limit(passed) if passed.limit() == limit));
    }
}
