//! The LaTeX commands that formulas use, and labels as LaTeX text in both directions.

use super::assembler::Operator;
use super::token::{Gap, Kind};
use crate::io::escape::{code_point, is_unprintable};
use crate::io::number::is_digits;

/// What a command means in a formula.
pub(super) enum Command {
    Token(Kind<'static>),
    Fraction,
    Root,
    /// A function of the command's own name.
    Function,
    /// Its argument names a function.
    OperatorName,
    Letter(char),
    /// The command's name is appended to the letter under it, as SymPy does: `\dot{x}` is `xdot`.
    Accent,
    Row,
    /// Its argument is a label.
    Text,
    Space(Gap),
    /// It sizes the bracket that follows, or the `.` that stands for none.
    Size,
    /// It and its argument are layout.
    Markup,
}

pub(super) fn command(name: &str) -> Option<Command> {
    Some(match name {
        "cdot" | "times" | "ast" | "*" => Command::Token(Kind::Operator(Operator::Mul)),
        "div" => Command::Token(Kind::Operator(Operator::Div)),
        "frac" | "dfrac" | "tfrac" | "cfrac" => Command::Fraction,
        "sqrt" => Command::Root,
        "sin" | "cos" | "tan" | "cot" | "sec" | "csc" | "arcsin" | "arccos" | "arctan" | "sinh"
        | "cosh" | "tanh" | "coth" | "exp" | "log" | "ln" | "lg" | "min" | "max" | "erf"
        | "sgn" => Command::Function,
        "operatorname" => Command::OperatorName,
        "dot" | "ddot" | "hat" | "bar" | "tilde" => Command::Accent,
        "equiv" => Command::Token(Kind::Equation),
        "coloneqq" => Command::Token(Kind::Equals),
        "vert" => Command::Token(Kind::Bar),
        "lvert" => Command::Token(Kind::Open('|')),
        "rvert" => Command::Token(Kind::Close('|')),
        "\\" => Command::Row,
        "{" | "lbrace" => Command::Token(Kind::Open('}')),
        "}" | "rbrace" => Command::Token(Kind::Close('}')),
        "lbrack" => Command::Token(Kind::Open(']')),
        "rbrack" => Command::Token(Kind::Close(']')),
        "text" | "textit" | "textrm" | "texttt" | "mbox" | "mathit" | "mathrm" | "mathtt" => {
            Command::Text
        }
        "," | ";" | ":" | "!" | " " | "\n" | "\r" | "nonumber" | "notag" | "displaystyle"
        | "textstyle" | "allowbreak" | "medskip" | "smallskip" => Command::Space(Gap::Space),
        "quad" | "qquad" => Command::Space(Gap::Alignment),
        "[" | "]" | "(" | ")" => Command::Space(Gap::Formula),
        "left" | "right" => Command::Size,
        "begin" | "end" | "label" | "tag" | "hspace" | "vspace" | "phantom" => Command::Markup,
        _ if ["big", "Big", "bigg", "Bigg"].contains(&name.trim_end_matches(['l', 'r'])) => {
            Command::Size
        }
        _ => Command::Letter(greek(name)?),
    })
}

#[rustfmt::skip]
const GREEK: [(&str, char); 37] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ϵ'),
    ("varepsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'ϑ'),
    ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'),
    ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("upsilon", 'υ'), ("phi", 'ϕ'),
    ("varphi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'),
    ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'), ("Sigma", 'Σ'), ("Upsilon", 'Υ'),
    ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
];

/// The Greek letter of this name.
pub(in crate::io) fn greek(name: &str) -> Option<char> {
    GREEK.iter().find(|(spelled, _)| *spelled == name).map(|(_, letter)| *letter)
}

/// The letter that Mathematica's `\[Alpha]` names, read from its `[`, and what follows it.
pub(super) fn mathematica_letter(text: &str) -> Option<(char, &str)> {
    let inside = text.strip_prefix('[').filter(|it| it.starts_with(char::is_uppercase))?;
    let (name, rest) = inside.split_at(inside.bytes().take_while(u8::is_ascii_alphabetic).count());
    let letter = match name.strip_prefix("Capital") {
        Some(capital) => greek(capital)?,
        None => greek(&name.to_ascii_lowercase().replace("curly", "var"))?,
    };
    Some((letter, rest.strip_prefix(']')?))
}

/// The name of a Greek letter.
pub(in crate::io) fn spelled(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|(_, greek)| *greek == letter).map(|(name, _)| *name)
}

const ESCAPES: [(char, &str); 13] = [
    ('#', r"\#"),
    ('$', r"\$"),
    ('%', r"\%"),
    ('&', r"\&"),
    ('_', r"\_"),
    ('{', r"\{"),
    ('}', r"\}"),
    ('\\', r"\textbackslash{}"),
    ('^', r"\textasciicircum{}"),
    ('~', r"\textasciitilde{}"),
    ('<', r"\textless{}"),
    ('>', r"\textgreater{}"),
    ('|', r"\textbar{}"),
];

/// A name as mathematics, in a form that reads back as that name, if it has one.
pub(in crate::io) fn symbol(label: &str) -> Option<String> {
    let (stem, index) =
        label.split_at(label.find(|c: char| !c.is_alphabetic()).unwrap_or(label.len()));
    let mut letters = stem.chars();
    let stem = match (letters.next()?, letters.next()) {
        (letter, None) if letter.is_ascii() => letter.into(),
        (letter, None) => format!(r"\{}", spelled(letter)?),
        _ if greek(stem).is_some() => format!(r"\{stem}{{}}"),
        _ if stem.is_ascii() => format!(r"\mathit{{{stem}}}"),
        _ => return None,
    };
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|b| b.is_ascii_alphanumeric());
    let subscript = match index.strip_prefix('_') {
        None if index.is_empty() => String::new(),
        None if is_digits(index) => format!("_{{{index}}}"),
        Some(digit) if is_digits(digit) && digit.len() == 1 => format!("_{digit}"),
        Some(digits) if is_digits(digits) => format!("_{{{{{digits}}}}}"),
        Some(word) if is_word(word) && word.len() == 1 => format!("_{{{word}}}"),
        Some(word) if is_word(word) => format!(r"_{{\mathrm{{{word}}}}}"),
        _ => return None,
    };
    Some(stem + &subscript)
}

/// Any label, as the argument of a command such as `text`.
pub(in crate::io) fn text(command: &str, label: &str) -> String {
    let mut text = format!(r"\{command}{{");
    for c in label.chars() {
        match ESCAPES.iter().find(|(special, _)| *special == c) {
            Some((_, escape)) => text.push_str(escape),
            None if is_unprintable(c) => text.push_str(&format!(r"\symbol{{{}}}", u32::from(c))),
            None => text.push(c),
        }
    }
    text + "}"
}

/// Reads a braced argument as a label. Gives it and the bytes used, or `None` if it is not plain text.
pub(super) fn read_text(argument: &str) -> Option<(String, usize)> {
    let mut rest = argument.trim_start().strip_prefix('{')?;
    let mut label = String::new();
    loop {
        let (c, length) = match rest.chars().next()? {
            '}' => return Some((label, argument.len() - rest.len() + 1)),
            '{' => return None,
            '\\' => match ESCAPES.iter().find(|(_, escape)| rest.starts_with(escape)) {
                Some((c, escape)) => (*c, escape.len()),
                None => code_point(rest, r"\symbol{", 10)?,
            },
            c => (c, c.len_utf8()),
        };
        label.push(c);
        rest = &rest[length..];
    }
}
