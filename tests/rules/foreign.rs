//! The rules of egg and egglog, read and written.

use pathsum::egg::Pattern;
use pathsum::io::{RuleFile, RuleFormat, RuleSet, RuleWriter};
use pathsum::shorten::{Rules, Term};

use crate::read;

const RUST: &str = r##"
use egg::{rewrite as law, *};

/// law!("in-a-comment"; "?a" => "0")
/* /* nested */ law!("in-a-block"; "?a" => "0") */
fn quote<'a>(c: &'a char) -> bool { match c { '"' | '(' | '\'' => true, _ => false } }
const HELP: &str = "rw!(\"in-a-string\"; \"?a\" => \"0\")";

#[rustfmt::skip]
fn laws() -> Vec<Rewrite> { vec![
    law!("flip"; "(* ?left-one ?left_one)" => "(* ?left_one ?left-one)"),
    egg::rewrite! { "x -> -x"; "(- 0 ?x)" <=> r#"(* -1
        ?x)"# },
    rw!("halve"; "(/ ?x 2)" => "(* 0.5 \
        ?x)" if conditions::is_const("?x")),
    rw!("undo"; "(* ?y (pow ?y -1))" => "1" if is_not_zero("?y")),
    rw!("wrong"; "(ln (+ ?u ?v))" => "(+ (ln ?u) (ln ?v))"),
    rw!("shift"; "(* ?x 2)" => "(<< ?x 1)"),
    rw!("slope"; "(d ?t (sin ?t))" => "(cos ?t)"),
    rw!("beta"; "(app (lam ?v ?body) ?e)" => "(let ?v ?e ?body)"),
    rw!("mine"; "(+ ?x ?y)" => { Folder { x: var("?x"), inner: rw!("inner"; "1" => "2") } }),
    rw!("picky"; "(abs ?x)" => "?x" if is_positive("?x")),
    rw!("loose"; "(* 0 ?x)" <=> "0"),
    multi_rewrite!("both"; "?p = (f ?x), ?q = (g ?x)" => "?p = ?q"),
    Rewrite::new("by-hand", searcher, applier).unwrap(),
    rw!("flip"; "(+ ?a ?b)" => "(+ ?b ?a)"),
]}
"##;

const EGGLOG: &str = r#"
; (rewrite in-a-comment nothing)
(datatype Expr (Num i64) (Var String) (Add Expr Expr) (Mul Expr Expr) (Div Expr Expr) (Sqrt Expr))
(let $zero (Num 0))
(rewrite (Add a $zero) a :ruleset tidy :subsume)
(birewrite (Mul a (Add b c))
           (Add (Mul a b) (Mul a c)) :name "spread out")
(rewrite (Div a a) (Num 1) :when ((!= a (Num 0))))
(rewrite (Mul (Num m) (Mul (Num n) x)) (Mul (Num (* m n)) x))
(rewrite (Mul (Sqrt x) (Sqrt x)) x)
(rewrite (Mul (Var "g") (Const (rational 1 2))) (Div (Var "g") (Num 2)))
(rewrite (Add (Num m) (Num n)) (Num (+ m n)))
(rewrite (Div (Num m) (Num n)) (Num (/ m n)))
(rewrite (Diff x (Var v)) (Num 0))
(rewrite (Sqrt (Mul x x)) x :when ((> (lower x) 0)))
(rule ((= e (Add a b))) ((union e (Add b a))))
(run 10)
(check (= $zero (Num 0)))
"#;

fn lines(file: &RuleFile) -> Vec<String> {
    file.rules().map(|rule| format!("{}: {rule}", rule.name())).collect()
}

fn assert_omitted(file: &RuleFile, expected: &[(&str, &str)]) {
    assert_eq!(file.omitted().len(), expected.len(), "{:?}", file.omitted());
    for (omitted, (name, reason)) in file.omitted().iter().zip(expected) {
        assert!(omitted.name == *name && omitted.reason.contains(reason), "{omitted}");
    }
}

#[test]
fn each_rule_in_rust_source_is_read_or_has_a_reason() {
    for text in [RUST.to_owned(), RUST.replace('\n', "\r\n")] {
        let file = read(&text);
        let expected = [
            "flip: ?left_one*?left_one_ => ?left_one_*?left_one",
            "x -> -x: 0 - ?x <=> -1*?x",
            "halve: ?x/2 => 1/2*?x if constant(?x)",
            "undo: ?y*?y^(-1) => 1 if nonzero(?y)",
            "wrong: log(?u + ?v) => log(?u) + log(?v)",
            "flip-2: ?a + ?b => ?b + ?a",
        ];
        assert_eq!(
            (file.format(), lines(&file)),
            (RuleFormat::Egg, expected.map(String::from).into())
        );
        assert_eq!(file.to_rules().unwrap_err().place().unwrap().line(), 17);
        assert_omitted(
            &file,
            &[
                ("shift", "`<<` is not an operator"),
                ("slope", "`d` binds"),
                ("beta", "binders"),
                ("mine", "custom applier"),
                ("picky", "condition `is_positive"),
                ("loose", "nothing gives `?x` a value"),
                ("both", "several patterns"),
                ("by-hand", "by code"),
            ],
        );
    }
}

#[test]
fn each_rule_of_an_egglog_program_is_read_or_has_a_reason() {
    let file = read(EGGLOG);
    let expected = [
        "line-5: ?a + 0 => ?a",
        "spread out: ?a*(?b + ?c) <=> ?a*?b + ?a*?c",
        "line-8: ?a/?a => 1 if nonzero(?a)",
        "line-9: ?m*(?n*?x) => ?m*?n*?x if constant(?m), constant(?n)",
        "line-10: sqrt(?x)*sqrt(?x) => ?x",
        "line-11: g*(1/2) => g/2",
    ];
    assert_eq!(
        (file.format(), lines(&file)),
        (RuleFormat::Egglog, expected.map(String::from).into())
    );
    assert!(file.to_rules().is_ok());
    assert_omitted(
        &file,
        &[
            ("line-12", "`fold`"),
            ("line-13", "divides machine numbers"),
            ("line-14", "`Diff` binds"),
            ("line-15", "condition `(> (lower x) 0)`"),
            ("line-16", "`rule`"),
        ],
    );
}

#[test]
fn no_rule_is_dropped_in_silence() {
    let mixed = "# rw!(\"old\"; \"1\" => \"2\")\nours: ?a*1 => ?a\nrw!(\"theirs\"; \"(+ ?a 0)\" => \"?a\"),";
    assert_eq!(lines(&read(mixed)), ["ours: ?a*1 => ?a", "theirs: ?a + 0 => ?a"]);
    for (text, cause) in [
        (mixed.replace("?a*1", "?a*"), "ends too soon"),
        (mixed.replace("),", ""), "never closed"),
        ("rw!(\"mine\"; \"?a\" => { Mine })".to_owned(), "`mine` is left out"),
        ("(rewrite (Add a b) (Add b a))\nours: ?a*1 => ?a".to_owned(), "no command"),
        ("(rewrite (Add a b) (Add b a)".to_owned(), "never closed"),
        ("(let a (Neg a))\n(rewrite a (Num 0))".to_owned(), "symbols"),
    ] {
        let error = text.parse::<Rules>().unwrap_err();
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}

fn written(file: &RuleFile, format: RuleFormat) -> (String, usize) {
    let mut writer = RuleWriter::new(format);
    writer.comment("a comment\n(rewrite a b) rw!(\"c\"; \"1\" => \"2\") d: 1 => 2");
    file.rules().for_each(|rule| writer.rule(rule));
    let text = writer.finish();
    (text.value, text.notes.len())
}

#[test]
fn written_rules_read_back_as_they_were() {
    let more = r#"
        "a: \"b\"": ?a <=> ?a*1
        guarded: ?a + ?b => (?a^2 - ?b^2)/(?a - ?b) if nonzero(?a - ?b), constant(?b)
        calls: min(f(?a, x), ?b^?c)*"2" => "2"*min(?b^?c, f(?a, x))
        lone: g(?a + ?b) - g(?b) => -g(?b) + g(?b + ?a)"#;
    let file = read(&format!("{}{more}", RuleSet::RING.text()));
    let [as_egg, as_egglog] = [RuleFormat::Egg, RuleFormat::Egglog].map(|format| {
        let (text, left_out) = written(&file, format);
        let copy = read(&text);
        assert_eq!((copy.format(), copy.omitted().len(), left_out), (format, 0, 0), "{text}");
        let ours = read(&written(&copy, RuleFormat::Rules).0);
        assert_eq!(written(&ours, format).0, text);
        assert!(ours.rules().map(|it| it.name()).eq(file.rules().map(|it| it.name())));
        assert!(ours.to_rules().is_ok());
        text
    });
    assert!(
        as_egglog.contains("(birewrite ?a (Mul ?a (Num 1)) :when ((is-term ?a))"),
        "{as_egglog}"
    );
    let patterns = as_egg.split('"').filter(|part| part.starts_with("(") && part.contains('?'));
    assert!(patterns.inspect(|it| _ = it.parse::<Pattern<Term>>().expect(it)).count() > 30);
}

#[test]
fn a_rule_that_another_tool_cannot_hold_is_named() {
    let file =
        read("big: ?a*10000000000000000000 => 10000000000000000000*?a\nodd: \"a b\"*1 => \"a b\"");
    for (format, name) in [(RuleFormat::Egglog, "big"), (RuleFormat::Egg, "odd")] {
        let (text, left_out) = written(&file, format);
        assert!(left_out == 1 && text.contains(&format!("`{name}` is left out")), "{text}");
        assert_eq!(read(&text).rules().len(), 1);
    }
}

#[test]
fn egglog_names_are_read_as_its_python_package_and_its_scopes_give_them() {
    let file = read(
        r#"(sort shop.Price)
        (push) (let a (shop_Price___init__ 0)) (pop)
        (rewrite (shop_Price___truediv__ a (shop_Price___init__ 1)) a)
        (rewrite (shop_abs (shop_Price___neg__ (shop_Price_var "x"))) (shop_abs (shop_Price_var "x")))"#,
    );
    assert_eq!(lines(&file), ["line-3: ?a/1 => ?a", "line-4: abs(-x) => abs(x)"]);
}
