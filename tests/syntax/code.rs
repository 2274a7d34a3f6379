//! Generated functions compile without a warning and give the right values.

use std::f64::consts::{PI, SQRT_2};
use std::path::Path;
use std::process::Command;

use num_rational::BigRational;
use num_traits::ToPrimitive;
use pathsum::expr::{Expr, Program};
use pathsum::graph::Family;
use pathsum::io::{Format, Writer, write_label};
use pathsum::methods::Method;

use crate::common::value_at;
use crate::{AWKWARD_LABELS, expr, program, write};

/// The generated programs work out the same weight from the label that they were given.
fn weight(label: &str) -> BigRational {
    let hash = label.bytes().fold(7, |hash, byte| (hash * 31 + u32::from(byte)) % 61);
    BigRational::new((hash + 1).into(), 16.into())
}

fn formula(family: &str, method: Method) -> Expr {
    method.apply(&family.parse::<Family>().unwrap().build().unwrap()).unwrap()
}

/// A program, and the value of each output.
type Sample = (Program, Vec<f64>);

fn samples() -> Vec<Sample> {
    let weighted =
        AWKWARD_LABELS.iter().zip(1..).map(|(label, k)| format!("{k}*{}", write_label(label)));
    let texts = [
        "p/(q*r) + (p - (q - r)) + (2/5)^3 + (-p)^2 + (p^2)^3",
        "-(-x)*y^-3 - -z^7 + w^0 + 1/(2) + 10^30/10^29",
        "7",
        "x",
        &weighted.collect::<Vec<_>>().join(" + "),
        &format!("{}y{}", "1 + x/(".repeat(300), ")".repeat(300)),
    ];
    let exact = |expr: Expr| {
        let value = value_at(&expr, weight).unwrap().to_f64().unwrap();
        (expr.into(), vec![value])
    };
    let rational = texts.into_iter().map(expr).chain([formula("fib:30", Method::Dfs)]);
    rational.map(exact).chain([every_function(), long_recurrence()]).collect()
}

fn every_function() -> Sample {
    let [x, y] = ["x", "y"].map(|name| weight(name).to_f64().unwrap());
    let outputs = [
        ("sin(x) + 2*cos(y) + 3*tan(x)", x.sin() + 2.0 * y.cos() + 3.0 * x.tan()),
        ("asin(x/9) + 2*acos(y/9)", (x / 9.0).asin() + 2.0 * (y / 9.0).acos()),
        ("atan(x) + 2*atan2(x, -y)", x.atan() + 2.0 * x.atan2(-y)),
        ("sinh(x) + 2*cosh(y) + 3*tanh(x)", x.sinh() + 2.0 * y.cosh() + 3.0 * x.tanh()),
        (
            "exp(x)*log(y) + sqrt(2) + x^y + 2^(1/3)",
            x.exp() * y.ln() + SQRT_2 + x.powf(y) + 2f64.cbrt(),
        ),
        ("abs(-x) + sign(-y) + 3*sign(x - x)", x - 1.0),
        ("min(x, y) + 2*max(x, y)", x.min(y) + 2.0 * x.max(y)),
        ("erf(x/x)*pi", 0.842_700_792_949_714_9 * PI),
        ("blend(x, y)/blend(y, 1)", (x + 2.0 * y) / (y + 2.0)),
        ("x", x),
        ("5", 5.0),
    ];
    let texts = outputs.map(|(text, _)| text);
    (program(&format!("[{}]", texts.join(", "))), outputs.map(|(_, value)| value).into())
}

/// Long enough to be cut into parts, with outputs in several of them.
fn long_recurrence() -> Sample {
    let x = weight("x").to_f64().unwrap();
    let (mut text, mut states, mut outputs) = ("s0 = x\n".to_owned(), vec![x], Vec::new());
    for step in 1..=1200 {
        let (last, early) = (step - 1, step / 2);
        text += &format!("s{step} = cos(s{last})/2 + s{last}*s{early}/9\n");
        states.push(states[last].cos() / 2.0 + states[last] * states[early] / 9.0);
        if step % 400 == 0 {
            text += &format!("f{step} = s{step}*x\n");
            outputs.push(states[step] * x);
        }
    }
    (program(&text), outputs)
}

fn code(program: &Program, format: Format, name: &str) -> String {
    Writer::new(format).function_name(name.parse().unwrap()).write(program).unwrap().value + "\n"
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// `command` compiles `file`, whose program must print a line for each output of each sample.
fn assert_values(command: &str, file: &str, program: &str, samples: &[Sample]) {
    let folder = tempfile::tempdir_in(Path::new(env!("CARGO_TARGET_TMPDIR"))).unwrap();
    std::fs::write(folder.path().join(file), program).unwrap();
    let (compiler, flags) = command.split_once(' ').unwrap();
    run(Command::new(compiler)
        .current_dir(&folder)
        .args([file, "-o", "program"])
        .args(flags.split(' ')));
    let printed = run(&mut Command::new(folder.path().join("program")));
    let expected = samples.iter().flat_map(|(_, values)| values);
    assert_eq!(printed.lines().count(), expected.clone().count());
    for (line, expected) in printed.lines().zip(expected) {
        assert!(
            (line.parse::<f64>().unwrap() / expected - 1.0).abs() < 1e-12,
            "{line} is not {expected}"
        );
    }
}

#[test]
fn c_compiles_and_agrees() {
    let (samples, mut functions, mut calls) = (samples(), String::new(), String::new());
    for (index, (sample, values)) in samples.iter().enumerate() {
        let f = format!("sample{index}");
        functions += &code(sample, Format::C, &f);
        calls += &match values.len() {
            1 => format!("show({f}(weights({f}_variables)));\n"),
            _ => format!(
                "{f}(weights({f}_variables), out); for (int i = 0; {f}_outputs[i]; i++) show(out[i]);\n"
            ),
        };
    }
    let program = format!(
        r#"#include <stdio.h>
        {functions}
        double blend(double a, double b) {{ return a + 2 * b; }}
        static void show(double value) {{ printf("%.17g\n", value); }}
        static const double *weights(const char *const *names) {{
            static double values[100];
            for (int i = 0; names[i]; i++) {{
                unsigned hash = 7;
                for (const char *c = names[i]; *c; c++) hash = (hash * 31 + (unsigned char)*c) % 61;
                values[i] = (hash + 1) / 16.0;
            }}
            return values;
        }}
        int main(void) {{ double out[100]; {calls} }}
        "#
    );
    let command = "cc -std=c99 -Wall -Wextra -pedantic -Werror -lm";
    assert_values(command, "program.c", &program, &samples);
}

#[test]
fn rust_compiles_and_agrees() {
    // With debug information, rustc overflows its stack on this in one function.
    let grid = formula("grid:20x20", Method::Decomposition);
    let value = value_at(&formula("grid:20x20", Method::Dfs), weight).unwrap().to_f64().unwrap();
    let samples = [samples(), vec![(grid.into(), vec![value])]].concat();
    let (mut functions, mut calls) = (String::new(), String::new());
    for (index, (sample, values)) in samples.iter().enumerate() {
        let (f, weights) =
            (format!("sample{index}"), format!("&SAMPLE{index}_VARIABLES.map(weight)"));
        functions += &code(sample, Format::Rust, &f);
        calls += &match values.len() {
            1 => format!("show(&[{f}({weights})]);\n"),
            _ => format!(
                "let mut out = SAMPLE{index}_OUTPUTS.map(|_| 0.0); {f}({weights}, &mut out); show(&out);\n"
            ),
        };
    }
    let program = format!(
        r#"{functions}
        fn blend(a: f64, b: f64) -> f64 {{ a + 2.0 * b }}
        fn show(values: &[f64]) {{ values.iter().for_each(|value| println!("{{value}}")) }}
        fn weight(label: &str) -> f64 {{
            f64::from(label.bytes().fold(7, |hash, byte| (hash * 31 + u32::from(byte)) % 61) + 1) / 16.0
        }}
        fn main() {{ {calls} }}"#
    );
    assert_values("rustc --edition=2021 -g -Dwarnings", "program.rs", &program, &samples);
}

#[test]
fn names_stay_legible() {
    let greek = expr("α*β + γ");
    assert!(write(&greek, Format::Python).contains("return α * β + γ"));
    assert!(write(&greek, Format::C).contains("return v_alpha * v_beta + v_gamma;"));
}

#[test]
fn each_operation_is_written_once() {
    for sample in [expr("(a + b)^13*(a + b) - c^-2"), formula("fib:30", Method::Dfs)] {
        let code = write(&sample, Format::Rust);
        let written: usize =
            [" + ", " - ", " * ", " / "].map(|sign| code.matches(sign).count()).iter().sum();
        assert_eq!(written as u64, sample.size().operations);
    }
}

#[test]
fn variables_come_in_natural_order() {
    assert!(write(&expr("b1*a10 + a2"), Format::Python).contains("def pathsum(a2, a10, b1):"));
}
