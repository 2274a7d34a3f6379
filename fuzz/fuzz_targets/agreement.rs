//! On any small graph, every method and `shorten` give the sum that listing the paths gives.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/common/oracle.rs"]
mod oracle;

use num_rational::BigRational;
use num_traits::One;
use oracle::Polynomial;
use pathsum::expr::Expr;
use pathsum::graph::DagBuilder;
use pathsum::methods::Method;
use pathsum::shorten::{Cost, Effort, Rules, Shortener};

type Edge = (u8, u8, String);

/// A Fibonacci graph, perhaps of no edges, and then an edge for each pair of bytes.
fn edges(fibonacci: u8, extra: &[[u8; 2]]) -> Vec<Edge> {
    let band = (1..fibonacci % 9).flat_map(|to| {
        (to.saturating_sub(2)..to).map(move |from| (from, to, format!("f{from}{to}")))
    });
    let extra =
        extra.iter().map(|&[ends, label]| (ends % 8, ends / 8 % 8, format!("e{}", label % 32)));
    let forward = extra
        .filter(|(from, to, _)| from != to)
        .map(|(from, to, label)| (from.min(to), from.max(to), label));
    band.chain(forward).take(14).collect()
}

fn paths_from(vertex: u8, edges: &[Edge]) -> Vec<Vec<String>> {
    let onward = |(_, to, label): &Edge| {
        let label = label.clone();
        paths_from(*to, edges).into_iter().map(move |rest| [vec![label.clone()], rest].concat())
    };
    let paths: Vec<_> = edges.iter().filter(|edge| edge.0 == vertex).flat_map(onward).collect();
    if paths.is_empty() { vec![Vec::new()] } else { paths }
}

fn assert_equal(expr: &Expr, sum: &Polynomial, in_order: bool) {
    if expr.divides() {
        let weight = |name: &str| {
            BigRational::from_integer(
                name.bytes()
                    .fold(1, |hash, byte| (hash * 131 + i64::from(byte)) % 1_000_003)
                    .pow(2)
                    .into(),
            )
        };
        assert_eq!(oracle::value_at(expr, weight), Some(sum.value_at(weight)));
    } else if in_order {
        assert_eq!(oracle::expand_in_order(expr), *sum);
    } else {
        assert_eq!(oracle::expand(expr), sum.commuted());
    }
}

libfuzzer_sys::fuzz_target!(|input: ([u8; 4], Vec<[u8; 2]>)| {
    let ([fibonacci, start, search, seed], extra) = input;
    let edges = edges(fibonacci, &extra);
    let mut builder = DagBuilder::new();
    for (from, to, label) in &edges {
        builder.edge(&from.to_string(), &to.to_string(), label);
    }
    let Ok(dag) = builder.build() else { return assert!(edges.is_empty()) };
    let sources = (0..8).filter(|&vertex| edges.iter().all(|edge| edge.1 != vertex));
    let paths =
        sources.flat_map(|source| paths_from(source, &edges)).filter(|path| !path.is_empty());
    let sum = Polynomial::of_words(paths.map(|path| (path, One::one())));

    let others = ["greedy", "quotient", "decomposition:random", "reduction:1"]
        .map(|name| name.parse::<Method>().unwrap().with_seed(seed.into()));
    let methods = Method::PAPER.iter().chain(&others).filter(|method| method.applies_to(&dag));
    let formulas: Vec<Expr> = methods.map(|method| method.apply(&dag).unwrap()).collect();
    formulas.iter().for_each(|formula| assert_equal(formula, &sum, true));

    let start = &formulas[usize::from(start) % formulas.len()];
    let cost = [Cost::Terms, Cost::Plus, Cost::Operations, Cost::Depth][usize::from(search % 4)];
    let rules =
        if search & 4 == 0 { Rules::default() } else { Rules::default().and(Rules::quotient()) };
    let shortener = Shortener::new()
        .cost(cost)
        .rules(rules)
        .effort(Effort::Quick)
        .node_limit(2_000)
        .seed(seed.into());
    let shortened =
        if search & 8 == 0 { shortener.run_on_graph(&dag, start) } else { shortener.run(start) }
            .unwrap();
    assert_equal(shortened.expr(), &sum, shortened.keeps_order());
    assert!(cost.compare(shortened.after(), shortened.before()).is_le());
});
