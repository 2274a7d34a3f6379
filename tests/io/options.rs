//! The options and notes about graphs and tables, through the real binary.

use std::fs;

use crate::commands::{assert_fails, printed, run};

const TREE: &str = "s a p\ns b 1-p\na t q\nb t 1-q";
const COMPOSED: &str = "caf\u{e9}";
const DECOMPOSED: &str = "cafe\u{301}";

fn words(command: &str) -> Vec<&str> {
    command.split(' ').collect()
}

/// The result of a command that succeeds and says nothing else.
#[track_caller]
fn silently(command: &str, input: &str) -> String {
    let (code, output, errors) = run(&words(command), input);
    assert_eq!((code, errors.as_str()), (0, ""), "{command}");
    output.trim_end().to_owned()
}

#[test]
fn a_probability_tree() {
    assert_eq!(silently("eval - --all 0.3 --labels formulas", TREE), "29/50");
    assert_eq!(silently("eval - --all 0.3 --labels names", TREE), "9/50");
    let (_, output, errors) = run(&words("eval - --all 0.3"), TREE);
    assert_eq!((output.as_str(), errors.lines().count()), ("9/50\n", 1));
    assert!(errors.contains("`1-p`") && errors.contains("--labels formulas"), "{errors}");
    assert!(silently("check - 1-p-q+2*p*q --labels formulas", TREE).starts_with("proved"));
    assert!(silently("check - --labels formulas --method greedy", TREE).starts_with("proved"));
    let lengths = run(&words("eval - --labels formulas --domain min-plus"), "s m 2\nm t 3").2;
    assert!(lengths.contains("no length"), "{lengths}");
    assert!(printed(&words("jacobian - --labels formulas"), TREE).contains("d_out_q = "));
}

#[test]
fn each_pair_gives_a_program() {
    let graph = "y u b\nx u a\nu f c";
    assert_eq!(silently("expr - --each-pair", graph), "x_f = a*c\ny_f = b*c");
    assert_eq!(
        silently("expr - --each-pair --source x --sink u --sink f", graph),
        "x_f = a*c\nx_u = a"
    );
    assert_eq!(silently("expr - --source x --source u", graph).len(), "a*c + c".len());
    assert!(silently("stats - --each-pair", graph).contains("outputs     2"));
    assert!(silently("check - y_f=c*b;x_f=c*a --each-pair", graph).starts_with("proved"));
    let (code, verdict, _) = run(&words("check - x_f=c*a;y_f=c*a --each-pair"), graph);
    assert!(code == 1 && verdict.contains("y_f"), "{verdict}");
    let shortened = printed(&words("shorten - --each-pair --effort quick"), graph);
    assert!(shortened.contains("x_f = ") && shortened.contains("y_f = "), "{shortened}");
    assert_fails(&words("optimum - --each-pair"), graph, 2, &["2 outputs", "--source"]);
    assert_fails(&words("expr a+b --each-pair"), "", 2, &["need a graph"]);
}

#[test]
fn flags_state_the_layout() {
    let table = "km;nach;von\n1.250;m;s\n2;t;m";
    let flags = "--columns from=von,to=nach,weight=km --decimal-mark comma";
    assert_eq!(silently(&format!("eval - {flags} --source s"), table), "2500");
    assert_eq!(
        silently("eval - --header --columns weight,to,from --decimal-mark point", table),
        "5/2"
    );
    assert_eq!(silently("eval x-y --points - --columns y,_,x", "1,2,3\n4,5,9"), "2\n5");
    assert_eq!(silently("eval x --weights - --columns value=max", "name,min,max\nx,1,2"), "2");
    assert_fails(&words("stats - --columns wieght=km"), table, 2, &["`wieght`"]);
}

#[test]
fn only_evaluation_needs_weights() {
    let roads = "from,to,name,length\ns,m,Main St,120\nm,t,Main St,80";
    assert!(silently("stats -", roads).contains("variables   1"));
    assert_eq!(silently("eval - --domain min-plus", roads), "200");
    assert_eq!(printed(&["eval", "-", "--set", "Main St=3"], roads), "9\n");
    let unfit = "from,to,cost\ns,m,2 km\nm,t,3";
    assert!(printed(&words("draw -"), unfit).contains("<svg"));
    assert_fails(&words("eval -"), unfit, 2, &["line 2: `2 km`", "no weight"]);
}

#[test]
fn the_spellings_of_a_name_are_one_name() {
    let (_, output, errors) = run(&words("expr -"), &format!("s {COMPOSED} a\n{DECOMPOSED} t b"));
    assert!(output == "a*b\n" && errors.contains("--exact-names"), "{errors}");
    assert!(silently(&format!("check {COMPOSED} {DECOMPOSED}"), "").starts_with("proved"));
    assert_eq!(run(&words(&format!("check {COMPOSED} {DECOMPOSED} --exact-names")), "").0, 1);
    assert_eq!(silently(&format!("eval {COMPOSED} --weights -"), &format!("{DECOMPOSED},2")), "2");
    assert_eq!(silently(&format!("eval {DECOMPOSED} --points -"), &format!("{COMPOSED}\n2")), "2");
    assert_eq!(
        silently(
            &format!("expr - --source {DECOMPOSED}"),
            &format!("s {COMPOSED} a\n{COMPOSED} t b")
        ),
        "b"
    );
}

#[test]
fn a_file_that_tells_spellings_apart_keeps_its_meaning() {
    let difference = format!("{COMPOSED} - {DECOMPOSED}");
    let (code, _, errors) = run(&words("check - 0"), &difference);
    assert!(code == 1 && errors.contains("two variables look like"), "{errors}");
    let set = format!("{COMPOSED}=5,{DECOMPOSED}=3");
    assert_eq!(printed(&["eval", "-", "--set", &set], &difference), "2\n");
    assert_eq!(silently("eval -", &format!("s m {COMPOSED} 2\nm t {DECOMPOSED} 3")), "6");
    assert_eq!(silently("expr -", &format!("{COMPOSED} m a\nm {DECOMPOSED} b")), "a*b");
}

#[test]
fn a_drawing_in_dot_evaluates_as_its_table_does() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("graph.dot");
    let path = file.to_str().unwrap();
    printed(&["draw", "-", "-o", path], "from,to,label,weight\nC:\\,m\\n,1,5\nm\\n,t,2,7");
    assert_eq!(printed(&["eval", path], ""), "35\n");
    assert_eq!(printed(&["eval", path, "--source", "C:\\", "--sink", "m\\n"], ""), "5\n");
    assert!(fs::read_to_string(file).unwrap().starts_with("digraph"));
}
