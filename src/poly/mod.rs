//! Sparse polynomials, and ways to take them apart. Each answer is exact, though a search may miss one.

mod content;
mod disjoint;
mod division;
mod expand;
mod factor;
mod matrix;
mod monomial;
mod polynomial;
mod residue;
mod root;

pub(crate) use content::{Content, split_content};
pub(crate) use disjoint::disjoint_factors;
pub(crate) use division::divide_exactly;
pub(crate) use expand::Abbreviations;
pub(crate) use factor::factor;
pub(crate) use matrix::Matrix;
pub(crate) use monomial::Monomial;
pub(crate) use polynomial::{Polynomial, add_numbers, mul_numbers};
pub(crate) use residue::Residue;
pub(crate) use root::{LeadingPower, leading_power, perfect_power};

#[cfg(test)]
mod tests;
