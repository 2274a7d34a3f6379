//! Hensel lifting in two variables: factors at one value of y, continued as power series around it.
//!
//! Each further power of y leaves an error in the product, and partial fractions share that among the
//! factors. With degrees m and d in the two variables, the time is at most about m²d².

use super::Setback;
use super::line::{Bivariate, Line};
use crate::poly::modular::{Dense, Element, Field};
use crate::poly::work::Meter;
use crate::work::Budget;

/// For each power of the distance from the anchor, a polynomial in the main variable.
type Series = Vec<Dense>;

/// The factors of the line's one input, whose leading coefficient is the scale.
pub(super) fn lift(line: &Line, budget: &mut Budget) -> Result<Vec<Bivariate>, Setback> {
    let (field, whole) = (line.field, &line.inputs[0]);
    // The series of a true factor has ended before the last of these powers.
    let length = whole.iter().map(Dense::len).max().unwrap_or(0) + 1;
    budget.word_products((3 * whole.len()).saturating_mul(length * (length + 16)))?;
    let scale = line.scale.clone().shifted(line.anchor, field);
    let inverse = series_inverse(&scale, length, field);
    let monic = |row: &Dense| row.clone().shifted(line.anchor, field).times(&inverse, field);
    let target = transposed(&whole.iter().map(monic).collect::<Vec<_>>(), length);
    // Every part leads with the scale.
    let starts = line.parts.iter().map(|part| part.scaled(inverse.coefficient(0), field));

    let finish = |factor: Series| {
        let rows = transposed(&factor, factor[0].len()).into_iter().map(|row| {
            let row = row.times(&scale, field).truncated(length);
            (row.len() < length).then(|| row.shifted(field.neg(line.anchor), field))
        });
        rows.collect::<Option<_>>().ok_or(Setback::Unlucky)
    };
    lift_monic(&target, starts.collect(), field, budget)?.into_iter().map(finish).collect()
}

fn lift_monic(
    target: &Series,
    starts: Vec<Dense>,
    field: Field,
    budget: &mut Budget,
) -> Result<Vec<Series>, Setback> {
    // `products[i]` is that of the factors before i, and the last is that of all.
    let mut products: Vec<Series> = vec![vec![Dense::constant(field.one)]];
    let mut shares = Vec::new();
    for (i, start) in starts.iter().enumerate() {
        shares.push(target[0].cofactor_inverse(start, field, budget)?.ok_or(Setback::Unlucky)?);
        products.push(vec![products[i][0].times(start, field)]);
    }
    if products[starts.len()][0] != target[0] {
        return Err(Setback::Unlucky);
    }
    let mut factors: Vec<Series> = starts.into_iter().map(|start| vec![start]).collect();
    for (power, wanted) in target.iter().enumerate().skip(1) {
        products[0].push(Dense::default());
        for (i, factor) in factors.iter().enumerate() {
            let (mut sum, mut work) = (Dense::default(), 0);
            for (own, earlier) in factor.iter().zip(products[i].iter().rev()) {
                sum.add_product(own, earlier, field);
                work += (own.len() + 4) * earlier.len() * usize::from(!own.is_zero()) / 2 + 1;
            }
            budget.word_products(work + 4 * (factor[0].len() + 4) * (target[0].len() + 8))?;
            products[i + 1].push(sum);
        }
        let error = wanted.minus(&products[factors.len()][power], field);
        let mut change = Dense::default();
        for (i, factor) in factors.iter_mut().enumerate() {
            let start = &factor[0];
            let next = error.divided(start, field).1.times_modulo(&shares[i], start, field);
            change = change.times(start, field);
            change.add_product(&products[i][0], &next, field);
            products[i + 1][power] = products[i + 1][power].plus(&change, field);
            factor.push(next);
        }
    }
    Ok(factors)
}

/// The first terms of the reciprocal.
fn series_inverse(series: &Dense, length: usize, field: Field) -> Dense {
    let first = field.inverse(series.coefficient(0));
    let later = series.coefficients().get(1..).unwrap_or_default();
    let mut inverse: Vec<Element> = vec![first];
    for _ in 1..length {
        inverse.push(field.neg(field.mul(first, field.dot(later, inverse.iter().rev()))));
    }
    Dense::new(inverse)
}

/// The first `length` coefficients in the other variable.
fn transposed(rows: &[Dense], length: usize) -> Vec<Dense> {
    (0..length).map(|power| rows.iter().map(|row| row.coefficient(power)).collect()).collect()
}
