//! What other systems call the known functions and constants.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::assembler::Operator;
use super::host::Dialect;
use crate::expr::Function;

/// What a call of some name comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// With two arguments, `log`, `atan` and `sign` differ by language. `min` and `max` take any number.
    Known(Function),
    /// The operator between two arguments, or between any number for `+` and `*`.
    Operator(Operator),
    /// A formula in `a`, `b` and `c`, which stand for so many arguments.
    Formula(&'static str, usize),
    /// As `Formula`, for a function that exists because the formula rounds badly.
    Delicate(&'static str, usize),
    /// The root of the first argument whose degree is the second.
    Root,
    /// A conversion to a floating type, or another wrapper that leaves the value alone.
    Cast,
    /// It takes a list and gives it back.
    Matrix,
    /// It takes the items of a matrix column by column, and its shape.
    Reshape,
    /// `Eq(a, b)`.
    Equation,
    /// It is read as an unknown function if it differentiates one.
    Derivative,
    /// A function with a settled meaning, of which we know nothing.
    Uninterpreted,
    /// It is no function of its arguments' values.
    Refused,
}

pub(super) const PI: &str = "acos(-1)";
pub(super) const EULER: &str = "exp(1)";
/// Fortran's `sign(a, b)`, in which a `b` of zero counts as positive.
pub(super) const COPY_SIGN: &str = "abs(a)*sign(sign(b) + 1/2)";

/// Spellings in lower case, from SymPy, NumPy, C, Fortran, Rust, MATLAB, Julia, Maple, Maxima and Mathematica.
#[rustfmt::skip]
const SPELLINGS: &[(&str, Meaning)] = {
    use Function as F;
    use Meaning::{Cast, Delicate, Equation, Formula, Known, Matrix, Refused, Root, Uninterpreted};
    &[
        ("sin sinf sinl dsin sin_", Known(F::Sin)),
        ("cos cosf cosl dcos cos_", Known(F::Cos)),
        ("tan tanf tanl dtan tan_", Known(F::Tan)),
        ("asin arcsin asinf asinl dasin", Known(F::Asin)),
        ("acos arccos acosf acosl dacos", Known(F::Acos)),
        ("atan arctan atanf atanl datan", Known(F::Atan)),
        ("atan2 arctan2 atan2f atan2l datan2", Known(F::Atan2)),
        ("sinh sinhf sinhl dsinh", Known(F::Sinh)),
        ("cosh coshf coshl dcosh", Known(F::Cosh)),
        ("tanh tanhf tanhl dtanh", Known(F::Tanh)),
        ("exp expf expl dexp exp_", Known(F::Exp)),
        ("log ln logf logl dlog alog ln_", Known(F::Log)),
        ("sqrt sqrtf sqrtl dsqrt sqrt_", Known(F::Sqrt)),
        ("abs fabs fabsf fabsl dabs absolute realabs abs_", Known(F::Abs)),
        ("sign sgn signum dsign realsign", Known(F::Sign)),
        ("min fmin fminf fminl minimum dmin1 amin1", Known(F::Min)),
        ("max fmax fmaxf fmaxl maximum dmax1 amax1", Known(F::Max)),
        ("erf erff erfl derf", Known(F::Erf)),
        ("pow powf powl powi power float_power realpow", Meaning::Operator(Operator::Pow)),
        ("add plus", Meaning::Operator(Operator::Add)),
        ("subtract", Meaning::Operator(Operator::Sub)),
        ("mul times multiply", Meaning::Operator(Operator::Mul)),
        ("rational fraction divide", Meaning::Operator(Operator::Div)),
        ("root", Root),
        ("cot", Formula("cos(a)/sin(a)", 1)),
        ("sec", Formula("1/cos(a)", 1)),
        ("csc", Formula("1/sin(a)", 1)),
        ("coth", Formula("1/tanh(a)", 1)),
        ("sech", Formula("1/cosh(a)", 1)),
        ("csch", Formula("1/sinh(a)", 1)),
        ("asec arcsec", Formula("acos(1/a)", 1)),
        ("acsc arccsc", Formula("asin(1/a)", 1)),
        ("sind", Formula("sin(a*pi/180)", 1)),
        ("cosd", Formula("cos(a*pi/180)", 1)),
        ("tand", Formula("tan(a*pi/180)", 1)),
        ("log10 log10f log10l dlog10 alog10", Formula("log(a)/log(10)", 1)),
        ("log2 log2f log2l", Formula("log(a)/log(2)", 1)),
        ("radians deg2rad to_radians", Formula("a*acos(-1)/180", 1)),
        ("degrees rad2deg to_degrees", Formula("a*180/acos(-1)", 1)),
        ("sinpi", Formula("sin(a*pi)", 1)),
        ("cospi", Formula("cos(a*pi)", 1)),
        ("rsqrt", Formula("1/sqrt(a)", 1)),
        ("exp10", Formula("10^a", 1)),
        ("exp2 exp2f exp2l", Formula("2^a", 1)),
        ("cbrt cbrtf cbrtl cuberoot", Formula("sign(a)*abs(a)^(1/3)", 1)),
        ("copysign copysignf copysignl", Formula(COPY_SIGN, 2)),
        ("sq square abs2 casadi_sq", Formula("a^2", 1)),
        ("recip reciprocal", Formula("1/a", 1)),
        ("fma fmaf fmal muladd mul_add", Formula("a*b + c", 3)),
        ("asinh arcsinh arsinh asinhf asinhl", Delicate("log(a + sqrt(a^2 + 1))", 1)),
        ("acosh arccosh arcosh acoshf acoshl", Delicate("log(a + sqrt(a^2 - 1))", 1)),
        ("atanh arctanh artanh atanhf atanhl", Delicate("log((1 + a)/(1 - a))/2", 1)),
        ("hypot hypotf hypotl", Delicate("sqrt(a^2 + b^2)", 2)),
        ("log1p log1pf log1pl ln_1p", Delicate("log(1 + a)", 1)),
        ("expm1 expm1f expm1l exp_m1", Delicate("exp(a) - 1", 1)),
        ("erfc erfcf erfcl derfc", Delicate("1 - erf(a)", 1)),
        ("integer float double dble float64 float32 scalar hold holdform sympify mpf print", Cast),
        ("matrix immutablematrix mutabledensematrix immutabledensematrix array asarray vector list", Matrix),
        ("reshape", Meaning::Reshape),
        ("eq equal", Equation),
        ("floor ceil ceiling round trunc mod fmod rem gcd lcm factorial binomial lg acot arccot \
          tgamma lgamma loggamma heaviside sinc besselj bessely besseli besselk lambertw conjugate \
          conj", Uninterpreted),
        ("derivative diff", Meaning::Derivative),
        ("sum prod product integrate integral limit piecewise subs det symbol expand factor simplify \
          rand randn random zeros ones merge complex cmplx dcmplx", Refused),
    ]
};

/// The meaning of a name that stands before a bracket, in any letter case.
pub(super) fn meaning(name: &str) -> Option<Meaning> {
    static MEANINGS: LazyLock<FxHashMap<&str, Meaning>> = LazyLock::new(|| {
        let row = |&(names, meaning): &(&'static str, _)| {
            names.split_whitespace().map(move |name| (name, meaning))
        };
        SPELLINGS.iter().flat_map(row).collect()
    });
    match name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        true => MEANINGS.get(name.to_ascii_lowercase().as_str()).copied(),
        false => MEANINGS.get(name).copied(),
    }
}

/// As [`meaning`], for a method of Rust's, whose `signum` is 1 at zero.
pub(super) fn method(name: &str) -> Option<Meaning> {
    if name == "signum" { Some(Meaning::Formula("sign(sign(a) + 1/2)", 1)) } else { meaning(name) }
}

/// Whether a square bracket after this name holds an index, whatever the name may mean. Mathematica's
/// functions have capitals, but `sin[x]` is more likely a slip than an array.
pub(super) fn may_be_array(name: &str, dialect: Dialect) -> bool {
    let is_surely_function = matches!(meaning(name), Some(Meaning::Known(function)) if function.arity() == 1 && function != Function::Sign);
    !dialect.is_latex()
        && (dialect == Dialect::C || (name.starts_with(char::is_lowercase) && !is_surely_function))
}

/// Whether this name, which is also common for a variable, is a particular function in some system.
pub(super) fn is_special(name: &str) -> bool {
    const FUNCTIONS: &str = "gamma Gamma Γ beta Beta zeta Zeta re Re real im Im imag arg Arg inv norm \
        transpose Transpose dot Dot erfi Erfi erfinv digamma polygamma Ei Si Ci Surd nthroot DiracDelta \
        KroneckerDelta UnitStep ProductLog";
    FUNCTIONS.split_whitespace().any(|function| function == name)
}

/// Whether this name is what some system prints for an infinity or an undefined value.
pub(super) fn is_not_finite(name: &str) -> bool {
    let name = name
        .strip_prefix("math.")
        .or(name.strip_prefix("np."))
        .or(name.strip_prefix("numpy."))
        .unwrap_or(name);
    matches!(name, "oo" | "zoo" | "inf" | "Inf" | "infinity" | "Infinity" | "ComplexInfinity")
        || matches!(name, "INFINITY" | "HUGE_VAL" | "nan" | "NaN" | "NAN" | "Indeterminate")
}

/// Whether a call of this name would not read as one of an unknown function.
pub(in crate::io) fn is_taken(name: &str) -> bool {
    meaning(name).is_some_and(|meaning| meaning != Meaning::Uninterpreted)
        || ["Subscript", "Function", "real", "REAL"].contains(&name)
}

/// Whether most people would read this name as a function even with no bracket after it.
pub(super) fn is_familiar(name: &str) -> bool {
    const FUNCTIONS: &str = "sin cos tan cot sec csc sinh cosh tanh coth asin acos atan atan2 asinh \
        acosh atanh arcsin arccos arctan sqrt cbrt root exp log log2 log10 ln lg abs sign sgn floor \
        ceil ceiling round min max mod gcd lcm pow power det erf factorial binomial rational integer \
        symbol sum prod diff integrate expand factor simplify";
    meaning(name).is_some() && FUNCTIONS.split(' ').any(|known| known.eq_ignore_ascii_case(name))
}

/// The formula for a constant of C's `math.h`.
pub(in crate::io) fn c_constant(name: &str) -> Option<&'static str> {
    Some(match name.strip_prefix("M_")? {
        "PI" => PI,
        "E" => EULER,
        "PI_2" => "acos(-1)/2",
        "PI_4" => "acos(-1)/4",
        "1_PI" => "1/acos(-1)",
        "2_PI" => "2/acos(-1)",
        "2_SQRTPI" => "2/sqrt(pi)",
        "SQRT2" => "sqrt(2)",
        "SQRT1_2" => "sqrt(2)/2",
        "LN2" => "log(2)",
        "LN10" => "log(10)",
        "LOG2E" => "1/log(2)",
        "LOG10E" => "1/log(10)",
        _ => return None,
    })
}

/// The formula for a constant that a library's name precedes, as in `math.pi`.
pub(super) fn library_constant(library: &str, name: &str) -> Option<&'static str> {
    // SciPy's `e` is a charge, and `sp.tau` is more likely a field.
    let has_small_letters = "math cmath np numpy jnp torch mpmath std Base MathConstants";
    Some(match name {
        "pi" | "PI" | "Pi" => PI,
        "e" | "tau" if !has_small_letters.split(' ').any(|it| it == library) => return None,
        "e" | "E" => EULER,
        "tau" | "TAU" => "2*acos(-1)",
        "SQRT_2" | "SQRT2" | "sqrt2" => "sqrt(2)",
        "LN_2" | "LN2" | "ln2" => "log(2)",
        "LN_10" | "LN10" | "ln10" => "log(10)",
        "Half" => "1/2",
        _ => return None,
    })
}

/// Whether a name is that of a library of functions, as in `np.sin` or `std::sin`.
pub(super) fn is_library(name: &str) -> bool {
    const LIBRARIES: &str = "math Math cmath np numpy jnp jax torch tf sp sym sympy S symengine scipy \
        special mp mpmath ca casadi Base MathConstants std numbers core f64 f32 consts constants libm ceres";
    LIBRARIES.split_whitespace().any(|library| library == name)
}

/// Whether a name is π in an input that calls a known function.
pub(in crate::io) fn is_pi(name: &str) -> bool {
    matches!(name, "pi" | "Pi" | "PI" | "π")
}

#[cfg(test)]
mod tests {
    use super::{Meaning, SPELLINGS, meaning};
    use crate::expr::{Expr, Function};

    #[test]
    fn each_formula_uses_exactly_its_arguments() {
        for (_, meaning) in SPELLINGS {
            if let Meaning::Formula(formula, arity) | Meaning::Delicate(formula, arity) = *meaning {
                let parsed: Expr = formula.parse().unwrap();
                assert!(
                    parsed.variables().eq(["a", "b", "c"].into_iter().take(arity)),
                    "{formula}"
                );
            }
        }
    }

    #[test]
    fn each_known_function_is_read_under_the_name_that_it_prints() {
        for &function in Function::ALL.iter().filter(|&&function| function != Function::Pow) {
            assert_eq!(meaning(function.name()), Some(Meaning::Known(function)));
        }
    }
}
