//! Searching for good cuts of one network, and writing out the formula that they give.

use rustc_hash::FxHashMap;

use super::puzzle::Factoring;
use crate::graph::{Algebra, Elimination, Formulas, Label, Network, Step, push_factored};
use crate::methods::greedy::best_greedy_order;
use crate::search::Search;

pub(crate) struct Planner<T> {
    recipe: Vec<Step<T>>,
    search: Search<Factoring>,
}

/// The links of a prime network, which identify its path sum.
type Links<T> = Vec<(u32, u32, T)>;

enum Task<T> {
    /// A step, and how many cuts to write for it if it is a prime.
    Run(Step<T>, usize),
    /// The top so many values are all the path sum of these links, the best deepest.
    Settle(Links<T>, usize),
}

impl<T: Copy + Eq + std::hash::Hash> Planner<T> {
    /// Starts from the order that `greedy` takes, and so is never worse. `None` if that order makes
    /// more than `max_links` links.
    pub(crate) fn new<F: Formulas<Value = T>>(
        mut network: Network<T>,
        algebra: &mut Algebra<F>,
        may_divide: bool,
        max_links: u64,
    ) -> Option<Self> {
        network.set_elimination_order(
            &best_greedy_order(&network.shape(), algebra.measure, max_links)?.order,
        );
        let mut recipe = Vec::new();
        if let Some(reduced) = network.part((0, network.sink()), |_| true, network.turns(), algebra)
        {
            push_factored(reduced, &mut recipe);
        }
        let mut puzzle = Factoring::new(algebra.measure, may_divide, max_links);
        let mut shapes = Vec::new();
        for step in &recipe {
            if let Step::Prime(prime) = step {
                let mut shape = prime.shape();
                puzzle.try_dissection(&mut shape);
                shapes.push(shape);
            }
        }
        let mut search = Search::new(puzzle);
        shapes.into_iter().for_each(|shape| search.add_root(shape));
        Some(Self { recipe, search })
    }

    pub(crate) fn search(&mut self, work: u64, stop: &dyn Fn() -> bool) {
        self.search.run(work, stop);
    }

    /// A figure that falls whenever the best formula improves.
    pub(crate) fn progress(&self) -> f64 {
        self.search.total_cost()
    }

    /// Whether every sequence of cuts has been tried or ruled out.
    pub(crate) fn is_finished(&self) -> bool {
        self.search.is_solved()
    }

    /// Writes the best formula known. Each prime in it is written by its `cuts` best cuts, which
    /// are equated. `None` if the formulas fill up.
    pub(crate) fn write<F: Formulas<Value = T>>(
        &self,
        algebra: &mut Algebra<F>,
        cuts: usize,
    ) -> Option<Label<T>> {
        let mut written: FxHashMap<Links<T>, Label<T>> = FxHashMap::default();
        let mut tasks: Vec<Task<T>> =
            self.recipe.iter().rev().map(|step| Task::Run(step.clone(), cuts)).collect();
        let mut values: Vec<Label<T>> = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                _ if algebra.formulas.is_full() => return None,
                Task::Run(Step::Label(label), _) => values.push(label),
                Task::Run(join @ (Step::Product | Step::Sum), _) => {
                    let (right, left) = (values.pop()?, values.pop()?);
                    values.push(if matches!(join, Step::Sum) {
                        algebra.sum(left, right)
                    } else {
                        algebra.product(left, right)
                    });
                }
                Task::Run(Step::Prime(prime), cuts) => {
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
        values.pop()
    }

    fn schedule<F: Formulas<Value = T>>(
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
        let turns = plan.as_ref().map_or(prime.turns(), |plan| plan.fallback);
        let moves = plan.iter().flat_map(|plan| &plan.moves);
        let mut recipes: Vec<_> =
            moves.filter_map(|cut| cut.recipe(prime, turns, algebra)).collect();
        if recipes.is_empty() {
            let eliminated = Elimination::new(prime, algebra)
                .follow(&Network::<T>::elimination_order(turns), algebra)?;
            recipes.push(vec![Step::Label(eliminated)]);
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
