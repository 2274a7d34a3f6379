//! Collections of rewrites.

use super::Rewrite;
use super::rewrites::{self, Start};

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

    pub(crate) fn needs_commuting(&self) -> bool {
        self.needs_commuting
    }

    pub(crate) fn merges_by_value(&self) -> bool {
        self.merges_by_value
    }

    /// The rewrites for one run. A built-in one that was named twice runs once.
    pub(crate) fn instantiate(&self, start: &Start<'_>) -> Vec<Rewrite> {
        let mut built_in = Vec::new();
        let instantiate = |member: &Member| match member {
            Member::Fixed(rewrite) => Some(rewrite.clone()),
            Member::PerRun(make) => make(start)
                .filter(|made| !built_in.contains(&made.name))
                .inspect(|made| built_in.push(made.name)),
        };
        self.members.iter().filter_map(instantiate).collect()
    }
}
