//! Multilinear monomials as an incidence table, with a row for each and a column for each variable.

use super::rows::Rows;

/// The rows that have a variable, and how many variables are in just these rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Column<const W: usize> {
    pub(super) rows: Rows<W>,
    pub(super) variables: u32,
}

/// Some rows, and the distinct columns that tell them apart. Common variables are left out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Incidence<const W: usize> {
    pub(super) rows: Rows<W>,
    pub(super) columns: Vec<Column<W>>,
}

impl<const W: usize> Incidence<W> {
    pub(super) fn new(rows: Rows<W>, all_columns: &[Column<W>]) -> Self {
        let mut columns = Vec::with_capacity(all_columns.len());
        let within =
            all_columns.iter().map(|&column| Column { rows: column.rows & rows, ..column });
        columns.extend(within.filter(|column| !column.rows.is_empty() && column.rows != rows));
        columns.sort_unstable();
        columns.dedup_by(|twin, kept| {
            let are_twins = twin.rows == kept.rows;
            kept.variables += if are_twins { twin.variables } else { 0 };
            are_twins
        });
        Self { rows, columns }
    }

    /// How many variables some of these rows have.
    pub(super) fn variables_in(&self, rows: Rows<W>) -> u32 {
        let in_use = |column: &Column<W>| u32::from(column.rows.meets(rows)) * column.variables;
        self.columns.iter().map(in_use).sum()
    }

    /// The rank modulo 2 of these rows with a column of ones: one more than their dimension.
    pub(super) fn rank_of(&self, rows: Rows<W>) -> u32 {
        let mut vectors = Vec::with_capacity(self.columns.len() + 1);
        vectors.extend(self.columns.iter().map(|column| column.rows & rows).chain([rows]));
        let mut rank = 0;
        while let Some(vector) = vectors.pop() {
            if !vector.is_empty() {
                let pivot = vector.first();
                for other in &mut vectors {
                    *other = *other ^ if other.meets(pivot) { vector } else { Rows::EMPTY };
                }
                rank += 1;
            }
        }
        rank
    }

    /// The rows that agree with `row` on whether they have the column's variables.
    pub(super) fn agreeing(&self, row: Rows<W>, column: Column<W>) -> Rows<W> {
        if column.rows.meets(row) { column.rows } else { self.rows - column.rows }
    }

    /// If the monomials are a product of two sums: each sum times the first monomial of the other.
    pub(super) fn factors(&self) -> Option<[Rows<W>; 2]> {
        let size = self.rows.len();
        let mut columns = self.columns.clone();
        // `columns[..tied]` lie in one irreducible factor.
        let (mut tied, mut compared) = (1, 0);
        while tied < columns.len() {
            if compared < tied {
                // The variables of different factors are independent.
                let one = columns[compared].rows;
                compared += 1;
                let untied = tied..columns.len();
                for index in untied {
                    let other = columns[index].rows;
                    if (one & other).len() * size != one.len() * other.len() {
                        columns.swap(tied, index);
                        tied += 1;
                    }
                }
                continue;
            }
            let (inner, outer) = (self.classes(&columns[..tied]), self.classes(&columns[tied..]));
            let mut pairs = inner.iter().flat_map(|&a| outer.iter().map(move |&b| [a, b]));
            let Some(absent) = pairs.find(|&[a, b]| !a.meets(b)) else {
                return Some([outer[0], inner[0]]);
            };
            let next = self.tied_by(absent.map(Rows::first), &columns, tied);
            columns.swap(tied, next);
            tied += 1;
        }
        None
    }

    /// The rows grouped by their entries in these columns. The first row's group is first.
    fn classes(&self, columns: &[Column<W>]) -> Vec<Rows<W>> {
        let mut left = self.rows;
        let class = || {
            let row = left.first();
            let class =
                columns.iter().fold(left, |class, &column| class & self.agreeing(row, column));
            left = left - class;
            (!class.is_empty()).then_some(class)
        };
        std::iter::from_fn(class).collect()
    }

    /// No row is like `inner` on the tied columns and like `outer` on the rest. The shortest run
    /// of the rest that already shows this ends in a column of the tied columns' factor.
    fn tied_by(&self, [inner, outer]: [Rows<W>; 2], columns: &[Column<W>], tied: usize) -> usize {
        let mut matching = self.rows;
        let leaves_none = |(index, &column): (usize, &Column<W>)| {
            matching = matching & self.agreeing(if index < tied { inner } else { outer }, column);
            matching.is_empty()
        };
        columns.iter().enumerate().position(leaves_none).unwrap_or(tied)
    }

    /// The table with its rows renumbered by what can be seen from each. Tables that differ only in
    /// names mostly become equal, and no others ever do.
    pub(super) fn canonical(&self) -> Self {
        let mix = |value: u64| (value ^ value >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut colours = vec![1u64; Rows::<W>::CAPACITY];
        for _ in 0..2 {
            let old = colours.clone();
            for Column { rows, variables } in &self.columns {
                let start = u64::from(*variables) << 32;
                let colour = mix(rows.positions().fold(start, |sum, at| sum.wrapping_add(old[at])));
                rows.positions().for_each(|at| colours[at] = colours[at].wrapping_add(colour));
            }
            self.rows.positions().for_each(|at| colours[at] = mix(colours[at]));
        }
        let mut order: Vec<usize> = self.rows.positions().collect();
        order.sort_unstable_by_key(|&at| (colours[at], at));
        let mut moved = vec![0; Rows::<W>::CAPACITY];
        order.iter().enumerate().for_each(|(new, &old)| moved[old] = new);
        let renumber = |rows: Rows<W>| rows.positions().map(|at| moved[at]).collect();
        let mut columns = self.columns.clone();
        columns.iter_mut().for_each(|column| column.rows = renumber(column.rows));
        columns.sort_unstable();
        Self { rows: renumber(self.rows), columns }
    }
}
