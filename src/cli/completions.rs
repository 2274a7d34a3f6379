//! `pathsum completions`.

use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;

use super::{Answer, Cli, CliError, Context};

/// Print a script that completes commands and options in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum completions bash > ~/.local/share/bash-completion/completions/pathsum
  pathsum completions fish > ~/.config/fish/completions/pathsum.fish")]
pub struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        // The generator panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "pathsum", &mut script);
        let script = String::from_utf8_lossy(&script);
        if context.json {
            context.out.json(json!({ "script": script }))?;
        } else {
            context.out.line(script.trim_end())?;
        }
        Ok(Answer::Yes)
    }
}
