//! Expressions and programs, stored so that each distinct subexpression appears once, and their sizes.

mod arena;
mod budget;
mod builder;
mod function;
mod lift;
mod names;
mod node;
mod operations;
mod program;
mod size;

pub use arena::Expr;
pub(crate) use budget::Budget;
pub(crate) use builder::ExprBuilder;
pub use function::Function;
pub(crate) use lift::Lifted;
pub(crate) use names::{Names, VarId};
pub(crate) use node::{Callee, Node, NodeId};
pub use program::{Program, ProgramError};
pub use size::Size;
pub(crate) use size::power_steps;
