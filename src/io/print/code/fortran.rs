//! A module of Fortran 2008, in free form.

use num_rational::BigRational;

use super::schedule::Storage;
use super::{Language, Statement, Unit, range};
use crate::expr::Function;
use crate::io::printable;

pub(in crate::io::print) struct Fortran;

/// Where lines are broken, in bytes. The standard allows 132.
const WIDTH: usize = 100;

impl Language for Fortran {
    /// As for C, whose optimiser gfortran shares.
    const STORAGE: Storage = Storage::Locals(1000);
    const PI: &'static str = "3.141592653589793d0";

    fn constant(&self, value: &BigRational, _: bool) -> String {
        match range::float(value).map(|float| format!("{float:?}")) {
            None => "ieee_value(1d0, ieee_positive_inf)".to_owned(),
            Some(float) if float.contains('e') => float.replace('e', "d"),
            Some(float) => float + "d0",
        }
    }

    fn function(&self, function: Function, own: &str) -> String {
        match function {
            Function::Sign | Function::Pow => format!("{own}_{function}"),
            _ => function.to_string(),
        }
    }

    fn file(&self, unit: &Unit<'_>) -> String {
        let name = unit.name;
        let mut text = format!("module {name}_module\n");
        text += if unit.has_infinity { "  use, intrinsic :: ieee_arithmetic\n" } else { "" };
        text += &format!("  implicit none\n  private\n  public :: {name}\n\n");
        text += &list(name, "values", "variables", unit.labels());
        if !unit.outputs.is_empty() {
            text += &list(name, "outputs", "outputs", unit.outputs.iter().copied());
        }
        text += &interfaces(unit);
        text += "contains\n\n";
        text += &procedures(unit);
        let helpers = [
            (Function::Sign, "x", "merge(sign(1d0, x), x, abs(x) > 0)"),
            (Function::Pow, "x, y", "x**y"),
        ];
        for (function, parameters, value) in
            helpers.into_iter().filter(|it| unit.known_functions.contains(&it.0))
        {
            text += &format!(
                "  pure function {name}_{function}({parameters}) result(z)\n    double precision, intent(in) :: {parameters}\n    \
                 double precision :: z\n    z = {value}\n  end function\n\n"
            );
        }
        text + &format!("end module {name}_module")
    }
}

/// An array constructor would pass the limit on continuation lines, so each name has a statement.
fn list<'a>(
    name: &str,
    array: &str,
    kind: &str,
    labels: impl Iterator<Item = &'a str> + Clone,
) -> String {
    let length = labels.clone().map(|label| printable(label).len()).max().unwrap_or(0).max(1);
    let mut text = format!("  ! {array}(i) is the value of {name}_{kind}(i).\n");
    text += &line(
        "  ",
        &format!(
            "character(len={length}), public, protected :: {name}_{kind}({})",
            labels.clone().count()
        ),
    );
    for (label, position) in labels.zip(1..) {
        text += &line(
            "  ",
            &format!(
                "data {name}_{kind}({position}) /\"{}\"/",
                printable(label).replace('"', "\"\"")
            ),
        );
    }
    text + "\n"
}

fn interfaces(unit: &Unit<'_>) -> String {
    let interface = |&(function, arity): &(&str, usize)| {
        let parameters: Vec<_> =
            (1..=arity).map(|position| format!("{function}_{position}")).collect();
        let parameters = parameters.join(", ");
        line("    ", &format!("pure double precision function {function}({parameters})"))
            + &line("      ", &format!("double precision, intent(in) :: {parameters}"))
            + "    end function\n"
    };
    let interfaces: String = unit.unknown_functions.iter().map(interface).collect();
    if interfaces.is_empty() {
        interfaces
    } else {
        format!("  interface\n{interfaces}  end interface\n\n")
    }
}

/// The public procedure, and one for each part if there are several.
fn procedures(unit: &Unit<'_>) -> String {
    let (name, is_function) = (unit.name, unit.outputs.is_empty());
    let output = |position: usize| {
        if is_function { "outputs".to_owned() } else { format!("outputs({})", position + 1) }
    };
    let shape = if is_function { String::new() } else { format!("({})", unit.outputs.len()) };
    let values = format!("    double precision, intent(in) :: values({})\n", unit.variables.len());
    let (mut text, end) = match is_function {
        true => (
            format!(
                "  pure function {name}(values) result(outputs)\n{values}    double precision :: outputs\n"
            ),
            "  end function\n\n",
        ),
        false => (
            format!(
                "  pure subroutine {name}(values, outputs)\n{values}    double precision, intent(out) :: outputs{shape}\n"
            ),
            "  end subroutine\n\n",
        ),
    };
    if let [whole] = unit.parts.as_slice() {
        return text + &statements(whole, &output) + end;
    }
    let slots = unit.scratch_slots;
    if slots > 0 {
        text += &format!(
            "    double precision, allocatable :: scratch(:)\n    allocate (scratch({slots}))\n"
        );
    }
    let scratch = format!("    double precision, intent(inout) :: scratch({slots})\n");
    let outputs = format!("    double precision, intent(inout) :: outputs{shape}\n");
    let mut parts = String::new();
    for (part, number) in unit.parts.iter().zip(1..) {
        let call = format!(
            "{name}_part{number}({})\n",
            Unit::arguments(part, ["values", "scratch", "outputs"])
        );
        let declarations =
            [&values, &scratch, &outputs].into_iter().zip(Unit::needs(part)).filter(|it| it.1);
        let declarations: String =
            declarations.map(|(declaration, _)| declaration.as_str()).collect();
        text += &format!("    call {call}");
        parts += &format!(
            "  pure subroutine {call}{declarations}{}  end subroutine\n\n",
            statements(part, &output)
        );
    }
    text + end + &parts
}

fn statements(part: &[Statement<'_>], output: &dyn Fn(usize) -> String) -> String {
    let local = |statement: &Statement<'_>| match statement {
        Statement::Input(name, _) | Statement::Define(name, _) | Statement::Load(name, _) => {
            Some((*name).to_owned())
        }
        Statement::Store(..) | Statement::Output(..) => None,
    };
    let locals: Vec<_> = part.iter().filter_map(local).collect();
    let declarations =
        locals.chunks(10).map(|names| format!("double precision :: {}", names.join(", ")));
    let assignment = |statement: &Statement<'_>| match statement {
        Statement::Input(name, position) => format!("{name} = values({})", position + 1),
        Statement::Define(name, value) => format!("{name} = {value}"),
        Statement::Load(name, slot) => format!("{name} = scratch({})", slot + 1),
        Statement::Store(slot, name) => format!("scratch({}) = {name}", slot + 1),
        Statement::Output(position, value) => format!("{} = {value}", output(*position)),
    };
    declarations
        .chain(part.iter().map(assignment))
        .map(|statement| line("    ", &statement))
        .collect()
}

/// A statement in as many lines as it needs. With `&` on both sides, a break may fall even in a string.
fn line(indent: &str, mut statement: &str) -> String {
    let mut text = indent.to_owned();
    while statement.len() > WIDTH {
        let boundary = (0..=WIDTH).rfind(|&at| statement.is_char_boundary(at)).unwrap_or(0);
        let (first, rest) = statement
            .split_at(statement[..boundary].rfind(' ').map_or(boundary, |space| space + 1));
        text.extend([first, "&\n", indent, "  &"]);
        statement = rest;
    }
    text + statement + "\n"
}
