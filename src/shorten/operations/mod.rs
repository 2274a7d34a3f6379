//! The search for a straight-line program with few operations.
//!
//! [`Horner`] schemes give a start, a [`Walk`] anneals it, and [`extract_shared`] picks among all that
//! the e-graph has gathered. Work is counted in units of about 50 ns.

mod circuit;
mod control;
mod extract;
mod horner;
mod system;

pub(super) use circuit::Walk;
pub(super) use control::Control;
pub(super) use extract::extract_shared;
pub(super) use horner::Horner;
