//! What the statements of a DOT file come to, and how that becomes edges.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::label::{self, Drawn, Object, Subject};
use crate::expr::{Names, VarId};
use crate::io::graph::Edges;
use crate::io::graph::edges::Kind;
use crate::io::table::{Cell, Layout, Numerals, WEIGHT_TITLES};
use crate::io::{ReadError, Span};

pub(super) struct Id<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) is_html: bool,
    pub(super) span: Span,
}

impl Id<'_> {
    fn drawn(&self, subject: &Subject<'_>) -> Drawn {
        if self.is_html {
            label::html(&self.text, subject)
        } else {
            label::quoted(&self.text, subject)
        }
    }
}

/// The attributes that matter here, by their names in lower case. There are only a few of those.
#[derive(Clone, Default)]
pub(super) struct Attributes<'a>(Vec<(String, Rc<Id<'a>>)>);

impl<'a> Attributes<'a> {
    pub(super) fn set(&mut self, name: &str, value: Id<'a>, layout: &Layout) {
        let name = name.to_ascii_lowercase();
        if ["label", "xlabel", "key", "name"].contains(&name.as_str()) || is_data(&name, layout) {
            self.0.retain(|(other, _)| *other != name);
            self.0.push((name, Rc::new(value)));
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<&Rc<Id<'a>>> {
        self.0.iter().find(|(other, _)| other == name).map(|(_, value)| value)
    }

    /// These attributes, and those of `fallback` that they leave open.
    pub(super) fn or(&self, fallback: &Self) -> Self {
        let inherited = fallback.0.iter().filter(|(name, _)| self.get(name).is_none());
        Self(self.0.iter().chain(inherited).cloned().collect())
    }

    /// A key names one edge, and is no default for others.
    pub(super) fn without_key(mut self) -> Self {
        self.0.retain(|(name, _)| name != "key");
        self
    }

    fn filled(&self, name: &str) -> Option<&Id<'a>> {
        self.get(name).map(AsRef::as_ref).filter(|id| !id.text.trim().is_empty())
    }
}

/// Whether an attribute may hold weights, or is asked for by name.
fn is_data(name: &str, layout: &Layout) -> bool {
    let is_stated =
        |role| layout.column_of(role).is_some_and(|stated| stated.eq_ignore_ascii_case(name));
    WEIGHT_TITLES.contains(&name) || is_stated("label") || is_stated("weight")
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) vertices: Names,
    /// The vertices that have a statement of their own, with its attributes.
    pub(super) declared: Vec<(VarId, Rc<Attributes<'a>>)>,
    pub(super) edges: Vec<(VarId, VarId, Rc<Attributes<'a>>)>,
}

impl Graph<'_> {
    pub(super) fn hand_over(&self, edges: &mut Edges<'_>) -> Result<(), ReadError> {
        edges.kind = Kind::Drawing;
        self.name_vertices(edges);
        let (confused, layout) = (self.confused_labels(), edges.layout());
        for edge @ (from, to, attributes) in &self.edges {
            edges.add(self.vertices.name(*from), self.vertices.name(*to), 0..0)?;
            let label = self.label(edge).map(|(drawn, span)| {
                // As a formula, `\alpha` is LaTeX.
                let is_latex = edges.options.has_formulas()
                    && drawn.faithful.as_ref().is_some_and(|text| text.contains('\\'));
                let faithful =
                    drawn.faithful.filter(|_| is_latex || confused.contains(&drawn.plain));
                Cell { text: faithful.unwrap_or(drawn.plain).into(), span, is_quoted: true }
            });
            label.iter().try_for_each(|label| edges.attribute("label", label))?;
            for (name, id) in
                attributes.0.iter().filter(|(name, _)| name != "label" && is_data(name, layout))
            {
                // A bare numeral has a decimal point by the grammar.
                let is_quoted = id.span.len() > id.text.len() || !Numerals::is_number(&id.text);
                edges.attribute(
                    name,
                    &Cell { text: id.text.trim().into(), span: id.span.clone(), is_quoted },
                )?;
            }
        }
        Ok(())
    }

    fn label(
        &self,
        (from, to, attributes): &(VarId, VarId, Rc<Attributes<'_>>),
    ) -> Option<(Drawn, Span)> {
        let id = attributes.filled("label").or_else(|| attributes.filled("xlabel"))?;
        let object = Object::Edge(self.vertices.name(*from), self.vertices.name(*to));
        Some((id.drawn(&Subject { graph: &self.name, object }), id.span.clone()))
    }

    /// The plain readings that labels share though they are drawn differently.
    fn confused_labels(&self) -> FxHashSet<String> {
        let labels =
            || self.edges.iter().filter_map(|edge| self.label(edge)).map(|(drawn, _)| drawn);
        let marked: FxHashMap<String, String> =
            labels().filter_map(|drawn| Some((drawn.plain, drawn.faithful?))).collect();
        if marked.is_empty() {
            return FxHashSet::default();
        }
        let differs = |drawn: &Drawn| {
            marked.get(&drawn.plain).is_some_and(|one| drawn.faithful.as_ref() != Some(one))
        };
        labels().filter(differs).map(|drawn| drawn.plain).collect()
    }

    fn name_vertices(&self, edges: &mut Edges<'_>) {
        for (vertex, attributes) in &self.declared {
            let id = self.vertices.name(*vertex);
            edges.vertices.declare(id);
            let subject = Subject { graph: &self.name, object: Object::Vertex(id) };
            for shown in
                ["label", "xlabel", "name"].into_iter().filter_map(|name| attributes.filled(name))
            {
                let drawn = shown.drawn(&subject).plain;
                // An identifier cannot hold every text. One that is its own label stands for what that draws.
                if shown.text == id && drawn != id {
                    edges.vertices.rename(id, &drawn);
                    edges.vertices.alias(id, id);
                } else {
                    edges.vertices.alias(id, &drawn);
                }
            }
        }
        for id in self.vertices.iter().filter(|id| id.contains(['\\', '&'])) {
            let subject = Subject { graph: &self.name, object: Object::Vertex(id) };
            edges.vertices.alias(id, &label::quoted(id, &subject).plain);
        }
    }
}
