//! The costs `plus` and `depth`.

use pathsum::shorten::{Cost, Shortener};
use proptest::prelude::*;

use crate::common::{any_dag, config, expand, expand_in_order, polynomial};
use crate::{apply, brief, counts, decomposition_counts, family, parse};

fn depth_of(text: &str) -> u64 {
    let result = brief().iter_limit(5).cost(Cost::Depth).run(&parse(text)).unwrap();
    assert!(result.verdict().is_equal());
    result.after().depth
}

#[test]
fn plus_signs_reach_the_best_of_the_paper() {
    for n in [7, 14, 30] {
        let dag = family(&format!("fib:{n}"));
        let result =
            Shortener::new().cost(Cost::Plus).run_on_graph(&dag, &apply("dfs", &dag)).unwrap();
        assert_eq!(counts(&result).1, decomposition_counts(n).1);
    }
}

#[test]
fn the_cost_decides_between_forms() {
    let input = parse("x*y + x + y");
    assert_eq!(counts(&brief().run(&input).unwrap()), (2, 3));
    assert_eq!(counts(&brief().cost(Cost::Plus).run(&input).unwrap()), (3, 2));
}

#[test]
fn chains_become_trees() {
    let names: Vec<String> = (0..64).map(|index| format!("x{index}")).collect();
    for operator in [" + ", " - ", "*"] {
        assert_eq!(depth_of(&names.join(operator)), 6, "{operator}");
    }
}

#[test]
fn a_nest_gets_logarithmic_depth() {
    let nest = (0..64).map(|level| format!("a{level} + b{level}*(")).collect::<String>()
        + "c"
        + &")".repeat(64);
    assert!(depth_of(&nest) <= 14);
}

#[test]
fn a_graph_gets_as_shallow_as_by_the_best_method() {
    let dag = family("fib:40");
    let result =
        brief().iter_limit(5).cost(Cost::Depth).run_on_graph(&dag, &apply("dfs", &dag)).unwrap();
    assert!(result.after().depth <= apply("decomposition", &dag).size().depth);
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn graphs_keep_their_paths_under_either_cost(edges in any_dag(8, 1..=16), cost in prop_oneof![Just(Cost::Plus), Just(Cost::Depth)]) {
        let dag = edges.dag();
        let result = brief().cost(cost).run_on_graph(&dag, &apply("dfs", &dag)).unwrap();
        prop_assert_eq!(expand_in_order(result.expr()), edges.path_sum());
        prop_assert!(cost.compare(result.after(), result.before()).is_le());
    }

    #[test]
    fn regrouping_keeps_signs_and_constants(input in polynomial(5)) {
        let result = brief().keep_order(true).merge_by_value(false).cost(Cost::Depth).run(&input).unwrap();
        prop_assert_eq!(expand(result.expr()), expand(&input));
        prop_assert!(result.after().depth <= input.size().depth);
    }
}
