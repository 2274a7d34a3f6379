//! Path sums, far beyond the size at which they could be expanded.

use std::sync::Arc;

use egg::RecExpr;
use pathsum::equiv::{Checker, PathFault, Verdict};
use pathsum::expr::Expr;
use pathsum::graph::Family;
use pathsum::shorten::Term;
use proptest::prelude::*;

use crate::common::{self, Edges};
use crate::{apply, assert_holds, fib, parse, word};

fn edited(expr: &Expr, edit: impl FnOnce(&mut Vec<Term>)) -> Expr {
    let mut terms = RecExpr::from(expr).into();
    edit(&mut terms);
    Expr::try_from(&RecExpr::from(terms)).unwrap()
}

fn renamed(expr: &Expr, rename: impl Fn(&str) -> String) -> Expr {
    edited(expr, |terms| {
        for term in terms {
            if let Term::Var(name) = term {
                *name = Arc::from(rename(name));
            }
        }
    })
}

/// With about half of the sums and products turned round.
fn shuffled(expr: &Expr) -> Expr {
    edited(expr, |terms| {
        for (index, term) in terms.iter_mut().enumerate() {
            if let Term::Add(operands) | Term::Mul(operands) = term {
                operands.rotate_left((index * 2_654_435_761).count_ones() as usize % 2);
            }
        }
    })
}

/// Whether the labels lead from the first vertex of `fib:n` to the last.
fn is_path(labels: &[String], n: usize) -> bool {
    let step = |vertex: usize, label: &String| {
        (label[1..] == vertex.to_string())
            .then(|| vertex + if label.starts_with('a') { 1 } else { 2 })
    };
    labels.iter().try_fold(1, step) == Some(n)
}

#[test]
fn every_method_is_proved_in_a_number_of_steps_near_linear() {
    let n = 3000;
    let dag = fib(n);
    let linear = ["dfs", "dfs-opposite", "dls", "dls-opposite", "reduction", "reduction:100"];
    let budgets = linear.map(|method| (method, 60)).into_iter().chain([("decomposition", 400)]);
    for (method, per_vertex) in budgets {
        let checker = Checker::new().noncommutative(true).budget(per_vertex * n as u64);
        assert_eq!(checker.check(&dag, &apply(method, &dag)), Ok(Verdict::Proved), "{method}");
    }
}

#[test]
fn quotient_formulas_are_proved() {
    for dag in [6, 16, 200].map(fib) {
        assert_eq!(Checker::new().check(&dag, &apply("quotient", &dag)), Ok(Verdict::Proved));
    }
}

#[test]
fn other_families_are_proved() {
    for family in ["grid:12x12", "complete:30", "rhomboid:40", "fib:60,5", "fib:1"] {
        let dag = family.parse::<Family>().unwrap().build().unwrap();
        for method in ["greedy", "dfs-opposite"] {
            assert_eq!(Checker::new().check(&apply(method, &dag), &dag), Ok(Verdict::Proved));
        }
    }
}

#[test]
fn names_and_the_order_of_factors_give_nothing_away() {
    let dag = fib(300);
    let scramble = |name: &str| {
        format!(
            "v{}",
            name.bytes()
                .fold(7u64, |hash, byte| hash.wrapping_mul(0x1_0000_01b3) ^ u64::from(byte))
        )
    };
    let [short, forward, backward] = ["decomposition", "dfs", "dfs-opposite"]
        .map(|method| renamed(&apply(method, &dag), scramble));
    for (left, right) in [
        (short.clone(), forward.clone()),
        (shuffled(&short), shuffled(&forward)),
        (shuffled(&backward), shuffled(&short)),
    ] {
        assert_eq!(Checker::new().check(&left, &right), Ok(Verdict::Proved));
    }
}

#[test]
fn a_graph_that_repeats_its_labels_is_proved() {
    let mut edges = Edges::fibonacci(400);
    for (position, edge) in edges.0.iter_mut().enumerate() {
        edge.2 = format!("x{}", position * position % 41);
    }
    let (dag, checker) = (edges.dag(), Checker::new().budget(2_000_000));
    assert_eq!(checker.check(&dag, &apply("decomposition", &dag)), Ok(Verdict::Proved));
}

#[test]
fn a_changed_label_shows_as_a_missing_or_an_extra_path() {
    let dag = fib(200);
    for (old, new) in [("a77", "a78"), ("b1", "b150"), ("a199", "z")] {
        let rename = |name: &str| if name == old { new } else { name }.to_owned();
        let wrong = renamed(&apply("decomposition", &dag), rename);
        let verdict = Checker::new().check(&dag, &wrong).unwrap();
        let witness = verdict.witness().unwrap();
        assert_holds(witness, &apply("dfs", &dag), &wrong);
        let expected =
            if is_path(&word(witness), 200) { PathFault::Missing } else { PathFault::Extra };
        assert_eq!(witness.monomial().unwrap().path_fault(), Some(expected));
    }
}

#[test]
fn one_wrong_path_among_ten_to_the_41_is_found() {
    let dag = fib(200);
    let path: Vec<String> = (1..199)
        .step_by(3)
        .flat_map(|v| [format!("b{v}"), format!("a{}", v + 2)])
        .chain(["a199".into()])
        .collect();
    assert!(is_path(&path, 200));
    let right = apply("decomposition", &dag);
    let text =
        pathsum::io::write_expr(&right, pathsum::io::Format::Text, &Default::default()).unwrap();
    for (change, labels, fault) in [
        ("+", &path[..], PathFault::Repeated),
        ("-", &path[..], PathFault::Missing),
        ("+ 0.5*", &path[..], PathFault::Miscounted),
        ("+", &path[1..], PathFault::Extra),
    ] {
        let wrong = parse(&format!("{text} {change} {}", labels.join("*")));
        for verdict in [Checker::new().check(&dag, &wrong), Checker::new().check(&wrong, &dag)] {
            let Ok(Verdict::Different(witness)) = verdict else { panic!("{verdict:?}") };
            assert_eq!(word(&witness), labels);
            assert_eq!(witness.monomial().unwrap().path_fault(), Some(fault));
        }
    }
}

proptest! {
    #![proptest_config(common::config(300))]

    #[test]
    fn a_graph_equals_its_listed_paths_and_no_fewer(edges in common::any_dag(7, 1..=12), noncommutative: bool) {
        let checker = Checker::new().noncommutative(noncommutative);
        let mut products: Vec<String> = edges.paths().iter().map(|path| path.join("*")).collect();
        prop_assert_eq!(checker.check(&edges.dag(), &parse(&products.join("+"))), Ok(Verdict::Proved));

        let mut dropped: Vec<String> = products[0].split('*').map(str::to_owned).collect();
        products[0] = "0".to_owned();
        let verdict = checker.check(&edges.dag(), &parse(&products.join("+"))).unwrap();
        let mut named = word(verdict.witness().unwrap());
        if !noncommutative {
            named.sort();
            dropped.sort();
        }
        prop_assert_eq!(named, dropped);
    }
}
