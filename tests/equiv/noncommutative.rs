//! Checks in which the order of factors counts.

use num_rational::BigRational;
use pathsum::equiv::{CheckError, Checker, Value, Verdict};

use crate::common::{Edges, expand_in_order};
use crate::{apply, fib, parse, sampler, verdict};

type Matrix = Vec<Vec<BigRational>>;

fn rows(value: &Value) -> Matrix {
    match value {
        Value::Number(number) => vec![vec![number.clone()]],
        Value::Matrix(rows) => rows.clone(),
    }
}

/// The size of the witness's matrices, after seeing that plain multiplication gives its results.
#[track_caller]
fn rows_that_tell_apart(checker: Checker, left: &str, right: &str) -> usize {
    let verdict = verdict(&checker.noncommutative(true), left, right);
    let witness = verdict.witness().expect("a difference");
    let size = rows(witness.left()).len();
    let matrix = |entry: &dyn Fn(usize, usize) -> BigRational| -> Matrix {
        (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()
    };
    for (text, claimed) in [(left, witness.left()), (right, witness.right())] {
        let mut sum = matrix(&|_, _| BigRational::default());
        for (word, coefficient) in expand_in_order(&parse(text)).0 {
            let mut product =
                matrix(&|i, j| if i == j { coefficient.clone() } else { BigRational::default() });
            for name in word {
                let factor = rows(witness.point().find(|entry| entry.0 == name).unwrap().1);
                product = matrix(&|i, j| (0..size).map(|k| &product[i][k] * &factor[k][j]).sum());
            }
            sum = matrix(&|i, j| &sum[i][j] + &product[i][j]);
        }
        assert_eq!(sum, rows(claimed));
    }
    assert_ne!(witness.left(), witness.right());
    size
}

/// The signed sum of all orders of the variables, which is zero on matrices of half as many rows.
fn standard_polynomial(names: &[&str]) -> String {
    let summand = |position: usize| {
        let rest = [&names[..position], &names[position + 1..]].concat();
        format!("{} {}*({})", ["+", "-"][position % 2], names[position], standard_polynomial(&rest))
    };
    if names.is_empty() {
        "1".to_owned()
    } else {
        format!("0 {}", (0..names.len()).map(summand).collect::<String>())
    }
}

#[test]
fn the_order_of_factors_counts() {
    for checker in [Checker::new, sampler] {
        assert_eq!(rows_that_tell_apart(checker(), "a*b", "b*a"), 2);
        assert_eq!(rows_that_tell_apart(checker(), "(a + b)^2", "a^2 + 2*a*b + b^2"), 2);
        assert_eq!(rows_that_tell_apart(checker(), "a*b", "a*c"), 1);
    }
    let checker = Checker::new().noncommutative(true);
    assert_eq!(verdict(&checker, "(a + b)^2", "a^2 + a*b + b*a + b^2"), Verdict::Proved);
    assert_eq!(verdict(&checker, "a*2*b/3", "2/3*a*b"), Verdict::Proved);
}

#[test]
fn identities_of_small_matrices_do_not_pass() {
    let hall = "(a*b - b*a)^2*c - c*(a*b - b*a)^2";
    for checker in [Checker::new, sampler] {
        assert_eq!(rows_that_tell_apart(checker(), hall, "0"), 3);
        assert_eq!(
            rows_that_tell_apart(checker(), &standard_polynomial(&["a", "b", "c", "d"]), "0"),
            3
        );
    }
    let six = standard_polynomial(&["a", "b", "c", "d", "e", "f"]);
    let verdict = verdict(&sampler().noncommutative(true), &six, "0");
    assert_eq!(rows(verdict.witness().unwrap().left()).len(), 4);
}

#[test]
fn few_words_of_a_huge_degree_need_only_small_matrices() {
    let checker = sampler().noncommutative(true);
    let (left, right) = ("(a*b)^1000000000*a", "a*(b*a)^1000000000");
    assert!(matches!(verdict(&checker, left, right), Verdict::Probable { .. }));
    assert!(!verdict(&checker, left, "(b*a)^1000000000*a").is_equal());
}

#[test]
#[ignore = "slow"]
fn matrices_too_large_to_try_are_an_error_and_never_a_guess() {
    let (left, right) = (parse("(a + b)^5000*(a + b)"), parse("(a + b)*(a + b)^5000"));
    assert_eq!(Checker::new().noncommutative(true).check(&left, &right), Ok(Verdict::Proved));
    let sampled = sampler().noncommutative(true).check(&left, &right);
    assert!(matches!(sampled, Err(CheckError::MatrixBudget { .. })));
}

#[test]
fn a_quotient_multiplies_by_the_inverse_on_the_right() {
    let checker = Checker::new().noncommutative(true);
    let hua = ("a - 1/(1/a + 1/(1/b - a))", "a*b*a");
    for (left, right) in [("a*b/b", "a"), ("1/(a*b)", "1/b/a"), hua] {
        assert!(matches!(verdict(&checker, left, right), Verdict::Probable { .. }), "{left}");
    }
    for (left, right) in [("a*b/a", "b"), ("1/(a*b)", "1/a/b"), (hua.0, "a*a*b")] {
        assert!(!verdict(&checker, left, right).is_equal(), "{left}");
    }
    let check = |checker: &Checker, left| checker.check(&parse(left), &parse("1"));
    assert!(matches!(check(&checker, "1/(a*b - b*a)"), Err(CheckError::ScalarZeroDivisor { .. })));
    assert!(matches!(check(&checker, "1/(a - a)"), Err(CheckError::ZeroDivisor { .. })));
    assert_eq!(check(&checker.exact(true), "a/a"), Err(CheckError::NoncommutativeQuotient));
}

#[test]
fn products_in_path_order_need_no_matrices() {
    let (dag, checker) = (fib(2000), sampler().noncommutative(true));
    let verdict = checker.check(&dag, &apply("decomposition", &dag));
    assert!(matches!(verdict, Ok(Verdict::Probable { .. })));
}

#[test]
fn a_graph_keeps_its_labels_in_path_order() {
    let (dag, checker) = (Edges::parse("s m a; m t b; s n b; n t a").dag(), Checker::new());
    assert_eq!(checker.check(&dag, &parse("2*a*b")), Ok(Verdict::Proved));
    let checker = checker.noncommutative(true);
    assert_eq!(checker.check(&dag, &parse("b*a + a*b")), Ok(Verdict::Proved));
    assert!(!checker.check(&dag, &parse("2*a*b")).unwrap().is_equal());
    assert!(!checker.check(&fib(8), &apply("quotient", &fib(8))).unwrap().is_equal());
}
