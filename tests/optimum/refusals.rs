//! Inputs outside the model.

use pathsum::shorten::{Cost, Optimizer, OptimumError};

use crate::common::Edges;
use crate::settled;

#[test]
fn each_refusal_gives_its_reason() {
    let huge = Vec::from_iter((0..40).map(|k| format!("(a{k} + b{k})"))).join("*");
    for (input, reason) in [
        ("a*b + a^2", "`a` more than once"),
        ("a*b + b*a + c", "`a*b` has the coefficient 2"),
        ("a - b", "`b` has the coefficient -1"),
        ("a*c + a*b*c*d + b*e", "`a*c` divides `a*c*b*d`"),
        ("x + 1", "`1` divides `x`"),
        ("a/b", "divides"),
        ("x - x", "constant"),
        ("1", "constant"),
        (&huge, "too many monomials"),
    ] {
        let message = Optimizer::new().run(&input.parse().unwrap()).unwrap_err().to_string();
        assert!(message.contains(reason), "{input}: {message}");
    }
    let depth = Optimizer::new().cost(Cost::Depth).run(&"x".parse().unwrap());
    assert!(matches!(depth, Err(OptimumError::UnsupportedCost)));
}

#[test]
fn only_the_polynomial_counts_and_not_how_it_is_written() {
    let input = "((a + b + c)^2 - a^2 - b^2 - c^2)/2".parse().unwrap();
    assert_eq!(settled(&Optimizer::new().run(&input).unwrap(), &input, Cost::Terms), 5);
}

#[test]
fn a_graph_may_repeat_a_label_but_not_a_monomial() {
    let run = |text| Optimizer::new().run_on_graph(&Edges::parse(text).dag());
    assert_eq!(run("s m a; m t b; s n c; n t a").unwrap().upper(), &3u8.into());
    assert!(matches!(run("s m a; m t b; s n b; n t a"), Err(OptimumError::Coefficient { .. })));
}
