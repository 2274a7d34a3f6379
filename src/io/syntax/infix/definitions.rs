//! The names that a program defines, and which of them are its outputs.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::expr::{Names, NodeId, VarId};
use crate::io::syntax::assembler::Operand;
use crate::io::syntax::guesses::{Guess, Guesses};

use crate::io::Span;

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

/// What stands before `=` in a definition.
#[derive(Clone)]
pub(super) struct Target<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) spelling: Spelling,
    pub(super) span: Span,
    /// For `out[0]`, `out`.
    pub(super) array: Option<&'a str>,
    /// For `f(x)`, the node of that call.
    pub(super) call: Option<NodeId>,
}

impl<'a> Target<'a> {
    pub(super) fn plain(name: &'a str, span: Span) -> Self {
        Self { name: name.into(), spelling: Spelling::Plain, span, array: None, call: None }
    }
}

#[derive(Clone, Debug)]
struct Definition {
    name: VarId,
    /// A position in `Definitions::arrays`.
    array: Option<VarId>,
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
    /// The arrays that have a defined element.
    arrays: Names,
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

    pub(super) fn has_array(&self, name: &str) -> bool {
        self.arrays.find(name).is_some()
    }

    /// The call of this name that has been defined.
    pub(super) fn call(&self, name: &str) -> Option<NodeId> {
        self.all[self.position(name, Spelling::Call)?].call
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

    /// The defined elements of an array, which count as used.
    pub(super) fn use_elements(&mut self, array: &str) -> Vec<(String, Operand)> {
        let array = self.arrays.find(array);
        let elements = self.all.iter_mut().filter(|definition| definition.array == array);
        let used = |definition: &mut Definition| {
            definition.is_used = true;
            (self.names.name(definition.name).to_owned(), definition.value)
        };
        elements.map(used).collect()
    }

    /// Records that a name was read with no definition, and says whether that is new.
    pub(super) fn note_input(&mut self, name: &str, spelling: Spelling, span: &Span) -> bool {
        let (_, entry) = self.entry(name);
        if std::mem::replace(&mut entry.is_input[spelling as usize], true) {
            return false;
        }
        let other = match spelling {
            Spelling::Plain => Spelling::Indexed,
            Spelling::Indexed => Spelling::Plain,
            Spelling::Quoted | Spelling::Call => return true,
        };
        if entry.is_input[other as usize] {
            self.guesses.add(Guess::ElementIsName, name);
            self.doubled_input.get_or_insert_with(|| span.clone());
        } else if entry.defined[other as usize].is_some() {
            self.guesses.add(Guess::ElementIsNotName, name);
        }
        true
    }

    /// Whether the name has been read, and has had no definition yet.
    pub(super) fn is_input(&self, name: &str, spelling: Spelling) -> bool {
        self.names.find(name).map(|id| &self.entries[id.index()]).is_some_and(|entry| {
            entry.is_input[spelling as usize] && entry.defined[spelling as usize].is_none()
        })
    }

    pub(super) fn define(&mut self, target: &Target<'_>, value: Operand) {
        let (next, array) = (self.all.len() as u32, target.array.map(|it| self.arrays.intern(it)));
        let (name, entry) = self.entry(&target.name);
        let position = *entry.defined[target.spelling as usize].get_or_insert(next) as usize;
        let definition = Definition { name, array, value, call: target.call, is_used: false };
        let Some(earlier) = self.all.get_mut(position) else { return self.all.push(definition) };
        // Code often starts a variable at zero.
        if !earlier.is_used && earlier.value.as_integer() != Some(0) {
            self.guesses.add(Guess::Overwritten, &target.name);
        }
        *earlier = definition;
    }

    fn named(&self, definition: &Definition) -> (String, Operand) {
        (self.names.name(definition.name).to_owned(), definition.value)
    }

    /// The definitions that nothing later uses. `results` are the names that the code declares as such.
    pub(super) fn unused(&mut self, results: &Names) -> Vec<(String, Operand)> {
        let unused = self.all.iter().filter(|definition| !definition.is_used);
        let arrays: FxHashSet<_> =
            unused.clone().filter_map(|definition| definition.array).collect();
        for definition in self.all.iter().filter(|definition| definition.is_used) {
            let name = self.names.name(definition.name);
            let whole = definition.array.map_or(name, |array| self.arrays.name(array));
            if definition.array.is_some_and(|array| arrays.contains(&array))
                || results.find(whole).is_some()
            {
                self.guesses.add(Guess::HiddenOutput, name);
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

    /// The definitions with these names, or if some is missing, all that there is to choose from.
    pub(super) fn chosen(
        &self,
        names: &[String],
        result: Vec<(String, Operand)>,
    ) -> Vec<(String, Operand)> {
        let spellings = [Spelling::Plain, Spelling::Indexed, Spelling::Quoted, Spelling::Call];
        let find = |name: &String| {
            let position = spellings.into_iter().find_map(|spelling| self.position(name, spelling));
            Some(self.named(&self.all[position?]))
        };
        let all =
            || self.all.iter().map(|definition| self.named(definition)).chain(result).collect();
        names.iter().map(find).collect::<Option<_>>().unwrap_or_else(all)
    }

    pub(super) fn guesses(&self) -> &Guesses {
        &self.guesses
    }
}
