//! What names mean in one text, given all the texts that it stands among.

mod labels;
mod spelling;
mod survey;

use rustc_hash::FxHashMap;

use crate::expr::Function;
use crate::io::error::abridged;
use crate::io::syntax::Source;
use crate::io::syntax::ending::Goal;
use crate::io::syntax::functions::is_pi;
use crate::io::{Note, ReadError};
pub(super) use labels::{Labels, Split};
use spelling::Spellings;
pub(in crate::io) use spelling::skeleton;
pub(super) use survey::Holds;
use survey::{Survey, Uses, is_self_evident};

#[derive(Debug, Default)]
pub(super) struct Vocabulary {
    /// One for each text, or none if no name is in doubt.
    surveys: Vec<Survey>,
    /// The position in `surveys` of the text being read.
    own: usize,
    spellings: Spellings,
    /// For a name that others are respelled as, those others.
    other_spellings: FxHashMap<String, Vec<String>>,
    /// Whether some text calls a known function. It is worked out only if some name depends on it.
    pub(super) has_known_call: bool,
    /// Whether some text calls `exp` or `log`, so that an `E` in it may have been meant as Euler's number.
    pub(super) has_exponential: bool,
    /// Which of `e` and `E` some text raises to a variable power.
    pub(super) euler_bases: Vec<char>,
    notes: Vec<Note>,
}

impl Vocabulary {
    /// For reading the first of these texts.
    pub(super) fn of(sources: &[Source<'_>]) -> Self {
        if sources.iter().all(|source| is_self_evident(source, sources.len() > 1)) {
            return Self::default();
        }
        let surveys: Vec<_> = sources.iter().map(|&source| Survey::of(source)).collect();
        let texts: Vec<_> = sources.iter().map(|source| source.dialect).zip(&surveys).collect();
        let (spellings, note) = Spellings::of(&texts);
        let mut other_spellings: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (from, to) in spellings.changes() {
            other_spellings.entry(to.to_owned()).or_default().push(from.to_owned());
        }
        let notes = note.into_iter().chain(spelling::look_alikes(&surveys, &spellings)).collect();
        let mut vocabulary = Self { surveys, spellings, other_spellings, notes, ..Self::default() };
        if vocabulary.surveys[0]
            .names
            .iter()
            .any(|name| is_pi(name) || matches!(name, "e" | "E" | "ℯ"))
        {
            vocabulary.find_constants(sources);
        }
        vocabulary
    }

    /// Whether `x^n` is a call depends on what `n` is defined as, so this takes a trial reading.
    fn find_constants(&mut self, sources: &[Source<'_>]) {
        let (mut called, mut euler_bases) = (Vec::new(), Vec::new());
        for (position, source) in sources.iter().enumerate() {
            self.own = position;
            if let Ok((trial, _)) = source.parse(self, Goal::Trial) {
                called.extend(trial.called);
                euler_bases.extend(trial.euler_bases);
            }
        }
        self.has_known_call = !called.is_empty();
        self.has_exponential = called.iter().any(|it| matches!(it, Function::Exp | Function::Log));
        (self.own, self.euler_bases) = (0, euler_bases);
    }

    /// Whether every name is a variable or a definition, spelled letter for letter.
    pub(super) fn is_self_evident(&self) -> bool {
        self.surveys.is_empty()
    }

    pub(super) fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The spelling that a name takes, if it is not its own.
    pub(super) fn respelled(&self, name: &str) -> Option<&str> {
        self.spellings.changed(name)
    }

    /// What the bracket at this offset holds, if it stands after a name and is closed.
    pub(super) fn holds(&self, offset: usize) -> Holds {
        self.surveys
            .get(self.own)
            .and_then(|survey| survey.brackets.get(&offset))
            .copied()
            .unwrap_or(Holds::Other)
    }

    /// `a[1][2]` and `a1[2]` would both be `a1_2`, and so must not meet.
    pub(super) fn refuse_clash(&self, source: &Source<'_>) -> Result<(), ReadError> {
        let Some(own) = self.surveys.first() else { return Ok(()) };
        let clashes = |(name, uses): &(&str, &Uses)| {
            let differs = |other: Uses| other.indexed && other.array_length != uses.array_length;
            uses.indexed && self.surveys[1..].iter().any(|survey| differs(survey.uses_of(name)))
        };
        let name = match &own.clash {
            Some(span) => Some(&source.text[span.clone()]),
            None => own.names.iter().zip(&own.uses).find(clashes).map(|(name, _)| name),
        };
        let Some(name) = name else { return Ok(()) };
        let error = ReadError::new(format!(
            "elements of two arrays would get one name, at `{}`",
            abridged(name)
        ));
        let error = error.with_hint("a[1][2] and a1[2] are both read as a1_2, so rename one array");
        Err(own.clash.iter().fold(error, |error, span| error.at(source.file, span.clone())))
    }

    /// Whether the name stands anywhere as a plain variable.
    pub(super) fn is_variable(&self, name: &str) -> bool {
        self.is_anywhere(name, |uses| uses.as_variable)
    }

    /// Whether the name is a variable somewhere other than straight after a number.
    pub(super) fn stands_alone(&self, name: &str) -> bool {
        self.is_anywhere(name, |uses| uses.alone)
    }

    /// Whether the name stands anywhere as only a function would.
    pub(super) fn is_function(&self, name: &str) -> bool {
        self.is_anywhere(name, |uses| uses.as_function)
    }

    fn is_anywhere(&self, name: &str, is_used_so: fn(Uses) -> bool) -> bool {
        let name = self.spellings.of_name(name);
        let others = self.other_spellings.get(name).into_iter().flatten().map(String::as_str);
        std::iter::once(name)
            .chain(others)
            .any(|name| self.surveys.iter().any(|survey| is_used_so(survey.uses_of(name))))
    }
}
