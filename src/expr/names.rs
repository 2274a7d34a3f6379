//! A table of distinct strings, packed so that millions of them stay cheap.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A variable: a position in a [`Names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VarId(u32);

impl VarId {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Distinct strings in order of arrival.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
    /// Built at the first look-up: a generated family may never need it.
    index: OnceLock<HashTable<VarId>>,
}

/// A key by which `a2` sorts before `a10`.
pub(crate) fn natural_order(name: &str) -> (&str, usize, &str) {
    let (stem, number) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    (stem, number.len(), number)
}

fn hash(name: &str) -> u64 {
    FxBuildHasher.hash_one(name)
}

fn nth<'a>(text: &'a str, ends: &[usize], id: VarId) -> &'a str {
    &text[id.index().checked_sub(1).map_or(0, |previous| ends[previous])..ends[id.index()]]
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn name(&self, id: VarId) -> &str {
        nth(&self.text, &self.ends, id)
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.name(VarId::new(index)))
    }

    pub(crate) fn find(&self, name: &str) -> Option<VarId> {
        let index = self.index.get_or_init(|| {
            let mut index = HashTable::with_capacity(self.len());
            for id in (0..self.len()).map(VarId::new) {
                index.insert_unique(hash(self.name(id)), id, |&id| hash(self.name(id)));
            }
            index
        });
        index.find(hash(name), |&id| self.name(id) == name).copied()
    }

    pub(crate) fn intern(&mut self, name: &str) -> VarId {
        self.find(name).unwrap_or_else(|| self.push_new(name))
    }

    /// Adds a name that the caller knows to be absent.
    pub(crate) fn push_new(&mut self, name: &str) -> VarId {
        let id = VarId::new(self.len());
        self.text.push_str(name);
        self.ends.push(self.text.len());
        if let Some(index) = self.index.get_mut() {
            index.insert_unique(hash(name), id, |&id| hash(nth(&self.text, &self.ends, id)));
        }
        id
    }

    /// `stem`, with so many underscores after it that no name starts that way.
    pub(crate) fn unused_prefix(&self, stem: &str) -> String {
        let underscores = |rest: &str| rest.bytes().take_while(|&byte| byte == b'_').count() + 1;
        let needed = self.iter().filter_map(|name| name.strip_prefix(stem)).map(underscores).max();
        stem.to_owned() + &"_".repeat(needed.unwrap_or(0))
    }

    /// The names marked in `keep`, and for each old position its new one. Others map to nonsense.
    pub(crate) fn retained(&self, keep: &[bool]) -> (Self, Vec<VarId>) {
        let mut kept = Self::default();
        let renumber = |(name, &keep)| if keep { kept.push_new(name) } else { VarId(u32::MAX) };
        let renumbered = self.iter().zip(keep).map(renumber).collect();
        (kept, renumbered)
    }
}
