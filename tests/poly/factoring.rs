//! `Algebra::factor`.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use pathsum::expr::Program;
use pathsum::poly::{Algebra, AlgebraError};
use proptest::prelude::*;

use crate::irreducibles::{factors_of_text, powers, product, written_factors};
use crate::{common, multiplied_out, parse};

fn factored(text: &str) -> String {
    Algebra::new().factor(&parse(text)).unwrap().to_string()
}

proptest! {
    #![proptest_config(common::config(24))]

    #[test]
    fn a_product_of_irreducibles_comes_apart_into_them(powers in powers(2..=4)) {
        let product = product(&powers);
        let input = parse(&multiplied_out(&product));
        let result = Algebra::new().factor(&input).unwrap();
        prop_assert_eq!(written_factors(&result), factors_of_text(&product));
        prop_assert_eq!(common::expand(&result), common::expand(&input));
    }

    #[test]
    fn a_quotient_loses_its_common_factors(
        above in powers(1..=1), below in powers(1..=1), shared in powers(1..=2),
    ) {
        let [above, below, shared] = [above, below, shared].map(|powers| product(&powers));
        let [top, bottom] = [&above, &below].map(|it| multiplied_out(&format!("{it}*{shared}")));
        // The sum keeps the two from being factored apart, so that it takes a gcd.
        let result = Algebra::new().factor(&parse(&format!("({top})/({bottom}) + 0"))).unwrap();
        let expected = format!("({above})/({below})");
        prop_assert_eq!(written_factors(&result), factors_of_text(&expected));
        prop_assert_eq!(common::expand_fraction(&result), common::expand_fraction(&parse(&expected)));
    }
}

#[test]
fn factors_are_written_simplest_first() {
    for (input, expected) in [
        ("0", "0"),
        ("x - x + 3/6", "1/2"),
        ("1 - x^2", "-(x - 1)*(x + 1)"),
        ("x^3/2 - x/8", "x*(2*x - 1)*(2*x + 1)/8"),
        ("x^4 + 4*y^4", "(x^2 - 2*x*y + 2*y^2)*(x^2 + 2*x*y + 2*y^2)"),
        ("1/x10 + 1/x2", "(x2 + x10)/(x2*x10)"),
        ("(x^2 + 3*x + 2)/(x^2 + 4*x + 3)", "(x + 2)/(x + 3)"),
        ("sin(x)^2 - cos(2*x + 2)^2", "(sin(x) - cos(2*(x + 1)))*(sin(x) + cos(2*(x + 1)))"),
    ] {
        assert_eq!(factored(input), expected);
    }
}

#[test]
fn a_binomial_has_a_factor_for_each_divisor_of_its_degree() {
    for degree in [1, 2, 12, 30, 49, 105] {
        let input = parse(&format!("x^{degree} - y^{degree}"));
        let result = Algebra::new().factor(&input).unwrap();
        assert_eq!(
            written_factors(&result).len(),
            (1..=degree).filter(|it| degree % it == 0).count()
        );
        assert_eq!(common::expand(&result), common::expand(&input));
    }
}

/// Each has the roots ±√2 ± √3 ± …, and splits into linear and quadratic factors modulo every prime.
#[test]
fn swinnerton_dyer_polynomials_stay_whole() {
    let eighth = "x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576";
    let sixteenth = "x^16 - 136*x^14 + 6476*x^12 - 141912*x^10 + 1513334*x^8 - 7453176*x^6 \
        + 13950764*x^4 - 5596840*x^2 + 46225";
    let product = format!("(x^4 - 10*x^2 + 1)*({eighth})*({sixteenth})");
    let result = Algebra::new().factor(&parse(&multiplied_out(&product))).unwrap();
    assert_eq!(written_factors(&result), factors_of_text(&product));
}

#[test]
fn a_vandermonde_determinant_is_a_product_of_differences() {
    let differences = (0..5).flat_map(|i| (0..i).map(move |j| format!("(x{i} - x{j})")));
    let product = Vec::from_iter(differences).join("*");
    let result = Algebra::new().factor(&parse(&multiplied_out(&product))).unwrap();
    assert_eq!(written_factors(&result), factors_of_text(&product));
}

#[test]
fn a_written_product_is_not_multiplied_out() {
    let input = parse("(x^2 - 1)^5000/(x + 1)^4999*(a + b + c)^1000");
    let result = Algebra::new().budget(100_000).factor(&input).unwrap();
    assert_eq!(result.to_string(), "(x - 1)^5000*(x + 1)*(a + b + c)^1000");
}

#[test]
fn outputs_keep_their_names_and_order() {
    let program: Program = "t = x^2 - 1; g = t/(x - 1); f = t + x + 1".parse().unwrap();
    let result = Algebra::new().factor(&program).unwrap();
    let outputs = result.outputs().map(|(name, expr)| format!("{name} = {expr}"));
    assert_eq!(Vec::from_iter(outputs), ["g = x + 1", "f = x*(x + 1)"]);
}

#[test]
fn a_zero_divisor_is_named_even_where_it_cancels() {
    for input in ["1/(x*y - y*x)", "0/(x*y - y*x)", "1/(1/(x*y - y*x))", "f(1/(x*y - y*x))"] {
        let error = AlgebraError::ZeroDivisor(parse("x*y - y*x"));
        assert_eq!(Algebra::new().factor(&parse(input)), Err(error.clone()), "{input}");
        assert_eq!(Algebra::new().expand(&parse(input)), Err(error), "{input}");
    }
}

#[test]
fn every_budget_gives_the_whole_answer_or_none() {
    let input = parse(&multiplied_out("(x^2 + y + 1)^2*(x*y - z^2)*(x^3 + y*z + 2)*(z + 1)"));
    let whole = Algebra::new().factor(&input).unwrap();
    let mut steps = 1;
    loop {
        match Algebra::new().budget(steps).factor(&input) {
            Ok(result) => break assert_eq!(result, whole),
            Err(error) => assert_eq!(error, AlgebraError::OutOfWork { steps }),
        }
        steps += steps.div_ceil(4);
    }
    assert!(steps > 1000);
}

#[test]
fn an_interrupt_stops_the_work() {
    let algebra = Algebra::new().interrupt(Arc::new(AtomicBool::new(true)));
    assert_eq!(algebra.factor(&parse("x^5000 + x + 1")), Err(AlgebraError::Interrupted));
}
