//! Expressions and programs, stored so that each distinct subexpression appears once, and their sizes.

mod arena;
mod builder;
mod derivative;
mod function;
mod handle;
mod lift;
mod names;
mod node;
mod operations;
mod program;
mod size;
mod view;

pub use arena::Expr;
pub(crate) use builder::ExprBuilder;
pub use derivative::{DerivativeError, Jacobian, Mode};
pub use function::Function;
pub use handle::{Builder, CallError, Handle};
pub(crate) use lift::Lifted;
pub(crate) use names::{Names, VarId, natural_order};
pub(crate) use node::{Callee, Node, NodeId};
pub use program::{Program, ProgramError};
pub use size::Size;
pub(crate) use size::power_steps;
pub use view::{Part, View};
