//! From a graph to an expression for its path sum.
