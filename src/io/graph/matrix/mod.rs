//! Adjacency matrices, with or without names: the entry in a row and a column is the edge from the
//! row's vertex to the column's.
//!
//! A small matrix of numbers is also a list of edges. But a DAG has a sink, whose row of zeros would
//! be the loop `0 0`, so no table can be read as a DAG in both ways.

mod entry;
mod frame;

use rustc_hash::FxHashSet;

use super::Edges;
use crate::io::decode::head;
use crate::io::table::{Cell, Delimiter, Numerals, title};
use crate::io::{Note, ReadError};
use entry::Entry;
pub(super) use entry::is_zero;
use frame::Frame;

/// Whether the text is a matrix rather than a list of edges.
pub(in crate::io) fn is_one(text: &str) -> bool {
    delimiters(text).any(|delimiter| {
        Frame::of(text, delimiter, None, false).is_some_and(|frame| frame.is_convincing())
    })
}

/// In `0 0,5`, the comma is a part of a number.
fn delimiters(text: &str) -> impl Iterator<Item = Delimiter> {
    Delimiter::detect(head(text)).into_iter().chain([Delimiter::Spaces])
}

pub(super) fn read(edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let (text, layout) = (edges.text, edges.layout());
    let frames = delimiters(text)
        .filter_map(|delimiter| Frame::of(text, delimiter, layout.has_header, true));
    let Some(frame) = frames.min_by_key(|frame| !frame.is_convincing()) else {
        return Err(ReadError::new("this is not a square matrix")
            .with_hint("give it as many rows as columns, or name both its rows and its columns"));
    };
    edges.numerals = Numerals::new(layout, frame.body.delimiter());
    let [tails, heads] = frame.vertices(edges)?;
    tails.iter().chain(&heads).for_each(|name| edges.vertices.declare(name));

    note_totals(&tails, &heads, edges);

    // Where infinities mark the missing edges, as in a matrix of distances, a zero is a length.
    let (mut infinities, mut zeros, mut unknown) = (0usize, 0usize, None);
    frame.each_row(usize::MAX, |row, cells| {
        for (cell, _) in cells.iter().zip(&heads).filter(|(_, head)| **head != tails[row]) {
            match Entry::of(&cell.text, layout) {
                Entry::Infinite => infinities += 1,
                Entry::Zero => zeros += 1,
                Entry::Blank if layout.is_missing(&cell.text) => {
                    unknown.get_or_insert_with(|| cell.text.clone());
                }
                _ => {}
            }
        }
        Ok(())
    })?;
    let has_lengths = infinities >= zeros;
    if let Some(word) = unknown.filter(|_| zeros > 0 && !layout.states_missing()) {
        edges.note(
            format_args!("both 0 and `{word}` are read as no edge"),
            format_args!("`--missing {word}` confirms it"),
        );
    }
    let (mut pairs, mut keeps_zeros) = (FxHashSet::default(), false);
    frame.each_row(usize::MAX, |row, cells| {
        let is_short = cells.len() < frame.width && frame.body.delimiter() == Delimiter::Spaces;
        if cells.len() > frame.width || is_short {
            let message = format!(
                "this row has {} entries, and the matrix has {} columns",
                cells.len(),
                frame.width
            );
            return Err(edges.error(
                Cell::span_of(cells),
                message,
                "write 0 where there is no edge",
            ));
        }
        for (cell, head) in cells.iter().zip(&heads) {
            let entry = Entry::of(&cell.text, layout);
            let is_length = entry == Entry::Zero && has_lengths && tails[row] != *head;
            keeps_zeros |= is_length;
            if entry.is_edge()
                || is_length
                || (entry == Entry::Infinite && !has_lengths && tails[row] != *head)
            {
                edges.add(&tails[row], head, cell.span.clone())?;
                pairs.insert((&tails[row], head));
                match entry {
                    Entry::Word => edges.label(cell),
                    Entry::Truth => edges.weight(&Cell { text: "1".into(), ..cell.clone() }),
                    _ => edges.weight(cell),
                }
            }
        }
        Ok(())
    })?;
    if keeps_zeros {
        edges.note(
            "infinities mark the missing edges, so a zero is read as an edge",
            "leave a cell empty for no edge",
        );
    }
    if pairs.iter().any(|(tail, head)| tail != head)
        && pairs.iter().all(|&(tail, head)| pairs.contains(&(head, tail)))
    {
        let start = frame.body.position();
        return Err(
            edges.undirected(start..start, "the matrix is symmetric: keep one triangle of it")
        );
    }
    Ok(())
}

/// Says so if the last row or column may only add up the others.
fn note_totals(tails: &[String], heads: &[String], edges: &mut Edges<'_>) {
    const TOTALS: [&str; 5] = ["total", "totals", "grandtotal", "sum", "all"];
    for (kind, names, others) in [("row", tails, heads), ("column", heads, tails)] {
        let is_total = |name: &&String| TOTALS.contains(&title(name).as_str());
        if let Some(name) = names.last().filter(is_total).filter(|it| !others.contains(it)) {
            let note = Note::new(format_args!("the {kind} `{name}` is read as a vertex"));
            edges.notes.push(note.with_remedy("remove it if it adds up the others").warning());
        }
    }
}
