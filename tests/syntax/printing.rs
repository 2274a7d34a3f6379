//! Printed expressions read back with their meaning.

use pathsum::expr::Expr;
use pathsum::io::{Format, InputFormat, write_expr, write_label};
use pathsum::{Limit, Limits};
use proptest::prelude::*;

use crate::common::{config, expand_in_order, expression, polynomial, value_at};
use crate::{AWKWARD_LABELS, expr, number, write};

const READABLE: [Format; 4] = [Format::Text, Format::Shared, Format::Latex, Format::Sexpr];

fn value(expr: &Expr) -> Option<num_rational::BigRational> {
    value_at(expr, |name| number(&format!("{}/7", name.as_bytes()[0])))
}

#[test]
fn brackets_stand_where_they_are_needed() {
    let cases = [
        ["p/(q*r)", r"\frac{p}{q \cdot r}", "(/ p (* q r))"],
        ["p - (q - r)", "p - (q - r)", "(- p (- q r))"],
        ["(2/5)^3", r"\left(\frac{2}{5}\right)^{3}", "(^ 2/5 3)"],
        ["(-p)^2", "(-p)^{2}", "(^ (- p) 2)"],
        ["(p^2)^3", "(p^{2})^{3}", "(^ (^ p 2) 3)"],
        [
            "-p^2*(-q) + p^(-1)*2",
            r"-p^{2} (-q) + p^{-1} \cdot 2",
            "(+ (* (- (^ p 2)) (- q)) (* (^ p -1) 2))",
        ],
        [
            "a1*(a2*a3 + b2) + b1*a3",
            "a_{1} (a_{2} a_{3} + b_{2}) + b_{1} a_{3}",
            "(+ (* a1 (+ (* a2 a3) b2)) (* b1 a3))",
        ],
    ];
    for [text, latex, sexpr] in cases {
        let original = expr(text);
        let printed = READABLE.map(|format| write(&original, format));
        assert_eq!(printed, [text, text, latex, sexpr]);
        assert!(printed.iter().all(|printed| value(&expr(printed)) == value(&original)));
    }
}

#[test]
fn shared_form_keeps_the_grouping_and_text_drops_it() {
    let grouped = expr("a*(b*c) + (t1 + b*c) + 2/(5) + 2/5");
    assert_eq!(write(&grouped, Format::Text), "a*b*c + t1 + b*c + 2/5 + 2/5");
    assert_eq!(write(&grouped, Format::Shared), "tt1 = b*c\na*tt1 + (t1 + tt1) + 2/(5) + 2/5");
}

#[test]
fn every_label_stays_one_variable() {
    let sum = AWKWARD_LABELS.map(write_label).join(" + ");
    let original = expr(&format!("({sum})*({sum})"));
    assert!(original.variables().eq(AWKWARD_LABELS));
    for format in READABLE {
        let printed = write(&original, format);
        assert!(expr(&printed) == original, "{printed}");
        assert!(!printed.contains(['\u{1b}', '\u{202e}']), "{printed}");
    }
}

#[test]
fn a_doubling_program_is_counted_and_not_written_out() {
    let steps: String = (1..=70).map(|i| format!("t{i} = t{0}*(t{0}+1)\n", i - 1)).collect();
    let program = expr(&format!("t0 = x\n{steps}t70"));
    assert_eq!(program.size().operations, 140);
    assert_eq!(program.size().terms.to_string(), "1180591620717411303424");
    for format in [Format::Text, Format::Latex, Format::Sexpr] {
        assert_eq!(
            write_expr(&program, format, &Limits::default()).unwrap_err().limit(),
            Limit::OutputBytes
        );
    }
    assert!(expr(&write(&program, Format::Shared)) == program);
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn printing_keeps_the_value(original in expression(5)) {
        for format in READABLE {
            let printed = write(&original, format);
            prop_assert_eq!(InputFormat::guess(&printed, None), InputFormat::Expr, "{}", printed);
            prop_assert_eq!(value(&expr(&printed)), value(&original), "{}", printed);
        }
    }

    #[test]
    fn printing_keeps_the_order_of_factors(original in polynomial(3)) {
        for format in READABLE {
            prop_assert_eq!(expand_in_order(&expr(&write(&original, format))), expand_in_order(&original));
        }
    }

    #[test]
    fn shared_form_keeps_every_size(original in expression(5)) {
        prop_assert_eq!(expr(&write(&original, Format::Shared)).size(), original.size());
    }

    #[test]
    fn the_limit_on_output_is_exact(original in expression(4)) {
        for format in READABLE.into_iter().chain([Format::C, Format::Rust, Format::Python]) {
            let length = write(&original, format).len() as u64;
            let fits = |bytes| write_expr(&original, format, &Limits::default().with(Limit::OutputBytes, bytes)).is_ok();
            prop_assert!(fits(length) && !fits(length - 1));
        }
    }
}

#[test]
fn display_writes_text_until_that_is_too_long() {
    assert_eq!(expr("a*(b+c)").to_string(), "a*(b + c)");
    let squarings: String =
        (1..=70).map(|step| format!("t{step} = t{0}*(t{0} + 1)\n", step - 1)).collect();
    let huge = expr(&format!("{squarings}t70"));
    assert_eq!(expr(&huge.to_string()), huge);
}
