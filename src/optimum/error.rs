//! Why there is no search for a shortest formula.

use num_rational::BigRational;

use crate::methods::MethodError;

/// An input is not a sum of distinct multilinear monomials none of which divides another, or is
/// too large to tell.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OptimumError {
    /// The cost is neither terms nor plus signs.
    #[error("only terms and plus signs can be minimised exactly")]
    UnsupportedCost,
    /// The input is a number.
    #[error("the input is a constant, and a formula in + and × has no constants")]
    Constant,
    /// The input has a quotient that could not be multiplied out.
    #[error("the input divides, and only a sum of monomials has a formula in + and ×")]
    Divides,
    /// The input calls a function.
    #[error("the input calls a function, and only a sum of monomials has a formula in + and ×")]
    Calls,
    /// A monomial is not multilinear.
    #[error("a monomial has `{variable}` more than once; every monomial must be multilinear")]
    Power {
        /// The variable that is repeated.
        variable: String,
    },
    /// A monomial has a coefficient other than 1.
    #[error("`{monomial}` has the coefficient {coefficient}; every monomial must occur just once")]
    Coefficient {
        /// Its variables, joined by `*`.
        monomial: String,
        /// Its coefficient.
        coefficient: BigRational,
    },
    /// One monomial divides another.
    #[error("`{divisor}` divides `{multiple}`; no monomial may divide another")]
    Divisible {
        /// The variables of the one, joined by `*`.
        divisor: String,
        /// Those of the other.
        multiple: String,
    },
    /// The input cannot be multiplied out to see whether it lies within the model.
    #[error("the input has too many monomials to multiply out; the limit is about 100,000")]
    TooLarge,
    /// No first formula could be made for a graph.
    #[error(transparent)]
    Method(#[from] MethodError),
}
