//! Evaluation: the library, and the `eval` and `bench` commands.

#[path = "../common/mod.rs"]
mod common;

mod arrays;
mod backends;
mod batch;
#[cfg(feature = "cli")]
mod bench_command;
mod conformance;
#[cfg(feature = "cli")]
mod eval_command;
mod functions;
mod numbers;
mod plans;

use num_rational::BigRational;
use pathsum::eval::Tape;

fn tape(text: &str) -> Tape {
    Tape::new(&text.parse().expect("an expression"))
}

fn ratio(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

/// What the binary did.
#[cfg(feature = "cli")]
struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

#[cfg(feature = "cli")]
fn pathsum(arguments: &[&str], stdin: &str) -> Run {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_pathsum"));
    let output = command.args(arguments).write_stdin(stdin).output().expect("the binary runs");
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    Run { code: output.status.code().expect("an exit code"), stdout, stderr }
}
