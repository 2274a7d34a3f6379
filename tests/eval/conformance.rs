//! One suite for every domain. Each is held to its definition, applied to the expanded form.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use pathsum::eval::{Domain, EvalError, Fault, Plan, Random, Semiring, Tape, Value, Weights};
use pathsum::methods::Method;
use proptest::prelude::*;

use crate::common::{Polynomial, any_dag, config, expand_in_order, expression, value_at};
use crate::{ratio, tape};

const FIELDS: [&str; 5] = [
    "exact",
    "f64",
    "mod:1000003",
    "mod:18446744073709551557",
    "mod:170141183460469231731687303715884105727",
];
const SEMIRINGS: [&str; 3] = ["min-plus", "max-plus", "bool"];

fn domains<const N: usize>(names: [&str; N]) -> [Domain; N] {
    names.map(|name| name.parse().unwrap())
}

fn every_domain() -> impl Iterator<Item = Domain> {
    domains(FIELDS).into_iter().chain(domains(SEMIRINGS))
}

/// Small multiples of a quarter, on which `f64` does not round. Some are zero and some negative.
fn quarter(seed: u64, name: &str) -> BigRational {
    let mixed = name.bytes().fold(seed, |state, byte| state * 31 + u64::from(byte));
    ratio((mixed * mixed % 1009 % 13) as i64 - 4, 4)
}

fn quarters(seed: u64, tape: &Tape) -> Weights {
    tape.variables().map(|name| (name, quarter(seed, name))).collect()
}

/// What a rational number becomes in a field.
fn image(domain: &Domain, number: BigRational) -> Value {
    match domain.to_string().strip_prefix("mod:") {
        Some(digits) => {
            let prime: BigInt = digits.parse().unwrap();
            let inverse = number.denom().modpow(&(&prime - 2), &prime);
            Value::Number((number.numer() * inverse).mod_floor(&prime).into())
        }
        None if *domain == Domain::F64 => Value::Float(number.to_f64().unwrap()),
        None => Value::Number(number),
    }
}

/// The value of a sum of words whose coefficients count copies.
fn by_definition(domain: &Domain, sum: &Polynomial, seed: u64) -> Value {
    let weight = |name: &str| quarter(seed, name);
    let lengths = sum.0.keys().map(|word| word.iter().map(|name| weight(name)).sum());
    let is_present = |word: &Vec<String>| word.iter().all(|name| !weight(name).is_zero());
    match domain {
        Domain::MinPlus => lengths.min().map_or(Value::Infinity, Value::Number),
        Domain::MaxPlus => lengths.max().map_or(Value::NegativeInfinity, Value::Number),
        Domain::Bool => Value::Bool(sum.0.keys().any(is_present)),
        _ => image(domain, sum.value_at(weight)),
    }
}

/// A user's semiring in which nothing commutes and nothing is lost.
struct Words;

impl Semiring for Words {
    type Value = Polynomial;

    fn zero(&self) -> Polynomial {
        Polynomial::default()
    }

    fn one(&self) -> Polynomial {
        Polynomial::constant(ratio(1, 1))
    }

    fn add(&self, left: &Polynomial, right: &Polynomial) -> Polynomial {
        left.plus(right)
    }

    fn multiply(&self, left: &Polynomial, right: &Polynomial) -> Polynomial {
        left.times(right)
    }
}

fn letter(name: &str) -> Option<Polynomial> {
    Some(Polynomial::of_words([(vec![name.to_owned()], ratio(1, 1))]))
}

fn conforms(tape: &Tape, sum: &Polynomial, seed: u64) -> Result<(), TestCaseError> {
    for domain in every_domain() {
        let value = tape.evaluate(&domain, &quarters(seed, tape));
        prop_assert_eq!(value, Ok(by_definition(&domain, sum, seed)), "in {}", domain);
    }
    prop_assert_eq!(&tape.evaluate_in(&Words, letter)?, sum);
    Ok(())
}

/// Text in `+`, `*`, powers and whole literals, which every domain has.
fn semiring_text() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["x", "y", "z", "x", "y", "0", "1", "3"][..]);
    leaf.prop_map(String::from).prop_recursive(3, 12, 2, |inner| {
        (0..6, inner.clone(), inner).prop_map(|(kind, left, right)| match kind {
            0..2 => format!("({left} + {right})"),
            2..4 => format!("({left} * {right})"),
            4 => format!("({left})^2"),
            _ => format!("({left})^0"),
        })
    })
}

fn fault(text: &str, domain: &Domain, weights: &Weights) -> (Fault, String) {
    match tape(text).evaluate(domain, weights) {
        Err(EvalError::Undefined { fault, domain: named, subexpression: Some(part), .. }) => {
            assert_eq!(named, domain.to_string());
            (fault, part.variables().collect())
        }
        other => panic!("{text} in {domain} gave {other:?}"),
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn path_sums_by_every_route(edges in any_dag(7, 1..=14), seed in 0..1000u64) {
        let (dag, sum) = (edges.dag(), edges.path_sum());
        for plan in [Plan::Sweep, Plan::Balanced] {
            conforms(&Tape::for_graph(&dag, plan), &sum, seed)?;
        }
        for method in [Method::Paths, Method::Dfs, Method::Greedy] {
            conforms(&Tape::new(&method.apply(&dag)?), &sum, seed)?;
        }
    }

    #[test]
    fn literals_and_powers(text in semiring_text(), seed in 0..1000u64) {
        conforms(&tape(&text), &expand_in_order(&text.parse()?), seed)?;
    }

    #[test]
    fn fields_subtract_and_divide(expr in expression(5), seed in 0..1000u64) {
        let tape = Tape::new(&expr);
        let expected = value_at(&expr, |name| quarter(seed, name));
        prop_assert_eq!(tape.operations(), expr.size().operations);
        for domain in domains(FIELDS) {
            let value = tape.evaluate(&domain, &quarters(seed, &tape));
            match (value, expected.clone().map(|number| image(&domain, number))) {
                (Ok(Value::Float(got)), Some(Value::Float(wanted))) => {
                    prop_assert!((got - wanted).abs() <= 1e-9 * (1.0 + wanted.abs()));
                }
                (Err(EvalError::Undefined { fault: Fault::DivisionByZero, .. }), None) => {}
                (value, wanted) => prop_assert_eq!(Some(value?), wanted, "in {}", domain),
            }
        }
    }
}

#[test]
fn a_missing_weight_is_named_and_the_rest_are_counted() {
    for domain in every_domain() {
        let error = tape("a*b + c*d").evaluate(&domain, &Weights::new().with("a", 1)).unwrap_err();
        assert_eq!(error.to_string(), "no weight is given for `b` and 2 other variables");
    }
    let error = tape("a*b").evaluate_in(&Words, |name| letter(name).filter(|_| name == "a"));
    assert_eq!(error.unwrap_err().to_string(), "no weight is given for `b`");
}

#[test]
fn an_operation_that_a_domain_lacks_is_named_with_its_place() {
    let ones = Weights::new().all(1);
    for domain in domains(SEMIRINGS) {
        assert_eq!(fault("a*(b - c)", &domain, &ones), (Fault::NoSubtraction, "bc".into()));
        assert_eq!(fault("a + -b", &domain, &ones), (Fault::NoSubtraction, "b".into()));
        assert_eq!(fault("a + b/c", &domain, &ones), (Fault::NoDivision, "bc".into()));
        assert_eq!(fault("a*b^-2", &domain, &ones), (Fault::NoDivision, "b".into()));
        assert_eq!(fault("a + 0.5*b", &domain, &ones), (Fault::NoFractions, String::new()));
    }
    let message = tape("a - b").evaluate_in(&Words, letter).unwrap_err().to_string();
    assert!(message.contains("no subtraction") && message.contains("Words"), "{message}");
}

#[test]
fn a_division_by_zero_is_an_error_even_where_it_would_vanish() {
    let twos = Weights::new().all(2);
    for domain in domains(FIELDS) {
        for text in ["a + 1/(b - c)", "a + 1/(1/(b - c))", "0*(b - c)^-1", "(1/(b - c))^0"] {
            assert_eq!(fault(text, &domain, &twos), (Fault::DivisionByZero, "bc".into()));
        }
    }
}

#[test]
fn a_composite_modulus_divides_by_units_only() {
    let [six, large] = domains(["mod:6", "mod:600000000000000000000000000000"]);
    let weights = Weights::new().with("x", 5).with("y", 4);
    assert_eq!(tape("y/x").evaluate(&six, &weights), Ok(Value::Number(ratio(2, 1))));
    for domain in [six, large] {
        assert_eq!(fault("x/y", &domain, &weights).0, Fault::NotInvertible);
        let error = tape("x").evaluate(&domain, &Weights::new().all(ratio(1, 2))).unwrap_err();
        assert!(matches!(error, EvalError::BadWeight { name, .. } if name == "x"));
    }
}

#[test]
fn every_form_gets_the_same_random_weights() {
    for random in [Random::integers(3).bits(20), Random::rationals(3).bits(200)] {
        let weights = Weights::new().random(random);
        for domain in every_domain().filter(|domain| *domain != Domain::F64) {
            let [one, other] = ["a*(b + c)", "c*a + b*a"].map(tape);
            assert_eq!(one.evaluate(&domain, &weights), other.evaluate(&domain, &weights));
        }
    }
}

#[test]
fn domains_read_back_and_bad_ones_are_refused() {
    for name in FIELDS.into_iter().chain(SEMIRINGS) {
        assert_eq!(name.parse::<Domain>().unwrap().to_string(), name);
    }
    for name in ["", "float", "mod", "mod:", "mod:0", "mod:1", "mod:-7", "mod:7.5"] {
        assert!(name.parse::<Domain>().is_err(), "{name}");
    }
}
