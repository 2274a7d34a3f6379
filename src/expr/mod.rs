//! Expressions, stored so that each distinct subexpression appears once, and their sizes.

mod arena;
mod builder;
mod names;
mod node;
mod size;

pub use arena::Expr;
pub(crate) use builder::ExprBuilder;
pub(crate) use names::{Names, VarId};
pub(crate) use node::{Node, NodeId};
pub use size::Size;
pub(crate) use size::power_steps;
