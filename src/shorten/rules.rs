//! Collections of rules.

use std::fmt;
use std::sync::Arc;

use super::pass::Setting;
use super::saturation::Engine;
use super::{Pass, Rewrite, Rule, passes, pattern};

/// The rules that a search runs. The default is the built-in set `default`.
#[derive(Clone, Debug)]
pub struct Rules {
    members: Vec<Member>,
    needs_commuting: bool,
    merges_by_value: bool,
}

#[derive(Clone, Debug)]
enum Member {
    Rewrite(Rewrite),
    Pattern(Box<Rule>),
    Fold,
    BuiltIn(passes::Constructor),
    Pass(Prototype),
}

/// Copies a caller's pass, so that each search begins with it as it was given.
#[derive(Clone)]
struct Prototype(Arc<dyn Fn() -> Box<dyn Pass> + Send + Sync>);

impl fmt::Debug for Prototype {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0().name())
    }
}

impl Default for Rules {
    fn default() -> Self {
        let members = passes::BUILT_IN.iter().copied().map(Member::BuiltIn).collect();
        Self::fold().and(Self { members, needs_commuting: false, merges_by_value: true })
    }
}

impl Rules {
    /// No rules: a search returns its start.
    pub fn none() -> Self {
        Self { members: Vec::new(), needs_commuting: false, merges_by_value: false }
    }

    /// Arithmetic on constants, and nothing else.
    pub fn fold() -> Self {
        Self::none().with_member(Member::Fold, false)
    }

    /// The forms of polynomial algebra alone: factored, cancelled, in partial fractions, and reduced by
    /// what is assumed. The default set has them too, beside searches that take far longer.
    pub fn algebra() -> Self {
        Self::none()
            .with_member(Member::BuiltIn(passes::algebra), true)
            .with_member(Member::BuiltIn(passes::reduction), true)
    }

    /// Factoring by division. The result needs weights that commute, and is undefined where a divisor is zero.
    pub fn quotient() -> Self {
        Self { merges_by_value: true, ..Self::none() }
            .with_member(Member::BuiltIn(passes::quotient_split), true)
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
        self.with_member(Member::Rewrite(rewrite), true)
    }

    /// Adds a rewrite that also holds where products do not commute.
    #[must_use]
    pub fn with_order_preserving(self, rewrite: Rewrite) -> Self {
        self.with_member(Member::Rewrite(rewrite), false)
    }

    /// Adds a pass of one's own. Each search runs a clone of it.
    #[must_use]
    pub fn with_pass(self, pass: impl Pass + Clone + Sync + 'static) -> Self {
        let needs_commuting = pass.needs_commuting();
        let prototype = Prototype(Arc::new(move || Box::new(pass.clone())));
        self.with_member(Member::Pass(prototype), needs_commuting)
    }

    /// Adds rules, whether they are sound or not.
    pub(crate) fn with_patterns<'a>(self, rules: impl IntoIterator<Item = &'a Rule>) -> Self {
        rules.into_iter().fold(self, |all, rule| {
            all.with_member(Member::Pattern(Box::new(rule.clone())), rule.needs_commuting())
        })
    }

    /// All but the patterns that have guards.
    pub(crate) fn without_guarded(&self) -> Self {
        let mut rules = self.clone();
        rules.members.retain(
            |member| !matches!(member, Member::Pattern(rule) if !rule.equation.guards.is_empty()),
        );
        rules
    }

    fn with_member(mut self, member: Member, needs_commuting: bool) -> Self {
        self.needs_commuting |= needs_commuting;
        self.members.push(member);
        self
    }

    pub(crate) fn folds(&self) -> bool {
        self.members.iter().any(|member| matches!(member, Member::Fold))
    }

    /// Whether some rule can fail for matrices or letters.
    pub fn needs_commuting(&self) -> bool {
        self.needs_commuting
    }

    pub(crate) fn merges_by_value(&self) -> bool {
        self.merges_by_value
    }

    pub(crate) fn patterns(&self) -> Vec<&Rule> {
        let patterns = self.members.iter().filter_map(|member| match member {
            Member::Pattern(rule) => Some(&**rule),
            _ => None,
        });
        patterns.collect()
    }

    /// The rules of one search. A built-in one or a pattern that was named twice runs once.
    pub(super) fn instantiate(&self, setting: &Setting<'_>) -> Vec<Engine> {
        let (mut engines, mut patterns) = (Vec::<Engine>::new(), Vec::<&Rule>::new());
        let mut built_in_names = Vec::new();
        for member in &self.members {
            let mut built_in = None;
            match member {
                Member::Rewrite(rewrite) => engines.push(rewrite.clone().into()),
                Member::Pattern(rule) if patterns.iter().any(|known| known.is_same_as(rule)) => {}
                Member::Pattern(rule) => {
                    patterns.push(rule);
                    engines.extend(rule.rewrites().into_iter().map(Engine::from));
                }
                Member::Pass(prototype) => engines.push(prototype.0().into()),
                Member::Fold => built_in = pattern::fold().map(Engine::from),
                Member::BuiltIn(make) => built_in = make(setting).map(Engine::from),
            }
            if let Some(engine) = built_in.filter(|new| !built_in_names.contains(&new.name())) {
                built_in_names.push(engine.name());
                engines.push(engine);
            }
        }
        engines
    }
}
