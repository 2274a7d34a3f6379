//! Which columns of a table hold the two ends of an edge.

use rustc_hash::FxHashSet;

use super::Edges;
use crate::io::ReadError;
use crate::io::error::abridged;
use crate::io::table::evidence::{are_distinct, are_numbers, column, counts};
use crate::io::table::{Cell, LABEL_TITLES, WEIGHT_TITLES, is_index_title, title, words};

/// Titles of the two ends that are seldom the names of vertices.
const USUAL: [(&str, &str); 21] = [
    ("from", "to"),
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("origin", "destination"),
    ("tail", "head"),
    ("parent", "child"),
    ("predecessor", "successor"),
    ("origin", "dest"),
    ("src", "tgt"),
    ("src", "target"),
    ("pred", "succ"),
    ("prev", "next"),
    ("previous", "next"),
    ("orig", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("caller", "callee"),
    ("upstream", "downstream"),
];
/// Titles that vertices often have too. `1` and `2` are what is left of `node1` and `node2`.
const VERTEX_LIKE: [(&str, &str); 7] = [
    ("start", "end"),
    ("source", "sink"),
    ("u", "v"),
    ("i", "j"),
    ("1", "2"),
    ("v1", "v2"),
    ("row", "col"),
];

/// How surely titles name the ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wording {
    /// `from` and `to`.
    Usual,
    /// `From Station` and `To Station`.
    Longer,
    /// `u` and `v`.
    VertexLike,
}

pub(super) type Ends = (usize, usize);

/// The columns whose titles name the ends.
pub(super) fn titled_ends(titles: &[&str]) -> Option<(Ends, Wording)> {
    let bare: Vec<String> = titles.iter().map(|text| title(text)).collect();
    // `1` is a title only as a part of one.
    let find = |word: &str| {
        (0..bare.len()).find(|&at| bare[at] == word && titles[at].parse::<u8>().is_err())
    };
    let exact =
        |pairs: &[(&str, &str)]| pairs.iter().find_map(|&(from, to)| find(from).zip(find(to)));
    let longer = |pairs| longer_ends(titles, pairs).map(|ends| (ends, Wording::Longer));
    (exact(&USUAL).map(|ends| (ends, Wording::Usual)))
        .or_else(|| longer(&USUAL))
        .or_else(|| exact(&VERTEX_LIKE).map(|ends| (ends, Wording::VertexLike)))
        .or_else(|| longer(&VERTEX_LIKE[..2]))
}

/// Two titles that differ only in a pair of words, as `from_stop_id` and `to_stop_id` do.
fn longer_ends(titles: &[&str], pairs: &[(&str, &str)]) -> Option<Ends> {
    /// These follow `start` and `end` in titles that are not those of vertices.
    const MEASURES: [&str; 9] = ["time", "date", "day", "year", "x", "y", "lat", "lon", "lng"];
    let is_fit =
        |word: &String| !word.starts_with(char::is_numeric) && !MEASURES.contains(&word.as_str());
    let worded: Vec<Vec<String>> = titles.iter().map(|title| words(title)).collect();
    pairs.iter().find_map(|&(from, to)| {
        worded.iter().enumerate().filter(|(_, words)| words.iter().all(is_fit)).find_map(
            |(at, words)| {
                let position = words.iter().position(|word| word == from)?;
                let mut partner = words.clone();
                to.clone_into(&mut partner[position]);
                Some((at, worded.iter().position(|other| *other == partner)?))
            },
        )
    })
}

/// Whether the row names the two ends of an edge as only a header does.
pub(in crate::io) fn has_usual_ends(row: &[Cell<'_>]) -> bool {
    matches!(titled_ends(&Vec::from_iter(Cell::texts(row))), Some((_, Wording::Usual)))
}

pub(super) fn is_data_title(text: &str) -> bool {
    let title = title(text);
    LABEL_TITLES.iter().chain(&WEIGHT_TITLES).any(|known| *known == title)
}

/// The ends under these titles: as stated, or else as titled, or else as the `sample` suggests.
/// Where there is no header, each title is empty.
pub(super) fn choose_ends(
    titles: &[&str],
    sample: &[Vec<Cell<'_>>],
    edges: &mut Edges<'_>,
) -> Result<Ends, ReadError> {
    let [from, to] = ["from", "to"].map(|role| edges.layout().choose(role, titles));
    let stated = (from?.column(), to?.column());
    let is_untitled = titles.iter().all(|title| title.is_empty());
    let titled = titled_ends(titles).map(|(ends, _)| ends);
    let (from, to) = match titled {
        Some(ends) => ends,
        None if is_untitled => untitled_ends(sample),
        None => likeliest_ends(titles, sample),
    };
    let other =
        |stated: usize, first: usize, second: usize| if first == stated { second } else { first };
    match stated {
        (Some(from), Some(to)) if from == to => {
            return Err(ReadError::new("one column cannot hold both ends of an edge")
                .with_hint("check `--columns`"));
        }
        (Some(from), Some(to)) => return Ok((from, to)),
        (Some(stated), None) => return Ok((stated, other(stated, to, from))),
        (None, Some(stated)) => return Ok((other(stated, from, to), stated)),
        (None, None) => {}
    }
    if is_untitled && from > 0 {
        edges.note(
            "the first column is taken for an index, and the next two for the ends",
            "`--columns from=1,to=2` reads it as vertices",
        );
    } else if is_untitled && may_have_index(sample) {
        edges.note(
            "the first column is read as vertices, though it counts the rows",
            "`--columns from=2,to=3` reads it as an index",
        );
    } else if !is_untitled && titled.is_none() {
        let [from, to] = [from, to].map(|at| abridged(titles.get(at).unwrap_or(&"")));
        edges.note(
            format_args!("each edge is taken to lead from `{from}` to `{to}`"),
            "`--columns from=TITLE,to=TITLE` settles it",
        );
    }
    Ok((from, to))
}

/// The first two columns, unless the first counts the rows and cannot hold vertices.
fn untitled_ends(sample: &[Vec<Cell<'_>>]) -> Ends {
    let has_too_many_numbers = || [2, 3].into_iter().all(|at| are_numbers(column(sample, at)));
    let is_index = sample.len() > 1
        && sample.iter().all(|row| row.len() > 2)
        && counts(column(sample, 0))
        && (has_too_many_numbers() && are_joined(sample, (1, 2))
            || has_loop(sample, (0, 1)) && !has_loop(sample, (1, 2))
            || !are_numbers(column(sample, 1)) && is_only_a_key(sample, [0, 1, 2]));
    if is_index { (1, 2) } else { (0, 1) }
}

/// Whether the first column counts the rows, and as vertices would make no path of two edges.
fn may_have_index(sample: &[Vec<Cell<'_>>]) -> bool {
    let is_alike =
        |one, other| are_numbers(column(sample, one)) == are_numbers(column(sample, other));
    !sample.is_empty()
        && sample.iter().all(|row| row.len() > 2)
        && counts(column(sample, 0))
        && !are_joined(sample, (0, 1))
        && !has_loop(sample, (1, 2))
        && is_alike(1, 2)
        && (!is_alike(0, 1) || are_joined(sample, (1, 2)))
}

/// The first two columns that are neither an index nor a label nor a weight.
pub(super) fn likeliest_ends(titles: &[&str], sample: &[Vec<Cell<'_>>]) -> Ends {
    let without = |is_out: &dyn Fn(&str) -> bool| {
        Some(Vec::from_iter((0..titles.len()).filter(|&at| !is_out(titles[at]))))
            .filter(|kept| kept.len() > 1)
    };
    let candidates = without(&|title| is_index_title(title) || is_data_title(title))
        .or_else(|| without(&|title| title.is_empty() || is_data_title(title)))
        .or_else(|| without(&str::is_empty));
    match candidates.as_deref() {
        Some(&[a, b, c, ..]) if is_only_a_key(sample, [a, b, c]) => (b, c),
        Some(&[a, b, ..]) => (a, b),
        _ => (0, 1),
    }
}

/// Whether the first of three columns identifies the rows, and the other two make the better graph.
pub(super) fn is_only_a_key(sample: &[Vec<Cell<'_>>], [a, b, c]: [usize; 3]) -> bool {
    are_distinct(column(sample, a))
        && !has_loop(sample, (b, c))
        && (has_loop(sample, (a, b)) || (!are_joined(sample, (a, b)) && are_joined(sample, (b, c))))
}

/// Whether, with these ends, some edge starts where another ends.
pub(super) fn are_joined(sample: &[Vec<Cell<'_>>], (from, to): Ends) -> bool {
    let tails: FxHashSet<&str> = column(sample, from).collect();
    column(sample, to).any(|head| !head.is_empty() && tails.contains(head))
}

fn has_loop(sample: &[Vec<Cell<'_>>], (from, to): Ends) -> bool {
    column(sample, from).zip(column(sample, to)).any(|(tail, head)| tail == head)
}
