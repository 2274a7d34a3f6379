//! The order in which rows are dealt to the two sides of a sum.
//!
//! A *face* is the set of all rows that have some variables and lack some others. Only a face that
//! has been dealt out completely gives a bound, so the order completes large faces early.

use super::incidence::Incidence;
use super::rows::Rows;

/// One row to deal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn<const W: usize> {
    pub(super) row: Rows<W>,
    /// A face that is complete once the row has been dealt. At the last turn it is all rows.
    pub(super) face: Rows<W>,
    /// The rank of this row and the earlier ones.
    pub(super) dealt_rank: u32,
}

pub(super) fn schedule<const W: usize>(
    table: &Incidence<W>,
    rank: impl Fn(Rows<W>) -> u32,
) -> Vec<Turn<W>> {
    let mut turns = Vec::with_capacity(table.rows.len() as usize);
    let (mut pending, mut dealt) = (vec![table.rows], Rows::EMPTY);
    while let Some(rows) = pending.pop() {
        if let Some(first) = with_commonest_variable(table, rows, dealt) {
            pending.extend([rows - first, first]);
        } else {
            dealt = dealt | rows;
            let face = face_around(table, rows, dealt);
            turns.push(Turn { row: rows, face, dealt_rank: rank(dealt) });
        }
    }
    turns
}

/// The most of these rows that share a variable which the others lack. Ties go to the variable
/// that more of the dealt rows have.
fn with_commonest_variable<const W: usize>(
    table: &Incidence<W>,
    rows: Rows<W>,
    dealt: Rows<W>,
) -> Option<Rows<W>> {
    let columns = table.columns.iter().map(|column| column.rows);
    let splitting = columns.filter(|&column| column.meets(rows) && column & rows != rows);
    let best =
        splitting.rev().max_by_key(|&column| ((column & rows).len(), (column & dealt).len()));
    Some(best? & rows)
}

/// A large face that has `row` and only dealt rows. Each cut loses the fewest dealt rows for each
/// other one that it removes.
fn face_around<const W: usize>(table: &Incidence<W>, row: Rows<W>, dealt: Rows<W>) -> Rows<W> {
    let mut face = table.rows;
    loop {
        let cuts = table.columns.iter().map(|&column| face - table.agreeing(row, column));
        let useful = cuts.filter(|&cut| !(cut - dealt).is_empty());
        match useful.min_by_key(|&cut| ((cut & dealt).len() + 1) * 1024 / (cut - dealt).len()) {
            Some(cut) => face = face - cut,
            None => return face,
        }
    }
}
