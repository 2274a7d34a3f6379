//! The parts of polynomials in many variables, from their parts in two, after Zippel.
//!
//! All variables but the main one start at an anchor point, and are freed one at a time. A term that is
//! absent with a variable at its anchor is taken to be absent for every value of it. So the monomials
//! in the variables freed so far are known, and their coefficients are the unknowns of a linear system.
//! With those variables at the powers of one random point, it is a Vandermonde system. Freeing a
//! variable therefore takes as many problems in two variables as the longest coefficient of a part has
//! terms, however many terms the degrees would allow. Further primes are added until the integers stop
//! growing.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::Setback;
use super::coordinates::{Coordinates, Graded, GradedTerm};
use super::line::{Bivariate, Line, Splitting};
use crate::expr::VarId;
use crate::poly::integer::{balanced, bits, most_bits};
use crate::poly::modular::{Dense, Element, Field, Primes, Vandermonde};
use crate::poly::work::Meter;
use crate::poly::{Failure, Monomial, Polynomial};
use crate::random::Rng;
use crate::work::Budget;

/// Coefficients are taken to be complete once they are all this many bits shorter than the modulus.
const SPARE_BITS: usize = 12;

/// An integer for every variable.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub(super) seed: u64,
    /// At most 62.
    pub(super) bits: u32,
}

impl Anchor {
    /// As long as the primes allow.
    pub(super) fn generic(seed: u32) -> Self {
        Self { seed: seed.into(), bits: 62 }
    }

    pub(super) fn value(self, variable: VarId) -> u64 {
        2 + (Rng::new(self.seed << 32 | variable.index() as u64).next_u64() >> (64 - self.bits))
    }
}

pub(super) struct Problem {
    /// The scale, and then the inputs.
    polynomials: Vec<Graded>,
    /// Those that the parts may have, in the order in which they are freed.
    variables: Vec<VarId>,
    primes: Primes,
}

impl Problem {
    /// `scale` is one term of degree 0, which the leading coefficient of every part divides. `degrees`
    /// bounds those of the parts.
    pub(super) fn new(inputs: Vec<Graded>, scale: Graded, degrees: &Monomial) -> Self {
        let mut powers = degrees.powers().to_vec();
        // The first variables take the fewest lines, so they may as well be the dear ones.
        powers.sort_by_key(|power| Reverse(power.1));
        let variables = powers.into_iter().map(|power| power.0).collect();
        let polynomials = std::iter::once(scale).chain(inputs).collect();
        Self { polynomials, variables, primes: Primes::default() }
    }

    /// The problem of taking one polynomial apart.
    pub(super) fn of_one(
        primitive: &Polynomial,
        coordinates: &Coordinates,
        budget: &mut Budget,
    ) -> Result<Self, Failure> {
        let graded = coordinates.graded(primitive, budget)?;
        let degrees = primitive.degrees().restricted(|variable| variable != coordinates.pivot);
        let scale = graded.leading();
        Ok(Self::new(vec![graded], scale, &degrees))
    }

    pub(super) fn inputs(&self) -> &[Graded] {
        &self.polynomials[1..]
    }

    /// Solves the problem at the anchor, modulo a new prime.
    pub(super) fn start(
        &mut self,
        splitting: &impl Splitting,
        anchor: Anchor,
        budget: &mut Budget,
    ) -> Result<Image, Setback> {
        let field = self.primes.next_field();
        let mut values: FxHashMap<VarId, Element> = FxHashMap::default();
        let mut value_of =
            |it| *values.entry(it).or_insert_with(|| field.of_word(anchor.value(it)));
        let (mut inputs, mut at_anchor) = (Vec::new(), Vec::new());
        for polynomial in &self.polynomials {
            let (mut terms, mut sums) = (Vec::new(), vec![Element::ZERO; polynomial.degree + 1]);
            for GradedTerm { degree, monomial, coefficient } in &polynomial.terms {
                budget.word_products(8 * monomial.powers().len() + bits(coefficient) / 32 + 16)?;
                let value =
                    monomial.powers().iter().fold(field.of_integer(coefficient), |value, it| {
                        field.mul(value, field.pow(value_of(it.0), it.1.into()))
                    });
                sums[*degree] = field.add(sums[*degree], value);
                terms.push(Sequence { start: value, ratio: field.one });
            }
            inputs.push(terms);
            at_anchor.push(Dense::new(sums));
        }
        // With the first input's degree, its divisors keep theirs.
        let scale = at_anchor[0].leading();
        if scale.is_zero() || at_anchor[1].degree() < self.polynomials[1].degree {
            return Err(Setback::Unlucky);
        }
        let known = |&value: &Element| {
            let term = Sequence { start: field.mul(scale, value), ratio: field.one };
            if value.is_zero() { Vec::new() } else { vec![(Monomial::default(), term)] }
        };
        let parts = splitting.at_point(&at_anchor[1..], field, budget)?;
        let parts = parts.iter().map(|it| it.coefficients().iter().map(known).collect()).collect();
        Ok(Image { field, anchor, inputs, parts })
    }

    /// The parts over ℤ, each scaled to lead with the scale. They are very likely right.
    pub(super) fn finish(
        &mut self,
        splitting: &impl Splitting,
        mut image: Image,
        budget: &mut Budget,
    ) -> Result<Vec<Graded>, Setback> {
        let degrees = image.degrees();
        let mut parts = vec![BTreeMap::<(usize, Monomial), IBig>::new(); degrees.len()];
        let mut modulus = IBig::ONE;
        loop {
            let mut rng = Rng::new(image.field.prime);
            for &variable in &self.variables {
                image.free(variable, &self.polynomials, splitting, &mut rng, budget)?;
            }
            image.combine_into(&mut parts, &mut modulus, budget)?;
            if most_bits(parts.iter().flat_map(BTreeMap::values)) + SPARE_BITS < bits(&modulus) {
                break;
            }
            image = self.start(splitting, image.anchor, budget)?;
            if image.degrees() != degrees {
                return Err(Setback::Unlucky);
            }
        }
        let term = |((degree, monomial), coefficient)| GradedTerm { degree, monomial, coefficient };
        Ok(parts
            .into_iter()
            .map(|part| Graded::new(part.into_iter().map(term).collect()))
            .collect())
    }
}

/// The values of a term with the free variables at the powers 0, 1, 2, … of a point.
#[derive(Clone, Copy)]
struct Sequence {
    start: Element,
    ratio: Element,
}

impl Sequence {
    /// Moves on to the next value, and returns it.
    fn advance(&mut self, field: Field) -> Element {
        self.start = field.mul(self.start, self.ratio);
        self.start
    }
}

/// The terms that one power of the main variable has in a part, in the free variables.
type Coefficient = Vec<(Monomial, Sequence)>;

/// A problem and its solution modulo a prime, with some variables free and the others at the anchor.
pub(super) struct Image {
    field: Field,
    anchor: Anchor,
    /// For each term of each of the problem's polynomials.
    inputs: Vec<Vec<Sequence>>,
    parts: Vec<Vec<Coefficient>>,
}

impl Image {
    /// The degree of each part in the main variable.
    pub(super) fn degrees(&self) -> Vec<usize> {
        self.parts.iter().map(|part| part.len() - 1).collect()
    }

    fn free(
        &mut self,
        variable: VarId,
        polynomials: &[Graded],
        splitting: &impl Splitting,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Setback> {
        let field = self.field;
        let anchor = field.of_word(self.anchor.value(variable));
        let (inverse, ratio) = (field.inverse(anchor), field.random(rng));
        let mut samplers = Vec::new();
        for (polynomial, terms) in polynomials.iter().zip(&mut self.inputs) {
            budget.word_products(16 * terms.len() + 200)?;
            let exponents = polynomial.terms.iter().map(|term| term.monomial.exponent(variable));
            let exponents: Vec<u32> = exponents.collect();
            for (term, &exponent) in terms.iter_mut().zip(&exponents) {
                term.start = field.mul(term.start, field.pow(inverse, exponent.into()));
            }
            samplers.push(Sampler::new(polynomial, terms, &exponents, budget)?);
            for (term, &exponent) in terms.iter_mut().zip(&exponents) {
                term.ratio = field.mul(term.ratio, field.pow(ratio, exponent.into()));
            }
        }

        // One line more than the unknowns shows whether a term was missed.
        let coefficients = || self.parts.iter().flatten();
        let is_first = coefficients().flatten().all(|term| term.0.is_one());
        let count = coefficients().map(Vec::len).max().unwrap_or(0) + usize::from(!is_first);
        let size: usize = coefficients().map(|terms| terms.len() + 1).sum();
        let mut lines: Vec<Vec<Dense>> = Vec::new();
        for _ in 0..count {
            budget.word_products(size)?;
            let inputs = samplers.iter_mut().map(|sampler| sampler.next(field, budget));
            let mut inputs = inputs.collect::<Result<Vec<_>, _>>()?;
            let scale = inputs.remove(0).remove(0);
            let next = |terms: &mut Coefficient| {
                terms.iter_mut().fold(Element::ZERO, |sum, it| field.add(sum, it.1.advance(field)))
            };
            let parts = self.parts.iter_mut().map(|it| it.iter_mut().map(next).collect()).collect();
            let line = Line { field, inputs, scale, anchor, parts };
            lines.push(splitting.along(&line, rng, budget)?.into_iter().flatten().collect());
        }

        for (index, terms) in self.parts.iter_mut().flatten().enumerate() {
            let values = || lines.iter().take(terms.len() + 1).map(|line| &line[index]);
            let length = values().map(Dense::len).max().unwrap_or(0);
            budget.word_products(terms.len() * (terms.len() * (length / 2 + 4) + 250))?;
            let sequence = |power| values().map(|value| value.coefficient(power)).collect();
            let sequences: Vec<Vec<Element>> = (0..length).map(sequence).collect();
            let ratios: Vec<Element> = terms.iter().map(|term| term.1.ratio).collect();
            let solved = Vandermonde::new(&ratios, field).solve(&sequences);
            let mut refined = Vec::new();
            for ((monomial, old), starts) in terms.iter().zip(solved.ok_or(Setback::Unlucky)?) {
                for (start, exponent) in starts.into_iter().zip(0..).filter(|it| !it.0.is_zero()) {
                    budget.terms(monomial.powers().len() as u64 + 2)?;
                    let ratio = field.mul(old.ratio, field.pow(ratio, exponent.into()));
                    let monomial = monomial.times(&Monomial::power(variable, exponent));
                    refined.push((monomial, Sequence { start, ratio }));
                }
            }
            *terms = refined;
        }
        Ok(())
    }

    /// Chinese remaindering of the parts, once every variable is free.
    fn combine_into(
        &self,
        parts: &mut [BTreeMap<(usize, Monomial), IBig>],
        modulus: &mut IBig,
        budget: &mut Budget,
    ) -> Result<(), Setback> {
        let field = self.field;
        let (inverse, product) =
            (field.inverse(field.of_integer(modulus)), &*modulus * field.prime);
        for (known, part) in parts.iter_mut().zip(&self.parts) {
            let count: usize = part.iter().map(Vec::len).sum();
            budget.integer_products(8 * count, [64, bits(modulus)])?;
            for (degree, terms) in part.iter().enumerate() {
                for (monomial, term) in terms {
                    let value = known.entry((degree, monomial.clone())).or_default();
                    let step = field.mul(field.sub(term.start, field.of_integer(value)), inverse);
                    *value = balanced(&(&*value + &*modulus * field.to_word(step)), &product);
                }
            }
            if known.len() > count {
                return Err(Setback::Unlucky);
            }
        }
        *modulus = product;
        Ok(())
    }
}

/// One polynomial on each of a sequence of lines.
struct Sampler {
    /// Each term, with its place in a table that has a row for each power of the main variable.
    terms: Vec<(usize, Sequence)>,
    rows: usize,
    columns: usize,
}

impl Sampler {
    fn new(
        polynomial: &Graded,
        terms: &[Sequence],
        exponents: &[u32],
        budget: &mut Budget,
    ) -> Result<Self, Failure> {
        let rows = polynomial.degree + 1;
        let columns = exponents.iter().max().map_or(1, |&degree| degree as usize + 1);
        budget.table(rows.saturating_mul(columns))?;
        let places = polynomial.terms.iter().zip(exponents);
        let places = places.map(|(term, &exponent)| term.degree * columns + exponent as usize);
        Ok(Self { terms: places.zip(terms.iter().copied()).collect(), rows, columns })
    }

    fn next(&mut self, field: Field, budget: &mut Budget) -> Result<Bivariate, Failure> {
        budget.word_products(self.terms.len() + self.rows * (self.columns + 16))?;
        let mut table = vec![Element::ZERO; self.rows * self.columns];
        for (place, term) in &mut self.terms {
            table[*place] = field.add(table[*place], term.advance(field));
        }
        Ok(table.chunks(self.columns).map(|row| Dense::new(row.to_vec())).collect())
    }
}
