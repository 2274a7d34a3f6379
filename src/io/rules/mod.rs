//! Rule files in our own form and in those of egg and egglog, and the built-in rule sets.

mod built_in;
mod draft;
mod egg;
mod egglog;
mod file;
mod foreign;
mod line;
mod objection;
mod tree;
mod write;

pub use built_in::RuleSet;
pub use file::{OmittedRule, RuleFile, RuleFormat};
pub use write::RuleWriter;
