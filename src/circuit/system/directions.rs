//! Linear changes of variable after which a polynomial has fewer variables.
//!
//! A polynomial that depends only on differences, say, is constant along some direction. Then one of its
//! partial derivatives is a combination of the others, `∂P/∂w = Σ aᵢ·∂P/∂vᵢ`, and P is what remains of
//! it without w, in the new variables `vᵢ + aᵢ·w`. Such combinations are found by Gaussian elimination on
//! the gradients at random points. With n variables that takes n passes over the terms, and n³ steps.

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::{Definition, System};
use crate::expr::VarId;
use crate::poly::{Monomial, Polynomial, Residue};
use crate::work::Context;

/// A polynomial with more variables is left as it is, since the elimination would dominate.
const MAX_VARIABLES: usize = 48;

/// How many random orders of the variables are tried. The order decides which of them go.
const ORDERS: usize = 4;

/// A coefficient is recognised from its residue if both its parts are below this.
const FRACTION_BOUND: i64 = 1 << 24;

/// A variable, and the derivative by it at each of the points.
type Derivative = (VarId, Vec<Residue>);

/// A polynomial as a function of linear forms.
struct Reduction {
    /// The terms without the variables that go.
    rest: Polynomial,
    /// The form to put for each variable of those that has one.
    forms: Vec<(VarId, Polynomial)>,
}

fn derivatives(
    polynomial: &Polynomial,
    variables: &[VarId],
    context: &mut Context,
) -> Vec<Derivative> {
    let mut derivatives: Vec<Derivative> = variables.iter().map(|&it| (it, Vec::new())).collect();
    let numbers = Vec::from_iter(polynomial.terms().iter().map(|it| Residue::of_number(&it.1)));
    for _ in 0..=variables.len() {
        // Each variable's value, and that value times the derivative.
        let draw = |variable| (variable, [Residue::random(context.random()), Residue::ZERO]);
        let mut point: FxHashMap<VarId, [Residue; 2]> =
            polynomial.variables().into_iter().map(draw).collect();
        for ((monomial, _), &number) in polynomial.terms().iter().zip(&numbers) {
            let powers = monomial.powers().iter();
            let value =
                powers.clone().fold(number, |all, it| all * point[&it.0][0].pow(it.1.into()));
            for &(variable, exponent) in powers {
                point
                    .entry(variable)
                    .and_modify(|it| it[1] = it[1] + value * Residue::new(exponent.into()));
            }
        }
        for (variable, values) in &mut derivatives {
            values.push(point[variable][1] * point[variable][0].inverse());
        }
    }
    derivatives
}

/// Drops each variable whose derivative is a combination of those before it. `None` if there is none.
fn reduction(polynomial: &Polynomial, derivatives: &[Derivative]) -> Option<Reduction> {
    // Gauss-Jordan elimination, with a column for each derivative.
    let row = |point: usize| Vec::from_iter(derivatives.iter().map(|it| it.1[point]));
    let mut rows = Vec::from_iter((0..=derivatives.len()).map(row));
    let (mut kept, mut dropped) = (Vec::new(), Vec::new());
    for (column, &(variable, _)) in derivatives.iter().enumerate() {
        // At random points, a pivot is zero only if all below it are.
        if rows[kept.len()][column] == Residue::ZERO {
            dropped.push((column, variable));
            continue;
        }
        let scale = rows[kept.len()][column].inverse();
        let pivot = Vec::from_iter(rows[kept.len()].iter().map(|&it| it * scale));
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, &it)| *entry = *entry - factor * it);
        }
        rows[kept.len()] = pivot;
        kept.push(variable);
    }
    dropped.first()?;
    let form = |(&variable, row): (&VarId, &Vec<Residue>)| {
        let term = |&(column, other): &(usize, VarId)| {
            let (above, below) = row[column].as_fraction(FRACTION_BOUND)?;
            Some((Monomial::power(other, 1), BigRational::new(above.into(), below.into())))
        };
        let terms = dropped.iter().map(term).collect::<Option<_>>()?;
        Some((variable, Polynomial::from_terms(terms).plus(Polynomial::variable(variable))))
    };
    let mut forms: Vec<_> = kept.iter().zip(&rows).map(form).collect::<Option<_>>()?;
    forms.retain(|form| form.1.len() > 1);
    let rest = polynomial
        .terms()
        .iter()
        .filter(|term| dropped.iter().all(|it| term.0.exponent(it.1) == 0));
    Some(Reduction { rest: Polynomial::from_terms(rest.cloned().collect()), forms })
}

/// The linear forms that have been given variables.
struct Forms {
    first_variable: usize,
    made: Vec<(VarId, Definition)>,
    /// By each form with its first coefficient made 1: its variable, and that coefficient.
    variables: FxHashMap<Polynomial, (VarId, BigRational)>,
}

impl Forms {
    fn monic(form: &Polynomial) -> Polynomial {
        form.scaled(&Monomial::default(), &form.terms()[0].1.recip())
    }

    /// The terms that a reduction has, counting each new form's but for one.
    fn terms(&self, reduction: &Reduction) -> usize {
        let new =
            reduction.forms.iter().filter(|it| !self.variables.contains_key(&Self::monic(&it.1)));
        reduction.rest.len() + new.map(|it| it.1.len() - 1).sum::<usize>()
    }

    /// A variable, and the number by which it is multiplied to give the form.
    fn name(&mut self, form: Polynomial) -> (VarId, BigRational) {
        let leading = form.terms()[0].1.clone();
        let (variable, known) = self.variables.entry(Self::monic(&form)).or_insert_with(|| {
            let variable = VarId::new(self.first_variable + self.made.len());
            self.made.push((variable, Definition { polynomial: form, inverted: false }));
            (variable, leading.clone())
        });
        (*variable, leading / &*known)
    }

    fn apply(&mut self, Reduction { rest, forms }: Reduction) -> Polynomial {
        let named: FxHashMap<_, _> =
            forms.into_iter().map(|(old, form)| (old, self.name(form))).collect();
        let rename = |(monomial, mut number): (Monomial, BigRational)| {
            let power = |&(old, exponent): &(VarId, u32)| {
                let Some((new, factor)) = named.get(&old) else { return (old, exponent) };
                number *= num_traits::Pow::pow(factor, exponent);
                (*new, exponent)
            };
            (Monomial::from_unsorted(monomial.powers().iter().map(power).collect()), number)
        };
        Polynomial::from_terms(rest.into_terms().into_iter().map(rename).collect())
    }
}

impl System {
    /// Writes each polynomial in as few linear forms of the inputs as it needs, if that saves terms.
    /// Returns the definitions of the forms, which are not yet part of the system.
    pub(super) fn drop_directions(&mut self, context: &mut Context) -> Vec<(VarId, Definition)> {
        let (inputs, first_variable) = (self.inputs(), self.variable_count());
        let mut forms = Forms { first_variable, made: Vec::new(), variables: FxHashMap::default() };
        for polynomial in self.polynomials_mut() {
            let variables =
                Vec::from_iter(polynomial.variables().into_iter().filter(|it| it.index() < inputs));
            let count = variables.len() as u64;
            let is_worth_it = (2..=MAX_VARIABLES).contains(&variables.len())
                && polynomial.len() > 2
                && polynomial.terms().iter().any(|term| term.0.degree() > 1);
            let work = count * (polynomial.weight() + 50 * count + count * count);
            if !is_worth_it || work > context.work_left() / 4 || !context.spend(work) {
                continue;
            }
            let mut derivatives = derivatives(polynomial, &variables, context);
            let reductions = (0..ORDERS).map_while(|_| {
                context.rng.shuffle(&mut derivatives);
                reduction(polynomial, &derivatives)
            });
            let best = reductions.min_by_key(|it| forms.terms(it));
            if let Some(best) = best.filter(|it| forms.terms(it) < polynomial.len()) {
                *polynomial = forms.apply(best);
            }
        }
        forms.made
    }
}
