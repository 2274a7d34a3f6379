//! What users stored with a release still opens, and what they scripted against it still works.
//!
//! Each folder here was filled by a released binary, through `record.py`.

#![cfg(feature = "cli")]

use std::fs;
use std::mem::discriminant;
use std::path::{Path, PathBuf};
use std::process::Output;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

struct Release {
    folder: PathBuf,
    record: Value,
}

fn releases() -> Vec<Release> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    let folders = fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path());
    let releases = Vec::from_iter(folders.filter_map(|folder| {
        let record = serde_json::from_slice(&fs::read(folder.join("record.json")).ok()?).unwrap();
        Some(Release { folder, record })
    }));
    assert!(!releases.is_empty());
    releases
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect()
}

impl Release {
    fn run(&self, arguments: &[&str], last: &str) -> Output {
        let mut command = cargo_bin_cmd!("pathsum");
        command.current_dir(&self.folder).args(arguments).arg(last).output().unwrap()
    }

    /// Runs the commands of one section, and gives each one's recorded and present JSON.
    fn replay(&self, section: &str) -> Vec<(String, &Value, Value)> {
        let exchanges = self.record[section].as_array().unwrap().iter().map(|exchange| {
            let arguments = strings(&exchange["arguments"]);
            let (command, output) = (arguments.join(" "), self.run(&arguments, "--json"));
            let said = String::from_utf8_lossy(&output.stderr);
            assert_eq!(Value::from(output.status.code()), exchange["exit"], "{command}: {said}");
            (command, &exchange["json"], serde_json::from_slice(&output.stdout).unwrap_or_default())
        });
        exchanges.collect()
    }
}

/// Keys may have been added, and nothing else has changed.
fn assert_contains(now: &Value, then: &Value, place: &str) {
    match (now, then) {
        (Value::Object(_), Value::Object(then)) => then
            .iter()
            .for_each(|(key, then)| assert_contains(&now[key], then, &format!("{place}.{key}"))),
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            now.iter().zip(then).for_each(|(now, then)| assert_contains(now, then, place));
        }
        _ => assert_eq!(now, then, "{place}"),
    }
}

/// Every key is still there with a value of its kind. A search may find other values.
fn assert_same_shape(now: &Value, then: &Value, place: &str) {
    match (now, then) {
        (_, Value::Null) => {}
        (Value::Object(now), Value::Object(then)) => {
            for (key, then) in then {
                let now = now.get(key).unwrap_or_else(|| panic!("{place} has lost `{key}`"));
                assert_same_shape(now, then, &format!("{place}.{key}"));
            }
        }
        (Value::Array(now), Value::Array(then)) => {
            assert!(then.is_empty() || !now.is_empty(), "{place} is empty");
            now.iter().zip(then).for_each(|(now, then)| assert_same_shape(now, then, place));
        }
        _ => assert_eq!(discriminant(now), discriminant(then), "{place}: {now} was {then}"),
    }
}

#[test]
fn stored_expressions_and_rules_mean_what_they_did() {
    for release in releases() {
        for (command, then, now) in release.replay("unchanged") {
            assert_contains(&now, then, &command);
        }
    }
}

#[test]
fn commands_keep_their_exit_codes_and_json_keys() {
    for release in releases() {
        for (command, then, now) in release.replay("scripted") {
            assert_same_shape(&now, then, &command);
            if let Some(stored) = then["expression"].as_str() {
                let present = now["expression"].as_str().unwrap();
                assert!(
                    release.run(&["check", "--", stored], present).status.success(),
                    "{command}"
                );
            }
        }
    }
}

#[test]
fn commands_keep_their_flags() {
    for release in releases() {
        for (command, flags) in release.record["flags"].as_object().unwrap() {
            let help = release.run(&Vec::from_iter(command.split_whitespace()), "-h").stdout;
            let help = String::from_utf8(help).unwrap();
            let words = Vec::from_iter(help.split([' ', '\n', ',', '[']));
            for flag in strings(flags) {
                assert!(words.contains(&flag), "`{command}` has lost {flag}");
            }
        }
    }
}
