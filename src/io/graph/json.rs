//! Graphs in JSON: node-link data as networkx, D3 and Cytoscape have it, tables of edges as pandas
//! writes them, and objects that map each vertex to its successors.

use std::borrow::Cow;

use super::columns::{choose_ends, titled_ends};
use super::{Edges, matrix};
use crate::io::decode::head;
use crate::io::table::evidence::counts_from;
use crate::io::table::json::{self, Json, Member};
use crate::io::table::records::{Record, Records};
use crate::io::table::{Cell, Layout, Numerals};
use crate::io::{ReadError, Span};

const HINT: &str =
    r#"write {"nodes": […], "edges": [{"source": "s", "target": "t", "weight": 2}, …]}"#;
const EDGE_LISTS: [&str; 3] = ["edges", "links", "arcs"];
/// Objects inside a node or an edge that hold its attributes.
const WRAPPERS: [&str; 4] = ["data", "attributes", "metadata", "properties"];
/// How many edges are looked at to tell their ends.
const SAMPLE_EDGES: usize = 200;

/// Whether the text opens as JSON does, and has more in it than names with their numbers.
pub(in crate::io) fn starts(text: &str) -> bool {
    json::starts_with_rows(text)
        || json::first_name(text).is_some_and(|(_, rest)| {
            text.trim_start().starts_with('[')
                || head(rest).contains(['{', '[']) && !rest.starts_with(char::is_alphabetic)
                || ["true", "false", "True", "False"].iter().any(|word| rest.starts_with(word))
        })
}

pub(super) fn read(edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let mut values = json::parse(edges.text)?;
    let mut root = match values.len() {
        1 => values.remove(0),
        _ => Json::Array(values, 0..1),
    };
    // Each of these formats wraps its graph in one more object.
    loop {
        if let Some(directed) = root
            .get("directed")
            .and_then(Json::scalar)
            .filter(|cell| ["false", "False", "0"].contains(&cell.text.as_ref()))
        {
            return Err(edges.undirected(directed.span.clone(), "export it as a directed graph"));
        }
        let has_edges = |graph: &Json<'_>| EDGE_LISTS.iter().any(|key| graph.get(key).is_some());
        root = match (root.get("graphs").and_then(Json::items), root.get("graph")) {
            (Some([_, second, ..]), _) => {
                return Err(edges.error(
                    second.span(),
                    "this is a second graph",
                    "keep one graph in a file",
                ));
            }
            (Some([_]), _) => match root.take("graphs") {
                Some(Json::Array(mut graphs, _)) => graphs.remove(0),
                _ => break,
            },
            (_, Some(graph)) if has_edges(graph) && !has_edges(&root) => {
                root.take("graph").unwrap_or(root)
            }
            _ => match root.take("elements") {
                Some(elements) => elements,
                None => break,
            },
        };
    }
    let listed = EDGE_LISTS.iter().find_map(|key| root.get(key)?.items());
    let adjacency = root.get("adjacency").and_then(Json::items);
    match (listed.or(root.items()), adjacency.zip(root.get("nodes").and_then(Json::items))) {
        (Some(list), _) => read_list(list, edges)?,
        (None, Some((lists, nodes))) => read_adjacency(nodes, lists, edges)?,
        (None, None) if is_frame(&root, edges.layout()) => return read_frame(root, edges),
        (None, None) => return read_successors(&root, edges),
    }
    if let Some(nodes) = root.get("nodes") {
        name_nodes(nodes, edges);
    }
    Ok(())
}

/// A vertex's name. networkx writes a tuple as a list.
fn name<'a>(value: &Json<'a>) -> Option<Cell<'a>> {
    let Some(items) = value.items() else {
        return value.scalar().filter(|cell| !cell.is_null()).cloned();
    };
    let parts: Option<Vec<&str>> =
        items.iter().map(|item| Some(item.scalar()?.text.as_ref())).collect();
    Some(Cell {
        text: format!("({})", parts?.join(", ")).into(),
        span: value.span(),
        is_quoted: true,
    })
}

/// An object's single values, with those of the objects that wrap its attributes.
fn record<'a>(object: &Json<'a>) -> Record<'a> {
    let wrapped = WRAPPERS.iter().filter_map(|key| object.get(key)).flat_map(Json::members);
    // D3 replaces the name of an end with its node.
    let value = |value: &Json<'a>| name(value.get("id").unwrap_or(value));
    let pair = |(key, member): &Member<'a>| Some((key.clone(), value(member)?));
    let own = object.members().iter().filter(|(key, value)| {
        !(WRAPPERS.contains(&key.text.as_ref()) && value.scalar().is_none())
    });
    own.chain(wrapped).filter_map(pair).collect()
}

fn get<'a, 'r>(record: &'r Record<'a>, key: &str) -> Option<&'r Cell<'a>> {
    record.iter().find(|(name, _)| name.text == key).map(|(_, value)| value)
}

fn read_list(list: &[Json<'_>], edges: &mut Edges<'_>) -> Result<(), ReadError> {
    if list.iter().all(|item| item.items().is_some()) {
        return read_rows(list, edges);
    }
    // Cytoscape may list nodes and edges together.
    let is_node = |item: &&Json<'_>| {
        item.get("data").is_some_and(|data| {
            data.get("id").is_some() && data.get("source").is_none() && item.get("source").is_none()
        })
    };
    let records = list.iter().filter(|item| !is_node(item)).map(|item| (record(item), item.span()));
    read_records(records, edges)
}

/// Lists of two ends, a label and a weight; or else the rows of a matrix.
fn read_rows(rows: &[Json<'_>], edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let rows: Vec<(&[Json<'_>], Span)> =
        rows.iter().map(|row| (row.items().unwrap_or_default(), row.span())).collect();
    let is_zero = |entry: &Json<'_>| {
        entry.scalar().is_some_and(|cell| !cell.is_quoted && matrix::is_zero(&cell.text))
    };
    let is_matrix = rows.iter().all(|(row, _)| row.len() == rows.len())
        && rows.iter().any(|(row, _)| row.iter().all(is_zero));
    for (number, (row, span)) in (1usize..).zip(rows) {
        if is_matrix {
            for (column, entry) in (1usize..).zip(row).filter(|(_, entry)| !is_zero(entry)) {
                add(&number.to_string(), &column.to_string(), entry, edges)?;
            }
            continue;
        }
        let (Some(from), Some(to)) = (row.first().and_then(name), row.get(1).and_then(name)) else {
            return Err(edges.error(span, "an edge needs two ends", HINT));
        };
        edges.add(&from.text, &to.text, span)?;
        row[2..].iter().try_for_each(|data| describe(data, edges))?;
    }
    Ok(())
}

fn add(from: &str, to: &str, data: &Json<'_>, edges: &mut Edges<'_>) -> Result<(), ReadError> {
    edges.add(from, to, data.span())?;
    describe(data, edges)
}

/// Gives the latest edge a weight, a label, or an object of attributes.
fn describe(data: &Json<'_>, edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let is_read = match data {
        Json::Scalar(cell) => {
            cell.is_null()
                || edges.label_or_weight(cell, !cell.is_quoted || Numerals::is_number(&cell.text))
        }
        Json::Object(..) => {
            return record(data)
                .iter()
                .try_for_each(|(key, value)| edges.attribute(&key.text, value));
        }
        Json::Array(..) => false,
    };
    is_read.then_some(()).ok_or_else(|| {
        edges.error(data.span(), "an edge has at most one label and one weight", HINT)
    })
}

fn read_records<'a>(
    records: impl Iterator<Item = (Record<'a>, Span)> + Clone,
    edges: &mut Edges<'_>,
) -> Result<(), ReadError> {
    let sample: Vec<(Record<'_>, Span)> = records.clone().take(SAMPLE_EDGES).collect();
    let Some((first, span)) = sample.first() else { return Ok(()) };
    let titles: Vec<&str> = first.iter().map(|(key, _)| key.text.as_ref()).collect();
    if titles.iter().filter(|title| !title.is_empty()).count() < 2 {
        return Err(edges.error(span.clone(), "an edge needs two ends", HINT));
    }
    let rows =
        sample.iter().map(|(record, _)| record.iter().map(|(_, value)| value.clone()).collect());
    let (from, to) = choose_ends(&titles, &rows.collect::<Vec<_>>(), edges)?;
    let keys = [titles[from], titles[to]];
    for (record, span) in records {
        let [Some(from), Some(to)] = keys.map(|key| get(&record, key).filter(|end| !end.is_null()))
        else {
            return Err(edges.error(
                span,
                "an edge needs two ends",
                format!("give it `{}` and `{}`, as the first has", keys[0], keys[1]),
            ));
        };
        edges.add(&from.text, &to.text, span)?;
        let mut data = record
            .iter()
            .filter(|(key, value)| !keys.contains(&key.text.as_ref()) && !value.is_null());
        data.try_for_each(|(key, value)| edges.attribute(&key.text, value))?;
    }
    Ok(())
}

/// networkx's `adjacency_data`: for each node, a list of its edges, each with the `id` of its head.
fn read_adjacency(
    nodes: &[Json<'_>],
    lists: &[Json<'_>],
    edges: &mut Edges<'_>,
) -> Result<(), ReadError> {
    let id = |object: &Json<'_>, edges: &Edges<'_>| {
        let id = object.get("id").and_then(name).map(|id| id.text.into_owned());
        id.ok_or_else(|| edges.error(object.span(), "this needs the `id` of a node", HINT))
    };
    if nodes.len() != lists.len() {
        return Err(
            ReadError::new("`adjacency` does not have a list for each node").with_hint(HINT)
        );
    }
    for (node, list) in nodes.iter().zip(lists) {
        let from = id(node, edges)?;
        let list =
            list.items().ok_or_else(|| edges.error(list.span(), "a list belongs here", HINT))?;
        list.iter().try_for_each(|edge| add(&from, &id(edge, edges)?, edge, edges))?;
    }
    Ok(())
}

/// Records the names that nodes show. Where edges give positions in the list of nodes, those are their names.
fn name_nodes(nodes: &Json<'_>, edges: &mut Edges<'_>) {
    let listed = nodes
        .items()
        .unwrap_or_default()
        .iter()
        .map(|node| (name(node).or_else(|| get(&record(node), "id").cloned()), node));
    let keyed = nodes.members().iter().map(|(id, node)| (Some(id.clone()), node));
    let nodes: Vec<(Option<Cow<'_, str>>, Record<'_>)> =
        listed.chain(keyed).map(|(id, node)| (id.map(|id| id.text), record(node))).collect();
    let is_end = |id: &Cow<'_, str>| edges.builder.vertices().find(id).is_some();
    let is_by_position = !nodes.iter().filter_map(|(id, _)| id.as_ref()).any(is_end);
    for (position, (id, record)) in nodes.iter().enumerate() {
        let mut shown =
            ["label", "name"].into_iter().filter_map(|key| Some(get(record, key)?.text.as_ref()));
        match id.as_deref() {
            Some(id) if !is_by_position => {
                edges.vertices.declare(id);
                shown.for_each(|name| edges.vertices.alias(id, name));
            }
            id => edges
                .vertices
                .rename(&position.to_string(), id.or(shown.next()).unwrap_or_default()),
        }
    }
}

fn names_ends(titles: &[&str], layout: &Layout) -> bool {
    match layout.titles_of(&["from", "to"])[..] {
        [] => titled_ends(titles).is_some(),
        ref stated => stated.iter().all(|title| Layout::position(title, titles).is_some()),
    }
}

/// Whether an object is a table of edges, by columns or by rows.
fn is_frame(root: &Json<'_>, layout: &Layout) -> bool {
    let Some((_, first)) = root.members().first() else { return false };
    let length = |column: &Json<'_>| column.items().map(<[_]>::len);
    let all = |is: &dyn Fn(&Json<'_>) -> bool| root.members().iter().all(|(_, value)| is(value));
    let (outer, inner) = (root.keys(), first.keys());
    let is_pandas = root.get("data").is_some()
        && ["columns", "schema"].iter().any(|key| root.get(key).is_some());
    let are_lists = all(&|column| column.is_flat_array() && length(column) == length(first));
    let are_objects =
        all(&|column| column.is_flat_object() && column.keys() == inner) && !is_square(root);
    let is_numbered = outer.len() > 1 && !inner.is_empty() && counts_from(0, inner.iter().copied());
    is_pandas
        || ((are_lists || all(&|value| value.scalar().is_some())) && names_ends(&outer, layout))
        || (are_objects
            && (names_ends(&outer, layout) || names_ends(&inner, layout) || is_numbered))
}

/// Whether an object of objects is a whole matrix, with nothing on its diagonal.
fn is_square(root: &Json<'_>) -> bool {
    let keys = root.keys();
    let is_blank = |entry: &Json<'_>| {
        entry.scalar().is_some_and(|cell| cell.is_null() || matrix::is_zero(&cell.text))
    };
    root.members()
        .iter()
        .enumerate()
        .all(|(at, (_, line))| line.keys() == keys && is_blank(&line.members()[at].1))
}

fn read_frame<'a>(frame: Json<'a>, edges: &mut Edges<'a>) -> Result<(), ReadError> {
    let layout = edges.layout();
    let reader =
        Records { text: edges.text, hint: HINT, are_titles: &|titles| names_ends(titles, layout) };
    let records = reader.of(vec![frame])?;
    let start = |record: &Record<'_>| record.last().map_or(0..0, |(_, value)| value.span.clone());
    read_records(records.iter().map(|record| (record.clone(), start(record))), edges)
}

/// `{"s": ["a", "b"]}`, `{"s": {"a": 2}}` or `{"s": {"a": {"weight": 2}}}`.
fn read_successors(root: &Json<'_>, edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let is_matrix = is_square(root);
    if is_matrix && !root.members().is_empty() {
        edges.note("the outer keys are taken for the columns of a matrix, where edges end, as pandas writes them", "a CSV file leaves no doubt");
    }
    for (vertex, successors) in root.members() {
        if successors.scalar().is_some_and(|cell| !cell.is_null())
            || ["nodes", "children"].contains(&vertex.text.as_ref()) && root.members().len() == 1
        {
            return Err(edges.error(
                vertex.span.clone(),
                "this JSON is not a graph that is read here",
                HINT,
            ));
        }
        edges.vertices.declare(&vertex.text);
        for item in successors.items().unwrap_or_default() {
            // A successor, or a list of one and its weight.
            let (head, data) = item.items().and_then(<[_]>::split_first).unwrap_or((item, &[]));
            let head =
                name(head).ok_or_else(|| edges.error(item.span(), "this is not a vertex", HINT))?;
            edges.add(&vertex.text, &head.text, head.span.clone())?;
            data.iter().try_for_each(|data| describe(data, edges))?;
        }
        for (other, data) in successors.members() {
            let parallel = data.members();
            if is_matrix {
                if data.scalar().is_some_and(|cell| !cell.is_null() && !matrix::is_zero(&cell.text))
                {
                    add(&other.text, &vertex.text, data, edges)?;
                }
            } else if !parallel.is_empty()
                && parallel.iter().all(|(key, edge)| {
                    matches!(edge, Json::Object(..)) && !WRAPPERS.contains(&key.text.as_ref())
                })
            {
                // A multigraph has an object for each key.
                parallel
                    .iter()
                    .try_for_each(|(_, edge)| add(&vertex.text, &other.text, edge, edges))?;
            } else {
                add(&vertex.text, &other.text, data, edges)?;
            }
        }
    }
    Ok(())
}
