//! Which attribute of the edges is the label, and which the weight. Every format asks here.

use super::attributes::Column;
use crate::io::error::abridged;
use crate::io::table::evidence::{are_numbers, counts};
use crate::io::table::{
    Choice, LABEL_TITLES, Layout, Numerals, WEIGHT_TITLES, is_index_title, listed, title, words,
};
use crate::io::{Note, ReadError};

/// Titles that need no note where they are the only column of numbers.
const SHORT_WEIGHT_TITLES: [&str; 3] = ["w", "wt", "weights"];

#[derive(Default)]
pub(super) struct Roles<'a> {
    pub(super) label: Option<&'a Column>,
    pub(super) weight: Option<&'a Column>,
    /// The only other column of a table, in which a number is a weight and a word a label.
    pub(super) either: Option<&'a Column>,
}

/// The columns of one file, and what is known about them.
pub(super) struct Candidates<'a, 'n> {
    pub(super) columns: &'a [Column],
    pub(super) layout: &'n Layout,
    /// A table's columns are all there for the edges' sake, unlike the attributes of a drawing.
    pub(super) is_table: bool,
    /// Whether some edge has a weight that needs no title.
    pub(super) has_weights: bool,
    pub(super) notes: &'n mut Vec<Note>,
}

/// Whether a column says if its edge is directed, as Gephi's `Type` does.
pub(super) fn is_direction_title(text: &str) -> bool {
    ["type", "directed", "isdirected"].contains(&title(text).as_str())
}

impl<'a> Candidates<'a, '_> {
    pub(super) fn settle(mut self) -> Result<Roles<'a>, ReadError> {
        let titles: Vec<&str> = self.columns.iter().map(|column| column.title.as_str()).collect();
        let [label, weight] =
            [self.layout.choose("label", &titles)?, self.layout.choose("weight", &titles)?];
        let is_free = |&(at, _): &(usize, &Column)| {
            ![label, weight].contains(&Choice::Column(at))
                || (!self.is_table && weight == Choice::Column(at))
        };
        let free = self.columns.iter().enumerate().filter(is_free).map(|(_, column)| column);
        let free: Vec<&Column> = free.filter(|column| !is_index(column)).collect();

        let stated = |choice: Choice| choice.column().map(|at| &self.columns[at]);
        let mut roles = Roles { label: stated(label), weight: stated(weight), either: None };
        if label == Choice::Open {
            roles.label = self.by_title("label", &LABEL_TITLES, &free);
        }
        if weight != Choice::Open {
            return Ok(roles);
        }
        let may_be_weights = |column: &&Column| {
            self.is_table
                || title(&column.title) == "weight"
                || column.texts().any(Numerals::is_amount)
        };
        let candidates: Vec<&Column> = free.iter().copied().filter(may_be_weights).collect();
        roles.weight = self.by_title("weight", &WEIGHT_TITLES, &candidates);
        if roles.weight.is_none() && !self.has_weights {
            let is_other = |column: &&Column| {
                !column.is_empty()
                    && !is_direction_title(&column.title)
                    && !self.is_row_number(column)
                    && !LABEL_TITLES.contains(&title(&column.title).as_str())
            };
            let others: Vec<&Column> = free.into_iter().filter(is_other).collect();
            self.guess(&mut roles, &others, label == Choice::Open);
        }
        Ok(roles)
    }

    /// Whether this is a table's first column and counts its rows, as R's `X` does.
    fn is_row_number(&self, column: &Column) -> bool {
        self.is_table
            && std::ptr::eq(column, &self.columns[0])
            && !mentions_weight(column)
            && !SHORT_WEIGHT_TITLES.contains(&title(&column.title).as_str())
            && column.texts().nth(1).is_some()
            && counts(column.texts())
    }

    /// The column with the first of these titles that any has.
    fn by_title(&mut self, role: &str, titles: &[&str], free: &[&'a Column]) -> Option<&'a Column> {
        let rank = |column: &'a Column| {
            let title = title(&column.title);
            Some((titles.iter().position(|known| *known == title)?, column))
        };
        let mut ranked: Vec<_> = free.iter().copied().filter_map(rank).collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        let (&(best, chosen), rivals) = ranked.split_first()?;
        let rival =
            rivals.iter().find(|(rank, rival)| (best > 0 || *rank == 0) && !rival.is_empty());
        if let Some((_, rival)) = rival {
            let (chosen, rival) = (abridged(&chosen.title), abridged(&rival.title));
            self.notes.push(
                Note::new(format_args!("`{chosen}` is read as the {role}, and `{rival}` is not"))
                    .with_remedy(format_args!("`--columns {role}=TITLE` chooses")),
            );
        }
        Some(chosen)
    }

    /// Looks for a weight, or a label, among columns whose titles are not known.
    fn guess(&mut self, roles: &mut Roles<'a>, others: &[&'a Column], may_label: bool) {
        let is_numeric = |column: &&Column| {
            are_numbers(column.texts().filter(|text| !self.layout.is_missing(text)))
                && words(&column.title).last().is_none_or(|word| word != "id")
        };
        let numeric: Vec<&Column> = others.iter().copied().filter(is_numeric).collect();
        let is_lone = self.is_table && may_label && roles.label.is_none();
        let said =
            match (numeric.iter().copied().find(|it| mentions_weight(it)), &numeric[..], others) {
                (Some(column), ..) | (None, &[column], _) => {
                    roles.weight = Some(column);
                    if numeric.len() == 1
                        && SHORT_WEIGHT_TITLES.contains(&title(&column.title).as_str())
                    {
                        return;
                    }
                    Note::new(format_args!("`{}` is read as the weight", abridged(&column.title)))
                        .with_remedy(
                            "`--columns weight=TITLE` or `--columns weight=none` settles it",
                        )
                }
                (None, [], &[column]) if is_lone && !is_numbering(column) => {
                    roles.either = Some(column);
                    Note::new(format_args!("`{}` is read as the label", abridged(&column.title)))
                        .with_remedy("`--columns label=TITLE` or `--columns label=none` settles it")
                }
                (None, [], _) => return,
                (None, several, _) => {
                    let titles = listed(several.iter().map(|column| column.title.as_str()));
                    Note::new(format_args!("none of {titles} is read as the weight"))
                        .with_remedy("`--columns weight=TITLE` chooses one")
                }
            };
        self.notes.push(said);
    }
}

fn mentions_weight(column: &Column) -> bool {
    words(&column.title).iter().any(|word| WEIGHT_TITLES.contains(&word.as_str()))
}

/// An `edge_id` that holds words is a label.
fn is_index(column: &Column) -> bool {
    is_index_title(&column.title) && (title(&column.title) != "edge" || is_numbering(column))
}

fn is_numbering(column: &Column) -> bool {
    column.texts().all(|text| text.parse::<u64>().is_ok())
}
