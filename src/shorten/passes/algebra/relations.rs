//! The forms of a seed where side relations hold.

use super::forms::{Forms, LEVELS};
use super::reading::{Reading, at_most};
use crate::equiv::Relations;
use crate::expr::{Expr, ExprBuilder};
use crate::poly::{Fraction, Polynomial, SideRelations};
use crate::shorten::{Cost, Equalities};
use crate::work::Budget;

/// How many equivalents of a numerator, and of a denominator, have their forms searched.
const EQUIVALENTS: usize = 4;

pub(super) struct Assumed {
    /// A list: the given relations, and then each solved one followed by its main variable.
    list: Expr,
    given: usize,
}

impl Assumed {
    /// `None` if nothing is assumed.
    pub(super) fn new(relations: &Relations) -> Option<Self> {
        (!relations.is_empty()).then_some(())?;
        let mut builder = ExprBuilder::new();
        let mut items: Vec<_> =
            relations.polynomials().iter().map(|it| builder.import(it)).collect();
        let given = items.len();
        for (name, coefficients) in relations.solved() {
            let (variable, one) = (builder.named(name), builder.integer(1));
            // vⁿ − Σ cₖ·vᵏ, by Horner's rule.
            let relation = coefficients.iter().rfold(one, |higher, coefficient| {
                let (product, coefficient) =
                    (builder.times(higher, variable), builder.import(coefficient));
                builder.sub(product, coefficient)
            });
            items.extend([relation, variable]);
        }
        builder.list(items).map(|list| Self { list: builder.finish(list), given })
    }

    /// `None` if the relations change nothing, or the seed takes more than `reading_work` to read.
    pub(super) fn cheapest_form(
        &self,
        seed: &Expr,
        cost: Cost,
        reading_work: u64,
        budget: &mut Budget,
        found: &mut Equalities,
    ) -> Option<Expr> {
        let list = &self.list;
        seed.variables().find(|name| list.names().find(name).is_some())?;
        budget.spend(10 * list.nodes().len() as u64)?;
        let mut builder = ExprBuilder::new();
        let items = [builder.import(list), builder.import(seed)];
        let both = builder.list(items).map(|list| builder.finish(list))?;
        let mut reading = Reading::new(&both, found);
        // What the relations are for is to make a long expansion collapse.
        let reading_work = reading_work.max(budget.left() / 2);
        let mut values = reading.fractions(&both.items(both.root()), reading_work, budget)?;
        let value = values.pop()?;
        let relations = self.side_relations(&values);

        let mut equivalents = |part: &Polynomial| {
            at_most(budget.left() / 2, budget, |budget| {
                Ok(relations.short_equivalents(part, budget))
            })
        };
        let (above, below) = (equivalents(value.numerator())?, equivalents(value.denominator())?);
        // The input is undefined, which its check will say.
        (!below[0].is_zero()).then_some(())?;
        let mut forms = Forms::new(reading.writer(), cost, budget);
        let mut cheapest = None;
        for (above, below) in pairs(&above, &below) {
            let [above, below] = [above, below].map(|part| Fraction::from(part.clone()));
            let Ok(Some(other)) = above.over(&below, forms.budget) else { continue };
            if other != value {
                let form = forms.of_fraction(&other, LEVELS);
                cheapest = Some(cheapest.map_or(form, |known| forms.cheaper(known, form)));
            }
        }
        cheapest.map(|form| forms.finish(form))
    }

    fn side_relations(&self, values: &[Fraction]) -> SideRelations {
        let (given, solved) = values.split_at(self.given);
        let solved = solved.chunks(2).filter_map(|pair| {
            Some((pair[0].numerator().clone(), pair[1].numerator().powers().next()?.0))
        });
        let given = given.iter().map(|relation| relation.numerator().clone()).collect();
        SideRelations { given, solved: solved.collect() }
    }
}

fn pairs<'a, T>(left: &'a [T], right: &'a [T]) -> impl Iterator<Item = (&'a T, &'a T)> {
    let with_each = |first| right.iter().take(EQUIVALENTS).map(move |second| (first, second));
    left.iter().take(EQUIVALENTS).flat_map(with_each)
}
