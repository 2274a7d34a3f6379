//! What is left to account for in a long division.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

/// A sum of terms that gives up its greatest. Adding to a term that is there takes one look-up.
pub(in crate::poly) struct Remainder<K> {
    values: FxHashMap<K, IBig>,
    keys: BinaryHeap<K>,
}

impl<K: Clone + Ord + Hash> Remainder<K> {
    /// The keys are distinct.
    pub(in crate::poly) fn new(terms: Vec<(K, IBig)>) -> Self {
        let keys = terms.iter().map(|term| term.0.clone()).collect();
        Self { values: terms.into_iter().collect(), keys }
    }

    pub(in crate::poly) fn add(&mut self, key: K, value: IBig) {
        match self.values.entry(key) {
            Entry::Occupied(entry) => *entry.into_mut() += value,
            Entry::Vacant(entry) => {
                self.keys.push(entry.key().clone());
                entry.insert(value);
            }
        }
    }

    /// Takes out the greatest term that is not zero.
    pub(in crate::poly) fn pop(&mut self) -> Option<(K, IBig)> {
        loop {
            let term = self.values.remove_entry(&self.keys.pop()?)?;
            if !term.1.is_zero() {
                return Some(term);
            }
        }
    }
}
