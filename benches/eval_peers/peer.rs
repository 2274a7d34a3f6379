//! A program as a C loop that gcc vectorises, loaded into this process so that it runs on our columns.

use std::ffi::{CString, c_char, c_int, c_void};
use std::fmt::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use num_traits::ToPrimitive;
use pathsum::expr::{Function, Part, Program};

use crate::table::Columns;
use crate::{Outcome, gcc};

/// gcc uses glibc's vector routines only with `-ffast-math`, or where they are declared so.
const VECTORISED: [&str; 13] = [
    "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp", "log",
    "pow",
];

type Loop = unsafe extern "C" fn(*const *const f64, *const *mut f64, usize);

unsafe extern "C" {
    fn dlopen(path: *const c_char, flags: c_int) -> *mut c_void;
    fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
}

pub struct Peer {
    entry: Loop,
    shape: [usize; 2],
}

impl Peer {
    pub fn new(program: &Program, fuses: bool) -> Outcome<Self> {
        let contraction = if fuses { "-ffp-contract=fast" } else { "-ffp-contract=off" };
        let unbuilt = VECTORISED.map(|name| format!("-fno-builtin-{name}"));
        let mut options = vec![contraction, "-fno-math-errno", "-shared", "-fPIC", "-lmvec", "-lm"];
        options.push("--param=loop-max-datarefs-for-datadeps=1000000");
        options.extend(unbuilt.iter().map(String::as_str));
        let (library, remarks) = gcc(&source(program)?, &options)?;
        if !remarks.contains("loop vectorized") {
            return Err("gcc did not vectorise the loop".into());
        }
        let shape = [program.variables().len(), program.names().len()];
        Ok(Self { entry: load(&library)?, shape })
    }

    /// A closure that fills the outputs.
    pub fn on<'a>(&'a self, columns: &'a mut Columns<'_>) -> impl FnMut() + 'a {
        assert_eq!([columns.inputs.len(), columns.outputs.len()], self.shape);
        let inputs = Vec::from_iter(columns.inputs.iter().map(|it| it.as_ptr()));
        let outputs = Vec::from_iter(columns.outputs.iter_mut().map(|it| it.as_mut_ptr()));
        let points = columns.outputs[0].len();
        // SAFETY: the loop was written for so many columns, and a table's are equally long.
        move || unsafe { (self.entry)(inputs.as_ptr(), outputs.as_ptr(), points) }
    }
}

fn load(library: &Path) -> Outcome<Loop> {
    const BIND_NOW: c_int = 2;
    let path = CString::new(library.as_os_str().as_bytes())?;
    // SAFETY: the library is compiled from `source`, where `peer` has this type.
    let entry = unsafe {
        let library = dlopen(path.as_ptr(), BIND_NOW);
        let symbol = if library.is_null() { library } else { dlsym(library, c"peer".as_ptr()) };
        std::mem::transmute::<*mut c_void, Option<Loop>>(symbol)
    };
    entry.ok_or_else(|| format!("cannot load {}", library.display()).into())
}

fn source(program: &Program) -> Outcome<String> {
    let mut text = String::new();
    for name in VECTORISED {
        let arity = Function::named(name).map_or(1, Function::arity);
        let parameters = ["double", "double, double"][arity - 1];
        writeln!(
            text,
            r#"__attribute__((const, simd("notinbranch"))) double {name}({parameters});"#
        )?;
    }
    text += "void peer(const double *const *inputs, double *const *outputs, long count) {\n";
    let (variables, view) = (Vec::from_iter(program.variables()), program.view());
    for column in 0..variables.len() {
        writeln!(text, "const double *restrict x{column} = inputs[{column}];")?;
    }
    for column in 0..view.outputs.len() {
        writeln!(text, "double *restrict y{column} = outputs[{column}];")?;
    }
    text += "#pragma GCC ivdep\nfor (long i = 0; i < count; i++) {\n";
    let mut is_constant: Vec<bool> = Vec::new();
    for (index, part) in view.parts.iter().enumerate() {
        let has_constant_operands = part.operands().iter().all(|&operand| is_constant[operand]);
        is_constant.push(has_constant_operands && !matches!(part, Part::Variable(_)));
        writeln!(text, "double t{index} = {};", value(part, &variables, is_constant[index])?)?;
        for column in (0..view.outputs.len()).filter(|&column| view.outputs[column] == index) {
            writeln!(text, "y{column}[i] = t{index};")?;
        }
    }
    Ok(text + "}\n}\n")
}

fn value(part: &Part<'_>, variables: &[&str], is_constant: bool) -> Outcome<String> {
    Ok(match *part {
        Part::Variable(name) => {
            format!("x{}[i]", variables.iter().take_while(|&&other| other != name).count())
        }
        Part::Constant(number) => format!("{:e}", number.to_f64().ok_or("a constant is too long")?),
        Part::Pi => std::f64::consts::PI.to_string(),
        Part::Neg(a) => format!("-t{a}"),
        Part::Add(a, b) => format!("t{a} + t{b}"),
        Part::Sub(a, b) => format!("t{a} - t{b}"),
        Part::Mul(a, b) => format!("t{a} * t{b}"),
        Part::Div(a, b) => format!("t{a} / t{b}"),
        Part::Pow(a, exponent @ 0..) => power(&format!("t{a}"), exponent.unsigned_abs()),
        Part::Pow(a, exponent) => power(&format!("(1 / t{a})"), exponent.unsigned_abs()),
        Part::Call(function, ref arguments) => {
            let arguments = Vec::from_iter(arguments.iter().map(|it| format!("t{it}"))).join(", ");
            match function.name() {
                name if VECTORISED.contains(&name) && !is_constant => {
                    format!("{name}({arguments})")
                }
                name @ ("abs" | "min" | "max") => format!("__builtin_f{name}({arguments})"),
                name => format!("__builtin_{name}({arguments})"),
            }
        }
        _ => return Err(format!("C has no {part:?}").into()),
    })
}

/// By squaring and multiplying. gcc computes each repeated part once.
fn power(base: &str, exponent: u64) -> String {
    match exponent {
        0 => "1".to_owned(),
        1 => base.to_owned(),
        _ if exponent % 2 == 1 => format!("({} * {base})", power(base, exponent - 1)),
        _ => format!("({0} * {0})", power(base, exponent / 2)),
    }
}
