//! The `pathsum` command line.

fn main() {}
