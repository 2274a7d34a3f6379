//! Two slow ways to the least cost. A monomial is the bit set of its variables.

use std::collections::{BTreeSet, HashMap};

use pathsum::expr::Expr;
use pathsum::shorten::{Cost, Optimizer};
use proptest::prelude::*;

use crate::{common, settled};

fn members(set: u32) -> impl Iterator<Item = u32> + Clone {
    (0..32).filter(move |bit| set >> bit & 1 == 1)
}

/// As an expanded sum, so that the search has to find the formula by itself.
fn least_cost(monomials: impl Iterator<Item = u32>, cost: Cost) -> u32 {
    let product =
        |monomial| Vec::from_iter(members(monomial).map(|bit| format!("x{bit}"))).join("*");
    let input: Expr = Vec::from_iter(monomials.map(product)).join(" + ").parse().unwrap();
    settled(&Optimizer::new().cost(cost).run(&input).unwrap(), &input, cost)
}

/// What a variable costs, and what a plus sign does.
fn prices(cost: Cost) -> (u32, u32) {
    if cost == Cost::Terms { (1, 0) } else { (0, 1) }
}

/// Builds all formulas in five variables from the leaves up, cheapest first, and keeps the first
/// for each polynomial. A square, a repeated monomial or a multiple of another can never go away,
/// so a formula that has one is dropped.
fn enumerate_formulas(cost: Cost) -> HashMap<u32, u32> {
    let (leaf, plus) = prices(cost);
    let multiples = |monomial| {
        (0..32).filter(|other| other & monomial == monomial).map(|other| 1 << other).sum::<u32>()
    };
    let mut best: HashMap<u32, u32> = (0..5).map(|variable| (1 << (1 << variable), leaf)).collect();
    let mut queue: BTreeSet<(u32, u32)> = best.iter().map(|(&set, &price)| (price, set)).collect();
    let mut done: Vec<[u32; 4]> = Vec::new();
    while let Some((price, set)) = queue.pop_first() {
        let variables = members(set).fold(0, |all, monomial| all | monomial);
        let above = members(set).map(multiples).fold(0, |all, more| all | more);
        let mut offer = |set: u32, price: u32| {
            let known = best.entry(set).or_insert(u32::MAX);
            if price < *known {
                queue.remove(&(*known, set));
                queue.insert((price, set));
                *known = price;
            }
        };
        for &[other, other_price, other_variables, other_above] in &done {
            if set & other_above == 0 && other & above == 0 {
                offer(set | other, price + other_price + plus);
            }
            if variables & other_variables == 0 {
                let products = members(set).flat_map(|a| members(other).map(move |b| 1 << (a | b)));
                offer(products.sum(), price + other_price);
            }
        }
        done.push([set, price, variables, above]);
    }
    best
}

#[test]
#[ignore = "slow"]
fn agrees_with_all_formulas_in_five_variables() {
    for cost in [Cost::Terms, Cost::Plus] {
        let best = enumerate_formulas(cost);
        // The fifth Dedekind number, less the two constants.
        assert_eq!(best.len(), 7581 - 2);
        for (set, price) in best {
            assert_eq!(least_cost(members(set), cost), price, "{set:b}");
        }
    }
}

/// Tries every split into a sum, and every split of the variables into a product.
fn try_every_split(monomials: Vec<u32>, cost: Cost, known: &mut HashMap<Vec<u32>, u32>) -> u32 {
    let (leaf, plus) = prices(cost);
    if let [monomial] = monomials[..] {
        return leaf * monomial.count_ones();
    }
    if let Some(&price) = known.get(&monomials) {
        return price;
    }
    let mut splits = Vec::new();
    for chosen in 1..1u32 << (monomials.len() - 1) {
        let side = |rows: u32| {
            members(rows).filter_map(|row| monomials.get(row as usize).copied()).collect()
        };
        splits.push(([side(chosen), side(!chosen)], plus));
    }
    let variables = monomials.iter().fold(0, |all, monomial| all | monomial);
    for chosen in (1..variables).filter(|chosen| chosen & !variables == 0) {
        let factor = |kept: u32| {
            Vec::from_iter(BTreeSet::from_iter(monomials.iter().map(|monomial| monomial & kept)))
        };
        let factors = [factor(chosen), factor(!chosen)];
        if factors[0].len() * factors[1].len() == monomials.len() {
            splits.push((factors, 0));
        }
    }
    let price_of = |([a, b], join): ([Vec<u32>; 2], u32)| {
        try_every_split(a, cost, known) + try_every_split(b, cost, known) + join
    };
    let price = splits.into_iter().map(price_of).min().unwrap();
    known.insert(monomials, price);
    price
}

/// The variables of these are independent in pairs, which alone does not make a product.
#[test]
fn agrees_with_every_split_on_parity_and_its_products() {
    let parity = [0b01_01_01, 0b10_10_01, 0b10_01_10, 0b01_10_10];
    let doubled = [64, 128].into_iter().flat_map(|extra| parity.map(|monomial| monomial | extra));
    for monomials in [parity.to_vec(), doubled.collect()] {
        for cost in [Cost::Terms, Cost::Plus] {
            let expected = try_every_split(monomials.clone(), cost, &mut HashMap::new());
            assert_eq!(least_cost(monomials.iter().copied(), cost), expected);
        }
    }
}

proptest! {
    #![proptest_config(common::config(40))]

    #[test]
    fn agrees_with_every_split_on_random_sets(
        drawn in prop::collection::vec(prop::bits::u32::sampled(3..=4, 0..7), 4..14),
        cost in prop::sample::select(&[Cost::Terms, Cost::Plus][..]),
    ) {
        let is_minimal = |monomial: &u32| drawn.iter().all(|other| other == monomial || other & !monomial != 0);
        let monomials = Vec::from_iter(BTreeSet::from_iter(drawn.iter().copied().filter(is_minimal)).into_iter().take(10));
        let expected = try_every_split(monomials.clone(), cost, &mut HashMap::new());
        prop_assert_eq!(least_cost(monomials.into_iter(), cost), expected);
    }
}
