//! A transitive orientation of a comparability graph, by Golumbic's implication classes.
//!
//! If a→b and a is joined to c but b is not, then a→c, or else c→a→b would need an edge from c to b.
//! Likewise at b. Orienting any edge and all that it forces, removing those edges, and repeating gives
//! a transitive orientation if there is one. Each edge takes two passes over a row of bits.

use crate::work::Budget;

/// No matrix has more words than this, which is 128 MB.
const MOST_WORDS: usize = 1 << 24;
/// Words of a row that are scanned in one unit of work.
const WORDS_PER_UNIT: u64 = 8;

/// For each row, a set of columns.
#[derive(Clone)]
pub(super) struct BitMatrix {
    words: Vec<u64>,
    width: usize,
}

impl BitMatrix {
    /// An empty matrix. The budget pays for a few passes over it.
    pub(super) fn new(rows: usize, columns: usize, budget: &mut Budget) -> Option<Self> {
        let width = columns.div_ceil(64);
        let words = rows.checked_mul(width).filter(|&words| words <= MOST_WORDS)?;
        budget.spend(words as u64 / 2 + 4 * rows as u64)?;
        Some(Self { words: vec![0; words], width })
    }

    pub(super) fn first_rows(mut self, count: usize) -> Self {
        self.words.truncate(count * self.width);
        self.words.shrink_to_fit();
        self
    }

    /// The square matrix of these rows and columns.
    pub(super) fn restricted(&self, kept: &[usize], budget: &mut Budget) -> Option<Self> {
        let mut part = Self::new(kept.len(), kept.len(), budget)?;
        for (row, &old) in kept.iter().enumerate() {
            let columns = (0..kept.len()).filter(|&column| self.contains(old, kept[column]));
            columns.for_each(|column| part.insert(row, column));
        }
        Some(part)
    }

    pub(super) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    pub(super) fn count(&self, row: usize) -> u32 {
        self.row(row).iter().map(|word| word.count_ones()).sum()
    }

    pub(super) fn rows_meet(&self, a: usize, b: usize) -> bool {
        self.row(a).iter().zip(self.row(b)).any(|(a, b)| a & b != 0)
    }

    pub(super) fn insert(&mut self, row: usize, column: usize) {
        self.words[row * self.width + column / 64] |= 1 << (column % 64);
    }

    fn remove(&mut self, row: usize, column: usize) {
        self.words[row * self.width + column / 64] &= !(1 << (column % 64));
    }

    fn contains(&self, row: usize, column: usize) -> bool {
        self.row(row)[column / 64] >> (column % 64) & 1 == 1
    }

    pub(super) fn merge(&mut self, into: usize, columns: &[u64]) {
        let row = self.words[into * self.width..].iter_mut();
        row.zip(columns).for_each(|(word, more)| *word |= more);
    }

    pub(super) fn merge_rows(&mut self, into: usize, from: usize) {
        for word in 0..self.width {
            self.words[into * self.width + word] |= self.words[from * self.width + word];
        }
    }

    /// Visits the columns of a row that are not yet `taken`, and adds them to that set.
    pub(super) fn take_new(&self, row: usize, taken: &mut [u64], visit: impl FnMut(usize)) {
        let new = self.row(row).iter().zip(taken);
        for_each_bit(
            new.map(|(word, taken)| word & !std::mem::replace(taken, *taken | word)),
            visit,
        );
    }
}

fn for_each_bit(words: impl Iterator<Item = u64>, mut visit: impl FnMut(usize)) {
    for (index, mut word) in words.enumerate() {
        while word != 0 {
            visit(index * 64 + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}

/// For each vertex of a symmetric relation, the vertices before it. `None` if some edge is forced both ways.
pub(super) fn transitive_orientation(
    mut edges: BitMatrix,
    budget: &mut Budget,
) -> Option<BitMatrix> {
    let count = edges.words.len() / edges.width;
    let mut before = BitMatrix::new(count, count, budget)?;
    let mut after = before.clone();
    let (mut class, mut forced) = (Vec::new(), Vec::new());
    for first in 0..count {
        for second in first + 1..count {
            forced.extend(edges.contains(first, second).then_some((first, second)));
            let mut next = 0;
            loop {
                for (a, b) in forced.drain(..) {
                    if before.contains(a, b) {
                        return None;
                    }
                    before.insert(b, a);
                    after.insert(a, b);
                    class.push((a as u32, b as u32));
                }
                let Some(&(a, b)) = class.get(next) else { break };
                let (a, b) = (a as usize, b as usize);
                next += 1;
                budget.spend(2 + 2 * edges.width as u64 / WORDS_PER_UNIT)?;
                let new_only_at = |near: usize, far: usize, known| {
                    let rows = edges.row(near).iter().zip(edges.row(far)).zip::<&[u64]>(known);
                    rows.map(|((near, far), known)| near & !far & !known)
                };
                for_each_bit(new_only_at(a, b, after.row(a)), |c| forced.push((a, c)));
                for_each_bit(new_only_at(b, a, before.row(b)), |c| forced.push((c, b)));
            }
            for (a, b) in class.drain(..) {
                edges.remove(a as usize, b as usize);
                edges.remove(b as usize, a as usize);
            }
        }
    }
    Some(before)
}
