//! The claims of Korenblit and Levit, "Fibonacci Graphs and their Expressions".

use std::f64::consts::FRAC_PI_2;

use egg::{Id, RecExpr};
use pathsum::Limits;
use pathsum::expr::Expr;
use pathsum::methods::{Method, decompose_with};
use pathsum::shorten::Term;
use proptest::prelude::*;

use crate::common::{self, Edges};
use crate::{ANY_GRAPH, FIBONACCI_ONLY, apply, counts, fib, fib_counts};

/// As the paper prints: products by juxtaposition, and only the brackets that they need.
fn printed(expr: &Expr) -> String {
    let terms = RecExpr::<Term>::from(expr);
    let mut texts: Vec<String> = Vec::new();
    for term in &terms {
        let text = |id: Id| texts[usize::from(id)].clone();
        let factor = |id: Id| match terms[id] {
            Term::Add(_) => format!("({})", text(id)),
            _ => text(id),
        };
        texts.push(match *term {
            Term::Add([a, b]) => format!("{}+{}", text(a), text(b)),
            Term::Mul([a, b]) => factor(a) + &factor(b),
            _ => term.to_string(),
        });
    }
    texts.pop().unwrap()
}

#[test]
fn the_five_expressions_for_nine_vertices() {
    let paths = "a1a2a3a4a5a6a7a8+a1a2a3a4a5a6b7+a1a2a3a4a5b6a8+a1a2a3a4b5a7a8+a1a2a3a4b5b7+\
        a1a2a3b4a6a7a8+a1a2a3b4a6b7+a1a2a3b4b6a8+a1a2b3a5a6a7a8+a1a2b3a5a6b7+a1a2b3a5b6a8+\
        a1a2b3b5a7a8+a1a2b3b5b7+a1b2a4a5a6a7a8+a1b2a4a5a6b7+a1b2a4a5b6a8+a1b2a4b5a7a8+a1b2a4b5b7+\
        a1b2b4a6a7a8+a1b2b4a6b7+a1b2b4b6a8+b1a3a4a5a6a7a8+b1a3a4a5a6b7+b1a3a4a5b6a8+b1a3a4b5a7a8+\
        b1a3a4b5b7+b1a3b4a6a7a8+b1a3b4a6b7+b1a3b4b6a8+b1b3a5a6a7a8+b1b3a5a6b7+b1b3a5b6a8+\
        b1b3b5a7a8+b1b3b5b7";
    let dfs = "a1(a2(a3(a4(a5(a6(a7a8+b7)+b6a8)+b5(a7a8+b7))+b4(a6(a7a8+b7)+b6a8))+\
        b3(a5(a6(a7a8+b7)+b6a8)+b5(a7a8+b7)))+b2(a4(a5(a6(a7a8+b7)+b6a8)+b5(a7a8+b7))+\
        b4(a6(a7a8+b7)+b6a8)))+b1(a3(a4(a5(a6(a7a8+b7)+b6a8)+b5(a7a8+b7))+b4(a6(a7a8+b7)+b6a8))+\
        b3(a5(a6(a7a8+b7)+b6a8)+b5(a7a8+b7)))";
    let dls = "(a1a2+b1)((a3a4+b3)((a5a6+b5)(a7a8+b7)+a5b6a8)+a3b4((a6a7+b6)a8+a6b7))+\
        a1b2((a4a5+b4)((a6a7+b6)a8+a6b7)+a4b5(a7a8+b7))";
    let reduction = "(((a1a2+b1)a3+a1b2)a4+(a1a2+b1)b3)(a5(a6(a7a8+b7)+b6a8)+b5(a7a8+b7))+\
        ((a1a2+b1)a3+a1b2)b4(a6(a7a8+b7)+b6a8)";
    let decomposition = "((a1a2+b1)(a3a4+b3)+a1b2a4)((a5a6+b5)(a7a8+b7)+a5b6a8)+\
        (a1(a2a3+b2)+b1a3)b4(a6(a7a8+b7)+b6a8)";
    for (name, text, size) in [
        ("paths", paths, (201, 33)),
        ("dfs", dfs, (87, 33)),
        ("dls", dls, (39, 14)),
        ("reduction", reduction, (35, 13)),
        ("decomposition", decomposition, (31, 11)),
    ] {
        let expr = apply(name, &fib(9));
        assert_eq!((printed(&expr).as_str(), counts(&expr)), (text, size), "{name}");
    }
}

#[test]
fn the_smallest_graphs() {
    for name in ANY_GRAPH.into_iter().chain(FIBONACCI_ONLY).chain(["quotient"]) {
        assert_eq!([1, 2, 3].map(|n| fib_counts(name, n)), [(0, 0), (1, 0), (3, 1)], "{name}");
        assert_eq!(printed(&apply(name, &fib(1))), "1");
    }
    assert_eq!([4, 5].map(|n| fib_counts("reduction", n)), [(6, 2), (9, 3)]);
}

fn fibonacci_number(n: usize) -> u64 {
    (0..n).fold((0, 1), |(this, next), _| (next, this + next)).0
}

#[test]
fn the_recurrences() {
    for n in 6..=20 {
        let sum = |name, earlier: &[usize], (terms, plus): (u64, u64)| {
            let parts = earlier.iter().map(|&m| fib_counts(name, m));
            parts.fold((terms, plus), |sum, part| (sum.0 + part.0, sum.1 + part.1))
        };
        let (up, down) = (n - n / 2, n / 2);
        for (name, earlier, own) in [
            ("paths", &[n - 1, n - 2][..], (fibonacci_number(n), 1)),
            ("dfs", &[n - 1, n - 2], (2, 1)),
            ("dfs-opposite", &[n - 1, n - 2], (2, 1)),
            ("dls", &[n - 2, n - 3], (5, 2)),
            ("dls-opposite", &[n - 2, n - 3], (5, 2)),
            ("reduction", &[n - 2, n - 4], (7, 3)),
            ("decomposition", &[up, down + 1, up - 1, down], (1, 1)),
            ("quotient", &[up - 1, down], (2 * n as u64 - 3, n as u64 - 2)),
        ] {
            assert_eq!(fib_counts(name, n), sum(name, earlier, own), "{name} at {n}");
        }
    }
}

#[test]
fn known_sizes() {
    let decomposition = [16, 64, 1024].map(|n| fib_counts("decomposition", n));
    assert_eq!(decomposition, [(101, 37), (1621, 597), (415_061, 152_917)]);
    let quotient = [6, 9, 16, 64, 256, 1024].map(|n| fib_counts("quotient", n).0);
    assert_eq!(quotient, [13, 27, 68, 496, 2964, 15896]);
}

/// The paper rounds its constants for `dls` and `reduction`, so the forms hold for small n only.
#[test]
fn the_closed_forms() {
    let root = 5f64.sqrt();
    let (phi, psi) = ((1.0 + root) / 2.0, (1.0 - root) / 2.0);
    for n in 2..=20 {
        let x = f64::from(n);
        let sign = (-1f64).powi(n);
        let plus = (phi.powi(n) - psi.powi(n)) / root - 1.0;
        let paths =
            ((phi * x - 3.0 / root) * phi.powi(n) + (psi * x + 3.0 / root) * psi.powi(n)) / 5.0;
        let dfs =
            ((5.0 + 3.0 * root) * phi.powi(n) + (5.0 - 3.0 * root) * psi.powi(n)) / 10.0 - 2.0;
        let dls = |[main, cos, sin, constant]: [f64; 4]| {
            let wave = cos * (0.70386 * x).cos() + sin * (0.70386 * x).sin();
            main * 1.3247f64.powi(n) - sign * 0.86884f64.powi(n) * wave - constant
        };
        let reduction = |[main, alternating, cos, sin, constant]: [f64; 5]| {
            let wave = cos * (FRAC_PI_2 * x).cos() - sin * (FRAC_PI_2 * x).sin();
            (main + sign * alternating) * phi.sqrt().powi(n) + wave * (-psi).sqrt().powi(n)
                - constant
        };
        for (name, terms, plus) in [
            ("paths", paths, plus),
            ("dfs", dfs, plus),
            ("dls", dls([3.4912, 0.49109, 0.088942, 5.0]), dls([1.2672, 0.26724, 0.25655, 2.0])),
            (
                "reduction",
                reduction([4.8896, 0.070089, 0.040325, 0.16599, 7.0]),
                reduction([1.8677, 0.026772, 0.10557, 0.43457, 3.0]),
            ),
        ] {
            let rounded = (terms.round() as u64, plus.round() as u64);
            assert_eq!(fib_counts(name, n as usize), rounded, "{name} at {n}");
        }
    }
}

#[test]
fn reduction_depends_on_the_number_of_forks_and_not_on_their_order() {
    for n in 4..=10 {
        for forks in 0..1u32 << (n - 3) {
            let letter = |step: usize| if forks >> step & 1 == 1 { 'F' } else { 'J' };
            let sequence: String = (0..n - 3).map(letter).collect();
            assert_eq!(
                printed(&apply(&format!("reduction:{sequence}"), &fib(n))),
                printed(&apply(&format!("reduction:{}", forks.count_ones()), &fib(n))),
            );
        }
    }
}

#[test]
fn balanced_reductions_alone_are_best_and_one_sided_ones_are_dfs() {
    for n in 4..=30 {
        let (best, steps) = (fib_counts("reduction", n), n - 3);
        assert_eq!(
            apply("reduction", &fib(n)),
            apply(&format!("reduction:{}", steps / 2), &fib(n))
        );
        for forks in 0..=steps {
            let size = fib_counts(&format!("reduction:{forks}"), n);
            if forks.abs_diff(steps - forks) <= 1 {
                assert_eq!(size, best);
            } else {
                assert!(size.0 > best.0 && size.1 > best.1, "{forks} forks at {n}");
            }
            assert_eq!(size == fib_counts("dfs", n), forks == 0 || forks == steps);
        }
    }
}

/// For each n, the count of one kind when the first cut is at each i from 2 to n - 1, and `pick`
/// chooses among the cuts of every smaller graph.
fn by_first_cut(largest: usize, at_two: u128, pick: fn(&[u128]) -> u128) -> Vec<Vec<u128>> {
    let mut picked = vec![0, 0, at_two];
    let mut rows = vec![Vec::new(); 3];
    for n in 3..=largest {
        let cut = |i: usize| picked[i] + picked[n - i + 1] + picked[i - 1] + picked[n - i] + 1;
        rows.push((2..n).map(cut).collect());
        picked.push(pick(&rows[n]));
    }
    rows
}

fn least(row: &[u128]) -> u128 {
    *row.iter().min().unwrap()
}

#[test]
fn middle_vertices_are_best_and_others_tie_on_plus_signs_at_special_sizes() {
    let (terms, plus) = (by_first_cut(260, 1, least), by_first_cut(260, 0, least));
    for n in 3..=260usize {
        let best = |row: &[u128]| (2..n).filter(|i| row[i - 2] == least(row)).collect::<Vec<_>>();
        let middle: Vec<usize> = (n.div_ceil(2)..=n / 2 + 1).collect();
        let is_special = matches!(n, 7 | 13..=15 | 25..=31 | 49..=63 | 97..=127 | 193..=255);
        assert_eq!(best(&terms[n]), middle, "at {n}");
        assert!(middle.iter().all(|i| best(&plus[n]).contains(i)), "at {n}");
        assert_eq!(best(&plus[n]) != middle, is_special, "at {n}");
        for name in ["decomposition", "decomposition:ceil"] {
            assert_eq!(fib_counts(name, n), (least(&terms[n]) as u64, least(&plus[n]) as u64));
        }
    }
    for (n, i) in (3..=32).flat_map(|n| (2..n).map(move |i| (n, i))) {
        let choose = |p, q| if (p, q) == (1, n) { i } else { (p + q) / 2 };
        let expr = decompose_with(&fib(n), &Limits::default(), choose).unwrap();
        assert_eq!(counts(&expr), (terms[n][i - 2] as u64, plus[n][i - 2] as u64));
    }
}

#[test]
fn dfs_is_the_worst_decomposition() {
    let most = |row: &[u128]| *row.iter().max().unwrap();
    let (terms, plus) = (by_first_cut(80, 1, most), by_first_cut(80, 0, most));
    for n in 3..=80 {
        assert_eq!(fib_counts("dfs", n), (most(&terms[n]) as u64, most(&plus[n]) as u64));
    }
}

#[test]
fn methods_that_are_special_cases_of_others() {
    for n in 3..=16 {
        for (general, special) in [
            ("decomposition:left=1", "dfs"),
            ("decomposition:right=1", "dfs-opposite"),
            ("decomposition:left=2", "dls"),
            ("decomposition:right=2", "dls-opposite"),
            ("gd:2", "decomposition"),
        ] {
            assert_eq!(apply(general, &fib(n)), apply(special, &fib(n)), "{general} at {n}");
        }
        assert_eq!(fib_counts(&format!("gd:{}", n - 1), n), fib_counts("paths", n));
    }
}

#[test]
fn gd_grows_with_the_stated_exponent() {
    for parts in 2..=6usize {
        let terms = |level: u32| {
            let size = Method::Gd(parts).fibonacci_size(parts.pow(level) + 1).unwrap();
            size.terms.to_string().parse::<f64>().unwrap()
        };
        let exponent = (terms(9) / terms(8)).log(parts as f64);
        let stated = 1.0 + (parts - 1) as f64 * 2f64.log(parts as f64);
        assert!((exponent - stated).abs() < 0.02, "gd:{parts} has the exponent {exponent}");
    }
}

#[test]
fn the_series_parallel_example() {
    let dag = Edges::parse("1 2 a; 2 3 b; 2 3 c; 1 3 f; 3 4 d; 3 4 e").dag();
    assert_eq!(printed(&apply("paths", &dag)), "abd+abe+acd+ace+fd+fe");
    assert_eq!(printed(&apply("reduction", &dag)), "(a(b+c)+f)(d+e)");
}

/// Whether some formula with each variable once has these monomials, given as sets of variables:
/// it is one variable, or a sum or a product of two such formulas with no variable in common.
fn is_read_once(monomials: &[u32]) -> bool {
    let all = monomials.iter().fold(0, |all, monomial| all | monomial);
    let projected = |part: u32| {
        let mut parts: Vec<u32> = monomials.iter().map(|monomial| monomial & part).collect();
        parts.sort_unstable();
        parts.dedup();
        parts
    };
    let mut splits = (1..all).filter(|part| part & !all == 0).map(|part| (part, all & !part));
    all.count_ones() == 1
        || splits.any(|(one, other)| {
            let (mut left, mut right) = (projected(one), projected(other));
            let is_sum = monomials.iter().all(|m| m & one == 0 || m & other == 0);
            let is_product = left.len() * right.len() == monomials.len() && left[0] * right[0] != 0;
            left.retain(|&monomial| monomial != 0);
            right.retain(|&monomial| monomial != 0);
            (is_sum || is_product) && is_read_once(&left) && is_read_once(&right)
        })
}

proptest! {
    #![proptest_config(common::config(150))]

    /// `reduction` repeats no label exactly when series and parallel reductions suffice.
    #[test]
    fn only_series_parallel_graphs_have_each_label_once(mut edges in common::any_dag(5, 4..=8)) {
        for (position, edge) in edges.0.iter_mut().enumerate() {
            edge.2 = position.to_string();
        }
        let as_set = |path: Vec<String>| path.iter().map(|e| 1 << e.parse::<u32>().unwrap()).sum();
        let monomials: Vec<u32> = edges.paths().into_iter().map(as_set).collect();
        let terms = counts(&apply("reduction", &edges.dag())).0;
        prop_assert_eq!(terms == edges.0.len() as u64, is_read_once(&monomials));
    }
}
