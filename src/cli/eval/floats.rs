//! The options of a batch in `f64`.

use clap::ValueEnum;
use pathsum::eval::{Backend, Domain};

use crate::cli::CliError;

pub const HEADING: &str = "Floating point";
pub const FUSE_HELP: &str =
    "Round a sum together with a product, which is faster and changes the last bits";

#[derive(Clone, Copy, ValueEnum)]
pub enum BackendName {
    /// Machine code, made at run time
    Native,
    /// A vector interpreter
    Tape,
}

impl From<BackendName> for Backend {
    fn from(name: BackendName) -> Self {
        match name {
            BackendName::Native => Self::Native,
            BackendName::Tape => Self::Tape,
        }
    }
}

/// The first option in use that only `f64` has.
pub fn float_option(has_backend: bool, fuses: bool) -> Option<&'static str> {
    has_backend.then_some("`--backend`").or(fuses.then_some("`--fuse`"))
}

pub fn needs_floats(what: &str, domain: &Domain) -> CliError {
    CliError::bad_input(format!("{what} is for the domain f64, and not {domain}"))
        .with_hint("leave out `--domain`")
}
