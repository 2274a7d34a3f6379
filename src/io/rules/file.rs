//! A whole rule file, and what is said of an unsound rule in it.

use std::str::FromStr;

use rustc_hash::FxHashMap;

use super::line::Line;
use crate::Limits;
use crate::equiv::CheckError;
use crate::expr::Expr;
use crate::io::ReadError;
use crate::io::print::write_pattern;
use crate::shorten::{Flaw, Rule, Rules};

/// The rules of a file, each tested for soundness.
///
/// There is one rule to a line, in infix or as s-expressions, and `#` or `;` starts a comment.
///
/// ```
/// use pathsum::io::RuleFile;
///
/// let text = "
///     factor: ?a*?b + ?a*?c => ?a*(?b + ?c)
///     commute: (* ?a ?b) <=> (* ?b ?a)
///     cancel: ?a/?a => 1 if nonzero(?a)";
/// let file = RuleFile::read(text, &Default::default())?;
/// assert!(file.entries().all(|(rule, _)| rule.flaw().is_none()));
/// # Ok::<(), pathsum::io::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct RuleFile {
    entries: Vec<(Rule, Option<ReadError>)>,
}

impl RuleFile {
    /// Reads every rule. A rule that is well formed and unsound is no error yet.
    pub fn read(text: &str, limits: &Limits) -> Result<Self, ReadError> {
        let mut entries = Vec::new();
        let mut named_at = FxHashMap::default();
        for (earlier, text) in text.lines().enumerate() {
            let Some(line) = Line::new(text, limits) else { continue };
            let placed = |error: ReadError| error.after_lines(earlier);
            let rule = line.rule(earlier + 1).map_err(placed)?;
            if let Some(first) = named_at.insert(rule.name().to_owned(), earlier + 1) {
                let error = ReadError::new(format!(
                    "line {first} already has a rule named `{}`",
                    rule.name()
                ));
                return Err(placed(
                    line.blame(error.with_hint("give each rule a name of its own")),
                ));
            }
            let objection =
                rule.flaw().map(|flaw| placed(line.blame(objection(&rule, flaw, limits))));
            entries.push((rule, objection));
        }
        Ok(Self { entries })
    }

    /// Each rule, and for an unsound one the error that refuses it.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (&Rule, Option<&ReadError>)> + Clone {
        self.entries.iter().map(|(rule, objection)| (rule, objection.as_ref()))
    }

    /// The rules, ready to run, or the objection to the first unsound one.
    pub fn to_rules(&self) -> Result<Rules, ReadError> {
        match self.entries().find_map(|(_, objection)| objection) {
            Some(objection) => Err(objection.clone()),
            None => Ok(self.to_rules_even_if_unsound()),
        }
    }

    /// All the rules. A result is still checked, and its verdict tells if one has spoiled it.
    pub fn to_rules_even_if_unsound(&self) -> Rules {
        self.entries().fold(Rules::none(), |rules, (rule, _)| rules.with_pattern(rule.clone()))
    }
}

/// Reads the text of a [`RuleFile`], and refuses an unsound rule.
impl FromStr for Rules {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        RuleFile::read(text, &Limits::default())?.to_rules()
    }
}

fn objection(rule: &Rule, flaw: &Flaw, limits: &Limits) -> ReadError {
    let unsound =
        |cause: String| ReadError::new(format!("the rule `{}` is unsound: {cause}", rule.name()));
    let written = |expr: &Expr| write_pattern(expr, limits).unwrap_or_else(|_| "…".to_owned());
    match flaw {
        Flaw::Unequal(witness) => {
            let point: Vec<_> =
                witness.point().map(|(name, value)| format!("{name} = {value}")).collect();
            let place =
                if point.is_empty() { String::new() } else { format!("at {} ", point.join(", ")) };
            let modulus =
                witness.modulus().map(|prime| format!(", modulo {prime}")).unwrap_or_default();
            let (left, right) = (witness.left(), witness.right());
            unsound(format!(
                "{place}the left side is {left} and the right side is {right}{modulus}"
            ))
        }
        Flaw::UnguardedDivisor(divisor) => {
            let divisor = written(divisor);
            unsound(format!("it brings in a divisor, and so breaks at {divisor} = 0"))
                .with_hint(format!("add `if nonzero({divisor})`"))
        }
        Flaw::Unchecked(CheckError::ZeroDivisor { divisor, .. }) => {
            unsound(format!("it divides by `{}`, which is always zero", written(divisor)))
        }
        Flaw::Unchecked(error) => {
            ReadError::new(format!("the rule `{}` cannot be tested: {error}", rule.name()))
        }
    }
}
