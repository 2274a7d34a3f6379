//! Finding egg's `rewrite!` in Rust source.

use super::foreign::{
    Foreign, Reading, Reason, Translation, guard_named, head, in_brief, unknown_condition,
};
use super::tree::{Tree, Trees};
use crate::Limits;
use crate::io::escape::code_point;
use crate::io::{Noted, ReadError, Span};
use crate::shorten::Equation;

/// What a text has that looks like Rust.
pub(super) struct Source {
    pub(super) rules: Vec<Foreign>,
    /// Where it has `=>` outside all brackets, which Rust never does: a rule of our own form.
    pub(super) own_arrows: Vec<usize>,
}

#[derive(PartialEq)]
enum Kind<'a> {
    Word(&'a str),
    Text(String),
    /// With the position of the token that closes it.
    Open(Option<usize>),
    Sign(&'a str),
}

struct Token<'a> {
    kind: Kind<'a>,
    span: Span,
}

pub(super) fn read(text: &str, limits: &Limits) -> Result<Source, ReadError> {
    let (tokens, own_arrows) = tokens(text);
    let mut macros = vec!["rewrite", "rw"];
    for three in tokens.windows(3) {
        if let [Kind::Word("rewrite"), Kind::Word("as"), Kind::Word(alias)] = kinds(three)[..] {
            macros.push(alias);
        }
    }
    let (mut rules, mut next) = (Vec::new(), 0);
    while let Some(three) = tokens.get(next..next + 3) {
        let start = next;
        next += 1;
        let (refusal, closing) = match kinds(three)[..] {
            [Kind::Word(name), Kind::Sign("!"), Kind::Open(closing)] if macros.contains(name) => {
                (None, closing)
            }
            [Kind::Word("multi_rewrite"), Kind::Sign("!"), Kind::Open(closing)] => {
                (Some("it matches several patterns at once"), closing)
            }
            [Kind::Sign("::"), Kind::Word("new"), Kind::Open(closing)]
                if start > 0 && tokens[start - 1].kind == Kind::Word("Rewrite") =>
            {
                (Some("it is put together by code, and not by `rewrite!`"), closing)
            }
            _ => continue,
        };
        let Some(closing) = *closing else {
            let error = ReadError::new("this bracket is never closed");
            return Err(error.at(text, three[2].span.clone()));
        };
        let call = Call { text, tokens: &tokens, limits };
        let body = start + 3..closing;
        let name = match &tokens[body.start].kind {
            Kind::Text(name) => Some(name.clone()),
            _ => None,
        };
        let equation = refusal.map_or_else(|| call.equation(body), |it| Err(it.to_owned()));
        rules.push(Foreign { name, span: three[0].span.start..tokens[closing].span.end, equation });
        next = closing;
    }
    Ok(Source { rules, own_arrows })
}

fn kinds<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t Kind<'a>> {
    tokens.iter().map(|token| &token.kind).collect()
}

/// A use of the macro: `name; left => right if condition …`. A range here is one of tokens.
struct Call<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
    limits: &'a Limits,
}

impl Call<'_> {
    fn equation(&self, body: Span) -> Result<Noted<Equation>, Reason> {
        let malformed = || r#"it is not of the form `"name"; "left" => "right"`"#.to_owned();
        let semicolon = self.find(body.clone(), &[Kind::Sign(";")]).ok_or_else(malformed)?;
        let arrows = [Kind::Sign("=>"), Kind::Sign("<=>")];
        let arrow = self.find(semicolon..body.end, &arrows).ok_or_else(malformed)?;
        let next_if =
            |from: usize| self.find(from..body.end, &[Kind::Word("if")]).unwrap_or(body.end);
        let mut end = next_if(arrow);
        let mut translation = Translation::default();
        for (side, role) in [(semicolon + 1..arrow, "searcher"), (arrow + 1..end, "applier")] {
            let custom =
                || format!("`{}` is a custom {role}, and not a pattern", self.source(&side));
            let trees = parsed(self.literal(side.clone()).ok_or_else(custom)?)?;
            translation.add_side(only(&trees)?, reading)?;
        }
        while end < body.end {
            let condition = end + 1..next_if(end + 1);
            end = condition.end;
            let unknown = || unknown_condition(&self.source(&condition));
            let (name, operand) = self.condition(condition.clone()).ok_or_else(unknown)?;
            let kind = guard_named(name).ok_or_else(unknown)?;
            translation.add_guard(kind, only(&parsed(operand)?)?, reading)?;
        }
        translation.finish(self.tokens[arrow].kind == Kind::Sign("<=>"), self.limits)
    }

    /// The first token of one of these kinds that is in no bracket.
    fn find(&self, within: Span, kinds: &[Kind]) -> Option<usize> {
        let mut at = within.start;
        while at < within.end {
            match &self.tokens[at].kind {
                kind if kinds.contains(kind) => return Some(at),
                Kind::Open(closing) => at = (*closing)?,
                _ => at += 1,
            }
        }
        None
    }

    fn source(&self, range: &Span) -> String {
        let tokens = &self.tokens[range.clone()];
        let ends = tokens.first().zip(tokens.last());
        in_brief(ends.map_or("", |(first, last)| &self.text[first.span.start..last.span.end]))
    }

    fn literal(&self, range: Span) -> Option<&str> {
        match kinds(&self.tokens[range])[..] {
            [Kind::Text(text)] | [Kind::Text(text), Kind::Sign(",")] => Some(text),
            _ => None,
        }
    }

    /// The name and the operand of `path::name("?a")`.
    fn condition(&self, range: Span) -> Option<(&str, &str)> {
        let kinds = kinds(&self.tokens[range]);
        let kinds = kinds.strip_suffix(&[&Kind::Sign(",")]).unwrap_or(&kinds);
        let [path @ .., Kind::Word(name), Kind::Open(_), Kind::Text(operand), Kind::Sign(")")] =
            kinds
        else {
            return None;
        };
        let is_path = path.iter().all(|kind| matches!(kind, Kind::Word(_) | Kind::Sign("::")));
        is_path.then_some((name, operand))
    }
}

fn parsed(pattern: &str) -> Result<Trees<'_>, Reason> {
    Trees::parse(pattern).map_err(|_| format!("`{}` is not an s-expression", in_brief(pattern)))
}

fn only<'a>(trees: &'a Trees<'a>) -> Result<Tree<'a>, Reason> {
    match trees.roots()[..] {
        [tree] => Ok(tree),
        _ => Err("a pattern must be one s-expression".to_owned()),
    }
}

fn reading(tree: Tree<'_>) -> Result<Reading<'_>, Reason> {
    if let Some(name) = tree.text() {
        return Ok(Reading::Variable(name));
    }
    if let Some(atom) = tree.atom() {
        let in_quotes = atom.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        return Ok(match in_quotes {
            Some(name) => Reading::Variable(name),
            None if atom.starts_with('?') => Reading::Hole(atom),
            None => Reading::Atom(atom),
        });
    }
    match tree.call() {
        Some((name, operands)) if operands.is_empty() => Ok(Reading::Atom(name)),
        Some((name, operands)) => Ok(Reading::List(head(name, operands.len())?, operands)),
        None => Err(format!("`{}` does not start with an operator", in_brief(tree.source()))),
    }
}

/// The tokens, and the offset of each `=>` outside all brackets. Outside them, our own comments and
/// the rest of a line after such an arrow are passed over too.
fn tokens(text: &str) -> (Vec<Token<'_>>, Vec<usize>) {
    let (mut tokens, mut open, mut own_arrows) = (Vec::<Token>::new(), Vec::new(), Vec::new());
    let mut end = 0;
    loop {
        let rest = text[end..].trim_start();
        let start = text.len() - rest.len();
        let starts_line = end == 0 || text[end..start].contains('\n');
        let Some(first) = rest.chars().next() else { return (tokens, own_arrows) };
        let starts = |signs: &[&str]| signs.iter().any(|sign| rest.starts_with(sign));
        let is_own_arrow = open.is_empty() && starts(&["=>", "<=>"]);
        let is_own_comment = open.is_empty()
            && ((first == '#' && !starts(&["#[", "#!["])) || (first == ';' && starts_line));
        own_arrows.extend(is_own_arrow.then_some(start));
        if is_own_arrow || is_own_comment || starts(&["//"]) {
            end = start + rest.find('\n').unwrap_or(rest.len());
            continue;
        } else if starts(&["/*"]) {
            end = start + block_comment(rest);
            continue;
        }
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let (kind, length) = if let Some((content, length)) = string(rest) {
            (Kind::Text(content), length)
        } else if word > 0 {
            (Kind::Word(&rest[..word]), word)
        } else if "([{".contains(first) {
            open.push(tokens.len());
            (Kind::Open(None), 1)
        } else {
            if let Some(opening) = open.pop_if(|_| ")]}".contains(first)) {
                tokens[opening].kind = Kind::Open(Some(tokens.len()));
            }
            let sign = ["<=>", "=>", "::"].into_iter().find(|sign| rest.starts_with(sign));
            let length = sign.map(str::len).or(character(rest)).unwrap_or(first.len_utf8());
            (Kind::Sign(&rest[..length]), length)
        };
        end = start + length;
        tokens.push(Token { kind, span: start..end });
    }
}

/// The length of the comment that the text starts with. Such comments nest.
fn block_comment(text: &str) -> usize {
    let (bytes, mut depth, mut at) = (text.as_bytes(), 1, 2);
    while at < bytes.len() && depth > 0 {
        (depth, at) = match bytes[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    at
}

/// The length of a literal such as `'('` or `'\''`, which a lifetime is not.
fn character(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('\'')?;
    let backslash = usize::from(inside.starts_with('\\'));
    let length = backslash + inside[backslash..].chars().next()?.len_utf8();
    inside[length..].starts_with('\'').then_some(length + 2)
}

/// The content and the length of the string literal that the text starts with, raw or not. One that
/// is never closed takes all the rest.
fn string(text: &str) -> Option<(String, usize)> {
    if let Some(raw) = text.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        let inside = raw[hashes..].strip_prefix('"')?;
        let (content, after) =
            inside.split_once(&format!("\"{}", &raw[..hashes])).unwrap_or((inside, ""));
        return Some((content.to_owned(), text.len() - after.len()));
    }
    let (mut content, mut rest) = (String::new(), text.strip_prefix('"')?);
    while let Some(at) = rest.find(['"', '\\']) {
        content += &rest[..at];
        let after = &rest[at + 1..];
        if rest[at..].starts_with('"') {
            return Some((content, text.len() - after.len()));
        }
        let (escaped, length) = match after.chars().next() {
            Some('n' | 'r' | 't') => (Some(' '), 1),
            // A backslash joins two lines.
            Some('\n' | '\r') | None => (None, after.len() - after.trim_start().len()),
            Some(other) => {
                let (escaped, length) =
                    code_point(after, "u{", 16).unwrap_or((other, other.len_utf8()));
                (Some(escaped), length)
            }
        };
        content.extend(escaped);
        rest = &after[length..];
    }
    Some((content, text.len()))
}
