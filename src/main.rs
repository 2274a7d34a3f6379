//! The `pathsum` command line.

fn main() -> std::process::ExitCode {
    pathsum::cli::main(std::env::args_os()).into()
}
