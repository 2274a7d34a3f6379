//! How long a search goes on.

use crate::work::{Context, Effort};

/// Counts the work of a search that runs in rounds.
///
/// A round on a large program cannot be as short as an iteration's share of work, so the limit is on
/// the total, and such a program gets fewer rounds.
#[derive(Default)]
pub(super) struct Allowance {
    spent: u64,
    last_round: u64,
    /// The rounds since the last gain.
    idle_rounds: u64,
}

impl Allowance {
    /// The rounds of ordinary length. With the work that an iteration is given, the two searches then
    /// take about 0.2, 3 and 50 CPU seconds together.
    fn rounds(effort: Effort) -> u64 {
        match effort {
            Effort::Quick => 2,
            Effort::Normal => 11,
            Effort::Thorough => 48,
        }
    }

    /// Whether to begin another round, where an ordinary one takes `ordinary` work: there must be
    /// work left for half a round like the last. A search also ends when half its rounds in a row have
    /// gained nothing.
    pub(super) fn permits(&self, ordinary: u64, context: &Context) -> bool {
        let rounds = Self::rounds(context.effort());
        self.spent + self.last_round / 2 < ordinary.saturating_mul(rounds)
            && self.idle_rounds <= rounds / 2
    }

    pub(super) fn count_round(&mut self, work: u64) {
        self.spent += work;
        self.last_round = work;
        self.idle_rounds += 1;
    }

    pub(super) fn note_gain(&mut self) {
        self.idle_rounds = 0;
    }
}
