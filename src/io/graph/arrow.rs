//! Edges as people write them by hand: `s -> m`, `s->m 2` or `s -> m: a`.

use crate::io::table::Cell;

const ARROWS: [&str; 2] = ["->", "→"];

/// The two names in a cell such as `s->m`.
fn ends<'a>(cell: &'a Cell<'_>) -> Option<(&'a str, &'a str)> {
    let is_name = |name: &str| {
        let is_part = |c: char| c.is_alphanumeric() || "_.' ".contains(c);
        !name.is_empty() && name.chars().all(is_part)
    };
    let (from, to) = ARROWS.iter().find_map(|arrow| cell.text.split_once(arrow))?;
    let (from, to) = (from.trim(), to.trim_end_matches([':', ';']).trim());
    (!cell.is_quoted && is_name(from) && is_name(to)).then_some((from, to))
}

/// Whether one cell holds both ends of an edge.
pub(in crate::io) fn is_joined(cell: &Cell<'_>) -> bool {
    ends(cell).is_some()
}

/// Whether an arrow stands between the row's ends as a cell of its own.
pub(super) fn is_apart(row: &[Cell<'_>]) -> bool {
    row.len() > 2 && ARROWS.contains(&row[1].text.as_ref())
}

/// Leaves a row that has an arrow with just its ends and its data. Unless `may_be_joined`, an
/// arrow inside a cell is a part of a name.
pub(super) fn remove(row: &mut Vec<Cell<'_>>, may_be_joined: bool) {
    if let Some((from, to)) = ends(&row[0]).filter(|_| may_be_joined) {
        let cell = |name: &str| Cell { text: name.to_owned().into(), ..row[0].clone() };
        let cells = [cell(from), cell(to)];
        row.splice(..1, cells);
    } else if is_apart(row) {
        row.remove(1);
    } else {
        return;
    }
    let last = row.len() - 1;
    for (at, mark) in [(1, ':'), (last, ';')] {
        if !row[at].is_quoted && row[at].text.len() > 1 && row[at].text.ends_with(mark) {
            row[at].text.to_mut().pop();
        }
    }
    if row.len() > 3 && !row[2].is_quoted && row[2].text == ":" {
        row.remove(2);
    }
}
