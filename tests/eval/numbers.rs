//! Exact values: their display, their limits, and random weights.

use egg::RecExpr;
use num_bigint::BigInt;
use num_rational::BigRational;
use pathsum::eval::{Domain, EvalError, Random, Tape, Value, Weights, exact};
use pathsum::expr::Expr;
use pathsum::shorten::Term;
use pathsum::{Limit, Limits};
use proptest::prelude::*;

use crate::common::{config, expression, value_at};
use crate::{ratio, tape};

fn value(text: &str, weights: &Weights) -> Value {
    tape(text).evaluate(&Domain::Exact, weights).unwrap()
}

/// `t0 = x`, then each line applies `step` to the one before, written as `t`.
fn iterated(step: &str, times: usize) -> String {
    let line = |k| format!("t{} = {}\n", k + 1, step.replace('t', &format!("t{k}")));
    format!("t0 = x\n{}t{times}", (0..times).map(line).collect::<String>())
}

#[test]
fn signs_and_powers() {
    let five = Weights::new().all(5);
    let cases = [("-y^2", "-25"), ("(-5)^2", "25"), ("2^-2", "1/4"), ("2^2^3", "256")];
    let more = [("(-2/3)^-3", "-27/8"), ("0^0", "1"), ("0.1 + 0.2", "3/10"), ("y/(-10)", "-1/2")];
    for (text, expected) in cases.into_iter().chain(more) {
        assert_eq!(value(text, &five).to_string(), expected, "{text}");
    }
}

#[test]
fn long_and_deep_expressions() {
    let one = Weights::new().all(1);
    let sum: Vec<_> = (1..=100_000).map(|k| format!("{k}*y")).collect();
    assert_eq!(value(&sum.join(" + "), &one).to_string(), "5000050000");
    let nested = format!("{}y{}", "1 + y*(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(value(&nested, &one).to_string(), "100001");
}

#[test]
fn decimals_are_rounded_exactly_at_any_size() {
    let cases = [
        ("(3^700+1)/(2*3^700)", 17, "0.5"),
        ("2/3", 5, "0.66667"),
        ("-1/8", 2, "-0.12"),
        ("3/8", 2, "0.38"),
        ("0", 3, "0"),
        ("1200", 17, "1200"),
        ("1234.5", 17, "1234.5"),
        ("999.6", 3, "1e3"),
        ("99.96", 3, "100"),
        ("0.00012", 4, "0.00012"),
        ("1/10^400", 4, "1e-400"),
        ("2^10000", 6, "1.99506e3010"),
    ];
    for (text, digits, expected) in cases {
        assert_eq!(value(text, &Weights::new()).to_decimal(digits), expected, "{text}");
    }
}

#[test]
fn a_weight_with_huge_parts_becomes_the_nearest_float() {
    let weight = exact(&"(3^700+1)/(2*3^700)".parse().unwrap(), &Weights::new()).unwrap();
    assert_eq!(
        tape("x").evaluate(&Domain::F64, &Weights::new().all(weight)),
        Ok(Value::Float(0.5))
    );
}

#[test]
fn hopeless_numbers_are_refused_before_they_are_built() {
    // Under this limit, a refusal that waited for the numbers to grow would never come.
    let limits = Limits::default().with(Limit::NumberBits, 1 << 50);
    let squarings = [iterated("t*(t + 1)", 70), iterated("t*t - 1", 70), iterated("1/(t*t)", 70)];
    let powers = ["x^2^60", "(1/x)^2^60", "(x^2^30)^2^30", "(x - x + 3)^2^60"].map(String::from);
    for text in squarings.iter().chain(&powers) {
        let tape = tape(text);
        let bound = tape.bind(&Domain::Exact, &Weights::new().all(3), &limits);
        let error = bound.and_then(|bound| bound.evaluate()).unwrap_err();
        assert!(matches!(error, EvalError::Limit(limit) if limit.limit() == Limit::NumberBits));
    }
    for (step, start) in [("4*t*(1 - t)", ratio(3, 10)), ("t*(t + 1)", ratio(-1, 77))] {
        let (tape, weights) = (tape(&iterated(step, 70)), Weights::new().all(start));
        assert!(matches!(tape.bind(&Domain::Exact, &weights, &limits), Err(EvalError::Limit(_))));
    }
    let absurd = Weights::new().random(Random::integers(0).bits(1 << 40));
    assert!(matches!(tape("x").evaluate(&Domain::Bool, &absurd), Err(EvalError::Limit(_))));
}

#[test]
fn the_limit_holds_where_only_the_parts_of_a_fraction_grow() {
    let limits = Limits::default().with(Limit::NumberBits, 100);
    for text in [iterated("(t + 2/t)/2", 20), "x*x*x*x*x*x*x*x*x*x*x*x".to_owned()] {
        let (tape, weights) = (tape(&text), Weights::new().all(ratio(1001, 1000)));
        let value = tape.bind(&Domain::Exact, &weights, &limits).and_then(|bound| bound.evaluate());
        assert!(matches!(value, Err(EvalError::Limit(_))), "{text}");
    }
}

#[test]
fn a_huge_degree_is_no_obstacle_if_the_values_stay_small() {
    assert_eq!(value("x^(2^61 + 1)", &Weights::new().all(-1)).to_string(), "-1");
    assert_eq!(value(&iterated("t*t - 2", 500), &Weights::new().all(2)).to_string(), "2");
    assert_eq!(value(&iterated("2*t*t", 500), &Weights::new().all(ratio(1, 2))).to_string(), "1/2");
    assert_eq!(value("(x + x + x)^2^60", &Weights::new().all(ratio(1, 3))).to_string(), "1");
}

#[test]
fn lengths_compare_exactly_however_close_or_large() {
    let pairs = [
        ("1/3", "1/2"),
        ("-(3^99 + 1)/7^40", "2/7^50"),
        ("1/3 - 1/7^40", "1/3"),
        ("1/7^500", "1/5^500"),
        ("10^400/7", "10^400/3"),
    ];
    for (less, more) in pairs {
        let [less, more] =
            [less, more].map(|text| exact(&text.parse().unwrap(), &Weights::new()).unwrap());
        let weights = Weights::from_iter([("x", less.clone()), ("y", more.clone())]);
        for sum in ["x + y", "y + x"].map(tape) {
            assert_eq!(sum.evaluate(&Domain::MinPlus, &weights), Ok(Value::Number(less.clone())));
            assert_eq!(sum.evaluate(&Domain::MaxPlus, &weights), Ok(Value::Number(more.clone())));
        }
    }
}

#[test]
fn random_weights_fill_their_range_and_follow_the_seed() {
    let draws = |random| {
        let weights = Weights::new().random(random);
        (0..200).map(|k| weights.get(&format!("x{k}")).unwrap()).collect::<Vec<_>>()
    };
    for bits in [1, 3, 63, 64, 65, 128, 200] {
        let drawn = draws(Random::integers(5).bits(bits));
        assert!(drawn.iter().all(|weight| weight.is_integer() && *weight >= ratio(1, 1)));
        assert_eq!(drawn.iter().map(|weight| weight.numer().bits()).max(), Some(bits));
    }
    assert_eq!(draws(Random::rationals(5)), draws(Random::rationals(5)));
    assert_ne!(draws(Random::rationals(5)), draws(Random::rationals(6)));
    assert!(!draws(Random::rationals(5)).iter().all(BigRational::is_integer));
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn decimals_agree_with_the_standard_library(float: f64, digits in 1..25usize) {
        let expected: f64 = format!("{float:.*e}", digits - 1).parse()?;
        prop_assert_eq!(Value::Float(float).to_decimal(digits).parse::<f64>()?, expected);
        prop_assert_eq!(Value::Float(float).to_string().parse::<f64>()?, float);
    }

    #[test]
    fn numbers_display_as_num_displays_them(bytes: Vec<u8>, denominator in 1..u128::MAX) {
        let number = BigRational::new(BigInt::from_signed_bytes_le(&bytes), denominator.into());
        prop_assert_eq!(Value::Number(number.clone()).to_string(), number.to_string());
    }

    #[test]
    fn the_dry_runs_refuse_nothing_that_fits(expr in expression(5), seed: u64, bits in 3..12u64) {
        let weights = Weights::new().random(Random::rationals(seed).bits(3));
        let limits = Limits::default().with(Limit::NumberBits, bits);
        if Tape::new(&expr).bind(&Domain::Exact, &weights, &limits).is_err() {
            // Some subexpression must really have that many bits.
            let terms = RecExpr::<Term>::from(&expr);
            let value_of = |end| {
                let part = Expr::try_from(&RecExpr::from(terms.as_ref()[..=end].to_vec())).unwrap();
                value_at(&part, |name| weights.get(name).unwrap())
            };
            let values = (0..terms.len()).filter_map(value_of);
            let longest = values.map(|value| value.numer().bits().max(value.denom().bits())).max();
            prop_assert!(longest > Some(bits));
        }
    }

    #[test]
    fn exact_values_are_in_lowest_terms(expr in expression(5), seed: u64) {
        let weights = Weights::new().random(Random::rationals(seed).bits(4));
        let expected = value_at(&expr, |name| weights.get(name).unwrap());
        let show = |number: BigRational| number.to_string();
        prop_assert_eq!(exact(&expr, &weights).ok().map(show), expected.map(show));
    }
}

/// Long enough for waves, and for the last reduction to be split among threads.
#[test]
fn threads_change_no_exact_value_and_no_error() {
    use pathsum::eval::Plan;
    let on = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let dag = pathsum::graph::Family::Fibonacci(300).build().unwrap();
    let balanced = Tape::for_graph(&dag, Plan::Balanced);
    let failing = tape("(a*b + c*d)*(a*c + b*d)/(a - a) + 1/(b*c - c*b)");
    for random in [Random::integers(1).bits(1000), Random::rationals(2).bits(256)] {
        let weights = Weights::new().random(random);
        let value = |threads| on(threads).install(|| balanced.evaluate(&Domain::Exact, &weights));
        let Ok(Value::Number(shared)) = value(3) else { panic!("no value") };
        let Ok(Value::Number(alone)) = value(1) else { panic!("no value") };
        assert!((shared.numer(), shared.denom()) == (alone.numer(), alone.denom()));
        let field = "mod:2305843009213693951".parse().unwrap();
        let residue = Tape::for_graph(&dag, Plan::Sweep).evaluate(&field, &weights);
        assert_eq!(tape("x").evaluate(&field, &Weights::new().all(shared)), residue);
    }
    let weights = Weights::new().random(Random::integers(1).bits(40_000));
    let [alone, shared] =
        [1, 3].map(|it| on(it).install(|| failing.evaluate(&Domain::Exact, &weights)));
    assert!(alone.is_err() && alone == shared);
}
