//! Names that Unicode can spell in several ways, as `é` is one character or `e` and an accent.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::expr::{ExprBuilder, Program};
use crate::graph::{Dag, PathSums};
use crate::io::Note;
use crate::io::error::abridged;

/// The form in which names are compared: Unicode's NFC.
pub fn normal_form(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

/// Makes one variable of the spellings of a name, in all the inputs that it is shown. The first
/// spelling stays, so an input that keeps to one is never changed.
///
/// ```
/// use pathsum::expr::Expr;
/// use pathsum::io::Spellings;
///
/// let mut spellings = Spellings::new();
/// let [left, right] = ["\"caf\u{e9}\"", "\"cafe\u{301}\""]
///     .map(|text| spellings.unify_program(text.parse::<Expr>().unwrap().into()));
/// assert_eq!(left, right);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Spellings {
    /// The first spelling of each normal form that is not plain ASCII.
    first: FxHashMap<String, String>,
    /// The normal forms whose spellings some input tells apart.
    apart: FxHashSet<String>,
    notes: Vec<Note>,
}

impl Spellings {
    /// With no name seen yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps apart, in all inputs from now on, the spellings that this program has side by side.
    /// A stored file may rely on them being two variables.
    pub fn keep_apart_as_in(&mut self, program: &Program) {
        let (mut forms, mut example) = (FxHashSet::default(), None);
        for name in program.variables().filter(|name| !forms.insert(normal_form(name))) {
            self.keep_apart(name);
            example.get_or_insert(name);
        }
        self.notes.extend(example.map(|name| {
            let message = format!(
                "two variables look like `{}`, and differ in their Unicode characters",
                abridged(name)
            );
            Note::new(message).with_remedy("write them alike if they are one").warning()
        }));
    }

    /// The program with each variable in its first spelling.
    pub fn unify_program(&mut self, program: Program) -> Program {
        let respelled = self.respell(program.variables());
        if respelled.is_empty() {
            return program;
        }
        let mut builder = ExprBuilder::new();
        let root = builder.import_with(program.body(), |builder, name| {
            builder.named(respelled.get(name).map_or(name, String::as_str))
        });
        program.with_body(builder.finish(root))
    }

    /// The graph with each label in its first spelling. Spellings that it gives different weights
    /// stay apart, in later inputs too.
    pub fn unify_graph(&mut self, dag: Dag) -> Dag {
        let mut weights = FxHashMap::default();
        for (label, weight) in dag.weights().filter(|(label, _)| !label.is_ascii()) {
            if *weights.entry(normal_form(label)).or_insert(weight) != weight {
                self.keep_apart(label);
            }
        }
        let respelled = self.respell(dag.labels());
        if respelled.is_empty() {
            return dag;
        }
        dag.relabelled(|_, label| {
            let label = dag.names().name(label);
            respelled.get(label).map_or(label, String::as_str)
        })
    }

    /// The sums with each variable, in a label or in its formula, in its first spelling.
    pub fn unify_sums(&mut self, sums: PathSums) -> PathSums {
        match sums.formulas() {
            Some(formulas) => {
                let formulas = self.unify_program(formulas.clone());
                sums.with_formulas(formulas)
            }
            None => sums.map_dag(|dag| self.unify_graph(dag)),
        }
    }

    /// A note for each input so far that spelled a name in two ways.
    pub fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }

    pub(in crate::io) fn keep_apart(&mut self, name: &str) {
        self.apart.insert(normal_form(name).into_owned());
    }

    /// The first spelling of each of one input's distinct names that has another.
    pub(in crate::io) fn respell<'a>(
        &mut self,
        names: impl Iterator<Item = &'a str>,
    ) -> FxHashMap<String, String> {
        let (mut respelled, mut merged) = (FxHashMap::default(), None);
        let mut seen = FxHashSet::default();
        for name in names.filter(|name| !name.is_ascii()) {
            let form = normal_form(name).into_owned();
            if self.apart.contains(&form) {
                continue;
            }
            // The Kelvin sign is a `K`, and that spelling is not on record.
            let first = match form.is_ascii() {
                true => &form,
                false => self.first.entry(form.clone()).or_insert_with(|| name.to_owned()),
            };
            if first != name {
                respelled.insert(name.to_owned(), first.clone());
            }
            if !seen.insert(form) {
                merged.get_or_insert(name);
            }
        }
        self.notes.extend(merged.map(|name| {
            Note::new(format_args!(
                "`{}` is written with different Unicode characters that look alike, and is read as one name",
                abridged(name)
            ))
            .with_remedy("`--exact-names` keeps them apart")
        }));
        respelled
    }
}
