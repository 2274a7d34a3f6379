//! The memory that a thread reads and writes.

use std::ops::Range;

/// Values in a cache line. A vector that straddles two lines loads at half speed.
pub(super) const LINE: usize = 8;

/// The part of a buffer from its first whole cache line on. It lacks at most [`LINE`] values.
pub(super) fn aligned(buffer: &mut [f64]) -> &mut [f64] {
    let skip = buffer.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
    &mut buffer[skip..]
}

/// All the inputs of a batch, and the outputs for one stretch of its points.
pub(super) struct Columns<'a, 'b> {
    pub(super) inputs: &'a [&'a [f64]],
    pub(super) input_length: usize,
    pub(super) outputs: &'a mut [&'b mut [f64]],
    /// The point at which each of `outputs` starts.
    pub(super) first: usize,
}

impl Columns<'_, '_> {
    /// The points that `outputs` has room for.
    pub(super) fn stretch(&self) -> Range<usize> {
        self.first..self.first + self.outputs[0].len()
    }

    pub(super) fn output(&mut self, position: usize, points: Range<usize>) -> &mut [f64] {
        &mut self.outputs[position][points.start - self.first..points.end - self.first]
    }
}
