//! Floating point with an estimate of its own error. It shares no arithmetic with the library.

use num_traits::ToPrimitive;
use pathsum::equiv::{Value, Witness};
use pathsum::expr::{Part, Program, View};

/// A value, and how far rounding may have moved it. Outside or near the edge of a domain it is NaN.
#[derive(Clone, Copy, Debug)]
pub struct Real {
    pub value: f64,
    error: f64,
}

impl Real {
    pub fn new(value: f64) -> Self {
        let is_exact = (value * 1024.0).fract() == 0.0 && value.abs() < 1e9;
        Self { value, error: if is_exact { 0.0 } else { value.abs() * 1e-15 } }
    }

    /// Whether enough digits are left to compare it.
    pub fn is_usable(self) -> bool {
        self.error < 1e-7 * (1.0 + self.value.abs()) && self.value.abs() < 1e100
    }

    /// `None` unless both are usable.
    pub fn agrees_with(self, other: Self) -> Option<bool> {
        let tolerance = 100.0 * (self.error + other.error) + 1e-13 * self.value.abs() + 1e-200;
        (self.is_usable() && other.is_usable())
            .then(|| (self.value - other.value).abs() <= tolerance)
    }
}

/// The error is the furthest that the result moves over the corners of the operands' errors.
pub fn apply(operation: &str, operands: &[Real]) -> Real {
    let (a, b) = (operands[0], operands[operands.len() - 1]);
    let value = plain(operation, a.value, b.value);
    let is_small_and_exact = |it: Real| it.error == 0.0 && it.value.abs() < 1e4;
    if ["+", "-", "*", "neg"].contains(&operation) && is_small_and_exact(a) && is_small_and_exact(b)
    {
        return Real::new(value);
    }
    let corners = [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)];
    let moves = corners.map(|(s, t)| {
        (plain(operation, a.value + s * a.error, b.value + t * b.error) - value).abs()
    });
    let is_lost = !(a.is_usable() && b.is_usable()) || moves.iter().any(|it| !it.is_finite());
    let error = moves.into_iter().fold(0.0, f64::max) + 1e-15 * value.abs();
    if is_lost { Real::new(f64::NAN) } else { Real { value, error } }
}

fn plain(operation: &str, a: f64, b: f64) -> f64 {
    match operation {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "neg" => -a,
        "pow" => a.powf(b),
        "sin" => a.sin(),
        "cos" => a.cos(),
        "tan" => a.tan(),
        "asin" => a.asin(),
        "acos" => a.acos(),
        "atan" => a.atan(),
        "atan2" if a == 0.0 && b == 0.0 => f64::NAN,
        "atan2" => (a + 0.0).atan2(b),
        "sinh" => a.sinh(),
        "cosh" => a.cosh(),
        "tanh" => a.tanh(),
        "exp" => a.exp(),
        "log" => a.ln(),
        "sqrt" => a.sqrt(),
        "abs" => a.abs(),
        "sign" => f64::from(i8::from(a > 0.0) - i8::from(a < 0.0)),
        "min" => a.min(b),
        "max" => a.max(b),
        "erf" => erf(a),
        // Any function will do for an unknown one.
        unknown => (a + 0.3 * b * b).cos() + a / unknown.len() as f64,
    }
}

/// By Simpson's rule.
fn erf(x: f64) -> f64 {
    const STEPS: i32 = 4000;
    let width = x.clamp(-6.0, 6.0) / f64::from(STEPS);
    let weight = |k| if k == 0 || k == STEPS { 1.0 } else { f64::from(2 + 2 * (k % 2)) };
    let sum: f64 = (0..=STEPS).map(|k| weight(k) * (-(f64::from(k) * width).powi(2)).exp()).sum();
    sum * width / 3.0 * std::f64::consts::FRAC_2_SQRT_PI
}

/// What the variables and unknown functions are.
pub enum Point<'a> {
    /// One of an endless series.
    Numbered(u32),
    Listed(&'a [(&'a str, Real)]),
    Of(&'a Witness),
}

impl Point<'_> {
    pub fn variable(&self, name: &str) -> Real {
        match self {
            Self::Numbered(number) => {
                let seed =
                    name.bytes().fold(f64::from(*number), |sum, byte| sum * 1.37 + f64::from(byte));
                let spread = (seed.sin() * 1e4).fract();
                Real::new([spread.abs(), spread, 4.0 * spread][*number as usize % 3])
            }
            Self::Listed(values) => values.iter().find(|entry| entry.0 == name).unwrap().1,
            Self::Of(witness) => real(witness.point().find(|entry| entry.0 == name).unwrap().1),
        }
    }

    pub fn call(&self, name: &str, arguments: &[Real]) -> Real {
        let functions = if let Self::Of(witness) = self { witness.functions() } else { &[] };
        let Some(function) =
            functions.iter().find(|it| it.name == name && it.parameters.len() == arguments.len())
        else {
            return apply(name, arguments);
        };
        let names = function.parameters.iter().map(String::as_str);
        Point::Listed(&Vec::from_iter(names.zip(arguments.iter().copied())))
            .values(&function.formula.view())[0]
    }

    /// The value of each output.
    pub fn values(&self, view: &View<'_>) -> Vec<Real> {
        let mut values: Vec<Real> = Vec::new();
        for part in &view.parts {
            let call = |name, operands: &[usize]| {
                self.call(name, &Vec::from_iter(operands.iter().map(|&it| values[it])))
            };
            values.push(match *part {
                Part::Variable(name) => self.variable(name),
                Part::Constant(number) => Real::new(number.to_f64().unwrap()),
                Part::Pi => Real::new(std::f64::consts::PI),
                Part::Neg(a) => call("neg", &[a]),
                Part::Add(a, b) => call("+", &[a, b]),
                Part::Sub(a, b) => call("-", &[a, b]),
                Part::Mul(a, b) => call("*", &[a, b]),
                Part::Div(a, b) => call("/", &[a, b]),
                Part::Pow(a, exponent) => apply("pow", &[values[a], Real::new(exponent as f64)]),
                Part::Call(function, ref arguments) => call(function.name(), arguments),
                Part::UnknownCall(name, ref arguments) => call(name, arguments),
                _ => panic!("a new kind of part"),
            });
        }
        view.outputs.iter().map(|&output| values[output]).collect()
    }
}

fn real(value: &Value) -> Real {
    let Value::Number(number) = value else { panic!("a matrix where numbers commute") };
    Real::new(number.to_f64().unwrap())
}

/// Whether these are the results that the witness reports; `None` if floating point cannot tell.
pub fn confirms(witness: &Witness, results: [Real; 2]) -> Option<bool> {
    let bound = witness.error_bound().map_or(0.0, |bound| bound.to_f64().unwrap());
    let [left, right] = [witness.left(), witness.right()].map(real);
    let [left, right] = [left, right].map(|it| Real { error: it.error + bound / 100.0, ..it });
    Some(
        left.agrees_with(results[0])?
            && right.agrees_with(results[1])?
            && witness.left() != witness.right(),
    )
}

/// The witness holds for these programs, whose outputs are in the same order.
#[track_caller]
pub fn assert_holds(witness: &Witness, left: &Program, right: &Program) {
    let output = left.names().position(|name| Some(name) == witness.output()).unwrap_or(0);
    let results = [left, right].map(|side| Point::Of(witness).values(&side.view())[output]);
    assert_eq!(confirms(witness, results), Some(true), "{left} against {right}: {witness:?}");
}
