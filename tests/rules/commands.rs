//! `rules`, and `shorten` with rule files, through the real binary.

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder with some rule files.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in [
            ("good.rules", "\u{feff}factor: ?a*?b + ?a*?c => ?a*(?b + ?c)\r\n"),
            ("bad.rules", "fine: ?a*1 => ?a\noops: ?a*?b + ?a*?c => ?a*?b + ?c\n"),
            ("broken.rules", "\nfactor: ?a*(?b => ?a\n"),
            ("doubtful.rules", "erf(?a)^2 => min(erf(?a)^2, 1)\n"),
            ("twice.rules", "# Units\nagain: ?b*1*1 => ?b  # why\n?a*1 => ?a\n"),
            ("egg.rs", r#"rw!("one"; "(* ?a 1)" => "?a"), rw!("mine"; "?a" => { Mine })"#),
        ] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    /// The exit code, standard output and standard error of arguments separated by spaces.
    fn run(&self, arguments: &str) -> (i32, String, String) {
        let output = cargo_bin_cmd!("pathsum")
            .current_dir(&self.0)
            .args(arguments.split(' '))
            .output()
            .unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), out, err)
    }

    fn json(&self, arguments: &str) -> (i32, Value) {
        let (code, out, err) = self.run(&format!("{arguments} --json"));
        (code, serde_json::from_str(&out).expect(&err))
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn exit_codes_tell_the_outcomes_apart() {
    let folder = Folder::new();
    for (arguments, code, said) in [
        ("rules check good.rules", 0, "sound"),
        ("rules check bad.rules", 1, "line 2, column 1: the rule `oops` is unsound: at ?a ="),
        ("rules check broken.rules", 2, "broken.rules:2:12"),
        ("rules check doubtful.rules", 3, "undecided"),
        ("rules check egg.rs", 0, "mine  left out: `{ Mine }` is a custom applier"),
        ("shorten x*1 --rules doubtful.rules", 3, "--allow-unsound"),
        ("shorten x*1 --rules doubtful.rules --allow-unsound", 0, "is undecided"),
        ("shorten x*1 --rules egg.rs", 0, "the rule `mine` is left out"),
        ("rules show egg.rs", 0, "one: ?a*1 => ?a"),
        ("rules show good.rules -f egglog", 0, "(rewrite (Add (Mul ?a ?b) (Mul ?a ?c))"),
        ("rules prune bad.rules", 1, "bad.rules:2:1"),
        ("rules prune good.rules --with classic", 0, "dropped `factor`"),
        ("rules show clasic", 2, "classic"),
        ("shorten x*y+x*z --rules good.rules", 0, "x*(y + z)"),
        ("shorten x*y+x*z --rules bad.rules", 1, "bad.rules:2:1"),
        ("shorten x*y+x*z --rules bad.rules --allow-unsound", 1, "different"),
        ("shorten x*1 --rules bad.rules --allow-unsound", 0, "proved"),
        ("shorten x*y --rules classic --noncommutative", 2, "commute"),
        ("rules derive x*y+x*z x*(y+z) --rules good.rules", 0, "factor  = x*(y + z)"),
        ("rules derive x+y x/y", 1, "different"),
        ("rules derive x+y y+x --rules good.rules", 1, "saturated"),
        ("rules derive a+b+c+d+e e+d+c+b+a --iter-limit 1", 3, "iter-limit"),
    ] {
        let (status, out, err) = folder.run(arguments);
        assert!(
            status == code && (out.clone() + &err).contains(said),
            "{arguments}: {status}\n{out}{err}"
        );
    }
}

#[test]
fn every_listed_set_shows_as_a_sound_file() {
    let folder = Folder::new();
    for set in folder.json("rules list").1["sets"].as_array().unwrap() {
        assert_eq!(
            folder.run(&format!("rules show {} -o shown", set["name"].as_str().unwrap())).0,
            0
        );
        assert_eq!(folder.json("rules check shown").1["sound"], true);
    }
    folder.run("rules show classic -o shown");
    assert_eq!(
        folder.run("shorten a*b+c*a --rules shown"),
        folder.run("shorten a*b+c*a --rules classic")
    );
}

#[test]
fn a_search_reports_explains_plots_and_dumps() {
    let folder = Folder::new();
    let search = "shorten x*y+x*z --rules good.rules --explain";
    let (_, result) = folder.json(&format!("{search} --plot p.svg --dump-egraph e.json"));
    assert_eq!(
        (&result["rules"][0]["name"], &result["rules"][0]["applied"]),
        (&json!("factor"), &json!(1))
    );
    assert_eq!(result["steps"][0]["expression"], "x*(y + z)");
    assert!(roxmltree::Document::parse(&folder.read("p.svg")).is_ok());
    let dump = egraph_serialize::EGraph::from_json_file(folder.0.path().join("e.json")).unwrap();
    assert_eq!(result["nodes"], dump.nodes.len());

    let (_, out, err) = folder.run(&format!("{search} --report --dump-egraph e.dot"));
    assert!(out.contains("1  factor") && out.ends_with("\nx*(y + z)\n"), "{out}");
    assert!(err.contains("matches") && err.contains("classes"), "{err}");
    assert_eq!(folder.read("e.dot").matches("subgraph").count(), dump.classes().len());
}

#[test]
fn rule_sets_are_compared_in_one_table() {
    let (code, table) =
        Folder::new().json("rules compare p*r+p*s+(q*r+q*s) none good.rules classic,fold");
    let terms: Vec<_> =
        table["rows"].as_array().unwrap().iter().map(|row| &row["after"]["terms"]).collect();
    assert_eq!((code, json!(terms)), (0, json!(["8", "6", "4"])));
}

#[test]
fn a_pruned_file_keeps_its_lines_and_shows_the_steps() {
    let folder = Folder::new();
    assert_eq!(folder.run("rules prune twice.rules -o twice.rules").0, 0);
    let text = folder.read("twice.rules");
    assert!(
        text.starts_with("# Units\n# dropped: again: ?b*1*1 => ?b  # why\n?a*1 => ?a\n"),
        "{text}"
    );
    assert!(text.ends_with("2  line-3  = ?b\n"), "{text}");
    let (_, again) = folder.json("rules prune twice.rules");
    assert_eq!((&again["rules"][0]["name"], &again["dropped"]), (&json!("line-3"), &json!([])));
}

#[test]
fn learned_rules_are_a_file_that_runs_whatever_the_threads() {
    let folder = Folder::new();
    let learn = "rules learn x*y+x*z p*r+q*r --noncommutative";
    assert_eq!(folder.run(&format!("{learn} --threads 1 -o learned")), (0, "".into(), "".into()));
    let (_, learned) = folder.json(&format!("{learn} --threads 3"));
    assert_eq!(learned["text"], folder.read("learned").trim_end());
    assert_eq!(
        (&learned["rules"][1]["gain"], &learned["after"]["terms"]),
        (&json!("1"), &json!("6"))
    );
    assert_eq!(folder.run("shorten a*c+a*d+(b*c+b*d) --rules learned").1, "(a + b)*(c + d)\n");
}
