//! What expressions mean, in each dialect, and what is refused.

use pathsum::Limit;
use pathsum::equiv::{Checker, Verdict};
use pathsum::expr::Expr;
use pathsum::graph::Family;
use pathsum::io::Reader;

use crate::common::{Edges, value_at};
use crate::{assert_refused, expr, number};

#[track_caller]
fn assert_reads(cases: &[(&str, &str)]) {
    for (text, plain) in cases {
        assert!(expr(text) == expr(plain), "{text} is not read as {plain}");
    }
}

#[test]
fn signs_powers_and_numbers_have_their_usual_values() {
    let cases = [
        ("-y^2", "-25"),
        ("(-5)^2", "25"),
        ("2^-2", "1/4"),
        ("2^2^3", "256"),
        ("2**-3**0", "1/2"),
        ("2^-1^2*4", "2"),
        ("y^(4/2 + 1)", "125"),
        ("20/y/2", "2"),
        ("1/2/2", "1/4"),
        ("2/5^2", "2/25"),
        ("y - 2 - 1", "2"),
        ("y*-y", "-25"),
        ("0.1", "1/10"),
        (".5 + 2.", "5/2"),
        ("1.5e-3 + 1E2", "200003/2000"),
        ("007", "7"),
        ("18446744073709551616/2", "9223372036854775808"),
    ];
    for (text, value) in cases {
        assert_eq!(value_at(&expr(text), |_| number("5")), Some(number(value)), "{text}");
    }
}

#[test]
fn juxtaposition_multiplies_where_it_has_one_reading() {
    assert_reads(&[
        ("2x", "2*x"),
        ("a(b+c)(d+e)f", "a*(b+c)*(d+e)*f"),
        ("a_{1}a_{2}", "a1*a2"),
        ("2x^2y", "2*x^2*y"),
        ("-a b", "-a*b"),
        ("a b/c", "a*b/c"),
        ("2e + 3ex", "2*e + 3*ex"),
    ]);
    assert!(expr("ab + a_1 + a1a2").variables().eq(["ab", "a_1", "a1a2"]));
}

#[test]
fn what_has_two_readings_is_refused() {
    let cases = [
        ("6/2y", "above or below", 4),
        ("a/b^2(c+d)", "above or below", 6),
        ("1/2 x", "above or below", 5),
        ("2e1 + e1", "multiple of the variable", 1),
        ("e + 2e-1", "multiple of the variable", 5),
        ("2e1e2", "number or a product", 1),
        ("a^{2}_1", "subscript", 6),
        (r"a_\alpha", "subscript", 1),
        (r"_\alpha", "subscript", 1),
        ("1_000", "number or a product", 1),
        ("2 3", "operator is missing", 3),
        ("(a+b)2", "operator is missing", 6),
        ("a && b", "operator is missing", 6),
        (r"2\frac{1}{2}", "mixed number", 2),
        (r"a - \\ - b", "one sign or two", 8),
    ];
    for (text, cause, column) in cases {
        assert_refused(text.parse::<Expr>(), cause, (1, column));
    }
}

#[test]
fn faults_are_placed() {
    let cases = [
        ("", "no expression", (1, 1)),
        ("a +\n", "ends too soon", (1, 4)),
        ("a*(b +\n c", "never closed", (1, 3)),
        ("α + β)", "closes nothing", (1, 6)),
        ("(a + b]", "does not match", (1, 7)),
        ("a +\n  * b", "out of place", (2, 3)),
        ("a % b", "no meaning", (1, 3)),
        ("?a + 1", "no meaning", (1, 1)),
        ("1,5*x", "out of place", (1, 2)),
        ("a*b = b*a", "out of place", (1, 5)),
        ("\"on time + 1", "never closed", (1, 1)),
        (r"\frac{a}", "missing", (1, 9)),
        ("a + b\nc + d", "second expression", (2, 1)),
        ("t2 = t1*x\nt1 = a\nt2", "before it is defined", (2, 1)),
        ("t1 = a\nt2 = b\n-t1", "could be the result", (3, 1)),
        ("E = a*b\n(c + d)", "none of the definitions", (2, 1)),
        ("(* a (+ b c)", "never closed", (1, 2)),
        ("(^ a 2 3)", "wrong number", (1, 2)),
    ];
    for (text, cause, place) in cases {
        assert_refused(text.parse::<Expr>(), cause, place);
    }
}

#[test]
fn absurd_numbers_name_their_limit() {
    let cases = [
        ("9^9^9^9", Limit::NumberBits),
        ("(9^9999999)^9999999", Limit::NumberBits),
        ("1e999999999999", Limit::NumberBits),
        ("1e-99999999999999999999", Limit::NumberBits),
        ("x^10^30", Limit::Exponent),
        ("(^ x 9223372036854775807)", Limit::Exponent),
    ];
    for (text, limit) in cases {
        assert_eq!(
            text.parse::<Expr>().unwrap_err().limit().map(|error| error.limit()),
            Some(limit),
            "{text}"
        );
    }
    assert_reads(&[("x^(2^61 - 1)", "x^2305843009213693951"), ("0e999999999999", "0")]);
}

#[test]
fn unicode_reads_as_meant() {
    assert_reads(&[
        ("a − b·c × d", "a - b*c*d"),
        ("a₁a₂₃", "a1*a23"),
        ("x²y⁻¹\u{a0}÷ 2", "x^2*y^-1/2"),
        ("“on time”*β", "\"on time\"*β"),
    ]);
}

#[test]
fn latex_reads_as_meant() {
    assert_reads(&[
        (r"\frac{a+b}{c}\cdot\left(x^{2}-y\right)", "(a+b)/c*(x^2-y)"),
        ("% wrapped\n\\[ (a+b)%\n(c+d) \\]", "(a+b)*(c+d)"),
        (r"$\dfrac{1}{2}x\times\frac12$", "1/2*x*(1/2)"),
        (r"\[ \bigl[a+b\bigr]\,\left\{c+d\right\}^{-1} \]", "(a+b)*(c+d)^-1"),
        (r"\alpha_{1}\beta + \mathit{ab}_{2} + \text{on time}", "α1*β + ab2 + \"on time\""),
        (
            "\\begin{align*}\nE &= a\\left(b + \\right. \\nonumber \\\\[2pt]\n &\\quad\\left. {}+ c\\right) % note\n\\label{eq:e}\\end{align*}",
            "a*(b + c)",
        ),
        ("\\begin{array}{rl} (a+b) \\\\\n && (c+d), \\end{array}", "(a+b)*(c+d)"),
    ]);
    assert!(
        expr("a_{12} + a_{1,2} + a1_{2} + a_{i} + a_{i + 1}")
            .variables()
            .eq(["a12", "a_{1,2}", "a1_2", "a_i", "a_{i+1}"])
    );
}

#[test]
fn a_display_from_a_paper_is_the_path_sum() {
    let pasted = r"
        \begin{eqnarray*}
        &&(a_{1}a_{2}+b_{1})(a_{3}(a_{4}a_{5}+b_{4})+
        \\
        &&b_{3}a_{5})+a_{1}b_{2}(a_{4}a_{5}+b_{4}).
        \end{eqnarray*}%
    ";
    let (read, graph) = (expr(pasted), Family::Fibonacci(6).build().unwrap());
    assert_eq!(Checker::new().check(&read, &graph).unwrap(), Verdict::Proved);
    assert_eq!((read.size().terms, read.size().plus), (14u8.into(), 5u8.into()));
}

#[test]
fn algebra_systems_read_as_meant() {
    assert_reads(&[
        ("x**2*y/3 - x**(-1)", "x^2*y/3 - x^-1"),
        ("Out[3]= a b + 2 c^2 d - \n (a[1] + 1.5*^3)/x", "a*b + 2*c^2*d - (a1 + 1500)/x"),
        (
            "\n   F =\n       - 1/2*a^2 + 12345\\\n      678*b\n       - b^2\n      ;\n",
            "-1/2*a^2 + 12345678*b - b^2",
        ),
        ("Z1_=b + c;\nZ1_=a*Z1_;\nF=Z1_\n- d;", "a*(b + c) - d"),
        ("a^3\n- a*b\n+ b", "a^3 - a*b + b"),
    ]);
}

#[test]
fn definitions_are_substituted() {
    assert_reads(&[
        ("t1 = a + b\n\n# squared\nt1*t1", "(a + b)*(a + b)"),
        ("t1 = a + b\n-t1*t1", "-(a + b)*(a + b)"),
        ("t1 = a\n - b\n(t1 + c)*t1", "(a - b + c)*(a - b)"),
        ("u = a + b, v = u*u; v + \"u2\"", "(a + b)*(a + b) + u2"),
        ("n = 1 + 2\nx^n", "x^3"),
    ]);
}

#[test]
fn s_expressions_are_told_from_infix() {
    assert_reads(&[
        ("(+ (* a b) (- c))", "a*b + -c"),
        ("; from egg\n(* a b c 1/2 -3 0.25)", "a*b*c*(1/2)*-3*0.25"),
        ("(pow (neg \"on time\") -2)", "(-\"on time\")^-2"),
        ("(- a b)", "a - b"),
        ("(- a + b)*c", "(-a + b)*c"),
        ("( - a*b)", "-a*b"),
    ]);
}

#[test]
fn a_graph_beside_an_expression_settles_its_names() {
    let beside =
        |edges: &str, text: &str| Reader::new().beside(&Edges::parse(edges).dag()).read_expr(text);
    let cases = [
        ("s m a1; m t a2; s t a12", "a1a2^2 + a12", "a1*a2^2 + a12"),
        ("s m a1; m t a2", "a_1*a_2 + a_1a_2 + a1x", "a1*a2 + a1*a2 + a1x"),
        ("s m a1; m t a_1", "a_1*a_{1}", "a_1*a1"),
        ("s m a_1; m t alpha", r"a_{1}\alpha", "a_1*alpha"),
        ("s m a; m t b; s t ab", "ab + ba", "ab + b*a"),
    ];
    for (edges, text, plain) in cases {
        assert!(beside(edges, text).unwrap() == expr(plain), "{text}");
    }
    assert_refused(beside("s m a; m t bc; s n ab; n t c", "abc"), "several ways", (1, 1));
    assert_refused(beside("s m a; m t b", "1/ab"), "above or below", (1, 3));
    assert_refused(beside("s t e1", "2e1"), "multiple of the variable", (1, 1));
    assert!(beside("s m s; m n i; n t n", "sin(s)").unwrap() == expr("sin(s)"));
}
