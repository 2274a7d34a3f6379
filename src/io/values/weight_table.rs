//! A table of weights, with a row for each name or a column for each.
//!
//! The variables that are wanted show which it is, and where the names stand. Titles decide only
//! where no name is a variable.

use rustc_hash::FxHashSet;

use super::matcher::Matcher;
use super::{Pair, is_value};
use crate::io::error::abridged;
use crate::io::table::evidence::{RowNames, column, counts, numbers_the_columns};
use crate::io::table::{
    Cell, LABEL_TITLES, Layout, MOST_TITLE_ROWS, Numerals, WEIGHT_TITLES, is_index_title,
};
use crate::io::{Note, ReadError};

type Row<'a> = Vec<Cell<'a>>;

pub(super) struct WeightTable<'a, 'c> {
    pub(super) rows: Vec<Row<'a>>,
    pub(super) text: &'a str,
    pub(super) matcher: &'c Matcher<'c>,
    pub(super) layout: &'c Layout,
    pub(super) notes: &'c mut Vec<Note>,
}

/// Where a table with a row for each name has them.
pub(super) struct Columns {
    pub(super) name: usize,
    pub(super) value: usize,
}

/// The columns of the names and of the values, if these are their titles.
pub(super) fn titled<'a>(titles: impl Iterator<Item = &'a Cell<'a>>) -> Option<Columns> {
    let titles: Vec<String> = titles.map(Cell::title).collect();
    let find = |word: &str| titles.iter().position(|title| title == word);
    let value = WEIGHT_TITLES.into_iter().find_map(find)?;
    let name = LABEL_TITLES
        .into_iter()
        .find_map(find)
        .or((titles.len() == 2 && value == 1).then_some(0))?;
    Some(Columns { name, value })
}

fn has_number(row: &[Cell<'_>]) -> bool {
    row.len() > 1 && Cell::texts(row).any(Numerals::is_number)
}

/// Whether a row has a value in a column other than this.
fn has_value(row: &[Cell<'_>], name: usize) -> bool {
    row.iter().enumerate().any(|(at, cell)| at != name && is_value(&cell.text))
}

impl<'a> WeightTable<'a, '_> {
    pub(super) fn pairs(mut self) -> Result<Vec<Pair<'a>>, ReadError> {
        if let [header, below @ ..] = &mut self.rows[..]
            && RowNames::of(header, below) != RowNames::Absent
            && (header.len() > 1
                || header[0].is_quoted
                    && below.len() == 1
                    && self.matcher.find(&below[0][0].text).is_none())
            && (header[0].is_quoted || !self.text[Cell::span_of(header)].contains(','))
        {
            *header = RowNames::titled(header);
        }
        let stated = self.stated_column("name")?;
        let (name, named_in_column) = self.name_column();
        let named_in_row = |index: &usize| self.matcher.count(Cell::texts(&self.rows[*index]));
        let above_last = 0..self.rows.len().saturating_sub(1).min(MOST_TITLE_ROWS);
        let top =
            above_last.filter(|&index| !has_number(&self.rows[index])).max_by_key(named_in_row);
        match (stated, top) {
            (Some(name), _) => self.by_rows(name),
            (None, Some(top)) if named_in_row(&top) > named_in_column => self.by_columns(top),
            _ if named_in_column > 0 => self.by_rows(name),
            _ => self.by_titles(),
        }
    }

    /// The header, if the layout names a column by its title.
    fn stated_header(&self) -> Option<usize> {
        let wanted = self.layout.titles_of(&["name", "value"]);
        let has_titles = |row: &Row<'_>| {
            let titles = Vec::from_iter(Cell::texts(row));
            wanted.iter().all(|title| Layout::position(title, &titles).is_some())
        };
        (!wanted.is_empty())
            .then(|| self.rows.iter().take(MOST_TITLE_ROWS).position(has_titles).unwrap_or(0))
    }

    fn stated_column(&self, role: &str) -> Result<Option<usize>, ReadError> {
        let header = self.stated_header().and_then(|index| self.rows.get(index));
        let mut titles = header.map_or(Vec::new(), |header| Vec::from_iter(Cell::texts(header)));
        titles.resize(self.width().max(titles.len()), "");
        Ok(self.layout.choose(role, &titles)?.column())
    }

    fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The column that gives the most variables a value, and how many.
    fn name_column(&self) -> (usize, usize) {
        let mut named = vec![FxHashSet::default(); self.width()];
        for row in &self.rows {
            let values = Cell::texts(row).filter(|text| is_value(text)).count();
            for (cell, named) in row.iter().zip(&mut named) {
                named.extend(
                    self.matcher
                        .find(&cell.text)
                        .filter(|_| values > usize::from(is_value(&cell.text))),
                );
            }
        }
        // Where variables are named like numbers, an index or the values can match them by chance.
        let titled = self.rows.iter().take(MOST_TITLE_ROWS).find_map(|row| titled(row.iter()));
        let titled = titled.map(|columns| columns.name).filter(|&name| !named[name].is_empty());
        let most = || (0..named.len()).rev().max_by_key(|&at| named[at].len());
        let is_numeric = |&at: &usize| column(&self.rows, at).skip(1).all(Numerals::is_number);
        let best = titled
            .or_else(|| most().map(|at| if named.len() == 2 && is_numeric(&at) { 0 } else { at }));
        best.map_or((0, 0), |name| (name, named[name].len()))
    }

    /// A row for each name, with the names in this column.
    fn by_rows(mut self, name: usize) -> Result<Vec<Pair<'a>>, ReadError> {
        let variable = |row: &Row<'_>| self.matcher.find(&row.get(name)?.text);
        let gives = |row: &Row<'_>| variable(row).filter(|_| has_value(row, name));
        let first = self.rows.iter().position(|row| gives(row).is_some());
        let first =
            first.or_else(|| self.rows.iter().position(|row| has_value(row, name))).unwrap_or(0);
        let given: FxHashSet<_> = self.rows.iter().filter_map(gives).collect();

        let is_stated = |index| {
            self.layout.has_header == Some(true) && index == 0
                || self.stated_header() == Some(index)
        };
        let is_header = |&index: &usize| {
            let row = &self.rows[index];
            let has_no_name = row.get(name).is_none_or(|cell| cell.text.is_empty());
            is_stated(index) || !has_value(row, name) || has_no_name || numbers_the_columns(row)
        };
        let header = (0..first).rfind(is_header);
        // `x,oops` is a faulty row if nothing else gives `x` a value.
        let is_faulty = |&index: &usize| {
            let row = &self.rows[index];
            row.len() > 1
                && !is_stated(index)
                && titled(row.iter()).is_none()
                && variable(row).is_some_and(|variable| !given.contains(&variable))
        };
        let (header, start) = match (0..first).find(is_faulty) {
            Some(faulty) => ((0..faulty).rfind(is_header), faulty),
            None => (header, header.map_or(0, |header| header + 1)),
        };
        let header = header.filter(|&header| self.rows[header].len() > 1);
        let value = match self.stated_column("value")? {
            Some(value) => value,
            None => self.value_column(header, start, name)?,
        };
        let width = header.map_or(usize::MAX, |header| self.rows[header].len());
        self.rows_from(start, &Columns { name, value }, width)
    }

    fn value_column(
        &mut self,
        header: Option<usize>,
        start: usize,
        name: usize,
    ) -> Result<usize, ReadError> {
        let (body, titles) =
            (&self.rows[start..], header.map_or(&[][..], |header| &self.rows[header]));
        let is_index = |at: usize| match titles.get(at) {
            Some(title) => is_index_title(&title.text),
            None => at < name && counts(column(body, at)),
        };
        let width = if titles.is_empty() { self.width() } else { titles.len() };
        let numeric = (0..width).filter(|&at| at != name && column(body, at).any(is_value));
        let mut candidates: Vec<usize> = numeric.collect();
        if !candidates.iter().all(|&at| is_index(at)) {
            candidates.retain(|&at| !is_index(at));
        }
        let rank = |at: usize| {
            titles
                .get(at)
                .and_then(|cell| WEIGHT_TITLES.iter().position(|known| *known == cell.title()))
        };
        // A column with a known title counts even if it has no number, so that its faults are found.
        candidates.extend(
            (0..titles.len()).filter(|&at| at != name && rank(at).is_some_and(|rank| rank < 2)),
        );
        candidates.sort_by_key(|&at| (rank(at).unwrap_or(usize::MAX), at < name, at));
        candidates.dedup();
        match candidates[..] {
            [] => Ok(usize::from(name == 0)),
            [_, second, ..] if titles.is_empty() => {
                let has_two =
                    |row: &&Row<'_>| row.get(second).is_some_and(|cell| is_value(&cell.text));
                Err(self.uneven(body.iter().find(has_two).unwrap_or(&body[0])))
            }
            [best, rival, ..] if rank(best).is_none_or(|rank| rank > 1) => {
                let [chosen, rival] = [best, rival].map(|at| abridged(&titles[at].text));
                let note = Note::new(format_args!(
                    "the values are taken from `{chosen}`, and not from `{rival}`"
                ));
                self.notes.push(note.with_remedy("`--columns value=TITLE` chooses"));
                Ok(best)
            }
            [best, ..] => Ok(best),
        }
    }

    fn rows_from(
        &self,
        start: usize,
        columns: &Columns,
        width: usize,
    ) -> Result<Vec<Pair<'a>>, ReadError> {
        let pair = |row: &Row<'a>| match (row.get(columns.name), row.get(columns.value)) {
            (Some(name), Some(value)) if row.len() <= width => Ok((name.clone(), value.clone())),
            _ => Err(self.uneven(row)),
        };
        let header = start.checked_sub(1).map(|header| &self.rows[header]);
        let is_repeated =
            |row: &&Row<'_>| header.is_some_and(|header| Cell::texts(header).eq(Cell::texts(row)));
        self.rows[start..].iter().filter(|row| !is_repeated(row)).map(pair).collect()
    }

    /// A row of names above a row of values.
    fn by_columns(&self, top: usize) -> Result<Vec<Pair<'a>>, ReadError> {
        let (titles, values) = (&self.rows[top], &self.rows[top + 1]);
        if let Some(further) = self.rows.get(top + 2) {
            let hint = "for a row of names above many rows of values, use `--points`";
            return Err(self.uneven(further).with_hint(hint));
        }
        let variables = self.matcher.columns(Cell::texts(titles));
        if values.len() > titles.len() || variables[values.len()..].iter().any(Option::is_some) {
            return Err(self.uneven(values));
        }
        let pairs =
            titles.iter().zip(values).zip(variables).filter_map(|((title, value), variable)| {
                let text = match variable {
                    Some(_) if self.matcher.find(&title.text).is_some() => title.text.clone(),
                    Some(variable) => self.matcher.variables.name(variable).to_owned().into(),
                    None if is_index_title(&title.text) || !is_value(&value.text) => return None,
                    None => title.text.clone(),
                };
                Some((Cell { text, ..title.clone() }, value.clone()))
            });
        Ok(pairs.collect())
    }

    /// Where no name is a variable as it stands, as `a_{1}` is not.
    fn by_titles(self) -> Result<Vec<Pair<'a>>, ReadError> {
        let mut top = self.rows.iter().take(MOST_TITLE_ROWS).enumerate();
        if let Some((index, columns)) =
            top.find_map(|(index, row)| Some((index, titled(row.iter())?)))
        {
            return self.rows_from(index + 1, &columns, self.rows[index].len());
        }
        let all_numbers = |row: &[Cell<'_>]| {
            Cell::texts(row).all(|text| text.is_empty() || Numerals::is_number(text))
        };
        if let [above @ .., _, values] = &self.rows[..]
            && all_numbers(values)
            && !self.rows[..=above.len()].iter().any(|row| has_number(row))
        {
            return self.by_columns(above.len());
        }
        // Rows of words above the first value are a title or a header. `x1,oops` is neither.
        let above_last = self.rows.iter().take(self.rows.len().saturating_sub(1));
        let start =
            above_last.take_while(|row| row[0].text.is_empty() || row.iter().all(is_word)).count();
        self.rows_from(start, &Columns { name: 0, value: 1 }, 2)
    }

    fn uneven(&self, row: &[Cell<'_>]) -> ReadError {
        ReadError::new("this row does not give one value for each name")
            .at(self.text, Cell::span_of(row))
            .with_hint("write a row `name,value` for each variable, or give `--columns name=TITLE,value=TITLE`")
    }
}

fn is_word(cell: &Cell<'_>) -> bool {
    cell.text.len() != 1
        && !cell.text.contains(|c: char| c.is_ascii_digit())
        && !is_value(&cell.text)
}
