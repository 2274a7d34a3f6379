//! Computing a gate as `u*A + v*B` from gates A and B anywhere in the circuit, and variables u and v.
//!
//! This finds identities that no short chain of local laws does, such as those among minors. One of
//! the two summands has the gate's leading monomial, which gives a guess at A. Then B is looked up. So
//! unlike a scan, an attempt takes the same time in a circuit of any size.

use super::Choices;
use crate::circuit::gates::fingerprint::invert_all;
use crate::circuit::gates::gate::{product, sum};
use crate::circuit::gates::{Binary, Circuit, Gate, Signal};
use crate::poly::Residue;

/// The most choices of v that one attempt looks up.
const MAX_LOOKUPS: usize = 16;

/// u is 1 this many times as often as it is any one variable.
const CHANCES_OF_ONE: usize = 3;

pub(super) struct LeadingTerms {
    /// The variables and calls, each with its key's reciprocal. The keys outlast the gates.
    variables: Vec<(Residue, Residue)>,
    /// By a hash of its degree, the gate last tried.
    by_degree: Vec<Signal>,
}

impl LeadingTerms {
    pub(super) fn new(circuit: &Circuit<'_>) -> Self {
        let slots = circuit.slots.iter().filter(|slot| slot.uses > 0);
        let slots = slots.filter(|slot| matches!(slot.gate, Gate::Variable(_) | Gate::Call { .. }));
        let keys: Vec<Residue> = slots.map(|slot| slot.value.key()).collect();
        let mut reciprocals = keys.clone();
        invert_all(&mut reciprocals);
        let size = (2 * circuit.live.len()).next_power_of_two();
        Self {
            variables: keys.into_iter().zip(reciprocals).collect(),
            by_degree: vec![Circuit::ONE; size],
        }
    }

    fn entry(&mut self, degree: u32) -> &mut Signal {
        let mask = self.by_degree.len() - 1;
        &mut self.by_degree[degree as usize & mask]
    }

    /// Factors must commute.
    pub(super) fn propose(
        &mut self,
        circuit: &mut Circuit<'_>,
        whole: Signal,
        choices: &mut Choices,
    ) -> Option<Binary> {
        let u = match self.variables.get(choices.below(self.variables.len() + CHANCES_OF_ONE)) {
            Some(&(key, _)) => circuit.find(key)?,
            None => Circuit::ONE,
        };
        let whole_degree = circuit.slot(whole).degree;
        let degree = whole_degree.wrapping_sub(circuit.slot(u).degree);
        let a = self.entry(degree).negated_if(choices.flip());
        *self.entry(whole_degree) = whole;
        let guess = circuit.slot(a);
        if guess.uses == 0 || guess.degree != degree || a.gate() == whole.gate() {
            return None;
        }

        let rest = circuit.key(whole) - circuit.key(u) * circuit.key(a);
        let second = match circuit.find(rest) {
            Some(found) => found,
            None => {
                let count = self.variables.len();
                let around = self.variables.iter().cycle().skip(choices.below(count));
                circuit.work += count.min(MAX_LOOKUPS) as u64 / 2;
                let (v, b) = around
                    .take(count.min(MAX_LOOKUPS))
                    .find_map(|&(v, reciprocal)| Some((v, circuit.find(reciprocal * rest)?)))?;
                circuit.draft(product(circuit.find(v)?, b))?
            }
        };
        if second.gate() == Circuit::ZERO.gate() {
            return Some(product(u, a));
        }
        Some(sum(circuit.draft(product(u, a))?, second))
    }
}
