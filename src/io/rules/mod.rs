//! Rule files, and the built-in rule sets.

mod built_in;
mod file;
mod line;

pub use built_in::RuleSet;
pub use file::RuleFile;
