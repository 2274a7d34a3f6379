//! The two back ends against each other, and against Rust's own arithmetic.

use pathsum::eval::{Backend, Batch, BatchError, Tape};
use pathsum::expr::{Builder, Function, Handle};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::common::config;
use crate::tape;

const VARIABLES: usize = 20;
/// The operations of [`plain_step`]. Each later number is a known function.
const PLAIN: usize = 9;
/// What surrounds each column of results, and must stay.
const FENCE: f64 = -7.25;

/// An operation on any two earlier values, so that long programs keep many alive.
type Step = (usize, Index, Index);

fn steps(operations: usize) -> impl Strategy<Value = Vec<Step>> {
    let step = (prop_oneof![3 => 0..5usize, 1 => 0..operations], any::<Index>(), any::<Index>());
    prop_oneof![prop::collection::vec(step.clone(), 1..12), prop::collection::vec(step, 150..250)]
}

fn run_steps<T: Copy>(
    mut values: Vec<T>,
    steps: &[Step],
    apply: impl Fn(usize, T, T) -> T,
) -> Vec<T> {
    for (operation, a, b) in steps {
        values.push(apply(*operation, *a.get(&values), *b.get(&values)));
    }
    values.into_iter().rev().step_by(4).collect()
}

fn plain_step(operation: usize, a: f64, b: f64) -> f64 {
    [a + b, a - b, a * b, -a, b - a * 0.3, a / b, a / 4.0, (a * a) * a, a.abs().sqrt()][operation]
}

fn compile(steps: &[Step]) -> Tape {
    let builder = Builder::new();
    let variables = (0..VARIABLES).map(|index| builder.variable(&index.to_string())).collect();
    let outputs = run_steps(variables, steps, |operation, a: Handle<'_>, b| {
        let call = |function: Function, a| builder.call(function, &[a, b][..function.arity()]);
        match operation {
            0 => a + b,
            1 => a - b,
            2 => a * b,
            3 => -a,
            4 => b - a * builder.constant(&crate::ratio(3, 10)),
            5 => a / b,
            6 => a / 4,
            7 => a.powi(3),
            8 => call(Function::Sqrt, call(Function::Abs, a).unwrap()).unwrap(),
            _ => call(Function::ALL[operation - PLAIN], a).unwrap(),
        }
    });
    let named = outputs.into_iter().enumerate().map(|(index, it)| (format!("y{index}"), it));
    Tape::for_program(&builder.program(named).unwrap())
}

/// Mostly ordinary numbers, and now and then one that needs care.
fn input(seed: u64, variable: usize, point: usize) -> f64 {
    const ODD: [f64; 8] = [0.0, -0.0, f64::NAN, f64::INFINITY, -1e300, 5e-324, 1.0, 3e9];
    let mixed = (seed ^ (point * VARIABLES + variable) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 11;
    let ordinary = mixed as f64 / (1u64 << 51) as f64 - 2.0;
    ODD.get(mixed as usize % 1500).copied().unwrap_or(ordinary)
}

/// One NaN may stand for another.
fn bits(value: f64) -> u64 {
    if value.is_nan() { u64::MAX } else { value.to_bits() }
}

/// The bits of each output at each point that has a value, and the error if one has none.
type Outcome = (Vec<Vec<u64>>, Option<BatchError>);

/// Each column starts `skew` values further into its buffer than the one before, within a cache line.
/// `None` if the back end cannot run here.
fn run(
    mut batch: Batch<'_>,
    seed: u64,
    points: usize,
    [skip, skew]: [usize; 2],
) -> Option<Outcome> {
    let buffer = |index: usize| {
        let buffer = vec![FENCE; points + 24];
        let start = buffer.as_ptr().align_offset(64) + (skip + index * skew) % 8;
        (buffer, start..start + points)
    };
    let mut inputs = Vec::from_iter((0..batch.tape().variables().len()).map(buffer));
    for ((buffer, range), name) in inputs.iter_mut().zip(batch.tape().variables()) {
        let values = (0..points).map(|point| input(seed, name.parse().unwrap(), point));
        buffer[range.clone()].copy_from_slice(&Vec::from_iter(values));
    }
    let mut outputs = Vec::from_iter((0..batch.tape().outputs().len()).map(buffer));
    let columns = Vec::from_iter(inputs.iter().map(|(it, range)| &it[range.clone()]));
    let mut results = Vec::from_iter(outputs.iter_mut().map(|(it, range)| &mut it[range.clone()]));
    let (done, error) = match batch.evaluate_outputs(&columns, &mut results) {
        Ok(()) => (points, None),
        Err(error @ BatchError::Undefined { point, .. }) => (point, Some(error)),
        Err(BatchError::NoNativeCode { .. }) => return None,
        Err(other) => panic!("{other}"),
    };
    let rows = (0..done).map(|point| results.iter().map(|it| bits(it[point])).collect()).collect();
    for (buffer, range) in outputs {
        assert!(buffer[..range.start].iter().chain(&buffer[range.end..]).all(|&it| it == FENCE));
    }
    Some((rows, error))
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn both_back_ends_round_as_written(
        steps in steps(PLAIN), seed: u64, points in 0..80usize, placing in [0..8usize, 0..3usize],
    ) {
        let tape = compile(&steps);
        let row = |point| {
            let inputs = (0..VARIABLES).map(|variable| input(seed, variable, point)).collect();
            run_steps(inputs, &steps, plain_step).into_iter().map(bits).collect()
        };
        let expected = ((0..points).map(row).collect(), None);
        for backend in [Backend::Tape, Backend::Native] {
            let found = run(Batch::new(&tape).ieee(true).backend(backend), seed, points, placing);
            prop_assert!(found.is_none_or(|found| found == expected), "{}", backend);
        }
    }

    #[test]
    fn both_back_ends_give_the_same_bits_and_the_same_error(
        steps in steps(PLAIN + Function::ALL.len()), seed: u64, points in 0..80usize,
        placing in [0..8usize, 0..3usize], fuses: bool, ieee: bool,
    ) {
        let tape = compile(&steps);
        let [interpreted, native] = [Backend::Tape, Backend::Native].map(|backend| {
            run(Batch::new(&tape).fused(fuses).ieee(ieee).backend(backend), seed, points, placing)
        });
        prop_assert!(native.is_none() || native == interpreted);
    }
}

#[test]
fn every_tail_at_every_alignment() {
    let builder = Builder::new();
    let [x, y] = ["0", "1"].map(|name| builder.variable(name));
    let tape = Tape::for_program(&builder.program([("p", x * y - x), ("q", x / y)]).unwrap());
    for backend in [Backend::Tape, Backend::Native] {
        let mut batch = Batch::new(&tape).ieee(true).backend(backend);
        let Ok(_) = batch.prepare(300) else { continue };
        for (points, skip) in (0..=40).chain(256..=272).flat_map(|it| (0..8).map(move |s| (it, s)))
        {
            let row = |point| {
                let [x, y] = [0, 1].map(|variable| input(3, variable, point));
                vec![bits(x * y - x), bits(x / y)]
            };
            let expected = Some(((0..points).map(row).collect(), None));
            assert!(run(batch.clone(), 3, points, [skip, 0]) == expected, "{backend}, {points}");
        }
    }
}

#[test]
fn a_processor_with_avx2_gets_machine_code_once_it_pays() {
    #[cfg(target_arch = "x86_64")]
    let can_run = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    let can_run = false;
    let best = if can_run && cfg!(feature = "native") { Backend::Native } else { Backend::Tape };
    let tape = tape("(x*y + 3)*(x - y)/(x*x + 1)");
    assert_eq!(Batch::new(&tape).prepare(100), Ok(Backend::Tape));
    assert_eq!(Batch::new(&tape).prepare(10_000_000), Ok(best));
}

/// The rows of a matrix whose width is a power of two all fall in one set of the cache.
#[test]
fn columns_that_crowd_the_cache_give_the_same_values_and_errors() {
    const POINTS: usize = 1024;
    let sum = Vec::from_iter((0..30).map(|index| format!("x{index}"))).join(" + ");
    let tape = tape(&format!("({sum})/x0"));
    let mut matrix = Vec::from_iter((0..30 * POINTS).map(|at| (1 + at % 1021) as f64));
    matrix[777] = 0.0;
    let columns = Vec::from_iter(matrix.chunks(POINTS));
    let mut results = [0.0; POINTS];
    match Batch::new(&tape).backend(Backend::Native).evaluate(&columns, &mut results) {
        Err(BatchError::NoNativeCode { .. }) => return,
        outcome => assert!(matches!(outcome, Err(BatchError::Undefined { point: 777, .. }))),
    }
    for (point, &result) in results[..777].iter().enumerate() {
        assert_eq!(result, columns.iter().map(|it| it[point]).sum::<f64>() / matrix[point]);
    }
}

#[test]
fn fusing_rounds_once_and_only_on_request() {
    let (tape, x) = (tape("x*x - 1"), 1.0 + f64::EPSILON.sqrt() / 4.0);
    for (fuses, expected) in [(false, x * x - 1.0), (true, x.mul_add(x, -1.0))] {
        let mut results = [0.0; 40];
        Batch::new(&tape).fused(fuses).evaluate(&[&[x; 40]], &mut results).unwrap();
        assert_eq!(results, [expected; 40]);
    }
    assert_ne!(x * x - 1.0, x.mul_add(x, -1.0));
}

#[test]
fn a_lone_value_stands_for_every_point_only_on_request() {
    let tape = tape("k/x - m");
    for points in [0, 1, 5, 1024, 3000, 200_000] {
        let mut xs = Vec::from_iter((1..=points).map(|x| x as f64));
        let (mut batch, mut results) = (Batch::new(&tape), vec![0.0; points]);
        batch.evaluate_broadcast(&[&[3.0], &xs, &[0.5]], &mut [&mut results]).unwrap();
        assert!(results.iter().zip(&xs).all(|(&result, x)| result == 3.0 / x - 0.5));
        assert_eq!(batch.evaluate(&[&[3.0], &xs, &[0.5]], &mut results).is_ok(), points == 1);
        let Some(last) = xs.last_mut() else { continue };
        *last = 0.0;
        let outcome = batch.evaluate_broadcast(&[&[3.0], &xs, &[0.5]], &mut [&mut results]);
        assert!(matches!(outcome, Err(BatchError::Undefined { point, .. }) if point == points - 1));
    }
}

#[test]
fn single_points_keep_their_values_when_the_batch_turns_to_machine_code() {
    let mut batch = Batch::owning(tape("sqrt(x)/y + x*y"));
    for step in 0..5000 {
        let (x, y, mut result) = (f64::from(step % 50 - 1), f64::from(step % 7), [0.0]);
        let found = batch.evaluate_point(&[x, y], &mut result).ok().map(|()| result[0]);
        assert_eq!(found, (x >= 0.0 && y != 0.0).then(|| x.sqrt() / y + x * y));
    }
}
