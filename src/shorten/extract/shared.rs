//! A term of an e-graph with few operations, each distinct one counted once.
//!
//! The fewest is NP-hard to find. This starts from a known term and changes the node of one class at a
//! time, while use counts tell what each change adds and frees.

use egg::Id;

use super::{Choice, assemble, choose, operands};
use crate::expr::Node;
use crate::shorten::{EGraph, OperationCosts, Term};
use crate::work::Budget;

/// The most passes over the classes in use.
const PASSES: usize = 3;
/// The work allowed for one pass, in classes visited for each node of the e-graph.
const WORK_PER_NODE: u64 = 16;

/// A term of the class of `start` that costs no more. The e-graph must be rebuilt.
pub(crate) fn extract_shared(
    egraph: &EGraph,
    start: &Choice,
    costs: OperationCosts,
) -> Option<Choice> {
    let mut choice = Selection::new(egraph, start, costs);
    let unchanged = choice.assemble();
    choice.refresh_unused();
    let budget = Budget::new(WORK_PER_NODE * egraph.total_number_of_nodes() as u64);
    let gainful_passes = (0..PASSES).take_while(|_| choice.improve(budget.clone())).count();
    if gainful_passes > 0 { choice.assemble() } else { unchanged }
}

/// `None` for a power that no expression can hold.
fn cost(egraph: &EGraph, term: &Term, costs: OperationCosts) -> Option<u64> {
    let is_constant = |id: Id| !egraph[id].data.varies();
    Some(u64::from(match *term {
        Term::Var(_) | Term::Const(_) | Term::Neg(_) => 0,
        Term::Add(_) | Term::Sub(_) => costs.add,
        Term::Mul([a, b]) => costs.of_product(is_constant(a) || is_constant(b), a == b),
        Term::Div(_) => costs.div,
        Term::Call(_) => costs.call,
        Term::Pow([_, exponent]) => return Some(costs.of_power(egraph[exponent].data.exponent()?)),
    }))
}

#[derive(Clone, Default)]
struct Class {
    term: Option<Term>,
    uses: u32,
    /// The number of the last search for a cycle that came here.
    seen: u32,
}

/// One node for each class, with no cycle even among the classes not in use.
struct Selection<'a> {
    egraph: &'a EGraph,
    costs: OperationCosts,
    classes: Vec<Class>,
    searches: u32,
    visits: u64,
}

impl<'a> Selection<'a> {
    /// Where `start` has several nodes in one class, the first stands for all.
    fn new(egraph: &'a EGraph, start: &Choice, costs: OperationCosts) -> Self {
        let mut classes = vec![Class::default(); egraph.nodes().len()];
        // A number comes first in its class, as it costs nothing.
        for class in egraph.classes().filter(|class| class.data.constant().is_some()) {
            let number = class.iter().find(|term| matches!(term, Term::Const(_)));
            classes[usize::from(class.id)].term = number.cloned();
        }
        for (id, node) in start.expr.numbered_nodes() {
            let term = start.term(egraph, id).filter(|_| !matches!(node, Node::Const(_)));
            let chosen = &mut classes[usize::from(egraph.find(start.class(id)))].term;
            *chosen = chosen.take().or(term);
        }
        let mut choice = Self { egraph, costs, classes, searches: 0, visits: 0 };
        let roots: Vec<Id> = egraph.analysis.roots.iter().map(|&root| egraph.find(root)).collect();
        choice.count_uses(&roots, true);
        choice
    }

    fn class(&self, id: Id) -> &Class {
        &self.classes[usize::from(id)]
    }

    fn assemble(&self) -> Option<Choice> {
        assemble(self.egraph, &self.egraph.analysis.roots, |id| self.class(id).term.as_ref())
    }

    /// Gives each class not in use the node that is cheapest if those in use are free.
    fn refresh_unused(&mut self) {
        let cheapest = choose(self.egraph, &[], |term, cost_of| {
            let unused = operands(term).iter().filter(|&&id| self.class(id).uses == 0);
            Some(unused.fold(cost(self.egraph, term, self.costs)?, |sum, &id| {
                sum.saturating_add(cost_of(id))
            }))
        });
        for (class, term) in self.classes.iter_mut().zip(cheapest) {
            if class.uses == 0 {
                class.term = term.cloned();
            }
        }
    }

    /// Adds or takes back a use of each class, and returns the operations that come or go with that.
    fn count_uses(&mut self, ids: &[Id], adding: bool) -> u64 {
        let (mut pending, mut operations) = (ids.to_vec(), 0);
        while let Some(id) = pending.pop() {
            self.visits += 1;
            let class = &mut self.classes[usize::from(id)];
            class.uses = if adding { class.uses + 1 } else { class.uses - 1 };
            if let Some(term) = class.term.as_ref().filter(|_| class.uses == u32::from(adding)) {
                operations += cost(self.egraph, term, self.costs).unwrap_or(0);
                pending.extend(operands(term));
            }
        }
        operations
    }

    /// Tries every other node of each class in use, and says whether that saved anything. A change
    /// that breaks even is made too, since it may bring in a class that a later one can share.
    fn improve(&mut self, mut budget: Budget) -> bool {
        let mut saved = 0;
        for class in self.egraph.classes() {
            for term in class.iter() {
                if self.class(class.id).uses > 0 {
                    saved += self.switch(class.id, term).unwrap_or(0);
                }
                if budget.spend(std::mem::take(&mut self.visits)).is_none() {
                    return saved > 0;
                }
            }
        }
        saved > 0
    }

    /// The operations saved by choosing `new`, or `None` if it is not chosen.
    fn switch(&mut self, id: Id, new: &Term) -> Option<u64> {
        let old = self.class(id).term.clone().filter(|old| old != new)?;
        let (old_cost, new_cost) =
            (cost(self.egraph, &old, self.costs)?, cost(self.egraph, new, self.costs)?);
        operands(new).iter().all(|&operand| self.class(operand).term.is_some()).then_some(())?;
        let added = new_cost + self.count_uses(operands(new), true);
        let freed = old_cost + self.count_uses(operands(&old), false);
        if added <= freed && !self.needs(new, id) {
            self.classes[usize::from(id)].term = Some(new.clone());
            return Some(freed - added);
        }
        self.count_uses(operands(&old), true);
        self.count_uses(operands(new), false);
        None
    }

    fn needs(&mut self, term: &Term, target: Id) -> bool {
        self.searches += 1;
        let mut pending = operands(term).to_vec();
        while let Some(id) = pending.pop() {
            self.visits += 1;
            let class = &mut self.classes[usize::from(id)];
            if id == target {
                return true;
            } else if std::mem::replace(&mut class.seen, self.searches) != self.searches {
                pending.extend(class.term.iter().flat_map(operands));
            }
        }
        false
    }
}
