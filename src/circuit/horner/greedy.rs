//! A first order of variables, chosen from the outside in.
//!
//! Each variable taken splits the brackets so far by its exponent. The next is the one that saves most:
//! a multiplication for each term that it leaves, and all the work of a bracket that has appeared
//! before. The second saving is what finds the minors of a determinant and the vertices of a path sum.

use std::ops::{AddAssign, SubAssign};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::system::System;
use crate::expr::VarId;
use crate::poly::{Monomial, Residue};
use crate::work::Context;

/// The work of looking at one variable of one term, from its measured time.
const WORK_PER_LOOK: u64 = 2;

/// Sums over a set of terms.
#[derive(Clone, Copy, Default)]
struct Totals {
    terms: u64,
    /// Occurrences of the variables not yet taken.
    factors: u64,
    squares: Residue,
    reciprocals: Residue,
}

impl Totals {
    /// The same for two sets of terms if one is the other times a term.
    fn shape(self) -> Residue {
        self.squares * self.reciprocals * self.reciprocals
    }
}

impl AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        self.terms += other.terms;
        self.factors += other.factors;
        self.squares = self.squares + other.squares;
        self.reciprocals = self.reciprocals + other.reciprocals;
    }
}

impl SubAssign for Totals {
    fn sub_assign(&mut self, other: Self) {
        self.terms -= other.terms;
        self.factors -= other.factors;
        self.squares = self.squares - other.squares;
        self.reciprocals = self.reciprocals - other.reciprocals;
    }
}

type Bracket<'a> = Vec<(&'a Monomial, Totals)>;

fn totals(bracket: &[(&Monomial, Totals)]) -> Totals {
    let mut totals = Totals::default();
    bracket.iter().for_each(|term| totals += term.1);
    totals
}

/// The distinct brackets that still have a variable to split by.
struct Frontier<'a> {
    brackets: Vec<Bracket<'a>>,
    shapes: FxHashSet<Residue>,
    taken: Vec<bool>,
}

impl<'a> Frontier<'a> {
    fn new(system: &'a System) -> Self {
        let taken = vec![false; system.variable_count()];
        let mut frontier = Self { brackets: Vec::new(), shapes: FxHashSet::default(), taken };
        for polynomial in system.polynomials() {
            let terms = polynomial.terms().iter().map(|term| {
                let (value, factors) = (Residue::of_term(term), term.0.powers().len() as u64);
                let (squares, reciprocals) = (value * value, value.inverse());
                (&term.0, Totals { terms: 1, factors, squares, reciprocals })
            });
            frontier.admit(terms.collect());
        }
        frontier
    }

    fn admit(&mut self, bracket: Bracket<'a>) {
        if bracket.len() > 1 && self.shapes.insert(totals(&bracket).shape()) {
            self.brackets.push(bracket);
        }
    }

    /// What taking each variable would save, and the work of finding that out.
    fn savings(&self) -> (Vec<i64>, u64) {
        let (mut savings, mut work) = (vec![0; self.taken.len()], self.taken.len() as u64);
        let mut new_shapes = FxHashSet::default();
        for bracket in &self.brackets {
            let whole = totals(bracket);
            let mut pieces: FxHashMap<(VarId, u32), Totals> = FxHashMap::default();
            for &(monomial, term) in bracket {
                work += 1 + monomial.powers().len() as u64;
                for &power in monomial.powers().iter().filter(|power| !self.taken[power.0.index()])
                {
                    *pieces.entry(power).or_default() += term;
                    *pieces.entry((power.0, 0)).or_insert(whole) -= term;
                }
            }
            work += 2 * pieces.len() as u64;
            for ((variable, exponent), piece) in pieces {
                if piece.terms > 1 && piece.terms < whole.terms {
                    let shape = piece.shape();
                    let known =
                        self.shapes.contains(&shape) || !new_shapes.insert((variable, shape));
                    let saved =
                        if known { piece.factors } else { piece.terms * u64::from(exponent > 0) };
                    savings[variable.index()] += saved as i64 - i64::from(exponent > 0);
                }
            }
        }
        (savings, WORK_PER_LOOK * work)
    }

    fn take(&mut self, variable: VarId) {
        self.taken[variable.index()] = true;
        for mut bracket in std::mem::take(&mut self.brackets) {
            let exponent = |term: &(&Monomial, Totals)| term.0.exponent(variable);
            bracket.iter_mut().for_each(|term| term.1.factors -= u64::from(exponent(term) > 0));
            if bracket.iter().all(|term| exponent(term) == exponent(&bracket[0])) {
                self.brackets.push(bracket);
                continue;
            }
            bracket.sort_by_cached_key(exponent);
            for piece in bracket.chunk_by(|left, right| exponent(left) == exponent(right)) {
                self.admit(piece.to_vec());
            }
        }
    }
}

/// All the variables of the system. Ties fall at random; when the budget ends, the rest go by what
/// they would save then.
pub(super) fn order(system: &System, context: &mut Context) -> Vec<VarId> {
    let mut rest: Vec<VarId> = (0..system.variable_count()).map(VarId::new).collect();
    context.rng.shuffle(&mut rest);
    let mut frontier = Frontier::new(system);
    let mut order = Vec::with_capacity(rest.len());
    loop {
        let (savings, work) = frontier.savings();
        rest.sort_by_key(|variable| savings[variable.index()]);
        let goes_on = !frontier.brackets.is_empty() && context.budget.spend(work).is_some();
        let Some(best) = rest.pop_if(|_| goes_on) else { break };
        frontier.take(best);
        order.push(best);
    }
    order.extend(rest.into_iter().rev());
    order
}
