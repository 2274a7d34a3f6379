//! Finding the variable that a title or a name in a file means.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::expr::{Names, VarId};
use crate::io::normal_form;

pub(super) struct Matcher<'a> {
    pub(super) variables: &'a Names,
    /// The first variable with each normal form, where that is not the name itself.
    by_form: FxHashMap<String, VarId>,
    /// `None` where several variables differ in case alone.
    by_lower_case: FxHashMap<String, Option<VarId>>,
}

fn folded(name: &str) -> String {
    normal_form(name).to_lowercase()
}

impl<'a> Matcher<'a> {
    pub(super) fn new(variables: &'a Names) -> Self {
        let (mut by_form, mut by_lower_case) = (FxHashMap::default(), FxHashMap::default());
        for (index, name) in variables.iter().enumerate() {
            let variable = VarId::new(index);
            if normal_form(name) != name {
                by_form.entry(normal_form(name).into_owned()).or_insert(variable);
            }
            by_lower_case
                .entry(folded(name))
                .and_modify(|only| *only = None)
                .or_insert(Some(variable));
        }
        Self { variables, by_form, by_lower_case }
    }

    /// The variable of this name, in this spelling or else in another.
    pub(super) fn find(&self, name: &str) -> Option<VarId> {
        let respelled = || {
            let form = normal_form(name);
            self.variables.find(&form).or_else(|| self.by_form.get(form.as_ref()).copied())
        };
        self.variables.find(name).or_else(respelled)
    }

    /// For each title, the variable of that name, or else the only free one that differs in case alone.
    pub(super) fn columns<'t>(
        &self,
        titles: impl Iterator<Item = &'t str> + Clone,
    ) -> Vec<Option<VarId>> {
        let exact: Vec<_> = titles.clone().map(|title| self.find(title)).collect();
        let taken: FxHashSet<VarId> = exact.iter().flatten().copied().collect();
        let loose = |title| {
            self.by_lower_case.get(&folded(title))?.filter(|variable| !taken.contains(variable))
        };
        exact.iter().zip(titles).map(|(exact, title)| exact.or_else(|| loose(title))).collect()
    }

    /// How many variables these titles name.
    pub(super) fn count<'t>(&self, titles: impl Iterator<Item = &'t str> + Clone) -> usize {
        self.columns(titles).into_iter().flatten().count()
    }
}
