//! Batches in `f64` against gcc, against reading alone, and against themselves on one thread.

use std::fmt::Write;
use std::process::Command;
use std::time::Instant;

use pathsum::Limits;
use pathsum::eval::{Batch, Plan, Tape};
use pathsum::expr::Expr;
use pathsum::graph::Family;
use pathsum::io::{Format, write_expr};
use pathsum::methods::Method;

use crate::{Outcome, best_of_rounds, gcc, row, run, timed};

const GCC: &str = "gcc -O3 -march=native";

pub fn compare() -> Outcome {
    for n in [64, 256] {
        against_gcc(n)?;
    }
    let tape = Tape::new(&Method::Paths.apply(&Family::Fibonacci(16).build()?)?);
    let table = Table::new(tape.variables().len(), 1 << 16);
    let [two, one] = best_of_rounds(|| Ok([table.time(&tape, 2)?.0, table.time(&tape, 1)?.0]))?;
    row("f64, `paths`, n = 16, two threads", two, "one thread", one);
    Ok(())
}

fn against_gcc(n: usize) -> Outcome {
    let dag = Family::Fibonacci(n).build()?;
    let expr = Method::Decomposition.apply(&dag)?;
    let (tape, sweep) = (Tape::new(&expr), Tape::for_graph(&dag, Plan::Sweep));
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("expression.h"), loop_body(&expr)?)?;
    let (compiling, peer) = timed(|| gcc("floats.c", folder.path(), "-lm"));
    let peer = peer?;

    let variables = tape.variables().len();
    let filling = |bytes: usize| bytes / size_of::<f64>() / variables / 32 * 32;
    let sizes = [
        ("256 KiB of points", filling(256 << 10)),
        ("1,024 points", 1024),
        ("512 MiB of points", filling(512 << 20)),
    ];
    for (size, points) in sizes {
        let table = Table::new(variables, points);
        let [ours, swept, compiled, in_order, interleaved] = best_of_rounds(|| {
            let shape = [variables, points, table.stride].map(|number| number.to_string());
            let printed = run(Command::new(&peer).args(shape))?;
            let theirs: Vec<f64> =
                printed.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
            let (ours, swept) = (table.time(&tape, 1)?, table.time(&sweep, 1)?);
            for (_, sum) in [ours, swept] {
                assert!((sum / theirs[0] - 1.0).abs() < 1e-9, "{sum} is not gcc's {}", theirs[0]);
            }
            let each = |column: usize| theirs[column] / points as f64;
            Ok([ours.0, swept.0, each(1), each(2), each(3)])
        })?;
        row(&format!("f64, `decomposition`, n = {n}, {size}"), ours, GCC, compiled);
        if points > 1024 {
            row(&format!("f64, `auto`, n = {n}, {size}"), swept, "reading them in order", in_order);
            row("the same", swept, "reading them in four streams", interleaved);
        }
    }
    let set_up =
        || Method::Decomposition.apply(&dag).map(|expr| drop(Batch::new(&Tape::new(&expr))));
    let [setting_up] = best_of_rounds(|| Ok([timed(set_up).0]))?;
    row(&format!("set-up of `decomposition`, n = {n}"), setting_up, GCC, compiling);
    Ok(())
}

/// C statements that compute `result[i]` from the columns in `x`.
fn loop_body(expr: &Expr) -> Outcome<String> {
    let mut body = String::new();
    for (column, name) in expr.variables().enumerate() {
        writeln!(body, "#define {name} x[{column} * step + i]")?;
    }
    for line in write_expr(expr, Format::Shared, &Limits::default())?.lines() {
        writeln!(body, "{} {line};", if line.contains('=') { "double" } else { "result[i] =" })?;
    }
    Ok(body)
}

/// The same columns as in `floats.c`: aligned, and an odd number of cache lines apart.
struct Table {
    storage: Vec<f64>,
    skip: usize,
    stride: usize,
    points: usize,
}

impl Table {
    fn new(variables: usize, points: usize) -> Self {
        let stride = points.next_multiple_of(16) + 8;
        let mut storage = vec![0.0; variables * stride + 7];
        let skip = storage.as_ptr().align_offset(64);
        for (index, value) in storage[skip..].iter_mut().enumerate() {
            *value = 0.25 + (index % 127) as f64 / 256.0;
        }
        Self { storage, skip, stride, points }
    }

    /// The least seconds a point, and the sum of the results.
    fn time(&self, tape: &Tape, threads: usize) -> Outcome<(f64, f64)> {
        let columns = self.storage[self.skip..].chunks_exact(self.stride);
        let columns: Vec<&[f64]> = columns.map(|column| &column[..self.points]).collect();
        let (mut batch, mut results) = (Batch::new(tape).threads(threads), vec![0.0; self.points]);
        let (start, mut runs, mut best) = (Instant::now(), 0, f64::INFINITY);
        while runs < 3 || start.elapsed().as_secs_f64() < 0.2 {
            let (seconds, outcome) = timed(|| batch.evaluate(&columns, &mut results));
            outcome?;
            (runs, best) = (runs + 1, best.min(seconds));
        }
        Ok((best / self.points as f64, results.iter().sum()))
    }
}
