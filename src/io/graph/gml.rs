//! The Graph Modelling Language, as networkx, igraph, Gephi and yEd write it.

use super::Edges;
use super::edges::Kind;
use super::entities::without_entities;
use crate::io::ReadError;
use crate::io::blank::skip_blank;
use crate::io::table::Cell;

/// A step through the nested lists of keys and values.
enum Event<'a> {
    Value { key: Cell<'a>, value: Cell<'a> },
    Open { key: Cell<'a> },
    Close,
    End,
}

struct Scanner<'a> {
    text: &'a str,
    position: usize,
}

/// Whether the text opens with `graph [` and a key, perhaps after a `Creator` and the like.
pub(in crate::io) fn starts(text: &str) -> bool {
    const MOST_KEYS_BEFORE: usize = 8;
    let mut scanner = Scanner { text, position: 0 };
    let mut events = std::iter::from_fn(|| scanner.next().ok())
        .take(MOST_KEYS_BEFORE + 2)
        .skip_while(|event| matches!(event, Event::Value { .. }));
    matches!(
        (events.next(), events.next()),
        (Some(Event::Open { key }), Some(Event::Value { .. } | Event::Open { .. })) if is(&key, "graph")
    )
}

fn is(key: &Cell<'_>, name: &str) -> bool {
    key.text.eq_ignore_ascii_case(name)
}

pub(super) fn read(edges: &mut Edges<'_>) -> Result<(), ReadError> {
    edges.kind = Kind::Drawing;
    let mut scanner = Scanner { text: edges.text, position: 0 };
    let mut has_graph = false;
    loop {
        match scanner.next()? {
            Event::Open { key } if is(&key, "graph") && has_graph => {
                return Err(edges.error(
                    key.span,
                    "this is a second graph",
                    "keep one graph in a file",
                ));
            }
            Event::Open { key } if is(&key, "graph") => {
                has_graph = true;
                read_graph(&key, &mut scanner, edges)?;
            }
            Event::Open { key } => drop(scanner.list(&key)?),
            Event::Value { .. } => {}
            Event::Close => {
                return Err(scanner.error(scanner.position - 1, "this bracket closes nothing"));
            }
            Event::End if has_graph => return Ok(()),
            Event::End => {
                return Err(ReadError::new("this GML has no graph").with_hint("write graph [ … ]"));
            }
        }
    }
}

fn read_graph(
    graph: &Cell<'_>,
    scanner: &mut Scanner<'_>,
    edges: &mut Edges<'_>,
) -> Result<(), ReadError> {
    let mut is_directed = false;
    loop {
        match scanner.next()? {
            Event::Value { key, value } if is(&key, "directed") => {
                is_directed = value.text == "1" || is(&value, "true")
            }
            Event::Value { .. } => {}
            Event::Open { key } => {
                let list = scanner.list(&key)?;
                if is(&key, "node") {
                    read_node(&list, edges);
                } else if is(&key, "edge") {
                    read_edge(&key, &list, edges)?;
                }
            }
            Event::End => return Err(scanner.unclosed(graph)),
            Event::Close if is_directed => return Ok(()),
            Event::Close => {
                let hint = "write `directed 1` if each edge leads from its source to its target";
                return Err(edges.undirected(graph.span.clone(), hint));
            }
        }
    }
}

type List<'a> = [(Cell<'a>, Cell<'a>)];

fn get<'a>(list: &'a List<'_>, name: &str) -> Option<&'a str> {
    list.iter().find(|(key, _)| is(key, name)).map(|(_, value)| value.text.as_ref())
}

fn read_node(list: &List<'_>, edges: &mut Edges<'_>) {
    let Some(id) = get(list, "id") else { return };
    let mut names = ["label", "name"].into_iter().filter_map(|key| get(list, key));
    edges.vertices.rename(id, names.next().unwrap_or_default());
    names.for_each(|name| edges.vertices.alias(id, name));
}

fn read_edge(edge: &Cell<'_>, list: &List<'_>, edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let (Some(from), Some(to)) = (get(list, "source"), get(list, "target")) else {
        return Err(edges.error(
            edge.span.clone(),
            "an edge needs two ends",
            "give it a source and a target",
        ));
    };
    edges.add(from, to, edge.span.clone())?;
    let mut data = list.iter().filter(|(key, _)| !is(key, "source") && !is(key, "target"));
    data.try_for_each(|(key, value)| edges.attribute(&key.text, value))
}

impl<'a> Scanner<'a> {
    fn rest(&mut self) -> &'a str {
        let rest = skip_blank(&self.text[self.position..], ["#", "#"]);
        self.position = self.text.len() - rest.len();
        rest
    }

    fn error(&self, start: usize, message: &str) -> ReadError {
        ReadError::new(message).at(self.text, start..start + 1).with_hint(
            "GML has keys, each followed by a number, a string in double quotes or [ a list ]",
        )
    }

    fn unclosed(&self, key: &Cell<'_>) -> ReadError {
        ReadError::new("this list is never closed")
            .at(self.text, key.span.clone())
            .with_hint("the file may be cut short")
    }

    fn word(&mut self) -> Cell<'a> {
        let (rest, start) = (self.rest(), self.position);
        self.position +=
            rest.find(|c: char| c.is_whitespace() || "[]\"".contains(c)).unwrap_or(rest.len());
        Cell::plain(self.text, start..self.position)
    }

    fn next(&mut self) -> Result<Event<'a>, ReadError> {
        match self.rest().chars().next() {
            None => return Ok(Event::End),
            Some(']') => {
                self.position += 1;
                return Ok(Event::Close);
            }
            Some(c) if c.is_alphabetic() || c == '_' => {}
            Some(_) => return Err(self.error(self.position, "a key must come here")),
        }
        let key = self.word();
        let (rest, start) = (self.rest(), self.position);
        if rest.starts_with('[') {
            self.position += 1;
            return Ok(Event::Open { key });
        }
        let value = match rest.strip_prefix('"') {
            Some(quoted) => {
                let length = quoted
                    .find('"')
                    .ok_or_else(|| self.error(start, "this quote is never closed"))?;
                self.position += length + 2;
                Cell {
                    text: without_entities(quoted[..length].trim()),
                    span: start..self.position,
                    is_quoted: true,
                }
            }
            None => self.word(),
        };
        if value.span.is_empty() {
            return Err(self.error(start, "a value must come here"));
        }
        Ok(Event::Value { key, value })
    }

    /// The keys and single values of the list that has just opened. Lists inside it are passed over.
    fn list(&mut self, opened: &Cell<'_>) -> Result<Vec<(Cell<'a>, Cell<'a>)>, ReadError> {
        let (mut pairs, mut depth) = (Vec::new(), 1usize);
        while depth > 0 {
            match self.next()? {
                Event::Value { key, value } if depth == 1 => pairs.push((key, value)),
                Event::Value { .. } => {}
                Event::Open { .. } => depth += 1,
                Event::Close => depth -= 1,
                Event::End => return Err(self.unclosed(opened)),
            }
        }
        Ok(pairs)
    }
}
