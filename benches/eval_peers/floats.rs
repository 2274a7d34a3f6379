//! Batches in `f64` against gcc, against reading alone, and against themselves on one thread.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use pathsum::eval::{Backend, Batch, Plan, Tape};
use pathsum::expr::{Part, Program};
use pathsum::graph::Family;
use pathsum::methods::Method;

use crate::peer::Peer;
use crate::table::{Table, least_time};
use crate::{Outcome, best_of, cached, heading, row, run, show, timed};

/// Half of the second level of cache, or less.
pub const IN_CACHE: usize = 256 << 10;
const FROM_MEMORY: usize = 512 << 20;

/// Each file of the folder, shortened.
pub fn programs(folder: &Path) -> Outcome {
    let mut files =
        std::fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<Outcome<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "txt"));
    files.sort();
    println!("\n| program | operations | native | ÷ gcc | both fused | tape ÷ gcc |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut ratios = [Vec::new(), Vec::new()];
    for file in files {
        let program = shortened(&file)?;
        let ([native, interpreted, gcc], [fused, _, fused_gcc]) =
            (against_gcc(&program, false, IN_CACHE)?, against_gcc(&program, true, IN_CACHE)?);
        let own = [native / gcc, fused / fused_gcc, interpreted / gcc];
        let (name, calls) = (file.file_stem().unwrap_or_default().display(), calls(&program));
        let mark = if calls { " (calls)" } else { "" };
        let operations = program.size().operations;
        println!("| `{name}`{mark} | {operations} | {} | {} |", show(native), cells(own));
        ratios[usize::from(calls)].push(own);
    }
    for (kind, ratios) in ["without", "with"].iter().zip(ratios).filter(|it| !it.1.is_empty()) {
        let mean =
            |at: usize| ratios.iter().map(|it| it[at].ln()).sum::<f64>() / ratios.len() as f64;
        println!(
            "| geometric mean {kind} calls | | | {} |",
            cells([0, 1, 2].map(|at| mean(at).exp()))
        );
    }
    Ok(())
}

fn cells(ratios: [f64; 3]) -> String {
    ratios.map(|ratio| format!("{ratio:.2}")).join(" | ")
}

fn shortened(file: &Path) -> Outcome<Program> {
    let short = cached(&std::fs::read_to_string(file)?, |short| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pathsum"));
        command.args(["shorten", "--cost", "operations", "--format", "shared"]).arg(file);
        run(command.arg("--output").arg(short)).map(drop)
    })?;
    Ok(std::fs::read_to_string(short)?.parse()?)
}

/// Whether some call has an argument that varies.
fn calls(program: &Program) -> bool {
    let mut varies: Vec<bool> = Vec::new();
    program.view().parts.iter().any(|part| {
        let inherits = part.operands().iter().any(|&operand| varies[operand]);
        varies.push(inherits || matches!(part, Part::Variable(_)));
        inherits && matches!(part, Part::Call(..))
    })
}

/// The seconds for a point on one thread: in machine code, on the tape, and by gcc.
pub fn against_gcc(program: &Program, fuses: bool, bytes: usize) -> Outcome<[f64; 3]> {
    let (tape, peer) = (Tape::for_program(program), Peer::new(program, fuses)?);
    let mut table = Table::filling(&tape, bytes);
    let (points, mut columns) = (table.points as f64, table.columns());
    let mut batches = [Backend::Native, Backend::Tape]
        .map(|backend| Batch::new(&tape).threads(1).fused(fuses).backend(backend));
    let tolerance = if fuses || program.has_calls() { 1e-6 } else { 0.0 };
    best_of(if bytes == FROM_MEMORY { 3 } else { 15 }, || {
        let theirs = least_time(peer.on(&mut columns));
        let expected = columns.take_sample();
        let [native, interpreted] = batches.each_mut().map(|batch| {
            let seconds = columns.time(batch);
            for (ours, &theirs) in columns.take_sample().into_iter().zip(&expected) {
                let is_close = (ours - theirs).abs() <= tolerance * theirs.abs().max(1.0);
                assert!(is_close, "{ours} is not gcc's {theirs}");
            }
            seconds
        });
        Ok([native, interpreted, theirs].map(|seconds| seconds / points))
    })
}

pub fn graphs() -> Outcome {
    heading();
    for n in [64, 256] {
        let dag = Family::Fibonacci(n).build()?;
        let program = Method::Decomposition.apply(&dag)?.into();
        for (place, bytes) in [("in cache", IN_CACHE), ("from memory", FROM_MEMORY)] {
            let [native, _, gcc] = against_gcc(&program, false, bytes)?;
            row(&format!("`decomposition`, n = {n}, {place}"), native, "gcc", gcc);
        }
        let [swept, read] = against_reading(&Tape::for_graph(&dag, Plan::Sweep))?;
        row(&format!("`auto`, n = {n}, from memory"), swept, "only reading the points", read);
    }
    let tape = Tape::new(&Method::Paths.apply(&Family::Fibonacci(16).build()?)?);
    let mut table = Table::filling(&tape, 16 << 20);
    let (points, mut columns) = (table.points as f64, table.columns());
    let mut batches = [2, 1].map(|threads| Batch::new(&tape).threads(threads));
    let [two, one] = best_of(15, || Ok(batches.each_mut().map(|it| columns.time(it) / points)))?;
    row("`paths`, n = 16, two threads", two, "one thread", one);
    Ok(())
}

fn against_reading(tape: &Tape) -> Outcome<[f64; 2]> {
    let (mut table, mut batch) = (Table::filling(tape, FROM_MEMORY), Batch::new(tape).threads(1));
    let (points, mut columns) = (table.points as f64, table.columns());
    best_of(3, || {
        // One core draws more from memory with several streams than with one.
        let read = least_time(|| {
            for [a, b, c, d] in columns.inputs.as_chunks().0 {
                let rows = a.iter().zip(*b).zip(c.iter().zip(*d));
                let bits = rows.map(|((a, b), (c, d))| [a, b, c, d].map(|it| it.to_bits()));
                black_box(bits.fold(0, |all, [a, b, c, d]| all ^ a ^ b ^ c ^ d));
            }
        });
        Ok([columns.time(&mut batch) / points, read / points])
    })
}

/// From an expression to machine code that is ready to run.
pub fn set_up() -> Outcome {
    println!("\n| operations | native | for each | tape | for each |\n|--:|--:|--:|--:|--:|");
    for n in [64, 600, 6_000, 60_000] {
        let expr = Method::Decomposition.apply(&Family::Fibonacci(n).build()?)?;
        let [native, interpreted] = best_of(5, || {
            let time =
                |backend| timed(|| Batch::new(&Tape::new(&expr)).backend(backend).prepare(1));
            let [native, interpreted] = [Backend::Native, Backend::Tape].map(time);
            Ok([native.1.map(|_| native.0)?, interpreted.0])
        })?;
        let operations = expr.size().operations;
        let cells = |seconds| format!("{} | {}", show(seconds), show(seconds / operations as f64));
        println!("| {operations} | {} | {} |", cells(native), cells(interpreted));
    }
    Ok(())
}
