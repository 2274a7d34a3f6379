//! One cycle of simulated annealing.
//!
//! Random rewrites are tried at random gates. One that costs no more is always made, and a dearer one
//! with a chance that halves for each step of energy. The temperature falls to nothing in stages, and
//! the cheapest circuit of the cooler part is the result.

use super::moves::{Choices, Moves};
use super::{Circuit, ENERGY_PER_COST, Slot};
use crate::circuit::Objective;
use crate::expr::Expr;
use crate::random::Rng;
use crate::work::Context;

const STAGES: u64 = 16;

/// The stages in which the circuit is only stirred. A record from these would mostly be the start again.
const STIRRING_STAGES: u64 = 4;

/// A circuit counts its work in steps, each about a look-up by value. This many units make one.
const WORK_PER_STEP: u64 = 2;

/// Steps between two looks at whether to stop: about a millisecond.
const POLL_INTERVAL: u64 = 1 << 15;

/// How hot a cycle begins.
#[derive(Clone, Copy, Debug)]
pub(in crate::circuit) struct Temperature {
    /// The chance of accepting a rewrite that adds `cost`.
    pub(in crate::circuit) chance: f64,
    pub(in crate::circuit) cost: f64,
}

impl Temperature {
    /// The rise in energy that halves the chance of acceptance, when this share of the heat is left.
    fn halving_energy(self, share: f64) -> u64 {
        (self.cost * f64::from(ENERGY_PER_COST) / -libm::log2(self.chance * share)) as u64
    }
}

/// The cheapest state so far.
struct Record {
    cost: u64,
    slots: Vec<Slot>,
    /// No copy is made before the circuit has done this much work, so that copying never dominates.
    next_copy: u64,
}

impl Record {
    fn consider(&mut self, circuit: &Circuit<'_>) {
        if circuit.cost < self.cost && circuit.work >= self.next_copy {
            self.cost = circuit.cost;
            self.slots.clone_from(&circuit.slots);
            self.next_copy = circuit.work + circuit.slots.len() as u64;
        }
    }
}

/// Spends the context's work on one cycle. The result is not checked, and may cost more than the start.
/// `None` if the start cannot be [read](Circuit::read).
pub(in crate::circuit) fn anneal(
    start: &Expr,
    objective: &Objective,
    temperature: Temperature,
    context: &mut Context,
) -> Option<Expr> {
    let mut circuit = Circuit::read(start, objective)?;
    let mut moves = Moves::new(&circuit, &mut context.rng);
    let mut record = Record { cost: u64::MAX, slots: Vec::new(), next_copy: u64::MAX };
    let (begin, work) = (circuit.work, context.work_left() / WORK_PER_STEP);
    for stage in 1..=STAGES {
        let halving_energy = temperature.halving_energy((STAGES - stage) as f64 / STAGES as f64);
        let end = begin + work / STAGES * stage;
        while circuit.work < end && !circuit.live.is_empty() && !context.is_stopped() {
            let pause = end.min(circuit.work + POLL_INTERVAL);
            while circuit.work < pause && !circuit.live.is_empty() {
                circuit.try_move(&mut moves, halving_energy, &mut record, &mut context.rng);
            }
        }
        circuit.renew_levels();
        if stage == STIRRING_STAGES {
            record.next_copy = 0;
        }
    }
    if record.cost < circuit.cost {
        circuit.slots = record.slots;
    }
    circuit.write()
}

impl Circuit<'_> {
    fn try_move(
        &mut self,
        moves: &mut Moves,
        halving_energy: u64,
        record: &mut Record,
        rng: &mut Rng,
    ) {
        let mut choices = Choices::new(rng);
        let gate = self.live[choices.below(self.live.len())] as usize;
        if let Some(new) = moves.propose(self, gate, &mut choices) {
            // The leading zeros are geometric, and the low byte fills the gaps between them.
            let word = rng.next_u64();
            let halvings = u64::from(word.leading_zeros()) << 8 | word & 0xff;
            let allowance = (halvings * halving_energy) >> 8;
            self.try_replace(gate, new, allowance, |circuit| record.consider(circuit));
        }
        self.settle_drafts();
    }
}
