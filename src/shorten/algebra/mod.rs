//! Ways to take a polynomial apart. Each answer is exact, though a search may miss one.

mod content;
mod disjoint;
mod division;
mod factor;
mod residue;
mod root;

pub(crate) use content::{Content, split_content};
pub(crate) use disjoint::disjoint_factors;
pub(crate) use division::divide_exactly;
pub(crate) use factor::factor;
pub(crate) use residue::Residue;
pub(crate) use root::{LeadingPower, leading_power, perfect_power};

#[cfg(test)]
mod tests;
