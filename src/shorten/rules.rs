//! Collections of rewrites.

use super::rewrites::{self, Start};
use super::{Rewrite, Rule};

/// The rewrites that a search runs. The default is the built-in set `default`.
#[derive(Clone, Debug)]
pub struct Rules {
    members: Vec<Member>,
    needs_commuting: bool,
    merges_by_value: bool,
}

#[derive(Clone, Debug)]
enum Member {
    Fixed(Rewrite),
    Pattern(Box<Rule>),
    /// A rewrite with a memory, made anew for each run that it suits.
    PerRun(fn(&Start<'_>) -> Option<Rewrite>),
}

impl Default for Rules {
    fn default() -> Self {
        let members = [
            rewrites::fold,
            rewrites::vertex_split,
            rewrites::shared_split,
            rewrites::cofactor_split,
            rewrites::factor_ends,
            rewrites::balance,
            rewrites::vertex_sweep,
            rewrites::horner,
            rewrites::regroup,
        ];
        Self { members: members.map(Member::PerRun).into(), merges_by_value: true, ..Self::none() }
    }
}

impl Rules {
    /// No rules: a search returns its start.
    pub fn none() -> Self {
        Self { members: Vec::new(), needs_commuting: false, merges_by_value: false }
    }

    /// Arithmetic on constants, and nothing else.
    pub fn fold() -> Self {
        Self { members: vec![Member::PerRun(rewrites::fold)], ..Self::none() }
    }

    /// Factoring by division. The result needs weights that commute, and is undefined where a divisor is zero.
    pub fn quotient() -> Self {
        Self {
            members: vec![Member::PerRun(rewrites::quotient_split)],
            needs_commuting: true,
            merges_by_value: true,
        }
    }

    /// These rules and then those.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.members.extend(other.members);
        self.needs_commuting |= other.needs_commuting;
        self.merges_by_value |= other.merges_by_value;
        self
    }

    /// Adds a rewrite that may rely on products commuting. It is trusted until the result is checked.
    #[must_use]
    pub fn with(self, rewrite: Rewrite) -> Self {
        Self { needs_commuting: true, ..self.with_order_preserving(rewrite) }
    }

    /// Adds a rewrite that also holds where products do not commute.
    #[must_use]
    pub fn with_order_preserving(mut self, rewrite: Rewrite) -> Self {
        self.members.push(Member::Fixed(rewrite));
        self
    }

    /// Adds a rule, whether it is sound or not.
    pub(crate) fn with_pattern(mut self, rule: Rule) -> Self {
        self.needs_commuting |= rule.needs_commuting();
        self.members.push(Member::Pattern(Box::new(rule)));
        self
    }

    pub(crate) fn needs_commuting(&self) -> bool {
        self.needs_commuting
    }

    pub(crate) fn merges_by_value(&self) -> bool {
        self.merges_by_value
    }

    pub(crate) fn patterns(&self) -> Vec<&Rule> {
        let patterns = self.members.iter().filter_map(|member| match member {
            Member::Pattern(rule) => Some(&**rule),
            Member::Fixed(_) | Member::PerRun(_) => None,
        });
        patterns.collect()
    }

    /// The rewrites for one run. A built-in one or a pattern that was named twice runs once.
    pub(crate) fn instantiate(&self, start: &Start<'_>) -> Vec<Rewrite> {
        let (mut rewrites, mut built_in, mut patterns) =
            (Vec::new(), Vec::new(), Vec::<&Rule>::new());
        for member in &self.members {
            match member {
                Member::Fixed(rewrite) => rewrites.push(rewrite.clone()),
                Member::Pattern(rule) if patterns.iter().any(|known| known.is_same_as(rule)) => {}
                Member::Pattern(rule) => {
                    patterns.push(rule);
                    rewrites.extend(rule.rewrites());
                }
                Member::PerRun(make) => {
                    let made = make(start).filter(|made| !built_in.contains(&made.name));
                    rewrites.extend(made.inspect(|made| built_in.push(made.name)));
                }
            }
        }
        rewrites
    }
}
