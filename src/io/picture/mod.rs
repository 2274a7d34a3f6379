//! Pictures of graphs, and plots.

mod chart;
mod curve;
mod dot;
mod drawing;
mod growth;
mod layers;
mod paint;
mod placement;
mod row;
mod search;
mod svg;

pub(super) use dot::dot_string;
pub use dot::draw_dot;
pub use growth::plot_growth;
pub use paint::draw_svg;
pub use search::plot_search;
