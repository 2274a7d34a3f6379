//! From formulas with calls to equations between rational functions.
//!
//! Every call is written in new letters in such a way that the identities we know become identities
//! of rational functions. An unknown function gets a letter for each distinct argument. An angle gets
//! the tangent of its half, and an exponential one letter, of which the rest are powers. A root gets
//! a letter with an equation, and values are kept reduced by those equations. The true values of the
//! calls are among the values that the letters can take, so what holds for the letters holds for them.
//!
//! Fingerprints decide which arguments are equal or related. Each such decision is recorded as a
//! claim, and is proved together with the outputs. The cost is in step with the input, times the
//! square of the number of root products in a value, which is bounded.

mod angles;
mod exponentials;
mod lattice;
mod linear;
mod multiples;
mod signs;
mod tower;
mod translator;

use self::lattice::Units;
use self::translator::Translator;
use super::algebra::Halt;
use super::claims::Claims;
use super::fingerprint::Arena;
use super::outputs::Rule;
use crate::expr::{Expr, NodeId};

/// A translation starts again when it finds that it needs a finer unit for some angle or exponent.
/// Each level of nesting can take one more pass.
const MOST_PASSES: usize = 4;

/// What a translation knows.
#[derive(Clone, Copy)]
pub(super) enum Theory<'a> {
    /// Variables do not commute. Calls and inverses are equal if their operands are written alike.
    Words,
    /// The same, but operands that are equal for numbers are claimed to be equal.
    WordsByValue,
    /// Calls with equal arguments are equal.
    Congruence,
    /// The identities of the known functions, and these rules. Unless `is_real`, the rules may leave
    /// only complex values, so identities of real numbers are not used. It `is_brief` if no proof waits
    /// for it, and it only looks for what is undefined everywhere.
    Identities { rules: &'a [Rule], is_real: bool, is_brief: bool },
}

/// The node at which a translation stopped, and why.
pub(super) struct Stop(pub(super) Halt, pub(super) NodeId);

/// Equations that imply those that were translated.
pub(super) struct Translation {
    arena: Arena,
    /// What the translation itself rests on.
    support: Vec<[NodeId; 2]>,
    /// For each equation, the claims that it comes to.
    equations: Vec<Vec<[NodeId; 2]>>,
}

impl Translation {
    pub(super) fn new(
        expr: &Expr,
        equations: &[[NodeId; 2]],
        theory: Theory<'_>,
        seed: u64,
    ) -> Result<Self, Stop> {
        let (mut units, mut passes) = (Units::default(), 0);
        loop {
            let mut translator = Translator::new(expr, theory, units, seed);
            translator.translate()?;
            passes += 1;
            if !translator.lattice.wants_finer_units() || passes == MOST_PASSES {
                let equations = equations.iter().map(|&sides| translator.equation(sides)).collect();
                let tower = translator.tower;
                return Ok(Self { arena: tower.arena, support: tower.claims, equations });
            }
            units = translator.lattice.into_units();
        }
    }

    /// Whether an equation holds at the random points. If not, it does not follow in this theory.
    pub(super) fn seems_to_hold(&self, equation: usize) -> bool {
        let fingerprint = |id| self.arena.fingerprint(id);
        self.equations[equation]
            .iter()
            .all(|&[left, right]| fingerprint(left) == fingerprint(right))
    }

    /// What is left to prove of these equations, if anything.
    pub(super) fn into_claims(self, chosen: &[usize]) -> Option<Claims> {
        let mut sides = if chosen.is_empty() { Vec::new() } else { self.support };
        sides.extend(chosen.iter().flat_map(|&equation| &self.equations[equation]));
        Claims::new(self.arena.into_builder(), sides)
    }
}
