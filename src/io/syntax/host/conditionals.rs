//! The conditionals that code generators write for `sign`, `min` and `max`.
//!
//! Each is matched against a template, and all but one copy of each argument is blanked out. Any other
//! comparison is left for the lexer to refuse.

use rustc_hash::FxHashMap;

use super::Formulas;
use crate::io::Span;
use crate::io::syntax::token::continues_name;

/// Each template with its function. A small letter after `$` is an argument, and its capital is the copy
/// that is kept. The text may have blanks anywhere.
fn templates() -> Vec<(String, &'static str)> {
    let signs = [
        "((($a)>0)-(($A)<0))",
        "(($a>0)-($A<0))",
        "merge(0d0,dsign(1d0,$A),$a==0d0)",
        "(0.0if$a==0elsemath.copysign(1,$A))",
    ];
    let mut templates = Vec::from(signs.map(|template| (template.to_owned(), "sign")));
    for comparison in ["<", "<=", ">", ">="] {
        for branches in ["$A:$B", "($A):($B)", "$B:$A", "($B):($A)"] {
            let is_least = comparison.starts_with('<') == (branches.find('A') < branches.find('B'));
            let template = format!("(($a{comparison}$b)?{branches})");
            templates.push((template, if is_least { "min" } else { "max" }));
        }
    }
    templates
}

pub(super) fn rewrite(formulas: &mut Formulas<'_>, code: &str) {
    if !code.contains(['<', '>']) && !code.contains("==") {
        return;
    }
    let (templates, closings) = (templates(), closings(code));
    let mut is_gone = vec![false; code.len()];
    for (opening, _) in code.match_indices('(') {
        // It was in a copy that has gone, or holds the arguments of something.
        if is_gone[opening] || code[..opening].ends_with([']', ')', '>']) {
            continue;
        }
        // A bracket after a name is that of a call, and cannot start a template.
        let start = code[..opening].trim_end_matches(continues_name).len();
        let found = templates.iter().find_map(|(template, function)| {
            let (kept, end) = matched(template, code, start, &closings)?;
            Some((start..end, function, kept))
        });
        let Some((whole, function, kept)) = found else { continue };
        let mut position = whole.start;
        // The blank keeps the function's name apart from what stands before it.
        for (argument, before) in kept.iter().zip([&format!(" {function}("), ","]) {
            let gap = argument.start - position;
            formulas.overwrite(position, &format!("{before:<gap$}"));
            is_gone[position..argument.start].fill(true);
            position = argument.end;
        }
        formulas.overwrite(position, &format!("{:<1$}", ")", whole.end - position));
        is_gone[position..whole.end].fill(true);
    }
}

/// For each round bracket that is closed, the offset after its partner.
fn closings(code: &str) -> FxHashMap<usize, usize> {
    let mut open = Vec::new();
    let pair = |(at, bracket): (usize, &str)| {
        open.extend((bracket == "(").then_some(at));
        Some((open.pop_if(|_| bracket == ")")?, at + 1))
    };
    code.match_indices(['(', ')']).filter_map(pair).collect()
}

/// The copies to keep and the end of the match, if the template matches here.
fn matched(
    template: &str,
    code: &str,
    mut position: usize,
    closings: &FxHashMap<usize, usize>,
) -> Option<(Vec<Span>, usize)> {
    let (mut signs, mut kept) = (template.chars(), Vec::new());
    let mut copies: [Vec<&str>; 2] = Default::default();
    while let Some(sign) = signs.next() {
        if sign != '$' {
            position = code.len() - code[position..].trim_start().strip_prefix(sign)?.len();
            continue;
        }
        let (letter, start) = (signs.next()?, position);
        loop {
            position += code[position..].find(|c| "()<>=?:,;".contains(c))?;
            let Some(&end) = closings.get(&position) else { break };
            position = end;
        }
        copies[usize::from(letter.eq_ignore_ascii_case(&'b'))].push(&code[start..position]);
        kept.extend(letter.is_ascii_uppercase().then_some(start..position));
    }
    let is_ink = |c: &char| !c.is_whitespace();
    let agree = |pair: &[&str]| pair[0].chars().filter(is_ink).eq(pair[1].chars().filter(is_ink));
    copies.iter().all(|copies| copies.windows(2).all(agree)).then_some((kept, position))
}
