//! Dropping the rules that others derive.
//!
//! A rule is redundant if the others lead from its one side to its other with the holes as variables,
//! for then the same steps serve whatever fills the holes. Guards are the exception: `nonzero` passes a
//! variable and fails some of what could stand in its place. So a guard on the way must follow from
//! the dropped rule's own.

use std::cmp::Reverse;

use super::explain::{Chain, Link};
use super::pattern::{Direction, Match};
use super::{Derivation, Effort, Explanation, Guard, Rule, Rules, ShortenError, Shortener};
use crate::expr::{Expr, ExprBuilder};
use crate::work::Deadline;

/// The result of [`Shortener::prune`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pruned {
    /// The rules that remain, in their order.
    pub kept: Vec<Rule>,
    /// The others, in their order.
    pub dropped: Vec<Redundant>,
    /// Whether every rule was tried before the time was up or the interrupt flag was set.
    pub is_complete: bool,
}

/// A rule that the remaining ones derive.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Redundant {
    /// The rule.
    pub rule: Rule,
    /// The steps for each way that it runs. They use none of the rules that were dropped.
    pub derivations: Vec<Explanation>,
}

impl Pruned {
    /// The remaining rules, ready to run, whether they are sound or not.
    pub fn to_rules(&self) -> Rules {
        Rules::none().with_patterns(&self.kept)
    }
}

impl Shortener {
    /// Drops each of `rules` that the others [`derive`](Self::derive), with the help of this
    /// shortener's own rules. The longest are tried first, and of two as long, the later.
    ///
    /// ```
    /// use pathsum::{io::RuleFile, shorten::{Rules, Shortener}};
    ///
    /// let text = "swap: ?a*?b => ?b*?a \n right: ?a*1 => ?a \n left: 1*?a => ?a";
    /// let file = RuleFile::read(text, &Default::default())?;
    /// let pruned = Shortener::new().rules(Rules::none()).prune(file.rules())?;
    /// assert_eq!(pruned.dropped[0].rule.name(), "left");
    /// assert_eq!(pruned.dropped[0].derivations[0].steps().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prune<'a>(
        &self,
        rules: impl IntoIterator<Item = &'a Rule>,
    ) -> Result<Pruned, ShortenError> {
        let rules: Vec<&Rule> = rules.into_iter().collect();
        // Most rules are not redundant, and to learn that takes a full e-graph for each.
        let node_limit = self.node_limit.unwrap_or(match self.effort {
            Effort::Quick => 1000,
            Effort::Normal => 5000,
            Effort::Thorough => 50_000,
        });
        let pruner =
            Pruner { shortener: self.clone().node_limit(node_limit), deadline: self.deadline() };
        let mut steps: Vec<Option<Vec<Explanation>>> = vec![None; rules.len()];
        let others = |steps: &[Option<_>], left_out: usize| -> Vec<&Rule> {
            let is_kept = |&index: &usize| index != left_out && steps[index].is_none();
            (0..rules.len()).filter(is_kept).map(|index| rules[index]).collect()
        };
        let mut order = Vec::from_iter(0..rules.len());
        order.sort_by_key(|&index| Reverse((rules[index].equation.symbols(), index)));
        let mut is_complete = true;
        for &index in &order {
            steps[index] = pruner.derive(rules[index], &others(&steps, index))?;
            is_complete &= !pruner.deadline.has_passed();
        }
        // A rule that was dropped early may rest on one that was dropped later.
        for &index in order.iter().rev() {
            let dropped = rules.iter().zip(&steps).filter(|(_, steps)| steps.is_some());
            let names: Vec<_> = dropped.flat_map(|(rule, _)| rule.directions()).collect();
            let mut used = steps[index].iter().flatten().flat_map(Explanation::rules);
            if used.any(|used| names.iter().any(|dropped| dropped.name == used)) {
                drop(used);
                steps[index] = pruner.derive(rules[index], &others(&steps, index))?;
            }
        }
        let mut pruned = Pruned { kept: Vec::new(), dropped: Vec::new(), is_complete };
        for (rule, steps) in rules.into_iter().cloned().zip(steps) {
            match steps {
                Some(derivations) => pruned.dropped.push(Redundant { rule, derivations }),
                None => pruned.kept.push(rule),
            }
        }
        Ok(pruned)
    }
}

struct Pruner {
    shortener: Shortener,
    deadline: Deadline,
}

impl Pruner {
    /// The steps for each direction of the rule, if the others derive them all.
    fn derive(
        &self,
        rule: &Rule,
        others: &[&Rule],
    ) -> Result<Option<Vec<Explanation>>, ShortenError> {
        if self.deadline.has_passed() || rule.flaw().is_some_and(|flaw| !flaw.is_undecided()) {
            return Ok(None);
        }
        let all = self.shortener.rules.clone().with_patterns(others.iter().copied());
        let directions: Vec<_> = all.patterns().into_iter().flat_map(Rule::directions).collect();
        let derive = |wanted: Direction| {
            let claim = Claim { rule, wanted };
            if let Some(step) = directions.iter().find_map(|other| claim.as_instance_of(other)) {
                return Ok(Some(step));
            }
            match self.connect(&wanted, all.clone())? {
                Some(steps) if !claim.implies_guards(&steps, &directions) => {
                    self.connect(&wanted, all.without_guarded())
                }
                steps => Ok(steps),
            }
        };
        rule.directions().map(derive).collect()
    }

    fn connect(
        &self,
        wanted: &Direction,
        rules: Rules,
    ) -> Result<Option<Explanation>, ShortenError> {
        let shortener = self.shortener.clone().rules(rules);
        Ok(match shortener.connect(wanted.from, wanted.to, false, self.deadline.clone())? {
            Derivation::Found(steps) if steps.is_complete() => Some(*steps),
            _ => None,
        })
    }
}

/// One direction of a rule that is to be derived.
struct Claim<'a> {
    rule: &'a Rule,
    wanted: Direction<'a>,
}

impl Claim<'_> {
    /// No e-graph finds this step if its guard is `constant`, which a variable never passes.
    fn as_instance_of(&self, other: &Direction) -> Option<Explanation> {
        let mut arena = ExprBuilder::new();
        let parts = [self.wanted.from, self.wanted.to].map(|side| arena.import(side));
        let is_instance = other.apply(&mut arena, parts[0]) == Some(parts[1]);
        (is_instance && self.allows(other, self.wanted.from)).then(|| {
            let link = Link { rule: other.name, is_backward: false, parts, whole: parts[1] };
            let mut step = Explanation::at(self.wanted.from);
            step.extend(&Chain::new(&mut arena, vec![link]));
            step
        })
    }

    fn implies_guards(&self, steps: &Explanation, directions: &[Direction]) -> bool {
        steps.steps().all(|step| {
            let matched = if step.is_backward { &step.after } else { &step.before };
            let mut named = directions.iter().filter(|it| it.name.as_str() == step.rule);
            named.all(|direction| direction.guards.is_empty() || self.allows(direction, matched))
        })
    }

    /// Whether the guards of another rule hold of this term wherever the wanted rule applies.
    fn allows(&self, other: &Direction, term: &Expr) -> bool {
        let mut arena = ExprBuilder::new();
        let term = arena.import(term);
        let Some(holes) = Match::of(other.from, &arena, term) else { return false };
        other.guards.iter().all(|guard| {
            let operand = holes.fill(&mut arena, guard.operand());
            let guard = match guard {
                Guard::Nonzero(_) => Guard::Nonzero(arena.finish(operand)),
                Guard::Constant(_) => Guard::Constant(arena.finish(operand)),
            };
            self.rule.equation.implies(self.wanted.from, &guard)
        })
    }
}
