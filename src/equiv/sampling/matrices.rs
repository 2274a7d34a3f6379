//! Square matrices over a field.

use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::equiv::algebra::{Algebra, Field, Halt};

/// Its values are the entries, row by row.
pub(super) struct Matrices<F> {
    pub(super) field: F,
    pub(super) rows: usize,
}

impl<F: Field> Matrices<F> {
    /// Adds a multiple of `source` to `target`.
    fn add_multiple(
        &mut self,
        target: &mut [F::Value],
        factor: &F::Value,
        source: &[F::Value],
    ) -> Result<(), Halt> {
        if !F::is_zero(factor) {
            for (sum, entry) in target.iter_mut().zip(source) {
                let product = self.field.mul(factor, entry)?;
                *sum = self.field.add(sum, &product)?;
            }
        }
        Ok(())
    }
}

impl<F: Field> Algebra for Matrices<F> {
    type Value = Vec<F::Value>;

    fn constant(&mut self, value: &BigRational) -> Result<Self::Value, Halt> {
        let mut entries = vec![self.field.constant(&BigRational::zero())?; self.rows * self.rows];
        let diagonal = self.field.constant(value)?;
        entries.iter_mut().step_by(self.rows + 1).for_each(|entry| *entry = diagonal.clone());
        Ok(entries)
    }

    fn neg(&mut self, value: &Self::Value) -> Result<Self::Value, Halt> {
        value.iter().map(|entry| self.field.neg(entry)).collect()
    }

    fn add(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Halt> {
        left.iter().zip(right).map(|(left, right)| self.field.add(left, right)).collect()
    }

    fn mul(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Halt> {
        let rows = self.rows;
        let mut product = self.constant(&BigRational::zero())?;
        for (target, factors) in product.chunks_mut(rows).zip(left.chunks(rows)) {
            for (factor, source) in factors.iter().zip(right.chunks(rows)) {
                self.add_multiple(target, factor, source)?;
            }
        }
        Ok(product)
    }

    /// Gauss–Jordan elimination on the matrix with the identity beside it.
    fn invert(&mut self, value: &Self::Value) -> Result<Self::Value, Halt> {
        let rows = self.rows;
        let identity = self.constant(&BigRational::one())?;
        let halves = value.chunks(rows).zip(identity.chunks(rows));
        let mut wide: Vec<Vec<F::Value>> = halves.map(|(a, b)| [a, b].concat()).collect();
        for column in 0..rows {
            let pivot = (column..rows).find(|&row| !F::is_zero(&wide[row][column]));
            wide.swap(column, pivot.ok_or(Halt::Undefined)?);
            let scale = self.field.invert(&wide[column][column])?;
            let scaled = wide[column].iter().map(|entry| self.field.mul(&scale, entry));
            let pivot_row = scaled.collect::<Result<Vec<_>, _>>()?;
            for row in &mut wide {
                let factor = self.field.neg(&row[column])?;
                self.add_multiple(row, &factor, &pivot_row)?;
            }
            wide[column] = pivot_row;
        }
        Ok(wide.into_iter().flat_map(|row| row.into_iter().skip(rows)).collect())
    }
}
