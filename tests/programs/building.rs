//! Building and walking expressions without text.

use pathsum::expr::{Builder, CallError, Expr, Function, Part, Program, ProgramError};

use crate::parse;

#[test]
fn what_is_built_is_what_the_text_gives() {
    let builder = Builder::new();
    let (x, y) = (builder.variable("x"), builder.variable("y"));
    let wave = builder.call(Function::Sin, &[builder.pi() * x]).unwrap();
    let blend = builder.call_unknown("blend", &[wave, -y]).unwrap();
    let program = builder.program([("f", (2 - wave) / y.powi(-3)), ("g", blend + 1)]).unwrap();
    assert_eq!(program, parse("f = (2 - sin(pi*x))/y^-3; g = blend(sin(pi*x), -y) + 1"));
    assert_eq!(Program::new(program.outputs()).unwrap(), program);
    assert_eq!(program.output("g"), Some((blend + 1).to_expr()));
}

#[test]
fn handles_of_two_builders_mix() {
    let (one, other) = (Builder::new(), Builder::new());
    let first = one.call_unknown("f", &[one.variable("a")]).unwrap();
    let second = other.call_unknown("g", &[other.variable("b")]).unwrap();
    assert_eq!((first * second).to_expr(), "f(a)*g(b)".parse().unwrap());
}

#[test]
fn misuse_is_an_error() {
    let builder = Builder::new();
    let x = builder.variable("x");
    assert_eq!(
        builder.call(Function::Atan2, &[x]).unwrap_err(),
        CallError::Arity(Function::Atan2, 1)
    );
    assert_eq!(builder.call_unknown("f", &[]).unwrap_err(), CallError::NoArguments("f".into()));
    assert_eq!(builder.call_unknown("exp", &[x]).unwrap_err(), CallError::KnownName(Function::Exp));
    assert_eq!(builder.program([("f", x), ("f", -x)]), Err(ProgramError::RepeatedName("f".into())));
    assert_eq!(Program::new(Vec::<(String, Expr)>::new()), Err(ProgramError::NoOutputs));
}

#[test]
fn a_view_lists_each_part_once_and_shows_pi_whole() {
    let program = parse("f = atan2(x, pi); g = x");
    let view = program.view();
    assert_eq!(
        view.parts,
        [Part::Variable("x"), Part::Pi, Part::Call(Function::Atan2, vec![0, 1])]
    );
    assert_eq!(view.outputs, [2, 0]);
}

#[test]
fn a_call_is_one_operation_and_a_constant_with_one_is_none() {
    for (text, operations, depth) in [
        ("sin(x)*sin(x)", 2, 2),
        ("sqrt(1 + 2)/2*x", 1, 1),
        ("f = x*y + 1; g = atan2(x*y, z)", 3, 2),
        ("sqrt(2*3)*x + 2*5", 3, 2),
    ] {
        let size = parse(text).size();
        assert_eq!((size.operations, size.depth), (operations, depth), "{text}");
    }
}
