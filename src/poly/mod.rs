//! Polynomial algebra over ℚ: multiplying out, cancelling, and factoring into irreducibles.
//!
//! ```
//! use pathsum::expr::Expr;
//! use pathsum::poly::Algebra;
//!
//! let quotient: Expr = "(x^3 - x*y^2)/(2*x + 2*y)".parse()?;
//! assert_eq!(Algebra::new().factor(&quotient)?.to_string(), "x*(x - y)/2");
//!
//! let square: Expr = "(b + a)^2".parse()?;
//! assert_eq!(Algebra::new().expand(&square)?.to_string(), "a^2 + 2*a*b + b^2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Random points and primes guide the work, and exact arithmetic confirms each result. So a result is
//! certain, and a factorisation is complete.

mod algebra;
mod arithmetic;
mod atoms;
mod content;
mod error;
mod euclidean;
mod factored;
mod fraction;
mod integer;
mod main_variable;
mod modular;
mod monomial;
mod multivariate;
mod near_product;
mod partial_fractions;
mod polynomial;
mod reader;
mod reduction;
mod root;
mod univariate;
mod work;
mod writer;
mod written_product;

pub use algebra::{Algebra, Formulas};
pub(crate) use arithmetic::divide_exactly;
pub(crate) use content::{Content, split_content};
pub use error::AlgebraError;
pub(crate) use factored::Factored;
pub(crate) use fraction::Fraction;
pub(crate) use modular::{Matrix, Residue};
pub(crate) use monomial::Monomial;
pub(crate) use multivariate::{
    Gcd, disjoint_factors, factor_fully, factor_partly, factor_partly as factor, gcd,
};
pub(crate) use near_product::small_remainders;
pub(crate) use partial_fractions::partial_fractions;
pub(crate) use polynomial::{Polynomial, add_numbers, mul_numbers};
pub(crate) use reader::Abbreviations;
pub(crate) use reduction::SideRelations;
pub(crate) use root::{LeadingPower, leading_power, perfect_power};
pub(crate) use work::Failure;
pub(crate) use writer::Writer;

#[cfg(test)]
mod tests;
