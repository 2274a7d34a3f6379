//! Rust, with no dependencies.

use num_rational::BigRational;

use super::schedule::Storage;
use super::{Language, Statement, Unit, range};
use crate::expr::Function;

pub(in crate::io::print) struct Rust;

/// A longer scratch array than this, which is 32 KiB, goes on the heap.
const MOST_SLOTS_ON_THE_STACK: usize = 1 << 12;

impl Language for Rust {
    /// Each `let` opens a scope, and with debug information rustc overflows its stack at about 3,000.
    const STORAGE: Storage = Storage::Locals(500);
    const PI: &'static str = "std::f64::consts::PI";

    fn constant(&self, value: &BigRational, _: bool) -> String {
        range::float(value).map_or_else(|| "f64::INFINITY".to_owned(), |float| format!("{float:?}"))
    }

    fn function(&self, function: Function, _: &str) -> String {
        match function {
            Function::Sign | Function::Erf => function.to_string(),
            Function::Log => "f64::ln".to_owned(),
            Function::Pow => "f64::powf".to_owned(),
            _ => format!("f64::{function}"),
        }
    }

    fn file(&self, unit: &Unit<'_>) -> String {
        let (name, count) = (unit.name, unit.variables.len());
        let mut text = list(name, "variables", "takes", unit.labels());
        let unused = if unit.parts.iter().any(|part| Unit::needs(part)[0]) { "" } else { "_" };
        let lints = if name.contains(|c: char| c.is_ascii_uppercase()) || name.contains("__") {
            "#[allow(non_snake_case)]\n"
        } else {
            ""
        };
        let signature = format!("{lints}pub fn {name}({unused}values: &[f64; {count}]");
        text += &match unit.outputs.len() {
            0 => format!("/// The value of the expression.\n{signature}) -> f64 {{\n"),
            outputs => {
                let list = list(name, "outputs", "gives", unit.outputs.iter().copied());
                format!(
                    "{list}/// The values of the outputs.\n{signature}, outputs: &mut [f64; {outputs}]) {{\n"
                )
            }
        };
        if unit.known_functions.contains(&Function::Sign) {
            text += "    fn sign(x: f64) -> f64 {\n        if x == 0.0 { x } else { x.signum() }\n    }\n";
        }
        if unit.known_functions.contains(&Function::Erf) {
            text += "    // From the C library, which the standard library links.\n";
            text += "    unsafe extern \"C\" {\n        safe fn erf(x: f64) -> f64;\n    }\n";
        }
        text += &match unit.parts.as_slice() {
            [whole] => statements(whole, "    ", unit.outputs.is_empty()),
            _ => parts(unit),
        };
        text + "}"
    }
}

fn list<'a>(name: &str, kind: &str, verb: &str, labels: impl Iterator<Item = &'a str>) -> String {
    let items: Vec<_> = labels.map(|label| format!("    {label:?},\n")).collect();
    let constant = format!("{name}_{kind}").to_ascii_uppercase();
    format!(
        "/// The {kind}, in the order that [`{name}`] {verb} their values.\n\
         pub static {constant}: [&str; {}] = [\n{}];\n\n",
        items.len(),
        items.concat()
    )
}

/// A function for each part, and the calls of them.
fn parts(unit: &Unit<'_>) -> String {
    let (slots, name) = (unit.scratch_slots, unit.name.to_ascii_lowercase());
    let values = format!("values: &[f64; {}]", unit.variables.len());
    let scratch = format!("scratch: &mut [f64; {slots}]");
    let outputs = format!("outputs: &mut [f64; {}]", unit.outputs.len().max(1));
    let mut functions = String::from(
        "    // The work is done in parts, which compile much faster apart than inlined.\n",
    );
    let mut calls = match slots {
        0 => String::new(),
        1..=MOST_SLOTS_ON_THE_STACK => format!("    let scratch = &mut [0.0; {slots}];\n"),
        _ => format!(
            "    let mut heap = vec![0.0; {slots}];\n    let {scratch} = heap.first_chunk_mut().unwrap();\n"
        ),
    };
    calls += if unit.outputs.is_empty() { "    let outputs = &mut [0.0];\n" } else { "" };
    for (part, number) in unit.parts.iter().zip(1..) {
        let (parameters, body) = (
            Unit::arguments(part, [&values, &scratch, &outputs]),
            statements(part, "        ", false),
        );
        functions += &format!(
            "    #[inline(never)]\n    fn {name}_part{number}({parameters}) {{\n{body}    }}\n"
        );
        calls += &format!(
            "    {name}_part{number}({});\n",
            Unit::arguments(part, ["values", "scratch", "outputs"])
        );
    }
    functions + &calls + if unit.outputs.is_empty() { "    outputs[0]\n" } else { "" }
}

fn statements(part: &[Statement<'_>], indent: &str, returns: bool) -> String {
    let line = |statement: &Statement<'_>| match statement {
        Statement::Input(name, position) => format!("{indent}let {name} = values[{position}];\n"),
        Statement::Define(name, value) => format!("{indent}let {name} = {value};\n"),
        Statement::Load(name, slot) => format!("{indent}let {name} = scratch[{slot}];\n"),
        Statement::Store(slot, name) => format!("{indent}scratch[{slot}] = {name};\n"),
        Statement::Output(_, value) if returns => format!("{indent}{value}\n"),
        Statement::Output(position, value) => format!("{indent}outputs[{position}] = {value};\n"),
    };
    part.iter().map(line).collect()
}
