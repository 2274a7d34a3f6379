//! What stands for the native back end in a build without one.

use std::ops::Range;

use super::columns::Columns;
use super::dataflow::Dataflow;

pub(super) fn pays(_: &Dataflow, _points: usize) -> bool {
    false
}

#[derive(Clone, Debug, Default)]
pub(super) struct Workspace;

#[derive(Debug)]
pub(super) enum Native {}

impl Native {
    pub(super) fn new(_: &Dataflow, _: pulp::Arch, _is_in_cache: bool) -> Result<Self, String> {
        Err("it needs an x86-64 processor and a build with the `native` feature".to_owned())
    }

    pub(super) fn run(&self, _: &mut Columns<'_, '_>, _: Range<usize>, _: &mut Workspace) -> usize {
        match *self {}
    }

    pub(super) fn run_point(&self, _: &[f64], _: &mut [f64], _: &mut Workspace) -> bool {
        match *self {}
    }
}
