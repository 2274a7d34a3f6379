//! LaTeX, typeset as mathematics and written so that each name reads back as what it is.

use std::borrow::Cow;

use num_rational::BigRational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::decimal;
use super::infix::{Grouping, Infix, Signs, Words};
use super::layout::Printer;
use super::lines::{Lines, Outputs};
use super::{Constants, Writer};
use crate::LimitError;
use crate::expr::{Callee, Function, Node, NodeId};
use crate::io::syntax::latex::{symbol, text};
use crate::io::syntax::{functions, skeleton};

pub(super) fn write(outputs: &Outputs<'_>, writer: &Writer) -> Result<String, LimitError> {
    let expr = outputs.expr;
    let mut words = Latex {
        names: names(outputs),
        constants: writer.constants,
        names_pi: outputs.can_name_pi(),
        calls: FxHashMap::default(),
    };
    let targets: Vec<String> = outputs.names.iter().map(|name| words.names[name].clone()).collect();
    let (mut aliases, mut fresh) = (Vec::new(), outputs.fresh_names());
    let (shadowed, output_names): (_, FxHashSet<_>) =
        (outputs.shadowed_variables(), outputs.names.iter().collect());
    for name in expr.variables().filter(|name| shadowed.contains(name)) {
        let mut written = text("text", name);
        // An output that is set as a word hides the variable in any font.
        if output_names.contains(&name) && is_word(&words.names[name]) {
            let alias = fresh.next().and_then(|alias| symbol(&alias)).unwrap_or_default();
            aliases.push([alias.clone(), std::mem::replace(&mut written, alias)]);
        }
        words.names.insert(name, written);
    }

    let is_tall = expr.nodes().iter().any(|&node| match node {
        Node::Const(constant) => words.is_fraction(expr.constant(constant)),
        _ => matches!(node, Node::Div(..)),
    });
    // A lone product such as `x y z` would read as an edge list.
    let has_sum = expr.nodes().iter().any(|node| matches!(node, Node::Add(..) | Node::Sub(..)));
    let has_words = expr.variables().any(|name| is_word(&words.names[name]));
    let signs = Signs {
        // TeX cannot break a line inside `\left` and `\right`, so they are used only if needed.
        brackets: if is_tall { [r"\left(", r"\right)"] } else { ["(", ")"] },
        times: if has_words || !has_sum { r" \cdot " } else { " " },
        is_latex: true,
        ..Signs::PLAIN
    };
    for (_, callee, _) in outputs.calls() {
        words.calls.entry(callee).or_insert_with(|| {
            let name = expr.callee_name(callee);
            call(
                callee,
                name,
                functions::is_taken(name) || output_names.contains(&name),
                signs.brackets,
            )
        });
    }
    let infix = Infix { expr, words: &words, signs, grouping: Grouping::Dropped, named: &[] };
    let frame =
        if targets.is_empty() { ["", ""] } else { ["\\begin{aligned}\n", "\n\\end{aligned}"] };
    let lines =
        Lines { frame, separator: " \\\\\n", definition: ["", " &= ", ""], aliases, targets };
    lines.write(&Printer::new(expr, infix, |_| None), &outputs.roots, &writer.limits)
}

fn is_word(written: &str) -> bool {
    written.starts_with(r"\text") || written.starts_with(r"\mathit")
}

/// Of several names that would look alike, such as `x1` and `x_1`, at most one is set as mathematics.
fn names<'a>(outputs: &Outputs<'a>) -> FxHashMap<&'a str, String> {
    let mut names: Vec<&str> =
        outputs.expr.variables().chain(outputs.names.iter().copied()).collect();
    // The shortest spelling is the one that `x_{1}` and `\alpha` are read as.
    names.sort_unstable_by_key(|name| (name.chars().count(), *name));
    names.dedup();
    let mut taken = FxHashSet::default();
    let written = |name| {
        let symbol = symbol(name).filter(|_| taken.insert(skeleton(name)));
        (name, symbol.unwrap_or_else(|| text("text", name)))
    };
    names.into_iter().map(written).collect()
}

/// `is_taken` if an unknown function's name would be read as something else.
fn call(callee: Callee, name: &str, is_taken: bool, [opening, closing]: [&str; 2]) -> [String; 2] {
    use Function::{Abs, Acos, Asin, Atan, Atan2, Erf, Sign, Sqrt};
    let command = match callee {
        Callee::Known(Sqrt) => return [r"\sqrt{".into(), "}".into()],
        Callee::Known(Abs) => return [r"\left|".into(), r"\right|".into()],
        Callee::Known(Asin | Acos | Atan) => format!(r"\arc{}", &name[1..]),
        Callee::Known(Atan2 | Erf | Sign) => text("operatorname", name),
        Callee::Known(_) => format!(r"\{name}"),
        Callee::Unknown(_) if is_taken => {
            return [text("texttt", name) + opening, format!(",{closing}")];
        }
        Callee::Unknown(_) => match symbol(name).filter(|symbol| !is_word(symbol)) {
            // The braces tell it from a factor, as in what SymPy prints.
            Some(letter) => return [letter + r"{\left(", r"\right)}".into()],
            None => text("operatorname", name),
        },
    };
    [command + opening, closing.into()]
}

struct Latex<'a> {
    names: FxHashMap<&'a str, String>,
    constants: Constants,
    names_pi: bool,
    calls: FxHashMap<Callee, [String; 2]>,
}

impl Latex<'_> {
    fn decimal(&self, value: &BigRational) -> Option<String> {
        (self.constants == Constants::Decimals).then(|| decimal(value, false))?
    }
}

impl Words for Latex<'_> {
    fn variable<'a>(&'a self, label: &'a str) -> Cow<'a, str> {
        self.names[label].as_str().into()
    }

    fn constant(&self, value: &BigRational) -> String {
        self.decimal(value).unwrap_or_else(|| match value.is_integer() {
            true => value.to_string(),
            false => format!(r"\frac{{{}}}{{{}}}", value.numer(), value.denom()),
        })
    }

    fn is_fraction(&self, value: &BigRational) -> bool {
        !value.is_integer() && self.decimal(value).is_none()
    }

    fn pi(&self) -> Option<&str> {
        self.names_pi.then_some(r"\pi")
    }

    fn call(&self, callee: Callee, _: NodeId) -> [&str; 2] {
        self.calls[&callee].each_ref().map(String::as_str)
    }
}
