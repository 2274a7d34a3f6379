//! The ways to write a program anew.

use super::system::{Kept, Substitutions};
use crate::random::Rng;

/// A larger input is not changed piecemeal. On large resultants that took five times as long, and the
/// schemes came out half as long again.
const MAX_PIECEMEAL_NODES: u64 = 10_000;

/// A way to write a program anew.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Recipe {
    /// The input multiplied out, then with changes of variable if given, as a Horner scheme.
    Expanded(Option<Substitutions>),
    /// The same for the best program so far, with some of its parts kept.
    Renested(Kept, Option<Substitutions>),
    /// The best program so far, accumulated in reverse.
    Reversed,
}

impl Recipe {
    /// Those of the first round.
    pub(super) const FIRST: [Self; 4] = [
        Self::Expanded(Some(Substitutions {
            least_gain: 3,
            drops_directions: true,
            favours_powers: false,
            piecemeal: false,
        })),
        Self::Expanded(None),
        Self::Renested(Kept::Brackets, None),
        Self::Reversed,
    ];

    /// The same for recipes whose results are much alike.
    pub(super) fn kind(self) -> Self {
        let plain = |changes: Option<Substitutions>| {
            changes.map(|it| Substitutions {
                least_gain: 0,
                drops_directions: false,
                favours_powers: false,
                ..it
            })
        };
        match self {
            Self::Expanded(changes) => Self::Expanded(plain(changes)),
            Self::Renested(kept, _) => Self::Renested(kept, None),
            Self::Reversed => self,
        }
    }

    /// `input_nodes` is the size of the input.
    pub(super) fn random(input_nodes: u64, rng: &mut Rng) -> Self {
        let wanted = Substitutions {
            least_gain: 2 << rng.below(3),
            drops_directions: rng.below(2) == 0,
            favours_powers: rng.below(2) == 0,
            piecemeal: rng.below(2) == 0 && input_nodes <= MAX_PIECEMEAL_NODES,
        };
        let changes = (rng.below(3) > 0).then_some(wanted);
        match rng.below(8) {
            0 => Self::Reversed,
            1 => Self::Renested(Kept::Brackets, changes),
            2 => Self::Renested(Kept::Shared(2 + rng.below(3) as u32), changes),
            3 => Self::Renested(Kept::Nothing, changes),
            _ => Self::Expanded(changes),
        }
    }
}
