//! Threads change nothing, and more effort never harms.

use pathsum::shorten::{Effort, Optimizer, Shortened, Shortener};

use crate::{apply, brief, family, parse};

/// The size of the e-graph and the best terms, after each iteration.
fn course(result: &Shortened) -> Vec<(usize, String)> {
    result.iterations().iter().map(|it| (it.nodes, it.best.terms.to_string())).collect()
}

#[test]
fn an_unfinished_search_takes_the_same_course_on_any_threads() {
    let dag = family("grid:6x6");
    let start = apply("dfs", &dag);
    let polynomial = parse("(a + b + c)*(a*d + e)*(b + e + f) + (c*d + f)*(a + e)*(d + b*f + 1)");
    let on = |threads| {
        let shortener = brief().iter_limit(1).threads(threads);
        let results = [shortener.run_on_graph(&dag, &start), shortener.run(&polynomial)];
        results.map(Result::unwrap).map(|result| (result.expr().clone(), course(&result)))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn the_bounds_on_an_optimum_are_the_same_on_any_threads() {
    let on = |threads| {
        let optimizer = Optimizer::new().budget(200_000).threads(threads);
        let optimum = optimizer.run_on_graph(&family("fib:11")).unwrap();
        assert!(!optimum.is_optimal());
        (optimum.lower().clone(), optimum.expr().clone())
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn a_thorough_search_carries_on_from_a_normal_one() {
    let input = parse("a*b*c + b*c*d + c*d*e + d*e*a + e*a*f + a*c*f + b*f + a*b*d");
    let [normal, thorough] = [Effort::Normal, Effort::Thorough]
        .map(|effort| Shortener::new().effort(effort).run(&input).unwrap());
    assert!(course(&thorough).starts_with(&course(&normal)));
    assert!(thorough.iterations().len() > normal.iterations().len());
    assert!(thorough.after().terms <= normal.after().terms);
}
