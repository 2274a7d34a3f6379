//! Code for an instruction set that is chosen at run time.
//!
//! Given straight to pulp, a closure that could be called twice is reached through a shim, which is
//! compiled for the plainest processor. The bounds here make it a `FnOnce` from the start. It must
//! also be marked `#[inline(always)]`.

use pulp::{Arch, Simd};

#[inline(always)]
pub(super) fn compiled_for<S: Simd, T>(simd: S, work: impl FnOnce() -> T) -> T {
    simd.vectorize(work)
}

#[inline(always)]
pub(super) fn compiled_for_each<T>(arch: Arch, work: impl FnOnce() -> T) -> T {
    arch.dispatch(work)
}
