//! The vectorised functions: their time against glibc's, and their error against `long double`.

use std::fs::{self, File};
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
    let functions: [(_, &[Spread]); 5] = [
        ("sin(x)", angles),
        ("cos(x)", angles),
        ("exp(x)", &[|u| 4.0 * u - 2.0, |u| 1454.0 * u - 745.0]),
        ("log(x)", &[|u| 0.5 + 1.5 * u, any_size]),
        ("sqrt(x)", &[any_size]),
    ];
    println!(
        "\n| function | largest error, ulps | native | ÷ glibc's vectors |\n|---|--:|--:|--:|"
    );
    for (call, spreads) in functions {
        let program: Program = call.parse()?;
        let [native, _, glibc] = against_gcc(&program, false, IN_CACHE / 16)?;
        let error = largest_error(call, &Tape::for_program(&program), spreads)?;
        println!("| `{call}` | {error:.2} | {} | {:.2} |", show(native), native / glibc);
    }
    Ok(())
}

fn largest_error(call: &str, tape: &Tape, spreads: &[Spread]) -> Outcome<f64> {
    let even = |k: usize| (k as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) as f64 / u64::MAX as f64;
    let xs = Vec::from_iter((0..SAMPLES).map(|k| spreads[k % spreads.len()](even(k + 1))));
    let mut results = vec![0.0; SAMPLES];
    Batch::new(tape).backend(Backend::Native).evaluate(&[&xs], &mut results)?;
    let pairs = xs.iter().zip(&results).flat_map(|(x, result)| [x, result]);
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, Vec::from_iter(pairs.flat_map(|value| value.to_ne_bytes())))?;
    let (judge, _) = gcc(include_str!("ulps.c"), &[&format!("-DCALL={call}"), "-lm"])?;
    Ok(run(Command::new(judge).stdin(File::open(&file)?))?.trim().parse()?)
}
