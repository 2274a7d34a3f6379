//! The names that a program defines, and which of them are its outputs.

use super::assembler::Operand;
use super::guesses::{Guess, Guesses, listed};
use crate::expr::{Names, NodeId, VarId};
use crate::io::error::abridged;
use crate::io::{ReadError, Span};

/// How a name was written. A definition is found only under the spelling that it was made with: in
/// `x0 = x[0]*x[1]; x0 + x[0]`, as SymPy prints it, the element is an input throughout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    Plain,
    Indexed,
    Quoted,
    /// As `f(x)`.
    Call,
}

#[derive(Clone, Debug)]
struct Definition {
    name: VarId,
    spelling: Spelling,
    value: Operand,
    /// For `f(x) = …`, the node of `f(x)`.
    call: Option<NodeId>,
    /// Whether anything has read its latest value.
    is_used: bool,
}

/// What is known of one name, for each [`Spelling`].
#[derive(Clone, Debug, Default)]
struct Entry {
    /// Positions in `Definitions::all`.
    defined: [Option<u32>; 4],
    /// Whether it was read before it had a definition.
    is_input: [bool; 4],
}

#[derive(Debug, Default)]
pub(super) struct Definitions {
    names: Names,
    entries: Vec<Entry>,
    /// In order of each name's first definition.
    all: Vec<Definition>,
    /// How many times some definition has been read.
    pub(super) reads: usize,
    /// The first input that is written both as `x1` and as `x[1]`.
    pub(super) doubled_input: Option<Span>,
    guesses: Guesses,
}

impl Definitions {
    pub(super) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    fn position(&self, name: &str, spelling: Spelling) -> Option<usize> {
        let id = self.names.find(name)?;
        self.entries[id.index()].defined[spelling as usize].map(|position| position as usize)
    }

    fn entry(&mut self, name: &str) -> (VarId, &mut Entry) {
        let id = self.names.intern(name);
        self.entries.resize(self.names.len(), Entry::default());
        (id, &mut self.entries[id.index()])
    }

    pub(super) fn has_name(&self, name: &str) -> bool {
        self.position(name, Spelling::Plain).is_some()
    }

    fn read(&mut self, name: &str, spelling: Spelling) -> Option<&Definition> {
        let position = self.position(name, spelling)?;
        self.reads += 1;
        self.all[position].is_used = true;
        Some(&self.all[position])
    }

    pub(super) fn use_name(&mut self, name: &str, spelling: Spelling) -> Option<Operand> {
        self.read(name, spelling).map(|definition| definition.value)
    }

    /// The call of this name that has been defined, and its value.
    pub(super) fn use_call(&mut self, name: &str) -> Option<(NodeId, Operand)> {
        self.read(name, Spelling::Call).and_then(|it| Some((it.call?, it.value)))
    }

    /// Records that a name was read with no definition.
    pub(super) fn note_input(&mut self, name: &str, spelling: Spelling, span: &Span) {
        let other = if spelling == Spelling::Plain { Spelling::Indexed } else { Spelling::Plain };
        let (_, entry) = self.entry(name);
        entry.is_input[spelling as usize] = true;
        if entry.defined[other as usize].is_some() {
            self.guesses.add(Guess::ElementIsNotName, name);
        } else if entry.is_input[other as usize] {
            self.guesses.add(Guess::ElementIsName, name);
            self.doubled_input.get_or_insert_with(|| span.clone());
        }
    }

    /// Whether the name has been read, and has had no definition yet.
    pub(super) fn is_input(&self, name: &str, spelling: Spelling) -> bool {
        self.names.find(name).map(|id| &self.entries[id.index()]).is_some_and(|entry| {
            entry.is_input[spelling as usize] && entry.defined[spelling as usize].is_none()
        })
    }

    pub(super) fn define(
        &mut self,
        name: &str,
        spelling: Spelling,
        call: Option<NodeId>,
        value: Operand,
    ) {
        let next = self.all.len() as u32;
        let (id, entry) = self.entry(name);
        let position = *entry.defined[spelling as usize].get_or_insert(next) as usize;
        let definition = Definition { name: id, spelling, value, call, is_used: false };
        let Some(earlier) = self.all.get_mut(position) else { return self.all.push(definition) };
        // Code often starts a variable at zero.
        if !earlier.is_used && earlier.value.as_integer() != Some(0) {
            self.guesses.add(Guess::Overwritten, name);
        }
        *earlier = definition;
    }

    fn named(&self, definition: &Definition) -> (String, Operand) {
        (self.names.name(definition.name).to_owned(), definition.value)
    }

    /// The definitions that nothing later uses.
    pub(super) fn unused(&mut self) -> Vec<(String, Operand)> {
        let array = |definition: &Definition| {
            let name = self.names.name(definition.name);
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
            (definition.spelling == Spelling::Indexed).then_some(stem)
        };
        let unused = self.all.iter().filter(|definition| !definition.is_used);
        let arrays: rustc_hash::FxHashSet<_> = unused.clone().filter_map(array).collect();
        for definition in self.all.iter().filter(|definition| definition.is_used) {
            if array(definition).is_some_and(|stem| arrays.contains(stem)) {
                self.guesses.add(Guess::HiddenElement, self.names.name(definition.name));
            }
        }
        unused.map(|definition| self.named(definition)).collect()
    }

    /// Warns of each definition that nothing later uses.
    pub(super) fn warn_of_unused(&mut self) {
        for definition in self.all.iter().filter(|definition| !definition.is_used) {
            self.guesses.add(Guess::Unused, self.names.name(definition.name));
        }
    }

    /// The last value of a name, in whichever spelling it was defined.
    pub(super) fn chosen(&self, name: &str) -> Result<(String, Operand), ReadError> {
        let spellings = [Spelling::Plain, Spelling::Indexed, Spelling::Quoted, Spelling::Call];
        let position = spellings.into_iter().find_map(|spelling| self.position(name, spelling));
        position.map(|position| self.named(&self.all[position])).ok_or_else(|| {
            let defined = listed(self.all.iter().rev().map(|it| self.names.name(it.name)));
            ReadError::new(format!("no line defines the output `{}`", abridged(name)))
                .with_hint(format!("from the last line up, the names are {defined}"))
        })
    }

    pub(super) fn guesses(&self) -> &Guesses {
        &self.guesses
    }
}
