//! C99.

use num_rational::BigRational;

use super::schedule::Storage;
use super::{Language, Statement, Unit, range};
use crate::expr::Function;

pub(in crate::io::print) struct C;

/// A longer scratch array than this, which is 256 KiB, goes on the heap.
const MOST_SLOTS_ON_THE_STACK: usize = 1 << 15;

impl Language for C {
    /// gcc's time for each statement starts to climb at about this length.
    const STORAGE: Storage = Storage::Locals(1000);
    const PI: &'static str = "3.141592653589793";

    fn constant(&self, value: &BigRational, _: bool) -> String {
        range::float(value)
            .map_or_else(|| "(1e308 * 1e308)".to_owned(), |float| format!("{float:?}"))
    }

    fn function(&self, function: Function, own: &str) -> String {
        match function {
            Function::Abs | Function::Min | Function::Max => format!("f{function}"),
            Function::Sign => format!("{own}_sign"),
            _ => function.to_string(),
        }
    }

    fn file(&self, unit: &Unit<'_>) -> String {
        let name = unit.name;
        let mut text = head(unit);
        let signature = match unit.outputs {
            [] => format!("double {name}(const double *values) {{\n"),
            _ => format!("void {name}(const double *values, double *outputs) {{\n"),
        };
        let body = match unit.parts.as_slice() {
            [whole] => statements(whole, unit.outputs.is_empty()),
            _ => parts(unit, &mut text),
        };
        let reads_values = unit.parts.iter().any(|part| Unit::needs(part)[0]);
        text + &signature + if reads_values { "" } else { "    (void)values;\n" } + &body + "}"
    }
}

/// All that precedes the functions that compute.
fn head(unit: &Unit<'_>) -> String {
    let name = unit.name;
    let headers = [
        ("math", !unit.known_functions.is_empty()),
        ("stdlib", unit.scratch_slots > MOST_SLOTS_ON_THE_STACK),
    ];
    let includes =
        headers.iter().filter(|it| it.1).map(|(header, _)| format!("#include <{header}.h>\n"));
    let mut sections =
        vec![includes.collect::<String>(), list(name, "values", "variables", unit.labels())];
    if !unit.outputs.is_empty() {
        sections.push(list(name, "outputs", "outputs", unit.outputs.iter().copied()));
    }
    let prototype = |&(function, arity): &(&str, usize)| {
        format!("double {function}({});\n", vec!["double"; arity].join(", "))
    };
    sections.push(unit.unknown_functions.iter().map(prototype).collect());
    if unit.known_functions.contains(&Function::Sign) {
        sections.push(format!(
            "static double {name}_sign(double x) {{\n    return x > 0 ? 1 : x < 0 ? -1 : x;\n}}\n"
        ));
    }
    sections
        .into_iter()
        .filter(|section| !section.is_empty())
        .map(|section| section + "\n")
        .collect()
}

fn list<'a>(name: &str, array: &str, kind: &str, labels: impl Iterator<Item = &'a str>) -> String {
    let items: String = labels.map(|label| format!("    {},\n", string(label))).collect();
    format!(
        "/* {array}[i] is the value of {name}_{kind}[i]. The list ends with a null pointer. */\n\
         const char *const {name}_{kind}[] = {{\n{items}    0,\n}};\n"
    )
}

/// Appends a function for each part, and gives the body that calls them.
fn parts(unit: &Unit<'_>, text: &mut String) -> String {
    let (name, slots) = (unit.name, unit.scratch_slots);
    let qualifier = format!("{}_PART", name.to_ascii_uppercase());
    *text += &format!(
        "/* The work is done in parts, which compile much faster apart than inlined. */\n\
         #ifdef __GNUC__\n#define {qualifier} static __attribute__((noinline))\n#else\n#define {qualifier} static\n#endif\n\n"
    );
    let is_on_heap = slots > MOST_SLOTS_ON_THE_STACK;
    let mut body = match slots {
        0 => String::new(),
        _ if is_on_heap => format!(
            "    double *scratch = (double *)malloc({slots} * sizeof(double));\n    if (!scratch) abort();\n"
        ),
        _ => format!("    double scratch[{slots}];\n"),
    };
    body += if unit.outputs.is_empty() { "    double outputs[1];\n" } else { "" };
    for (part, number) in unit.parts.iter().zip(1..) {
        let parameters =
            Unit::arguments(part, ["const double *values", "double *scratch", "double *outputs"]);
        *text += &format!(
            "{qualifier} void {name}_part{number}({parameters}) {{\n{}}}\n\n",
            statements(part, false)
        );
        body += &format!(
            "    {name}_part{number}({});\n",
            Unit::arguments(part, ["values", "scratch", "outputs"])
        );
    }
    body += if is_on_heap { "    free(scratch);\n" } else { "" };
    body + if unit.outputs.is_empty() { "    return outputs[0];\n" } else { "" }
}

fn statements(part: &[Statement<'_>], returns: bool) -> String {
    let line = |statement: &Statement<'_>| match statement {
        Statement::Input(name, position) => {
            format!("    const double {name} = values[{position}];\n")
        }
        Statement::Define(name, value) => format!("    const double {name} = {value};\n"),
        Statement::Load(name, slot) => format!("    const double {name} = scratch[{slot}];\n"),
        Statement::Store(slot, name) => format!("    scratch[{slot}] = {name};\n"),
        Statement::Output(_, value) if returns => format!("    return {value};\n"),
        Statement::Output(position, value) => format!("    outputs[{position}] = {value};\n"),
    };
    part.iter().map(line).collect()
}

/// Octal escapes end after three digits, and `?` could start a trigraph.
fn string(label: &str) -> String {
    let escaped = label.bytes().map(|byte| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
