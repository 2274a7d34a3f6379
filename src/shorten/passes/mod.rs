//! The built-in passes, each of which reads whole terms and writes formulas for them.

mod algebra;
mod balance;
mod chains;
mod cofactor;
mod ends;
mod programs;
mod split;
mod writer;

pub(super) use algebra::{algebra, reduction};
pub(super) use split::quotient_split;

use super::Pass;
use super::pass::Setting;

/// Makes a pass for one search, if it suits that search.
pub(super) type Constructor = fn(&Setting<'_>) -> Option<Box<dyn Pass>>;

/// The passes of the set `default`, in the order in which their equalities go into the e-graph.
pub(super) const BUILT_IN: &[Constructor] = &[
    split::vertex_split,
    cofactor::cofactor_split,
    ends::factor_ends,
    algebra,
    reduction,
    balance::balance,
    split::vertex_sweep,
    programs::horner,
    programs::flip_graph,
    programs::regroup,
];
