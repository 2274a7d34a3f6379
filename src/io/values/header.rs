//! Which column of a table of points belongs to which variable.

use rustc_hash::FxHashMap;

use crate::expr::{Names, VarId};
use crate::io::ReadError;
use crate::io::error::abridged;
use crate::io::table::{Cell, Delimiter, MOST_TITLE_ROWS, Rows};

pub(super) struct Header {
    pub(super) titles: Vec<String>,
    /// For each column, its variable's position in `variables`.
    pub(super) slots: Vec<Option<usize>>,
    /// Those that have a column.
    pub(super) variables: Vec<String>,
}

/// Finds the variable that a title names.
pub(super) struct Matcher<'a> {
    variables: &'a Names,
    /// `None` where several variables differ in case alone.
    by_lower_case: FxHashMap<String, Option<VarId>>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(variables: &'a Names) -> Self {
        let mut by_lower_case = FxHashMap::default();
        for (index, name) in variables.iter().enumerate() {
            by_lower_case
                .entry(name.to_lowercase())
                .and_modify(|only| *only = None)
                .or_insert(Some(VarId::new(index)));
        }
        Self { variables, by_lower_case }
    }

    /// For each title, the variable of that name, or else the only free one that differs in case alone.
    pub(super) fn columns(&self, titles: &[Cell<'_>]) -> Vec<Option<VarId>> {
        let exact: Vec<_> = titles.iter().map(|title| self.variables.find(&title.text)).collect();
        let mut is_taken = vec![false; self.variables.len()];
        exact.iter().flatten().for_each(|variable| is_taken[variable.index()] = true);
        let loose = |title: &Cell<'_>| {
            self.by_lower_case
                .get(&title.text.to_lowercase())?
                .filter(|variable| !is_taken[variable.index()])
        };
        exact.iter().zip(titles).map(|(exact, title)| exact.or_else(|| loose(title))).collect()
    }
}

impl Header {
    /// Takes the delimiter and the row near the top that name the most variables. Gives the rows below it.
    pub(super) fn find<'a>(
        text: &'a str,
        variables: &Names,
    ) -> Result<(Self, Delimiter, Rows<'a>), ReadError> {
        let matcher = Matcher::new(variables);
        let mut best: Option<(usize, Vec<Cell<'_>>, Delimiter, usize)> = None;
        // A single column is read as if between tabs, so that a comma in it is a decimal mark.
        for delimiter in
            Delimiter::detect(text).into_iter().chain([Delimiter::Char(b'\t'), Delimiter::Spaces])
        {
            let (mut rows, mut row) = (Rows::new(text, delimiter), Vec::new());
            for _ in 0..MOST_TITLE_ROWS {
                if !rows.read(&mut row).unwrap_or(false) {
                    break;
                }
                let named = matcher.columns(&row).into_iter().flatten().count();
                if best.as_ref().is_none_or(|(most, ..)| named > *most) {
                    let delimiter = if row.len() == 1 && delimiter == Delimiter::Char(b',') {
                        Delimiter::Char(b'\t')
                    } else {
                        delimiter
                    };
                    best = Some((named, row.clone(), delimiter, rows.position()));
                }
            }
        }
        let (_, titles, delimiter, position) =
            best.unwrap_or((0, Vec::new(), Delimiter::Spaces, 0));
        Ok((
            Self::new(&titles, variables, text)?,
            delimiter,
            Rows::resumed(text, delimiter, position),
        ))
    }

    pub(super) fn new(
        titles: &[Cell<'_>],
        variables: &Names,
        text: &str,
    ) -> Result<Self, ReadError> {
        let columns = Matcher::new(variables).columns(titles);
        let mut found: Vec<(VarId, usize)> = columns
            .iter()
            .enumerate()
            .filter_map(|(column, &variable)| Some((variable?, column)))
            .collect();
        found.sort_unstable();
        if let Some(pair) = found.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let message = format!("`{}` already has a column", abridged(variables.name(pair[0].0)));
            return Err(ReadError::new(message)
                .at(text, titles[pair[1].1].span.clone())
                .with_hint("remove one of the two"));
        }
        if titles.is_empty() || (found.is_empty() && variables.len() > 0) {
            let examples: Vec<_> = variables.iter().take(3).map(abridged).collect();
            let hint =
                format!("start the file with a row of names, such as {}", examples.join(","));
            return Err(ReadError::new("no column is named after a variable")
                .at(text, Cell::span_of(titles))
                .with_hint(hint));
        }
        let mut slots = vec![None; titles.len()];
        found.iter().enumerate().for_each(|(slot, &(_, column))| slots[column] = Some(slot));
        Ok(Self {
            titles: titles.iter().map(|title| title.text.to_string()).collect(),
            slots,
            variables: found
                .iter()
                .map(|&(variable, _)| variables.name(variable).to_owned())
                .collect(),
        })
    }

    /// The cells that belong to variables, each with its variable's position.
    pub(super) fn used<'a, 'b>(
        &self,
        row: &'a [Cell<'b>],
    ) -> impl Iterator<Item = (usize, &'a Cell<'b>)> {
        self.slots.iter().zip(row).filter_map(|(&slot, cell)| Some((slot?, cell)))
    }

    pub(super) fn is_repeated_by(&self, row: &[Cell<'_>]) -> bool {
        row.iter().map(|cell| &cell.text).eq(&self.titles)
    }

    pub(super) fn check_width(&self, row: &[Cell<'_>], text: &str) -> Result<(), ReadError> {
        if let Some(extra) = row.get(self.titles.len()) {
            let hint = "give every column a title; between commas, decimals take a point";
            return Err(ReadError::new("this row has more cells than the header")
                .at(text, extra.span.clone())
                .with_hint(hint));
        }
        let Some(&slot) = self.slots[row.len()..].iter().flatten().next() else { return Ok(()) };
        let message = format!("this row has no value for `{}`", abridged(&self.variables[slot]));
        Err(ReadError::new(message)
            .at(text, Cell::span_of(row))
            .with_hint("fill it in, or remove the row"))
    }
}
