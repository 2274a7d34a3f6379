//! Printed expressions read back with their meaning.

use num_traits::ToPrimitive;
use pathsum::egg::RecExpr;
use pathsum::expr::{Builder, Expr, Function, Part, Program};
use pathsum::io::{Constants, Format, InputFormat, Writer, write_expr, write_label, write_program};
use pathsum::shorten::Term;
use pathsum::{Limit, Limits};
use proptest::prelude::*;

use crate::common::{config, expand_in_order, expression, polynomial, value_at};
use crate::{AWKWARD_LABELS, expr, number, program, write};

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

#[test]
fn latex_is_typeset_as_mathematics() {
    let cases = [
        ("x_1*alpha", r"x_1 \cdot \alpha{}"),
        ("θ2*k_on + sqrt(x)", r"\theta_{2} k_{\mathrm{on}} + \sqrt{x}"),
        ("sin(pi*t)^2 + q(t)", r"\sin(\pi t)^{2} + q{\left(t\right)}"),
    ];
    for (text, latex) in cases {
        assert_eq!(write(&expr(text), Format::Latex), latex);
        assert_eq!(expr(latex), expr(text));
    }
}

#[test]
fn egg_reads_a_numeric_label_as_a_variable() {
    let original = expr(r#""2"*"3" + x"#);
    let terms: RecExpr<Term> = write(&original, Format::Sexpr).parse().unwrap();
    assert_eq!(Expr::try_from(&terms).unwrap(), original);
}

#[test]
fn decimals_stay_decimals_on_request() {
    let text = "9.81*h + 6.674e-11*m + 1/3";
    let written = Writer::new(Format::Text).constants(Constants::of(text)).write(&program(text));
    assert_eq!(written.unwrap().value, text);
}

/// Names that the reader gives a meaning of their own somewhere.
const TELLING_NAMES: [&str; 20] = [
    "x", "f", "pi", "π", "e", "E", "M_PI", "sin", "real", "double", "return", "out", "t1", "x1",
    "x_1", "α", "alpha", "Eq", "2", "a b",
];

/// Each step makes a node from earlier ones. The last few are the outputs.
fn random_program() -> impl Strategy<Value = Program> {
    let names = |count| prop::sample::subsequence(TELLING_NAMES.to_vec(), count).prop_shuffle();
    let steps = prop::collection::vec((0..12usize, 0..64usize, 0..64usize), 1..8);
    (names(2..=2), names(2..=2), names(1..=3), steps).prop_map(
        |(variables, functions, outputs, steps)| {
            let builder = Builder::new();
            let mut nodes = Vec::from_iter(variables.iter().map(|name| builder.variable(name)));
            for (kind, left, right) in steps {
                let operands =
                    [left, right].map(|back| nodes[nodes.len() - 1 - back % nodes.len()]);
                let ([a, b], known) = (operands, Function::ALL[left % Function::ALL.len()]);
                nodes.push(match kind {
                    0 => a + b,
                    1 => a - b,
                    2 => a * b,
                    3 => a / b,
                    4 => -a,
                    5 => a.powi(2),
                    6 => builder.pi(),
                    7 => builder.integer(left % 4 + 2),
                    8 | 9 if known == Function::Pow => {
                        builder.call(known, &[a, b + nodes[0]]).unwrap()
                    }
                    8 | 9 => builder.call(known, &operands[..known.arity()]).unwrap(),
                    _ => builder
                        .call_unknown(functions[kind - 10], &operands[..=right % 2])
                        .unwrap_or(a),
                });
            }
            builder.program(outputs.into_iter().zip(nodes.into_iter().rev())).unwrap()
        },
    )
}

/// A value for each output, with each function replaced by a polynomial that its name decides.
fn fingerprints(program: &Program) -> Vec<f64> {
    let hash = |name: &str| {
        f64::from(name.bytes().fold(7, |hash, byte| (hash * 31 + u32::from(byte)) % 997)) / 1000.0
            + 0.5
    };
    let (view, mut values) = (program.view(), Vec::<f64>::new());
    for part in &view.parts {
        let call = |start: f64, arguments: &[usize]| {
            arguments.iter().fold(start, |value, &it| value * 0.7 + values[it].powi(2))
        };
        values.push(match *part {
            Part::Variable(name) => hash(name),
            Part::Constant(value) => value.to_f64().unwrap(),
            Part::Pi => std::f64::consts::PI,
            Part::Neg(a) => -values[a],
            Part::Add(a, b) => values[a] + values[b],
            Part::Sub(a, b) => values[a] - values[b],
            Part::Mul(a, b) => values[a] * values[b],
            Part::Div(a, b) => values[a] / values[b],
            Part::Pow(a, exponent) => values[a].powi(exponent as i32),
            Part::Call(function, ref arguments) => call(hash(function.name()), arguments),
            Part::UnknownCall(name, ref arguments) => call(-hash(name), arguments),
            _ => panic!("a new kind of part"),
        });
    }
    view.outputs.iter().map(|&output| values[output]).collect()
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn a_program_with_calls_reads_back_whatever_its_names(original in random_program()) {
        for format in READABLE {
            let printed = write_program(&original, format, &Limits::default()).unwrap();
            prop_assert_eq!(InputFormat::guess(&printed, None), InputFormat::Expr, "{}", printed);
            let read = program(&printed);
            prop_assert!(read.as_expr().is_some() || read.names().eq(original.names()), "{}", printed);
            prop_assert_eq!(read.sorted_variables(), original.sorted_variables(), "{}", printed);
            for (found, expected) in fingerprints(&read).into_iter().zip(fingerprints(&original)) {
                let agrees = (found - expected).abs() <= 1e-9 * (1.0 + expected.abs());
                prop_assert!(agrees || !expected.is_finite(), "{}", printed);
            }
        }
    }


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
