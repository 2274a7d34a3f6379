//! Reading egglog's `rewrite` and `birewrite`.

use rustc_hash::FxHashMap;

use super::draft::GuardKind;
use super::foreign::{
    Foreign, Reading, Reason, Translation, guard_named, head, in_brief, is_number,
    unknown_condition,
};
use super::tree::{Tree, Trees};
use super::write::{ANY_TERM, UNKNOWN_FUNCTION, is_support};
use crate::Limits;
use crate::io::blank::skip_blank;
use crate::io::escape::quote;
use crate::io::{Noted, ReadError};
use crate::shorten::Equation;

/// The constructors that wrap a number, and those that wrap a name, in lower case.
const NUMBERS: [&str; 8] = ["num", "number", "const", "constant", "lit", "int", "float", "real"];
const VARIABLES: [&str; 4] = ["var", "variable", "sym", "symbol"];

/// Whether the text starts with a list, and has a command that only egglog has.
pub(super) fn starts(text: &str) -> bool {
    let is_command = |list: &str| {
        let first = list.split_whitespace().next().unwrap_or_default();
        ["rewrite", "birewrite", "rule", "datatype", "sort", "include"].contains(&first)
    };
    skip_blank(text, [";"; 2]).starts_with('(') && text.split('(').any(is_command)
}

/// The commands that declare, run and check are no rules, and are passed over.
pub(super) fn read(text: &str, limits: &Limits) -> Result<Vec<Foreign>, ReadError> {
    let trees = Trees::parse(text)?;
    let mut program = Program { globals: FxHashMap::default(), prefixes: Vec::new(), limits };
    // For each `push` that is still open, the names that `let` has defined since.
    let mut scopes: Vec<Vec<&str>> = Vec::new();
    let mut rules = Vec::new();
    let mut pending = trees.roots();
    pending.reverse();
    while let Some(command) = pending.pop() {
        let Some((keyword, items)) = command.call() else {
            let error = ReadError::new("this is no command of egglog").at(text, command.span());
            return Err(error.with_hint("keep rules of our own form in a file of their own"));
        };
        let equation = match (keyword, &items[..]) {
            ("let" | "define", [name, value, ..]) => {
                let name = name.source().trim_start_matches('$');
                program.globals.insert(name, *value);
                scopes.last_mut().into_iter().for_each(|scope| scope.push(name));
                continue;
            }
            ("push", _) => {
                scopes.push(Vec::new());
                continue;
            }
            ("pop", _) => {
                scopes
                    .pop()
                    .into_iter()
                    .flatten()
                    .for_each(|name| _ = program.globals.remove(name));
                continue;
            }
            ("sort", [name]) => {
                let class = name.source();
                let module = class.rsplit_once('.').map(|(module, _)| module);
                let prefixes = [Some(class), module].into_iter().flatten();
                program.prefixes.extend(prefixes.map(|it| it.replace('.', "_") + "_"));
                continue;
            }
            ("with-ruleset", [_, commands @ ..]) => {
                pending.extend(commands.iter().rev());
                continue;
            }
            ("rewrite" | "birewrite", _) => program.equation(&items, keyword == "birewrite"),
            ("rule", _) if !is_support(command.source()) => {
                Err("it is a `rule`, with a query and actions, and not a `rewrite`".to_owned())
            }
            ("include", _) => {
                Err("it includes another file, which must be named by itself".to_owned())
            }
            _ => continue,
        };
        let name = items.windows(2).find(|pair| pair[0].atom() == Some(":name"));
        let name = name.map(|pair| pair[1].text().unwrap_or(pair[1].source()).to_owned());
        rules.push(Foreign { name, span: command.span(), equation });
    }
    Ok(rules)
}

struct Program<'a> {
    /// What `let` has named so far.
    globals: FxHashMap<&'a str, Tree<'a>>,
    /// What egglog's Python package puts before a name: `shop_Num_` and `shop_` for the sort `shop.Num`.
    prefixes: Vec<String>,
    limits: &'a Limits,
}

/// What the reading of one rule has come upon.
#[derive(Default)]
struct Numbers<'a> {
    /// Each `n` of a `(Num n)`.
    variables: Vec<Tree<'a>>,
    has_arithmetic: bool,
}

impl<'a> Program<'a> {
    fn equation(&self, items: &[Tree<'a>], both_ways: bool) -> Result<Noted<Equation>, Reason> {
        let [left, right, options @ ..] = items else { return Err("it lacks a side".to_owned()) };
        let (mut translation, mut numbers) = (Translation::default(), Numbers::default());
        for side in [left, right] {
            translation.add_side(*side, |tree| self.reading(tree, &mut numbers))?;
        }
        let mut guards = Vec::new();
        let mut options = options.iter();
        while let Some(option) = options.next() {
            match option.source() {
                ":subsume" => {}
                ":name" | ":ruleset" => _ = options.next(),
                ":when" => {
                    let facts = options.next().and_then(|facts| facts.items());
                    for fact in facts.ok_or("`:when` needs a list of conditions")? {
                        guards.extend(self.guard(fact)?);
                    }
                }
                other => {
                    return Err(format!("`{}` is not an option that is known", in_brief(other)));
                }
            }
        }
        for (kind, operand) in guards {
            translation.add_guard(kind, operand, |tree| self.reading(tree, &mut numbers))?;
        }
        for variable in numbers.variables {
            translation
                .add_guard(GuardKind::Constant, variable, |it| Ok(Reading::Hole(it.source())))?;
        }
        let equation = translation.finish(both_ways, self.limits)?;
        if numbers.has_arithmetic && equation.value.left == equation.value.right {
            return Err("it works out numbers, which the set `fold` does here".to_owned());
        }
        Ok(equation)
    }

    /// `None` for the condition that holds of every term.
    fn guard(&self, fact: Tree<'a>) -> Result<Option<(GuardKind, Tree<'a>)>, Reason> {
        let unknown = || unknown_condition(fact.source());
        let (name, operands) = fact.call().ok_or_else(unknown)?;
        match (name, &operands[..]) {
            (ANY_TERM, [_]) => Ok(None),
            ("!=", &[operand, zero] | &[zero, operand]) if self.is_zero(zero) => {
                Ok(Some((GuardKind::Nonzero, operand)))
            }
            (_, &[operand]) => Ok(Some((guard_named(name).ok_or_else(unknown)?, operand))),
            _ => Err(unknown()),
        }
    }

    fn is_zero(&self, tree: Tree<'a>) -> bool {
        let read = |tree| self.reading(tree, &mut Numbers::default()).ok();
        let unwrapped = std::iter::successors(read(tree), |reading| match reading {
            Reading::Same(inner) => read(*inner),
            Reading::List(head, operands) if head == "/" => read(*operands.first()?),
            _ => None,
        });
        // A name may be defined as itself.
        let leaf = unwrapped.take(8).last();
        matches!(leaf, Some(Reading::Atom(number)) if number.chars().all(|c| "0.".contains(c)))
    }

    fn reading(&self, tree: Tree<'a>, numbers: &mut Numbers<'a>) -> Result<Reading<'a>, Reason> {
        let shown = || in_brief(tree.source());
        if let Some(atom) = tree.atom() {
            return Ok(match self.globals.get(atom.trim_start_matches('$')) {
                Some(&value) => Reading::Same(value),
                None if is_number(atom) => Reading::Atom(atom),
                None if atom.starts_with('$') || ["true", "false"].contains(&atom) => {
                    return Err(format!("`{}` is no term that this file defines", shown()));
                }
                None => Reading::Hole(atom),
            });
        }
        if let Some(number) = tree.text().filter(|text| is_number(text)) {
            return Ok(Reading::Atom(number));
        }
        let (name, operands) = tree.call().ok_or_else(|| format!("`{}` is not a term", shown()))?;
        let own_names =
            self.prefixes.iter().filter_map(|prefix| name.strip_prefix(prefix.as_str()));
        let name = match own_names.min_by_key(|it| it.len()).unwrap_or(name) {
            "__init__" if operands.iter().any(|it| it.text().is_some()) => "var",
            "__init__" => "num",
            "__truediv__" => "div",
            method if method.starts_with("__") && method.ends_with("__") => {
                method.trim_matches('_')
            }
            name => name,
        };
        let lower = name.to_lowercase();
        Ok(match (lower.as_str(), &operands[..]) {
            (_, []) => Reading::Atom(name),
            (wrapper, &[value]) if NUMBERS.contains(&wrapper) => {
                if matches!(self.reading_of_atom(value), Some(Reading::Hole(_))) {
                    numbers.variables.push(value);
                }
                Reading::Same(value)
            }
            (wrapper, [name]) if VARIABLES.contains(&wrapper) => match name.text() {
                Some(name) => Reading::Variable(name),
                None => {
                    return Err(format!("`{}` matches only variables, and no guard does", shown()));
                }
            },
            ("bigint" | "from-string", &[value]) => Reading::Same(value),
            ("rational" | "bigrat", &[value, one])
                if matches!(one.source(), "1" | "(bigint 1)") =>
            {
                Reading::Same(value)
            }
            ("rational" | "bigrat", &[above, below]) => match [above, below].map(integer_literal) {
                [Some(above), Some(below @ 1..)] => Reading::Fraction(above, below),
                _ => Reading::List("/".to_owned(), operands),
            },
            ("+" | "-" | "*", _) => {
                numbers.has_arithmetic = true;
                Reading::List(lower, operands)
            }
            // It may round.
            ("/", _) => return Err(format!("`{}` divides machine numbers", shown())),
            _ => match name.strip_prefix(UNKNOWN_FUNCTION) {
                Some(function) => Reading::List(quote(function), operands),
                None => Reading::List(head(name, operands.len())?, operands),
            },
        })
    }

    fn reading_of_atom(&self, tree: Tree<'a>) -> Option<Reading<'a>> {
        tree.atom().and_then(|_| self.reading(tree, &mut Numbers::default()).ok())
    }
}

/// The value of `3` or `(bigint 3)`.
fn integer_literal(tree: Tree<'_>) -> Option<i64> {
    let wrapped = tree.source().strip_prefix("(bigint").and_then(|rest| rest.strip_suffix(')'));
    wrapped.unwrap_or(tree.source()).trim().parse().ok()
}
