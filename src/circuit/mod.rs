//! The search for a straight-line program with few operations.
//!
//! [`Horner`] schemes give a start, and a [`Walk`] anneals it. Work is counted in units of about 50 ns.

mod gates;
mod horner;
mod system;

pub(crate) use gates::Walk;
pub(crate) use horner::Horner;
