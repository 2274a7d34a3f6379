//! Every method gives exactly the paths of the graph, each in order.

use pathsum::Limits;
use pathsum::methods::{Method, MethodError, NodeReduction, decompose_with, gd_with};
use proptest::prelude::*;

use crate::common::{self, Edges, Fraction, expand_fraction, expand_in_order, value_at};
use crate::{ANY_GRAPH, FIBONACCI_ONLY, apply, counts, fib, fib_counts, method};

fn disguised_fibonacci() -> impl Strategy<Value = (usize, Edges)> {
    (2..=11usize).prop_flat_map(|n| (Just(n), Edges::fibonacci(n).disguised()))
}

proptest! {
    #![proptest_config(common::config(100))]

    #[test]
    fn any_graph(edges in common::any_dag(9, 1..=20)) {
        let (dag, path_sum) = (edges.dag(), edges.path_sum());
        for name in ANY_GRAPH {
            let expr = apply(name, &dag);
            prop_assert_eq!(&expand_in_order(&expr), &path_sum, "{}", name);
            let counted = method(name).written_size(&dag, &Limits::default()).unwrap();
            prop_assert_eq!(counted, expr.size().into(), "{}", name);
        }
    }

    #[test]
    fn series_parallel_graphs_use_each_label_once(edges in common::series_parallel(24)) {
        for name in ["reduction", "decomposition", "greedy"] {
            let expr = apply(name, &edges.dag());
            prop_assert_eq!(expand_in_order(&expr), edges.path_sum(), "{}", name);
            prop_assert_eq!(counts(&expr).0, edges.0.len() as u64, "{}", name);
        }
    }

    #[test]
    fn any_sequence_of_reductions(forks in prop::collection::vec(any::<bool>(), 0..9)) {
        let edges = Edges::fibonacci(forks.len() + 3);
        let step = |&fork: &bool| if fork { NodeReduction::Fork } else { NodeReduction::Joint };
        let method = Method::ReductionSequence(forks.iter().map(step).collect());
        let expr = method.apply(&edges.dag()).unwrap();
        prop_assert_eq!(expand_in_order(&expr), edges.path_sum());
        prop_assert_eq!(method.fibonacci_size(forks.len() + 3), Some(expr.size().into()));
    }

    #[test]
    fn any_choice_of_cuts(
        n in 2..=11usize,
        choices in prop::collection::vec(prop::collection::vec(0..14usize, 0..5), 1..9),
    ) {
        let (edges, limits) = (Edges::fibonacci(n), Limits::default());
        let mut lists = choices.iter().cycle();
        let expr = gd_with(&edges.dag(), &limits, |_, _| lists.next().unwrap().clone()).unwrap();
        prop_assert_eq!(expand_in_order(&expr), edges.path_sum());
        let mut next = |_, _| lists.next().unwrap().iter().sum();
        let expr = decompose_with(&edges.dag(), &limits, &mut next).unwrap();
        prop_assert_eq!(expand_in_order(&expr), edges.path_sum());
    }
}

proptest! {
    #![proptest_config(common::config(20))]

    #[test]
    fn fibonacci_graphs_under_any_names((n, edges) in disguised_fibonacci()) {
        let (dag, path_sum) = (edges.dag(), edges.path_sum());
        for name in ANY_GRAPH.into_iter().chain(FIBONACCI_ONLY) {
            let expr = apply(name, &dag);
            prop_assert_eq!(&expand_in_order(&expr), &path_sum, "{}", name);
            prop_assert_eq!(counts(&expr), fib_counts(name, n), "{}", name);
        }
    }

    #[test]
    fn quotient_has_the_value_of_the_path_sum((_, edges) in disguised_fibonacci(), seed in 1..1000u64) {
        let weight = |name: &str| {
            let mixed = name.bytes().fold(seed, |state, byte| state * 131 + u64::from(byte));
            num_rational::BigRational::from_integer((mixed * mixed % 1009 + 1).into())
        };
        let value = value_at(&apply("quotient", &edges.dag()), weight);
        prop_assert_eq!(value, Some(edges.path_sum().value_at(weight)));
    }
}

#[test]
fn quotient_is_the_path_sum_as_a_rational_function() {
    for edges in (2..=8).map(Edges::fibonacci) {
        let fraction = expand_fraction(&apply("quotient", &edges.dag()));
        assert_eq!(fraction, Some(Fraction::from(edges.path_sum())));
    }
}

#[test]
fn a_near_miss_is_not_taken_for_a_fibonacci_graph() {
    for text in [
        "1 2 a; 2 3 b; 3 4 c; 1 3 d; 1 4 e",
        "1 2 a; 2 3 b; 3 4 c; 1 3 d; 1 3 e",
        "1 2 a; 2 3 b; 3 4 c; 1 3 d",
        "1 2 a; 1 2 b; 2 3 c",
    ] {
        let dag = Edges::parse(text).dag();
        for name in FIBONACCI_ONLY.into_iter().chain(["quotient"]) {
            assert!(!method(name).applies_to(&dag), "{name} on {text}");
            assert!(matches!(method(name).apply(&dag), Err(MethodError::NotFibonacci { .. })));
        }
        assert!(gd_with(&dag, &Limits::default(), |p, _| [p]).is_err());
    }
}

#[test]
fn a_closure_is_asked_once_for_each_interval() {
    let mut asked = Vec::new();
    let expr = decompose_with(&fib(20), &Limits::default(), |p, q| {
        asked.push((p, q));
        (p + q) / 2
    });
    assert_eq!(expr.unwrap(), apply("decomposition", &fib(20)));
    assert_eq!(asked[0], (1, 20));
    assert_eq!(asked.iter().collect::<std::collections::BTreeSet<_>>().len(), asked.len());
}

#[test]
fn random_cuts_follow_the_seed() {
    let with = |seed| method("decomposition:random").with_seed(seed).apply(&fib(30)).unwrap();
    assert_eq!(with(1), with(1));
    assert_ne!(with(1), with(2));
}
