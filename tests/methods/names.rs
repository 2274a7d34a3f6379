//! Methods by name, and what is said of a wrong one.

use pathsum::methods::Method;

use crate::{ANY_GRAPH, FIBONACCI_ONLY, fib, method};

#[test]
fn a_name_prints_as_it_parses() {
    for name in ANY_GRAPH.into_iter().chain(FIBONACCI_ONLY).chain(["quotient", "reduction:FJJF"]) {
        assert_eq!(method(name).to_string(), name);
    }
    assert_eq!(method("gd"), Method::Gd(3));
    assert_eq!(method("DFS"), Method::Dfs);
}

#[test]
fn a_wrong_name_gets_a_hint() {
    for (name, hint) in [
        ("decompositon", "did you mean `decomposition`?"),
        ("", "the methods are paths, dfs,"),
        ("gd:1", "from 2 up"),
        ("reduction:", "as in reduction:FJJF"),
        ("reduction:FX", "as in reduction:FJJF"),
        ("decomposition:left=-1", "left=K"),
        ("dfs:2", "only reduction, decomposition and gd"),
    ] {
        let message = name.parse::<Method>().unwrap_err().to_string();
        assert!(message.contains(hint), "{message}");
    }
}

#[test]
fn reductions_must_fit_the_graph() {
    for name in
        ["reduction:7", "reduction:FJ", "reduction:FFFFJJJ", "reduction:99999999999999999999"]
    {
        assert!(!method(name).applies_to(&fib(9)));
        assert_eq!(method(name).fibonacci_size(9), None);
        let message = method(name).apply(&fib(9)).unwrap_err().to_string();
        assert!(message.contains("takes 6 fork or joint reductions"), "{message}");
    }
}
