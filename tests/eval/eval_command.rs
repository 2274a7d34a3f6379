//! `pathsum eval`.

use serde_json::{Value, json};

use crate::{Run, pathsum};

fn eval(arguments: &str, stdin: &str) -> Run {
    let arguments: Vec<_> = ["eval"].into_iter().chain(arguments.split(' ')).collect();
    pathsum(&arguments, stdin)
}

#[track_caller]
fn prints(arguments: &str, stdin: &str, expected: &str) {
    let run = eval(arguments, stdin);
    assert_eq!((run.code, run.stdout.trim_end(), &*run.stderr), (0, expected, ""));
}

#[track_caller]
fn fails(arguments: &str, stdin: &str, code: i32, cause: &str) {
    let run = eval(arguments, stdin);
    assert!(run.code == code && run.stderr.contains(cause), "{}: {}", run.code, run.stderr);
}

#[test]
fn prints_the_value_alone() {
    prints("x^2+y --set x=3/4 --set y=-1", "", "-7/16");
    prints("-x*y --set x=2^70,y=0.5", "", "-590295810358705651712");
    prints("fib:100 --all 1", "", "354224848179261915075");
    prints("fib:4 --all -1 --set a_{1}=0", "", "1");
    prints("fib:100 --all 1 --domain mod:1000", "", "75");
    prints("fib:9 --all 0.1 --domain max-plus", "", "4/5");
    prints("fib:3 --all true --set a1=false --domain bool", "", "true");
    prints("0*x --all 1 --domain min-plus", "", "inf");
    prints("x+0.2 --all 0.1 --domain f64", "", "0.30000000000000004");
    prints("(3^700+1)/(2*3^700) --decimal", "", "0.5");
    prints("fib:1000 --all 1 --decimal=4", "", "4.347e208");
}

#[test]
fn json_keeps_exact_values_as_strings() {
    let cases = [("exact", json!("34")), ("f64", json!(34.0)), ("bool", json!(true))];
    for (domain, value) in cases {
        let run = eval(&format!("fib:9 --all 1 --json --domain {domain}"), "");
        let printed: Value = serde_json::from_str(&run.stdout).unwrap();
        assert_eq!(printed, json!({ "format": 1, "value": value }));
    }
}

#[test]
fn random_values_depend_on_the_seed_and_not_on_the_method() {
    let value = |rest: &str| eval(&format!("fib:12 --random=rational --bits 9 {rest}"), "").stdout;
    let first = value("--seed 4");
    assert!(first.contains('/'));
    for method in ["paths", "dls", "decomposition", "quotient"] {
        assert_eq!(value(&format!("--seed 4 --method {method}")), first);
    }
    assert_ne!(value("--seed 5"), first);
}

#[test]
fn a_graph_brings_its_own_weights_and_options_override_them() {
    let graph = "s m 2\nm t 0.25\ns t 3\n";
    prints("-", graph, "7/2");
    prints("- --method paths --domain min-plus", graph, "9/4");
    prints("- --set e3=1", graph, "3/2");
    prints("- --all 1", graph, "2");
}

#[test]
fn an_unknown_name_is_warned_of_with_the_nearest() {
    let run = eval("speed*time --all 2 --set sped=5", "");
    assert_eq!((run.code, &*run.stdout), (0, "4\n"));
    assert!(run.stderr.contains("`sped`") && run.stderr.contains("`speed`"), "{}", run.stderr);
}

#[test]
fn errors_name_their_cause() {
    fails("x+y --set x=1", "", 2, "no weight is given for `y`");
    fails("a+1/(x-y) --all 1", "", 2, "`1/(x - y)`: division by zero");
    fails("a*(x-y) --all 1 --domain bool", "", 2, "`x - y`: there is no subtraction");
    fails("0.5*x --all 1 --domain min-plus", "", 2, "whole number");
    fails("x --set x=1/7 --domain mod:7", "", 2, "the weight of `x`");
    fails("x --set x", "", 2, "NAME=VALUE");
    fails("x --set x=y", "", 2, "not a number");
    fails("x --all 1 --random", "", 2, "cannot be used with");
    fails("x --all 1 --bits 8", "", 2, "--bits");
    fails("x --all 1 --domain mod:1", "", 2, "from 2 up");
}

#[test]
fn absurd_numbers_are_refused_by_naming_the_limit() {
    fails("9^9^9^9", "", 3, "limit");
    fails("9^9^9", "", 3, "--max-number-bits");
    fails("fib:200 --all 1 --max-number-bits 100", "", 3, "bits in a number is 100");
}

#[test]
fn overflow_in_f64_is_warned_of() {
    let run = eval("fib:2000 --all 1 --domain f64", "");
    assert_eq!((run.code, &*run.stdout), (0, "inf\n"));
    assert!(run.stderr.contains("--decimal"));
}

#[test]
fn weights_come_from_a_file_below_set_and_above_all() {
    prints("x+y+z --weights - --set x=100 --all 1", "x = 5\ny = 20\n", "121");
    fails("x --weights -", "x = five\n", 2, "<stdin>:1");
    fails("- --weights -", "", 2, "only one file");
}

#[test]
fn points_give_a_line_each_in_any_domain() {
    let table = "y,x\n1,0.5\n-2,3/4\n";
    prints("x*y+k --points - --set k=1", table, "3/2\n-1/2");
    prints("x*y+k --points - --set k=1 --domain f64", table, "1.5\n-0.5");
    prints("x*y+k --points - --all 1 --domain min-plus", table, "1\n-5/4");
    prints("fib:3 --points - --domain f64", "a1,a2,b1\n2,3,4\n", "10");
    for (table, values) in [(table, json!(["1/2", "-3/2"])), ("x,y\n", json!([]))] {
        let printed: Value =
            serde_json::from_str(&eval("x*y --points - --json", table).stdout).unwrap();
        assert_eq!(printed, json!({ "format": 1, "values": values }));
    }
}

#[test]
fn a_table_longer_than_one_batch_keeps_its_order() {
    let rows = 1..=200_000u64;
    let table: String = rows.clone().map(|row| format!("{row},{}\n", row % 7)).collect();
    let run = eval("x*y+k --points - --all 3 --domain f64", &format!("x,y\n{table}"));
    assert!(run.stdout.lines().eq(rows.map(|row| (row * (row % 7) + 3).to_string())));
}

#[test]
fn a_bad_point_is_named_and_the_values_before_it_are_printed() {
    let cases = [
        ("exact", "x\n1\n0\n1\n", "<stdin>:3: cannot evaluate `1/x`"),
        ("f64", "x\n1\n0\n1\n", "point 2: cannot evaluate `1/x`"),
        ("f64", "x\n1\noops\n1\n", "<stdin>:3"),
    ];
    for (domain, table, cause) in cases {
        let run = eval(&format!("1/x --points - --domain {domain}"), table);
        assert_eq!((run.code, &*run.stdout), (2, "1\n"));
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
    fails("x*speed --points - --domain f64", "x,sped\n1,2\n", 2, "the nearest is `speed`");
    fails("x*speed --points - --domain f64", "x\n1\n", 2, "no weight is given for `speed`");
}

#[test]
fn weights_may_follow_the_input() {
    prints("x^2+y x=2 y=3", "", "7");
    prints("-x*y x=-1/2 --all 4", "", "2");
    prints("fib:3 --set a1=2 a2=3,b1=4", "", "10");
    fails("x + y --all 1", "", 2, "put an expression in quotes");
    fails("x x=two", "", 2, "two");
}

#[test]
fn a_program_has_a_line_a_key_or_a_column_for_each_output() {
    let program = "t=x*y;s=t+1;d=t/4";
    let json = |arguments: &str, stdin| -> Value {
        serde_json::from_str(&eval(&format!("{program} {arguments} --json"), stdin).stdout).unwrap()
    };
    prints(&format!("{program} x=2 y=3"), "", "s = 7\nd = 3/2");
    prints(&format!("{program} x=2 y=3 --outputs t"), "", "6");
    assert_eq!(json("--all 1", "")["outputs"], json!({ "s": "2", "d": "1/4" }));
    let table = "x,y\n1,2\n3,4\n";
    prints(&format!("{program} --points -"), table, "s,d\n3,1/2\n13,3");
    prints(&format!("{program} --points - -d f64"), table, "s,d\n3,0.5\n13,3");
    prints(&format!("{program} --points -"), "x,y\n", "s,d");
    let rows = json!([{ "s": 3.0, "d": 0.5 }, { "s": 13.0, "d": 3.0 }]);
    assert_eq!(json("--points - -d f64", table)["values"], rows);
}

#[test]
fn the_names_of_outputs_stay_text_in_a_table() {
    let folder = tempfile::tempdir().unwrap();
    let graph = folder.path().join("graph.csv");
    std::fs::write(&graph, "from,to,label\n@s,t,x\n@s,\"u,v\",y\n").unwrap();
    let run =
        pathsum(&["eval", graph.to_str().unwrap(), "--each-pair", "--points", "-"], "x,y\n1,2\n");
    assert_eq!(run.stdout, "'@s_t,\"'@s_u,v\"\n1,2\n");
}

#[test]
fn calls_have_values_in_f64_and_an_exact_domain_names_the_one_that_it_lacks() {
    prints(
        "[exp(0*x),cos(pi),sqrt(x)] x=2 -d f64",
        "",
        "out1 = 1\nout2 = -1\nout3 = 1.4142135623730951",
    );
    prints("sqrt(x)+abs(-x) x=9/4", "", "15/4");
    fails("x+sin(2*x) x=1", "", 2, "cannot evaluate `sin(2*x)`: there is no `sin`");
    fails("sqrt(x) x=2", "", 2, "--domain f64");
    fails("exp(x) x=2 -d mod:7", "", 2, "`exp(x)`");
    fails("log(x-1) x=1 -d f64", "", 2, "cannot evaluate `log(x - 1)`");
    fails("relu(x) x=1 -d f64", "", 2, "`relu` is an unknown function");
}

#[test]
fn a_back_end_or_fusing_means_f64() {
    prints(
        "x*x-1 x=1.00000001 --fuse",
        "",
        &format!("{:e}", 1.00000001f64.mul_add(1.00000001, -1.0)),
    );
    prints("x/4 --points - --backend tape", "x\n1\n", "0.25");
    fails("1/x x=0 --backend tape", "", 2, "cannot evaluate `1/x`");
    fails("x x=1 --fuse -d exact", "", 2, "`--fuse` is for the domain f64");
    let run = eval("x/4 x=1 --backend native", "");
    assert!(run.stdout == "0.25\n" || run.stderr.contains("no native back end"), "{}", run.stderr);
}
