//! Exact values against GMP and plain `BigRational`.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use num_traits::{One, Zero};
use pathsum::eval::{Domain, Plan, Random, Tape, Value, Weights};
use pathsum::graph::Family;
use pathsum::num_rational::BigRational;
use rayon::ThreadPoolBuilder;

use crate::{Outcome, best_of, gcc, heading, row, run, show, timed};

const ROUNDS: usize = 5;

pub fn compare() -> Outcome {
    heading();
    let folder = tempfile::tempdir()?;
    let (gmp, _) = gcc(include_str!("gmp.c"), &["-lgmp"])?;
    let integers = Weights::new().random(Random::integers(0).bits(64));
    let rationals = Weights::new().random(Random::rationals(0).bits(32));

    let work = "`eval fib:100000 --random --bits 64`";
    let [one, all, printing, theirs] = against_gmp(&gmp, 100_000, &integers)?;
    row(work, all, "GMP, balanced product", theirs);
    row("the same on one thread", one, "GMP, balanced product", theirs);
    row("printing its 1.9 million digits", printing, "computing them", all);

    let [_, all, _, theirs] = against_gmp(&gmp, 10_000, &rationals)?;
    row("`eval fib:10000 --random=rational --bits 32`", all, "GMP, reduced once", theirs);

    let [ours, theirs] = quotient(&gmp)?;
    row("a quotient of two million-bit numbers, reduced", ours, "GMP", theirs);

    let pairs = pairs(300, &rationals);
    let (theirs, expected) = timed(|| plain_recurrence(&pairs));
    assert_eq!(evaluate(300, &rationals).to_string(), expected.to_string());
    let [ours] = best_of(ROUNDS, || Ok([timed(|| evaluate(300, &rationals)).0]))?;
    row("`eval fib:300 --random=rational --bits 32`", ours, "plain `BigRational`", theirs);

    whole_process(&folder.path().join("usage"))
}

/// All that `eval` does before it prints, from making the graph on.
fn evaluate(n: usize, weights: &Weights) -> Value {
    let dag = Family::Fibonacci(n).build().expect("a graph within the limits");
    let tape = Tape::for_graph(&dag, Plan::fastest(&dag, &Domain::Exact, weights));
    tape.evaluate(&Domain::Exact, weights).expect("a value within the limits")
}

/// The weights of `a_v` and `b_v` for each vertex but the last.
fn pairs(n: usize, weights: &Weights) -> Vec<[BigRational; 2]> {
    let weight = |letter, v| weights.get(&format!("{letter}{v}")).unwrap_or_default();
    (1..n)
        .map(|v| [weight('a', v), if v + 2 <= n { weight('b', v) } else { Zero::zero() }])
        .collect()
}

fn plain_recurrence(pairs: &[[BigRational; 2]]) -> BigRational {
    let step = |(near, far): (BigRational, BigRational), [a, b]: &[BigRational; 2]| {
        (a * &near + b * far, near)
    };
    pairs.iter().rev().fold((One::one(), Zero::zero()), step).0
}

/// Our times on one thread, on all, and for printing, and then GMP's.
fn against_gmp(gmp: &Path, n: usize, weights: &Weights) -> Outcome<[f64; 4]> {
    let lines: String = pairs(n, weights).iter().map(|[a, b]| format!("{a} {b}\n")).collect();
    let input = gmp.with_file_name("weights");
    fs::write(&input, format!("{}\n{lines}", n - 1))?;
    let one_thread = ThreadPoolBuilder::new().num_threads(1).build()?;
    best_of(ROUNDS, || {
        let (theirs, expected) = time_and_value(gmp, &input)?;
        let (one, _) = timed(|| one_thread.install(|| evaluate(n, weights)));
        let (all, value) = timed(|| evaluate(n, weights));
        let (printing, text) = timed(|| value.to_string());
        assert!(text == expected, "GMP has another value at n = {n}");
        Ok([one, all, printing, theirs])
    })
}

/// To GMP's program, a graph of one edge with the quotient as its weight.
fn quotient(gmp: &Path) -> Outcome<[f64; 2]> {
    let weights = Weights::new().random(Random::integers(0).bits(1_000_000));
    let [x, y] = ["x", "y"].map(|name| Value::Number(weights.get(name).unwrap_or_default()));
    let (input, tape) = (gmp.with_file_name("weights"), Tape::new(&"x/y".parse()?));
    fs::write(&input, format!("1\n{x}/{y} 0\n"))?;
    best_of(ROUNDS, || {
        let (theirs, expected) = time_and_value(gmp, &input)?;
        let (ours, value) = timed(|| tape.evaluate(&Domain::Exact, &weights));
        assert!(value?.to_string() == expected, "GMP has another quotient");
        Ok([ours, theirs])
    })
}

fn time_and_value(gmp: &Path, input: &Path) -> Outcome<(f64, String)> {
    let printed = run(Command::new(gmp).stdin(File::open(input)?))?;
    let (time, value) = printed.split_once('\n').ok_or("no time from GMP")?;
    Ok((time.parse()?, value.trim_end().to_owned()))
}

fn whole_process(report: &Path) -> Outcome {
    const ARGUMENTS: &str = "eval fib:1000000 --random --domain mod:2305843009213693951";
    let [seconds, kibibytes] = best_of(ROUNDS, || {
        let mut command = Command::new("time");
        command.args(["-f", "%M", "-o"]).arg(report).arg(env!("CARGO_BIN_EXE_pathsum"));
        let (seconds, outcome) = timed(|| run(command.args(ARGUMENTS.split(' '))));
        outcome?;
        Ok([seconds, fs::read_to_string(report)?.trim().parse()?])
    })?;
    let (time, megabytes) = (show(seconds), kibibytes * 1024.0 / 1e6);
    println!("| `{ARGUMENTS}`, whole process | {time}, {megabytes:.0} MB | | | |");
    Ok(())
}
