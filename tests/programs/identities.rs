//! What is proved, what is refuted, and what must be neither.

use pathsum::equiv::{CheckError, Checker, Doubt, Side, Verdict};

use crate::oracle::{Point, assert_holds};
use crate::{check, equations, parse};

const PROVED: &str = "
    f(x + y, 2*x) == f(y + x, x + x)
    relu(relu((x + 1)^2) - 1) == relu(-1 + relu(x^2 + 2*x + 1))
    relu(sin(x)^2 + cos(x)^2) == relu(x/x)
    sin(x)^2 + cos(x)^2 == 1
    sin(x - y) == sin(x)*cos(y) - cos(x)*sin(y)
    cos(w*(t + d)) == cos(w*t)*cos(d*w) - sin(w*t)*sin(w*d)
    sin((x + y)/c) == sin(x/c)*cos(y/c) + cos(x/c)*sin(y/c)
    cos(5*x) == 16*cos(x)^5 - 20*cos(x)^3 + 5*cos(x)
    sin(x) == 2*sin(x/2)*cos(x/2)
    sin(x/2 + sin(y))*cos(x/3 - sin(y)) + cos(x/2 + sin(y))*sin(x/3 - sin(y)) == sin(5*x/6)
    sin(x + 1) == sin(x)*cos(1) + cos(x)*sin(1)
    sin(1000*x) == 2*sin(500*x)*cos(500*x)
    sin(x) + sin(y) == 2*sin((x + y)/2)*cos((x - y)/2)
    tan(x + y) == (tan(x) + tan(y))/(1 - tan(x)*tan(y))
    sin(-x) + cos(-x) == cos(x) - sin(x)
    sin(x + pi/2) + cos(x + 7*pi) == 0*sin(x)
    sin(2*pi*f*t + pi/3) == sin(2*pi*t*f)/2 + sqrt(3)*cos(2*f*pi*t)/2
    cos(pi/12) == (sqrt(6) + sqrt(2))/4
    cos(pi/5) == (1 + sqrt(5))/4
    tan(pi/8) == sqrt(2) - 1
    sin(pi/7) == cos(5*pi/14)
    4*atan(1) + asin(-1/2) + acos(sqrt(2)/2) == 13*acos(-1)/12
    asin(x) + acos(x) + atan(-y) + atan(y) == acos(0)
    cos(2*asin(x)) == 1 - 2*x^2
    sin(atan(x)) == x/sqrt(1 + x^2)
    cos(atan2(y, x))*sqrt(x^2 + y^2) == x
    exp(x + y) == exp(x)*exp(y)
    exp(-(x - m)^2/(2*s^2)) == exp(-x^2/(2*s^2))*exp(x*m/s^2)/exp(m^2/s^2/2)
    exp(0.123456*x)*exp(0.5*x) == exp(0.623456*x)
    sqrt(exp(x)) == exp(x/2)
    exp(1)^x == exp(x)
    cosh(x)^2 - sinh(x)^2 == 1
    tanh(x/2) == 2/(1 + exp(-x)) - 1
    exp(2*log(x)) + log(exp(y)) == x^2 + y
    log(12*x) == 2*log(2) + log(3) + log(x)
    4^x == (2^x)^2
    x^(a + 1) == x*x^a
    sqrt(x + y)^2 == y + x
    x^(3/2) + x^(-1/2) == (x^2 + 1)/sqrt(x)
    x^(1/2)*x^(1/3) == x^(5/6)
    sqrt(sqrt(x)) == x^0.25
    1/(sqrt(x + 1) + sqrt(x)) == sqrt(x + 1) - sqrt(x)
    sqrt(2)*sqrt(3) + sqrt(8) + sqrt(9/4) == sqrt(6) + 2*sqrt(2) + 3/2
    1/(2^(1/3) - 1) == 4^(1/3) + 2^(1/3) + 1
    sqrt(3/(4*pi)) == sqrt(3)/(2*sqrt(pi))
    sqrt(4*x + 4*y) == 2*sqrt(x + y)
    sqrt(x^2) + sqrt(y^4) == abs(-x) + y^2
    abs(x*x + exp(y)) == x^2 + exp(y)
    sqrt((x^2 + y^2)*(1 + cosh(x))) == sqrt(x^2 + y^2)*sqrt(1 + cosh(x))
    log((x^2 + 1)*y) == log(x^2 + 1) + log(y)
    abs(x*y) == abs(x)*abs(y)
    max(x, y) - min(y, x) == abs(x - y)
    max(2, 3) + abs(-2) + sign(-5) + erf(0) + log(1) + exp(0) == 5
    erf(-x) + sign(x - y) == -erf(x) - sign(y - x)
    [sin(x)^2, x*(y + 1)] == [1 - cos(x)^2, x*y + x]";

const DIFFERENT: &str = "
    f(x + y) + f(x) == f(x) + f(y)
    f(x, y) == f(y, x)
    relu(x + 2) - 2*relu(x + 1) + relu(x) == relu(y + 2) - 2*relu(y + 1) + relu(y)
    relu(sin(x)) == relu(cos(x))
    sin(x + y) == sin(x) + sin(y)
    sin(x) == x - x^3/6 + x^5/120
    sqrt(x^2) == x
    abs(x - 100) == 100 - x
    max(x, 1000000) == 1000000
    asin(sin(x)) == x
    abs(x^2 - 1) == x^2 - 1
    abs(min(x^2, y)) == min(x^2, y)
    abs(log(x^2)) == log(x^2)
    atan2(y, x) == atan(y/x)
    sin(x/2) == sqrt((1 - cos(x))/2)
    (x^2)^y == x^(2*y)
    sign(x)^2 == 1
    asin(100*x) == acos(100*x)
    sqrt(a - b)*sqrt(b - c)*sqrt(c - d)*sqrt(d - e)*log(e - 50) == 0
    sin(2305843009213693952*x - x) + x == sin(0)
    [x, cos(x), y] == [x, cos(2*x), 2*y]";

/// Each is true wherever both sides are defined.
const UNDECIDED: &str = "
    log(x*y) == log(x) + log(y)
    sqrt(x)*sqrt(y) == sqrt(x*y)
    log(x^2) == 2*log(x)
    sqrt(3 + 2*sqrt(2)) == 1 + sqrt(2)
    atan(1/2) + atan(1/3) == atan(1)";

#[test]
fn known_identities_are_proved_and_hold_in_floating_point() {
    for (left, right) in equations(PROVED) {
        assert_eq!(check(left, right), Ok(Verdict::Proved), "{left} == {right}");
        assert_eq!(check(right, left), Ok(Verdict::Proved), "{right} == {left}");
        let [left, right] =
            [left, right].map(|side| Point::Numbered(3).values(&parse(side).view())[0]);
        assert_eq!(left.agrees_with(right), Some(true), "{left:?}, {right:?}");
    }
}

#[test]
fn an_identity_with_one_side_scaled_a_little_is_refuted() {
    for (left, right) in equations(PROVED).filter(|(left, _)| !left.starts_with('[')) {
        let altered = format!("({right})*1.0000000000000000000001 + 1e-30");
        assert!(check(left, &altered).unwrap().witness().is_some(), "{left} == {altered}");
    }
}

#[test]
fn a_difference_has_a_witness_in_both_domains() {
    for (left, right) in equations(DIFFERENT) {
        let verdict = check(left, right).unwrap_or_else(|error| panic!("{left}: {error}"));
        let witness = verdict.witness().unwrap_or_else(|| panic!("{left} == {right}"));
        // Floating point cannot follow so large an angle.
        if !left.contains("2305843") {
            assert_holds(witness, &parse(left), &parse(right));
        }
    }
}

#[test]
fn what_no_identity_proves_is_undecided() {
    let undecided = |doubt| Err(CheckError::Undecided { output: None, doubt });
    for (left, right) in equations(UNDECIDED) {
        assert_eq!(check(left, right), undecided(Doubt::Agreement), "{left} == {right}");
    }
    assert_eq!(check("log(x)", "log(-x)"), undecided(Doubt::NoCommonPoint));
    let named = check("f = x; g = log(x*y)", "f = x; g = log(x) + log(y)").unwrap_err();
    assert_eq!(named, CheckError::Undecided { output: Some("g".into()), doubt: Doubt::Agreement });
}

#[test]
fn what_is_defined_nowhere_is_an_error_and_not_a_proof() {
    let divisor = "sin(x)^2 + cos(x)^2 - 1";
    let error = CheckError::ZeroDivisor { side: Side::Right, divisor: divisor.parse().unwrap() };
    assert_eq!(check("1", &format!("({divisor})/({divisor})")), Err(error));
    assert!(matches!(
        check("1/(f(x + y) - f(y + x)) + f(x)", "1"),
        Err(CheckError::ZeroDivisor { .. })
    ));
    for text in
        ["sqrt(-1)^2", "x*log(0)", "tan(pi/2)", "asin(2) + x", "(-8)^(1/3)", "log(sin(x) - sin(x))"]
    {
        let outcome = check(text, text);
        assert!(
            matches!(outcome, Err(CheckError::UndefinedCall { side: Side::Left, .. })),
            "{text}: {outcome:?}"
        );
    }
}

#[test]
fn outputs_pair_by_name_if_they_can_and_otherwise_by_position() {
    let differing = |left, right| {
        check(left, right).unwrap().witness().map(|it| it.output().unwrap().to_owned())
    };
    assert_eq!(differing("f = a; g = b", "g = b; f = a"), None);
    assert_eq!(differing("f = a; g = b", "f = c; g = b").unwrap(), "f");
    assert_eq!(differing("f = a; g = b", "g = a; f = b").unwrap(), "f");
    assert_eq!(differing("f = a; g = b", "[a, b]"), None);
    assert_eq!(differing("f = a; g = b", "g = a; h = c").unwrap(), "g");
    assert_eq!(check("f = a; g = b", "b"), Err(CheckError::OutputCount { left: 2, right: 1 }));
}

#[test]
fn without_a_budget_an_identity_is_only_probable() {
    let verdict = Checker::new().budget(0).check(&parse("sin(2*x)"), &parse("2*sin(x)*cos(x)"));
    assert!(matches!(verdict, Ok(Verdict::Probable { error_bound_log2: ..=-128 })));
}

#[test]
fn where_order_counts_calls_do_not_commute() {
    let check =
        |left, right| Checker::new().noncommutative(true).check(&parse(left), &parse(right));
    assert_eq!(check("a*(f(b + c) + f(a))", "a*f(a) + a*f(c + b)"), Ok(Verdict::Proved));
    assert_eq!(check("[a*(b + c), 1/a + b]", "[a*b + a*c, b + 1/a]"), Ok(Verdict::Proved));
    assert_eq!(check("[a, a*b]", "[a, b*a]").unwrap().witness().unwrap().output(), Some("out2"));
    assert!(check("a*f(b)", "f(b)*a").unwrap().witness().is_some());
    assert!(check("relu(a*b)", "relu(b*a)").unwrap().witness().is_some());
    let undecided = CheckError::Undecided { output: None, doubt: Doubt::Noncommutative };
    assert_eq!(check("exp(a + b)", "exp(a)*exp(b)"), Err(undecided));
}

#[test]
fn rounded_constants_agree_to_their_digits() {
    let digits = |left, right| Checker::new().agreeing_digits(&parse(left), &parse(right));
    assert_eq!(digits("x/3", "0.3333333333333333*x"), Some(16));
    assert_eq!(digits("x/3", "0.333*x"), Some(3));
    assert_eq!(digits("sqrt(2)*x", "1.41421356*x"), Some(9));
    assert_eq!(digits("x", "x"), None);
}

#[test]
fn deep_nesting_needs_no_stack() {
    for (call, depth) in [("sin(", 10_000), ("tan(", 30)] {
        let nested = |inner: &str| format!("{}{inner}{}", call.repeat(depth), ")".repeat(depth));
        assert_eq!(check(&nested("x + y"), &nested("y + x")), Ok(Verdict::Proved));
    }
}
