//! Graphs that a name and a size describe.

use std::fmt::{self, Write};
use std::str::FromStr;

use super::{Dag, DagBuilder, Edge, GraphError, VertexId};
use crate::expr::{Names, VarId};
use crate::{Limit, Limits};

/// A member of a family of graphs. It parses from, and prints as, the text in each variant's description.
///
/// Fibonacci graphs have the labels `a1, b1, a2, …`; the others have `e1, e2, …`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// `fib:N`: vertices 1 to N, with edges `a_v` from v to v+1 and `b_v` from v to v+2.
    Fibonacci(usize),
    /// `fib:N,D`: vertices 1 to N, with edges from v to each of v+1, …, v+D.
    GeneralFibonacci(usize, usize),
    /// `grid:RxC`: R rows of C vertices, with edges to the right and down.
    Grid(usize, usize),
    /// `rhomboid:N`: a row of N vertices, with a row of N-1 above and another below its gaps.
    Rhomboid(usize),
    /// `complete:N`: vertices 1 to N, with an edge from each to every later one.
    Complete(usize),
}

const FORMS: &str =
    "the families are fib:N, fib:N,DEGREE, grid:ROWSxCOLUMNS, rhomboid:N and complete:N";

impl Family {
    /// Whether the text starts like a family, so that a mistake in it is a mistake in a family.
    pub fn is_named_by(text: &str) -> bool {
        text.split_once(':')
            .is_some_and(|(name, _)| ["fib", "grid", "rhomboid", "complete"].contains(&name))
    }

    /// Makes the graph, under the default [`Limits`].
    pub fn build(self) -> Result<Dag, GraphError> {
        self.build_within(&Limits::default())
    }

    /// Makes the graph.
    pub fn build_within(self, limits: &Limits) -> Result<Dag, GraphError> {
        let edge_count = self.edge_count().ok_or_else(|| GraphError::BadFamily {
            given: self.to_string(),
            expected: "every size must be at least 1",
        })?;
        limits.check(Limit::Edges, edge_count.try_into().unwrap_or(u64::MAX))?;
        match self {
            _ if edge_count == 0 => Ok(banded(1, 1)),
            Self::Fibonacci(n) | Self::GeneralFibonacci(n, 2) => {
                Ok(banded_with(n, 2, fibonacci_label))
            }
            Self::GeneralFibonacci(n, degree) => Ok(banded(n, degree)),
            Self::Complete(n) => Ok(banded(n, n)),
            Self::Grid(rows, columns) => grid(rows, columns),
            Self::Rhomboid(n) => rhomboid(n),
        }
    }

    /// `None` if a size is zero.
    fn edge_count(self) -> Option<u128> {
        let less_one = |size: usize| (size as u128).checked_sub(1);
        let banded = |n: usize, degree: usize| {
            let (gaps, reach) = (less_one(n)?, (less_one(degree)? + 1).min(less_one(n)?));
            Some(reach * (gaps - reach) + reach * (reach + 1) / 2)
        };
        match self {
            Self::Fibonacci(n) => banded(n, 2),
            Self::GeneralFibonacci(n, degree) => banded(n, degree),
            Self::Complete(n) => banded(n, n),
            Self::Grid(rows, columns) => Some(
                (less_one(rows)? * columns as u128)
                    .saturating_add(less_one(columns)? * rows as u128),
            ),
            Self::Rhomboid(n) => Some((7 * less_one(n)?).saturating_sub(2)),
        }
    }
}

fn fibonacci_label(edge: Edge) -> (char, usize) {
    let letter = if edge.to.index() == edge.from.index() + 1 { 'a' } else { 'b' };
    (letter, edge.from.index() + 1)
}

fn banded(n: usize, degree: usize) -> Dag {
    banded_with(n, degree, |edge| ('e', edge.label.index() + 1))
}

/// Skips the builder, whose hashing of names would dominate at a million vertices.
fn banded_with(n: usize, degree: usize, label: fn(Edge) -> (char, usize)) -> Dag {
    let (mut vertices, mut labels, mut edges) = (Names::default(), Names::default(), Vec::new());
    let mut text = String::new();
    let mut push = |names: &mut Names, name: fmt::Arguments<'_>| {
        text.clear();
        // Writing to a string cannot fail.
        let _ = text.write_fmt(name);
        names.push_new(&text);
    };
    for from in 0..n {
        push(&mut vertices, format_args!("{}", from + 1));
        for to in (from + 1..n).take(degree) {
            let edge = Edge {
                from: VertexId::new(from),
                to: VertexId::new(to),
                label: VarId::new(edges.len()),
            };
            let (letter, number) = label(edge);
            push(&mut labels, format_args!("{letter}{number}"));
            edges.push(edge);
        }
    }
    Dag::from_sorted(vertices, edges, labels, Vec::new())
}

fn grid(rows: usize, columns: usize) -> Result<Dag, GraphError> {
    let mut builder = DagBuilder::new();
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        for (to_row, to_column) in [(row, column + 1), (row + 1, column)] {
            if to_row < rows && to_column < columns {
                builder.edge_with(
                    &format!("{row}_{column}"),
                    &format!("{to_row}_{to_column}"),
                    None,
                    None,
                );
            }
        }
    }
    builder.build()
}

fn rhomboid(n: usize) -> Result<Dag, GraphError> {
    /// The row of each end, and how many columns the edge advances.
    const CELL: [(char, char, usize); 7] = [
        ('m', 'm', 1),
        ('m', 'u', 0),
        ('u', 'm', 1),
        ('m', 'l', 0),
        ('l', 'm', 1),
        ('u', 'u', 1),
        ('l', 'l', 1),
    ];
    let mut builder = DagBuilder::new();
    for column in 1..n {
        for (from, to, advance) in CELL {
            if to == 'm' || column + advance < n {
                builder.edge_with(
                    &format!("{from}{column}"),
                    &format!("{to}{}", column + advance),
                    None,
                    None,
                );
            }
        }
    }
    builder.build()
}

impl FromStr for Family {
    type Err = GraphError;

    fn from_str(text: &str) -> Result<Self, GraphError> {
        let bad = || GraphError::BadFamily { given: text.to_owned(), expected: FORMS };
        // A size beyond `usize` is well formed, and is left for the limit on edges to refuse.
        let size = |digits: &str| match digits.trim().parse::<usize>() {
            Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => Ok(usize::MAX),
            parsed => parsed.map_err(|_| bad()),
        };
        let (name, sizes) = text.split_once(':').ok_or_else(bad)?;
        match (name, sizes.split_once(if name == "grid" { 'x' } else { ',' })) {
            ("fib", None) => Ok(Self::Fibonacci(size(sizes)?)),
            ("fib", Some((n, degree))) => Ok(Self::GeneralFibonacci(size(n)?, size(degree)?)),
            ("grid", Some((rows, columns))) => Ok(Self::Grid(size(rows)?, size(columns)?)),
            ("rhomboid", None) => Ok(Self::Rhomboid(size(sizes)?)),
            ("complete", None) => Ok(Self::Complete(size(sizes)?)),
            _ => Err(bad()),
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fibonacci(n) => write!(f, "fib:{n}"),
            Self::GeneralFibonacci(n, degree) => write!(f, "fib:{n},{degree}"),
            Self::Grid(rows, columns) => write!(f, "grid:{rows}x{columns}"),
            Self::Rhomboid(n) => write!(f, "rhomboid:{n}"),
            Self::Complete(n) => write!(f, "complete:{n}"),
        }
    }
}
