//! Large graphs: counting without building, refusing, and depth.

use pathsum::graph::Family;
use pathsum::methods::MethodError;
use pathsum::{Limit, Limits};

use crate::{ANY_GRAPH, FIBONACCI_ONLY, apply, counts, fib, method};

fn all() -> impl Iterator<Item = &'static str> {
    ANY_GRAPH.into_iter().chain(FIBONACCI_ONLY).chain(["quotient"])
}

#[test]
fn counting_agrees_with_building() {
    for name in all() {
        let largest = if ["paths", "gd:99"].contains(&name) { 18 } else { 70 };
        for n in 1..=largest {
            let counted = method(name).written_size(&fib(n), &Limits::default()).unwrap();
            assert_eq!(counted, apply(name, &fib(n)).size().into(), "{name} at {n}");
        }
    }
}

#[test]
fn a_refusal_gives_the_size_and_a_remedy() {
    let message = method("paths").apply(&fib(100)).unwrap_err().to_string();
    assert!(message.contains("354224848179261915074 plus signs"), "{message}");
    assert!(message.contains("try `decomposition`"), "{message}");
    for name in ["gd:60", "gd:99999999999999999999"] {
        let refusal = method(name).apply(&fib(1000));
        assert!(matches!(refusal, Err(MethodError::TooLarge { size: Some(_), .. })), "{name}");
    }
    let grid = Family::Grid(40, 40).build().unwrap();
    let Err(MethodError::TooLarge { size: Some(size), .. }) = method("paths").apply(&grid) else {
        panic!("a grid of 40 by 40 has too many paths to list");
    };
    assert_eq!(size.terms, grid.path_count() * 78u8);
}

#[test]
fn the_limit_on_subexpressions_is_kept_and_is_not_overestimated() {
    let dag = fib(16);
    for name in all() {
        let needed = apply(name, &dag).size().operations + dag.edge_count() as u64;
        let within = |allowed| {
            method(name).apply_within(&dag, &Limits::default().with(Limit::Subexpressions, allowed))
        };
        assert!(matches!(within(needed - 1), Err(MethodError::TooLarge { .. })), "{name}");
        assert!(within(2 * needed).is_ok(), "{name}");
    }
}

#[test]
#[ignore = "slow"]
fn depth_does_not_use_the_call_stack() {
    let chain = Family::GeneralFibonacci(50_001, 1).build().unwrap();
    for name in ANY_GRAPH {
        assert_eq!(counts(&apply(name, &chain)), (50_000, 0), "{name}");
    }
    let long = fib(30_000);
    for name in ["dfs", "dls-opposite", "reduction", "decomposition:left=1", "decomposition:random"]
    {
        assert_eq!(apply(name, &long).variables().len(), long.edge_count(), "{name}");
    }
}
