//! The collector that every format's reader fills, and that then settles what the edges carry.

use std::borrow::Cow;
use std::fmt::Display;

use num_rational::BigRational;

use super::attributes::{Attributes, Column};
use super::roles::{Candidates, Roles, is_direction_title};
use super::vertices::VertexNames;
use super::{GraphOptions, formulas};
use crate::graph::DagBuilder;
use crate::io::error::abridged;
use crate::io::table::{Cell, Layout, Numerals, title};
use crate::io::{Note, ReadError, Span, read_number};
use crate::{Limit, Limits};

/// The edges read so far from one text.
pub(super) struct Edges<'a> {
    pub(super) text: &'a str,
    pub(super) limits: &'a Limits,
    pub(super) options: &'a GraphOptions,
    pub(super) builder: DagBuilder,
    pub(super) attributes: Attributes,
    pub(super) vertices: VertexNames,
    pub(super) numerals: Numerals,
    pub(super) kind: Kind,
    pub(super) notes: Vec<Note>,
}

/// What a format's attributes are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Table,
    Data,
    /// It shows a weight by making it the label.
    Drawing,
}

/// The weights that could not be read. Only evaluation needs them, so their edges go without.
#[derive(Default)]
pub(super) struct Unreadable {
    pub(super) first: Option<ReadError>,
    pub(super) count: usize,
}

impl<'a> Edges<'a> {
    pub(super) fn new(text: &'a str, limits: &'a Limits, options: &'a GraphOptions) -> Self {
        Self {
            text,
            limits,
            options,
            builder: DagBuilder::new(),
            attributes: Attributes::default(),
            vertices: VertexNames::default(),
            numerals: Numerals::with_grammar(&options.layout),
            kind: Kind::Data,
            notes: Vec::new(),
        }
    }

    pub(super) fn layout(&self) -> &'a Layout {
        &self.options.layout
    }

    pub(super) fn error(&self, span: Span, message: impl Display, hint: impl Display) -> ReadError {
        ReadError::new(message).at(self.text, span).with_hint(hint)
    }

    pub(super) fn undirected(&self, span: Span, hint: &str) -> ReadError {
        self.error(span, "the graph is undirected, and a path sum needs directed edges", hint)
    }

    pub(super) fn note(&mut self, message: impl Display, remedy: impl Display) {
        self.notes.push(Note::new(message).with_remedy(remedy));
    }

    pub(super) fn check_count(&self, edges: u64, span: Span) -> Result<(), ReadError> {
        self.limits
            .check(Limit::Edges, edges)
            .map_err(|error| ReadError::from(error).at(self.text, span))
    }

    /// Adds an edge, to which the labels, weights and attributes that follow belong.
    pub(super) fn add(&mut self, from: &str, to: &str, span: Span) -> Result<(), ReadError> {
        self.check_count(self.builder.edge_count() as u64 + 1, span)?;
        self.builder.edge_with(from, to, None, None);
        Ok(())
    }

    fn latest(&self) -> usize {
        self.builder.edge_count() - 1
    }

    pub(super) fn label(&mut self, cell: &Cell<'_>) {
        self.attributes.labels.push(self.latest(), cell);
    }

    pub(super) fn weight(&mut self, cell: &Cell<'_>) {
        self.attributes.weights.push(self.latest(), cell);
    }

    /// Takes a cell for the weight if `is_weight`, else for the label. False if the edge has that already.
    pub(super) fn label_or_weight(&mut self, cell: &Cell<'_>, is_weight: bool) -> bool {
        let edge = self.latest();
        let column =
            if is_weight { &mut self.attributes.weights } else { &mut self.attributes.labels };
        let is_new = !column.has(edge);
        column.push(edge, cell);
        is_new
    }

    pub(super) fn attribute(&mut self, title: &str, cell: &Cell<'_>) -> Result<(), ReadError> {
        let column = self.attributes.find(title);
        self.cell(column, cell)
    }

    /// Fills a column that has been declared.
    pub(super) fn cell(&mut self, column: usize, cell: &Cell<'_>) -> Result<(), ReadError> {
        let edge = self.latest();
        let says = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(&cell.text));
        let title = &self.attributes.titled[column].title;
        let denies = says(&["false", "no", "0"]) && !title.eq_ignore_ascii_case("type");
        if (denies || says(&["undirected"])) && is_direction_title(title) {
            return Err(self.undirected(cell.span.clone(), "export it as a directed graph"));
        }
        self.attributes.titled[column].push(edge, cell);
        Ok(())
    }

    /// Gives each edge its label and its weight.
    pub(super) fn describe(&mut self) -> Result<Unreadable, ReadError> {
        let (attributes, layout) = (std::mem::take(&mut self.attributes), self.layout());
        let roles = Candidates {
            columns: &attributes.titled,
            layout,
            is_table: self.kind == Kind::Table,
            has_weights: !attributes.weights.is_empty(),
            notes: &mut self.notes,
        }
        .settle()?;
        let empty = Column::default();
        let unless_stated =
            |role, column| if layout.column_of(role).is_some() { &empty } else { column };
        let labels = [roles.label.unwrap_or(&empty), unless_stated("label", &attributes.labels)];
        let weights =
            [roles.weight.unwrap_or(&empty), unless_stated("weight", &attributes.weights)];
        let either = roles.either.unwrap_or(&empty);
        self.survey_numbers(&[weights[0], weights[1], either], &attributes, &roles);
        let drops_missing = self.drops_missing(&[labels[0], labels[1], either]);

        self.note_rival_labels(&roles, labels[0]);

        let mut unreadable = Unreadable::default();
        let cells = first_of(labels).zip(first_of(weights)).zip(either.by_edge());
        for (edge, ((label, weight), either)) in cells.take(self.builder.edge_count()).enumerate() {
            let (label, weight) = match either {
                Some(cell) if Numerals::is_amount(&cell.text) => (label, Some(cell)),
                Some(cell) => (Some(cell), weight),
                None => (label, weight),
            };
            let label = label.filter(|label| !(drops_missing && layout.is_missing(&label.text)));
            let (label, weight) = match self.options.has_formulas() {
                true => self.formula_and_weight(label, weight)?,
                false => (label.map(|label| label.text), weight),
            };
            let weight = match weight {
                Some(cell) => self.read_weight(&cell, &mut unreadable)?,
                None => self.drawn_weight(label.as_ref()),
            };
            self.builder.describe(edge, label.as_deref(), weight);
        }
        Ok(unreadable)
    }

    /// Where labels are formulas, so is a weight that is no number, and so is one with no label to go to.
    fn formula_and_weight<'c>(
        &self,
        label: Option<Cell<'c>>,
        weight: Option<Cell<'c>>,
    ) -> Result<(Option<Cow<'c, str>>, Option<Cell<'c>>), ReadError> {
        let weight = weight.filter(|cell| !self.layout().is_missing(&cell.text));
        let (formula, weight) = match (label, weight) {
            (Some(label), Some(weight)) if Numerals::is_amount(&weight.text) => {
                (Some(label), Some(weight))
            }
            (label, weight) => (weight.or(label), None),
        };
        let text = match formula {
            Some(cell) if Numerals::is_amount(&cell.text) => {
                let place = |error: ReadError| error.at(self.text, cell.span.clone());
                Some(self.numerals.plain(&cell).map_err(place)?.into_owned().into())
            }
            other => other.map(|cell| cell.text),
        };
        Ok((text, weight))
    }

    /// Settles the decimal mark by the weights or, if they leave it open, by the other numbers.
    fn survey_numbers(&mut self, weights: &[&Column], attributes: &Attributes, roles: &Roles<'_>) {
        weights
            .iter()
            .flat_map(|column| column.cells())
            .for_each(|cell| self.numerals.observe(&cell));
        let mut cells = weights.iter().flat_map(|column| column.cells());
        if !self.numerals.is_settled() && cells.any(|cell| self.numerals.is_doubtful(&cell)) {
            let is_label =
                |column: &Column| roles.label.is_some_and(|label| std::ptr::eq(label, column));
            let numeric =
                attributes.titled.iter().filter(|column| column.texts().all(Numerals::is_amount));
            let others = numeric.filter(|column| !is_label(column));
            others.flat_map(Column::cells).for_each(|cell| self.numerals.observe(&cell));
        }
        self.notes.extend(self.numerals.notes());
    }

    /// A drawing may show one number as a label, and have another in an attribute such as `cost`.
    fn note_rival_labels(&mut self, roles: &Roles<'_>, labels: &Column) {
        let is_guess =
            |column: &&Column| !["weight", "value"].contains(&title(&column.title).as_str());
        let may_have_rivals =
            self.kind == Kind::Drawing && self.layout().column_of("weight").is_none();
        let Some(weights) = roles.weight.filter(is_guess).filter(|_| may_have_rivals) else {
            return;
        };
        let mut pairs = labels.by_edge().zip(weights.by_edge()).take(self.builder.edge_count());
        if pairs.any(|pair| matches!(pair, (Some(label), Some(weight)) if label.text != weight.text && Numerals::is_number(&label.text))) {
            let message = format!("`{}` is read as the weight, and not the numbers in the labels", abridged(&weights.title));
            self.note(message, "`--columns weight=label` takes those");
        }
    }

    /// Whether labels such as `NA` stand for none. On just one edge, that is a variable like any other.
    fn drops_missing(&mut self, labels: &[&Column]) -> bool {
        let layout = self.layout();
        let mut missing =
            labels.iter().flat_map(|column| column.texts()).filter(|text| layout.is_missing(text));
        match (missing.next(), missing.count()) {
            _ if layout.states_missing() => true,
            (Some(word), others @ 1..) => {
                let message = format!(
                    "{} edges have a label such as `{word}`, and are read as unlabelled",
                    others + 1
                );
                self.note(message, "`--missing ''` keeps it as a name");
                true
            }
            _ => false,
        }
    }

    fn read_weight(
        &self,
        cell: &Cell<'_>,
        unreadable: &mut Unreadable,
    ) -> Result<Option<BigRational>, ReadError> {
        let place = |error: ReadError| error.at(self.text, cell.span.clone());
        match self.numerals.require(cell, self.limits) {
            _ if self.layout().states_missing() && self.layout().is_missing(&cell.text) => Ok(None),
            Ok(weight) => Ok(Some(weight)),
            Err(error) if error.limit().is_some() => Err(place(error)),
            Err(error) => {
                unreadable.count += 1;
                unreadable.first.get_or_insert_with(|| {
                    match formulas::looks_like_one(&cell.text) {
                        true => place(error).with_hint("`--labels formulas` reads it as a formula"),
                        false => place(error),
                    }
                });
                Ok(None)
            }
        }
    }

    fn drawn_weight(&self, label: Option<&Cow<'_, str>>) -> Option<BigRational> {
        let is_wanted = self.kind == Kind::Drawing && self.layout().column_of("weight").is_none();
        let label = label.filter(|_| is_wanted)?;
        let is_power = |(base, exponent): (&str, &str)| {
            let base = base.rsplit(['×', '·', '*']).next().unwrap_or(base);
            Numerals::is_number(base.trim())
                && exponent.trim_matches(['(', ')']).parse::<i16>().is_ok()
        };
        if label.split_once('^').is_some_and(is_power) {
            return read_number(label, self.limits).ok();
        }
        let cell = Cell { text: label.as_ref().into(), span: 0..0, is_quoted: true };
        Numerals::is_number(label).then(|| self.numerals.require(&cell, self.limits).ok())?
    }
}

/// Each edge's cell in the first column, or else in the second.
fn first_of([first, second]: [&Column; 2]) -> impl Iterator<Item = Option<Cell<'_>>> {
    first.by_edge().zip(second.by_edge()).map(|(first, second)| first.or(second))
}
