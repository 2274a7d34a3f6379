//! Searches with pattern rules: shortening, deriving and explaining.

use egg::{CostFunction, Id, Language, rewrite};
use pathsum::Limits;
use pathsum::expr::Expr;
use pathsum::graph::Family;
use pathsum::io::{RuleSet, write_egraph_json};
use pathsum::methods::Method;
use pathsum::shorten::{Cost, Derivation, Explanation, Rules, Shortener, StopReason, Term};
use proptest::prelude::*;

use crate::common::{self, Edges, expand, expand_in_order};
use crate::{GROWING_RING, expr};

fn with(rules: &str) -> Shortener {
    Shortener::new().rules(rules.parse().unwrap())
}

/// The steps lead from `start` to `end`, and each puts an equal part in the place of another.
fn check_steps(explanation: &Explanation, start: &Expr, end: &Expr) {
    let mut seen = vec![explanation.start()];
    for step in explanation.steps() {
        assert_eq!(expand(&step.before), expand(&step.after), "{}", step.rule);
        assert_eq!(expand(&step.whole), expand(start), "{}", step.rule);
        assert!(!seen.contains(&step.whole));
        seen.push(step.whole);
    }
    assert!(explanation.is_complete());
    assert_eq!((&seen[0], &seen[seen.len() - 1]), (start, end));
}

#[test]
fn rules_that_only_grow_leave_the_input_alone() {
    assert_eq!(with("?a => ?a*1\n?a => ?a+0").run(&expr("u*v")).unwrap().expr(), &expr("u*v"));
}

#[test]
fn classic_rules_stop_near_the_node_limit() {
    let sum = expr(&(1..=40).map(|i| format!("x{i}")).collect::<Vec<_>>().join("+"));
    let result =
        Shortener::new().rules(RuleSet::CLASSIC.rules()).node_limit(500).run(&sum).unwrap();
    assert_eq!(result.stop_reason(), StopReason::NodeLimit);
    assert!((400..=600).contains(&result.egraph().total_number_of_nodes()));
    assert_eq!(expand(result.expr()), expand(&sum));
}

#[test]
fn guards_pass_only_what_is_shown() {
    let cancel = with("?a/?a => 1 if nonzero(?a)");
    assert_eq!(cancel.run(&expr("(x + y)/(x + y)")).unwrap().expr(), &expr("1"));
    assert!(cancel.run(&expr("(x*(x+1)-x*x-x)/(x*(x+1)-x*x-x)")).is_err());

    let applies = |guard: &str, text: &str| {
        let result = with(&format!("?a*z => z*?a if {guard}")).run(&expr(text)).unwrap();
        result.rules()[0].applied > 0
    };
    assert!(applies("nonzero(?a)", "(x - y)*z") && !applies("nonzero(?a)", "(x*(x+1)-x*x-x)*z"));
    assert!(applies("nonzero(?a - 1)", "2*z") && !applies("nonzero(?a - 1)", "(x/x)*z"));
    assert!(applies("constant(?a)", "(2^3 - 1)*z") && !applies("constant(?a)", "x*z"));
    for prime in ["(2^61 - 1)", "(2^62 - 57)", "(2^63 - 25)", "(2^64 - 59)"] {
        let prime = common::value_at(&expr(prime), |_| unreachable!()).unwrap();
        assert!(!applies("nonzero(?a)", &format!("({prime}*(1/{prime})*x - x)*z")));
    }
}

#[test]
fn a_rule_that_keeps_order_keeps_it_on_a_graph() {
    let edges = Edges::fibonacci(7);
    let (dag, rule) = (edges.dag(), "?a*(?b*?x + ?c*?y) + ?d*?x => (?a*?b + ?d)*?x + ?a*?c*?y");
    let result = with(rule).run_on_graph(&dag, &Method::Dfs.apply(&dag).unwrap()).unwrap();
    assert!(result.keeps_order() && result.after().terms < result.before().terms);
    assert_eq!(expand_in_order(result.expr()), edges.path_sum());
}

#[test]
#[ignore = "slow"]
fn ring_rules_derive_the_usual_identities() {
    for rules in [RuleSet::RING.rules(), GROWING_RING.parse().unwrap()] {
        let shortener = Shortener::new().rules(rules.and(Rules::fold()));
        for (start, goal) in [
            ("x+x+x+x", "4*x"),
            ("1+(a-(2-1)*a)", "1"),
            ("(x+3)*(x+1)", "x*x+4*x+3"),
            ("a+b+c+d+e+f+g", "g+f+e+d+c+b+a"),
        ] {
            let (start, goal) = (expr(start), expr(goal));
            let derivation = shortener.derive(&start, &goal).unwrap();
            let Derivation::Found(explanation) = derivation else { panic!("{derivation:?}") };
            check_steps(&explanation, &start, &goal);
            assert!(explanation.steps().len() <= 40);
        }
        assert!(matches!(shortener.derive(&expr("x+y"), &expr("x/y")), Ok(Derivation::Unequal(_))));
    }
}

#[test]
fn a_derivation_uses_the_named_rules_alone() {
    let (shortener, short, long) =
        (with("?a*1 => ?a").merge_by_value(true), expr("x"), expr("x*1"));
    let outcome = shortener.derive(&short, &long).unwrap();
    assert!(matches!(outcome, Derivation::NotReached(StopReason::Saturated)));
    let Ok(Derivation::Found(found)) = shortener.derive_from_both_ends(&short, &long) else {
        panic!()
    };
    assert!(found.steps().map(|step| (step.rule, step.is_backward)).eq([("line-1".into(), true)]));
    let Ok(Derivation::Found(found)) = shortener.derive(&short, &short) else { panic!() };
    assert_eq!(found.steps().len(), 0);
}

/// The last pass of a search then changes nothing, while a paused rule still has to be heard.
#[test]
fn a_search_goes_on_after_a_pass_that_repeats_known_unions() {
    let sum = expr("a+b+c+d+e+f+g");
    let result = Shortener::new().rules(RuleSet::CLASSIC.rules()).run(&sum).unwrap();
    assert_eq!(
        (result.stop_reason(), result.egraph().number_of_classes()),
        (StopReason::Saturated, 127)
    );
}

#[test]
fn the_built_in_rewrites_are_explained_and_described() {
    let dag = Family::Fibonacci(8).build().unwrap();
    let start = Method::Dfs.apply(&dag).unwrap();
    let described = RuleSet::named("default").unwrap().text();
    for cost in [Cost::Terms, Cost::Depth, Cost::Operations] {
        let shortener = Shortener::new().cost(cost).iter_limit(2).explain(true);
        for result in
            [shortener.run_on_graph(&dag, &start).unwrap(), shortener.run(&start).unwrap()]
        {
            check_steps(result.explanation().unwrap(), &start, result.expr());
            for rule in result.rules() {
                assert!(
                    described.contains(&format!("# {} ", rule.name)),
                    "{} is not described",
                    rule.name
                );
            }
        }
    }
}

#[test]
#[ignore = "slow"]
fn an_explanation_survives_depth_and_sharing() {
    let deep = expr(&(0..20_000).fold("x*1".to_owned(), |text, _| text + " + y"));
    let result = with("?a*1 => ?a").explain(true).run(&deep).unwrap();
    assert_eq!(result.explanation().unwrap().steps().len(), 1);

    let lines: String = (1..=70).map(|i| format!("t{i} = t{0}*(t{0} + 1)\n", i - 1)).collect();
    let result =
        with("?a*1 => ?a").explain(true).run(&expr(&format!("t0 = x*1\n{lines}t70"))).unwrap();
    assert!(!result.explanation().unwrap().is_complete());
}

#[derive(Clone)]
struct DearProducts;

impl CostFunction<Term> for DearProducts {
    type Cost = f64;

    fn cost<C: FnMut(Id) -> f64>(&mut self, term: &Term, mut of: C) -> f64 {
        term.fold(if matches!(term, Term::Mul(_)) { 9.0 } else { 1.0 }, |total, child| {
            total + of(child)
        })
    }
}

#[test]
fn a_caller_brings_rewrites_and_a_cost_function() {
    let rules = Rules::none().with(rewrite!("double"; "(* 2 ?a)" => "(+ ?a ?a)"));
    let (shortener, start) = (Shortener::new().rules(rules), expr("(2*x)^3"));
    assert_eq!(shortener.run(&start).unwrap().expr(), &start);
    assert_eq!(
        shortener.cost_function(DearProducts).run(&start).unwrap().expr(),
        &expr("(x + x)^3")
    );
}

#[test]
fn a_dump_loads_with_egraph_serialize() {
    let result = with("?a + ?b <=> ?b + ?a").run(&expr(r#"("+" + y)*2"#)).unwrap();
    let json = write_egraph_json(&result, &Limits::default()).unwrap();
    let loaded: egraph_serialize::EGraph = serde_json::from_str(&json).unwrap();
    assert_eq!((loaded.nodes.len(), loaded.classes().len()), (6, 5));
    let product = &loaded[&loaded[&loaded.root_eclasses[0]].nodes[0]];
    let sums = &loaded[loaded.nid_to_cid(&product.children[0])].nodes;
    assert_eq!((product.op.as_str(), sums.len()), ("*", 2));
    assert!(loaded.nodes.values().any(|node| node.op == r#""+""#));
}

proptest! {
    #![proptest_config(common::config(40))]

    #[test]
    fn any_search_is_explained(start in common::polynomial(3), merges: bool) {
        let rules = RuleSet::RING.rules().and(Rules::fold());
        let shortener = Shortener::new().rules(rules).merge_by_value(merges).node_limit(400).iter_limit(4);
        let result = shortener.explain(true).run(&start).unwrap();
        check_steps(result.explanation().unwrap(), &start, result.expr());
    }
}
