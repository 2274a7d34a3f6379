//! The errors of a program at each point, and their summary.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use rayon::prelude::*;

use super::sample::interpreted;
use super::{Accuracy, AccuracyError, Rounding, Sample};
use crate::equiv::precise_values;
use crate::expr::Program;

/// The error of a correctly rounded value. A smaller one is luck, and no standard to hold a result to.
const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// The quantiles that are compared, each with the ratio that makes an output far worse. The worst error
/// needs a wide margin: any sum cancels to a thousandth at about one random point in a thousand.
const MARGINS: [(f64, f64); 2] = [(0.75, 1e2), (1.0, 1e6)];

/// For each point and each output, the error, unless there is no true value in range.
type Errors = Vec<Vec<Option<f64>>>;

impl Sample {
    /// Measures two programs with the same outputs. Each is compared with its own true values, so they
    /// need not be equal at these points.
    pub fn compare(&self, before: &Program, after: &Program) -> Result<Accuracy, AccuracyError> {
        if !before.names().eq(after.names()) {
            return Err(AccuracyError::DifferentOutputs);
        }
        let (old, new) = (self.errors(before)?, self.errors(after)?);
        // A Jacobian's many zeros would make any median zero.
        let (depths, roots) = (before.body().depths(), before.roots());
        let is_computed = |output: usize| depths[roots[output].index()] > 0;
        let computes_none = !(0..roots.len()).any(is_computed);

        let (mut all, mut far_worse) = ([Vec::new(), Vec::new()], Vec::new());
        for (output, name) in
            before.names().enumerate().filter(|it| computes_none || is_computed(it.0))
        {
            let pair = |(old, new): (&Vec<Option<f64>>, &Vec<Option<f64>>)| {
                Some(((old[output]?, name), (new[output].unwrap_or(f64::INFINITY), name)))
            };
            let (mut was, mut is): (Vec<_>, Vec<_>) = old.iter().zip(&new).filter_map(pair).unzip();
            let is_beyond = |(share, margin): (f64, f64)| {
                let both = quantile(&mut was, share).zip(quantile(&mut is, share));
                both.is_some_and(|(was, is)| is.0 > margin * was.0.max(UNIT_ROUNDOFF))
            };
            far_worse.extend(MARGINS.into_iter().any(is_beyond).then(|| name.to_owned()));
            all[0].append(&mut was);
            all[1].append(&mut is);
        }
        let [before, after] = all.map(|mut errors| {
            let (median, worst) = (quantile(&mut errors, 0.5)?, quantile(&mut errors, 1.0)?);
            Some(Rounding { median: median.0, worst: worst.0, worst_output: worst.1.to_owned() })
        });
        let (before, after) = before.zip(after).ok_or(AccuracyError::NoValues)?;
        let points = old.iter().filter(|outputs| outputs.iter().any(Option::is_some)).count();
        Ok(Accuracy { points, before, after, far_worse })
    }

    fn errors(&self, program: &Program) -> Result<Errors, AccuracyError> {
        let mut batch = interpreted(program);
        let columns = self.columns_of(batch.tape().variables())?;
        let mut rounded = vec![vec![0.0; program.names().len()]; self.points.len()];
        for (point, values) in self.points.iter().zip(&mut rounded) {
            batch.evaluate_point(&Vec::from_iter(columns.iter().map(|&it| point[it])), values)?;
        }
        let columns = self.columns_of(program.variables())?;
        let at_point = |(point, rounded): (&Vec<f64>, Vec<f64>)| {
            let exact =
                |&column: &usize| BigRational::from_float(point[column]).unwrap_or_default();
            let precise =
                precise_values(program.body(), &Vec::from_iter(columns.iter().map(exact)));
            rounded
                .into_iter()
                .zip(precise)
                .map(|(rounded, precise)| error(rounded, &precise?))
                .collect()
        };
        Ok(self.points.par_iter().zip(rounded).map(at_point).collect())
    }
}

/// `None` if no `f64` comes close to the true value.
fn error(rounded: f64, precise: &BigRational) -> Option<f64> {
    let size =
        if precise.is_zero() { 1.0 } else { precise.to_f64().filter(|it| it.is_normal())?.abs() };
    let gap = BigRational::from_float(rounded).and_then(|it| (it - precise).abs().to_f64());
    Some(gap.map_or(f64::INFINITY, |gap| gap / size))
}

/// The error below which this share of them lie, with its output.
fn quantile<'a>(errors: &mut [(f64, &'a str)], share: f64) -> Option<(f64, &'a str)> {
    let position = (errors.len().checked_sub(1)? as f64 * share).round() as usize;
    errors.sort_by(|left, right| left.0.total_cmp(&right.0));
    Some(errors[position])
}
