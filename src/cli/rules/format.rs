//! The form in which rules are printed.

use clap::{Args, ValueEnum};
use pathsum::io::{RuleFile, RuleFormat, RuleWriter};
use pathsum::shorten::Rule;

use crate::cli::input::say_notes;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    /// A rule to a line: name: left => right
    #[value(alias = "text")]
    Rules,
    /// Rust source with egg's `rewrite!`
    #[value(alias = "rust")]
    Egg,
    /// An egglog program
    Egglog,
}

#[derive(Args)]
pub struct RuleFormatArgs {
    /// The form to write the rules in
    #[arg(
        short,
        long,
        alias = "to",
        value_enum,
        default_value = "rules",
        ignore_case = true,
        help_heading = "Output"
    )]
    format: FormatName,
}

impl RuleFormatArgs {
    fn format(&self) -> RuleFormat {
        match self.format {
            FormatName::Rules => RuleFormat::Rules,
            FormatName::Egg => RuleFormat::Egg,
            FormatName::Egglog => RuleFormat::Egglog,
        }
    }

    pub fn writer(&self) -> RuleWriter {
        RuleWriter::new(self.format())
    }

    /// Whether the file's own lines can be printed, comments and all.
    pub fn keeps_text_of(&self, file: &RuleFile) -> bool {
        self.format == FormatName::Rules && file.format() == RuleFormat::Rules
    }

    /// Some rules of the file, and a comment for each that it had to leave out.
    pub fn writer_with<'a>(
        &self,
        file: &RuleFile,
        rules: impl Iterator<Item = &'a Rule>,
    ) -> RuleWriter {
        let mut writer = self.writer();
        for rule in rules {
            if rule.flaw().is_some() {
                writer.comment("not shown to be sound:");
            }
            writer.rule(rule);
        }
        file.omitted().iter().for_each(|omitted| writer.comment(&omitted.to_string()));
        writer
    }
}

/// The text, after a warning for each rule that could not be written.
pub fn finished(writer: RuleWriter) -> String {
    say_notes(writer.finish(), None)
}
