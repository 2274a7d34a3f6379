//! Graphs too large to expand, against the plain recurrence in `BigRational`.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use pathsum::eval::{Domain, Plan, Random, Tape, Value, Weights};
use pathsum::graph::{Dag, Family};
use pathsum::methods::Method;
use proptest::prelude::*;

use crate::common::{Edges, any_dag, config};
use crate::ratio;

fn family(name: &str) -> Dag {
    name.parse::<Family>().unwrap().build().unwrap()
}

/// Compares the two parts, since `==` on fractions would pass one that is not in lowest terms.
fn parts(value: Value) -> (BigInt, BigInt) {
    let Value::Number(number) = value else { panic!("{value} is not a number") };
    number.into()
}

fn by_recurrence(dag: &Dag, weights: &Weights) -> (BigInt, BigInt) {
    fn onward<'a>(
        vertex: &'a str,
        context: (&'a Dag, &Weights),
        known: &mut HashMap<&'a str, BigRational>,
    ) -> BigRational {
        if let Some(sum) = known.get(vertex) {
            return sum.clone();
        }
        let edges = context.0.labelled_edges().filter(|edge| edge.0 == vertex);
        let sums =
            edges.map(|(_, to, label)| context.1.get(label).unwrap() * onward(to, context, known));
        let sum = sums.reduce(|a, b| a + b).unwrap_or(ratio(1, 1));
        known.insert(vertex, sum.clone());
        sum
    }
    let mut known = HashMap::new();
    dag.sources()
        .map(|source| onward(source, (dag, weights), &mut known))
        .sum::<BigRational>()
        .into()
}

fn agrees(dag: &Dag, weights: &Weights, tapes: impl IntoIterator<Item = Tape>) {
    let expected = by_recurrence(dag, weights);
    let plans = [Plan::Sweep, Plan::Balanced].map(|plan| Tape::for_graph(dag, plan));
    for tape in plans.into_iter().chain(tapes) {
        assert_eq!(parts(tape.evaluate(&Domain::Exact, weights).unwrap()), expected);
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn plans_agree_on_graphs_of_many_stretches(edges in any_dag(70, 40..=160), seed: u64) {
        agrees(&edges.dag(), &Weights::new().random(Random::rationals(seed).bits(5)), []);
    }
}

#[test]
fn rationals_come_out_in_lowest_terms() {
    let randoms = [2, 7, 32].map(|bits| Weights::new().random(Random::rationals(1).bits(bits)));
    let constants =
        [(1, 2), (-7, 20), (10, 3), (0, 1)].map(|(a, b)| Weights::new().all(ratio(a, b)));
    for name in ["fib:60", "fib:30,3", "grid:3x15", "rhomboid:12", "complete:12"] {
        let dag = family(name);
        let methods = [Method::Dls, Method::Quotient, Method::Reduction];
        for weights in &randoms {
            let forms = methods.iter().filter_map(|method| method.apply(&dag).ok());
            agrees(&dag, weights, forms.map(|expr| Tape::new(&expr)));
        }
        constants.iter().for_each(|weights| agrees(&dag, weights, []));
    }
}

#[test]
fn a_long_sum_of_unrelated_fractions() {
    let edge = |index| ("s".to_owned(), "t".to_owned(), format!("e{index}"));
    let dag = Edges((0..120).map(edge).collect()).dag();
    agrees(&dag, &Weights::new().random(Random::rationals(2).bits(12)), []);
}

#[test]
fn a_product_in_which_everything_cancels() {
    let edge = |v: i64| (v.to_string(), (v + 1).to_string(), format!("e{v}"));
    let dag = Edges((1..300).map(edge).collect()).dag();
    let weights = (1..300).map(|v| (format!("e{v}"), ratio(v, v + 1))).collect();
    let value = Tape::for_graph(&dag, Plan::Balanced).evaluate(&Domain::Exact, &weights).unwrap();
    assert_eq!(parts(value), (1.into(), 300.into()));
}

#[test]
fn integers_large_enough_for_two_threads() {
    let (dag, weights) = (family("fib:2000"), Weights::new().random(Random::integers(1).bits(64)));
    let weight = |letter, v| weights.get(&format!("{letter}{v}")).unwrap().to_integer();
    let (mut near, mut far) = (BigInt::from(1), BigInt::ZERO);
    for v in (1..2000).rev() {
        (near, far) = (weight('a', v) * &near + weight('b', v) * far, near);
    }
    let value = Tape::for_graph(&dag, Plan::Balanced).evaluate(&Domain::Exact, &weights).unwrap();
    assert_eq!(value.to_string(), near.to_string());
}

#[test]
fn the_plan_follows_the_domain_the_shape_and_the_weights() {
    let plan = |name, domain, bits| {
        let weights = Weights::new().random(Random::integers(0).bits(bits));
        Plan::fastest(&family(name), &domain, &weights)
    };
    assert_eq!(plan("fib:20000", Domain::Exact, 64), Plan::Balanced);
    assert_eq!(plan("grid:2x10000", Domain::Exact, 64), Plan::Balanced);
    assert_eq!(plan("fib:20000", Domain::F64, 64), Plan::Sweep);
    assert_eq!(plan("fib:20", Domain::Exact, 64), Plan::Sweep);
    assert_eq!(plan("grid:60x60", Domain::Exact, 64), Plan::Sweep);
}

#[test]
fn the_graph_of_one_vertex_has_the_empty_path() {
    let (dag, none) = (family("fib:1"), Weights::new());
    for plan in [Plan::Sweep, Plan::Balanced, Plan::fastest(&dag, &Domain::Exact, &none)] {
        let tape = Tape::for_graph(&dag, plan);
        assert_eq!(tape.evaluate(&Domain::Exact, &none).unwrap().to_string(), "1");
        assert_eq!(tape.evaluate(&Domain::MinPlus, &none).unwrap().to_string(), "0");
    }
}
