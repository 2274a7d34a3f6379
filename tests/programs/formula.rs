//! Random formulas with calls, and laws, true and false, to rewrite them by.

use std::fmt;

use pathsum::expr::{Expr, Function, Part};
use proptest::prelude::*;

use crate::oracle::{Point, Real};

/// A plain tree, which the library sees only as text.
#[derive(Clone)]
pub enum Formula {
    Leaf(String),
    Apply(String, Vec<Formula>),
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, operands) = match self {
            Self::Leaf(text) => return f.write_str(text),
            Self::Apply(name, operands) => (name.as_str(), operands),
        };
        match (name, &operands[..]) {
            ("+" | "-" | "*" | "/", [a, b]) => write!(f, "({a} {name} {b})"),
            ("neg", [a]) => write!(f, "(0 - {a})"),
            ("pow", [a, b]) => write!(f, "({a}^{b})"),
            _ => write!(
                f,
                "{name}({})",
                Vec::from_iter(operands.iter().map(Self::to_string)).join(", ")
            ),
        }
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Formula {
    pub fn at(&self, point: &Point<'_>) -> Real {
        match self {
            Self::Leaf(text) => text.parse().map_or_else(|_| point.variable(text), Real::new),
            Self::Apply(name, operands) => {
                point.call(name, &Vec::from_iter(operands.iter().map(|it| it.at(point))))
            }
        }
    }

    fn apply(name: &str, operands: impl Into<Vec<Self>>) -> Self {
        Self::Apply(name.to_owned(), operands.into())
    }

    /// A formula in `a` and `b`, with these in their place.
    fn instance(pattern: &str, [a, b]: [&Self; 2]) -> Self {
        let pattern: Expr = pattern.parse().unwrap();
        let mut built: Vec<Self> = Vec::new();
        let integer = |value: i64| match Self::Leaf(value.abs().to_string()) {
            magnitude if value < 0 => Self::apply("neg", [magnitude]),
            magnitude => magnitude,
        };
        for part in pattern.view().parts {
            let apply = |name, operands: &[usize]| {
                Self::apply(name, Vec::from_iter(operands.iter().map(|&it| built[it].clone())))
            };
            built.push(match part {
                Part::Variable(name) => if name == "a" { a } else { b }.clone(),
                Part::Constant(it) => {
                    Self::apply("/", [it.numer(), it.denom()].map(|it| Self::Leaf(it.to_string())))
                }
                Part::Pi => Self::apply("acos", [integer(-1)]),
                Part::Neg(a) => apply("neg", &[a]),
                Part::Add(a, b) => apply("+", &[a, b]),
                Part::Sub(a, b) => apply("-", &[a, b]),
                Part::Mul(a, b) => apply("*", &[a, b]),
                Part::Div(a, b) => apply("/", &[a, b]),
                Part::Pow(a, exponent) => Self::apply("pow", [built[a].clone(), integer(exponent)]),
                Part::Call(function, arguments) => apply(function.name(), &arguments),
                Part::UnknownCall(name, arguments) => apply(name, &arguments),
                _ => panic!("a new kind of part"),
            });
        }
        built.pop().unwrap()
    }
}

/// A formula in `x`, `y` and `z` that calls these functions.
pub fn formula(depth: u32, functions: &[&'static str]) -> impl Strategy<Value = Formula> + use<> {
    let leaves = ["x", "y", "z", "x", "y", "1", "2", "3", "0.5"];
    let leaf =
        prop::sample::select(leaves.to_vec()).prop_map(|text| Formula::Leaf(text.to_owned()));
    let functions = functions.to_vec();
    leaf.prop_recursive(depth, 16, 2, move |inner| {
        let operators = prop::sample::select(vec!["+", "-", "*", "*", "/"]);
        let names = prop_oneof![3 => operators, 2 => prop::sample::select(functions.clone())];
        (names, inner.clone(), inner).prop_map(|(name, a, b)| {
            let is_unary = Function::named(name).map_or(name == "relu", |it| it.arity() == 1);
            if is_unary { Formula::apply(name, [a]) } else { Formula::apply(name, [a, b]) }
        })
    })
}

pub fn known_functions() -> Vec<&'static str> {
    Function::ALL.iter().map(|function| function.name()).collect()
}

/// Each holds wherever both sides are defined, or else only in part of that region.
const LAWS: &str = "
    a*(a + b) == b*a + a^2
    sin(a + b) == sin(a)*cos(b) + cos(a)*sin(b)
    cos(2*a) == 1 - 2*sin(a)^2
    sin(a/2)^2 == (1 - cos(a))/2
    tan(a)*cos(a) == cos(a - pi/2)
    exp(a - b) == exp(a)/exp(b)
    tanh(a) == 1 - 2/(exp(2*a) + 1)
    sqrt(a)^2 == a
    sqrt(8*a^2) == 2*sqrt(2)*abs(a)
    1/(sqrt(a) + b) == (sqrt(a) - b)/(a - b^2)
    a^b == exp(b*log(a))
    max(a, b) + min(b, a) == a + b
    sin(acos(a)) == sqrt(1 - a^2)
    log(2*exp(a)) == a + log(2)
    sqrt(a^2) == a
    sqrt(a^2*b) == a*sqrt(b)
    sqrt(a*b) == sqrt(a)*sqrt(b)
    (a^2)^b == a^(2*b)
    (a^b)^(1/2) == a^(b/2)
    log(a^2) == 2*log(a)
    asin(sin(a)) == a
    cos(a/2) == sqrt((1 + cos(a))/2)
    atan2(a, b) == atan(a/b)
    abs(a + b) == abs(a) + abs(b)
    sign(a)^2 == 1
    sin(a + b) == sin(a) + sin(b)
    relu(a - b) == relu(b - a)
    a + b == a - b";

/// The two sides of some law about random formulas, in the same random context.
pub fn related_pair() -> impl Strategy<Value = [Formula; 2]> {
    let functions = [known_functions(), vec!["relu", "blend"]].concat();
    let part = |depth| formula(depth, &functions);
    let laws = prop::sample::select(Vec::from_iter(crate::equations(LAWS)));
    let contexts = [
        "a",
        "a*b + b",
        "b/(a + 3)",
        "sin(a + b)",
        "exp(a)*b",
        "sqrt(abs(a))",
        "relu(a)*b",
        "log(a^2 + 1)",
    ];
    (laws, prop::sample::select(contexts.to_vec()), part(2), part(2), part(1)).prop_map(
        |((left, right), context, a, b, other)| {
            [left, right].map(|side| {
                Formula::instance(context, [&Formula::instance(side, [&a, &b]), &other])
            })
        },
    )
}

/// Lines `f0 = …`, `f1 = …`.
pub fn program_text<'a>(outputs: impl IntoIterator<Item = &'a Formula>) -> String {
    outputs
        .into_iter()
        .enumerate()
        .map(|(number, output)| format!("f{number} = {output}\n"))
        .collect()
}
