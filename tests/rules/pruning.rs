//! Dropping redundant rules.

use pathsum::io::RuleSet;
use pathsum::shorten::{Derivation, Effort, Pruned, Rules, Shortener};

use crate::replay::replay;
use crate::{expr, read};

fn prune(text: &str, beside: Rules) -> Pruned {
    let shortener = Shortener::new().rules(beside).effort(Effort::Quick).node_limit(200);
    shortener.prune(read(text).rules()).unwrap()
}

fn dropped(pruned: &Pruned) -> Vec<&str> {
    pruned.dropped.iter().map(|it| it.rule.name()).collect()
}

#[test]
fn what_remains_derives_all_that_was_dropped() {
    // The first rests on the second, which is dropped after it.
    let planted = "foil: (?a + ?b)*(?c + ?d) => ?a*?c + ?a*?d + ?b*?c + ?b*?d\n\
                   right: (?a + ?b)*?c <=> ?a*?c + ?b*?c\n";
    let pruned = prune(&format!("{}{planted}", RuleSet::CLASSIC.text()), Rules::none());
    assert!(dropped(&pruned).ends_with(&["foil", "right"]) && pruned.is_complete);
    let kept: String =
        pruned.kept.iter().map(|rule| format!("{}: {rule}\n", rule.name())).collect();
    let shortener = Shortener::new().rules(pruned.to_rules()).node_limit(200).effort(Effort::Quick);
    for redundant in &pruned.dropped {
        let text = redundant.rule.to_string().replace('?', "");
        let (left, right) = text.split_once("=>").unwrap();
        assert_eq!(redundant.derivations.len(), 1 + usize::from(left.ends_with('<')));
        let (left, right) = (expr(left.trim_end_matches('<')), expr(right));
        assert!(matches!(shortener.derive(&left, &right), Ok(Derivation::Found(_))), "{text}");
        for steps in &redundant.derivations {
            replay(steps, &kept, &steps.start(), &steps.steps().last().unwrap().whole);
        }
    }
}

#[test]
fn a_rule_stays_unless_each_of_its_uses_is_covered() {
    for (text, expected) in [
        ("a: ?a*1 => ?a\nb: ?x*1 => ?x", &["b"][..]),
        ("a: ?a*1 => ?a\nb: ?a*1 <=> ?a", &["a"]),
        ("a: ?a*1 => ?a if nonzero(?a)\nb: ?a*1 => ?a", &["a"]),
        ("a: ?a*1 => ?a if nonzero(?a)\nb: ?a*1*1 => ?a", &[]),
        ("a: ?a*1 => ?a if nonzero(?a)\nb: ?a*1*1 => ?a if nonzero(?a)", &["b"]),
        ("a: ?a/?a => 1 if nonzero(?a)\nb: ?b*(?a/?a) => ?b*1", &["b"]),
        ("a: ?a*?c => ?c*?a if constant(?c)\nb: x*?k => ?k*x if constant(?k)", &["b"]),
        ("a: ?a*?c => ?c*?a if constant(?c)\nb: x*?k => ?k*x", &[]),
        ("a: ?a*1 => ?a\nb: ?a*(2 - 1) => ?a", &[]),
    ] {
        assert_eq!(dropped(&prune(text, Rules::none())), expected, "{text}");
    }
    assert_eq!(dropped(&prune("a: ?a*1 => ?a\nb: ?a*(2 - 1) => ?a", Rules::fold())), ["b"]);
}
