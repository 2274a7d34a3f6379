//! The number-theoretic transform, as repeated splitting of a modulus.
//!
//! Block j of any length m holds a polynomial modulo xᵐ − w², where w is root j. A butterfly splits
//! it into blocks 2j and 2j + 1, modulo x^(m/2) − w and x^(m/2) + w. Blocks of length 1 are values,
//! and multiply as numbers. Two splits are done in each pass over the data.

use std::sync::{Arc, Mutex, PoisonError};

use pulp::{Scalar, Simd};

use super::residues::Residues;

/// The primes have roots of unity of order twice this, and no higher power of two.
pub(super) const LONGEST: usize = 1 << 22;
/// Blocks of this length fill the first level of cache, and are finished one at a time.
const CACHED: usize = 1 << 10;

/// Roots of unity in bit-reversed order: the squares of roots 2j and 2j + 1 are ± root j.
pub(super) struct Roots<S> {
    simd: S,
    table: Arc<Vec<Residues>>,
}

impl<S: Simd> Roots<S> {
    /// Enough for blocks of this total length. The table is kept for later products.
    #[inline(always)]
    pub(super) fn for_length(simd: S, length: usize) -> Self {
        /// Of order 2²³.
        const FINEST: [f64; 4] =
            [763179315517758.0, 718751993313596.0, 686657605787763.0, 879671417095776.0];
        static TABLE: Mutex<Option<Arc<Vec<Residues>>>> = Mutex::new(None);
        let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
        let table = table.get_or_insert_with(|| Arc::new(vec![Residues::splat(Scalar, 1.0)]));
        while table.len() < length / 2 {
            let roots = Arc::make_mut(table);
            let mut step = Residues::new(simd, FINEST).reduced();
            for _ in 0..(LONGEST / 2 / roots.len()).ilog2() {
                step = step.reduced_product(step);
            }
            for index in 0..roots.len() {
                let root = Residues::new(simd, roots[index].lanes).reduced_product(step);
                roots.push(Residues::new(Scalar, root.lanes));
            }
        }
        Self { simd, table: Arc::clone(table) }
    }

    #[inline(always)]
    fn root(&self, block: usize) -> Residues<S> {
        Residues::new(self.simd, self.table[block].lanes)
    }

    /// The c for which a block is modulo xᵐ − c.
    #[inline(always)]
    pub(super) fn constant_of(&self, block: usize) -> Residues<S> {
        self.root(block).reduced_product(self.root(block))
    }

    /// An inverse is the opposite of the root's mirror image between two powers of two.
    #[inline(always)]
    fn inverse(&self, block: usize) -> Residues<S> {
        match block.checked_ilog2() {
            Some(bits) => -self.root(block ^ ((1 << bits) - 1)),
            None => self.root(0),
        }
    }

    /// Takes coefficients of size up to 2 to values of size up to 2.2.
    #[inline(always)]
    pub(super) fn forward(&self, data: &mut [Residues<S>], block: usize) {
        let (whole, mut length) = (data.len(), data.len());
        if length.ilog2() % 2 == 1 {
            length /= 2;
            let (low, high) = data.split_at_mut(length);
            for (a, b) in low.iter_mut().zip(high) {
                let (kept, turned) = (a.reduced(), b.times(self.root(block)));
                (*a, *b) = (kept + turned, kept - turned);
            }
        }
        while length > CACHED {
            self.split(data, length, block * (whole / length));
            length /= 4;
        }
        for (index, part) in data.chunks_exact_mut(length).enumerate() {
            let (mut length, mut first) = (length, block * (whole / length) + index);
            while length > 1 {
                self.split(part, length, first);
                (length, first) = (length / 4, first * 4);
            }
        }
    }

    /// Undoes [`Self::forward`] but for a factor of the length. Sizes up to 1 become sizes up to 2.
    #[inline(always)]
    pub(super) fn backward(&self, data: &mut [Residues<S>], block: usize) {
        let whole = data.len();
        let cached = CACHED.min(1 << (whole.ilog2() & !1));
        for (index, part) in data.chunks_exact_mut(cached).enumerate() {
            let mut length = 4;
            while length <= cached {
                self.join(part, length, (block * whole + index * cached) / length);
                length *= 4;
            }
        }
        let mut length = 4 * cached;
        while length <= whole {
            self.join(data, length, block * (whole / length));
            length *= 4;
        }
        if whole.ilog2() % 2 == 1 {
            let ((low, high), root) = (data.split_at_mut(whole / 2), self.inverse(block));
            for (a, b) in low.iter_mut().zip(high) {
                (*a, *b) = (*a + *b, (*a - *b).times(root));
            }
        }
    }

    /// Splits each block of this length, numbered from `first`, into four.
    #[inline(always)]
    fn split(&self, data: &mut [Residues<S>], length: usize, first: usize) {
        for (block, part) in (first..).zip(data.chunks_exact_mut(length)) {
            let (outer, left, right) =
                (self.root(block), self.root(2 * block), self.root(2 * block + 1));
            for (((a, b), c), d) in quarters(part) {
                let (kept, c_turned, d_turned) = (a.reduced(), c.times(outer), d.times(outer));
                let (low, high) = (kept + c_turned, kept - c_turned);
                let (to_low, to_high) = ((*b + d_turned).times(left), (*b - d_turned).times(right));
                (*a, *b, *c, *d) = (low + to_low, low - to_low, high + to_high, high - to_high);
            }
        }
    }

    /// The reverse of [`Self::split`], times four. It keeps sizes up to 1.
    #[inline(always)]
    fn join(&self, data: &mut [Residues<S>], length: usize, first: usize) {
        for (block, part) in (first..).zip(data.chunks_exact_mut(length)) {
            let (outer, left, right) =
                (self.inverse(block), self.inverse(2 * block), self.inverse(2 * block + 1));
            for (((a, b), c), d) in quarters(part) {
                let (low, high) = (*a + *b, *c + *d);
                let (of_low, of_high) = ((*a - *b).times(left), (*c - *d).times(right));
                (*a, *c) = ((low + high).reduced(), (low - high).times(outer));
                (*b, *d) = ((of_low + of_high).reduced(), (of_low - of_high).times(outer));
            }
        }
    }
}

#[inline(always)]
fn quarters<T>(block: &mut [T]) -> impl Iterator<Item = (((&mut T, &mut T), &mut T), &mut T)> {
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    a.iter_mut().zip(b).zip(c).zip(d)
}
