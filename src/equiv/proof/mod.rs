//! Comparing two inputs exactly, by bringing both to a canonical form that can be far smaller than
//! their expansion.

mod diagram;
mod factored;
mod order;
mod store;
mod term;
mod translate;
mod weights;

use self::factored::{Factored, Products};
use self::order::Order;
pub(super) use self::term::Term;
use self::translate::{Reading, Translator, factored_nodes};
use super::Side;
use super::algebra::Algebra;
use super::pair::Pair;

/// Each attempt gets the budget divided by each of these in turn. Then the one that came furthest
/// gets what is left.
const TRIAL_SHARES: [u64; 2] = [512, 16];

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

/// No divisor may be zero everywhere.
pub(super) fn compare(pair: &Pair, noncommutative: bool, mut steps: u64) -> Finding {
    let divides = pair.difference.divides() && factored_nodes(pair.nodes(), false).contains(&true);
    if noncommutative && divides {
        return Finding::NoMethod;
    }
    // Every operation of the inputs takes about a step.
    if steps < pair.nodes().len() as u64 / 2 {
        return Finding::OutOfBudget;
    }
    let mut attempts = attempts(pair, noncommutative, divides);
    for allowance in TRIAL_SHARES.map(|share| steps / share) {
        if attempts.len() == 1 {
            break;
        }
        for attempt in &mut attempts {
            if let Some(finding) = attempt.run(pair, allowance) {
                return finding;
            }
            steps -= allowance;
        }
    }
    let furthest = attempts.iter_mut().rev().max_by_key(|attempt| attempt.progress);
    furthest.and_then(|attempt| attempt.run(pair, steps)).unwrap_or(Finding::OutOfBudget)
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
    fn run(&mut self, pair: &Pair, steps: u64) -> Option<Finding> {
        self.progress?;
        let mut translator = Translator::new(pair, &self.order, self.reading, steps);
        let sides = translator.translate();
        self.progress = Some(translator.progress);
        let [left, right] = sides.ok()?;
        let mut products = Products(&mut translator.diagram);
        if products.sub(&left, &right).ok()?.is_zero() {
            return Some(Finding::Equal);
        }
        self.progress = None;
        self.can_refute.then(|| Finding::Unequal(self.term(&mut products, [&left, &right])))
    }

    fn term(&self, products: &mut Products<'_>, [left, right]: [&Factored; 2]) -> Option<Term> {
        let sides = [products.expand(left).ok()?, products.expand(right).ok()?];
        let mut term = Term::telling_apart(products.0, &self.order, sides).ok()?;
        if self.reading == Reading::Backward {
            term.factors.reverse();
        }
        Some(term)
    }
}
