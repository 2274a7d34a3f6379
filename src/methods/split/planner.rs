//! Searching for good cuts of some networks, and writing out the formulas that they give.
//!
//! The search sees only shapes, and remembers the best cut of each. Writing replays those cuts on the
//! network with its formulas, and eliminates vertices where no cut does better. Each distinct prime is
//! written once, so the work is in step with the formula's distinct subterms and their links.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::canonical::canonical;
use super::primes::{CutStep, push_factored};
use super::space::Cuts;
use crate::graph::{Algebra, Elimination, Formulas, GreedyOrder, Label, Measure, Network};
use crate::methods::greedy::best_greedy_order;
use crate::search::Search;
use crate::search::recipe::own_cost;
use crate::work::Budget;

/// One search for any number of networks, so that a shape that they share is solved once.
pub(crate) struct Planner {
    search: Search<Cuts>,
}

/// A path sum that a [`Planner`] works on.
pub(crate) struct PathSum<T> {
    /// Each step, and whether its prime is a mirror image, whose products are to be written backwards.
    recipe: Vec<(CutStep<T>, bool)>,
    /// The network as given and what `greedy` makes of it, so that the result is never worse.
    network: Network<T>,
    greedy: GreedyOrder,
}

/// The links of a prime network, which identify its path sum.
type Links<T> = Vec<(u32, u32, T)>;

enum Task<T> {
    /// A step, and how many cuts to write for it if it is a prime.
    Run(CutStep<T>, usize),
    /// The top so many values are all the path sum of these links, the best deepest.
    Settle(Links<T>, usize),
}

impl Planner {
    /// No elimination may make more than `max_links` links.
    pub(crate) fn new(measure: Measure, may_divide: bool, max_links: u64) -> Self {
        Self { search: Search::new(Cuts { measure, may_divide, max_links }) }
    }

    /// Takes on a network, unless eliminating it makes too many links.
    pub(crate) fn add<F: Formulas>(
        &mut self,
        network: Network<F::Value>,
        algebra: &mut Algebra<F>,
    ) -> Option<PathSum<F::Value>> {
        let Cuts { measure, max_links, .. } = *self.search.space();
        let mut steps = Vec::new();
        push_factored(
            network.part((0, network.sink()), |_| true, network.ranks(), algebra)?,
            &mut steps,
        );
        let best_order = |shape: &Network<()>| best_greedy_order(shape, measure, max_links);
        let greedy = best_order(&network.shape())?;
        let mut recipe = Vec::new();
        for step in steps {
            let CutStep::Prime(prime) = step else {
                recipe.push((step, false));
                continue;
            };
            let (prime, is_mirrored) = canonical(&prime);
            let mut shape = prime.shape();
            if self.search.cost(&shape).is_none() {
                shape.set_elimination_order(&best_order(&shape)?.order);
                self.search.space().try_dissection(&mut shape);
            }
            self.search.add_root(shape);
            recipe.push((CutStep::Prime(prime), is_mirrored));
        }
        Some(PathSum { recipe, network, greedy })
    }

    pub(crate) fn search(&mut self, budget: &mut Budget) {
        self.search.run(budget);
    }

    /// Whether every sequence of cuts has been tried or ruled out.
    pub(crate) fn is_finished(&self) -> bool {
        self.search.is_solved()
    }

    /// An upper bound on the cost of what [`Self::write`] gives.
    pub(crate) fn cost<T: Copy>(&self, sum: &PathSum<T>) -> f64 {
        self.cost_by_cuts(sum).min(sum.greedy.cost)
    }

    fn cost_by_cuts<T: Copy>(&self, sum: &PathSum<T>) -> f64 {
        let cost = |(step, _): &(CutStep<T>, bool)| match step.prime() {
            Some(prime) => self.search.cost(&prime.shape()).unwrap_or(f64::INFINITY),
            None => own_cost(std::slice::from_ref(step), self.search.space().measure),
        };
        sum.recipe.iter().map(cost).sum()
    }

    /// Writes the best formula known. Each prime in it is written by its `cuts` best cuts, which
    /// are equated. `None` if the formulas fill up.
    pub(crate) fn write<T: Copy + Eq + Hash, F: Formulas<Value = T>>(
        &self,
        sum: &PathSum<T>,
        algebra: &mut Algebra<F>,
        cuts: usize,
    ) -> Option<Label<T>> {
        if sum.greedy.cost < self.cost_by_cuts(sum) {
            return Elimination::new(&sum.network, algebra).follow(&sum.greedy.order, algebra);
        }
        let mut values = Vec::new();
        for (step, is_mirrored) in &sum.recipe {
            algebra.is_mirrored = *is_mirrored;
            let is_written = self.run(step.clone(), cuts, algebra, &mut values);
            algebra.is_mirrored = false;
            is_written?;
        }
        values.pop()
    }

    /// Carries out one step on the stack of `values`.
    fn run<T: Copy + Eq + Hash, F: Formulas<Value = T>>(
        &self,
        step: CutStep<T>,
        cuts: usize,
        algebra: &mut Algebra<F>,
        values: &mut Vec<Label<T>>,
    ) -> Option<()> {
        let mut written: FxHashMap<Links<T>, Label<T>> = FxHashMap::default();
        let mut tasks = vec![Task::Run(step, cuts)];
        while let Some(task) = tasks.pop() {
            match task {
                _ if algebra.formulas.is_full() => return None,
                Task::Run(CutStep::Leaf(label), _) => values.push(label),
                Task::Run(CutStep::Power(_), _) => return None,
                Task::Run(join @ (CutStep::Product | CutStep::Sum), _) => {
                    let (right, left) = (values.pop()?, values.pop()?);
                    values.push(if matches!(join, CutStep::Sum) {
                        algebra.sum(left, right)
                    } else {
                        algebra.product(left, right)
                    });
                }
                Task::Run(CutStep::Prime(prime), cuts) => {
                    let links: Links<T> = prime
                        .links()
                        .iter()
                        .map(|link| (link.from, link.to, link.label.value))
                        .collect();
                    match written.get(&links) {
                        Some(&label) => values.push(label),
                        None => self.schedule(&prime, links, cuts, algebra, &mut tasks)?,
                    }
                }
                Task::Settle(links, count) => {
                    let others = values.split_off(values.len() + 1 - count);
                    let best = *values.last()?;
                    others
                        .iter()
                        .for_each(|other| algebra.formulas.equate(best.value, other.value));
                    written.insert(links, best);
                }
            }
        }
        Some(())
    }

    fn schedule<T: Copy, F: Formulas<Value = T>>(
        &self,
        prime: &Network<T>,
        links: Links<T>,
        cuts: usize,
        algebra: &mut Algebra<F>,
        tasks: &mut Vec<Task<T>>,
    ) -> Option<()> {
        let plan = self
            .search
            .plan(&prime.shape(), cuts)
            .filter(|plan| plan.fallback.len() == prime.vertex_count());
        let ranks = plan.as_ref().map_or(prime.ranks(), |plan| plan.fallback);
        let moves = plan.iter().flat_map(|plan| &plan.moves);
        let mut recipes: Vec<_> =
            moves.filter_map(|cut| cut.recipe(prime, ranks, algebra)).collect();
        if recipes.is_empty() {
            let eliminated = Elimination::new(prime, algebra)
                .follow(&Network::<T>::elimination_order(ranks), algebra)?;
            recipes.push(vec![CutStep::Leaf(eliminated)]);
        }
        tasks.push(Task::Settle(links, recipes.len()));
        for (rank, recipe) in recipes.into_iter().enumerate().rev() {
            tasks.extend(
                recipe
                    .into_iter()
                    .rev()
                    .map(|step| Task::Run(step, if rank == 0 { cuts } else { 1 })),
            );
        }
        Some(())
    }
}
