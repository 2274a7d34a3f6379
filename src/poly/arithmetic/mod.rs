//! Products, powers and exact quotients.
//!
//! Each clears the denominators, packs every monomial into one machine word if the degrees allow it,
//! and works on integers and words. So only the terms of the result are allocated.

mod packing;
mod power;
mod product;
mod quotient;
mod remainder;

pub(super) use packing::Cleared;
pub(super) use power::power;
pub(super) use product::product;
pub(crate) use quotient::divide_exactly;
pub(super) use quotient::quotient;
pub(super) use remainder::Remainder;
