//! Copies of columns that would fight over the cache.
//!
//! Machine code visits every column for each vector of points. Columns a multiple of 4 KiB apart, as
//! large arrays and the rows of a matrix often are, all fall in one set of the cache and evict each
//! other, which triples the time. Such columns are copied, a block at a time, to a buffer in which
//! they lie an odd number of lines apart.

use std::ops::Range;

use crate::eval::batch::columns::{Columns, LINE, aligned};

/// The sets of a first-level cache.
const SETS: usize = 64;
/// Points in a block. Shorter runs come slowly from memory.
const BLOCK: usize = 256;

pub(super) fn is_crowded(columns: &Columns<'_, '_>, is_in_cache: bool) -> bool {
    // A set has 8 ways or 12. From memory, it takes more columns than that for copying to pay.
    let too_many = if is_in_cache { 13 } else { 40 };
    let count = columns.inputs.len() + columns.outputs.len();
    if count < too_many || columns.stretch().len() < BLOCK {
        return false;
    }
    let inputs = columns.inputs.iter().map(|input| input[columns.first..].as_ptr());
    let mut crowds = [0; SETS];
    for start in inputs.chain(columns.outputs.iter().map(|output| output.as_ptr())) {
        crowds[start.addr() / size_of::<[f64; LINE]>() % SETS] += 1;
    }
    crowds.into_iter().any(|crowd| crowd >= too_many + 2 * count / SETS)
}

/// Has `compute` do each block of copies. Both return the first point that they have not done.
pub(super) fn run(
    columns: &mut Columns<'_, '_>,
    points: Range<usize>,
    buffer: &mut Vec<f64>,
    mut compute: impl FnMut(&mut Columns<'_, '_>) -> usize,
) -> usize {
    const STRIDE: usize = BLOCK + LINE;
    let (input_count, output_count) = (columns.inputs.len(), columns.outputs.len());
    buffer.resize(buffer.len().max((input_count + output_count) * STRIDE + LINE), 0.0);
    let copies = &mut aligned(buffer).as_chunks_mut::<STRIDE>().0[..input_count + output_count];
    let (input_copies, output_copies) = copies.split_at_mut(input_count);
    for start in points.clone().step_by(BLOCK) {
        let length = BLOCK.min(points.end - start);
        for (copy, input) in input_copies.iter_mut().zip(columns.inputs) {
            copy[..length].copy_from_slice(&input[start..][..length]);
        }
        let inputs = &Vec::from_iter(input_copies.iter().map(|copy| &copy[..length]));
        let outputs = &mut Vec::from_iter(output_copies.iter_mut().map(|copy| &mut copy[..length]));
        let done = compute(&mut Columns { inputs, input_length: length, outputs, first: 0 });
        for (position, copy) in outputs.iter().enumerate() {
            columns.output(position, start..start + done).copy_from_slice(&copy[..done]);
        }
        if done < length {
            return start + done;
        }
    }
    points.end
}
