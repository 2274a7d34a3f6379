//! Rules that match a pattern: what one says, whether it is true, and how egg runs it.

mod apply;
mod domain;
mod fold;
mod nonzero;
mod number;
mod rewrite;
mod rule;
mod soundness;

pub(super) use apply::{Direction, Match};
pub(super) use fold::{FOLD, fold};
pub(super) use number::{folded, literal};
pub use rule::Rule;
pub(crate) use rule::{Equation, Guard, is_hole, symbols};
pub use soundness::Flaw;
