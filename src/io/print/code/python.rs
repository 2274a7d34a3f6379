//! Python, on any kind of number or on NumPy's arrays.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::schedule::Storage;
use super::{Language, Statement, Unit, range};
use crate::expr::Function;

pub(in crate::io::print) struct Python;

pub(in crate::io::print) struct Numpy;

impl Language for Python {
    const STORAGE: Storage = Storage::Locals(usize::MAX);
    const PI: &'static str = "math.pi";
    const IS_EXACT: bool = true;
    const HAS_UNICODE_NAMES: bool = true;

    fn constant(&self, value: &BigRational, is_rational: bool) -> String {
        // Python refuses a decimal literal of over 4300 digits.
        let integer = |part: &BigInt| {
            if part.bits() > 10_000 { format!("{part:#x}") } else { part.to_string() }
        };
        match (value.is_integer(), is_rational) {
            (false, _) => {
                format!("Fraction({}, {})", integer(value.numer()), integer(value.denom()))
            }
            (true, true) => format!("Fraction({})", integer(value.numer())),
            (true, false) => integer(value.numer()),
        }
    }

    fn function(&self, function: Function, own: &str) -> String {
        match function {
            Function::Abs | Function::Min | Function::Max => function.to_string(),
            Function::Sign => format!("{own}_sign"),
            _ => format!("math.{function}"),
        }
    }

    fn file(&self, unit: &Unit<'_>) -> String {
        let is_in_math = |&function| self.function(function, "").starts_with("math.");
        let mut imports = String::new();
        imports += if unit.has_pi || unit.known_functions.iter().any(is_in_math) {
            "import math\n"
        } else {
            ""
        };
        imports += if unit.has_fractions { "from fractions import Fraction\n" } else { "" };
        let helper = match unit.known_functions.contains(&Function::Sign) {
            true => format!(
                "def {}_sign(x):\n    return x if x == 0 or x != x else type(x)(1 if x > 0 else -1)\n\n\n",
                unit.name
            ),
            false => String::new(),
        };
        let mut text = head(unit, &imports, &helper);
        let mut results = Vec::new();
        for statement in unit.parts.iter().flatten() {
            match statement {
                Statement::Define(name, value) => text += &format!("    {name} = {value}\n"),
                Statement::Output(_, value) => results.push(value),
                Statement::Input(..) | Statement::Load(..) | Statement::Store(..) => {}
            }
        }
        match (unit.outputs, results.as_slice()) {
            ([], [only]) => text + "    return " + only,
            _ => {
                text + "    return (\n"
                    + &results.iter().map(|it| format!("        {it},\n")).collect::<String>()
                    + "    )"
            }
        }
    }
}

impl Language for Numpy {
    const STORAGE: Storage = Storage::Reused;
    const PI: &'static str = "np.pi";
    const HAS_UNICODE_NAMES: bool = true;

    fn constant(&self, value: &BigRational, _: bool) -> String {
        range::float(value).map_or_else(|| "np.inf".to_owned(), |float| format!("{float:?}"))
    }

    fn function(&self, function: Function, own: &str) -> String {
        match function {
            Function::Asin | Function::Acos | Function::Atan | Function::Atan2 => {
                format!("np.arc{}", &function.name()[1..])
            }
            Function::Min | Function::Max => format!("np.{function}imum"),
            Function::Pow => "np.power".to_owned(),
            Function::Erf => format!("{own}_erf"),
            _ => format!("np.{function}"),
        }
    }

    fn file(&self, unit: &Unit<'_>) -> String {
        let (imports, helper) = match unit.known_functions.contains(&Function::Erf) {
            true => (
                "import math\n\nimport numpy as np\n",
                format!("{}_erf = np.vectorize(math.erf, otypes=[float])\n\n\n", unit.name),
            ),
            false => ("import numpy as np\n", String::new()),
        };
        let mut text = head(unit, imports, &helper);
        for (_, name) in &unit.variables {
            text += &format!("    {name} = np.asarray({name}, dtype=float)\n");
        }
        // An output that lacks some variable must still take the shape of the whole.
        let reads =
            unit.parts.iter().flatten().filter(|it| matches!(it, Statement::Input(..))).count();
        let is_returned = unit.outputs.is_empty() && reads == unit.variables.len();
        let shapes: Vec<_> =
            unit.variables.iter().map(|(_, name)| format!("{name}.shape")).collect();
        let shape = format!("np.broadcast_shapes({})", shapes.join(", "));
        if !is_returned {
            text += &format!("    outputs = np.empty(({}, *{shape}))\n", unit.outputs.len().max(1));
        }
        for statement in unit.parts.iter().flatten() {
            match statement {
                Statement::Define(name, value) => text += &format!("    {name} = {value}\n"),
                Statement::Output(_, value) if is_returned => return text + "    return " + value,
                Statement::Output(position, value) => {
                    text += &format!("    outputs[{position}] = {value}\n")
                }
                Statement::Input(..) | Statement::Load(..) | Statement::Store(..) => {}
            }
        }
        text + if unit.outputs.is_empty() { "    return outputs[0]" } else { "    return outputs" }
    }
}

/// All up to the function's body.
fn head(unit: &Unit<'_>, imports: &str, helper: &str) -> String {
    let name = unit.name;
    let mut text = if imports.is_empty() { String::new() } else { format!("{imports}\n") };
    text += &list(name, "variables", "takes", unit.labels());
    if !unit.outputs.is_empty() {
        text += &list(name, "outputs", "gives", unit.outputs.iter().copied());
    }
    let parameters: Vec<_> = unit.variables.iter().map(|(_, identifier)| *identifier).collect();
    format!("{text}\n{helper}def {name}({}):\n", parameters.join(", "))
}

fn list<'a>(name: &str, kind: &str, verb: &str, labels: impl Iterator<Item = &'a str>) -> String {
    let items: String = labels.map(|label| format!("    {},\n", string(label))).collect();
    let constant = format!("{name}_{kind}").to_ascii_uppercase();
    format!(
        "# The {kind}, in the order that {name} {verb} their values.\n{constant} = (\n{items})\n\n"
    )
}

fn string(label: &str) -> String {
    let escaped = label.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if matches!(c, ' '..='~') || (c.is_alphabetic() && c < '\u{500}') => c.into(),
        ..='\u{ffff}' => format!("\\u{:04x}", u32::from(c)),
        _ => format!("\\U{:08x}", u32::from(c)),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
