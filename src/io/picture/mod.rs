//! Pictures of graphs, and plots.

mod chart;
mod curve;
mod dot;
mod drawing;
mod growth;
mod layers;
mod placement;
mod row;
mod search;
mod svg;

pub(super) use dot::dot_string;
pub use dot::draw_dot;
pub use drawing::draw_svg;
pub use growth::plot_growth;
pub use search::plot_search;
