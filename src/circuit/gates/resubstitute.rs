//! Computing a gate as `u*A + v*B` from gates A and B anywhere in the circuit, and variables u and v.
//!
//! This finds identities that no short chain of local laws does, such as those among minors. One of
//! the two summands has the gate's leading monomial, which gives a guess at A. Then B is looked up.

use super::moves::Dice;
use super::{Circuit, Gate, Op, Signal, Step, Value};

/// The most choices of v that one attempt looks up.
const MAX_LOOKUPS: usize = 16;

/// u is 1 this many times as often as it is any one variable.
const CHANCES_OF_ONE: usize = 3;

pub(super) struct Resubstituter<V> {
    /// The variables, each with its reciprocal.
    variables: Vec<(Signal, V)>,
    /// By a hash of its degree, the gate last tried.
    by_degree: Vec<Signal>,
}

impl<V: Value> Resubstituter<V> {
    pub(super) fn new(circuit: &Circuit<V>) -> Self {
        let slots = circuit.slots.iter().enumerate();
        let variables = slots
            .filter(|(_, slot)| matches!(slot.gate, Gate::Variable(_)))
            .filter_map(|(gate, slot)| Some((Signal::of(gate), slot.value.reciprocal()?)))
            .collect();
        let size = (2 * circuit.operations()).next_power_of_two();
        Self { variables, by_degree: vec![Circuit::<V>::ONE; size] }
    }

    fn entry(&mut self, degree: u32) -> &mut Signal {
        let mask = self.by_degree.len() - 1;
        &mut self.by_degree[degree as usize & mask]
    }

    pub(super) fn propose(
        &mut self,
        circuit: &mut Circuit<V>,
        gate: usize,
        dice: &mut Dice,
    ) -> Option<Step> {
        let whole = circuit.slots[gate];
        let u = match self.variables.get(dice.below(self.variables.len() + CHANCES_OF_ONE)) {
            Some(&(variable, _)) => variable,
            None => Circuit::<V>::ONE,
        };
        let degree = whole.degree.wrapping_sub(circuit.slots[u.gate()].degree);
        let a = self.entry(degree).negated_if(dice.flip());
        *self.entry(whole.degree) = Signal::of(gate);
        let guess = circuit.slots[a.gate()];
        if guess.uses == 0 || guess.degree != degree || a.gate() == gate {
            return None;
        }

        let rest = whole.value + circuit.value(u) * circuit.value(-a);
        let second = match circuit.find(rest) {
            Some(found) => found,
            None => {
                let count = self.variables.len();
                let around = self.variables.iter().cycle().skip(dice.below(count));
                circuit.work += count.min(MAX_LOOKUPS) as u64 / 2;
                let (v, b) = around
                    .take(count.min(MAX_LOOKUPS))
                    .find_map(|&(v, reciprocal)| Some((v, circuit.find(reciprocal * rest)?)))?;
                circuit.draft(Step(Op::Product, v, b))?
            }
        };
        if second.gate() == Circuit::<V>::ZERO.gate() {
            return Some(Step(Op::Product, u, a));
        }
        Some(Step(Op::Sum, circuit.draft(Step(Op::Product, u, a))?, second))
    }
}
