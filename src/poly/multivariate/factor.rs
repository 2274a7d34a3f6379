//! Factoring into irreducibles over ℚ.
//!
//! With small integers for all variables but the main one, a square-free polynomial is factored over ℤ.
//! By Hilbert's theorem that nearly always splits it no further than it splits itself, and then those
//! factors lift. Each lifted factor is irreducible for certain, as its image is and has its degree.

use dashu_int::IBig;
use num_integer::Integer;

use super::coordinates::{Coordinates, Graded};
use super::interpolation::{Anchor, Problem};
use super::line::{Bivariate, Line, Splitting};
use super::square_free::square_free_parts;
use super::{Setback, disjoint_factors, lifting, until_lucky};
use crate::poly::arithmetic::{power, product};
use crate::poly::integer::{bits, from_num, ratio};
use crate::poly::modular::{Dense, Field, Primes};
use crate::poly::univariate::{Integral, irreducible_factors};
use crate::poly::work::Meter;
use crate::poly::{Failure, Monomial, Polynomial};
use crate::random::Rng;
use crate::work::Budget;

/// The length of the integers at the first attempt, and what each further attempt adds. Short ones
/// make the image cheap to factor, and long ones are seldom the root of a coefficient.
const FIRST_ANCHOR_BITS: u32 = 10;
const MORE_ANCHOR_BITS: u32 = 6;

/// Distinct irreducible, primitive bases and exponents whose product is `primitive`, itself a
/// [`Content::primitive`](crate::poly::Content::primitive).
pub(crate) fn factor_fully(
    primitive: Polynomial,
    budget: &mut Budget,
) -> Result<Vec<(Polynomial, u32)>, Failure> {
    let (powers, outcome) = factor_as_far_as_possible(primitive, budget);
    outcome.map(|()| powers)
}

/// Like [`factor_fully`], but a base that is too hard stays whole.
pub(crate) fn factor_partly(primitive: Polynomial, budget: &mut Budget) -> Vec<(Polynomial, u32)> {
    factor_as_far_as_possible(primitive, budget).0
}

fn factor_as_far_as_possible(
    primitive: Polynomial,
    budget: &mut Budget,
) -> (Vec<(Polynomial, u32)>, Result<(), Failure>) {
    let (mut powers, mut outcome) = (Vec::new(), Ok(()));
    for part in disjoint_factors(primitive, budget).into_iter().filter(|part| part.len() > 1) {
        if is_plainly_irreducible(&part) {
            powers.push((part, 1));
            continue;
        }
        let parts = square_free_parts(&part, budget).unwrap_or_else(|failure| {
            outcome = outcome.and(Err(failure));
            powers.push((part, 1));
            Vec::new()
        });
        for (base, exponent) in parts {
            let factors = split(&base, budget).unwrap_or_else(|failure| {
                outcome = outcome.and(Err(failure));
                vec![base]
            });
            powers.extend(factors.into_iter().map(|factor| (factor, exponent)));
        }
    }
    (powers, outcome)
}

/// Whether a primitive polynomial is `a·x + b` in some variable x, with a or b a single term.
fn is_plainly_irreducible(primitive: &Polynomial) -> bool {
    let mut powers: Vec<_> = primitive.powers().collect();
    powers.sort_unstable();
    powers.chunk_by(|left, right| left.0 == right.0).any(|uses| {
        uses[uses.len() - 1].1 == 1 && (uses.len() == 1 || uses.len() + 1 == primitive.len())
    })
}

/// The irreducible factors of a primitive, square-free polynomial.
fn split(whole: &Polynomial, budget: &mut Budget) -> Result<Vec<Polynomial>, Failure> {
    budget.terms(whole.weight())?;
    if is_plainly_irreducible(whole) {
        return Ok(vec![whole.clone()]);
    }
    if let Some(form) = BinaryForm::of(whole) {
        return form.factors(whole, budget);
    }
    let coordinates = Coordinates::new(whole, budget)?;
    let mut problem = Problem::of_one(whole, &coordinates, budget)?;
    let mut primes = Primes::default();
    until_lucky(|attempt| {
        let bits = attempt.saturating_mul(MORE_ANCHOR_BITS).min(62 - FIRST_ANCHOR_BITS);
        let anchor = Anchor { seed: attempt.into(), bits: FIRST_ANCHOR_BITS + bits };
        let image = at_anchor(&problem.inputs()[0], anchor, budget)?;
        let field = primes.next_field();
        let residues = Dense::of_integers(image.coefficients(), field);
        if residues.degree() < image.degree()
            || residues.coefficient(0).is_zero()
            || !residues.is_square_free(field, budget)?
        {
            return Err(Setback::Unlucky);
        }
        let hensel = Hensel(irreducible_factors(image.primitive(), budget)?);
        if hensel.0.len() == 1 {
            return Ok(vec![whole.clone()]);
        }
        let image = problem.start(&hensel, anchor, budget)?;
        let parts = problem.finish(&hensel, image, budget)?;
        let factors: Vec<_> =
            parts.iter().map(|part| coordinates.restored(part)).collect::<Result<_, _>>()?;
        expect_product(factors.iter().map(|factor| (factor, 1)), whole, budget)?;
        Ok(factors)
    })
}

/// The check that makes a likely factorisation certain.
pub(super) fn expect_product<'a>(
    powers: impl Iterator<Item = (&'a Polynomial, u32)>,
    whole: &Polynomial,
    budget: &mut Budget,
) -> Result<(), Setback> {
    let mut so_far = Polynomial::one();
    for (base, exponent) in powers {
        so_far = product(&so_far, &power(base, exponent.into(), budget)?, budget)?;
    }
    if so_far == *whole { Ok(()) } else { Err(Setback::Unlucky) }
}

fn at_anchor(whole: &Graded, anchor: Anchor, budget: &mut Budget) -> Result<Integral, Failure> {
    let mut sums = vec![IBig::ZERO; whole.degree + 1];
    for term in &whole.terms {
        let length = term.monomial.degree().saturating_mul(u64::from(anchor.bits) + 1);
        let length = usize::try_from(length).unwrap_or(usize::MAX).max(bits(&term.coefficient));
        budget.integer_products(2 * term.monomial.powers().len() + 1, [length / 2, length])?;
        let powers = term.monomial.powers().iter();
        let values = powers.map(|it| IBig::from(anchor.value(it.0)).pow(it.1 as usize));
        sums[term.degree] += values.product::<IBig>() * &term.coefficient;
    }
    Ok(sums.into_iter().collect())
}

/// The parts are these factors at the anchor, and what they lift to.
struct Hensel(Vec<Integral>);

impl Splitting for Hensel {
    fn at_point(&self, _: &[Dense], field: Field, _: &mut Budget) -> Result<Vec<Dense>, Setback> {
        let reduce = |factor: &Integral| Dense::of_integers(factor.coefficients(), field);
        Ok(self.0.iter().map(|factor| reduce(factor).monic(field)).collect())
    }

    fn along(
        &self,
        line: &Line,
        _: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Vec<Bivariate>, Setback> {
        lifting::lift(line, budget)
    }
}

/// The shape `Σ cₖ·aᵏ·bⁿ⁻ᵏ`, for monomials a and b whose quotient is no power. Such a polynomial
/// factors as `Σ cₖ·xᵏ` does. Every polynomial in one variable has the shape, and so has `xⁿ − yⁿ`.
struct BinaryForm {
    a: Monomial,
    b: Monomial,
    degree: u32,
}

impl BinaryForm {
    fn of(primitive: &Polynomial) -> Option<Self> {
        let (first, last) = (&primitive.terms().first()?.0, &primitive.terms().last()?.0);
        let degree = first.powers().iter().chain(last.powers()).fold(0, |gcd, it| it.1.gcd(&gcd));
        let root = |end: &Monomial| {
            Monomial::from_sorted(end.powers().iter().map(|power| (power.0, power.1 / degree)))
        };
        let form = Self { a: root(first), b: root(last), degree };
        let fits = |monomial: &Monomial| {
            form.monomial(form.power_of_a(monomial), degree).as_ref() == Some(monomial)
        };
        let fits = first.gcd(last).is_one() && primitive.terms().iter().all(|term| fits(&term.0));
        fits.then_some(form)
    }

    fn power_of_a(&self, monomial: &Monomial) -> u32 {
        self.a.powers().first().map_or(0, |&(variable, step)| monomial.exponent(variable) / step)
    }

    fn monomial(&self, power_of_a: u32, degree: u32) -> Option<Monomial> {
        let power_of_b = degree.checked_sub(power_of_a)?;
        Some(self.a.pow(power_of_a.into())?.times(&self.b.pow(power_of_b.into())?))
    }

    fn factors(&self, whole: &Polynomial, budget: &mut Budget) -> Result<Vec<Polynomial>, Failure> {
        budget.table(self.degree as usize)?;
        let mut coefficients = vec![IBig::ZERO; self.degree as usize + 1];
        for (monomial, value) in whole.terms() {
            coefficients[self.power_of_a(monomial) as usize] = from_num(value.numer());
        }
        let restore = |factor: &Integral| {
            let terms = factor.coefficients().iter().zip(0..).filter(|term| !term.0.is_zero());
            let terms = terms.filter_map(|(value, power)| {
                Some((self.monomial(power, factor.degree() as u32)?, ratio(value, &IBig::ONE)))
            });
            Polynomial::from_terms(terms.collect())
        };
        Ok(irreducible_factors(coefficients.into_iter().collect(), budget)?
            .iter()
            .map(restore)
            .collect())
    }
}
