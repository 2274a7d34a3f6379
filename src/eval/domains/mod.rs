//! The arithmetic of each built-in domain.

mod boolean;
mod exact;
mod factored;
mod float;
mod magnitude;
mod modular;
mod tropical;
mod valuation;

pub(super) use boolean::Booleans;
pub(super) use exact::ExactRun;
pub(super) use float::Floats;
pub(super) use modular::{BigResidues, Residues};
pub(super) use tropical::Tropical;

use super::fraction::Fraction;
use super::{EvalError, Fault, Semiring, Tape, Value, Weights};
use crate::Limits;

/// A semiring that takes [`Weights`] and gives a [`Value`].
pub(super) trait Builtin: Semiring<Value: Send + Sync> + Send + Sync + 'static {
    /// A weight is not a literal: in `min-plus` the weight 3 is a length, and the literal 3 is 1+1+1.
    fn import(&self, weight: &Fraction) -> Result<Self::Value, Fault>;

    fn export(&self, result: Self::Value) -> Value;

    fn inputs(
        &self,
        tape: &Tape,
        weights: &Weights,
        limits: &Limits,
    ) -> Result<Vec<Self::Value>, EvalError> {
        weights.check_size(tape.variables().len(), limits)?;
        tape.inputs(|name| {
            let imported = weights.fraction(name).map(|weight| self.import(&weight)).transpose();
            imported.map_err(|fault| EvalError::BadWeight {
                name: name.to_owned(),
                domain: self.name(),
                fault,
            })
        })
    }
}
