//! The coefficients of a sum of known geometric sequences, from its first values.

use super::{Dense, Element, Field};

/// The system `Σₘ cₘ·ratioₘⁱ = valueᵢ` for i = 1, 2, …, solved in quadratic time.
pub(in crate::poly) struct Vandermonde<'a> {
    ratios: &'a [Element],
    /// The monic polynomial whose roots are the ratios. It is the recurrence that the values obey.
    master: Dense,
    field: Field,
}

impl<'a> Vandermonde<'a> {
    pub(in crate::poly) fn new(ratios: &'a [Element], field: Field) -> Self {
        let mut master = vec![field.one];
        for &ratio in ratios {
            master.insert(0, Element::ZERO);
            for power in 0..master.len() - 1 {
                master[power] = field.sub(master[power], field.mul(ratio, master[power + 1]));
            }
        }
        Self { ratios, master: Dense::new(master), field }
    }

    /// For each ratio, its coefficient in each of the sequences, which have a value for each ratio
    /// or more. `None` if two ratios are equal, or if the first value to spare does not fit.
    pub(in crate::poly) fn solve(&self, sequences: &[Vec<Element>]) -> Option<Vec<Vec<Element>>> {
        let (field, master) = (self.field, self.master.coefficients());
        let fits = |values: &Vec<Element>| {
            values.len() < master.len() || field.dot(master, values).is_zero()
        };
        sequences.iter().all(fits).then_some(())?;
        let solve_for = |&ratio: &Element| {
            // The master without this root vanishes on every sequence but this one.
            let mut others = master[1..].to_vec();
            for power in (1..others.len()).rev() {
                others[power - 1] = field.add(others[power - 1], field.mul(ratio, others[power]));
            }
            let others = Dense::new(others);
            let inverse = field.inverse(field.mul(others.at(ratio, field), ratio));
            let coefficient = |values| field.mul(field.dot(others.coefficients(), values), inverse);
            (!inverse.is_zero()).then(|| sequences.iter().map(coefficient).collect())
        };
        self.ratios.iter().map(solve_for).collect()
    }
}
