//! The built-in rewrites, which look at what a class means and not at a pattern.

mod balance;
mod chains;
mod cofactor;
mod ends;
mod fold;
mod network;
mod programs;
mod split;
mod strategy;
mod writer;

pub(crate) use balance::balance;
pub(crate) use cofactor::cofactor_split;
pub(crate) use ends::factor_ends;
pub(crate) use fold::fold;
pub(crate) use programs::{horner, regroup, vertex_sweep};
pub(crate) use split::{quotient_split, shared_split, vertex_split};
pub(crate) use strategy::Start;
