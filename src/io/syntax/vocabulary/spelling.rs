//! Telling that two spellings are one name: `x_1` and `x_{1}`, `alpha` and `\alpha`.
//!
//! A name that is typed letter for letter keeps its spelling. One that had to be spelled by us, from a
//! subscript, an index or a Greek letter, or that comes from Fortran, which ignores case, takes the
//! spelling of its look-alike in another text. Look-alikes within one text are taken to differ.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::survey::{Survey, Uses};
use crate::io::Note;
use crate::io::error::abridged;
use crate::io::syntax::host::Dialect;
use crate::io::syntax::latex;

/// What all spellings of a name have in common.
pub(in crate::io) fn skeleton(name: &str) -> String {
    let mut letters = name.chars();
    let greek = letters.next().and_then(latex::spelled);
    let name = greek.map_or_else(|| name.to_owned(), |greek| [greek, letters.as_str()].concat());
    let (stem, index) =
        name.split_at(name.find(|c: char| !c.is_alphabetic()).unwrap_or(name.len()));
    let stem = stem.strip_prefix("var").filter(|_| latex::greek(stem).is_some()).unwrap_or(stem);
    match index.strip_prefix('_').unwrap_or(index) {
        "" => [stem, index].concat(),
        index => format!("{stem} {}", index.replace(['{', '}'], "").replace(',', "_")),
    }
}

/// One name in one text.
struct Occurrence<'a> {
    name: &'a str,
    text: usize,
    uses: Uses,
    is_fixed: bool,
}

/// The names that take another spelling.
#[derive(Debug, Default)]
pub(super) struct Spellings(FxHashMap<String, String>);

impl Spellings {
    /// Also gives a note on the first text's names that are spelled in several ways.
    pub(super) fn of(texts: &[(Dialect, &Survey)]) -> (Self, Option<Note>) {
        let ignores_case = texts.iter().any(|(dialect, _)| *dialect == Dialect::Fortran);
        let occurrences = || {
            texts.iter().enumerate().flat_map(|(text, (dialect, survey))| {
                survey.names.iter().zip(&survey.uses).map(move |(name, &uses)| {
                    let is_greek = name.chars().next().and_then(latex::spelled).is_some();
                    let is_typed = uses.bare && !is_greek && *dialect != Dialect::Fortran;
                    Occurrence { name, text, uses, is_fixed: uses.quoted || is_typed }
                })
            })
        };
        if occurrences().all(|occurrence| occurrence.is_fixed) {
            return (Self::default(), None);
        }
        let mut groups: BTreeMap<String, Vec<Occurrence<'_>>> = BTreeMap::new();
        for occurrence in occurrences().filter(|it| {
            crate::io::syntax::functions::meaning(it.name).is_none() || it.uses.as_variable
        }) {
            let mut key = skeleton(occurrence.name);
            if ignores_case {
                key.make_ascii_lowercase();
            }
            groups.entry(key).or_default().push(occurrence);
        }
        let (mut spellings, mut said) = (Self::default(), Vec::new());
        for group in groups.values() {
            let Some(chosen) = common_spelling(group) else { continue };
            for other in group.iter().filter(|other| other.name != chosen) {
                spellings.0.insert(other.name.to_owned(), chosen.to_owned());
                if other.text == 0 {
                    said.push(format!("`{}` as `{}`", abridged(other.name), abridged(chosen)));
                }
            }
        }
        (spellings, note(&said))
    }

    pub(super) fn of_name<'a>(&'a self, name: &'a str) -> &'a str {
        self.changed(name).unwrap_or(name)
    }

    pub(super) fn changed(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// Each name that changes, and what it changes to.
    pub(super) fn changes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(from, to)| (from.as_str(), to.as_str()))
    }
}

/// The spelling that all these look-alikes take, unless some must differ. They come in order of text.
fn common_spelling<'a>(group: &[Occurrence<'a>]) -> Option<&'a str> {
    // In LaTeX, `x_1` and `x_{1}` cannot be told apart.
    let is_one_subscript = |a: &Occurrence<'_>, b: &Occurrence<'_>| {
        let is_braced = a.uses.typeset && !a.uses.bare && !a.uses.indexed && !a.uses.quoted;
        is_braced && !b.uses.quoted && b.name.replacen('_', "", 1) == a.name
    };
    let differ = |pair: &[Occurrence<'_>]| {
        pair[0].text == pair[1].text
            && !is_one_subscript(&pair[0], &pair[1])
            && !is_one_subscript(&pair[1], &pair[0])
    };
    if group.windows(2).any(differ) {
        return None;
    }
    let mut fixed = group.iter().filter(|it| it.is_fixed).map(|it| it.name);
    match fixed.next() {
        Some(first) => fixed.all(|name| name == first).then_some(first),
        None => group.iter().map(|it| it.name).min(),
    }
}

fn note(pairs: &[String]) -> Option<Note> {
    const SHOWN: usize = 5;
    let shown = pairs[..pairs.len().min(SHOWN)].join(", ");
    let more = if pairs.len() > SHOWN { ", and more" } else { "" };
    let note = Note::new(format!("different spellings are read as one name: {shown}{more}"));
    (!pairs.is_empty()).then(|| note.with_remedy("a name in double quotes keeps its spelling"))
}

/// A note if the first text has `x_1` where another has `x1`, since both are typed so and stay apart.
pub(super) fn look_alikes(surveys: &[Survey], spellings: &Spellings) -> Option<Note> {
    let (own, others) = surveys.split_first().filter(|(_, others)| !others.is_empty())?;
    let has = |survey: &Survey, name: &str| survey.names.find(name).is_some();
    let look_alike = |name: &'_ str| {
        let joined = name.contains('_').then(|| name.replacen('_', "", 1))?;
        let is_apart = !has(own, &joined) && spellings.of_name(&joined) != spellings.of_name(name);
        let is_elsewhere = others.iter().any(|other| has(other, &joined) && !has(other, name));
        (is_apart && is_elsewhere).then(|| [name, &joined].map(abridged))
    };
    let [name, joined] = own.names.iter().find_map(look_alike)?;
    let note = Note::new(format!("`{name}` and `{joined}` are different names"));
    Some(note.with_remedy("spell them alike if they are one"))
}
