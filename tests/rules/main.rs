//! Rule files, their soundness, and the tools for trying rules out.

#[path = "../common/mod.rs"]
mod common;

#[cfg(feature = "cli")]
mod commands;
mod files;
mod searches;

use pathsum::expr::Expr;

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
