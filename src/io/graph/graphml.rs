//! GraphML, as networkx, igraph, Gephi and yEd write it.

use roxmltree::{Document, Node, ParsingOptions};
use rustc_hash::FxHashMap;

use super::Edges;
use super::columns::is_data_title;
use super::edges::Kind;
use crate::Limit;
use crate::io::table::{Cell, Delimiter, Numerals, title};
use crate::io::{ReadError, Span};

/// The XML parser recurses, so the nesting is bounded before it starts.
const DEEPEST: usize = 100;

pub(super) fn read(edges: &mut Edges<'_>) -> Result<(), ReadError> {
    check_shape(edges)?;
    let xml = edges.text.trim_start();
    let offset = edges.text.len() - xml.len();
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(xml, options)
        .map_err(|error| malformed(&error, edges, offset))?;
    let span = |node: Node<'_, '_>| node.range().start + offset..node.range().end + offset;

    let root = document.root_element();
    if !is(root, "graphml") {
        return Err(edges.error(
            span(root),
            "this XML is not GraphML",
            "the outermost element must be <graphml>",
        ));
    }
    if let Some(second) = root.children().filter(|&node| is(node, "graph")).nth(1) {
        return Err(edges.error(
            span(second),
            "this is a second graph",
            "keep one graph in a file",
        ));
    }
    (edges.kind, edges.numerals) =
        (Kind::Drawing, Numerals::new(edges.layout(), Delimiter::Spaces));
    let (edge_keys, node_keys) = (Keys::of(root, "edge"), Keys::of(root, "node"));
    let cell = |(text, holder): (String, Node<'_, '_>)| Cell {
        text: text.into(),
        span: span(holder),
        is_quoted: false,
    };
    for node in root.descendants() {
        if is(node, "hyperedge") {
            return Err(edges.error(
                span(node),
                "a hyperedge has no place in a path",
                "replace it with edges",
            ));
        }
        if is(node, "node") {
            name_vertex(node, &node_keys, edges);
        }
        if !is(node, "edge") || !node.parent().is_some_and(|parent| is(parent, "graph")) {
            continue;
        }
        if !is_directed(node) {
            return Err(edges.undirected(
                span(node),
                "write edgedefault=\"directed\" if each edge leads from its source to its target",
            ));
        }
        let (Some(from), Some(to)) = (attribute(node, "source"), attribute(node, "target")) else {
            return Err(edges.error(
                span(node),
                "an edge needs two ends",
                "give it the attributes source and target",
            ));
        };
        edges.add(from, to, span(node))?;
        for (title, value) in edge_keys.values(node) {
            edges.attribute(title, &cell(value))?;
        }
        let drawn =
            drawn_label(node, "EdgeLabel").or_else(|| attribute(node, "label").map(Into::into));
        if let Some(label) = drawn {
            edges.label(&cell((label, node)));
        }
    }
    Ok(())
}

fn name_vertex(node: Node<'_, '_>, keys: &Keys<'_, '_>, edges: &mut Edges<'_>) {
    let Some(id) = attribute(node, "id") else { return };
    edges.vertices.declare(id);
    let names =
        keys.values(node).filter(|(key, _)| ["label", "name"].contains(&title(key).as_str()));
    for name in names.map(|(_, (name, _))| name).chain(drawn_label(node, "NodeLabel")) {
        edges.vertices.alias(id, &name);
    }
}

/// The text of yEd's element of this name.
fn drawn_label(owner: Node<'_, '_>, element: &str) -> Option<String> {
    let parts =
        owner.children().filter(|&child| !is(child, "graph")).flat_map(|child| child.descendants());
    parts.filter(|&part| is(part, element)).find_map(content)
}

/// Namespaces are passed over, since files omit or misspell them.
fn is(node: Node<'_, '_>, name: &str) -> bool {
    node.tag_name().name().eq_ignore_ascii_case(name)
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes()
        .find(|attribute| attribute.name().eq_ignore_ascii_case(name))
        .map(|attribute| attribute.value().trim())
}

/// The text directly inside an element, unless it is blank.
fn content(node: Node<'_, '_>) -> Option<String> {
    let text: String =
        node.children().filter(Node::is_text).filter_map(|child| child.text()).collect();
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn is_directed(edge: Node<'_, '_>) -> bool {
    match attribute(edge, "directed") {
        Some(directed) => directed == "1" || directed.eq_ignore_ascii_case("true"),
        None => {
            let default = edge.ancestors().find_map(|graph| attribute(graph, "edgedefault"));
            !default.is_some_and(|default| default.eq_ignore_ascii_case("undirected"))
        }
    }
}

/// The kinds of data that edges, or nodes, may carry.
struct Keys<'a, 'input> {
    /// By identifier. networkx declares a key for each type of value that an attribute takes.
    titles: FxHashMap<&'a str, &'a str>,
    defaults: Vec<(&'a str, Value<'a, 'input>)>,
}

/// A text, and the element that holds it.
type Value<'a, 'input> = (String, Node<'a, 'input>);

impl<'a, 'input> Keys<'a, 'input> {
    fn of(root: Node<'a, 'input>, owner: &str) -> Self {
        /// Every edge gets a copy of each default, so their number is bounded.
        const MOST_DEFAULTS: usize = 32;
        let applies =
            |key| attribute(key, "for").is_none_or(|domain| [owner, "all"].contains(&domain));
        let mut keys = Self { titles: FxHashMap::default(), defaults: Vec::new() };
        for key in root.children().filter(|&key| is(key, "key") && applies(key)) {
            let Some(title) = attribute(key, "attr.name").or(attribute(key, "id")) else {
                continue;
            };
            keys.titles.extend(attribute(key, "id").map(|id| (id, title)));
            let default = key.children().find(|&node| is(node, "default"));
            keys.defaults.extend(default.and_then(|node| Some((title, (content(node)?, node)))));
        }
        keys.defaults.sort_by_key(|(title, _)| !is_data_title(title));
        keys.defaults.truncate(MOST_DEFAULTS);
        keys
    }

    /// The titles and values of an element's data, and then the defaults. A key that is not declared
    /// is its own title.
    fn values(
        &self,
        owner: Node<'a, 'input>,
    ) -> impl Iterator<Item = (&'a str, Value<'a, 'input>)> {
        let given = owner.children().filter(|&data| is(data, "data")).filter_map(|data| {
            let key = attribute(data, "key")?;
            Some((self.titles.get(key).copied().unwrap_or(key), (content(data)?, data)))
        });
        given.chain(self.defaults.iter().cloned())
    }
}

fn malformed(error: &roxmltree::Error, edges: &Edges<'_>, offset: usize) -> ReadError {
    let (xml, position) = (&edges.text[offset..], error.pos());
    let message = error.to_string();
    let cause = message.replace(&format!(" at {position}"), "");
    let start = if cause == message {
        // An error with no position is one of a file cut short.
        xml.trim_end().len()
    } else {
        let line: usize =
            xml.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
        line + xml[line..]
            .chars()
            .take(position.col as usize - 1)
            .map(char::len_utf8)
            .sum::<usize>()
    };
    let hint = "check that tags and quotes pair up, and write & and < in text as &amp; and &lt;";
    edges.error(offset + start..offset + start + 1, format!("the XML is malformed: {cause}"), hint)
}

/// Refuses elements nested too deeply, and entities that could expand beyond the limit on a file.
fn check_shape(edges: &Edges<'_>) -> Result<(), ReadError> {
    let text = edges.text;
    let (mut depth, mut position, mut longest_entity, mut entities_nest) = (0usize, 0, 0, false);
    while let Some(start) = text[position..].find('<').map(|found| position + found) {
        let tag = &text[start..markup(text, start).end];
        position = start + tag.len();
        if tag.starts_with("<!ENTITY") {
            longest_entity = tag.len().max(longest_entity);
            entities_nest |= tag.contains('&');
            if tag[1..].contains('<') {
                return Err(edges.error(
                    start..position,
                    "this entity holds markup",
                    "write its elements where they are used",
                ));
            }
        } else if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !(tag.starts_with("<!") || tag.starts_with("<?") || tag.ends_with("/>")) {
            depth += 1;
        }
        if depth > DEEPEST {
            return Err(edges.error(
                start..position,
                format!("elements nest more than {DEEPEST} deep"),
                "check that each one is closed",
            ));
        }
    }
    // The parser follows at most 255 references from each one in the text.
    let each = longest_entity as u64 * if entities_nest { 256 } else { 1 };
    Ok(edges
        .limits
        .check(Limit::FileBytes, each.saturating_mul(text.matches('&').count() as u64))?)
}

/// The tag, comment or declaration that starts here. A DOCTYPE ends where its declarations start.
fn markup(text: &str, start: usize) -> Span {
    let rest = &text[start..];
    let delimited = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
        .into_iter()
        .find(|(opening, _)| rest.starts_with(opening));
    let length = match delimited {
        Some((opening, closing)) => {
            rest[opening.len()..].find(closing).map(|at| opening.len() + at + closing.len())
        }
        None => {
            // The parser ends other declarations at the first `>`, quoted or not.
            let has_quotes = !rest.starts_with("<!")
                || rest.starts_with("<!ENTITY")
                || rest.starts_with("<!DOCTYPE");
            let mut quote = None;
            let ends = |byte| {
                match quote {
                    Some(opening) if byte == opening => quote = None,
                    None if has_quotes && matches!(byte, b'"' | b'\'') => quote = Some(byte),
                    _ => {}
                }
                quote.is_none() && (byte == b'>' || (byte == b'[' && rest.starts_with("<!DOCTYPE")))
            };
            rest.bytes().position(ends).map(|at| at + 1)
        }
    };
    start..start + length.unwrap_or(rest.len())
}
