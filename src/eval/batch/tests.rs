//! What only the crate can choose: each instruction set of this processor, under each back end.

use pulp::Arch;

use super::dataflow::Node;
use super::*;
use crate::expr::{Builder, Function, Handle};
use crate::random::Rng;

fn instruction_sets() -> Vec<Arch> {
    #[cfg(target_arch = "x86_64")]
    let narrower = pulp::x86::V3::try_new().map(Arch::V3);
    #[cfg(not(target_arch = "x86_64"))]
    let narrower = None;
    [Arch::Scalar, Arch::new()].into_iter().chain(narrower).collect()
}

/// Every kind of operation, on operands from anywhere earlier, so that many values are alive.
pub(super) fn random_tape(rng: &mut Rng, variables: usize, steps: usize) -> Tape {
    let builder = Builder::new();
    let mut values: Vec<Handle<'_>> =
        (0..variables).map(|index| builder.variable(&format!("x{index}"))).collect();
    for step in 0..steps {
        let [a, b, c] = [(); 3].map(|()| values[rng.below(values.len())]);
        let function = Function::ALL[step % Function::ALL.len()];
        values.push(match rng.below(9) {
            0 => a + b,
            1 => a - b * c,
            2 => a * b - c,
            3 => a * b + c,
            4 => -a * b,
            5 => a / (b * b + 1),
            6 => (a + step as i64).powi(rng.below(6) as i32 - 2),
            _ => builder.call(function, &[a, b][..function.arity()]).unwrap(),
        });
    }
    let outputs = values.iter().rev().step_by(3).enumerate();
    Tape::for_program(&builder.program(outputs.map(|(at, &it)| (format!("y{at}"), it))).unwrap())
}

pub(super) fn random_column(rng: &mut Rng, points: usize) -> Vec<f64> {
    (0..points).map(|_| rng.next_u64() as f64 / u64::MAX as f64 * 4.0 - 2.0).collect()
}

pub(super) fn is_same(left: f64, right: f64) -> bool {
    left.to_bits() == right.to_bits() || (left.is_nan() && right.is_nan())
}

fn assert_agrees_with_scalar(tape: &Tape, fuses: bool) {
    const POINTS: usize = 101;
    let mut rng = Rng::new(1);
    let mut columns = Vec::from_iter(tape.variables().map(|_| random_column(&mut rng, POINTS)));
    columns[0][90..94].copy_from_slice(&[-0.0, f64::INFINITY, 5e-324, f64::MAX]);
    let columns: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
    let batch = Batch::new(tape).fused(fuses).ieee(true);
    let (dataflow, mut values) = (lower::lower(tape, batch.arithmetic).unwrap(), Vec::new());
    for (arch, backend) in instruction_sets()
        .into_iter()
        .flat_map(|arch| [(arch, Backend::Tape), (arch, Backend::Native)])
    {
        let mut results = vec![[0.0; POINTS]; tape.outputs().len()];
        let mut slices: Vec<&mut [f64]> = results.iter_mut().map(|it| &mut it[..]).collect();
        match (Batch { arch, ..batch.clone() })
            .backend(backend)
            .evaluate_outputs(&columns, &mut slices)
        {
            Err(BatchError::NoNativeCode { .. }) => continue,
            outcome => outcome.unwrap(),
        }
        for point in 0..POINTS {
            dataflow.run(&Vec::from_iter(columns.iter().map(|it| it[point])), &mut values).unwrap();
            for (result, &output) in results.iter().zip(&dataflow.outputs) {
                assert!(is_same(result[point], values[output as usize]), "{backend}, {arch:?}");
            }
        }
    }
}

#[test]
fn every_instruction_set_gives_the_bits_of_the_scalar_interpreter() {
    let products = ["a", "b*c", "d*a*b"]
        .into_iter()
        .flat_map(|left| ["d", "c*a", "c*d*b"].map(|right| format!("{left} + {right}")));
    for text in products.chain(["a", "a*b*c", "-a", "a - b", "a/b"].map(String::from)) {
        assert_agrees_with_scalar(&Tape::new(&text.parse().unwrap()), false);
    }
    for seed in 0..6 {
        assert_agrees_with_scalar(&random_tape(&mut Rng::new(seed), 12, 120), seed % 2 == 1);
    }
}

#[test]
fn a_recurrence_is_fused_only_where_its_inner_values_are_not_needed() {
    let steps = "t0 = a + b\nt1 = c - d\nt2 = a*t1 + b*t0\nt3 = t1*c + t2*d\n\
                 t4 = e*t3 + t2*a\nt5 = f*t3 + b*t4\n";
    let longer = "t6 = a*t5 + c*t4\nt7 = e*t6 + e*t5\nt8 = d*t7 + f*t6\nt9 = b*t8 + a*t7\nt9";
    for (ending, fused) in
        [("t5 - t4", 1), (longer, 2), ("t5 - t0", 1), ("t5 - t2", 0), ("t5 - t3", 0)]
    {
        let tape = Tape::new(&format!("{steps}{ending}").parse().unwrap());
        let dataflow = lower::lower(&tape, Arithmetic::default()).unwrap();
        assert_eq!(Interpreter::new(&dataflow).recurrence_count(), fused, "{ending}");
        assert_agrees_with_scalar(&tape, false);
    }
}

#[test]
fn constant_calls_are_folded() {
    let builder = Builder::new();
    let root = builder.call(Function::Sqrt, &[builder.integer(3)]).unwrap();
    let tape = Tape::new(&(root / 2 * builder.pi() * builder.variable("x")).to_expr());
    let folded = (3f64.sqrt() / 2.0 * std::f64::consts::PI).to_bits();
    let dataflow = lower::lower(&tape, Arithmetic::default()).unwrap();
    assert_eq!(dataflow.nodes, [Node::Input(0), Node::Constant(folded), Node::Multiply([0, 1])]);
}
