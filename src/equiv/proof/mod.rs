//! Comparing two inputs exactly, by bringing both to a canonical form: a diagram, which can be far
//! smaller than their expansion, or in few variables the expansion itself.

mod diagram;
mod expansion;
mod factored;
mod order;
mod sparse;
mod store;
mod sweep;
mod term;
mod translate;
mod weights;

use self::diagram::Diagram;
use self::factored::{Factored, Polynomials, Products};
use self::order::Order;
pub(super) use self::sweep::sweep;
pub(super) use self::term::Term;
use self::translate::{Reading, Translator, factored_nodes};
use super::Side;
use super::algebra::{Algebra, Budget};
use super::pair::Pair;

/// Each attempt gets the budget divided by each of these in turn. Then the one that came furthest
/// gets what is left.
const TRIAL_SHARES: [u64; 2] = [512, 16];

/// The steps that the first try at expansion gets in any case: enough for a few hundred nodes.
const BRIEFEST_TRIAL: u64 = 4000;

pub(super) enum Finding {
    Equal,
    Unequal(Option<Term>),
    OutOfBudget,
    /// The inputs divide by variables that do not commute.
    NoMethod,
}

impl Finding {
    pub(super) fn into_term(self) -> Option<Term> {
        match self {
            Self::Unequal(term) => term,
            Self::Equal | Self::OutOfBudget | Self::NoMethod => None,
        }
    }
}

/// Whether all products of both inputs keep one order of the variables. If so, they are equal in
/// free variables exactly if they are equal in commuting ones.
pub(super) fn is_ordered(pair: &Pair) -> bool {
    Order::of_products(pair, pair.difference.root()).is_some()
}

/// Whether an input divides by more than a constant.
pub(super) fn divides(pair: &Pair) -> bool {
    pair.difference.divides() && factored_nodes(pair.nodes(), false).contains(&true)
}

/// Compares the inputs for commuting variables, by whichever of the diagram and expansion suits them.
/// No divisor may be zero everywhere.
pub(super) fn prove(pair: &Pair, budget: &mut Budget) -> Finding {
    let steps = budget.0;
    let expand = |allowance, budget: &mut Budget| {
        let are_equal = expansion::are_equal(pair, allowance, budget).ok()?;
        Some(if are_equal { Finding::Equal } else { Finding::Unequal(None) })
    };
    // Both are tried briefly first, since either can be exponentially worse than the other.
    let brief = (steps / TRIAL_SHARES[0]).max(BRIEFEST_TRIAL);
    expand(brief, budget)
        .unwrap_or_else(|| race(pair, false, budget, |budget| expand(steps / 2, budget)))
}

/// Compares the inputs by their diagrams, which can also name a monomial that tells them apart.
/// No divisor may be zero everywhere.
pub(super) fn compare(pair: &Pair, noncommutative: bool, steps: u64) -> Finding {
    race(pair, noncommutative, &mut Budget(steps), |_| None)
}

/// Builds the diagrams in several orders with rising allowances. The rival has its turn after the first.
fn race(
    pair: &Pair,
    noncommutative: bool,
    budget: &mut Budget,
    mut rival: impl FnMut(&mut Budget) -> Option<Finding>,
) -> Finding {
    let (steps, divides) = (budget.0, divides(pair));
    if noncommutative && divides {
        return Finding::NoMethod;
    }
    // Every operation of the inputs takes about a step.
    if steps < pair.nodes().len() as u64 / 2 {
        return Finding::OutOfBudget;
    }
    let mut attempts = attempts(pair, noncommutative, divides);
    let rounds = if attempts.len() > 1 { TRIAL_SHARES.len() } else { 1 };
    for (round, share) in TRIAL_SHARES.into_iter().enumerate().take(rounds) {
        let trial = attempts.iter_mut().find_map(|it| it.run(pair, steps / share, budget));
        if let Some(finding) = trial.or_else(|| (round == 0).then(|| rival(budget))?) {
            return finding;
        }
    }
    let furthest = attempts.iter_mut().rev().max_by_key(|attempt| attempt.progress);
    furthest.and_then(|attempt| attempt.run(pair, steps, budget)).unwrap_or(Finding::OutOfBudget)
}

/// The most promising first.
fn attempts(pair: &Pair, noncommutative: bool, divides: bool) -> Vec<Attempt> {
    let attempt =
        |order, reading, can_refute| Attempt { order, reading, can_refute, progress: Some(0) };
    if let Some(order) = Order::of_products(pair, pair.difference.root()) {
        return vec![attempt(order, Reading::Commuting, true)];
    }
    let mut orders = Vec::new();
    if !noncommutative {
        let mut roots = pair.roots;
        if pair.graph == Some(Side::Right) {
            roots.reverse();
        }
        let by_products = roots.into_iter().filter_map(|root| Order::of_products(pair, root));
        let by_depth = roots.into_iter().map(|root| Order::by_depth(pair, root));
        for order in by_products.chain(by_depth).chain([Order::as_given(pair)]) {
            if !orders.contains(&order) {
                orders.push(order);
            }
        }
    }
    // What is equal as words is equal, and a graph that repeats labels is far smaller as words.
    let as_words = [Reading::Forward, Reading::Backward].into_iter().filter(|_| !divides);
    let commuting = orders.into_iter().map(|order| attempt(order, Reading::Commuting, true));
    commuting
        .chain(as_words.map(|reading| attempt(Order::as_given(pair), reading, noncommutative)))
        .collect()
}

/// One way to build the diagrams.
struct Attempt {
    order: Order,
    reading: Reading,
    /// Whether unequal diagrams mean unequal inputs.
    can_refute: bool,
    /// The nodes done in the last run; `None` if more steps would not help.
    progress: Option<usize>,
}

impl Attempt {
    fn run(&mut self, pair: &Pair, allowance: u64, budget: &mut Budget) -> Option<Finding> {
        self.progress?;
        let allowance = allowance.min(budget.0);
        let mut translator = Translator::new(pair, &self.order, self.reading, allowance);
        let finding = self.find(&mut translator);
        budget.0 -= allowance - translator.diagram.weights().budget().0;
        let is_futile = matches!(finding, Some(Finding::Unequal(_))) && !self.can_refute;
        self.progress = (!is_futile).then_some(translator.progress);
        finding.filter(|_| !is_futile)
    }

    fn find(&self, translator: &mut Translator<'_>) -> Option<Finding> {
        let [left, right] = translator.translate().ok()?;
        let mut products = Products(&mut translator.diagram);
        if products.sub(&left, &right).ok()?.is_zero() {
            return Some(Finding::Equal);
        }
        Some(Finding::Unequal(self.term(&mut products, [&left, &right])))
    }

    fn term(
        &self,
        products: &mut Products<'_, Diagram>,
        [left, right]: [&Factored; 2],
    ) -> Option<Term> {
        let sides = [products.expand(left).ok()?, products.expand(right).ok()?];
        let mut term = Term::telling_apart(products.0, &self.order, sides).ok()?;
        if self.reading == Reading::Backward {
            term.factors.reverse();
        }
        Some(term)
    }
}
