//! Changes of variable that leave a system with fewer terms.
//!
//! A new variable `t = m - c*n` is made from two monomials and a number, and `t + c*n` is put for `m`
//! wherever terms then cancel. One such step is a shift (`t = x + 1`), a shear that completes a square
//! (`t = x - 3*y/2`), or the discovery of a minor (`t = a*d - b*c`), and later steps build on earlier ones.
//!
//! Any two terms of a polynomial suggest the step that would cancel the second. Pairs are sampled, the
//! most frequent suggestions are tried on fingerprints, and the best is made exactly. A step takes a
//! fixed number of passes over the terms.

use std::cmp::Reverse;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::{Definition, System};
use crate::expr::VarId;
use crate::poly::{Monomial, Polynomial, Residue};
use crate::random::Rng;
use crate::work::{Budget, Context};

/// How many terms are compared with all the others of their polynomials, in each step.
const SAMPLED_TERMS: usize = 48;

/// How many suggestions are tried in each step.
const TRIED: usize = 24;

/// The most variables in the two monomials together: as many as in a minor of size two.
const MAX_VARIABLES: usize = 4;

/// A higher power of `m` is not multiplied out. Its terms would hardly all cancel.
const MAX_POWER: u32 = 16;

/// The highest power of `base` that divides the monomial.
fn multiplicity(monomial: &Monomial, base: &Monomial) -> u32 {
    base.powers().iter().map(|&(it, exponent)| monomial.exponent(it) / exponent).min().unwrap_or(0)
}

/// The polynomial with `replacement` for `base`, as often as that divides each term.
pub(super) fn substitute(
    polynomial: &Polynomial,
    base: &Monomial,
    replacement: &Polynomial,
    budget: &mut Budget,
) -> Option<Polynomial> {
    let mut powers = vec![(Monomial::default(), Polynomial::one())];
    let mut terms = Vec::new();
    for (monomial, number) in polynomial.terms() {
        let exponent = multiplicity(monomial, base) as usize;
        while let Some((old, new)) = powers.last().filter(|_| powers.len() <= exponent) {
            powers.push((old.times(base), new.times(replacement, budget)?));
        }
        let (old, new) = &powers[exponent];
        let scaled = new.scaled(&monomial.over(old)?, number);
        budget.spend(2 * scaled.weight())?;
        terms.extend(scaled.into_terms());
    }
    let result = Polynomial::from_terms(terms);
    let fits = result.powers().all(|power| power.1 <= Monomial::MAX_EXPONENT);
    fits.then_some(result)
}

/// A hash that adds up when monomials multiply.
fn hash(monomial: &Monomial) -> u64 {
    let of_power =
        |&(variable, exponent): &(VarId, u32)| hash_of(variable).wrapping_mul(exponent.into());
    monomial.powers().iter().map(of_power).fold(0, u64::wrapping_add)
}

fn hash_of(variable: VarId) -> u64 {
    Rng::new(variable.index() as u64).next_u64()
}

/// `replaced - ratio*other`.
struct Binomial {
    replaced: Monomial,
    other: Monomial,
    ratio: BigRational,
    /// Whether the term that suggested it has a square or higher power of `replaced`.
    completes_power: bool,
}

/// Which changes of variable to make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::circuit) struct Substitutions {
    /// The terms that a change must save. One is none in all, since the new variable takes a sum.
    pub(in crate::circuit) least_gain: usize,
    /// Whether to begin with the linear forms that leave a polynomial with fewer variables.
    pub(in crate::circuit) drops_directions: bool,
    /// Whether completing a power counts as a term saved. It often pays only at the next step.
    pub(in crate::circuit) favours_powers: bool,
    /// Whether to change only those terms of a polynomial among which some cancel.
    pub(in crate::circuit) piecemeal: bool,
}

/// A polynomial with the hash and the coefficient's residue of each term.
struct Hashed {
    polynomial: Polynomial,
    terms: Vec<(u64, Residue)>,
}

impl Hashed {
    fn new(polynomial: Polynomial) -> Self {
        let terms = polynomial.terms().iter().map(|it| (hash(&it.0), Residue::of_number(&it.1)));
        Self { terms: terms.collect(), polynomial }
    }

    /// The binomial whose variable makes the term `first` cancel the term `second`.
    fn suggestion(&self, first: usize, second: usize) -> Option<Binomial> {
        let (first, second) = (&self.polynomial.terms()[first], &self.polynomial.terms()[second]);
        let common = first.0.gcd(&second.0);
        let (replaced, other) = (first.0.over(&common)?, second.0.over(&common)?);
        let power = multiplicity(&first.0, &replaced);
        let ratio = -&second.1 / (&first.1 * BigInt::from(power));
        Some(Binomial { replaced, other, ratio, completes_power: power > 1 })
    }

    /// For each group of terms that the change would shorten, by how many terms.
    fn gains(&self, trial: &Trial<'_>) -> Vec<(u64, usize)> {
        // By hash, each term after the change, with its group. A group's own entry has its old length.
        let mut sums: FxHashMap<u64, (u64, Residue)> = FxHashMap::default();
        let mut gains: FxHashMap<u64, isize> = FxHashMap::default();
        sums.reserve(2 * self.terms.len());
        for (term, &(hash, number)) in self.polynomial.terms().iter().zip(&self.terms) {
            let power = multiplicity(&term.0, trial.replaced);
            let Some(expansion) = trial.expansions.get(power as usize) else { return Vec::new() };
            let group = trial.group(hash, power);
            *gains.entry(group).or_default() += 1;
            for &(shift, factor) in expansion {
                let sum = sums.entry(hash.wrapping_add(shift)).or_insert((group, Residue::ZERO));
                sum.1 = sum.1 + number * factor;
            }
        }
        for (group, _) in sums.into_values().filter(|sum| sum.1 != Residue::ZERO) {
            *gains.entry(group).or_default() -= 1;
        }
        gains
            .into_iter()
            .filter(|gain| gain.1 > 0)
            .map(|(group, gain)| (group, gain as usize))
            .collect()
    }
}

/// A change of variable, as it acts on hashes and residues.
struct Trial<'a> {
    replaced: &'a Monomial,
    /// The terms of each power of the replacement, divided by that power of the replaced monomial.
    expansions: Vec<Vec<(u64, Residue)>>,
    /// What the hash of a term gains when the other monomial is put for the replaced one.
    to_other: u64,
    piecemeal: bool,
}

impl<'a> Trial<'a> {
    fn new(binomial: &'a Binomial, variable: VarId, piecemeal: bool) -> Self {
        let (replaced, ratio) = (hash(&binomial.replaced), Residue::of_number(&binomial.ratio));
        let to_new = hash_of(variable).wrapping_sub(replaced);
        let to_other = hash(&binomial.other).wrapping_sub(replaced);
        let times_replacement = |lower: &Vec<(u64, Residue)>| {
            let mut higher: Vec<_> =
                lower.iter().map(|it| (it.0.wrapping_add(to_new), it.1)).collect();
            higher.push((lower.last()?.0.wrapping_add(to_other), Residue::ZERO));
            higher[1..].iter_mut().zip(lower).for_each(|(sum, it)| sum.1 = sum.1 + it.1 * ratio);
            Some(higher)
        };
        let expansions = std::iter::successors(Some(vec![(0, Residue::ONE)]), times_replacement);
        let expansions = expansions.take(MAX_POWER as usize + 1).collect();
        Self { replaced: &binomial.replaced, expansions, to_other, piecemeal }
    }

    /// Names the terms that are changed together with this one. Only those can cancel it.
    fn group(&self, hash: u64, power: u32) -> u64 {
        if self.piecemeal { hash.wrapping_add(self.to_other.wrapping_mul(power.into())) } else { 0 }
    }
}

/// The state of the search for changes.
struct Changes {
    polynomials: Vec<Hashed>,
    /// The variables that no binomial may have, since their definitions may change.
    defined: std::ops::Range<usize>,
    made: Vec<(VarId, Definition)>,
}

impl Changes {
    /// The highest power of `first/gcd` in `first`, if the two make a binomial that is short and allowed.
    fn compare(&self, first: &Monomial, second: &Monomial) -> Option<u32> {
        let (mut first, mut second) =
            (first.powers().iter().peekable(), second.powers().iter().peekable());
        let (mut differences, mut power) = (0, None);
        while let Some(variable) =
            [first.peek(), second.peek()].into_iter().flatten().map(|it| it.0).min()
        {
            let [a, b] = [&mut first, &mut second]
                .map(|side| side.next_if(|it| it.0 == variable).map_or(0, |it| it.1));
            if a != b {
                differences += 1;
                (differences <= MAX_VARIABLES && !self.defined.contains(&variable.index()))
                    .then_some(())?;
            }
            if a > b {
                power = Some(power.unwrap_or(u32::MAX).min(a / (a - b)));
            }
        }
        power.filter(|&power| power <= MAX_POWER)
    }

    /// The binomials that sampled pairs of terms suggest most often.
    fn suggestions(&self, context: &mut Context) -> Option<Vec<Binomial>> {
        let places = self.polynomials.iter().enumerate().filter(|it| it.1.terms.len() > 1);
        let mut places: Vec<(usize, usize)> =
            places.flat_map(|(at, it)| (0..it.terms.len()).map(move |term| (at, term))).collect();
        context.rng.shuffle(&mut places);
        let mut votes: FxHashMap<(u64, Residue), (usize, [usize; 3])> = FxHashMap::default();
        let reciprocals: Vec<Residue> =
            (0..=MAX_POWER).map(|it| Residue::new(it.into()).inverse()).collect();
        for &(at, first) in places.iter().take(SAMPLED_TERMS) {
            let Hashed { polynomial, terms } = &self.polynomials[at];
            context.budget.spend(50 + 3 * terms.len() as u64)?;
            let (monomial, reciprocal) = (&polynomial.terms()[first].0, terms[first].1.inverse());
            for (second, term) in polynomial.terms().iter().enumerate() {
                if let Some(power) = self.compare(monomial, &term.0) {
                    let ratio = terms[second].1 * reciprocal * reciprocals[power as usize];
                    let key = (terms[first].0.wrapping_sub(terms[second].0), ratio);
                    votes.entry(key).or_insert((usize::from(power > 1), [at, first, second])).0 +=
                        2;
                }
            }
        }
        let mut votes: Vec<(usize, [usize; 3])> = votes.into_values().collect();
        context.rng.shuffle(&mut votes);
        votes.sort_by_key(|vote| Reverse(vote.0));
        let best = votes.into_iter().take(TRIED);
        best.map(|(_, [at, first, second])| self.polynomials[at].suggestion(first, second))
            .collect()
    }

    fn next_variable(&self) -> VarId {
        VarId::new(self.defined.end + self.made.len())
    }

    /// Makes the best change, if it gains enough and the work suffices.
    fn step(&mut self, wanted: Substitutions, context: &mut Context) -> Option<()> {
        let (variable, suggestions) = (self.next_variable(), self.suggestions(context)?);
        let terms: usize = self.polynomials.iter().map(|it| it.terms.len()).sum();
        let tried = suggestions.iter().map_while(|binomial| {
            context.budget.spend(200 + 5 * terms as u64)?;
            let trial = Trial::new(binomial, variable, wanted.piecemeal);
            let gains: Vec<_> = self.polynomials.iter().map(|it| it.gains(&trial)).collect();
            let total: usize = gains.iter().flatten().map(|gain| gain.1).sum();
            Some((
                total + usize::from(wanted.favours_powers && binomial.completes_power),
                binomial,
                trial,
                gains,
            ))
        });
        let best = tried.min_by_key(|it| Reverse(it.0));
        let (_, binomial, trial, gains) = best.filter(|it| it.0 >= wanted.least_gain)?;

        let rest = Polynomial::from_terms(vec![(binomial.other.clone(), binomial.ratio.clone())]);
        let replacement = Polynomial::variable(variable).plus(rest.clone());
        let replaced =
            Polynomial::from_terms(vec![(binomial.replaced.clone(), BigRational::one())]);
        self.made
            .push((variable, Definition { polynomial: replaced.minus(rest), inverted: false }));
        for (old, gains) in self.polynomials.iter_mut().zip(gains).filter(|it| !it.1.is_empty()) {
            let groups: FxHashMap<u64, usize> = gains.into_iter().collect();
            let is_changed = |term: &(Monomial, _)| {
                groups.contains_key(
                    &trial.group(hash(&term.0), multiplicity(&term.0, trial.replaced)),
                )
            };
            let (changed, kept) = old.polynomial.terms().iter().cloned().partition(is_changed);
            let [changed, kept] = [changed, kept].map(Polynomial::from_terms);
            *old = Hashed::new(
                substitute(&changed, trial.replaced, &replacement, &mut context.budget)?.plus(kept),
            );
        }
        Some(())
    }
}

impl System {
    /// Changes variables for as long as a change gains enough and the work lasts.
    pub(in crate::circuit) fn change_variables(
        &mut self,
        wanted: Substitutions,
        context: &mut Context,
    ) {
        let made = if wanted.drops_directions { self.drop_directions(context) } else { Vec::new() };
        let mut changes = Changes {
            polynomials: self.polynomials().cloned().map(Hashed::new).collect(),
            defined: self.inputs()..self.variable_count(),
            made,
        };
        while changes.step(wanted, context).is_some() {}
        for (old, new) in self.polynomials_mut().zip(changes.polynomials) {
            *old = new.polynomial;
        }
        self.definitions.splice(0..0, changes.made);
    }
}
