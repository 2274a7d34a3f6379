//! Names that are safe in every language that we write.

use std::str::FromStr;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::{UnicodeNormalization, is_nfkc};

use crate::expr::{Callee, Function, natural_order};
use crate::io::print::lines::Outputs;
use crate::io::printable;
use crate::io::syntax::latex;

/// The keywords of C, Rust and Python, and the names that generated code uses itself.
const RESERVED: &str = "abort abstract and as assert async auto await become bool box break case char class const \
    continue crate def default del do double dyn elif else enum except extern fabs false final finally float fmax \
    fmin fn for fraction free from gen global goto if impl import in inline int is lambda let long loop macro main \
    malloc match math merge mod move mut none nonlocal not np or outputs override pass priv pub raise ref register \
    restrict return scratch self short signed sizeof static struct super switch trait true try type typedef typeof \
    union unsafe unsigned unsized use values virtual void volatile where while with yield";

/// Fortran allows 63 characters, and some go to suffixes such as `_variables`.
const LONGEST_NAME: usize = 48;

fn is_safe(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.len() <= LONGEST_NAME
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !RESERVED.split_whitespace().any(|word| word == lower)
        && Function::named(&lower).is_none()
}

/// The name of a generated function. It parses from an identifier that is free in every language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FunctionName(String);

/// A text cannot be a [`FunctionName`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{}` cannot name a function: it must be an ASCII letter and then letters, digits and `_`, at most {LONGEST_NAME} in all, and no keyword or known function", printable(.0))]
pub struct FunctionNameError(String);

impl FunctionName {
    pub(super) fn as_str(&self) -> &str {
        &self.0
    }
}

/// `pathsum`.
impl Default for FunctionName {
    fn default() -> Self {
        Self("pathsum".to_owned())
    }
}

impl FromStr for FunctionName {
    type Err = FunctionNameError;

    fn from_str(name: &str) -> Result<Self, FunctionNameError> {
        if is_safe(name) {
            Ok(Self(name.to_owned()))
        } else {
            Err(FunctionNameError(name.to_owned()))
        }
    }
}

/// A distinct identifier for each variable and unknown function.
pub(super) struct Identifiers<'a> {
    /// In natural order.
    labels: Vec<&'a str>,
    variables: FxHashMap<&'a str, String>,
    /// By name and number of arguments, in order of first use.
    functions: Vec<((&'a str, usize), String)>,
    function_positions: FxHashMap<(&'a str, usize), usize>,
}

impl<'a> Identifiers<'a> {
    /// A function keeps its name where it can, since its user must define it. A variable such as `x`, `a1` or
    /// `a_1` does too. Any other could be a macro, and becomes `v_` and its letters in lower case.
    pub(super) fn new(outputs: &Outputs<'a>, own: &str, allows_unicode: bool) -> Self {
        let expr = outputs.expr;
        let mut taken = Taken { own: own.to_ascii_lowercase(), ..Taken::default() };
        let (mut functions, mut function_positions) = (Vec::new(), FxHashMap::default());
        for (_, callee, arguments) in
            outputs.calls().filter(|call| matches!(call.1, Callee::Unknown(_)))
        {
            let (name, arity) = (expr.callee_name(callee), expr.items(arguments).len());
            function_positions.entry((name, arity)).or_insert_with(|| {
                functions.push(((name, arity), taken.identifier(name, is_safe(name), "f")));
                functions.len() - 1
            });
        }
        let mut labels: Vec<&str> = expr.variables().collect();
        labels.sort_by_cached_key(|label| natural_order(label));
        let identifier = |&label: &&'a str| {
            let can_stay = is_letter_and_index(label) || (allows_unicode && is_foreign_word(label));
            (label, taken.identifier(label, can_stay, "v"))
        };
        let variables = labels.iter().map(identifier).collect();
        Self { labels, variables, functions, function_positions }
    }

    pub(super) fn variable(&self, label: &str) -> &str {
        &self.variables[label]
    }

    pub(super) fn function(&self, name: &str, arity: usize) -> &str {
        &self.functions[self.function_positions[&(name, arity)]].1
    }

    /// Each label and its identifier, in the order in which the function takes them.
    pub(super) fn variables(&self) -> impl Iterator<Item = (&str, &str)> {
        self.labels.iter().map(|label| (*label, self.variable(label)))
    }

    /// Each identifier and its number of arguments.
    pub(super) fn functions(&self) -> impl Iterator<Item = (&str, usize)> {
        self.functions.iter().map(|((_, arity), identifier)| (identifier.as_str(), *arity))
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &str> {
        self.variables()
            .map(|(_, identifier)| identifier)
            .chain(self.functions().map(|(identifier, _)| identifier))
    }
}

/// The identifiers in use, in lower case since Fortran ignores case.
#[derive(Default)]
struct Taken {
    own: String,
    names: FxHashSet<String>,
    /// For each stem, the last number that was tried after it.
    repeats: FxHashMap<String, usize>,
}

impl Taken {
    fn take(&mut self, name: &str) -> bool {
        let lower = name.to_ascii_lowercase();
        // The generated function's helpers and lists are its name, `_` and a word.
        let is_word = |rest: &str| {
            ["variables", "outputs", "module", "sign", "pow", "erf", "part"]
                .iter()
                .any(|it| rest.starts_with(it))
        };
        let is_own = lower
            .strip_prefix(&self.own)
            .is_some_and(|rest| rest.is_empty() || rest.strip_prefix('_').is_some_and(is_word));
        !is_own && self.names.insert(lower)
    }

    fn identifier(&mut self, label: &str, can_stay: bool, prefix: &str) -> String {
        if can_stay && self.take(label) {
            return label.to_owned();
        }
        let mut stem = format!("{prefix}_{}", ascii_words(label));
        stem.truncate(LONGEST_NAME);
        if self.take(&stem) {
            return stem;
        }
        // No number would free a stem that the generated function's own names start with.
        if !self.names.contains(&stem) {
            stem.insert_str(0, prefix);
        }
        loop {
            let number = self.repeats.entry(stem.clone()).or_insert(1);
            *number += 1;
            let name = format!("{}_{number}", stem.trim_end_matches('_'));
            if self.take(&name) {
                return name;
            }
        }
    }
}

fn is_letter_and_index(label: &str) -> bool {
    let index = label.strip_prefix(|c: char| c.is_ascii_lowercase());
    let is_number = |index: &str| {
        index.strip_prefix('_').unwrap_or(index).bytes().all(|byte| byte.is_ascii_digit())
    };
    index.is_some_and(is_number) && !label.starts_with("v_") && label.len() <= LONGEST_NAME
}

/// Whether Python takes this as a name that is no keyword, and that it will not confuse with another.
fn is_foreign_word(label: &str) -> bool {
    // Latin, Greek, Cyrillic, kana and the common Chinese characters.
    let is_letter = |c: char| {
        c.is_alphabetic()
            && matches!(c, 'A'..='z' | 'À'..='ɏ' | 'Α'..='ω' | 'Ѐ'..='ҁ' | 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '一'..='龥')
    };
    !label.is_ascii()
        && label.starts_with(is_letter)
        && label.chars().all(|c| is_letter(c) || c.is_ascii_digit() || c == '_')
        && is_nfkc(label)
}

/// The label's words in lower case, with Greek spelled out, accents dropped and other letters by number.
fn ascii_words(label: &str) -> String {
    let spell = |c: char| match latex::spelled(c) {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        Some(name) => name.trim_start_matches("var").to_owned(),
        None if c.is_alphabetic() => format!(" u{:x} ", u32::from(c)),
        None if unicode_normalization::char::is_combining_mark(c) => String::new(),
        None => " ".to_owned(),
    };
    let spelled: String = label.nfkd().map(spell).collect();
    spelled.split_whitespace().collect::<Vec<_>>().join("_").to_ascii_lowercase()
}
