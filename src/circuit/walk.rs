//! A program that is annealed again and again, at a temperature that adapts to it.

use super::gates::{Temperature, anneal};
use super::objective::{Objective, Priced};
use super::windows::improve_windows;
use crate::expr::Expr;
use crate::work::Context;

/// Heat is the chance of accepting one more operation. Multiplying out is far easier to stumble on than
/// factoring, so a large circuit bears little. The best first heat was near this divided by the size,
/// on programs of 100 to 2,000 operations.
const HEAT_TIMES_SIZE: f64 = 12.0;

/// Above this heat even small programs come out worse.
const MAX_HEAT: f64 = 0.16;

/// A walk goes on from a cycle's result if that is within one part in this many of its best.
const DETOUR: u64 = 48;

/// A program that has not been annealed yet is expected to lose one part in this many.
const FIRST_GAIN: u64 = 8;

#[derive(Clone)]
pub(super) struct Walk {
    /// It is not checked.
    pub(super) current: Priced,
    /// The least cost that the walk has had.
    least: u64,
    /// What the last cycle took off that.
    gain: u64,
    heat: f64,
}

impl Walk {
    pub(super) fn new(start: Priced) -> Self {
        let heat = (HEAT_TIMES_SIZE / start.size.max(1) as f64).min(MAX_HEAT / 2.0);
        Self { least: start.cost, gain: start.cost / FIRST_GAIN, heat, current: start }
    }

    /// The cost that another cycle like the last would reach.
    pub(super) fn outlook(&self) -> u64 {
        self.current.cost.saturating_sub(self.gain)
    }

    /// Heats and cools the whole program once.
    pub(super) fn cycle(&mut self, objective: &Objective, context: &mut Context) {
        let result = self.annealed(&self.current.program, objective, context);
        self.advance(result.map(|program| objective.priced(program)));
    }

    /// Heats and cools each window of the program once, and keeps those that come out no dearer.
    pub(super) fn cycle_in_windows(&mut self, objective: &Objective, context: &mut Context) {
        let result = improve_windows(&self.current.program, context, |window, context| {
            let walk = Self::new(objective.priced(window.clone()));
            let result = walk.annealed(window, objective, context)?;
            (objective.costs.of(&result) <= walk.least).then_some(result)
        });
        let result = result.and_then(|program| super::gates::tidy(&program, objective));
        self.advance(result.map(|program| objective.priced(program)));
    }

    fn annealed(
        &self,
        program: &Expr,
        objective: &Objective,
        context: &mut Context,
    ) -> Option<Expr> {
        // Where operations differ in cost, some cycles stir only the cheap ones, and some all.
        let (cheapest, dearest) = objective.costs.ring_range();
        let share = context.rng.below(4) as f64 / 3.0;
        let cost = f64::from(cheapest) * libm::pow(f64::from(dearest) / f64::from(cheapest), share);
        anneal(program, objective, Temperature { chance: self.heat, cost }, context)
    }

    fn advance(&mut self, result: Option<Priced>) {
        self.gain = 0;
        let Some(result) = result else { return };
        if result.cost > self.current.cost {
            self.heat /= 2.0;
        } else if self.current.cost - result.cost <= self.current.cost / 100 {
            self.heat = MAX_HEAT.min(2.0 * self.heat);
        }
        if result.cost <= self.least + self.least / DETOUR {
            self.gain = self.least.saturating_sub(result.cost);
            self.least -= self.gain;
            self.current = result;
        }
    }
}
