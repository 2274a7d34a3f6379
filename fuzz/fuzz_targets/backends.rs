//! Machine code gives the bits and the errors of the interpreter, for any program at any points.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use pathsum::eval::{Backend, Batch, BatchError, Tape};
use pathsum::expr::{Builder, Function};

/// What surrounds each column of results, and must stay.
const FENCE: f64 = -7.25;

/// A step for each three bytes, on any earlier values.
fn tape(variables: usize, steps: &[u8]) -> Tape {
    let builder = Builder::new();
    let mut values = Vec::from_iter((0..variables).map(|it| builder.variable(&format!("x{it}"))));
    let mut outputs = Vec::new();
    for &[operation, first, second] in steps.as_chunks().0 {
        let [a, b] =
            [first, second].map(|back| values[values.len() - 1 - usize::from(back) % values.len()]);
        let value = match usize::from(operation % 64) {
            0..10 => a + b,
            10..20 => a - b,
            20..34 => a * b,
            34..37 => -a,
            37..40 => a / b,
            40..42 => builder.integer(second as i8),
            42..44 => a.powi(i32::from(second % 9) - 3),
            other => {
                let function = Function::ALL[other % Function::ALL.len()];
                builder.call(function, &[a, b][..function.arity()]).unwrap()
            }
        };
        values.push(value);
        outputs.extend((operation >= 192).then_some(value));
    }
    outputs.extend(values.last());
    let named = outputs.into_iter().enumerate().map(|(index, it)| (format!("y{index}"), it));
    Tape::for_program(&builder.program(named).unwrap())
}

fn compare(mut data: Unstructured<'_>) -> Result<()> {
    let (fuses, ieee, odd_values): (bool, bool, [(u16, f64); 3]) = data.arbitrary()?;
    let (points, skip) = (data.int_in_range(0..=300)?, data.int_in_range(0..=7)?);
    let (stride, variables) = (points + data.int_in_range(1..=8)?, data.int_in_range(1..=40)?);
    let tape = tape(variables, data.take_rest());
    let length = |columns: usize| skip + stride * columns;
    let value = |at: usize| (at as f64 * 0.618_033_988_749_895).fract() * 3.0 - 0.5;
    let mut inputs = Vec::from_iter((0..=length(tape.variables().len())).map(value));
    for (at, value) in odd_values {
        let at = usize::from(at) % inputs.len();
        inputs[at] = value;
    }
    let columns = inputs[skip..].chunks_exact(stride).take(tape.variables().len());
    let columns = Vec::from_iter(columns.map(|column| &column[..points]));

    let [interpreted, native] = [Backend::Tape, Backend::Native].map(|backend| {
        let mut outputs = vec![FENCE; length(tape.outputs().len())];
        let mut results =
            Vec::from_iter(outputs[skip..].chunks_mut(stride).map(|it| &mut it[..points]));
        let mut batch = Batch::new(&tape).fused(fuses).ieee(ieee).backend(backend).threads(1);
        let outcome = batch.evaluate_outputs(&columns, &mut results);
        if let Err(BatchError::Undefined { point, .. }) = outcome {
            results.iter_mut().for_each(|result| result[point..].fill(0.0));
        }
        let bits = |value: f64| (!value.is_nan()).then(|| value.to_bits());
        (outcome, Vec::from_iter(outputs.into_iter().map(bits)))
    });
    assert!(native == interpreted || matches!(native.0, Err(BatchError::NoNativeCode { .. })));
    Ok(())
}

fuzz_target!(|data: &[u8]| {
    let _too_short = compare(Unstructured::new(data));
});
