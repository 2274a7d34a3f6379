//! Evaluation side by side with gcc, GMP and plain `BigRational`, as a Markdown table.
//!
//! `cargo bench --bench eval_peers` needs gcc, GMP's headers and GNU time. Add `-- f64` or
//! `-- exact` for half of the table. Each time is the best of several runs, and each peer's value
//! is checked against ours.

mod exact;
mod floats;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// We and the peer take turns, so that a busy moment on the machine does not favour one.
const ROUNDS: usize = 3;

fn main() -> Outcome {
    let skips = |other: &str| std::env::args().any(|argument| argument == other);
    println!("| work | pathsum | peer | its time | pathsum ÷ peer |\n|---|--:|---|--:|--:|");
    if !skips("exact") {
        floats::compare()?;
    }
    if !skips("f64") {
        exact::compare()?;
    }
    Ok(())
}

fn row(work: &str, ours: f64, peer: &str, theirs: f64) {
    let ratio = match ours / theirs {
        ratio if ratio < 0.01 => format!("1/{:.0}", 1.0 / ratio),
        ratio => format!("{ratio:.2}"),
    };
    println!("| {work} | {} | {peer} | {} | {ratio} |", show(ours), show(theirs));
}

fn show(seconds: f64) -> String {
    match seconds {
        ..1e-5 => format!("{:.0} ns", seconds * 1e9),
        ..1e-3 => format!("{:.0} µs", seconds * 1e6),
        ..0.1 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

/// The least of each time over the rounds.
fn best_of_rounds<const N: usize>(
    mut round: impl FnMut() -> Outcome<[f64; N]>,
) -> Outcome<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        best.iter_mut().zip(round()?).for_each(|(best, time)| *best = best.min(time));
    }
    Ok(best)
}

/// Standard output, if the command succeeds.
fn run(command: &mut Command) -> Outcome<String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// Builds a C file of this folder, with `folder` for its generated headers and for the program.
fn gcc(file: &str, folder: &Path, library: &str) -> Outcome<PathBuf> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/eval_peers").join(file);
    let program = folder.join("peer");
    let mut command = Command::new("gcc");
    command.args(["-O3", "-march=native", "-I"]).arg(folder).arg(source).arg(library);
    run(command.arg("-o").arg(&program))?;
    Ok(program)
}
