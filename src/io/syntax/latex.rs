//! The LaTeX commands that formulas use, and labels as LaTeX text in both directions.

use super::assembler::Operator;
use super::token::Kind;
use crate::io::escape::{code_point, is_unprintable};
use crate::io::number::is_digits;

/// What a command means in a formula.
pub(super) enum Command {
    Token(Kind<'static>),
    Letter(char),
    /// Its argument is a label.
    Text,
    Space,
    /// It sizes the bracket that follows, or the `.` that stands for none.
    Size,
    /// It and its argument are layout.
    Markup,
}

pub(super) fn command(name: &str) -> Option<Command> {
    Some(match name {
        "cdot" | "times" | "ast" | "*" => Command::Token(Kind::Operator(Operator::Mul)),
        "div" => Command::Token(Kind::Operator(Operator::Div)),
        "frac" | "dfrac" | "tfrac" | "cfrac" => Command::Token(Kind::Fraction),
        "{" | "lbrace" => Command::Token(Kind::Open('}')),
        "}" | "rbrace" => Command::Token(Kind::Close('}')),
        "lbrack" => Command::Token(Kind::Open(']')),
        "rbrack" => Command::Token(Kind::Close(']')),
        "text" | "textit" | "textrm" | "texttt" | "mbox" | "mathit" | "mathrm" | "mathtt" => {
            Command::Text
        }
        "," | ";" | ":" | "!" | " " | "\n" | "[" | "]" | "(" | ")" | "quad" | "qquad"
        | "nonumber" | "notag" | "displaystyle" | "textstyle" | "allowbreak" | "medskip"
        | "smallskip" => Command::Space,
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

/// The name of a Greek letter.
pub(super) fn spelled(letter: char) -> Option<&'static str> {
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

/// A label that is one letter and perhaps a number, as mathematics.
pub(in crate::io) fn symbol(label: &str) -> Option<String> {
    let first = label.chars().next()?;
    let letter =
        if first.is_ascii_alphabetic() { first.into() } else { format!("\\{}", spelled(first)?) };
    match &label[first.len_utf8()..] {
        "" => Some(letter),
        index => is_digits(index).then(|| format!("{letter}_{{{index}}}")),
    }
}

/// Any label, as text.
pub(in crate::io) fn text(label: &str) -> String {
    let mut text = String::from(r"\text{");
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
