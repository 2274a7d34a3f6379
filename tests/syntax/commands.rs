//! Pastes and generated code, through the real binary.

use assert_cmd::cargo::cargo_bin_cmd;

/// The exit code, standard output and standard error.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = cargo_bin_cmd!("pathsum").args(arguments).output().unwrap();
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, errors)
}

#[test]
fn a_paste_is_checked_as_it_was_meant() {
    let (code, out, errors) = run(&["check", "x_1 + alpha", r"x_{1} + \alpha"]);
    assert!(code == 0 && out.starts_with("proved") && errors.contains("spellings"), "{errors}");
    assert_eq!(run(&["eval", "2.5d-1*x", "--all", "2"]).1, "1/2\n");
    assert_eq!(run(&["check", "f : a*b$", "b*a"]).0, 0);
    assert_eq!(run(&["check", "g(x+y)", "g*x + g*y", "--function", "g"]).0, 1);

    let (code, _, errors) = run(&["check", "x + y\n-----\nx - z", "y - z"]);
    assert!(code == 2 && errors.contains("two dimensions"), "{errors}");
}

#[test]
fn the_extension_of_the_output_chooses_the_language() {
    let folder = tempfile::tempdir().unwrap();
    let signatures = [
        ("out.c", "void polar(const double *values, double *outputs)"),
        ("out.rs", "pub fn polar("),
        ("out.py", "def polar(r, t):"),
        ("out.f90", "subroutine polar("),
    ];
    for (file, signature) in signatures {
        let path = folder.path().join(file);
        run(&[
            "expr",
            "x = r*cos(t); y = r*sin(t)",
            "--name",
            "polar",
            "-o",
            path.to_str().unwrap(),
        ]);
        assert!(std::fs::read_to_string(path).unwrap().contains(signature), "{file}");
    }
    assert_eq!(run(&["expr", "x", "-f", "c", "--name", "f(){}"]).0, 2);
}

#[test]
fn constants_stay_in_range_or_are_warned_of() {
    let (_, code, errors) = run(&["shorten", "1e-200*(1e-200*x + 1e-200*y)", "-f", "c"]);
    assert!(
        code.contains("1e-200") && !code.contains("0.0 *") && !errors.contains("warning"),
        "{code}{errors}"
    );
    assert!(run(&["expr", "1e400*x/1e399", "-f", "c"]).2.contains("too large for a double"));
    assert!(run(&["expr", "1e-200*1e-200*x", "-f", "rust"]).2.contains("too small for a double"));
    assert_eq!(run(&["expr", "1e400*x/1e399", "-f", "python"]).2, "");
}

#[test]
fn json_names_the_outputs() {
    let json: serde_json::Value =
        serde_json::from_str(&run(&["expr", "f = a; g = b", "--json"]).1).unwrap();
    assert_eq!(json["expression"], "f = a\ng = b");
    assert_eq!(json["outputs"], serde_json::json!(["f", "g"]));
}
