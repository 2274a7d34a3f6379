//! Path sums that come without their graph.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::iter::Peekable;
use std::str::Chars;

use pathsum::Limits;
use pathsum::expr::Expr;
use pathsum::io::{Format, write_expr};
use pathsum::shorten::{Cost, Shortened, Shortener};
use proptest::prelude::*;

use crate::common::{any_dag, config, expand, expand_in_order};
use crate::{apply, brief, counts, decomposition_counts, family, parse};

/// Rewrites a formula in `+` and `*` with other names, and with all operands in a random order.
struct Disguise<'a> {
    text: Peekable<Chars<'a>>,
    seed: u64,
    draws: u64,
}

impl Disguise<'_> {
    fn hash(&self, value: impl Hash) -> u64 {
        let mut hasher = DefaultHasher::new();
        (self.seed, value).hash(&mut hasher);
        hasher.finish()
    }

    fn list(&mut self, operator: char, item: fn(&mut Self) -> String) -> String {
        let mut items = vec![item(self)];
        while self.text.next_if_eq(&operator).is_some() {
            self.draws += 1;
            let place = self.hash(self.draws) as usize % (items.len() + 1);
            items.insert(place, item(self));
        }
        items.join(&operator.to_string())
    }

    fn sum(&mut self) -> String {
        self.list('+', |this| this.list('*', Self::factor))
    }

    fn factor(&mut self) -> String {
        if self.text.next_if_eq(&'(').is_some() {
            let sum = self.sum();
            assert_eq!(self.text.next(), Some(')'));
            return format!("({sum})");
        }
        let name =
            String::from_iter(std::iter::from_fn(|| self.text.next_if(|c| c.is_alphanumeric())));
        format!("v{}", self.hash(name))
    }
}

/// The definitions that the formula needs, and its last line.
fn disguised(formula: &Expr, seed: u64) -> (String, String) {
    let text = write_expr(formula, Format::Shared, &Limits::default()).unwrap().replace(' ', "");
    let side = |(draws, text): (u64, &str)| {
        Disguise { text: text.chars().peekable(), seed, draws: draws << 32 }.sum()
    };
    let line = |(number, line): (u64, &str)| {
        line.split('=').map(|text| side((number, text))).collect::<Vec<_>>().join(" = ")
    };
    let mut lines: Vec<String> = (0..).zip(text.lines()).map(line).collect();
    let last = lines.pop().unwrap();
    (lines.join("\n"), last)
}

/// `around` with the disguised formula in the place of each `P`.
fn within(around: &str, formula: &Expr, seed: u64) -> Expr {
    let (definitions, last) = disguised(formula, seed);
    parse(&format!("{definitions}\n{}", around.replace('P', &last)))
}

fn once(start: &Expr) -> Shortened {
    brief().iter_limit(1).run(start).unwrap()
}

#[test]
#[ignore = "slow"]
fn every_method_reaches_the_best_of_the_paper() {
    let sizes = [
        ("paths", 13),
        ("dfs", 41),
        ("dls-opposite", 27),
        ("reduction", 64),
        ("gd:3", 22),
        ("greedy", 33),
    ];
    for (method, n) in sizes {
        let start = within("P", &apply(method, &family(&format!("fib:{n}"))), n as u64);
        let result = brief().iter_limit(1).proof_budget(0).run(&start).unwrap();
        let (terms, plus) = decomposition_counts(n);
        assert!(result.verdict().is_equal());
        assert_eq!(
            [&result.after().terms, &result.after().plus],
            [&terms.into(), &plus.into()],
            "{method}"
        );
        assert!(result.iterations()[0].improved_by.contains(&"vertex-split".to_owned()));
    }
}

#[test]
#[ignore = "slow"]
fn a_bare_formula_gets_as_far_as_its_graph() {
    for name in ["grid:3x6", "rhomboid:5", "complete:8"] {
        let dag = family(name);
        let start = apply("reduction", &dag);
        let with_graph = Shortener::new().run_on_graph(&dag, &start).unwrap();
        let bare = Shortener::new().run(&within("P", &start, 1)).unwrap();
        assert!(counts(&bare).0 <= counts(&with_graph).0, "{name}");
    }
}

/// Factors keep their order, so that the vertex split has no help from the cofactor split.
#[test]
fn a_path_sum_is_found_inside_a_larger_input() {
    let sum =
        write_expr(&apply("dls", &family("fib:14")), Format::Text, &Limits::default()).unwrap();
    let best = decomposition_counts(14).0;
    for (around, others) in [
        ("z*sin(P) + w", 2),
        ("(x - 3*(P))^2/y", 2),
        ("x*y + P - z", 3),
        ("a1*b4 + P", 2),
        ("P + a1^2", 1),
    ] {
        let start = parse(&around.replace('P', &sum));
        let result = brief().keep_order(true).run(&start).unwrap();
        assert!(counts(&result).0 <= best + others, "{around}: {:?}", counts(&result));
    }
}

#[test]
fn any_subterm_serves_as_a_label() {
    let sum = write_expr(&apply("reduction", &family("fib:20")), Format::Text, &Limits::default());
    let sum = sum.unwrap().replace("a7", "exp(t)").replace("b9", "(1 - p)").replace("b3", "(2*k)");
    assert_eq!(counts(&once(&parse(&sum))).0, decomposition_counts(20).0);
}

#[test]
fn terms_that_cancel_do_not_hide_the_graph() {
    // Each step of the recurrence is written as (a + b)*E + b*(F - E).
    let mut lines = vec!["e24 = 1".to_owned(), "e23 = a23".to_owned()];
    let step = |v: usize| format!("e{v} = (a{v} + b{v})*e{0} + b{v}*(e{1} - e{0})", v + 1, v + 2);
    lines.extend((1..23).rev().map(step));
    let result = once(&parse(&(lines.join("\n") + "\nz + e1 - z")));
    assert_eq!(counts(&result), decomposition_counts(24));
}

#[test]
fn a_bare_formula_takes_no_more_operations_than_a_sweep_of_its_graph() {
    let dag = family("fib:30");
    let start = within("1/(P)", &apply("decomposition", &dag), 2);
    let result = brief().iter_limit(1).cost(Cost::Operations).run(&start).unwrap();
    assert!(result.verdict().is_equal());
    assert!(result.after().operations <= apply("dfs", &dag).size().operations + 1);
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn random_path_sums_stay_equal_and_match_their_graphs(edges in any_dag(6, 1..=11), seed: u64) {
        let dag = edges.dag();
        let start = apply("paths", &dag);
        let in_order = brief().keep_order(true).run(&start).unwrap();
        prop_assert_eq!(expand_in_order(in_order.expr()), edges.path_sum());
        let shuffled = within("P", &start, seed);
        let result = once(&shuffled);
        prop_assert_eq!(expand(result.expr()), expand(&shuffled));
        if dag.labels().len() == dag.edge_count() {
            let with_graph = counts(&brief().run_on_graph(&dag, &start).unwrap()).0;
            prop_assert!(counts(&result).0.max(counts(&in_order).0) <= with_graph);
        }
    }
}
