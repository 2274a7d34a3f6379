//! Any expression, under any labels, means the same once it is printed and read back.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/common/oracle.rs"]
mod oracle;

use std::sync::Arc;

use egg::{Id, RecExpr};
use num_rational::BigRational;
use pathsum::Limits;
use pathsum::expr::Expr;
use pathsum::io::{Format, InputFormat, write_expr};
use pathsum::shorten::Term;

/// Each step makes a node from two earlier ones.
fn build(labels: &[&str], steps: &[[u8; 3]]) -> Expr {
    let number =
        |top: i32, bottom: i32| Term::Const(Arc::new(BigRational::new(top.into(), bottom.into())));
    let mut terms: RecExpr<Term> = labels.iter().map(|&label| Term::Var(label.into())).collect();
    for &[kind, left, right] in steps {
        let operands =
            [left, right].map(|back| Id::from(terms.len() - 1 - usize::from(back) % terms.len()));
        let term = match kind % 7 {
            0 => Term::Add(operands),
            1 => Term::Sub(operands),
            2 => Term::Mul(operands),
            3 => Term::Div(operands),
            4 => Term::Neg(operands[0]),
            5 => Term::Pow([operands[0], terms.add(number(i32::from(right % 5) - 2, 1))]),
            _ => number(left.into(), i32::from(right % 4) + 1),
        };
        terms.add(term);
    }
    Expr::try_from(&terms).unwrap()
}

libfuzzer_sys::fuzz_target!(|input: ([&str; 3], Vec<[u8; 3]>)| {
    let (labels, mut steps) = input;
    steps.truncate(9);
    let expr = build(&labels, &steps);
    let weight = |name: &str| {
        BigRational::from_integer(
            [17, -5, 1009][labels.iter().position(|&label| label == name).unwrap()].into(),
        )
    };
    let value = oracle::value_at(&expr, weight);
    for format in [Format::Text, Format::Grouped, Format::Shared, Format::Latex, Format::Sexpr] {
        let printed = write_expr(&expr, format, &Limits::default()).unwrap();
        assert_eq!(InputFormat::guess(&printed, None), InputFormat::Expr, "{printed}");
        let read: Expr = printed.parse().unwrap();
        assert_eq!(oracle::value_at(&read, weight), value, "{printed}");
        if matches!(format, Format::Grouped | Format::Shared) {
            assert_eq!(read.size(), expr.size(), "{printed}");
        }
    }
});
