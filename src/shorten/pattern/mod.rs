//! Rules that match a pattern: what one says, whether it is true, and how egg runs it.

mod apply;
mod fold;
mod rewrite;
mod rule;
mod soundness;

pub(super) use fold::fold;
pub use rule::Rule;
pub(crate) use rule::{Equation, Guard, is_hole};
pub use soundness::Flaw;
