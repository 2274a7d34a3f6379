//! The rewrites that annealing tries, and how often.

mod angles;
mod choices;
mod factors;
mod laws;
mod leading;
mod scaling;
mod scans;
mod trading;

use std::iter::repeat_n;

use angles::SumCalls;
pub(super) use choices::Choices;
use leading::LeadingTerms;
use scans::{MAX_SCAN, Scanner};

use super::{Circuit, Gate, Signal};
use crate::random::Rng;

/// A kind of rewrite.
#[derive(Clone, Copy)]
enum Move {
    Law,
    PairUp,
    LeadingTerm,
    Trade,
    SumCall,
    ScanSums,
    ScanProducts,
    ScanCombinations,
}

/// The moves for one circuit, with what they remember between trials.
pub(super) struct Moves {
    /// The moves that take constant time, each as often as its share of the draws.
    local: Vec<Move>,
    /// The same for those that run over the circuit.
    scans: Vec<Move>,
    leading_terms: LeadingTerms,
    scanner: Scanner,
    sum_calls: SumCalls,
}

impl Moves {
    /// The shares were set by trial on programs of 30 to 1,000 operations.
    pub(super) fn new(circuit: &Circuit<'_>, rng: &mut Rng) -> Self {
        let sum_calls = SumCalls::new(circuit, rng);
        let if_commuting = |share| if circuit.ring.commutes() { share } else { 0 };
        let local = [
            (Move::Law, 16),
            (Move::PairUp, 5),
            (Move::LeadingTerm, if_commuting(8)),
            (Move::Trade, if circuit.costs.mul > circuit.costs.add { 8 } else { 1 }),
            (Move::SumCall, usize::from(!sum_calls.is_empty())),
        ];
        let scans = [
            (Move::ScanSums, 4),
            (Move::ScanProducts, if_commuting(3)),
            (Move::ScanCombinations, if_commuting(3)),
        ];
        Self {
            local: local.into_iter().flat_map(|(kind, share)| repeat_n(kind, share)).collect(),
            scans: scans.into_iter().flat_map(|(kind, share)| repeat_n(kind, share)).collect(),
            leading_terms: LeadingTerms::new(circuit),
            scanner: Scanner::default(),
            sum_calls,
        }
    }

    /// A gate with the same value as `gate`, on existing signals and drafts.
    pub(super) fn propose(
        &mut self,
        circuit: &mut Circuit<'_>,
        gate: usize,
        choices: &mut Choices,
    ) -> Option<Gate> {
        let whole = Signal::of(gate);
        circuit.work += 2;
        // Scans are drawn less often the longer they are, so that they take a fixed share of the time.
        let draw = choices.below(2 * circuit.live.len().min(MAX_SCAN) + self.local.len());
        let binary = match self.scans.get(draw).copied().or_else(|| choices.pick(&self.local))? {
            Move::Law => circuit.apply_law(whole, choices),
            Move::PairUp => circuit.pair_up(whole, choices),
            Move::LeadingTerm => self.leading_terms.propose(circuit, whole, choices),
            Move::Trade => circuit.trade_product(whole, choices),
            Move::SumCall => return self.sum_calls.propose(circuit, whole),
            Move::ScanSums => self.scanner.as_sum(circuit, whole, choices),
            Move::ScanProducts => self.scanner.as_product(circuit, whole, choices),
            Move::ScanCombinations => self.scanner.as_combination(circuit, whole, choices),
        };
        binary.map(Gate::Binary)
    }
}
