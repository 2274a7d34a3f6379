//! Simulated annealing over a circuit's rewrites, in cycles of heating and cooling.

use super::moves::Dice;
use super::resubstitute::Resubstituter;
use super::{Circuit, Matrix, Value, are_equal};
use crate::expr::Expr;
use crate::poly::Residue;
use crate::work::Context;

/// The heat falls to nothing in this many stages.
const STAGES: u64 = 16;

/// Work between two looks at whether to stop.
const POLL_INTERVAL: u64 = 1 << 16;

/// Heat is the chance of accepting one more operation. Multiplying out is far easier to stumble on
/// than factoring, so a large circuit bears very little. Each cycle adjusts it for the next.
const FIRST_HEAT: f64 = 0.005;
const MAX_HEAT: f64 = 0.16;

/// The walk goes on from a cycle's result if that is within one part in this many of the best.
const DETOUR: u64 = 32;

/// The search that begins at one expression.
pub(crate) struct Walk {
    best: Expr,
    current: Expr,
    heat: f64,
    keeps_order: bool,
}

impl Walk {
    pub(crate) fn new(start: Expr, keeps_order: bool) -> Self {
        Self { best: start.clone(), current: start, heat: FIRST_HEAT, keeps_order }
    }

    /// Equal to the start, with no more operations.
    pub(crate) fn best(&self) -> &Expr {
        &self.best
    }

    /// Heats and cools once.
    pub(crate) fn cycle(&mut self, work: u64, control: &mut Context) {
        let result = match self.keeps_order {
            true => anneal::<Matrix>(&self.current, work, self.heat, control),
            false => anneal::<Residue>(&self.current, work, self.heat, control),
        };
        let Some(result) = result else { return };
        let (before, after) = (self.current.operations(), result.operations());
        if after > before {
            self.heat /= 2.0;
        } else if before - after <= before / 100 {
            self.heat = MAX_HEAT.min(2.0 * self.heat);
        }

        let fewest = self.best.operations();
        if after > fewest + fewest / DETOUR {
            return;
        }
        self.current = result;
        if after >= fewest {
            return;
        }
        match are_equal(&self.best, &self.current) {
            true => self.best = self.current.clone(),
            false => self.current = self.best.clone(),
        }
    }
}

/// The best expression of the cooler half of one cycle. `None` if there is a division that `V` cannot do.
fn anneal<V: Value>(start: &Expr, work: u64, heat: f64, control: &mut Context) -> Option<Expr> {
    let mut circuit = Circuit::<V>::from_expr(start)?;
    let mut resubstituter = Resubstituter::new(&circuit);
    circuit.work = 0;
    let (mut best, mut fewest) = (None, usize::MAX);
    for stage in 1..=STAGES {
        let share = (STAGES - stage) as f64 / STAGES as f64;
        let chance = (heat * share * u64::MAX as f64) as u64;
        let end = work / STAGES * stage;
        while circuit.work < end && circuit.operations() > 0 && !control.is_stopped() {
            let pause = end.min(circuit.work + POLL_INTERVAL);
            circuit.wander(pause, chance, &mut resubstituter, control);
        }
        if stage > STAGES / 2 && stage % 2 == 0 && circuit.operations() < fewest {
            (best, fewest) = (circuit.to_expr(start), circuit.operations());
        }
    }
    best
}

impl<V: Value> Circuit<V> {
    /// Tries rewrites until the work reaches `end`. `chance` is the heat, out of 2⁶⁴.
    fn wander(
        &mut self,
        end: u64,
        chance: u64,
        resubstituter: &mut Resubstituter<V>,
        control: &mut Context,
    ) {
        while self.work < end && !self.live.is_empty() {
            self.work += V::WORK;
            let mut dice = Dice(control.rng.next_u64());
            let gate = self.live[dice.below(self.live.len())] as usize;
            let proposal = match V::COMMUTES && dice.flip() {
                true => resubstituter.propose(self, gate, &mut dice),
                false => self.propose(gate, &mut dice),
            };
            if let Some(step) = proposal {
                let mut allowance = 0;
                while control.rng.next_u64() < chance {
                    allowance += 1;
                }
                self.try_replace(gate, step, allowance);
            }
            self.settle_drafts();
        }
    }
}
