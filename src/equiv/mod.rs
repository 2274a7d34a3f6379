//! From two expressions to a verdict.
