//! The encoder against a disassembler. The text that `objdump` makes of the code is carried out by
//! an [`emulator`], so both instruction sets are checked from end to end on any x86-64 processor.

mod emulator;

use std::collections::BTreeSet;
use std::process::Command;

use super::encode::{Code, encode};
use super::instruction::{InstructionSet, Target};
use super::{compile, executable};
use crate::eval::batch::dataflow::Dataflow;
use crate::eval::batch::tests::{is_same, random_column, random_tape};
use crate::eval::batch::{Arithmetic, lower};
use crate::eval::{Tape, math};
use crate::random::Rng;
use emulator::Machine;

const SETS: [InstructionSet; 2] = [InstructionSet::Avx2, InstructionSet::Avx512];

fn disassemble(code: &Code) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &code.bytes).unwrap();
    let mut objdump = Command::new("objdump");
    objdump.args(["-D", "-bbinary", "-mi386:x86-64", "-Mintel", "--no-show-raw-insn"]);
    let output = objdump.arg(format!("--start-address={}", code.entry)).arg(file.path()).output();
    String::from_utf8(output.expect("objdump comes with the C compiler").stdout).unwrap()
}

/// The outputs, as far as the code computes them, and its listing.
fn emulate(dataflow: &Dataflow, target: Target, columns: &[Vec<f64>]) -> (Vec<Vec<f64>>, String) {
    let code = encode(&compile(dataflow, target.set), target, executable::helper).unwrap();
    let (listing, points) = (disassemble(&code), columns[0].len());
    let mut machine = Machine::new(&code.bytes, target.set.lanes());
    let bits = |column: &Vec<f64>| Vec::from_iter(column.iter().map(|value| value.to_bits()));
    let mut addresses: Vec<u64> = columns.iter().map(|it| machine.map(bits(it), false)).collect();
    addresses.truncate(code.extent.inputs);
    let outputs =
        Vec::from_iter(dataflow.outputs.iter().map(|_| machine.map(vec![0; points], true)));
    let table = machine.map([addresses, outputs.clone()].concat(), false);
    let frame = machine.map(vec![0; code.extent.slots * target.set.lanes()], true);
    let done = machine.call(&listing, [table, frame, 8 * points as u64]) / 8;
    let column = |start| (0..done).map(|at| f64::from_bits(machine.read(start + 8 * at))).collect();
    (outputs.into_iter().map(column).collect(), listing)
}

#[test]
fn the_disassembly_computes_what_the_scalar_interpreter_does() {
    const POINTS: usize = 16;
    for set in SETS {
        let mut words = BTreeSet::new();
        for (seed, steps) in (0..).zip([3, 8, 15, 40, 150, 500, 500, 900]) {
            let mut rng = Rng::new(seed);
            let tape = random_tape(&mut rng, 3 + steps / 20, steps);
            let arithmetic = Arithmetic { fuses: seed % 2 == 1, follows_ieee: true };
            let mut dataflow = lower::lower(&tape, arithmetic).unwrap();
            keep_within_routines(&mut dataflow);
            let columns = Vec::from_iter(tape.variables().map(|_| random_column(&mut rng, POINTS)));
            let (outputs, listing) =
                emulate(&dataflow, Target { set, prefetches: seed % 3 == 0 }, &columns);
            let mut values = Vec::new();
            for point in 0..POINTS {
                dataflow
                    .run(&Vec::from_iter(columns.iter().map(|it| it[point])), &mut values)
                    .unwrap();
                for (column, &output) in outputs.iter().zip(&dataflow.outputs) {
                    assert!(
                        is_same(column[point], values[output as usize]),
                        "{set:?}, seed {seed}"
                    );
                }
            }
            words.extend(listing.split(|c: char| !c.is_alphanumeric()).map(str::to_owned));
        }
        let last_register = if set == InstructionSet::Avx2 { "ymm15" } else { "zmm31" };
        let fused = ["vfmadd", "vfmsub", "vfnmadd"]
            .map(|it| [132, 213, 231].map(|form| format!("{it}{form}pd")));
        let others = [
            last_register,
            "vsqrtpd",
            "vpsubq",
            "vpsrlq",
            "vorpd",
            "vcmpunordpd",
            "call",
            "prefetcht0",
        ];
        for word in fused.as_flattened().iter().map(String::as_str).chain(others) {
            assert!(words.contains(word), "no program for {set:?} used {word}");
        }
    }
}

/// A guard that gave up would leave nothing to compare, so a guarded call gets an argument between
/// 0 and 1. Two new nodes make that, in place of the first two such calls.
fn keep_within_routines(dataflow: &mut Dataflow) {
    use crate::eval::batch::dataflow::Node::Call;
    use crate::expr::Function::{Exp, Tanh};
    let mut made = Vec::new();
    for (id, node) in (0..).zip(&mut dataflow.nodes) {
        let Call(function, _) = *node else { continue };
        if math::gaps(&math::Scalar, function, [0.0; 2]) != [None; 3] {
            *node = match made[..] {
                [] => Call(Exp, [0, 0]),
                [positive] => Call(Tanh, [positive; 2]),
                [_, small, ..] => Call(function, [small; 2]),
            };
            made.push(id);
        }
    }
}

#[test]
fn a_guard_stops_at_the_vector_of_its_lane() {
    let dataflow =
        lower::lower(&Tape::new(&"1/x".parse().unwrap()), Arithmetic::default()).unwrap();
    for set in SETS {
        for zero_at in [0, 3, 7, 8, 13, 23] {
            let column = Vec::from_iter((0..24).map(|at| if at == zero_at { -0.0 } else { 4.0 }));
            let (outputs, _) = emulate(&dataflow, Target { set, prefetches: false }, &[column]);
            assert_eq!(outputs, [vec![0.25; zero_at / set.lanes() * set.lanes()]]);
        }
    }
}
