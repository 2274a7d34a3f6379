//! Formulas to try in place of unknown functions. If some choice makes two inputs differ, they differ.

use std::collections::BTreeMap;

use crate::equiv::StandIn;
use crate::equiv::outputs::Outputs;
use crate::expr::{ExprBuilder, Function, NodeId};
use crate::random::Rng;

/// The rounds go from formulas that are easy to check by hand to those that satisfy no simple identity.
pub(super) const ROUNDS: usize = 8;

/// The outputs with a formula for each unknown function, and those formulas.
pub(super) fn stand_in(outputs: &Outputs, round: usize, rng: &mut Rng) -> (Outputs, Vec<StandIn>) {
    let mut chosen: BTreeMap<(String, usize), StandIn> = BTreeMap::new();
    let concrete = outputs.with_unknowns_replaced(|builder, name, arguments| {
        let key = (name.to_owned(), arguments.len());
        let function = chosen.entry(key).or_insert_with(|| draw(name, arguments.len(), round, rng));
        builder.import_with(&function.formula, |_, parameter| {
            arguments[parameter[1..].parse().map_or(0, |number: usize| number - 1)]
        })
    });
    (concrete, chosen.into_values().collect())
}

fn draw(name: &str, arity: usize, round: usize, rng: &mut Rng) -> StandIn {
    let parameters: Vec<String> = match arity {
        1 => vec!["u".to_owned()],
        _ => (1..=arity).map(|number| format!("u{number}")).collect(),
    };
    let mut builder = ExprBuilder::new();
    let mut linear = |builder: &mut ExprBuilder| {
        let mut number = |builder: &mut ExprBuilder| builder.integer(1 + rng.below(3 + 2 * round));
        let terms = parameters.iter().map(|parameter| {
            let (factor, parameter) = (number(builder), builder.named(parameter));
            builder.times(factor, parameter)
        });
        let terms: Vec<NodeId> = terms.collect();
        let constant = number(builder);
        builder.sum(terms.into_iter().chain([constant]))
    };
    let [a, b, c, d] = [(); 4].map(|()| linear(&mut builder));
    let root = match round {
        0 => a,
        1 | 2 => builder.mul(a, b),
        3 => builder.product([a, b, c, d]),
        _ => {
            let (square, one) = (builder.pow(c, 2), builder.integer(1));
            let (above, below) = (builder.mul(a, b), builder.add(square, one));
            let fraction = builder.div(above, below);
            let wave = builder.mul(fraction, d);
            if round < 6 { fraction } else { builder.call(Function::Sin, wave) }
        }
    };
    StandIn { name: name.to_owned(), parameters, formula: builder.finish(root) }
}
