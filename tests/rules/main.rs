//! Rule files, their soundness, and the tools for trying rules out.

#[path = "../common/mod.rs"]
mod common;

mod calls;
#[cfg(feature = "cli")]
mod commands;
mod derivations;
mod files;
mod foreign;
mod learning;
mod pruning;
mod replay;
mod searches;

use pathsum::Limits;
use pathsum::expr::Expr;
use pathsum::io::RuleFile;
use pathsum::shorten::Rule;

fn read(text: &str) -> RuleFile {
    RuleFile::read(text, &Limits::default()).unwrap()
}

/// The first rule of a text.
fn rule(text: &str) -> Rule {
    read(text).rules().next().unwrap().clone()
}

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}

/// Ring rules as one writes them for egg, with the two that grow every term.
const GROWING_RING: &str = "
    comm-add: (+ ?a ?b) => (+ ?b ?a)
    comm-mul: (* ?a ?b) => (* ?b ?a)
    assoc-add: (+ ?a (+ ?b ?c)) => (+ (+ ?a ?b) ?c)
    assoc-mul: (* ?a (* ?b ?c)) => (* (* ?a ?b) ?c)
    minus: (- ?a ?b) => (+ ?a (* -1 ?b))
    cancel: (- ?a ?a) => 0
    zero: (+ ?a 0) <=> ?a
    one: (* ?a 1) <=> ?a
    absorb: (* ?a 0) => 0
    distribute: (* ?a (+ ?b ?c)) <=> (+ (* ?a ?b) (* ?a ?c))";
