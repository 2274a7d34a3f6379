//! Jacobians, against difference quotients.

use pathsum::expr::{DerivativeError, Jacobian, Mode, Program};
use pathsum::graph::Family;
use pathsum::methods::Method;
use pathsum::{Limit, Limits};
use proptest::prelude::*;

use crate::formula::{Formula, formula, known_functions, program_text};
use crate::oracle::{Point, Real};
use crate::{check, common, parse};

const POINT: [(&str, f64); 3] = [("x", 0.37), ("y", 0.81), ("z", -0.59)];

fn jacobian(program: &Program) -> Jacobian {
    program.jacobian(program.variables(), &Limits::default()).unwrap()
}

fn shifted(variable: &str, step: f64) -> [(&'static str, Real); 3] {
    POINT
        .map(|(name, value)| (name, Real::new(if name == variable { value + step } else { value })))
}

/// `None` unless two step sizes agree on it.
fn difference_quotient(formula: &Formula, variable: &str) -> Option<f64> {
    let at = |step| {
        Some(formula.at(&Point::Listed(&shifted(variable, step)))).filter(|it| it.is_usable())
    };
    let slope = |step: f64| Some((at(step)?.value - at(-step)?.value) / (2.0 * step));
    let (coarse, fine) = (slope(1e-4)?, slope(1e-5)?);
    ((coarse - fine).abs() < 1e-6 * (1.0 + fine.abs()) && at(0.0)?.value.abs() < 1e4)
        .then_some(fine)
}

fn assert_derivatives(outputs: &[Formula]) -> usize {
    let program = parse(&program_text(outputs));
    let result = jacobian(&program).program;
    let values = Point::Listed(&shifted("", 0.0)).values(&result.view());
    let mut compared = 0;
    for (number, output) in outputs.iter().enumerate() {
        for variable in program.variables() {
            let name = format!("d_f{number}_{variable}");
            let found = values[result.names().position(|other| other == name).unwrap()];
            if let Some(expected) =
                difference_quotient(output, variable).filter(|_| found.is_usable())
            {
                assert!(
                    (found.value - expected).abs() < 1e-4 * (1.0 + expected.abs()),
                    "{name} of {output}"
                );
                compared += 1;
            }
        }
    }
    compared
}

proptest! {
    #![proptest_config(common::config(150))]

    #[test]
    fn random_programs_have_their_difference_quotients(
        outputs in prop::collection::vec(formula(4, &known_functions()), 1..5),
    ) {
        assert_derivatives(&outputs);
    }
}

#[test]
fn every_function_has_its_difference_quotient() {
    for &function in pathsum::expr::Function::ALL {
        let arguments =
            ["x", "y"].map(|name| Formula::Leaf(name.to_owned()))[..function.arity()].to_vec();
        assert_eq!(
            assert_derivatives(&[Formula::Apply(function.to_string(), arguments)]),
            function.arity()
        );
    }
}

#[test]
fn powers_of_any_sign_are_differentiated() {
    let result = jacobian(&parse("x^0 + x^1 + 3*x^2 + x^5 + x^-2 + x^(3/2)")).program;
    let derivative = result.output("d_out_x").unwrap().to_string();
    assert!(check(&derivative, "1 + 6*x + 5*x^4 - 2/x^3 + 3*sqrt(x)/2").unwrap().is_equal());
}

#[test]
fn the_mode_is_the_one_with_fewer_operations() {
    let chain = "t = sin(sin(sin(sin(sin(s)))))";
    assert_eq!(jacobian(&parse(&format!("s = a*b*c*d*e; {chain}"))).mode, Mode::Reverse);
    assert_eq!(
        jacobian(&parse(&format!("{chain}; f = exp(t); g = cos(t); h = t^3"))).mode,
        Mode::Forward
    );
    // More outputs than variables, yet all the work is in one of them.
    let lopsided = format!("s = a*b*c*d; {chain}; f = a + 1; g = b + 1; h = c + 1; i = d + 1");
    assert_eq!(jacobian(&parse(&lopsided)).mode, Mode::Reverse);
}

#[test]
fn a_gradient_costs_at_most_four_times_its_function() {
    let path_sum = Method::Dfs.apply(&Family::Fibonacci(200).build().unwrap()).unwrap();
    let operations = path_sum.size().operations;
    assert!(jacobian(&path_sum.into()).program.size().operations <= 4 * operations);
}

#[test]
fn names_stay_distinct() {
    let result =
        parse("a_b = c*d_a_c; a = b_c").jacobian(["c", "b_c", "c"], &Limits::default()).unwrap();
    let names = Vec::from_iter(result.program.names());
    assert_eq!(names, ["a_b", "a", "d_a_b_c", "d_a_b_b_c", "d_a_c_", "d_a_b_c_"]);
}

#[test]
fn what_cannot_be_differentiated_is_named() {
    let (program, limits) = (parse("q(t)*x"), Limits::default());
    assert_eq!(
        program.jacobian(["x"], &limits).unwrap().program.output("d_out_x"),
        "q(t)".parse().ok()
    );
    assert_eq!(program.jacobian(["t"], &limits), Err(DerivativeError::UnknownFunction("q".into())));
    assert_eq!(program.jacobian(["q"], &limits), Err(DerivativeError::NoSuchVariable("q".into())));
    let tight = limits.with(Limit::Subexpressions, 3);
    assert!(matches!(program.jacobian(["x"], &tight), Err(DerivativeError::Limit(_))));
}
