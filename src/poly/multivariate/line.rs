//! A problem in the main variable and one other, modulo a prime.

use super::Setback;
use crate::poly::modular::{Dense, Element, Field};
use crate::poly::work::Meter;
use crate::random::Rng;
use crate::work::Budget;

/// For each power of the main variable, a polynomial in the other.
pub(super) type Bivariate = Vec<Dense>;

/// The inputs with numbers for all variables but those two.
pub(super) struct Line {
    pub(super) field: Field,
    pub(super) inputs: Vec<Bivariate>,
    /// The leading coefficient that every part is to have.
    pub(super) scale: Dense,
    /// A value of the other variable.
    pub(super) anchor: Element,
    /// The parts at the anchor.
    pub(super) parts: Vec<Dense>,
}

/// A way to take polynomials apart, which commutes with nearly every substitution of numbers.
pub(super) trait Splitting {
    /// The monic parts of polynomials in the main variable.
    fn at_point(
        &self,
        inputs: &[Dense],
        field: Field,
        budget: &mut Budget,
    ) -> Result<Vec<Dense>, Setback>;

    /// The parts in two variables. Unless there is a better way, Newton's interpolation through random
    /// points, until one of them changes nothing.
    fn along(
        &self,
        line: &Line,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Vec<Bivariate>, Setback> {
        let field = line.field;
        let constants =
            |part: &Dense| part.coefficients().iter().map(|&it| Dense::constant(it)).collect();
        let mut parts: Vec<Bivariate> = line.parts.iter().map(constants).collect();
        let root_at = |point| Dense::new(vec![field.neg(point), field.one]);
        let mut vanishing = root_at(line.anchor);
        let input_size: usize = line.inputs.iter().flatten().map(|it| it.len() + 1).sum();
        let part_size: usize = parts.iter().map(Vec::len).sum();
        loop {
            budget.word_products(2 * input_size + part_size * (4 * vanishing.len() + 20) + 200)?;
            let point = field.random(rng);
            let at_point = |input: &Bivariate| input.iter().map(|it| it.at(point, field)).collect();
            let inputs: Vec<Dense> = line.inputs.iter().map(at_point).collect();
            let values = self.at_point(&inputs, field, budget)?;
            if !values.iter().map(Dense::len).eq(parts.iter().map(Vec::len)) {
                return Err(Setback::Unlucky);
            }
            let scale = line.scale.at(point, field);
            let unit = vanishing.scaled(field.inverse(vanishing.at(point, field)), field);
            let mut is_settled = true;
            let values = values.iter().flat_map(Dense::coefficients);
            for (known, &value) in parts.iter_mut().flatten().zip(values) {
                let error = field.sub(field.mul(scale, value), known.at(point, field));
                if !error.is_zero() {
                    *known = known.plus(&unit.scaled(error, field), field);
                    is_settled = false;
                }
            }
            if is_settled {
                return Ok(parts);
            }
            vanishing = vanishing.times(&root_at(point), field);
        }
    }
}
