//! Generated functions compile without a warning and give the right values.

use std::path::Path;
use std::process::Command;

use num_rational::BigRational;
use num_traits::ToPrimitive;
use pathsum::expr::Expr;
use pathsum::graph::Family;
use pathsum::io::{Format, write_label};
use pathsum::methods::Method;

use crate::common::value_at;
use crate::{AWKWARD_LABELS, expr, write};

fn samples() -> Vec<Expr> {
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
    let dfs = Method::Dfs.apply(&Family::Fibonacci(30).build().unwrap()).unwrap();
    texts.into_iter().map(expr).chain([dfs]).collect()
}

/// The programs work out the same weight from the label that they were given.
fn weight(label: &str) -> BigRational {
    let hash = label.bytes().fold(7, |hash, byte| (hash * 31 + u32::from(byte)) % 61);
    BigRational::new((hash + 1).into(), 16.into())
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn assert_values(compiler: &str, flags: &[&str], file: &str, program: &str) {
    let folder = tempfile::tempdir_in(Path::new(env!("CARGO_TARGET_TMPDIR"))).unwrap();
    std::fs::write(folder.path().join(file), program).unwrap();
    run(Command::new(compiler).current_dir(&folder).args(flags).args([file, "-o", "program"]));
    let printed = run(&mut Command::new(folder.path().join("program")));
    assert_eq!(printed.lines().count(), samples().len());
    for (line, sample) in printed.lines().zip(samples()) {
        let expected = value_at(&sample, weight).unwrap().to_f64().unwrap();
        assert!(
            (line.parse::<f64>().unwrap() / expected - 1.0).abs() < 1e-12,
            "{line} is not {expected}"
        );
    }
}

#[test]
fn c_compiles_and_agrees() {
    let (mut functions, mut calls) = (String::new(), String::new());
    for (index, sample) in samples().iter().enumerate() {
        functions += &(write(sample, Format::C).replace("pathsum", &format!("f{index}")) + "\n");
        calls += &format!("show(f{index}, f{index}_variables);\n");
    }
    let program = format!(
        r#"#include <stdio.h>
        {functions}
        static void show(double (*f)(const double *), const char *const *names) {{
            double values[100] = {{0}};
            for (int i = 0; names[i]; i++) {{
                unsigned hash = 7;
                for (const char *c = names[i]; *c; c++) hash = (hash * 31 + (unsigned char)*c) % 61;
                values[i] = (hash + 1) / 16.0;
            }}
            printf("%.17g\n", f(values));
        }}
        int main(void) {{ {calls} }}
        "#
    );
    assert_values(
        "cc",
        &["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"],
        "program.c",
        &program,
    );
}

#[test]
fn rust_compiles_and_agrees() {
    let (mut modules, mut calls) = (String::new(), String::new());
    for (index, sample) in samples().iter().enumerate() {
        modules += &format!("mod m{index} {{\n{}\n}}\n", write(sample, Format::Rust));
        calls += &format!(
            "println!(\"{{}}\", m{index}::pathsum(&m{index}::PATHSUM_VARIABLES.map(weight)));\n"
        );
    }
    let program = format!(
        "{modules}
        fn weight(label: &str) -> f64 {{
            f64::from(label.bytes().fold(7, |hash, byte| (hash * 31 + u32::from(byte)) % 61) + 1) / 16.0
        }}
        fn main() {{ {calls} }}"
    );
    assert_values("rustc", &["--edition=2021", "-Dwarnings"], "program.rs", &program);
}

#[test]
fn each_operation_is_written_once() {
    for sample in [expr("(a + b)^13*(a + b) - c^-2"), samples().pop().unwrap()] {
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
