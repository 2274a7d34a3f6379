//! Stopping, and saying why.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use pathsum::egg::rewrite;
use pathsum::shorten::{Effort, Rules, Shortened, Shortener, StopReason};

use crate::{apply, counts, family, parse};

fn on_grid(shortener: Shortener) -> Shortened {
    let dag = family("grid:7x7");
    let result = shortener.effort(Effort::Quick).run_on_graph(&dag, &apply("dfs", &dag)).unwrap();
    assert!(counts(&result).0 <= result.before().terms.clone().try_into().unwrap());
    result
}

#[test]
fn the_node_limit_holds_inside_a_pattern_rule() {
    let rules = Rules::none()
        .with(rewrite!("commute"; "(+ ?a ?b)" => "(+ ?b ?a)"))
        .with(rewrite!("associate"; "(+ (+ ?a ?b) ?c)" => "(+ ?a (+ ?b ?c))"));
    let sum = parse(&(1..=40).map(|index| format!("x{index}")).collect::<Vec<_>>().join("+"));
    for limit in [500, 5000] {
        let result = Shortener::new().rules(rules.clone()).node_limit(limit).run(&sum).unwrap();
        assert_eq!((result.stop_reason(), counts(&result).0), (StopReason::NodeLimit, 40));
        assert!(result.egraph().total_number_of_nodes().abs_diff(limit) <= limit / 10);
    }
}

#[test]
fn the_node_limit_holds_inside_a_built_in_rule() {
    let result = on_grid(Shortener::new().node_limit(300));
    assert_eq!(result.stop_reason(), StopReason::NodeLimit);
    assert!(result.egraph().total_number_of_nodes() <= 300);
}

#[test]
fn an_unfinished_search_is_not_called_saturated() {
    let result = on_grid(Shortener::new().iter_limit(3));
    assert_eq!((result.stop_reason(), result.iterations().len()), (StopReason::IterLimit, 3));
}

#[test]
fn no_time_still_gives_a_checked_result() {
    assert_eq!(
        on_grid(Shortener::new().time_limit(Duration::ZERO)).stop_reason(),
        StopReason::TimeLimit
    );
}

#[test]
fn an_interrupt_keeps_the_best_so_far() {
    let flag = Arc::new(AtomicBool::new(false));
    let set = Arc::clone(&flag);
    let result = on_grid(
        Shortener::new().interrupt(flag).on_iteration(move |_| set.store(true, Ordering::Relaxed)),
    );
    assert_eq!(result.stop_reason(), StopReason::Interrupted);
    assert_eq!(*result.after(), result.iterations()[0].best);
    assert!(result.after().terms < result.before().terms);
}

#[test]
fn rules_that_only_pad_saturate_and_change_nothing() {
    let rules = Rules::none()
        .with(rewrite!("times-one"; "?a" => "(* ?a 1)"))
        .with(rewrite!("plus-zero"; "?a" => "(+ ?a 0)"));
    let result = Shortener::new().rules(rules).run(&parse("u*v")).unwrap();
    assert_eq!((result.expr(), result.stop_reason()), (&parse("u*v"), StopReason::Saturated));
}

#[test]
fn an_unsound_rule_shows_in_the_verdict() {
    let rules = Rules::default().with(rewrite!("drop"; "(+ ?a ?b)" => "?a"));
    assert!(!Shortener::new().rules(rules).run(&parse("x + y")).unwrap().verdict().is_equal());
}

#[test]
fn a_large_formula_is_not_written_once_time_has_run_out() {
    let dag = family("fib:3000");
    let start = apply("dfs", &dag);
    let result = Shortener::new().time_limit(Duration::ZERO).run_on_graph(&dag, &start).unwrap();
    assert_eq!((result.stop_reason(), result.expr()), (StopReason::TimeLimit, &start));
    assert!(result.verdict().is_equal());
}
