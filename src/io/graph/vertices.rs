//! The names of vertices: those that a file shows for its identifiers, and their spellings.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{DagBuilder, GraphError};
use crate::io::error::abridged;
use crate::io::table::evidence::are_distinct;
use crate::io::table::listed;
use crate::io::{Note, ReadError, Spellings, normal_form};

#[derive(Default)]
pub(super) struct VertexNames {
    /// Other names by which a vertex can be chosen, each with the vertex.
    aliases: Vec<(String, String)>,
    /// For identifiers that only serve the file, the names to go by.
    better: FxHashMap<String, String>,
    /// The vertices that the file declares, where Unicode could spell them in another way.
    declared: FxHashSet<String>,
}

impl VertexNames {
    /// Two vertices that are both declared stay apart, however alike their names.
    pub(super) fn declare(&mut self, id: &str) {
        if !id.is_ascii() {
            self.declared.insert(id.to_owned());
        }
    }

    pub(super) fn alias(&mut self, id: &str, name: &str) {
        if !name.is_empty() {
            self.aliases.push((name.to_owned(), id.to_owned()));
        }
    }

    /// The vertex goes by this name, unless that would leave two with the same.
    pub(super) fn rename(&mut self, id: &str, name: &str) {
        if !name.is_empty() {
            self.declare(name);
            self.better.insert(id.to_owned(), name.to_owned());
        }
    }

    /// Gives the vertices their better names.
    pub(super) fn apply(&mut self, builder: &mut DagBuilder) {
        let better = std::mem::take(&mut self.better);
        if better.is_empty() {
            return;
        }
        let ids = builder.vertices().clone();
        let name = |id| better.get(id).map_or(id, String::as_str);
        if are_distinct(ids.iter().map(name)) {
            builder.rename_vertices(ids.iter().map(name));
            self.follow(&better);
        } else {
            ids.iter().for_each(|id| self.alias(id, name(id)));
        }
    }

    /// Merges the vertices whose names are spellings of one, unless that closes a cycle.
    pub(super) fn unify_spellings(&mut self, builder: &mut DagBuilder) -> Vec<Note> {
        let (mut spellings, mut forms) = (Spellings::new(), FxHashSet::default());
        let repeated = self.declared.iter().filter(|name| !forms.insert(normal_form(name)));
        repeated.for_each(|name| spellings.keep_apart(name));
        let respelled = spellings.respell(builder.vertices().iter());
        if respelled.is_empty() {
            return Vec::new();
        }
        let mut merged = builder.clone();
        let names = builder.vertices().iter();
        merged.rename_vertices(names.map(|name| respelled.get(name).map_or(name, String::as_str)));
        if !merged.is_acyclic() {
            return Vec::new();
        }
        *builder = merged;
        self.follow(&respelled);
        spellings.take_notes()
    }

    fn follow(&mut self, renamed: &FxHashMap<String, String>) {
        for (_, vertex) in &mut self.aliases {
            if let Some(new) = renamed.get(vertex) {
                vertex.clone_from(new);
            }
        }
    }

    /// The vertex that a user means by a name: the one that has it, or else shows it, in any spelling.
    pub(super) fn find(
        &self,
        wanted: &str,
        builder: &DagBuilder,
        notes: &mut Vec<Note>,
    ) -> Result<String, ReadError> {
        let (vertices, form) = (builder.vertices(), normal_form(wanted));
        let showing = self.aliases.iter().filter(|(alias, _)| normal_form(alias) == form);
        let showing = showing
            .map(|(_, vertex)| vertex.as_str())
            .filter(|vertex| vertices.find(vertex).is_some());
        let mut showing: Vec<&str> = showing.collect();
        showing.sort_unstable();
        showing.dedup();
        let spelled = || {
            let as_float = |vertex: &&str| {
                showing.is_empty() && whole_number(vertex).is_some_and(|whole| whole == wanted)
            };
            let respelled = vertices.iter().find(|vertex| normal_form(vertex) == form);
            respelled.or_else(|| vertices.iter().find(as_float))
        };
        match (vertices.find(wanted).map(|_| wanted).or_else(spelled), &showing[..]) {
            (Some(vertex), others) => {
                notes.extend(others.iter().find(|other| **other != vertex).map(|other| {
                    let (vertex, other) = (abridged(vertex), abridged(other));
                    Note::new(format_args!("`{vertex}` is read as an identifier, though the vertex `{other}` shows it as its name"))
                        .with_remedy(format_args!("`{other}` chooses that one"))
                }));
                Ok(vertex.to_owned())
            }
            (None, []) if builder.edge_count() == 0 => Ok(wanted.to_owned()),
            (None, []) => {
                let error = ReadError::from(GraphError::UnknownVertex(wanted.to_owned()));
                let is_list = wanted.split(',').all(|part| vertices.find(part.trim()).is_some());
                Err(error.with_hint(match is_list {
                    true => "repeat the option for each vertex".to_owned(),
                    false => format!("the graph has {}", listed(vertices.iter())),
                }))
            }
            (None, &[vertex]) => Ok(vertex.to_owned()),
            (None, several) => Err(ReadError::new(format!(
                "several vertices show the name `{}`",
                abridged(wanted)
            ))
            .with_hint(format!("choose by identifier: {}", listed(several.iter().copied())))),
        }
    }
}

/// A note on two vertices such as `2` and `2.0`, as pandas writes them if just one column has floats.
pub(super) fn note_floats(builder: &DagBuilder) -> Option<Note> {
    let vertices = builder.vertices();
    let (float, whole) = vertices.iter().find_map(|vertex| {
        Some((vertex, whole_number(vertex).filter(|whole| vertices.find(whole).is_some())?))
    })?;
    let note = Note::new(format_args!("`{whole}` and `{}` are two vertices", abridged(float)));
    Some(note.with_remedy("write them alike if they are one").warning())
}

/// The `12` of `12.0` or `1.200e+01`.
fn whole_number(name: &str) -> Option<String> {
    let float: f64 = name.contains('.').then(|| name.parse().ok())??;
    (float.fract() == 0.0 && float.abs() < 1e15).then(|| float.to_string())
}
