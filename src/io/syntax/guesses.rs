//! The guesses that reading a formula may take, and how each is said.

use std::collections::BTreeMap;

use crate::expr::Names;
use crate::io::Note;
use crate::io::error::abridged;

/// A kind of guess. Each is said once, with the parts of the text that it concerns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Guess {
    Unused,
    Overwritten,
    HiddenOutput,
    UpdatedInput,
    Factor,
    Function,
    FunctionAndVariable,
    ElementOfFunction,
    Uninterpreted,
    Rewritten,
    LongArgument,
    InverseFunction,
    BaseFirst,
    BaseLast,
    Pi,
    Euler,
    NotEuler,
    SuffixedNumber,
    NumberTimesName,
    Imaginary,
    Ratio,
    Tower,
    LongExponent,
    Continued,
    RunsOn,
    NotFinite,
    Derivative,
    ExactDivision,
    ElementIsName,
    ElementIsNotName,
    SympifiedInteger,
}

impl Guess {
    /// The message, in which `{}` stands for the parts concerned, and the remedy.
    #[rustfmt::skip]
    fn words(self) -> [&'static str; 2] {
        match self {
            Self::Unused => ["the result does not use the definition of {}", "`--outputs` names the definitions that are wanted"],
            Self::Overwritten => ["a value given to {} is replaced before anything uses it", "give each output its own name"],
            Self::HiddenOutput => ["{} looks like a result, but is no output, since a later line uses it", "`--outputs` names the outputs"],
            Self::UpdatedInput => ["{} is read as an input until it is given a new value", "define it first if it should start from a number"],
            Self::Factor => ["{} before a bracket is read as a factor", "`--function` declares a function, and `*` makes the product plain"],
            Self::Function => ["{} before a bracket is read as an unknown function", "write `*` for a product, or declare it with `--function`"],
            Self::FunctionAndVariable => ["{} is read both as a variable and as an unknown function", "write `*` before the bracket for a product"],
            Self::ElementOfFunction => ["{} is read as an indexed variable, though its name is a function elsewhere", "`--function` makes it a call"],
            Self::Tower => ["a tower of {} is grouped from the right, though MATLAB groups it from the left", "put brackets in it"],
            Self::LongExponent => ["all of {} is read as the exponent, though TeX raises one character", "put the exponent in braces"],
            Self::Continued => ["a line that starts with {} is read as a part of the formula above it", "give each formula a name, or put a space after a minus that continues one"],
            Self::RunsOn => ["the factors on both sides of {} are multiplied", "give each formula a name, or write \\cdot for a product"],
            Self::NotFinite => ["{} is read as a variable, which stands for a finite number", "put it in double quotes if it is one"],
            Self::Derivative => ["{} is read as a quotient of variables, not as a derivative", "`pathsum jacobian` works derivatives out"],
            Self::Uninterpreted => ["{} is read as an unknown function, so none of its identities or values are used", "`--function` declares it so"],
            Self::Rewritten => ["{} is written with other functions, which is exact but may round differently", "`--function` keeps it as an unknown function"],
            Self::LongArgument => ["{} is applied to the whole product that follows it", "put its argument in brackets"],
            Self::InverseFunction => ["{} to the power -1 is read as the inverse function", "write 1/sin(x) for a reciprocal"],
            Self::BaseFirst => ["the first argument of {} is read as the base, as in Julia", "write log(x)/log(b) to be plain"],
            Self::BaseLast => ["the second argument of {} is read as the base, as in SymPy and Python", "write log(x)/log(b) to be plain"],
            Self::Pi => ["{} is read as π", "put it in double quotes for a variable"],
            Self::Euler => ["{} is read as Euler's number, since it is raised to a variable power", "put it in double quotes for a variable"],
            Self::NotEuler => ["{} is read as a variable", "write exp(1) for Euler's number"],
            Self::SuffixedNumber => ["{} is read as one number", "write `*` after the digits for a product"],
            Self::NumberTimesName => ["in {} the letter is read as a variable, not as a part of the number", "write `*` before it, or the number with `e`"],
            Self::Imaginary => ["in {} the letters are read as a real variable", "there are no complex numbers, so give each part an output"],
            Self::Ratio => ["{} between integers is read as a fraction, as in Julia", "Python's rounding division cannot be read"],
            Self::ExactDivision => ["{} between integers is read as a fraction, though C would round it", "write a decimal point to be plain"],
            Self::ElementIsName => ["{} is written both with and without an index, and is read as one variable", "rename one if they differ"],
            Self::ElementIsNotName => ["{} is written both with and without an index, and the two are kept apart", "spell them alike if they are one"],
            Self::SympifiedInteger => ["{} is read as an indexed variable", "write Rational(1, 2) for SymPy's S(1)/2"],
        }
    }
}

/// The guesses taken so far.
#[derive(Debug, Default)]
pub(super) struct Guesses(BTreeMap<Guess, Names>);

impl Guesses {
    pub(super) fn add(&mut self, guess: Guess, part: &str) {
        self.0.entry(guess).or_default().intern(part);
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        for (&guess, parts) in &other.0 {
            parts.iter().for_each(|part| self.add(guess, part));
        }
    }

    pub(super) fn into_notes(self) -> Vec<Note> {
        let note = |(guess, parts): (Guess, Names)| {
            let [message, remedy] = guess.words();
            let each = if parts.len() > 1 { "each of " } else { "" };
            let parts = format!("{each}{}", listed(parts.iter()));
            let note = Note::new(message.replace("{}", &parts)).with_remedy(remedy);
            if matches!(guess, Guess::Unused | Guess::Overwritten) { note.warning() } else { note }
        };
        self.0.into_iter().map(note).collect()
    }
}

/// The first few, in backquotes, and how many more there are.
pub(super) fn listed<'a>(parts: impl ExactSizeIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 5;
    let more = parts.len().saturating_sub(SHOWN);
    let shown: Vec<_> = parts.take(SHOWN).map(|part| format!("`{}`", abridged(part))).collect();
    shown.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() }
}
