//! Pajek's networks, as Pajek, networkx, igraph and Gephi write them.

use super::entities::without_entities;
use super::{Edges, matrix};
use crate::io::ReadError;
use crate::io::blank::skip_blank;
use crate::io::table::{Cell, Delimiter, Numerals, Rows};

/// The attributes of an arc that only say how it is drawn.
const DRAWING: [&str; 18] = [
    "w", "c", "p", "s", "a", "ap", "lp", "lr", "lphi", "lc", "la", "fos", "font", "h1", "h2", "a1",
    "k1", "a2",
];

pub(in crate::io) fn starts(text: &str) -> bool {
    let first = skip_blank(text, ["%", "#"]).split_whitespace().next().unwrap_or_default();
    ["*vertices", "*network"].iter().any(|word| word.eq_ignore_ascii_case(first))
}

#[derive(Clone, Copy)]
enum Section {
    Start,
    Vertices,
    Arcs,
    ArcsList,
    Undirected,
    /// With the number of entries so far.
    Matrix(u64),
    /// A partition or a vector, which a project file has after its network.
    Other,
}

struct Network<'a, 'e> {
    edges: &'e mut Edges<'a>,
    section: Section,
    order: u64,
}

pub(super) fn read(edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let (mut rows, mut row) = (Rows::new(edges.text, Delimiter::Spaces), Vec::new());
    let mut network = Network { edges, section: Section::Start, order: 0 };
    while rows.read(&mut row)? {
        match row[0].text.strip_prefix('*') {
            Some(name) => network.open(&name.to_ascii_lowercase(), &row)?,
            None => network.read_row(&row)?,
        }
    }
    network.close()
}

impl Network<'_, '_> {
    fn error(&self, cells: &[Cell<'_>], message: &str, hint: &str) -> ReadError {
        self.edges.error(Cell::span_of(cells), message, hint)
    }

    fn open(&mut self, name: &str, row: &[Cell<'_>]) -> Result<(), ReadError> {
        self.close()?;
        self.section = match (name, self.section) {
            ("network", Section::Start) => Section::Start,
            ("vertices", Section::Start) => {
                let count = |at: usize| row.get(at).and_then(|cell| cell.text.parse().ok());
                self.order = count(1).ok_or_else(|| {
                    self.error(row, "the number of vertices is missing", "write *Vertices 4")
                })?;
                Section::Vertices
            }
            ("partition" | "vector" | "permutation" | "cluster" | "hierarchy", _)
            | ("vertices", Section::Other) => Section::Other,
            ("network" | "vertices", _) => {
                return Err(self.error(row, "this is a second network", "keep one in a file"));
            }
            ("arcs", _) => Section::Arcs,
            ("arcslist", _) => Section::ArcsList,
            ("edges" | "edgeslist", _) => Section::Undirected,
            ("matrix", _) => Section::Matrix(0),
            _ => {
                return Err(self.error(
                    &row[..1],
                    "Pajek has no such section",
                    "write *Vertices, *Arcs, *Arcslist or *Matrix",
                ));
            }
        };
        Ok(())
    }

    fn close(&self) -> Result<(), ReadError> {
        match self.section {
            Section::Matrix(count) if Some(count) != self.order.checked_mul(self.order) => {
                Err(ReadError::new(format!(
                    "the matrix has {count} entries for {} vertices",
                    self.order
                ))
                .with_hint("give it a row and a column for each vertex"))
            }
            _ => Ok(()),
        }
    }

    fn read_row(&mut self, row: &[Cell<'_>]) -> Result<(), ReadError> {
        match (self.section, row) {
            (Section::Start, _) => Err(self.error(
                row,
                "this line is in no section",
                "start with *Vertices and their number",
            )),
            (Section::Undirected, _) => {
                Err(self.edges.undirected(Cell::span_of(row), "list directed edges under *Arcs"))
            }
            (Section::Vertices, [number, name, ..]) => {
                let vertex = self.vertex(number)?;
                self.edges.vertices.rename(&vertex, &without_entities(&name.text));
                Ok(())
            }
            (Section::Arcs, [from, to, rest @ ..]) => self.arc(from, to, rest),
            (Section::Arcs, _) => {
                Err(self.error(row, "an arc needs two ends", "write the numbers of two vertices"))
            }
            (Section::ArcsList, [from, heads @ ..]) => {
                heads.iter().try_for_each(|to| self.arc(from, to, &[]))
            }
            (Section::Matrix(count), _) => {
                self.section = Section::Matrix(count + row.len() as u64);
                for (cell, position) in
                    row.iter().zip(count..).filter(|(cell, _)| !matrix::is_zero(&cell.text))
                {
                    let [from, to] = [position / self.order.max(1), position % self.order.max(1)];
                    self.edges.add(
                        &(from + 1).to_string(),
                        &(to + 1).to_string(),
                        cell.span.clone(),
                    )?;
                    self.edges.weight(cell);
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn vertex(&self, cell: &Cell<'_>) -> Result<String, ReadError> {
        let number = cell.text.parse().ok().filter(|number| (1..=self.order).contains(number));
        number.map(|number| number.to_string()).ok_or_else(|| {
            let hint = format!("vertices count from 1 to {}", self.order);
            self.edges.error(cell.span.clone(), "this is not the number of a vertex", hint)
        })
    }

    /// `rest` is a weight, which is 1 if it is left out, and then names and values in turn.
    fn arc(&mut self, from: &Cell<'_>, to: &Cell<'_>, rest: &[Cell<'_>]) -> Result<(), ReadError> {
        let (tail, head) = (self.vertex(from)?, self.vertex(to)?);
        self.edges.add(&tail, &head, to.span.clone())?;
        let has_weight = rest.len() % 2 == 1
            || rest.first().is_some_and(|first| Numerals::is_number(&first.text));
        let (weight, attributes) = rest.split_at(usize::from(has_weight));
        self.edges.weight(weight.first().unwrap_or(&Cell { text: "1".into(), ..to.clone() }));
        for pair in attributes.chunks_exact(2) {
            let value = Cell { text: without_entities(&pair[1].text), ..pair[1].clone() };
            match pair[0].text.to_ascii_lowercase().as_str() {
                "l" => self.edges.attribute("label", &value)?,
                name if DRAWING.contains(&name) => {}
                _ => self.edges.attribute(&pair[0].text, &value)?,
            }
        }
        Ok(())
    }
}
