//! The cost `operations`.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use egg::rewrite;
use num_traits::Signed;
use pathsum::expr::Expr;
use pathsum::shorten::{Cost, Effort, Rules, Shortener, StopReason};
use proptest::prelude::*;

use crate::common::{
    Edges, any_dag, config, expand, expand_fraction, expand_in_order, expression, polynomial,
    series_parallel,
};
use crate::{apply, brief, family, parse};

fn quick() -> Shortener {
    Shortener::new().cost(Cost::Operations).effort(Effort::Quick)
}

/// The operations of a result that the oracle finds equal to the input.
fn operations(shortener: &Shortener, input: &Expr) -> u64 {
    let result = shortener.run(input).unwrap();
    assert!(result.verdict().is_equal());
    assert_eq!(expand_fraction(result.expr()), expand_fraction(input));
    assert_eq!(*result.after(), result.expr().size());
    result.after().operations
}

fn fewest(text: &str) -> u64 {
    operations(&quick(), &parse(text))
}

/// The polynomial as a sum of monomials.
fn multiplied_out(text: &str) -> String {
    let terms = expand(&parse(text)).0.into_iter().map(|(word, number)| {
        let sign = if number.is_negative() { '-' } else { '+' };
        word.iter().fold(format!("{sign} {}", number.abs()), |term, name| term + "*" + name)
    });
    terms.fold("0".to_owned(), |sum, term| sum + &term)
}

/// By the Leibniz formula, with names that tell nothing of rows and columns.
fn determinant(size: usize) -> String {
    let mut terms = vec![(Vec::new(), 0)];
    for row in 0..size {
        let extend = |(columns, swaps): (Vec<usize>, usize)| {
            (0..=row).map(move |at| {
                ([&columns[..at], &[row], &columns[at..]].concat(), swaps + row - at)
            })
        };
        terms = terms.into_iter().flat_map(extend).collect();
    }
    let name = |(row, column): (usize, &usize)| format!("m{}", (row * size + column) * 29 % 101);
    let written = terms.iter().map(|(columns, swaps)| {
        let factors: Vec<String> = columns.iter().enumerate().map(name).collect();
        ["+", "-"][swaps % 2].to_owned() + &factors.join("*")
    });
    written.fold("0".to_owned(), |sum, term| sum + &term)
}

#[test]
fn a_shared_bracket_is_counted_once() {
    assert_eq!(fewest("(a+b+c)*(a+b+c) + d*(a+b+c)"), 4);
}

#[test]
fn trivial_inputs_cost_nothing() {
    for text in ["0", "7", "x", "x - x", "-x", "2*3 + 1/2", "p*q*0*r + s + t - s"] {
        assert_eq!(fewest(text), 0, "{text}");
    }
}

#[test]
fn parts_are_shared_up_to_order_sign_and_multiples() {
    assert_eq!(fewest("(a - b)*x + (b - a)*y"), 3);
    assert_eq!(fewest("(a + b + c)*(c + d + a)"), 4);
    assert_eq!(fewest("(2*a + 2*b + x)/(3*a + 3*b + y)"), 6);
    assert_eq!(fewest("(a*x*b + 1)/(b*y*a + 1)"), 6);
}

#[test]
fn powers_share_their_chains() {
    assert_eq!(fewest("x^15"), 5);
    assert_eq!(fewest("(x^8 + a)*(x^4 + b)"), 6);
}

#[test]
fn a_dense_polynomial_in_one_variable_gets_horners_rule() {
    let terms: Vec<String> = (0..=12).map(|power| format!("c{power}*x^{power}")).collect();
    assert_eq!(fewest(&terms.join(" + ")), 24);
}

#[test]
#[ignore = "slow"]
fn expanded_powers_and_products_are_recovered() {
    let forms = [
        "(x + y + z + 1)^8",
        "3*(x + 2*y + z + 1)^7 + (y - z + w)^5 - 4",
        "(2*a - b*c + 3)^5*(u + v)^2",
        "(a + b + c)*(a - d + 2)*(b*d + e)*(c - e)^2",
    ];
    for text in forms {
        assert!(fewest(&multiplied_out(text)) <= parse(text).size().operations, "{text}");
    }
}

#[test]
fn quotients_are_collected_and_cancelled() {
    assert_eq!(fewest("a/d + b/d + c/d"), 3);
    assert_eq!(fewest("(x^3 - y^3)/(x - y)"), 4);
    assert_eq!(fewest("a/x + b/x^2 + c/x^3"), 5);
}

#[test]
#[ignore = "slow"]
fn a_determinant_is_no_dearer_than_by_minors() {
    // Each of the C(5, k) minors of size k takes 2k - 1 operations.
    assert!(fewest(&determinant(5)) <= 10 * 3 + 10 * 5 + 5 * 7 + 9);
}

#[test]
fn a_product_too_large_to_expand_is_still_improved() {
    let factors: Vec<String> = (0..40).map(|i| format!("(a{i}*x + a{i}*y + b{i})")).collect();
    let result = quick().run(&parse(&factors.join("*"))).unwrap();
    assert!(result.verdict().is_equal());
    assert_eq!(result.after().operations, 1 + 40 * 2 + 39);
}

#[test]
#[ignore = "slow"]
fn huge_numbers_and_exponents_are_left_alone() {
    for text in ["x^4000000000000*y + x^4000000000000*z", "(x + y)^5000*a + (x + y)^5000"] {
        let result = quick().iter_limit(1).run(&parse(text)).unwrap();
        assert!(result.verdict().is_equal());
        assert!(result.after().operations < result.before().operations, "{text}");
    }
}

#[test]
fn a_coefficient_that_the_fingerprints_prime_divides_survives() {
    let prime = 0x5001_28ec_4907_a0a7_u64;
    assert!(fewest(&format!("{prime}*x*y + {prime}*x*z + w")) <= 5);
}

#[test]
fn the_fibonacci_path_sum_takes_3n_minus_7() {
    let dag = family("fib:16");
    let result = quick().run_on_graph(&dag, &apply("paths", &dag)).unwrap();
    assert_eq!(result.after().operations, 41);
    assert_eq!(expand_in_order(result.expr()), Edges::fibonacci(16).path_sum());
}

#[test]
fn results_are_written_as_plain_chains() {
    let cases = [
        ("(x + y + z + 1)^8", "(x + y + z + 1)^8"),
        ("x^5*y*3 + x^5*y*4", "7*x^5*y"),
        ("(x + y)^5 - 4", "(x + y)^5 - 4"),
        ("x/6 + y/6 - z/6", "(x + y - z)/6"),
    ];
    for (input, expected) in cases {
        let result = quick().run(&parse(&multiplied_out(input))).unwrap();
        assert_eq!(*result.expr(), parse(expected), "{input}");
    }
}

#[test]
fn no_rules_return_the_start() {
    let input = parse("a*x + b*x + x*a");
    assert_eq!(*quick().rules(Rules::none()).run(&input).unwrap().expr(), input);
}

#[test]
fn extraction_prefers_what_is_shared() {
    // As a tree the factored form is smaller, but it frees neither product.
    let rules =
        Rules::none().with(rewrite!("distribute"; "(* ?a (+ ?b ?c))" => "(+ (* ?a ?b) (* ?a ?c))"));
    let input = parse("a*(b + c)/((a*b + 1)/(a*c + 2))");
    assert_eq!(operations(&quick().rules(rules), &input), input.size().operations - 1);
}

#[test]
fn runs_repeat() {
    let input = parse(&multiplied_out("(a + 2*b - c)^3 + (a*b - c + 1)^2*(a + d)"));
    let run = || quick().iter_limit(3).run(&input).unwrap().expr().clone();
    assert_eq!(run(), run());
}

#[test]
fn limits_give_an_equal_result() {
    let input = parse(&determinant(4));
    let raised = quick().effort(Effort::Thorough).interrupt(Arc::new(AtomicBool::new(true)));
    let cramped = quick().node_limit(input.size().operations as usize + 30);
    for (shortener, reason) in [(raised, StopReason::Interrupted), (cramped, StopReason::NodeLimit)]
    {
        let result = shortener.run(&input).unwrap();
        assert_eq!(result.stop_reason(), reason);
        assert_eq!(expand(result.expr()), expand(&input));
    }
}

proptest! {
    #![proptest_config(config(1))]

    #[test]
    fn a_path_sum_is_found_without_its_graph(edges in Edges::fibonacci(16).disguised()) {
        let mut paths = edges.paths();
        paths.iter_mut().for_each(|path| path.sort());
        paths.sort();
        let products: Vec<String> = paths.iter().map(|path| path.join("*")).collect();
        let result = quick().iter_limit(3).run(&parse(&products.join(" + "))).unwrap();
        prop_assert_eq!(result.after().operations, 41);
        prop_assert_eq!(expand_in_order(result.expr()).commuted(), edges.path_sum().commuted());
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn rational_functions_stay_equal_and_get_no_worse(input in expression(5), merge: bool) {
        prop_assume!(expand_fraction(&input).is_some());
        let shortener = brief().cost(Cost::Operations).merge_by_value(merge);
        prop_assert!(operations(&shortener, &input) <= input.size().operations);
    }

    #[test]
    fn order_is_kept_on_request(input in polynomial(5)) {
        let result = brief().cost(Cost::Operations).keep_order(true).run(&input).unwrap();
        prop_assert_eq!(expand_in_order(result.expr()), expand_in_order(&input));
    }

    #[test]
    fn graphs_keep_their_paths(edges in any_dag(8, 1..=16)) {
        let dag = edges.dag();
        let result = brief().cost(Cost::Operations).run_on_graph(&dag, &apply("paths", &dag)).unwrap();
        prop_assert_eq!(expand_in_order(result.expr()), edges.path_sum());
        prop_assert!(result.after().operations <= apply("dfs", &dag).size().operations);
    }

    #[test]
    #[ignore = "slow"]
    fn a_series_parallel_graph_takes_one_step_less_than_its_edges(edges in series_parallel(20)) {
        let dag = edges.dag();
        let result = brief().cost(Cost::Operations).run_on_graph(&dag, &apply("dfs", &dag)).unwrap();
        prop_assert_eq!(result.after().operations as usize, edges.0.len() - 1);
    }
}
