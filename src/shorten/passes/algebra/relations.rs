//! The forms of a seed where side relations hold.

use super::forms::{Forms, LEVELS};
use super::ranking::Ranking;
use super::reading::{Reading, at_most};
use crate::equiv::Relations;
use crate::expr::{Expr, ExprBuilder};
use crate::poly::{Fraction, Polynomial, SideRelations};
use crate::shorten::Equalities;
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
        ranking: Ranking,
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

        let others = equivalents(&value, &relations, budget)?;
        let mut forms = Forms::new(reading.writer(), ranking, budget);
        let mut cheapest = None;
        for other in others.iter().filter(|&other| *other != value) {
            let form = forms.of_fraction(other, LEVELS);
            cheapest = Some(cheapest.map_or(form, |known| forms.cheaper(known, form)));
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

/// Fractions that equal `value` wherever the relations hold and it is defined, the likeliest first.
fn equivalents(
    value: &Fraction,
    relations: &SideRelations,
    budget: &mut Budget,
) -> Option<Vec<Fraction>> {
    let short = |part: &Polynomial, budget: &mut Budget| {
        let search = |budget: &mut Budget| Ok(relations.short_equivalents(part, budget));
        let found = at_most(budget.left() / 2, budget, search).into_iter().flatten();
        Vec::from_iter(found.take(EQUIVALENTS).map(Fraction::from))
    };
    let (above, below) = (short(value.numerator(), budget), short(value.denominator(), budget));
    // The input is undefined, which its check will say.
    (!below.first()?.is_zero()).then_some(())?;
    let mut found = Vec::new();
    if !value.denominator().is_one() {
        let quotients = |above, below, budget: &mut Budget| {
            let divide = |budget: &mut Budget| relations.quotient(above, below, budget);
            let quotient = at_most(budget.left() / 4, budget, divide).flatten();
            quotient.map(|quotient| short(&quotient, budget)).unwrap_or_default()
        };
        found = quotients(value.numerator(), value.denominator(), budget);
        // This quotient divides the denominator, so it is zero only where that is.
        let inverses = quotients(value.denominator(), value.numerator(), budget);
        found.extend(inverses.iter().filter_map(Fraction::inverse));
    }
    for above in &above {
        found.extend(below.iter().filter_map(|below| above.over(below, budget).ok()?));
    }
    Some(found)
}
