//! Learning rules from the passes.

use pathsum::expr::Program;
use pathsum::methods::Method;
use pathsum::shorten::{Effort, Learned, Shortener};

use crate::common::{Edges, expand, expand_in_order};
use crate::expr;

fn learn(inputs: &[Program], keeps_order: bool, most_rules: usize) -> Learned {
    let shortener = Shortener::new().effort(Effort::Quick).keep_order(keeps_order);
    let learned = shortener.learn(inputs, most_rules).unwrap();
    for rule in &learned.rules {
        let text = rule.rule.to_string().replace('?', "");
        let (left, right) = text.split_once("=>").unwrap();
        assert_eq!(expand(&expr(left)), expand(&expr(right)), "{text}");
        assert!(!keeps_order || expand_in_order(&expr(left)) == expand_in_order(&expr(right)));
    }
    assert!(learned.rules.is_sorted_by(|one, next| one.gain >= next.gain));
    learned
}

#[test]
fn rules_learned_on_small_graphs_shorten_a_large_one() {
    let start = |n| Method::Dfs.apply(&Edges::fibonacci(n).dag()).unwrap();
    let inputs: Vec<Program> = (5..=10).map(|n| start(n).into()).collect();
    let learned = learn(&inputs, true, 2);
    let shortener = Shortener::new().rules(learned.to_rules());
    let terms = |input| shortener.run_program(input).unwrap().after().terms.clone();
    assert_eq!(learned.after, inputs.iter().map(terms).sum());

    let result = shortener.run_on_graph(&Edges::fibonacci(20).dag(), &start(20)).unwrap();
    assert!(result.after().terms <= 196u8.into() && result.keeps_order(), "{:?}", result.after());
    assert!(result.verdict().is_equal());
}

#[test]
fn rules_are_learned_from_programs_with_calls() {
    let learned = learn(&["u = sin(t)*x + sin(t)*y; v = p*q - r*q".parse().unwrap()], false, 30);
    assert_eq!((learned.rules.len(), &learned.after), (2, &6u8.into()));
    let result = Shortener::new().rules(learned.to_rules()).run(&expr("(m + n)*k - 2*k")).unwrap();
    assert_eq!(result.after().terms, 3u8.into());
}

#[test]
fn nothing_is_learned_where_nothing_is_to_gain() {
    let learned = learn(&["a*(b + c)".parse().unwrap(), "7".parse().unwrap()], false, 30);
    assert!(learned.rules.is_empty() && learned.before == learned.after);
    assert!(Shortener::new().learn(&["1/(x - x)".parse().unwrap()], 30).is_err());
}
