//! What a set of rules makes of the inputs, and what one more rule would add.

use egg::{CostFunction, Extractor, Id, Language};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::window::Forest;
use crate::expr::{ExprBuilder, NodeId, Program};
use crate::shorten::language::{add_terms, build_term};
use crate::shorten::{EGraph, Effort, Facts, Rewrite, Rule, Term};
use crate::work::Deadline;

/// How much the other classes count beside the inputs. They stand in for larger inputs, whose best
/// terms have such parts in them.
const WEIGHT_OF_CLASSES: f64 = 0.5;
/// The gain that a rule must bring for each e-fold growth of the e-graph.
const PRICE_OF_GROWTH: f64 = 0.005;
/// The gain that a rule must bring for each of its symbols.
const PRICE_OF_A_SYMBOL: f64 = 0.000_05;
/// About what it takes to apply a match, and to copy a node and extract from it.
const WORK_OF_A_MATCH: usize = 10;
const WORK_OF_A_NODE: usize = 10;

/// An e-graph of all the inputs, saturated with some rules.
#[derive(Clone)]
pub(super) struct Trial {
    egraph: EGraph,
    roots: Vec<Id>,
    rules: Vec<Rule>,
    /// Each class, with the terms of its best form.
    costs: Vec<(Id, f64)>,
    /// What the last saturation took. A unit is one rule looking at one node.
    work: u64,
    is_saturated: bool,
    node_limit: usize,
    iter_limit: usize,
    pub(super) deadline: Deadline,
}

/// What came of trying a rule.
pub(super) struct Outcome {
    /// Above zero if the rule is worth having. It is about the share of the terms that it saves.
    pub(super) merit: f64,
    pub(super) work: u64,
}

impl Trial {
    pub(super) fn new(
        inputs: &[Program],
        node_limit: Option<usize>,
        iter_limit: Option<usize>,
        deadline: Deadline,
    ) -> Self {
        let (mut egraph, mut roots) = (EGraph::new(Facts::default()), Vec::new());
        for input in inputs {
            let classes = add_terms(input.body(), |term| egraph.add(term));
            roots.extend(input.roots().iter().map(|root| classes[root.index()]));
        }
        egraph.rebuild();
        Self {
            costs: costs(&egraph),
            node_limit: node_limit.unwrap_or(2000 + 20 * egraph.total_number_of_nodes()),
            iter_limit: iter_limit.unwrap_or(Effort::Normal.iterations()),
            egraph,
            roots,
            rules: Vec::new(),
            work: 0,
            is_saturated: true,
            deadline,
        }
    }

    /// This e-graph, saturated with more rules.
    pub(super) fn with(&self, more: &[&Rule]) -> Self {
        let rules: Vec<Rule> = self.rules.iter().chain(more.iter().copied()).cloned().collect();
        let rewrites: Vec<Rewrite> = rules.iter().flat_map(Rule::rewrites).collect();
        let (mut egraph, mut work, mut is_saturated) = (self.egraph.clone(), 0, false);
        // The rules so far have nothing to add until a new one has.
        let mut running = &rewrites[self.rules.len()..];
        for _ in 0..self.iter_limit {
            let room = self.node_limit.saturating_sub(egraph.total_number_of_nodes());
            if room == 0 || self.deadline.has_passed() {
                break;
            }
            work += running.len() * egraph.total_number_of_nodes();
            let search = |rewrite| Rewrite::search_with_limit(rewrite, &egraph, self.node_limit);
            let matches: Vec<_> = running.iter().map(search).collect();
            let before = (egraph.nodes().len(), egraph.number_of_classes());
            for (rewrite, matches) in running.iter().zip(&matches) {
                work += WORK_OF_A_MATCH * matches.iter().map(|it| it.substs.len()).sum::<usize>();
                rewrite.apply(&mut egraph, matches);
            }
            egraph.rebuild();
            is_saturated = before == (egraph.nodes().len(), egraph.number_of_classes());
            if is_saturated {
                break;
            }
            running = &rewrites;
        }
        Self {
            costs: costs(&egraph),
            work: (work + WORK_OF_A_NODE * egraph.total_number_of_nodes()) as u64,
            is_saturated,
            egraph,
            roots: self.roots.clone(),
            rules,
            deadline: self.deadline.clone(),
            ..*self
        }
    }

    /// A rule with which the e-graph does not saturate has no merit, since it would swamp a larger one.
    pub(super) fn outcome_with(&self, rule: &Rule) -> Outcome {
        let next = self.with(&[rule]);
        let [before, after] =
            [self, &next].map(|trial| FxHashMap::from_iter(trial.costs.iter().copied()));
        let gain = |class: Id| {
            let [old, new] = [before[&self.egraph.find(class)], after[&next.egraph.find(class)]];
            ((old + 1.0) / (new + 1.0)).ln()
        };
        let mean = |gains: Vec<f64>| gains.iter().sum::<f64>() / gains.len().max(1) as f64;
        let classes = self.costs.iter().filter(|(_, terms)| *terms > 2.0);
        let nodes = |trial: &Self| trial.egraph.total_number_of_nodes() as f64;
        let merit = mean(self.roots.iter().map(|&root| gain(root)).collect())
            + WEIGHT_OF_CLASSES * mean(classes.map(|&(class, _)| gain(class)).collect())
            - PRICE_OF_GROWTH * (nodes(&next) / nodes(self)).ln().max(0.0)
            - PRICE_OF_A_SYMBOL * rule.equation.symbols() as f64;
        Outcome { merit: if next.is_saturated { merit } else { 0.0 }, work: next.work }
    }

    /// The best term of each class.
    pub(super) fn best_terms(&self) -> Forest {
        let extractor = Extractor::new(&self.egraph, Terms);
        let (mut arena, mut built) = (ExprBuilder::new(), FxHashMap::<Id, NodeId>::default());
        let mut build = |arena: &mut ExprBuilder, class: Id| {
            let mut pending = vec![self.egraph.find(class)];
            while let Some(&class) = pending.last() {
                let term = extractor.find_best_node(class);
                match term.children().iter().find(|child| !built.contains_key(child)) {
                    Some(&child) => pending.push(child),
                    None => {
                        built.insert(class, build_term(arena, term, |child| built[&child]).ok()?);
                        pending.pop();
                    }
                }
            }
            Some(built[&self.egraph.find(class)])
        };
        let roots = self.roots.iter().filter_map(|&root| build(&mut arena, root)).collect();
        let in_roots = arena.len();
        self.costs.iter().for_each(|&(class, _)| _ = build(&mut arena, class));
        Forest::new(arena, roots, in_roots)
    }

    /// The terms of the inputs' best forms, all together.
    pub(super) fn terms(&self) -> BigUint {
        self.best_terms().terms_of_roots()
    }
}

fn costs(egraph: &EGraph) -> Vec<(Id, f64)> {
    let extractor = Extractor::new(egraph, Terms);
    egraph.classes().map(|class| (class.id, extractor.find_best_cost(class.id).0)).collect()
}

/// Terms, and then symbols.
struct Terms;

impl CostFunction<Term> for Terms {
    type Cost = (f64, f64);

    fn cost<C: FnMut(Id) -> Self::Cost>(&mut self, term: &Term, mut cost_of: C) -> Self::Cost {
        let own = (f64::from(u8::from(matches!(term, Term::Var(_)))), 1.0);
        term.fold(own, |(terms, symbols), operand| {
            let more = cost_of(operand);
            ((terms + more.0).min(f64::MAX), (symbols + more.1).min(f64::MAX))
        })
    }
}
