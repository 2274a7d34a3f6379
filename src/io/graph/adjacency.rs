//! Adjacency lists: each vertex, and then those that its edges lead to.

use rustc_hash::FxHashSet;

use super::columns::are_joined;
use super::{Edges, dictionary};
use crate::io::ReadError;
use crate::io::decode::head;
use crate::io::error::abridged;
use crate::io::table::evidence::{are_distinct, column};
use crate::io::table::{Cell, Delimiter, Numerals, Rows};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// `s a b`, or `s: a, b`.
    Lines,
    /// networkx's `s 2`, and then a line `a {'weight': 2}` for each of the two edges.
    Counted,
    /// igraph's LGL: `# s`, and then a line `a 2` for each edge.
    Headed,
}

/// The rows below the three lines of comments that networkx starts with, if they are there.
fn below_networkx_header(text: &str) -> Option<usize> {
    let lines: Vec<&str> = text.split_inclusive('\n').take(3).collect();
    let is_header = lines.len() == 3
        && lines.iter().all(|line| line.starts_with('#'))
        && lines[1].starts_with("# GMT ");
    is_header.then(|| lines.iter().map(|line| line.len()).sum())
}

fn rows(text: &str) -> Rows<'_> {
    let start = below_networkx_header(text).unwrap_or(0);
    let spaced = Rows::resumed(text, Delimiter::Spaces, start);
    let sample = spaced.sample();
    let is_spaced = sample.iter().flatten().any(dictionary::is_dictionary)
        || sample.iter().any(|row| row[0].text.starts_with('(') || row[0].text.ends_with(':'));
    match Delimiter::detect(head(&text[start..])) {
        Some(delimiter) if !is_spaced => Rows::resumed(text, delimiter, start),
        _ => spaced,
    }
}

impl Style {
    fn of(text: &str, sample: &[Vec<Cell<'_>>]) -> Self {
        if sample.iter().any(|row| row.len() == 2 && dictionary::is_dictionary(&row[1])) {
            Self::Counted
        } else if is_headed(head(text), sample) {
            Self::Headed
        } else {
            Self::Lines
        }
    }
}

fn heading(line: &str) -> Option<&str> {
    line.strip_prefix("# ")
        .map(str::trim)
        .filter(|name| !name.is_empty() && !name.contains(char::is_whitespace))
}

/// Whether the text can be LGL, and would make little sense as a list of edges with comments.
fn is_headed(text: &str, sample: &[Vec<Cell<'_>>]) -> bool {
    let is_fraction = |weight: &str| weight.parse::<f64>().is_ok_and(|it| it.fract() != 0.0);
    headings(text, sample).is_some_and(|tails| {
        column(sample, 0).any(|head| tails.contains(head))
            || (column(sample, 1).any(is_fraction) && !are_joined(sample, (0, 1)))
    })
}

/// The names in the comments, if each comment is one name and each row a name and perhaps a number.
fn headings<'a>(text: &'a str, sample: &[Vec<Cell<'_>>]) -> Option<FxHashSet<&'a str>> {
    let is_edge = |row: &Vec<Cell<'_>>| {
        row.len() == 1 || (row.len() == 2 && Numerals::is_number(&row[1].text))
    };
    if text.lines().next().and_then(heading).is_none()
        || sample.is_empty()
        || !sample.iter().all(is_edge)
    {
        return None;
    }
    let (mut tail, mut tails) = ("", FxHashSet::default());
    for line in text.lines() {
        match heading(line) {
            Some(name) => {
                tail = name;
                tails.insert(name);
            }
            None if line.starts_with('#') || line.split_whitespace().next() == Some(tail) => {
                return None;
            }
            None => {}
        }
    }
    Some(tails)
}

/// Whether the text can be an adjacency list, and not a list of edges.
pub(in crate::io) fn is_one(text: &str) -> bool {
    let reader = rows(text);
    let sample = reader.sample();
    let is_marked = |row: &Vec<Cell<'_>>| {
        !row[0].is_quoted && row[0].text.len() > 1 && row[0].text.ends_with(':')
    };
    let is_name = |cell: &Cell<'_>| !cell.text.contains(['+', '*', '^', '=', '/', '$', ';']);
    below_networkx_header(text).is_some()
        || (sample.len() > 1
            && sample.iter().all(is_marked)
            && sample.iter().flatten().all(is_name)
            && sample
                .iter()
                .skip(1)
                .any(|row| is_mentioned(row[0].text.trim_end_matches(':'), &sample)))
        || Style::of(text, &sample) != Style::Lines
        || (are_distinct(column(&sample, 0))
            && sample.iter().flatten().all(is_name)
            && gives_each_vertex_a_line(reader))
}

fn is_mentioned(name: &str, sample: &[Vec<Cell<'_>>]) -> bool {
    sample.iter().flat_map(|row| &row[1..]).any(|cell| bare(cell) == name)
}

/// Whether each vertex starts one line, so that a sink stands alone.
fn gives_each_vertex_a_line(mut rows: Rows<'_>) -> bool {
    // This spares a long list of edges the hashing below.
    let is_gap = |c: char| match rows.delimiter() {
        Delimiter::Spaces => c.is_whitespace(),
        Delimiter::Char(delimiter) => c == char::from(delimiter),
    };
    let may_be_lone = |line: &str| {
        line.contains(['"', '(', '#']) || !line.trim().trim_matches(is_gap).contains(is_gap)
    };
    if !rows.text().lines().any(may_be_lone) {
        return false;
    }
    let (mut tails, mut heads, mut row) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
    let mut has_sink = false;
    while rows.read(&mut row).unwrap_or(false) {
        has_sink |= row.len() == 1;
        if !tails.insert(row[0].text.clone()) {
            return false;
        }
        heads.extend(row.drain(1..).map(|cell| cell.text));
    }
    has_sink && !heads.is_empty() && heads.is_subset(&tails)
}

/// Says so if what is read as a list of edges could be an adjacency list that leaves out its sinks.
pub(super) fn note_resemblance(sample: &[Vec<Cell<'_>>], edges: &mut Edges<'_>) {
    let ends: FxHashSet<&str> = column(sample, 0).chain(column(sample, 1)).collect();
    let mut further = sample.iter().flat_map(|row| Cell::texts(row).skip(2)).peekable();
    let is_uneven = sample.iter().any(|row| row.len() != sample[0].len());
    let has_words = further.clone().any(|cell| !Numerals::is_number(cell));
    if sample.len() > 1
        && further.peek().is_some()
        && (is_uneven || has_words)
        && further.all(|cell| ends.contains(cell))
        && are_distinct(column(sample, 0))
    {
        edges.note(
            "each line is read as one edge, though all its words are vertices",
            "`--from adjlist` reads an adjacency list",
        );
    } else if !are_joined(sample, (0, 1)) && headings(head(edges.text), sample).is_some() {
        edges.note(
            "a line such as the first is skipped as a comment, though in LGL it names a vertex",
            "`--from lgl` reads it so",
        );
    }
}

/// A name without the punctuation of `s: [a, b]`.
fn bare<'a>(cell: &'a Cell<'_>) -> &'a str {
    if cell.is_quoted {
        &cell.text
    } else {
        cell.text.trim_start_matches('[').trim_end_matches([',', ']'])
    }
}

pub(super) fn read(edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let rows = rows(edges.text);
    match Style::of(edges.text, &rows.sample()) {
        Style::Lines if is_stated_lgl(edges.text, &rows.sample()) => read_headed(edges),
        Style::Lines => read_lines(rows, edges),
        Style::Counted => read_counted(rows, edges),
        Style::Headed => read_headed(edges),
    }
}

/// Whether a text that is known to be some adjacency list is LGL.
fn is_stated_lgl(text: &str, sample: &[Vec<Cell<'_>>]) -> bool {
    let is_even = sample.iter().all(|row| row.len() == sample[0].len());
    is_even && !are_joined(sample, (0, 1)) && headings(head(text), sample).is_some()
}

fn read_lines(mut rows: Rows<'_>, edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let (mut row, mut tails) = (Vec::new(), FxHashSet::default());
    while rows.read(&mut row)? {
        let is_sign =
            |cell: &Cell<'_>| !cell.is_quoted && [":", "->", "→"].contains(&cell.text.as_ref());
        let has_sign = row.get(1).is_some_and(is_sign);
        let marked = row[0].text.strip_suffix(':').filter(|_| !row[0].is_quoted);
        let (tail, is_punctuated) = (marked.unwrap_or(&row[0].text), has_sign || marked.is_some());
        for cell in &row[1 + usize::from(has_sign)..] {
            let head = if is_punctuated { bare(cell) } else { &cell.text };
            if !head.is_empty() {
                edges.add(tail, head, cell.span.clone())?;
            }
        }
        tails.insert(tail.to_owned());
    }
    let unlisted = edges.builder.vertices().iter().find(|vertex| !tails.contains(*vertex));
    match unlisted.filter(|_| below_networkx_header(edges.text).is_some()) {
        Some(vertex) => Err(ReadError::new(format!(
            "`{}` has no line of its own, which networkx gives every vertex",
            abridged(vertex)
        ))
        .with_hint(
            "the file is cut short, or names have spaces in them: write it with another delimiter",
        )),
        None => Ok(()),
    }
}

fn read_counted(mut rows: Rows<'_>, edges: &mut Edges<'_>) -> Result<(), ReadError> {
    const HINT: &str = "a vertex and the number of its edges come first, and then a line for each; names cannot have spaces";
    let (mut first, mut row) = (Vec::new(), Vec::new());
    while rows.read(&mut first)? {
        let count = first.get(1).and_then(|count| count.text.parse::<usize>().ok());
        let Some(count) = count.filter(|_| first.len() == 2) else {
            return Err(edges.error(
                Cell::span_of(&first),
                "this is not a vertex and the number of its edges",
                HINT,
            ));
        };
        for _ in 0..count {
            if !rows.read(&mut row)? {
                return Err(edges.error(
                    Cell::span_of(&first),
                    "the file ends before all these edges",
                    HINT,
                ));
            }
            edges.add(&first[0].text, &row[0].text, Cell::span_of(&row))?;
            match &row[1..] {
                [] => {}
                [data] if dictionary::is_dictionary(data) => dictionary::read(data, edges)?,
                _ => {
                    return Err(edges.error(
                        Cell::span_of(&row),
                        "this is not a vertex and the data of an edge",
                        HINT,
                    ));
                }
            }
        }
    }
    Ok(())
}

fn read_headed(edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let text = edges.text;
    let (mut rows, mut row, mut tail) = (Rows::new(text, Delimiter::Spaces), Vec::new(), "");
    loop {
        tail = text[rows.position()..].lines().next().and_then(heading).unwrap_or(tail);
        if !rows.read_line(&mut row)? {
            return Ok(());
        }
        match &row[..] {
            [] => {}
            [head, weight @ ..] if weight.len() < 2 => {
                edges.add(tail, &head.text, head.span.clone())?;
                weight.iter().for_each(|weight| edges.weight(weight));
            }
            _ => {
                return Err(edges.error(
                    Cell::span_of(&row),
                    "this is not a vertex and a weight",
                    "in LGL, names cannot have spaces",
                ));
            }
        }
    }
}
