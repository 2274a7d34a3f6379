//! Making up names that clash with no other.

use rustc_hash::FxHashMap;

use crate::expr::{Names, VarId};

#[derive(Default)]
pub(super) struct FreshNames {
    pub(super) names: Names,
    last_suffix: FxHashMap<String, usize>,
}

impl FreshNames {
    pub(super) fn beside(names: Names) -> Self {
        Self { names, ..Self::default() }
    }

    /// Adds `stem`, or else the first of `stem_2`, `stem_3`, … that is new.
    pub(super) fn add(&mut self, stem: String) -> VarId {
        let mut name = stem.clone();
        while self.names.find(&name).is_some() {
            let suffix = self.last_suffix.entry(stem.clone()).or_insert(1);
            *suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        self.names.push_new(&name)
    }
}
