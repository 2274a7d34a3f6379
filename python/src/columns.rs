//! NumPy's arrays as columns of `f64`, through the buffer protocol.
//!
//! As in NumPy's own loops, the interpreter's lock is released while the memory is in use. A
//! buffer cannot be freed or resized while it is held. A program that writes to an argument from
//! another thread during a call has a race of its own making.

use std::ops::Range;

use pyo3::buffer::PyBuffer;

use crate::error::Error;

/// An argument, with a value for every point in row-major order, or one value for all.
pub struct Column<'a> {
    buffer: &'a PyBuffer<f64>,
    /// The current stretch, if the values do not lie side by side.
    gathered: Option<Vec<f64>>,
}

impl<'a> Column<'a> {
    pub fn new(buffer: &'a PyBuffer<f64>, points: usize) -> Result<Self, Error> {
        if ![1, points].contains(&buffer.item_count()) || buffer.suboffsets().is_some() {
            return Err(Error::internal("an argument was not broadcast"));
        }
        Ok(Self { buffer, gathered: (!buffer.is_c_contiguous()).then(Vec::new) })
    }

    pub fn is_gathered(&self) -> bool {
        self.gathered.is_some()
    }

    /// The values at these points, or the one value for all.
    pub fn stretch(&mut self, points: Range<usize>) -> &[f64] {
        let count = self.buffer.item_count();
        let points = if count == 1 { 0..1 } else { points };
        assert!(points.end <= count);
        if let Some(gathered) = &mut self.gathered {
            gather(self.buffer, points, gathered);
            return gathered;
        }
        // SAFETY: the buffer is contiguous with `count` items, `PyBuffer` has checked their type and
        // alignment, and it keeps the memory alive.
        unsafe { &std::slice::from_raw_parts(self.buffer.buf_ptr().cast(), count)[points] }
    }
}

/// Copies the items with these row-major positions, which must be within the buffer.
fn gather(buffer: &PyBuffer<f64>, points: Range<usize>, into: &mut Vec<f64>) {
    let (shape, strides) = (buffer.shape(), buffer.strides());
    let (&width, &step) = shape.last().zip(strides.last()).unwrap_or((&1, &0));
    into.clear();
    let mut point = points.start;
    while point < points.end {
        let (mut rest, mut offset) = (point, 0);
        for (&length, &stride) in shape.iter().zip(strides).rev() {
            offset += (rest % length) as isize * stride;
            rest /= length;
        }
        let run = (width - point % width).min(points.end - point);
        into.extend((0..run as isize).map(|along| {
            // SAFETY: each index is below the length of its axis, so this is the address of an item.
            unsafe {
                buffer.buf_ptr().byte_offset(offset + along * step).cast::<f64>().read_unaligned()
            }
        }));
        point += run;
    }
}

/// The whole of an array that is to be filled.
///
/// # Safety
/// Nothing else may read or write its memory while the slice lives.
pub unsafe fn results(buffer: &mut PyBuffer<f64>) -> Result<&mut [f64], Error> {
    let memory = buffer.as_slice_ptr().filter(|_| !buffer.readonly());
    let mut memory = memory.ok_or_else(|| Error::internal("the results cannot be written"))?;
    // SAFETY: the buffer keeps the memory alive, and the caller vouches for the rest.
    Ok(unsafe { memory.as_mut() })
}
