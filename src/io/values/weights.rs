//! One value for each of some names.

use num_rational::BigRational;

use super::matcher::Matcher;
use super::weight_table::{WeightTable, titled};
use super::{Pair, Record, assignments, distinct, json_records, value};
use crate::Limits;
use crate::expr::Names;
use crate::io::decode::head;
use crate::io::error::abridged;
use crate::io::table::evidence::{are_numbers, below_comments, commented_header, row_like_comment};
use crate::io::table::{Cell, Delimiter, Layout, Numerals, Rows, json};
use crate::io::{Note, Noted, ReadError};

/// Reads names and their exact values, in the order given, from `name = value` lines, a JSON object,
/// or a table with a row or a column for each name. The `variables` show where the names stand, and
/// a column's title may differ from one in letter case.
///
/// ```
/// let weights = pathsum::io::read_weights("name;value\nx;0,75\n", ["x"], &Default::default())?;
/// assert_eq!(weights, [("x".to_owned(), "3/4".parse().unwrap())]);
/// # Ok::<(), pathsum::io::ReadError>(())
/// ```
pub fn read_weights<'a>(
    text: &str,
    variables: impl IntoIterator<Item = &'a str>,
    limits: &Limits,
) -> Result<Vec<(String, BigRational)>, ReadError> {
    Ok(read_weights_with(text, variables, &Layout::new(), limits)?.value)
}

/// [`read_weights`], for a file of which something is known, and with the guesses that it took.
pub fn read_weights_with<'a>(
    text: &str,
    variables: impl IntoIterator<Item = &'a str>,
    layout: &Layout,
    limits: &Limits,
) -> Result<Noted<Vec<(String, BigRational)>>, ReadError> {
    let (variables, mut notes) = (distinct(variables), Vec::new());
    let matcher = &Matcher::new(&variables);
    let (pairs, mut numerals) = if json::starts(text) {
        let records = json_records(text, matcher)?;
        let pairs = match as_table(&records) {
            Some(rows) => WeightTable { rows, text, matcher, layout, notes: &mut notes }.pairs()?,
            None => records.into_iter().flat_map(json_pairs).collect(),
        };
        (pairs, Numerals::with_grammar(layout))
    } else if assignments::is_list(text) {
        (assignments::read(text)?, Numerals::new(layout, Delimiter::Spaces))
    } else {
        let delimiter = delimiter(text, matcher);
        let rows = rows(text, delimiter, matcher, &mut notes)?;
        let pairs = WeightTable { rows, text, matcher, layout, notes: &mut notes }.pairs()?;
        (pairs, Numerals::new(layout, delimiter))
    };
    if pairs.is_empty() {
        return Err(ReadError::new("there are no weights")
            .with_hint("write a line such as x = 3/4 for each variable"));
    }
    pairs.iter().for_each(|(_, value)| numerals.observe(value));
    notes.extend(numerals.notes());
    let (mut names, mut weights) = (Names::default(), Vec::new());
    for (name, cell) in pairs {
        let weight = value(&cell, text, &numerals, limits)?;
        match weights.get(names.intern(&name.text).index()) {
            None => weights.push((name.text.into_owned(), weight)),
            Some((_, earlier)) if *earlier == weight => {}
            Some(_) => {
                let message = format!("`{}` already has another value", abridged(&name.text));
                return Err(ReadError::new(message)
                    .at(text, name.span)
                    .with_hint("remove one of the two"));
            }
        }
    }
    Ok(Noted { value: weights, notes })
}

/// Records as a header and rows, if they have the same names and are more than one set of weights.
fn as_table<'a>(records: &[Record<'a>]) -> Option<Vec<Vec<Cell<'a>>>> {
    let titles: Vec<Cell<'a>> = records.first()?.iter().map(|(name, _)| name.clone()).collect();
    let is_alike = |record: &Record<'_>| {
        record.iter().map(|(name, _)| name.text.as_ref()).eq(Cell::texts(&titles))
    };
    let has_words =
        || records[0].iter().any(|(_, value)| !super::is_value(&value.text) && value.is_quoted);
    let is_table = titles.len() > 1
        && records.iter().all(is_alike)
        && (titles[0].text.is_empty() || (titles.len() == 2 || records.len() > 1) && has_words());
    let rows = records.iter().map(|record| record.iter().map(|(_, value)| value.clone()).collect());
    is_table.then(|| [titles.clone()].into_iter().chain(rows).collect())
}

/// A record is one name and its value under titles, or else names and values.
fn json_pairs(record: Record<'_>) -> Vec<Pair<'_>> {
    match titled(record.iter().map(|(key, _)| key)) {
        Some(columns) if !Numerals::is_number(&record[columns.name].1.text) => {
            vec![(record[columns.name].1.clone(), record[columns.value].1.clone())]
        }
        _ => record,
    }
}

/// The delimiter that lays the most variables bare.
fn delimiter(text: &str, matcher: &Matcher<'_>) -> Delimiter {
    let head = head(below_comments(text));
    let Some(detected) = Delimiter::detect(head) else { return Delimiter::Spaces };
    let [spaced, delimited] =
        [Delimiter::Spaces, detected].map(|delimiter| Rows::new(head, delimiter).sample());
    let named = |rows: &[Vec<Cell<'_>>]| {
        rows.iter().flatten().filter(|cell| matcher.find(&cell.text).is_some()).count()
    };
    // In `x 0,5` the comma is part of the number.
    let is_spaced = |row: &Vec<Cell<'_>>| {
        row.len() == 2 && Numerals::is_number(&row[1].text) && !row[0].text.ends_with([',', ';'])
    };
    let below_header = &spaced[usize::from(spaced.len() > 1)..];
    let looks_spaced = !below_header.is_empty() && below_header.iter().all(is_spaced);
    if (named(&spaced), looks_spaced) > (named(&delimited), false) {
        Delimiter::Spaces
    } else {
        detected
    }
}

fn rows<'a>(
    text: &'a str,
    delimiter: Delimiter,
    matcher: &Matcher<'_>,
    notes: &mut Vec<Note>,
) -> Result<Vec<Vec<Cell<'a>>>, ReadError> {
    let top = Rows::new(text, delimiter);
    let (mut reader, mut rows, mut row) = (top.clone(), Vec::new(), Vec::new());
    while reader.read(&mut row)? {
        rows.push(std::mem::take(&mut row));
    }
    if let [only] = &rows[..]
        && are_numbers(Cell::texts(only))
        && let Some(titles) =
            commented_header(text, only).filter(|titles| matcher.count(Cell::texts(titles)) > 0)
    {
        rows.insert(0, titles);
    }
    // Only what stands before a name can start with `#` and not hide it on purpose.
    if let Some(last) =
        rows.last().filter(|last| last.len() > 2 && matcher.find(&last[0].text).is_none())
    {
        notes.extend(row_like_comment(&top, last.len()));
    }
    Ok(rows)
}
