//! Random graphs and expressions, small enough for the oracle.

use std::ops::RangeInclusive;
use std::sync::Arc;

use egg::{Id, Language, RecExpr};
use num_rational::BigRational;
use num_traits::One;
use pathsum::expr::Expr;
use pathsum::graph::{Dag, DagBuilder};
use pathsum::shorten::Term;
use proptest::prelude::*;

use super::Polynomial;

/// A graph as plain `(from, to, label)` lines.
#[derive(Clone, Debug)]
pub struct Edges(pub Vec<(String, String, String)>);

impl Edges {
    /// From lines such as `s m a; m t b`.
    pub fn parse(text: &str) -> Self {
        let edge = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
            [from, to, label] => (from.to_owned(), to.to_owned(), label.to_owned()),
            _ => panic!("`{line}` is not an edge"),
        };
        Self(text.split(';').map(edge).collect())
    }

    /// The Fibonacci graph of `n` ≥ 2 vertices, with the labels `a1, b1, a2, …`.
    pub fn fibonacci(n: usize) -> Self {
        let edges =
            (1..n).flat_map(|v| [(v, v + 1, 'a'), (v, v + 2, 'b')]).filter(|edge| edge.1 <= n);
        Self(
            edges
                .map(|(v, w, letter)| (v.to_string(), w.to_string(), format!("{letter}{v}")))
                .collect(),
        )
    }

    pub fn dag(&self) -> Dag {
        let mut builder = DagBuilder::new();
        for (from, to, label) in &self.0 {
            builder.edge(from, to, label);
        }
        builder.build().expect("an acyclic graph")
    }

    /// As an edge-list file.
    pub fn text(&self) -> String {
        self.0.iter().map(|(from, to, label)| format!("{from} {to} {label}\n")).collect()
    }

    /// The labels along every path from a source to a sink.
    pub fn paths(&self) -> Vec<Vec<String>> {
        let starts = self.0.iter().filter(|edge| self.0.iter().all(|other| other.1 != edge.0));
        let mut pending: Vec<_> = starts.map(|edge| (&edge.1, vec![edge.2.clone()])).collect();
        let mut paths = Vec::new();
        while let Some((vertex, word)) = pending.pop() {
            let onward: Vec<_> = self.0.iter().filter(|edge| edge.0 == *vertex).collect();
            for (_, to, label) in &onward {
                pending.push((to, word.iter().chain([label]).cloned().collect()));
            }
            if onward.is_empty() {
                paths.push(word);
            }
        }
        paths
    }

    /// The path sum, with each product in path order.
    pub fn path_sum(&self) -> Polynomial {
        Polynomial::of_words(self.paths().into_iter().map(|word| (word, BigRational::one())))
    }

    /// The same graph with its lines shuffled and its vertices and labels renamed at random.
    pub fn disguised(self) -> impl Strategy<Value = Self> {
        let mut names: Vec<String> =
            self.0.iter().flat_map(|(from, to, label)| [from, to, label]).cloned().collect();
        names.sort();
        names.dedup();
        (Just(self.0).prop_shuffle(), Just(names).prop_shuffle()).prop_map(|(edges, names)| {
            let number = |name: &String| names.iter().take_while(|other| *other != name).count();
            let rename = |(from, to, label): &(String, String, String)| {
                (
                    format!("v{}", number(from)),
                    format!("v{}", number(to)),
                    format!("x{}", number(label)),
                )
            };
            Self(edges.iter().map(rename).collect())
        })
    }
}

/// Any DAG on up to `vertices` ≥ 2 vertices: it may have parallel edges and several sources and
/// sinks, and one in four repeats labels.
pub fn any_dag(vertices: usize, edges: RangeInclusive<usize>) -> impl Strategy<Value = Edges> {
    let edge = (0..vertices, 1..vertices, 0..3usize);
    (prop::collection::vec(edge, edges), prop::bool::weighted(0.25)).prop_map(
        move |(edges, repeats)| {
            let edges = edges.into_iter().enumerate().map(|(position, (one, step, letter))| {
                let other = (one + step) % vertices;
                let label = if repeats { letter } else { position };
                (
                    format!("v{}", one.min(other)),
                    format!("v{}", one.max(other)),
                    format!("e{label}"),
                )
            });
            Edges(edges.collect())
        },
    )
}

/// A series-parallel graph with distinct labels, grown by doubling and subdividing edges.
pub fn series_parallel(most_edges: usize) -> impl Strategy<Value = Edges> {
    let steps = prop::collection::vec(any::<(prop::sample::Index, bool)>(), 0..most_edges);
    let grown = steps.prop_map(|steps| {
        let mut ends = vec![(0, 1)];
        for (fresh, (which, in_series)) in (2..).zip(steps) {
            let chosen = which.index(ends.len());
            let (from, to) = ends[chosen];
            if in_series {
                ends[chosen] = (from, fresh);
            }
            ends.push((if in_series { fresh } else { from }, to));
        }
        let name =
            |(position, (from, to))| (format!("v{from}"), format!("v{to}"), format!("e{position}"));
        ends.into_iter().enumerate().map(name).collect::<Vec<_>>()
    });
    grown.prop_shuffle().prop_map(Edges)
}

/// A polynomial in `w, x, y, z` with small constants, `+ - *`, signs and squares, up to `depth` deep.
pub fn polynomial(depth: u32) -> impl Strategy<Value = Expr> {
    terms(depth, false)
}

/// The same with quotients, fractions and negative powers too. A divisor may be zero.
pub fn expression(depth: u32) -> impl Strategy<Value = Expr> {
    terms(depth, true)
}

fn terms(depth: u32, divides: bool) -> impl Strategy<Value = Expr> {
    let number = |numerator: i32, denominator: i32| {
        vec![Term::Const(Arc::new(BigRational::new(numerator.into(), denominator.into())))]
    };
    let leaf = prop_oneof![
        4 => prop::sample::select(&["w", "x", "y", "z"][..]).prop_map(|name| vec![Term::Var(name.into())]),
        1 => (0..5, 1..if divides { 4 } else { 2 }).prop_map(move |(top, bottom)| number(top, bottom)),
    ];
    let tree = leaf.prop_recursive(depth, 24, 2, move |inner| {
        let kinds = if divides { 13 } else { 10 };
        (0..kinds, inner.clone(), inner).prop_map(move |(kind, mut left, right)| match kind {
            0..3 => join(Term::Add, left, right),
            3..7 => join(Term::Mul, left, right),
            7 => join(Term::Sub, left, right),
            8 => {
                left.push(Term::Neg(Id::from(left.len() - 1)));
                left
            }
            9 => join(Term::Pow, left, number(2, 1)),
            10 => join(Term::Pow, left, number(-1, 1)),
            _ => join(Term::Div, left, right),
        })
    });
    tree.prop_map(|terms| Expr::try_from(&RecExpr::from(terms)).expect("a well-formed term"))
}

fn join(operator: fn([Id; 2]) -> Term, mut left: Vec<Term>, right: Vec<Term>) -> Vec<Term> {
    let shift = left.len();
    let moved = |term: Term| term.map_children(|id| Id::from(usize::from(id) + shift));
    left.extend(right.into_iter().map(moved));
    left.push(operator([Id::from(shift - 1), Id::from(left.len() - 1)]));
    left
}
