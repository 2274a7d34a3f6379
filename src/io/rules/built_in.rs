//! The rule sets that have a name.

use crate::shorten::Rules;

/// A built-in set of rules.
///
/// ```
/// use pathsum::{io::RuleSet, shorten::Shortener};
///
/// let result = Shortener::new().rules(RuleSet::CLASSIC.rules()).run(&"a*b + c*a".parse()?)?;
/// assert_eq!(result.after().terms, 3u8.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct RuleSet {
    name: &'static str,
    text: &'static str,
    /// Rewrites that are code, which the text only describes.
    coded: fn() -> Rules,
}

impl RuleSet {
    /// Commutativity, associativity and distributivity.
    pub const CLASSIC: Self = Self::new("classic", include_str!("sets/classic.rules"), Rules::none);

    /// The laws of a commutative ring. Its constants need [`Rules::fold`] beside it.
    pub const RING: Self = Self::new("ring", include_str!("sets/ring.rules"), Rules::none);

    /// Every built-in set.
    pub const ALL: &[Self] = &[
        Self::new("default", include_str!("sets/default.rules"), Rules::default),
        Self::new("quotient", include_str!("sets/quotient.rules"), Rules::quotient),
        Self::new("fold", include_str!("sets/fold.rules"), Rules::fold),
        Self::CLASSIC,
        Self::RING,
        Self::new("fractions", include_str!("sets/fractions.rules"), Rules::none),
        Self::new("none", "# No rules: a search returns its start\n", Rules::none),
    ];

    const fn new(name: &'static str, text: &'static str, coded: fn() -> Rules) -> Self {
        Self { name, text, coded }
    }

    /// The set that `--rules` knows by this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|set| set.name == name)
    }

    /// Its name in `--rules`.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it does, in a line.
    pub fn summary(self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }

    /// Its rule file. Rewrites that are not patterns are described in the comments.
    pub fn text(self) -> &'static str {
        self.text
    }

    /// The rules, ready to run.
    pub fn rules(self) -> Rules {
        (self.coded)().and(self.text.parse().expect("the tests read every built-in rule file"))
    }
}
