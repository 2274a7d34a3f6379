//! A lattice that holds every 0/1 solution of some approximate congruences, and little else.
//!
//! It is kept reduced by the integral form of the Lenstra–Lenstra–Lovász algorithm. That is exact, so
//! a vector is shed only when no solution can need it, and a proof of irreducibility rests on no
//! rounding.

use std::collections::BTreeMap;

use dashu_int::IBig;

use crate::poly::Failure;
use crate::poly::integer::{balanced, bits};
use crate::poly::work::Meter;
use crate::work::Budget;

pub(super) struct Lattice {
    unknowns: usize,
    /// A vector has each unknown times their number, and then its error in each congruence.
    basis: Vec<Vec<IBig>>,
    /// The Gram determinant of the first 0, 1, 2, … vectors.
    determinants: Vec<IBig>,
    /// For each vector and each earlier one j, the Gram–Schmidt coefficient times `determinants[j + 1]`.
    projections: Vec<Vec<IBig>>,
}

impl Lattice {
    pub(super) fn new(unknowns: usize) -> Self {
        let unit = |own| (0..unknowns).map(|at| IBig::from(at == own) * unknowns).collect();
        let basis = (0..unknowns).map(unit).collect();
        Self { unknowns, basis, determinants: Vec::new(), projections: Vec::new() }
    }

    pub(super) fn rank(&self) -> usize {
        self.basis.len()
    }

    /// Demands that the chosen `values` add up to a multiple of `2^precision`, give or take one for
    /// each unknown and one more.
    pub(super) fn constrain(
        &mut self,
        values: &[IBig],
        precision: usize,
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        budget.integer_products(self.rank() * self.unknowns, [0, precision])?;
        let modulus = IBig::ONE << precision;
        let error = |vector: &Vec<IBig>| balanced(&(dot(vector, values) / self.unknowns), &modulus);
        let errors: Vec<IBig> = self.basis.iter().map(error).collect();
        // What every vector nearly satisfies already would shed none.
        if errors.iter().all(|error| bits(error) <= precision / 3) {
            return Ok(());
        }
        self.basis.iter_mut().zip(errors).for_each(|(vector, error)| vector.push(error));
        let length = self.basis[0].len();
        let mut multiple = vec![IBig::ZERO; length];
        multiple[length - 1] = modulus;
        self.basis.insert(0, multiple);
        self.orthogonalise(budget)?;
        self.reduce(budget)?;

        // A vector that uses the last of the basis is at least as long as that one's orthogonal part.
        let longest_squared = IBig::from(self.unknowns + 1).pow(2) * length;
        while let [.., before, last] = &self.determinants[1..=self.rank()]
            && *last > before * &longest_squared
        {
            self.basis.pop();
        }
        Ok(())
    }

    /// The unknowns, in groups that are equal in every vector.
    pub(super) fn classes(&self) -> Vec<Vec<usize>> {
        let mut classes: BTreeMap<Vec<&IBig>, Vec<usize>> = BTreeMap::new();
        for unknown in 0..self.unknowns {
            let column = self.basis.iter().map(|vector| &vector[unknown]).collect();
            classes.entry(column).or_default().push(unknown);
        }
        classes.into_values().collect()
    }

    fn orthogonalise(&mut self, budget: &mut Budget) -> Result<(), Failure> {
        (self.determinants, self.projections) = (vec![IBig::ONE], Vec::new());
        for (k, vector) in self.basis.iter().enumerate() {
            let steps = (k + 1) * (k + 1 + vector.len() / 4);
            budget.integer_products(steps, [bits(&self.determinants[k]); 2])?;
            let mut row: Vec<IBig> = Vec::with_capacity(k + 1);
            for (j, earlier) in self.basis[..=k].iter().enumerate() {
                let other = self.projections.get(j).unwrap_or(&row);
                let d = &self.determinants;
                let step = |value, i: usize| (&d[i + 1] * value - &row[i] * &other[i]) / &d[i];
                row.push((0..j).fold(dot(vector, earlier), step));
            }
            self.determinants.extend(row.pop());
            self.projections.push(row);
        }
        Ok(())
    }

    fn reduce(&mut self, budget: &mut Budget) -> Result<(), Failure> {
        let mut k = 1;
        while k < self.rank() {
            self.shorten_by(k, k - 1, budget)?;
            let (d, projection) = (&self.determinants, &self.projections[k][k - 1]);
            budget.integer_products(4, [bits(&d[k]); 2])?;
            // The determinant of the first k vectors if these two changed places, times the present one.
            let exchanged = &d[k + 1] * &d[k - 1] + projection * projection;
            if (&exchanged << 2) < &d[k] * &d[k] * 3u8 {
                budget.integer_products(6 * (self.rank() - k), [bits(&d[k]); 2])?;
                self.exchange(k, exchanged / &d[k]);
                k = (k - 1).max(1);
            } else {
                (0..k - 1).rev().try_for_each(|earlier| self.shorten_by(k, earlier, budget))?;
                k += 1;
            }
        }
        Ok(())
    }

    /// Takes from vector `k` the nearest multiple of the earlier vector `j`.
    fn shorten_by(&mut self, k: usize, j: usize, budget: &mut Budget) -> Result<(), Failure> {
        let (projection, determinant) = (&self.projections[k][j], &self.determinants[j + 1]);
        if bits(projection) + 1 < bits(determinant) {
            return Ok(());
        }
        let rest = balanced(projection, determinant);
        let times = (projection - &rest) / determinant;
        if times.is_zero() {
            return Ok(());
        }
        budget.integer_products(j + self.basis[k].len() / 2, [0, bits(determinant)])?;
        self.projections[k][j] = rest;
        for rows in [&mut self.basis, &mut self.projections] {
            let (before, after) = rows.split_at_mut(k);
            after[0].iter_mut().zip(&before[j]).for_each(|(own, other)| *own -= &times * other);
        }
        Ok(())
    }

    /// Exchanges vector `k` with the one before it.
    fn exchange(&mut self, k: usize, new_determinant: IBig) {
        let projection = self.projections[k].pop().unwrap_or_default();
        let d = &self.determinants;
        for row in &mut self.projections[k + 1..] {
            let old = std::mem::take(&mut row[k]);
            row[k] = (&d[k + 1] * &row[k - 1] - &projection * &old) / &d[k];
            row[k - 1] = (&new_determinant * old + &projection * &row[k]) / &d[k + 1];
        }
        self.basis.swap(k - 1, k);
        self.projections.swap(k - 1, k);
        self.projections[k].push(projection);
        self.determinants[k] = new_determinant;
    }
}

fn dot(left: &[IBig], right: &[IBig]) -> IBig {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}
