//! The vectorised functions: their time against glibc's, and their error against `long double`.

use std::fs::{self, File};
use std::iter::repeat;
use std::process::Command;

use pathsum::eval::{Backend, Batch, Tape};
use pathsum::expr::Program;

use crate::floats::{IN_CACHE, against_gcc};
use crate::{Outcome, gcc, run, show};

const SAMPLES: usize = 2_000_000;

/// From a number between 0 and 1 to an argument.
type Spread = fn(f64) -> f64;

fn any_size(u: f64) -> f64 {
    (2097.0 * u - 1074.0).exp2()
}

pub fn compare() -> Outcome {
    let angles: &[Spread] = &[|u| 14.0 * u - 7.0, |u| 1.4e8 * u - 7e7, any_size];
    let growths: &[Spread] = &[|u| 4.0 * u - 2.0, |u| 1454.0 * u - 745.0, any_size];
    let sizes: &[Spread] = &[|u| 0.5 + 1.5 * u, |u| 20.0 * u, any_size];
    let sines: &[Spread] = &[|u| 2.0 * u - 1.0];
    let functions = [
        (angles, &["sin(x)", "cos(x)", "tan(x)"][..]),
        (sines, &["asin(x)", "acos(x)"]),
        (angles, &["atan(x)", "atan2(x, y)"]),
        (growths, &["exp(x)", "sinh(x)", "cosh(x)", "tanh(x)"]),
        (sizes, &["log(x)", "sqrt(x)", "pow(x, y)"]),
    ];
    println!(
        "\n| function | largest error, ulps | native | ÷ glibc's vectors |\n|---|--:|--:|--:|"
    );
    for (spreads, call) in functions.iter().flat_map(|it| repeat(it.0).zip(it.1)) {
        let program: Program = call.parse()?;
        let [native, _, glibc] = against_gcc(&program, false, IN_CACHE / 8)?;
        let error = largest_error(call, &Tape::for_program(&program), spreads)?;
        println!("| `{call}` | {error:.2} | {} | {:.2} |", show(native), native / glibc);
    }
    Ok(())
}

fn largest_error(call: &str, tape: &Tape, spreads: &[Spread]) -> Outcome<f64> {
    let even = |k: usize| (k as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) as f64 / u64::MAX as f64;
    let xs = Vec::from_iter((0..SAMPLES).map(|k| spreads[k % spreads.len()](even(k + 1))));
    let ys = Vec::from_iter((0..SAMPLES).map(|k| 34.0 * even(k * k) - 17.0));
    let mut results = vec![0.0; SAMPLES];
    Batch::new(tape)
        .backend(Backend::Native)
        .evaluate(&[&xs[..], &ys][..tape.variables().len()], &mut results)?;
    let rows = (0..SAMPLES).flat_map(|k| [xs[k], ys[k], results[k]]);
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, Vec::from_iter(rows.flat_map(f64::to_ne_bytes)))?;
    let (judge, _) = gcc(include_str!("ulps.c"), &[&format!("-DCALL={call}"), "-lm"])?;
    Ok(run(Command::new(judge).stdin(File::open(&file)?))?.trim().parse()?)
}
