//! A whole rule file, in any of the three forms.

use std::fmt;
use std::str::FromStr;

use rustc_hash::{FxHashMap, FxHashSet};

use super::foreign::Foreign;
use super::line::{Line, name_by_line};
use super::objection::objection;
use super::{egg, egglog};
use crate::Limits;
use crate::io::{Note, Noted, ReadError, printable};
use crate::shorten::{Rule, Rules};

/// A way to write rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuleFormat {
    /// Our own: `name: left => right` on each line.
    #[default]
    Rules,
    /// Rust source with egg's `rewrite!` or `rw!`.
    Egg,
    /// An egglog program with `rewrite` and `birewrite`.
    Egglog,
}

/// The rules of a file, each tested for soundness.
///
/// There is one rule to a line, in infix or as s-expressions, and `#` or `;` starts a comment. The
/// other [`RuleFormat`]s are recognised too.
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
///
/// let rust = r#"rw!("double"; "(+ ?a ?a)" => "(* 2 ?a)"), rw!("mine"; "?a" => { Mine })"#;
/// let file = RuleFile::read(rust, &Default::default())?;
/// assert_eq!(file.rules().next().unwrap().to_string(), "?a + ?a => 2*?a");
/// assert!(file.omitted()[0].reason.contains("custom applier"));
/// # Ok::<(), pathsum::io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct RuleFile {
    format: RuleFormat,
    entries: Vec<(Rule, Option<ReadError>)>,
    omitted: Vec<OmittedRule>,
    notes: Vec<Note>,
    /// By the name of a rule, omitted or not.
    lines: FxHashMap<String, usize>,
}

/// A rule of egg or egglog that cannot be carried over. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OmittedRule {
    /// Its name, or `line-N` if it has none.
    pub name: String,
    /// The line that it starts on, counted from 1.
    pub line: usize,
    /// Why not.
    pub reason: String,
}

impl fmt::Display for OmittedRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, line, reason } = self;
        f.write_str(&printable(&format!("line {line}: the rule `{name}` is left out: {reason}")))
    }
}

impl RuleFile {
    /// Reads every rule. A rule that is well formed and unsound is no error yet, nor is one that is
    /// [`omitted`](Self::omitted).
    pub fn read(text: &str, limits: &Limits) -> Result<Self, ReadError> {
        let mut file = Self::default();
        let own = text
            .lines()
            .zip(1..)
            .try_for_each(|(line, number)| file.add_line(line, number, limits));
        let Err(error) = own else { return Ok(file) };
        if egglog::starts(text) {
            return Self::of_foreign(
                text,
                RuleFormat::Egglog,
                egglog::read(text, limits)?,
                &[],
                limits,
            );
        }
        match egg::read(text, limits)? {
            source if !source.rules.is_empty() => {
                Self::of_foreign(text, RuleFormat::Egg, source.rules, &source.own_arrows, limits)
            }
            _ if text.contains("rewrite(") && text.contains(".to(") => Err(error.with_hint(
                "Python is not read; egglog's `EGraph(save_egglog_string=True).as_egglog_string` has the same rules as text",
            )),
            _ => Err(error),
        }
    }

    fn add_line(&mut self, text: &str, number: usize, limits: &Limits) -> Result<(), ReadError> {
        let Some(line) = Line::new(text, limits) else { return Ok(()) };
        let read = line.rule(number).map_err(|error| error.after_lines(number - 1))?;
        let placed = |error| line.blame(error).after_lines(number - 1);
        let name = read.value.name();
        if let Some(first) = self.lines.insert(name.to_owned(), number) {
            let error = ReadError::new(format!("line {first} already has a rule named `{name}`"));
            return Err(placed(error.with_hint("give each rule a name of its own")));
        }
        self.add(read, placed);
        Ok(())
    }

    fn add(&mut self, read: Noted<Rule>, placed: impl FnOnce(ReadError) -> ReadError) {
        let Noted { value: rule, notes } = read;
        // The remedies are flags for formulas, which do not reach a rule file.
        let about = |note: Note| Note::new(format!("in `{}`, {}", rule.name(), note.message()));
        self.notes.extend(notes.into_iter().map(about));
        let objection = rule.flaw().map(|flaw| placed(objection(&rule, flaw)));
        self.entries.push((rule, objection));
    }

    /// `own_arrows` are offsets into the lines that have a rule of our own form.
    fn of_foreign(
        text: &str,
        format: RuleFormat,
        rules: Vec<Foreign>,
        own_arrows: &[usize],
        limits: &Limits,
    ) -> Result<Self, ReadError> {
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let starts: Vec<usize> = [0].into_iter().chain(breaks).collect();
        let line_at = |offset: usize| starts.partition_point(|&start| start <= offset);
        let mut file = Self { format, ..Self::default() };
        for number in own_arrows.iter().map(|&arrow| line_at(arrow)) {
            file.add_line(
                text[starts[number - 1]..].lines().next().unwrap_or_default(),
                number,
                limits,
            )?;
        }
        let given: FxHashSet<String> = rules.iter().filter_map(|rule| rule.name.clone()).collect();
        let mut copies: FxHashMap<String, usize> = FxHashMap::default();
        for Foreign { name, span, equation } in rules {
            let line = line_at(span.start);
            // egg lets two lists have rules of one name, and they need not agree.
            let stem = name.filter(|name| !name.is_empty()).unwrap_or_else(|| name_by_line(line));
            let mut name = stem.clone();
            while file.lines.contains_key(&name) || (name != stem && given.contains(&name)) {
                let count = copies.entry(stem.clone()).or_insert(1);
                *count += 1;
                name = format!("{stem}-{count}");
            }
            file.lines.insert(name.clone(), line);
            match equation {
                Ok(Noted { value, notes }) => {
                    let start = starts[line - 1];
                    let span = span.start - start..span.end - start;
                    let placed = |it: ReadError| it.at(&text[start..], span).after_lines(line - 1);
                    file.add(Noted { value: Rule::new(name, None, value), notes }, placed);
                }
                Err(reason) => file.omitted.push(OmittedRule { name, line, reason }),
            }
        }
        file.entries.sort_by_key(|(rule, _)| file.lines[rule.name()]);
        Ok(file)
    }

    /// The form that the file was found to have.
    pub fn format(&self) -> RuleFormat {
        self.format
    }

    /// Each rule, and for one that is unsound or undecided the error that refuses it.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (&Rule, Option<&ReadError>)> + Clone {
        self.entries.iter().map(|(rule, objection)| (rule, objection.as_ref()))
    }

    /// Each rule, sound or not.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = &Rule> + Clone {
        self.entries().map(|(rule, _)| rule)
    }

    /// The rules of egg or egglog that are not among the [`entries`](Self::entries).
    pub fn omitted(&self) -> &[OmittedRule] {
        &self.omitted
    }

    /// The guesses that reading the patterns took.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The line, counted from 1, on which the rule of this name starts.
    pub fn line_of(&self, name: &str) -> Option<usize> {
        self.lines.get(name).copied()
    }

    /// The rules, ready to run, or the objection to the first that is not shown to be sound.
    pub fn to_rules(&self) -> Result<Rules, ReadError> {
        match self.entries().find_map(|(_, objection)| objection) {
            Some(objection) => Err(objection.clone()),
            None => Ok(self.to_rules_even_if_unsound()),
        }
    }

    /// All the rules. A result is still checked, and its verdict tells if one has spoiled it.
    pub fn to_rules_even_if_unsound(&self) -> Rules {
        Rules::none().with_patterns(self.rules())
    }
}

/// Reads the text of a [`RuleFile`], and refuses a rule that is unsound, undecided or omitted.
impl FromStr for Rules {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let file = RuleFile::read(text, &Limits::default())?;
        match file.omitted().first() {
            Some(omitted) => {
                Err(ReadError::new(omitted).with_hint("`RuleFile::read` gives the others"))
            }
            None => file.to_rules(),
        }
    }
}
