//! Which column of a table of points belongs to which variable.

use rustc_hash::FxHashMap;

use super::matcher::Matcher;
use crate::expr::{Names, VarId};
use crate::io::error::abridged;
use crate::io::table::evidence::{RowNames, are_numbers, below_comments, commented_header};
use crate::io::table::{Cell, Delimiter, Layout, MOST_TITLE_ROWS, Rows};
use crate::io::{Note, ReadError, normal_form};

pub(super) struct Header {
    pub(super) titles: Vec<String>,
    /// For each column, its variable's position in `variables`.
    pub(super) slots: Vec<Option<usize>>,
    /// Those that have a column.
    pub(super) variables: Vec<String>,
    /// Variables that share another's column, each after that other, by their positions.
    pub(super) twins: Vec<(usize, usize)>,
    /// Whether the first title was added, above R's row names.
    has_row_names: bool,
}

/// A row that may be the header, and the rows that would lie below it.
struct Candidate<'a> {
    titles: Vec<Cell<'a>>,
    below: Rows<'a>,
}

impl Header {
    /// Takes the delimiter and the row near the top that name the most variables. Gives the rows below it.
    pub(super) fn find<'a>(
        text: &'a str,
        variables: &Names,
        layout: &Layout,
        notes: &mut Vec<Note>,
    ) -> Result<(Self, Rows<'a>), ReadError> {
        let matcher = Matcher::new(variables);
        let roles = Vec::from_iter(
            layout.columns().map(|(role, _)| role).filter(|role| matcher.find(role).is_some()),
        );
        let stated = layout.titles_of(&roles);
        let score = |candidate: &Candidate<'_>| {
            let titles = Vec::from_iter(Cell::texts(&candidate.titles));
            let found = stated.iter().filter(|title| Layout::position(title, &titles).is_some());
            matcher.count(titles.iter().copied()) + found.count()
        };
        let best = candidates(text).into_iter().rev().max_by_key(score);
        let mut best = best
            .unwrap_or(Candidate { titles: Vec::new(), below: Rows::new(text, Delimiter::Spaces) });
        let is_point = are_numbers(Cell::texts(&best.titles)) && layout.has_header != Some(true);
        if score(&best) == 0 && is_point && !roles.is_empty() {
            best.titles.iter_mut().for_each(|title| title.text = "".into());
            best.below = Rows::new(text, best.below.delimiter());
        }
        let has_row_names = match RowNames::of(&best.titles, &best.below.sample()) {
            RowNames::Certain => true,
            // Between commas, a further cell is more often the decimals of a number.
            RowNames::Possible if best.below.delimiter() != Delimiter::Char(b',') => {
                notes.push(RowNames::note());
                true
            }
            _ => false,
        };
        let titles = if has_row_names { RowNames::titled(&best.titles) } else { best.titles };
        Ok((Self { has_row_names, ..Self::new(&titles, variables, layout, text)? }, best.below))
    }

    pub(super) fn new(
        titles: &[Cell<'_>],
        variables: &Names,
        layout: &Layout,
        text: &str,
    ) -> Result<Self, ReadError> {
        let found = assign(titles, variables, layout)?;
        if let Some(pair) = found.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let message = format!("`{}` already has a column", abridged(variables.name(pair[0].0)));
            return Err(ReadError::new(message)
                .at(text, titles[pair[1].1].span.clone())
                .with_hint("remove one of the two"));
        }
        if titles.is_empty() || (found.is_empty() && variables.len() > 0) {
            let examples = variables.iter().take(3).map(abridged).collect::<Vec<_>>().join(",");
            let hint = format!(
                "start the file with a row of names, such as {examples}, or give `--columns {examples}`"
            );
            return Err(ReadError::new("no column is named after a variable")
                .at(text, Cell::span_of(titles))
                .with_hint(hint));
        }
        let (mut slots, mut twins) = (vec![None; titles.len()], Vec::new());
        for (slot, &(_, column)) in found.iter().enumerate() {
            let first = *slots[column].get_or_insert(slot);
            twins.extend((first != slot).then_some((first, slot)));
        }
        Ok(Self {
            titles: Cell::texts(titles).map(str::to_owned).collect(),
            slots,
            variables: found
                .iter()
                .map(|&(variable, _)| variables.name(variable).to_owned())
                .collect(),
            twins,
            has_row_names: false,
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
        Cell::texts(row).eq(&self.titles[usize::from(self.has_row_names)..])
            && !are_numbers(Cell::texts(row))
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

/// The rows near the top under each likely delimiter, and then the comments that could be headers.
fn candidates(text: &str) -> Vec<Candidate<'_>> {
    // A single column is read as if between tabs, so that a comma in it is a decimal mark.
    const TABS: Delimiter = Delimiter::Char(b'\t');
    let (mut plain, mut commented) = (Vec::new(), Vec::new());
    for delimiter in
        Delimiter::detect(below_comments(text)).into_iter().chain([TABS, Delimiter::Spaces])
    {
        let (top, mut row) = (Rows::new(text, delimiter), Vec::new());
        let mut rows = top.clone();
        for index in 0..MOST_TITLE_ROWS {
            if !rows.read(&mut row).unwrap_or(false) {
                break;
            }
            if index == 0 && are_numbers(Cell::texts(&row)) {
                commented.extend(
                    commented_header(text, &row)
                        .map(|titles| Candidate { titles, below: top.clone() }),
                );
            }
            let is_one_column = row.len() == 1 && delimiter == Delimiter::Char(b',');
            let below =
                Rows::resumed(text, if is_one_column { TABS } else { delimiter }, rows.position());
            plain.push(Candidate { titles: row.clone(), below });
        }
    }
    plain.extend(commented);
    plain
}

/// The column of each variable that has one, in the order of the variables.
fn assign(
    titles: &[Cell<'_>],
    variables: &Names,
    layout: &Layout,
) -> Result<Vec<(VarId, usize)>, ReadError> {
    let (matcher, texts) = (Matcher::new(variables), Vec::from_iter(Cell::texts(titles)));
    let mut stated = FxHashMap::default();
    for (role, _) in layout.columns() {
        match matcher.find(role) {
            Some(variable) => _ = stated.insert(variable, layout.choose(role, &texts)?.column()),
            None if Layout::ROLES.contains(&role) => {}
            None => {
                return Err(ReadError::new(format!(
                    "`{}` is given a column, and is not a variable",
                    abridged(role)
                ))
                .with_hint("check `--columns`"));
            }
        }
    }
    let titled = matcher.columns(texts.iter().copied()).into_iter().zip(0..);
    let mut found: Vec<(VarId, usize)> = titled
        .filter_map(|(variable, column)| {
            Some((variable.filter(|variable| !stated.contains_key(variable))?, column))
        })
        .chain(stated.iter().filter_map(|(&variable, &column)| Some((variable, column?))))
        .collect();
    found.sort_unstable();

    // A variable that is another's spelling shares its column, unless it has its own.
    let accented = found.iter().filter(|(variable, _)| !variables.name(*variable).is_ascii());
    let columns: FxHashMap<_, _> = accented
        .map(|&(variable, column)| (normal_form(variables.name(variable)), column))
        .collect();
    let others = variables.iter().enumerate().map(|(index, name)| (VarId::new(index), name));
    let twins = others
        .filter(|(variable, _)| found.binary_search_by_key(variable, |found| found.0).is_err());
    let twins: Vec<_> = twins
        .filter_map(|(variable, name)| Some((variable, *columns.get(&normal_form(name))?)))
        .collect();
    found.extend(twins);
    found.sort_unstable();
    Ok(found)
}
