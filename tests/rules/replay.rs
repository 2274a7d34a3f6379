//! An oracle for derivations: a matcher on plain trees, which shares no code with the library's.

use std::collections::HashMap;

use pathsum::expr::{Expr, Part};
use pathsum::shorten::{Explanation, Step};

use crate::common::value_at;
use crate::expr;

/// An operator, a name or a number, and the operands.
#[derive(Clone, Debug, PartialEq)]
struct Tree(String, Vec<Tree>);

const HOLE: &str = "hole_";

fn tree(expr: &Expr) -> Tree {
    let view = expr.view();
    let mut trees: Vec<Tree> = Vec::new();
    for part in &view.parts {
        let label = match part {
            Part::Variable(name) | Part::UnknownCall(name, _) => name.to_string(),
            Part::Constant(number) => number.to_string(),
            Part::Pow(_, exponent) => format!("^{exponent}"),
            Part::Call(function, _) => function.to_string(),
            operator => format!("{:?}", std::mem::discriminant(operator)),
        };
        trees.push(Tree(label, part.operands().iter().map(|&at| trees[at].clone()).collect()));
    }
    trees.swap_remove(view.outputs[0])
}

fn matches<'a>(pattern: &'a Tree, term: &'a Tree, holes: &mut HashMap<&'a str, &'a Tree>) -> bool {
    if pattern.0.starts_with(HOLE) {
        return *holes.entry(&pattern.0).or_insert(term) == term;
    }
    (&pattern.0, pattern.1.len()) == (&term.0, term.1.len())
        && pattern.1.iter().zip(&term.1).all(|(pattern, term)| matches(pattern, term, holes))
}

/// Whether `new` is `old` with `after` in the place of one `before`.
fn replaces(old: &Tree, new: &Tree, before: &Tree, after: &Tree) -> bool {
    let changed: Vec<_> = old.1.iter().zip(&new.1).filter(|(old, new)| old != new).collect();
    (old, new) == (before, after)
        || ((&old.0, old.1.len()) == (&new.0, new.1.len())
            && matches!(changed[..], [(old, new)] if replaces(old, new, before, after)))
}

/// The sides of each direction of each named rule in a file of our own form. Guards are not tested.
fn directions(rules: &str) -> HashMap<String, [Tree; 2]> {
    let mut directions = HashMap::new();
    let lines = rules.lines().filter(|line| !line.starts_with('#'));
    for (name, rule) in lines.filter_map(|line| line.trim().split_once(':')) {
        let (left, right) = rule.split(" if ").next().unwrap().split_once("=>").unwrap();
        let side = |text: &str| tree(&expr(&text.trim_end_matches('<').replace('?', HOLE)));
        directions.insert(name.to_owned(), [side(left), side(right)]);
        if left.ends_with('<') {
            directions.insert(format!("{name}-rev"), [side(right), side(left)]);
        }
    }
    directions
}

/// Each step is one use of `fold` or of the rule that it names, and they lead from `start` to `goal`.
pub fn replay(explanation: &Explanation, rules: &str, start: &Expr, goal: &Expr) {
    let directions = directions(rules);
    let mut whole = tree(start);
    for Step { rule, is_backward, before, after, whole: next, .. } in explanation.steps() {
        let said = format!("{rule}: {before} → {after}");
        let (next, parts) = (tree(&next), [tree(&before), tree(&after)]);
        assert!(replaces(&whole, &next, &parts[0], &parts[1]), "{said}");
        if rule == "fold" {
            let [before, after] = [before, after].map(|it| value_at(&it, |_| panic!("{said}")));
            assert_eq!(before, after, "{said}");
        } else {
            let (sides, mut holes) = (&directions[&rule], HashMap::new());
            let [from, to] = if is_backward { [1, 0] } else { [0, 1] }.map(|side| &parts[side]);
            assert!(
                matches(&sides[0], from, &mut holes) && matches(&sides[1], to, &mut holes),
                "{said}"
            );
        }
        whole = next;
    }
    assert!(explanation.is_complete() && whole == tree(goal));
}

#[test]
#[should_panic(expected = "swap: x + y → y + x")]
fn a_step_by_another_rule_is_caught() {
    use pathsum::shorten::{Derivation, Shortener};

    let (start, goal) = (expr("x + y"), expr("y + x"));
    let shortener = Shortener::new().rules("swap: ?a + ?b => ?b + ?a".parse().unwrap());
    if let Ok(Derivation::Found(steps)) = shortener.derive(&start, &goal) {
        replay(&steps, "swap: ?a*?b => ?b*?a", &start, &goal);
    }
}
