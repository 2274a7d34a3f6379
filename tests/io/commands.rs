//! `expr`, `stats`, and what all commands share, through the real binary.

use std::fs;
use std::io::Read;
use std::process::Stdio;

use assert_cmd::Command;
use serde_json::{Value, json};

pub const BINARY: &str = env!("CARGO_BIN_EXE_pathsum");

/// The exit code, standard output and standard error.
pub fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let output = Command::new(BINARY).args(arguments).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

pub fn printed(arguments: &[&str], input: &str) -> String {
    let (code, output, errors) = run(arguments, input);
    assert_eq!(code, 0, "{errors}");
    output
}

fn json(arguments: &[&str]) -> Value {
    serde_json::from_str(&printed(&[arguments, &["--json"]].concat(), "")).unwrap()
}

#[track_caller]
pub fn assert_fails(arguments: &[&str], input: &str, code: i32, phrases: &[&str]) {
    let (actual, output, errors) = run(arguments, input);
    assert_eq!((actual, output.as_str()), (code, ""), "{errors}");
    assert!(phrases.iter().all(|phrase| errors.contains(phrase)), "{errors}");
}

#[test]
fn expr_takes_every_kind_of_input() {
    assert_eq!(printed(&["expr", "fib:4", "--method", "dfs"], ""), "a1*(a2*a3 + b2) + b1*a3\n");
    assert_eq!(printed(&["expr", "fib:9", "--source", "2", "--sink", "4"], ""), "a2*a3 + b2\n");
    assert_eq!(printed(&["expr", "-y^2", "--format", "sexpr"], ""), "(- (^ y 2))\n");
    assert_eq!(printed(&["expr", "a/b"], ""), "a/b\n");
    assert_eq!(printed(&["expr", "-"], "s t a"), "a\n");
    assert_eq!(printed(&["expr", "-", "--from", "expr"], "s t a"), "s*t*a\n");
    assert_eq!(printed(&["expr", "-", "--label-by", "endpoints"], "digraph { s -> t }"), "s_t\n");
    assert_eq!(json(&["expr", "2\"a b\""]), json!({"format": 1, "expression": "2*\"a b\""}));
}

#[test]
fn stats_counts_without_building() {
    let sizes = json!({"format": 1, "terms": "3", "plus": "1", "operations": 3, "depth": 3, "variables": 3});
    assert_eq!(json(&["stats", "a*(b + c)^2"]), sizes);
    let huge = json(&["stats", "fib:100", "--method", "paths"]);
    assert_eq!(
        [&huge["paths"], &huge["plus"], &huge["depth"]],
        [&json!("354224848179261915075"), &json!("354224848179261915074"), &Value::Null]
    );
    assert!(printed(&["stats", "fib:9"], "").starts_with("terms       31\nplus        11\n"));
}

#[test]
fn one_line_of_words_is_an_edge_and_says_so() {
    let (code, out, remark) = run(&["expr", "-"], "x y z");
    assert_eq!((code, out.as_str()), (0, "z\n"));
    assert!(remark.contains("--from expr"), "{remark}");
    assert_eq!(run(&["expr", "-"], "x y z\ny t w").2, "");
}

#[test]
fn several_sources_are_mentioned() {
    let (code, output, errors) = run(&["expr", "-"], "r t a\ns t b");
    assert_eq!((code, output.as_str()), (0, "a + b\n"));
    assert!(errors.contains("2 sources (r, s)"), "{errors}");
}

#[test]
fn an_error_shows_its_place_and_a_remedy() {
    let expected = "error: <stdin>:3:5: this factor could be above or below the `/` before it\n \
        3 | +6/2y\n   |     ^\nhint: write a/(b*c) or a/b*c\n";
    assert_eq!(run(&["expr", "-"], "a\n+ b\n+6/2y"), (2, String::new(), expected.to_owned()));
    assert_fails(&["expr", "missing.txt"], "", 2, &["missing.txt"]);
    assert_fails(&["expr", "src/missing"], "", 2, &["src/missing"]);
    assert_fails(&["expr", "--formt"], "", 2, &["no option"]);
    assert_fails(&["expr", "graph", "--from", "dot"], "", 2, &["need a graph"]);
    assert_fails(&["expr", "-", "--from", "dot"], "\n", 2, &["empty"]);
    assert_fails(&["expr", "fibonacci:9"], "", 2, &["fib:N"]);
    assert_fails(&["expr", "fib:x"], "", 2, &["fib:N"]);
    assert_fails(&["expr", "x", "--source", "s"], "", 2, &["need a graph"]);
    assert_fails(&["expr", "-"], "a \u{1b}[2J\n\u{1b}[2J a", 2, &[r"a → \u{1b}[2J → a"]);
}

#[test]
fn a_limit_exits_with_3_and_names_its_flag() {
    assert_fails(
        &["expr", "fib:100", "--method", "paths"],
        "",
        3,
        &["25419415898539261135975 terms", "decomposition"],
    );
    let cases = [
        ("--max-file-bytes", "-"),
        ("--max-edges", "fib:9"),
        ("--max-subexpressions", "a*b + c*d"),
        ("--max-exponent", "x^9"),
        ("--max-number-bits", "1e9"),
        ("--max-output-bytes", "abc + d"),
    ];
    for (flag, input) in cases {
        assert_fails(&["expr", input, flag, "4"], "a + b + c", 3, &[flag]);
        printed(&["expr", input, flag, "1k"], "a + b + c");
    }
}

#[test]
fn an_output_file_is_replaced_only_on_success() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("result.txt");
    let path = file.to_str().unwrap();
    fs::write(&file, "old").unwrap();
    assert_fails(&["expr", "a +", "-o", path], "", 2, &[]);
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");

    let mut waiting = std::process::Command::new(BINARY)
        .args(["expr", "-", "-o", path])
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    // More than a pipe holds, so the program is past opening its output when this returns.
    std::io::Write::write_all(waiting.stdin.as_mut().unwrap(), &[b' '; 1 << 20]).unwrap();
    waiting.kill().and_then(|()| waiting.wait()).unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");

    assert_eq!(printed(&["expr", "2x", "-o", path], ""), "");
    assert_eq!(printed(&["expr", path, "-o", path], ""), "");
    assert_eq!(fs::read_to_string(&file).unwrap(), "2*x\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_fails(&["expr", "x", "-o", &format!("{path}/below")], "", 2, &["cannot write"]);
}

#[cfg(unix)]
#[test]
fn an_output_file_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&file, "old").and_then(|()| symlink(&file, &link)).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    printed(&["expr", "x", "-o", link.to_str().unwrap()], "");
    assert_eq!(fs::read_to_string(&file).unwrap(), "x\n");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = std::process::Command::new(BINARY);
    let mut child = command
        .args(["expr", "fib:1000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn every_command_has_an_example_and_completes() {
    let help = printed(&["--help"], "");
    let script = printed(&["completions", "bash"], "");
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&name| name != "help")
        .collect();
    assert!(commands.contains(&"stats"));
    for command in commands {
        let help = printed(&[command, "--help"], "");
        assert!(help.contains("Example") && help.contains("--json"), "{help}");
        assert!(script.contains(&format!("pathsum,{command})")));
    }
}
