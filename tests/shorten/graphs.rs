//! Starting from a graph.

use pathsum::shorten::{Rules, ShortenError, Shortener, StopReason};
use proptest::prelude::*;

use crate::common::{
    Edges, any_dag, config, expand, expand_fraction, expand_in_order, series_parallel,
};
use crate::{apply, brief, counts, decomposition_counts, family, parse};

fn with_quotients() -> Shortener {
    Shortener::new().rules(Rules::default().and(Rules::quotient()))
}

#[test]
#[ignore = "slow"]
fn every_size_reaches_the_best_of_the_paper() {
    for n in 1..=64 {
        let dag = family(&format!("fib:{n}"));
        let result = Shortener::new().run_on_graph(&dag, &apply("dfs", &dag)).unwrap();
        assert_eq!(counts(&result), decomposition_counts(n), "n = {n}");
        assert_eq!(result.stop_reason(), StopReason::Saturated);
    }
}

#[test]
fn every_method_reaches_the_best_of_the_paper() {
    let dag = family("fib:16");
    for method in
        ["paths", "dfs-opposite", "dls", "reduction", "gd:4", "greedy", "decomposition:random"]
    {
        let result = Shortener::new().run_on_graph(&dag, &apply(method, &dag)).unwrap();
        assert_eq!(counts(&result), (101, 37), "{method}");
    }
}

#[test]
#[ignore = "slow"]
fn a_long_graph_is_cut_all_the_way_down_at_once() {
    let dag = family("fib:1024");
    let result = brief().run_on_graph(&dag, &apply("dfs", &dag)).unwrap();
    assert!(counts(&result).0 * 100 <= decomposition_counts(1024).0 * 101);
}

#[test]
fn quotients_go_below_it() {
    for (n, most) in [(6, 13), (9, 27), (16, 68), (40, 274)] {
        let dag = family(&format!("fib:{n}"));
        let result = with_quotients().run_on_graph(&dag, &apply("dls", &dag)).unwrap();
        assert!(result.verdict().is_equal() && result.expr().divides() && !result.keeps_order());
        assert!(result.after().terms <= apply("quotient", &dag).size().terms, "n = {n}");
        assert!(result.after().terms <= u32::into(most), "n = {n}");
    }
}

#[test]
fn quotients_cannot_keep_order() {
    let refused = with_quotients().keep_order(true).run(&parse("a*b"));
    assert!(matches!(refused, Err(ShortenError::RulesNeedCommuting)));
}

#[test]
fn no_rules_return_the_start() {
    let dag = family("fib:9");
    let start = apply("dfs", &dag);
    assert_eq!(
        *Shortener::new().rules(Rules::none()).run_on_graph(&dag, &start).unwrap().expr(),
        start
    );
}

#[test]
fn the_search_needs_no_merging_by_value() {
    let dag = family("fib:20");
    let result =
        Shortener::new().merge_by_value(false).run_on_graph(&dag, &apply("dfs", &dag)).unwrap();
    assert_eq!(counts(&result), decomposition_counts(20));
}

#[test]
#[ignore = "slow"]
fn the_search_beats_greedy_elimination_on_other_families() {
    for name in ["grid:4x7", "rhomboid:7", "complete:10", "fib:18,3"] {
        let dag = family(name);
        let result = brief().run_on_graph(&dag, &apply("dfs", &dag)).unwrap();
        assert!(
            counts(&result).0 < apply("greedy", &dag).size().terms.try_into().unwrap(),
            "{name}"
        );
    }
}

#[test]
fn opposite_orders_stay_apart_unless_they_may_commute() {
    let dag = Edges::parse("s p a; p t b; s q b; q t a").dag();
    let start = apply("paths", &dag);
    assert_eq!(counts(&brief().run_on_graph(&dag, &start).unwrap()).0, 4);
    assert_eq!(counts(&brief().keep_order(false).run_on_graph(&dag, &start).unwrap()).0, 2);
}

#[test]
fn repeated_labels_are_collected_and_factored_in_order() {
    for (edges, terms) in [
        ("s m a; s m b; s m a; m t c", 3),
        ("s p a; p t b; s q a; q t c", 3),
        ("s p b; p t a; s q c; q t a", 3),
    ] {
        let dag = Edges::parse(edges).dag();
        assert_eq!(
            counts(&brief().run_on_graph(&dag, &apply("paths", &dag)).unwrap()).0,
            terms,
            "{edges}"
        );
    }
}

#[test]
fn a_start_that_is_not_the_path_sum_is_found_out() {
    let result = brief().run_on_graph(&family("fib:5"), &parse("a1*a2")).unwrap();
    assert!(!result.verdict().is_equal());
}

proptest! {
    #![proptest_config(config(6))]

    #[test]
    fn names_and_line_order_do_not_matter((n, edges) in (10..40usize).prop_flat_map(|n| (Just(n), Edges::fibonacci(n).disguised()))) {
        let dag = edges.dag();
        let start = apply("dfs", &dag);
        prop_assert_eq!(counts(&Shortener::new().run_on_graph(&dag, &start).unwrap()), decomposition_counts(n));
        let divided = with_quotients().run_on_graph(&dag, &start).unwrap();
        prop_assert!(divided.after().terms <= apply("quotient", &dag).size().terms);
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn the_result_is_the_path_sum_in_order_and_no_longer(edges in any_dag(8, 1..=18)) {
        let dag = edges.dag();
        let result = brief().run_on_graph(&dag, &apply("dfs", &dag)).unwrap();
        prop_assert!(result.keeps_order());
        prop_assert_eq!(expand_in_order(result.expr()), edges.path_sum());
        prop_assert!(counts(&result).0 <= apply("greedy", &dag).size().terms.try_into().unwrap());
    }

    #[test]
    fn series_parallel_graphs_use_each_label_once(edges in series_parallel(14)) {
        let dag = edges.dag();
        let result = brief().run_on_graph(&dag, &apply("paths", &dag)).unwrap();
        prop_assert_eq!(counts(&result).0, edges.0.len() as u64);
    }

    #[test]
    fn quotients_keep_the_value(edges in any_dag(7, 6..=13)) {
        let dag = edges.dag();
        let result = brief().rules(Rules::quotient()).run_on_graph(&dag, &apply("paths", &dag)).unwrap();
        let fraction = expand_fraction(result.expr()).unwrap();
        prop_assert_eq!(fraction.numerator, expand(&apply("paths", &dag)).times(&fraction.denominator).commuted());
    }
}
