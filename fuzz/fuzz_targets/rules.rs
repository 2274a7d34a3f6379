//! Any bytes are refused as a rule file, or give rules whose every refusal points at its line.

#![no_main]

mod small;

use pathsum::io::{RuleFile, read_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = small::limits();
    let Ok(text) = read_text(bytes, &limits) else { return };
    let Ok(file) = RuleFile::read(&text, &limits) else { return };
    let refusals: Vec<_> = file.entries().filter_map(|(_, refusal)| refusal).collect();
    assert!(refusals.iter().all(|refusal| refusal.place().is_some()));
    assert_eq!(file.to_rules().is_ok(), refusals.is_empty());
    let _ = file.to_rules_even_if_unsound();
});
