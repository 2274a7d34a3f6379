//! Outputs, equations, and names that are read in the light of several texts.

use pathsum::expr::Program;
use pathsum::io::{Note, Reader};

use crate::program;

fn names(program: &Program) -> Vec<&str> {
    program.names().collect()
}

/// Both texts as they display once they are read together, and all the notes.
fn together(texts: [&str; 2]) -> ([String; 2], String) {
    let read = texts.map(|text| Reader::new().among(texts).read_program(text).unwrap());
    let notes = read.iter().flat_map(|read| &read.notes).map(Note::to_string).collect();
    (read.map(|read| read.value.to_string()), notes)
}

#[test]
fn outputs_are_the_names_that_nothing_later_uses() {
    assert_eq!(names(&program("t = a; g = t; f = b")), ["g", "f"]);
    assert_eq!(names(&program("f = a; g = b; f = f + 1")), ["f", "g"]);
    assert_eq!(names(&program("{a, b}")), ["out1", "out2"]);
    assert_eq!(program("Matrix([[a, b], [c, d]])"), program("out1=a; out2=b; out3=c; out4=d"));
    assert!(Reader::new().read_expr("f = a; g = b").unwrap_err().message().contains("2 outputs"));
}

#[test]
fn outputs_can_be_chosen() {
    let choose =
        |names: [&str; 2]| Reader::new().outputs(names).read_program("t = a; f = t^2; g = b");
    assert_eq!(choose(["f", "t"]).unwrap().value, program("f = a^2; t = a"));
    assert!(choose(["f", "h"]).unwrap_err().message().contains("`h`"));
}

#[test]
fn a_value_that_is_dropped_is_reported() {
    let cases = [
        ("f = a; g = b; g + 1", "definition of `f`"),
        ("f = a; f = b", "replaced"),
        ("y[0] = a; y[1] = y[0]*b; y[2] = c", "`y0` looks like a result"),
    ];
    for (text, part) in cases {
        let notes = Reader::new().read_program(text).unwrap().notes;
        assert!(notes.iter().any(|note| note.message().contains(part)), "{text}: {notes:?}");
    }
}

#[test]
fn a_function_in_one_text_is_one_in_all() {
    assert_eq!(together(["2*f(x+y)", "f(x)"]).0, ["2*f(x + y,)", "f(x)"]);
    assert_eq!(together(["ab(x+y)", "ab*x + ab*y"]).0[0], "ab*(x + y)");
    let declared = Reader::new().functions(["x"]).read_expr("x(1)").unwrap();
    assert!(declared.has_calls() && declared.variables().len() == 0);
}

#[test]
fn pi_is_a_number_only_beside_a_known_function() {
    let variables =
        |other| Reader::new().among([other]).read_expr("2*pi").unwrap().variables().len();
    assert_eq!([variables("x"), variables("f(x)"), variables("sin(x)")], [1, 1, 0]);
    assert!(program("sin(\"pi\")").variables().eq(["pi"]));
}

#[test]
fn spellings_of_one_name_meet_with_a_note() {
    for other in [r"x_{1} + \alpha", r"Subscript[x, 1] + \[Alpha]", "x₁ + α", "x[1] + α"] {
        let ([left, right], notes) = together(["x_1 + alpha", other]);
        assert!(left == right && notes.contains("spellings"), "{right}: {notes}");
    }
    assert_eq!(together(["α + alpha", "alpha"]).0[0], "α + alpha");
    let ([left, right], notes) = together(["x_1", "x1"]);
    assert!(left != right && notes.contains("different names"));
}

#[test]
fn an_equation_has_two_sides() {
    let sides = |text| {
        let sides = Reader::new().read_equation(text).unwrap().value;
        sides.map(|sides| sides.map(|side| side.to_string()).join(" | "))
    };
    for text in
        ["a*b = b + 1", "a*b == b + 1", "Eq(a*b, b + 1)", r"a b \equiv b + 1", "t = b + 1; a*b = t"]
    {
        assert_eq!(sides(text).as_deref(), Some("a*b | b + 1"), "{text}");
    }
    assert_eq!(sides("x = y").as_deref(), Some("x | y"));
    assert_eq!([sides("a + b"), sides("f = a; g = b")], [None, None]);
    assert!(Reader::new().read_equation("a + b = c + d = e").is_err());
}
