//! Finding an earlier value that a new one is a rational multiple of.

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::tower::{Powers, Surd, Tower};
use crate::equiv::algebra::{Algebra, Halt};
use crate::equiv::fingerprint::Fingerprint;

/// The fingerprints of a value, scaled so that the first is 1.
type Key = Vec<(Powers, Fingerprint)>;

/// Values that are not zero, each with something that is known about it.
pub(super) struct Multiples<T> {
    entries: FxHashMap<Key, Vec<(Surd, T)>>,
}

impl<T: Clone> Multiples<T> {
    pub(super) fn new() -> Self {
        Self { entries: FxHashMap::default() }
    }

    pub(super) fn insert(&mut self, tower: &Tower, value: &Surd, known: T) {
        if let Some((key, _)) = scaled_key(tower, value) {
            self.entries.entry(key).or_default().push((value.clone(), known));
        }
    }

    /// An acceptable ratio of `value` to an earlier one, and what is known about that. It is claimed.
    pub(super) fn find(
        &self,
        tower: &mut Tower,
        value: &Surd,
        accepts: impl Fn(&BigRational) -> bool,
    ) -> Result<Option<(BigRational, T)>, Halt> {
        let Some((key, inverse)) = scaled_key(tower, value) else { return Ok(None) };
        for (earlier, known) in self.entries.get(&key).into_iter().flatten() {
            tower.budget.spend(1)?;
            let arena = &tower.arena;
            let shrinkage = arena.field.product(arena.fingerprint(earlier.0[0].1)[0], inverse);
            if let Some(ratio) = arena.guess_number(shrinkage).map(|it| it.recip()).filter(&accepts)
            {
                let multiple = tower.scaled(&ratio, earlier)?;
                tower.claim_equal(value, &multiple);
                return Ok(Some((ratio, known.clone())));
            }
        }
        Ok(None)
    }
}

/// The key, and the factor that scaled it.
fn scaled_key(tower: &Tower, value: &Surd) -> Option<(Key, u64)> {
    let (mut key, mut field) = (tower.key(value), tower.arena.field);
    let inverse = field.invert(&key.first()?.1[0]).ok()?;
    key.iter_mut().flat_map(|part| &mut part.1).for_each(|it| *it = field.product(*it, inverse));
    Some((key, inverse))
}
