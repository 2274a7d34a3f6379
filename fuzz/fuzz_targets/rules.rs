//! Any bytes are refused as rules of ours, of egg and of egglog, or give rules whose every refusal
//! points at its line, and which read back from each of the three forms.

#![no_main]

mod small;

use pathsum::io::{RuleFile, RuleFormat, RuleWriter, read_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = small::limits();
    let Ok(text) = read_text(bytes, &limits) else { return };
    let Ok(file) = RuleFile::read(&text, &limits) else { return };
    let refusals: Vec<_> = file.entries().filter_map(|(_, refusal)| refusal).collect();
    assert!(refusals.iter().all(|refusal| refusal.place().is_some()));
    assert!(file.omitted().iter().all(|rule| rule.line <= text.lines().count()));
    assert_eq!(file.to_rules().is_ok(), refusals.is_empty());
    let _ = file.to_rules_even_if_unsound();

    for format in [RuleFormat::Rules, RuleFormat::Egg, RuleFormat::Egglog] {
        for rule in file.rules().filter(|rule| rule.flaw().is_none()) {
            let mut writer = RuleWriter::new(format);
            writer.rule(rule);
            let written = writer.finish();
            let copy = RuleFile::read(&written.value, &Default::default()).expect(&written.value);
            assert_eq!(copy.rules().len() + written.notes.len(), 1, "{}", written.value);
            assert!(copy.to_rules().is_ok(), "{}", written.value);
        }
    }
});
