//! Values for all variables, and what the inputs come to there.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::fields::{WideField, WordField};
use super::matrices::Matrices;
use crate::equiv::Value;
use crate::equiv::algebra::{Budget, Failure, Field, evaluate};
use crate::equiv::pair::Pair;
use crate::equiv::rationals::Rationals;
use crate::expr::VarId;

/// A square matrix of natural numbers for each variable. A matrix of one row is a number.
pub(super) struct Point {
    pub(super) rows: usize,
    entries: Vec<BigUint>,
}

impl Point {
    pub(super) fn new(pair: &Pair, rows: usize, entry: impl FnMut(VarId) -> BigUint) -> Self {
        let owners = (0..pair.variable_count() * rows * rows).map(|at| at / (rows * rows));
        Self { rows, entries: owners.map(VarId::new).map(entry).collect() }
    }

    fn entries_of(&self, variable: VarId) -> impl Iterator<Item = BigRational> {
        let size = self.rows * self.rows;
        let entries = &self.entries[variable.index() * size..][..size];
        entries.iter().map(|entry| BigInt::from(entry.clone()).into())
    }

    pub(super) fn values(&self) -> Vec<Value> {
        let variables = (0..self.entries.len() / (self.rows * self.rows)).map(VarId::new);
        variables.map(|variable| Value::new(self.rows, self.entries_of(variable))).collect()
    }

    pub(super) fn evaluate_exactly(
        &self,
        pair: &Pair,
        budget: Budget,
    ) -> Result<[Value; 2], Failure> {
        self.evaluate_in(pair, Rationals { budget })
    }

    pub(super) fn evaluate_modulo(
        &self,
        pair: &Pair,
        prime: &BigUint,
    ) -> Result<[Value; 2], Failure> {
        match prime.to_u64() {
            Some(word) => self.evaluate_in(pair, WordField(word)),
            None => self.evaluate_in(pair, WideField(prime)),
        }
    }

    fn evaluate_in<F: Field>(&self, pair: &Pair, mut field: F) -> Result<[Value; 2], Failure> {
        let rows = self.rows;
        if rows == 1 {
            let results = evaluate(&mut field, pair, |field, variable| {
                field.constant(&BigInt::from(self.entries[variable.index()].clone()).into())
            })?;
            return Ok(results.map(|number| Value::Number(F::to_rational(&number))));
        }
        let results = evaluate(&mut Matrices { field, rows }, pair, |matrices, variable| {
            self.entries_of(variable).map(|entry| matrices.field.constant(&entry)).collect()
        })?;
        Ok(results.map(|entries| Value::new(rows, entries.iter().map(F::to_rational))))
    }
}
