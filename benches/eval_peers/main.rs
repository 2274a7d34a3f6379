//! Evaluation side by side with gcc, GMP and plain `BigRational`, as Markdown tables.
//!
//! `cargo bench --bench eval_peers` needs Linux, gcc, GMP's headers and GNU time. After `--`, name
//! the tables that you want, or a folder of programs of your own. Each time is the best of several
//! runs, and each peer's value is checked against ours.

mod exact;
mod floats;
mod peer;
mod routines;
mod table;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const TABLES: [&str; 5] = ["programs", "graphs", "functions", "set-up", "exact"];

fn main() -> Outcome {
    let mut wanted = Vec::from_iter(std::env::args().skip(1).filter(|it| !it.starts_with('-')));
    if wanted.is_empty() {
        wanted.extend(TABLES.map(String::from));
    }
    wanted.iter().try_for_each(|table| match table.as_str() {
        "programs" => {
            floats::programs(&Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs"))
        }
        "graphs" => floats::graphs(),
        "functions" => routines::compare(),
        "set-up" => floats::set_up(),
        "exact" => exact::compare(),
        folder if Path::new(folder).is_dir() => floats::programs(Path::new(folder)),
        other => Err(format!("`{other}` is no folder, nor one of {}", TABLES.join(", ")).into()),
    })
}

fn heading() {
    println!("\n| work | pathsum | peer | its time | pathsum ÷ peer |\n|---|--:|---|--:|--:|");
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
        ..1e-7 => format!("{:.1} ns", seconds * 1e9),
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

/// The least of each time over the rounds. We and the peer take turns in each, so that a busy moment
/// on the machine does not favour one.
fn best_of<const N: usize>(
    rounds: usize,
    mut round: impl FnMut() -> Outcome<[f64; N]>,
) -> Outcome<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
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

/// The file that `make` writes for this text. It is kept in `target/tmp` for later runs.
fn cached(text: &str, make: impl FnOnce(&Path) -> Outcome) -> Outcome<PathBuf> {
    let name = blake3::hash(text.as_bytes()).to_hex();
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(&name[..16]);
    if !path.exists() {
        make(&path)?;
    }
    Ok(path)
}

/// Compiles C for this processor. Gives the result, and what gcc says of its loops.
fn gcc(source: &str, options: &[&str]) -> Outcome<(PathBuf, String)> {
    let program = cached(&format!("{options:?}{source}"), |program| {
        let [file, remarks] = ["c", "log"].map(|extension| program.with_extension(extension));
        std::fs::write(&file, source)?;
        let mut command = Command::new("gcc");
        command.args(["-O3", "-march=native", &format!("-fopt-info-vec={}", remarks.display())]);
        run(command.arg(file).args(options).arg("-o").arg(program)).map(drop)
    })?;
    let remarks = std::fs::read_to_string(program.with_extension("log")).unwrap_or_default();
    Ok((program, remarks))
}
