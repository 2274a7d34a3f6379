//! Expressions, stored so that each distinct subexpression appears once, and their sizes.

mod arena;
mod budget;
mod builder;
mod expand;
mod monomial;
mod names;
mod node;
mod operations;
mod polynomial;
mod size;

pub use arena::Expr;
pub(crate) use budget::Budget;
pub(crate) use builder::ExprBuilder;
pub(crate) use expand::Abbreviations;
pub(crate) use monomial::Monomial;
pub(crate) use names::{Names, VarId};
pub(crate) use node::{Node, NodeId};
pub(crate) use polynomial::{Polynomial, add_numbers, mul_numbers};
pub use size::Size;
pub(crate) use size::power_steps;
