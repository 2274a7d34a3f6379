//! One value for each of some names.

use num_rational::BigRational;

use super::header::Matcher;
use super::{Pair, assignments, distinct, json, value};
use crate::Limits;
use crate::expr::Names;
use crate::io::ReadError;
use crate::io::error::abridged;
use crate::io::guess::head;
use crate::io::table::{
    Cell, Delimiter, LABEL_TITLES, MOST_TITLE_ROWS, Numerals, Rows, WEIGHT_TITLES,
};

/// Reads names and their exact values, in the order given, from `name = value` lines, a JSON object,
/// or a table with a row or a column for each name. A column's title may differ in letter case from
/// one of the `variables`.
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
    let (pairs, delimiter) = if json::is_json(text) {
        (json_pairs(text)?, Delimiter::Spaces)
    } else if assignments::is_list(text) {
        (assignments::read(text)?, Delimiter::Spaces)
    } else {
        table_pairs(text, &distinct(variables))?
    };
    if pairs.is_empty() {
        return Err(ReadError::new("there are no weights")
            .with_hint("write a line such as x = 3/4 for each variable"));
    }
    let numerals = Numerals::of(pairs.iter().map(|(_, value)| value.text.as_ref()), delimiter);
    let (mut names, mut weights) = (Names::default(), Vec::new());
    for (name, cell) in pairs {
        let weight = value(&cell, text, numerals, limits)?;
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
    Ok(weights)
}

/// The columns of the names and of the values, if these are their titles.
fn titled<'a>(titles: impl Iterator<Item = &'a Cell<'a>>) -> Option<(usize, usize)> {
    let titles: Vec<String> = titles.map(Cell::title).collect();
    let find = |word: &str| titles.iter().position(|title| title == word);
    let value = WEIGHT_TITLES.into_iter().find_map(find)?;
    Some((
        LABEL_TITLES
            .into_iter()
            .find_map(find)
            .or((titles.len() == 2 && value == 1).then_some(0))?,
        value,
    ))
}

fn json_pairs(text: &str) -> Result<Vec<Pair<'_>>, ReadError> {
    let mut pairs = Vec::new();
    for record in json::records(text)? {
        match titled(record.iter().map(|(key, _)| key)) {
            Some((name, value)) if !Numerals::is_number(&record[name].1.text) => {
                pairs.push((record[name].1.clone(), record[value].1.clone()));
            }
            _ => pairs.extend(record),
        }
    }
    Ok(pairs)
}

fn has_number(row: &[Cell<'_>]) -> bool {
    row.len() > 1 && row.iter().any(|cell| Numerals::is_number(&cell.text))
}

fn table_pairs<'a>(
    text: &'a str,
    variables: &Names,
) -> Result<(Vec<Pair<'a>>, Delimiter), ReadError> {
    // In `x 0,5` the comma is part of the number.
    let is_spaced = |row: &Vec<Cell<'_>>| {
        row.len() == 2 && Numerals::is_number(&row[1].text) && !row[0].text.ends_with([',', ';'])
    };
    let spaced = Rows::new(head(text), Delimiter::Spaces).sample();
    let below_header = &spaced[usize::from(spaced.len() > 1)..];
    let detected = Delimiter::detect(head(text))
        .filter(|_| below_header.is_empty() || !below_header.iter().all(is_spaced));
    let delimiter = detected.unwrap_or(Delimiter::Spaces);

    let mut reader = Rows::new(text, delimiter);
    let (mut rows, mut row) = (Vec::new(), Vec::new());
    while reader.read(&mut row)? {
        rows.push(std::mem::take(&mut row));
    }
    let all_numbers = |row: &[Cell<'_>]| {
        row.iter().all(|cell| cell.text.is_empty() || Numerals::is_number(&cell.text))
    };
    let header = rows
        .iter()
        .take(MOST_TITLE_ROWS)
        .enumerate()
        .find_map(|(index, row)| Some((index, titled(row.iter())?)));
    let (start, (name, value), width) = match (header, rows.as_slice()) {
        (None, [above @ .., names, values])
            if all_numbers(values)
                && !has_number(names)
                && !above.iter().any(|row| has_number(row)) =>
        {
            return Ok((columns(names, values, variables, text)?, delimiter));
        }
        (Some((index, columns)), _) => (index + 1, columns, rows[index].len()),
        // Rows of words above the first value are a title or a header. `x1,oops` is neither.
        (None, _) => {
            let above_last = rows.iter().take(rows.len().saturating_sub(1));
            (above_last.take_while(|row| row.iter().all(is_word)).count(), (0, 1), 2)
        }
    };
    let pair = |row: &Vec<_>| match (row.get(name), row.get(value)) {
        (Some(name), Some(value)) if row.len() <= width => {
            Ok(Pair::from([name, value].map(Cell::clone)))
        }
        _ => Err(uneven(text, row)),
    };
    Ok((rows[start..].iter().map(pair).collect::<Result<_, _>>()?, delimiter))
}

fn is_word(cell: &Cell<'_>) -> bool {
    let is_truth = ["true", "false"].contains(&cell.title().as_str());
    cell.text.len() != 1 && !cell.text.contains(|c: char| c.is_ascii_digit()) && !is_truth
}

/// The pairs in a row of titles above a row of values.
fn columns<'a>(
    titles: &[Cell<'a>],
    values: &[Cell<'a>],
    variables: &Names,
    text: &str,
) -> Result<Vec<Pair<'a>>, ReadError> {
    if titles.len() != values.len() {
        return Err(uneven(text, values));
    }
    let names =
        titles.iter().zip(Matcher::new(variables).columns(titles)).map(|(title, variable)| Cell {
            text: variable
                .map_or_else(|| title.text.clone(), |id| variables.name(id).to_owned().into()),
            ..title.clone()
        });
    Ok(names.zip(values.iter().cloned()).filter(|(name, _)| !name.text.is_empty()).collect())
}

fn uneven(text: &str, row: &[Cell<'_>]) -> ReadError {
    ReadError::new("this row does not give one value for each name")
        .at(text, Cell::span_of(row))
        .with_hint(
            "write a row `name,value` for each variable, or a row of names above one row of values",
        )
}
