//! Shortest formulas for path sums.

use pathsum::graph::{Dag, Family};
use pathsum::methods::Method;
use pathsum::shorten::{Cost, Optimizer, Shortener};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::common::{self, Edges};
use crate::{settled, size};

fn fib(n: usize) -> Dag {
    Family::Fibonacci(n).build().unwrap()
}

/// From the list of paths the search must find a formula as well as refute every shorter one.
#[test]
fn decomposition_is_shortest_on_small_fibonacci_graphs() {
    let terms = [3, 6, 9, 14, 19, 25, 31];
    for (cost, least) in [(Cost::Terms, terms), (Cost::Plus, [1, 2, 3, 5, 7, 9, 11])] {
        for (dag, least) in (3..).map(fib).zip(least) {
            let (optimizer, paths) =
                (Optimizer::new().cost(cost), Method::Paths.apply(&dag).unwrap());
            assert_eq!(settled(&optimizer.run(&paths).unwrap(), &paths, cost), least);
            assert_eq!(settled(&optimizer.run_on_graph(&dag).unwrap(), &paths, cost), least);
            assert_eq!(size(&Method::Decomposition.apply(&dag).unwrap(), cost), least.into());
        }
    }
}

#[test]
fn a_spent_budget_leaves_true_bounds() {
    let mut lower = Vec::new();
    for steps in [0, 300, 3000] {
        let optimum = Optimizer::new().budget(steps).run_on_graph(&fib(9)).unwrap();
        assert!(!optimum.is_optimal());
        assert_eq!(optimum.upper(), &31u8.into());
        lower.push(optimum.lower().clone());
    }
    assert!(lower[0] == 15u8.into() && lower.is_sorted_by(|a, b| a < b));
}

#[test]
fn more_paths_than_the_search_holds_get_a_bound_from_some_of_them() {
    for n in [11, 12, 15] {
        let optimum = Optimizer::new().budget(50_000).run_on_graph(&fib(n)).unwrap();
        assert!(*optimum.lower() > (2 * n + 5).into() && optimum.lower() < optimum.upper());
    }
}

#[test]
fn the_factors_of_a_long_product_are_settled_one_by_one() {
    let bridge = |k: usize| {
        let next = k + 1;
        format!(
            "v{k} l{k} a{k}; v{k} r{k} b{k}; l{k} r{k} c{k}; l{k} v{next} d{k}; r{k} v{next} e{k}"
        )
    };
    let dag = Edges::parse(&Vec::from_iter((0..30).map(bridge)).join(";")).dag();
    let optimum = Optimizer::new().run_on_graph(&dag).unwrap();
    assert!(optimum.is_optimal());
    assert_eq!(optimum.lower(), &(30u32 * 6).into());
}

/// Each possible edge on seven to nine vertices is there with a chance of a half.
fn small_dag() -> impl Strategy<Value = Edges> {
    let edges =
        (7..=9usize, prop::collection::vec(any::<bool>(), 36)).prop_map(|(order, present)| {
            let pairs = (0..order).flat_map(|to| (0..to).map(move |from| (from, to)));
            let kept = pairs.zip(present).filter(|pair| pair.1).map(|pair| pair.0);
            Edges(
                kept.map(|(v, w)| (format!("v{v}"), format!("v{w}"), format!("e{v}_{w}")))
                    .collect(),
            )
        });
    edges.prop_filter("8 to 24 paths", |edges| (8..=24).contains(&edges.paths().len()))
}

#[test]
#[ignore = "slow"]
fn saturation_nearly_always_attains_the_optimum() {
    const GRAPHS: usize = 200;
    let (mut runner, mut attained) = (TestRunner::new(common::config(1)), 0);
    for _ in 0..GRAPHS {
        let dag = small_dag().new_tree(&mut runner).unwrap().current().dag();
        let paths = Method::Paths.apply(&dag).unwrap();
        let least = settled(&Optimizer::new().run_on_graph(&dag).unwrap(), &paths, Cost::Terms);
        let found = Shortener::new().run_on_graph(&dag, &paths).unwrap().after().terms.clone();
        assert!(found >= least.into());
        attained += usize::from(found == least.into());
    }
    println!("shorten attains the optimum on {attained} of {GRAPHS} graphs");
    assert!(attained * 100 >= GRAPHS * 95, "{attained} of {GRAPHS}");
}

proptest! {
    #![proptest_config(common::config(50))]

    #[test]
    fn a_series_parallel_graph_needs_each_label_once(edges in common::series_parallel(14)) {
        let paths = Method::Paths.apply(&edges.dag()).unwrap();
        let least = settled(&Optimizer::new().run(&paths).unwrap(), &paths, Cost::Terms);
        prop_assert_eq!(least as usize, edges.0.len());
    }
}
