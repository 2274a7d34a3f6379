//! Why a batch has no values.

use crate::eval::EvalError;

/// A [`Batch`](super::Batch) gave no values.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BatchError {
    /// There is not one column for each variable.
    #[error("there are {columns} columns for {variables} variables")]
    #[non_exhaustive]
    ColumnCount {
        /// The columns given.
        columns: usize,
        /// The variables of the tape.
        variables: usize,
    },
    /// There is not one column of results for each output.
    #[error("there are {columns} columns of results for {outputs} outputs")]
    #[non_exhaustive]
    OutputCount {
        /// The columns given.
        columns: usize,
        /// The outputs of the tape.
        outputs: usize,
    },
    /// A column is not as long as the first column of results.
    #[error("the column of `{name}` has {length} values for {points} points")]
    #[non_exhaustive]
    ColumnLength {
        /// The variable or output.
        name: String,
        /// The length of its column.
        length: usize,
        /// The length of the results.
        points: usize,
    },
    /// A divisor is zero, or an argument is outside its function's domain. The results before this
    /// point are filled in.
    #[error("{error}, at the point with index {point}")]
    #[non_exhaustive]
    Undefined {
        /// The index of the first point with no value.
        point: usize,
        /// Why it has none.
        error: EvalError,
    },
    /// The tape has no value at any point, since it calls an unknown function.
    #[error(transparent)]
    Tape(EvalError),
    /// The native back end was asked for, and cannot run here.
    #[error("there is no native back end here: {reason}")]
    #[non_exhaustive]
    NoNativeCode {
        /// What is lacking.
        reason: String,
    },
}
