//! Passes that read a seed as a rational function, and offer the forms that algebra gives it: factored,
//! cancelled, over one denominator, in partial fractions, or as a product and a small remainder.
//!
//! Those forms depend on the function and not on how it was written, so each function is studied once.
//! No form has a divisor that the seed lacks. The input gets work in step with its size, and the seeds
//! after it share an iteration's, for as long as they repay it.

mod forms;
mod polynomials;
mod products;
mod ranking;
mod reading;
mod relations;
mod sums;

use std::collections::VecDeque;

use num_traits::One;
use rustc_hash::FxHashMap;

use self::forms::Forms;
use self::ranking::Ranking;
use self::reading::Reading;
use self::relations::Assumed;
use crate::expr::{Expr, ExprBuilder, Node, NodeId};
use crate::poly::Fraction;
use crate::shorten::pass::Setting;
use crate::shorten::{Context, Cost, Effort, Equalities, Pass, Progress, Seeds};
use crate::work::Budget;

// These are round guesses, which the families of `benches/forms.py` have not outgrown.

/// The first seeds get so many iterations' work, and so much more for each node of the input.
const FIRST_ITERATIONS: u64 = 4;
const WORK_PER_NODE: u64 = 400;
/// Multiplying out a seed may take this much, and a quarter of the above for each of its nodes. What
/// grows further than that seldom shrinks again.
const READING_WORK: u64 = 100_000;
/// A quick search for few operations gives the pass one iteration, and one part in this many of its work.
/// With all of it, the pass took three times as long as the others on `benches/programs`.
const HASTY_SHARE: u64 = 4;
/// The pass rests after so many iterations' work without a cheaper form.
const PATIENCE: u64 = 2;
/// A seed with more variables than this, and nothing but sums and products of them, is taken for a
/// path sum. Its factors share no variable, so the cofactor split finds them.
const PATH_SUM_VARIABLES: usize = 8;

pub(in crate::shorten) fn algebra(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    setting.reorders.then(|| Box::new(Algebra::new(setting, None)) as _)
}

/// The same forms, of whatever equals a seed where the relations hold.
pub(in crate::shorten) fn reduction(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    let assumed = Assumed::new(&setting.relations)?;
    Some(Box::new(Algebra::new(setting, Some(assumed))))
}

struct Algebra {
    ranking: Ranking,
    assumed: Option<Assumed>,
    waiting: VecDeque<Expr>,
    /// The cheapest form of each function, in the atoms that these nodes of the arena are.
    studied: FxHashMap<(Vec<NodeId>, Fraction), Expr>,
    /// For a seed's node in the arena, a form that is cheaper.
    cheaper: FxHashMap<NodeId, Expr>,
    has_begun: bool,
    /// The work since a form was last cheaper than its seed.
    idle_work: u64,
}

impl Pass for Algebra {
    fn name(&self) -> &str {
        if self.assumed.is_some() { "assume" } else { "algebra" }
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        let is_hasty = self.ranking.cost == Cost::Operations && context.effort() == Effort::Quick;
        let work = context.work_left() / if is_hasty { HASTY_SHARE } else { 1 };
        let (best, patience) = (seeds.best(), PATIENCE * work);
        let mut budget = context.budget.portion(work);
        if !std::mem::replace(&mut self.has_begun, true) {
            let nodes = best.nodes().len() as u64;
            budget = budget.portion(FIRST_ITERATIONS * work + WORK_PER_NODE * nodes);
        } else if is_hasty && self.assumed.is_none() {
            return Progress::Done;
        }
        if self.idle_work > patience || (self.assumed.is_none() && is_path_sum(best)) {
            return Progress::Done;
        }
        let earlier = std::mem::replace(&mut self.waiting, seeds.iter().cloned().collect());
        self.waiting.extend(earlier);
        let (known, least) = (self.cheaper.len(), work / 8);
        let mut outputs_left = best.items(best.root()).len() as u64;
        let mut all_gained = seeds.best_is_new();
        // If every output has gained, the parts of the new ones are the better use of the work.
        while budget.left() > least
            && (outputs_left > 0 || (self.idle_work <= patience && !all_gained))
            && let Some(seed) = self.waiting.pop_front()
        {
            // The outputs come first, and one that is hard must leave work for the others.
            let allowed = (budget.left() / outputs_left.clamp(1, 4)).max(least);
            outputs_left = outputs_left.saturating_sub(1);
            let mut share = budget.portion(allowed);
            let has_gained = self.study(&seed, &mut share, found);
            all_gained &= has_gained;
            let spent = allowed - share.left();
            self.idle_work = if has_gained { 0 } else { self.idle_work + spent.min(work) };
            _ = budget.spend(spent);
        }
        if self.ranking.cost == Cost::Operations && self.cheaper.len() > known {
            self.propose(best, found);
        }
        let rests = self.waiting.is_empty() || self.idle_work > patience;
        if rests { Progress::Done } else { Progress::Unfinished }
    }
}

impl Algebra {
    fn new(setting: &Setting<'_>, assumed: Option<Assumed>) -> Self {
        let ranking = Ranking { cost: setting.cost, operation_costs: setting.operation_costs };
        let (waiting, studied, cheaper) = Default::default();
        Self { ranking, assumed, waiting, studied, cheaper, has_begun: false, idle_work: 0 }
    }

    /// Offers the cheapest form of a seed, unless that is dearer. Returns `true` if it is cheaper.
    fn study(&mut self, seed: &Expr, budget: &mut Budget, found: &mut Equalities) -> bool {
        let Some(form) = self.cheapest_form(seed, budget, found) else { return false };
        let order = self.ranking.by_cost(&self.ranking.score(&form), &self.ranking.score(seed));
        if order.is_le() && form.nodes().len() <= found.room() {
            found.equate(seed, &form);
        }
        if order.is_lt() {
            self.cheaper.insert(found.place(seed).copy(seed.root()), form);
        }
        order.is_lt()
    }

    fn cheapest_form(
        &mut self,
        seed: &Expr,
        budget: &mut Budget,
        found: &mut Equalities,
    ) -> Option<Expr> {
        let nodes = seed.nodes().len() as u64;
        budget.spend(10 * nodes)?;
        let reading_work = READING_WORK + WORK_PER_NODE / 4 * nodes;
        if let Some(assumed) = &self.assumed {
            return assumed.cheapest_form(seed, self.ranking, reading_work, budget, found);
        }
        let mut reading = Reading::new(seed, found);
        let Some(value) = reading.fractions(&[seed.root()], reading_work, budget) else {
            let factored = reading.factored(seed.root(), reading_work, budget)?;
            let mut forms = Forms::new(reading.writer(), self.ranking, budget);
            let form = forms.of_factored(&factored, forms::LEVELS);
            return Some(forms.finish(form));
        };
        let key = (reading.identities(), value.into_iter().next()?);
        let form = self.studied.entry(key).or_insert_with_key(|(_, value)| {
            let mut forms = Forms::new(reading.writer(), self.ranking, budget);
            let form = forms.of_fraction(value, forms::LEVELS);
            forms.finish(form)
        });
        Some(form.clone())
    }

    /// Proposes the best program with each part that has a cheaper form in that form. Extraction by
    /// operations changes one part at a time, which frees nothing that the parts share.
    fn propose(&self, best: &Expr, found: &mut Equalities) {
        let (placed, mut builder) = (found.place(best), ExprBuilder::with_names(best.names()));
        let mut copies: Vec<NodeId> = Vec::with_capacity(best.nodes().len());
        for (id, node) in best.numbered_nodes() {
            copies.push(match self.cheaper.get(&placed.copy(id)) {
                Some(form) => builder.import(form),
                None => builder.copy_node(best, node, |child| copies[child.index()]),
            });
        }
        let program = builder.finish(copies[best.root().index()]);
        let weights = self.ranking.operation_costs;
        if weights.of(&program) < weights.of(best) {
            found.propose(program);
        }
    }
}

fn is_path_sum(expr: &Expr) -> bool {
    let is_plain = |node: &Node| match *node {
        Node::Const(id) => expr.constant(id).is_one(),
        _ => matches!(node, Node::Var(_) | Node::Add(..) | Node::Mul(..) | Node::Comma(..)),
    };
    expr.variables().len() > PATH_SUM_VARIABLES && expr.nodes().iter().all(is_plain)
}
