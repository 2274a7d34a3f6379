//! What a [`Reader`](crate::io::Reader) has been told about graphs.

use crate::graph::LabelBy;
use crate::io::table::Layout;

#[derive(Clone, Debug, Default)]
pub(in crate::io) struct GraphOptions {
    pub(super) layout: Layout,
    /// `None` where labels are names by default, so that one like a formula gets a note.
    pub(super) formula_labels: Option<bool>,
    pub(super) label_by: LabelBy,
    pub(super) sources: Vec<String>,
    pub(super) sinks: Vec<String>,
    pub(super) keeps_vertex_spellings: bool,
    pub(super) keeps_label_spellings: bool,
}

impl GraphOptions {
    pub(super) fn has_formulas(&self) -> bool {
        self.formula_labels == Some(true)
    }
}
