//! What other systems print is read as they mean it, or refused. A guess is said.
//!
//! Each line of a table is a case, in which `⏎` is a line break.

use pathsum::io::{Constants, InputFormat, Reader};

fn rows(table: &str) -> impl Iterator<Item = (String, &str)> {
    table.lines().filter(|line| !line.is_empty()).map(|line| {
        let (paste, expected) = line.split_once(" ⟹ ").unwrap();
        (paste.trim_end().replace('⏎', "\n"), expected)
    })
}

/// After `⟹` stands the program as it displays, and after any `‖` a part of a note.
/// A case with no `‖` must have no note.
#[track_caller]
fn assert_read(table: &str) {
    for (paste, expected) in rows(table) {
        let (program, note) =
            expected.split_once(" ‖ ").map_or((expected, None), |(a, b)| (a, Some(b)));
        let windows = paste.replace('\n', "\r\n") + "\r\n";
        for paste in [paste, windows] {
            let read = Reader::new().read_program(&paste);
            let read = read.unwrap_or_else(|error| panic!("{paste}: {error}"));
            assert_eq!(read.value.to_string().replace('\n', "; "), program, "{paste}");
            let says = |part| read.notes.iter().any(|note| note.message().contains(part));
            assert!(note.map_or(read.notes.is_empty(), says), "{paste}: {:?}", read.notes);
            assert!(read.notes.iter().all(|note| note.remedy().is_some()));
        }
    }
}

/// After `⟹` stands a part of the message.
#[track_caller]
fn assert_refused(table: &str) {
    for (paste, cause) in rows(table) {
        let error = Reader::new().read_program(&paste).expect_err(&paste);
        assert!(error.message().contains(cause), "{paste}: {error}");
        assert!(error.place().is_some() && error.hint().is_some(), "{paste}: {error}");
    }
}

#[test]
fn a_name_before_a_bracket_is_an_element_a_function_or_a_factor() {
    assert_read(
        r"
x(1)*y(2)                 ⟹ x1*y2
x[1] + y[[2]] + z{3}      ⟹ x1 + y2 + z3
A(1,2) + A[1,2] + A[1][2] ⟹ A1_2 + A1_2 + A1_2
m[0][0]                   ⟹ m0_0
x\left(1\right)           ⟹ x1
A[0][j] + A[i][j]         ⟹ A(0, j) + A(i, j)
q(t)**2 + f(x, y)         ⟹ q(t)^2 + f(x, y)
x(i+1) - x(i)             ⟹ x(i + 1) - x(i)
a + a(b + c)              ⟹ a + a*(b + c)
relu(x + y)               ⟹ relu(x + y) ‖ read as an unknown function
f(x + y)                  ⟹ f*(x + y) ‖ read as a factor
t = a + b; t(x)           ⟹ (a + b)*x ‖ read as a factor
gamma(x)                  ⟹ gamma(x) ‖ none of its identities
floor(x)                  ⟹ floor(x) ‖ none of its identities
",
    );
    assert_refused(
        r"
x[0] = a; x[i]       ⟹ defined above
v = [a, b]; v(1)     ⟹ as a whole and by its parts
a[1][2] + a1[2]      ⟹ would get one name
f(x) = x^2; f(y)     ⟹ other arguments
sin(x, y)            ⟹ cannot take these arguments
Sum[x, {i, 1, n}]    ⟹ not supported
",
    );
}

#[test]
fn numbers_keep_their_suffixes() {
    assert_read(
        r"
2.5d-1*x                     ⟹ 1/4*x ‖ exponent
2.5D0*x + 1.d0               ⟹ 5/2*x + 1
1d-3*x                       ⟹ 1/1000*x ‖ one number
0.5_dp*x + 2._8              ⟹ 1/2*x + 2
0.5f*x + 1.5L                ⟹ 1/2*x + 3/2 ‖ one number
2.5f-1*x                     ⟹ 1/4*x ‖ one number
0x1.8p1*x + 0x10             ⟹ 3*x + 16
1.5`20*^3 x                  ⟹ 1500*x
double y = 10L*x + 3u;       ⟹ y = 10*x + 3
1//2*x                       ⟹ 1/2*x ‖ as in Julia
5d-1*x                       ⟹ 5*d - 1*x ‖ read as a variable
2d-1+d                       ⟹ 2*d - 1 + d
y = 2L*x;                    ⟹ y = 2*L*x ‖ read as a variable
2.0im*x                      ⟹ 2*im*x ‖ real variable
oo - oo                      ⟹ oo - oo ‖ finite number
",
    );
    assert_refused(
        r"
x//2                 ⟹ rounding division
0b101                ⟹ base 10
double y = 010*x;    ⟹ octal
",
    );
}

#[test]
fn sympy_and_python() {
    assert_read(
        r"
Rational(1,2)*Abs(x) + Max(x, y, z)                     ⟹ 1/2*abs(x) + max(max(x, y), z)
x**(1/3) + sqrt(2)*pi                                   ⟹ x^(1/3) + sqrt(2)*pi
([(x0, a + b)], [x0**2, x0*c])                          ⟹ out1 = (a + b)^2; out2 = (a + b)*c
[(x0, a + b)] [x0**2]                                   ⟹ (a + b)^2
([(x0, x[0]*x[1])], [x0 + x[0]])                        ⟹ x0*x1 + x0
([(x0, -b)], [Matrix([⏎[x0, a],⏎[ 1, c]])])             ⟹ out1 = -b; out2 = a; out3 = 1; out4 = c
Add(Symbol('k'), Pow(Symbol('x'), Integer(-1)))         ⟹ k + x^(-1)
Integer(200000000000000000000)*x                        ⟹ 200000000000000000000*x
math.pi*numpy.arctan2(y, x) + scipy.constants.pi        ⟹ pi*atan2(y, x) + pi
(0.0 if b == 0 else math.copysign(1, b))**2             ⟹ sign(b)^2
f = lambda x, y: x*y                                    ⟹ f = x*y
import math⏎def f(x, y):⏎    t = x*y⏎    return t, t**2 ⟹ out1 = x*y; out2 = (x*y)^2
math.log(x, 2)                                          ⟹ log(x)/log(2) ‖ second argument
x*y⏎-x + z                                              ⟹ x*y - x + z ‖ part of the formula above
",
    );
    assert_refused(
        r"
Piecewise((x, x > 0), (0, True))              ⟹ `>`
Derivative(x**2, x)                           ⟹ derivative
(0.0 if b == 0 else math.copysign(1, c))      ⟹ operator is missing
def f(x):⏎    return x⏎def g(y):⏎    return y ⟹ second function
Matrix([[a], [b]])*2                          ⟹ list or a matrix
",
    );
}

#[test]
fn c_and_its_relatives() {
    assert_read(
        r#"
pow(x,2) + std::fabs(y)*M_PI                          ⟹ x^2 + abs(y)*pi
double t = a*b; /* t */⏎out[0] = t*t; // 1⏎out[1] = t; ⟹ out0 = a*b*a*b; out1 = a*b
double f(const double *x) {⏎  return x[0]*x[1];⏎}     ⟹ x0*x1
void f(double x, double *r) { *r = x; *r += 1; }      ⟹ r = x + 1
y = (double)a/b;                                      ⟹ y = a/b
y = p->x*q.x;                                         ⟹ y = "p->x"*"q.x"
(((x + 1) > 0) - ((x + 1) < 0))*y                     ⟹ sign(x + 1)*y
((a < b) ? a : b) + ((a < b) ? b : a)                 ⟹ min(a, b) + max(b, a)
((((a > b) ? a : b) > c) ? ((a > b) ? a : b) : c)     ⟹ max(max(a, b), c)
let y: f64 = x.powi(2)*z.sin();                       ⟹ y = x^2*sin(z)
y = 1/2*x;                                            ⟹ y = 1/2*x ‖ C would round
#define N 3⏎y = N*x;                                  ⟹ y = N*x ‖ preprocessor
"#,
    );
    assert_refused(
        r"
double y = 1/2*x;                                     ⟹ rounds this quotient
double f(int n) { return n/2; }                       ⟹ rounds this quotient
int n = x*0.5;                                        ⟹ would be rounded
double y = x^2;                                       ⟹ bits
y = (int)(a + b)                                      ⟹ operator is missing
y = (real_t)(a + b);                                  ⟹ cast
y = x++ + 1;                                          ⟹ changes a variable
double y = a; if (b) y = c;                           ⟹ branch
((a < b) ? a : c)                                     ⟹ `<`
void f(double *o) { o[0] = t; }⏎void g(double t) { }  ⟹ second function
",
    );
}

#[test]
fn fortran_in_both_forms() {
    assert_read(
        r"
real(8) :: x, y⏎y = x**2 + & ! half⏎  & 0.5d0            ⟹ y = x^2 + 1/2
subroutine f(x, y)⏎real*8 x(2), y⏎y = x(1)*x(2)⏎end      ⟹ y = x1*x2
y = dsqrt(x) + 1.0d0*X                                   ⟹ y = sqrt(x) + 1*x ‖ letter case
y = merge(0d0, dsign(1d0, b), b == 0d0)*0.5d0            ⟹ y = sign(b)*(1/2)
C comment⏎      x = a*al⏎     @pha                       ⟹ x = a*alpha
      t1 = a*b⏎     #+c*d                                ⟹ t1 = a*b + c*d
      x = a*b +⏎     1 c                                 ⟹ x = a*b + c
      x = a*b⏎     * + c                                 ⟹ x = a*b + c
      x = a*b⏎     - c                                   ⟹ x = a*b - c
",
    );
    assert_refused(
        r"
y = 1/2*x + 1.0d0                    ⟹ rounds this quotient
real :: x⏎x = a⏎do i = 1, 2⏎end do   ⟹ loop
",
    );
}

#[test]
fn matlab_and_julia() {
    assert_read(
        r"
a.*x.^2./b                                           ⟹ a*x^2/b
[a b; c -d]                                          ⟹ out1 = a; out2 = b; out3 = c; out4 = -d
ans =⏎⏎[a, b]⏎[c, d]                                 ⟹ ans1 = a; ans2 = b; ans3 = c; ans4 = d
@(x,y)[x.*y;x+y]                                     ⟹ out1 = x*y; out2 = x + y
function J = f(a)⏎J = reshape([a,b,c,d,e,g],[2,3]);  ⟹ J1 = a; J2 = c; J3 = e; J4 = b; J5 = d; J6 = g
%{⏎z = 3⏎%}⏎y = a + ...⏎ b; % sum                    ⟹ y = a + b
#= no⏎z = 3⏎=#⏎begin⏎  y = sin.(x) .* 2⏎end          ⟹ y = sin(x)*2
(((a >= b) ? (b) : (a))) + ℯ^x                       ⟹ min(b, a) + exp(x) ‖ Euler
a.^b.^c                                              ⟹ a^(b^c) ‖ MATLAB
[a -b]                                               ⟹ a - b ‖ MATLAB
",
    );
    assert_refused(
        r"
a'*b                              ⟹ `'`
np.reshape([a, b, c, d], [2, 2]); ⟹ order
",
    );
}

#[test]
fn mathematica_maple_and_maxima() {
    assert_read(
        r"
\[Alpha] x + Subscript[a, 1] x[[1]]           ⟹ α*x + a1*x1
Sin[x]^2 + Log[2, x] + ArcTan[x, y] (* c *)   ⟹ sin(x)^2 + log(x)/log(2) + atan2(y, x)
{{a, b}, {f[x], sign[x]}}                     ⟹ out1 = a; out2 = b; out3 = f(x); out4 = sign(x)
E^x                                           ⟹ exp(x) ‖ Euler
Module[{t}, t = a + b; t^2]                   ⟹ (a + b)^2
D[x^2, x]                                     ⟹ D(x^2, x) ‖ none of its identities
t1 := a + b:⏎t2 := ln(t1);                    ⟹ t2 = log(a + b)
f : a*b$                                      ⟹ f = a*b
(%o1) %e^x*%pi                                ⟹ exp(x)*pi
block([%1],%1:a+b,%1^2)                       ⟹ (a + b)^2
",
    );
    assert_refused(
        r"
f(x) := x^2$ f(y)   ⟹ other arguments
a /. x -> 1         ⟹ out of place
x*%i                ⟹ `%`
",
    );
}

#[test]
fn casadi_and_form() {
    assert_read(
        r"
@1=(x+y), (@1*@1)                             ⟹ (x + y)*(x + y)
SX(@1=sq(x), [(@1*y), 00])                    ⟹ out1 = x^2*y; out2 = 0
F = a + b;⏎_ += c*d;⏎_ += g;                  ⟹ F = a + b + c*d + g
w[1]=a+b;⏎w[1]=w[1]*c;⏎F=w[1]+sqrt_(d);       ⟹ F = (a + b)*c + sqrt(d)
Symbols a,b;⏎Local F = (a+b)^2;⏎Print;⏎.end   ⟹ F = (a + b)^2
      F =⏎     & 8.D0/3.D0*a**(-1)*⏎     & b  ⟹ F = 8/3*a^(-1)*b
",
    );
}

#[test]
fn latex_with_functions_and_several_formulas() {
    assert_read(
        r"
\sin^2 x + \cos{\left(2 x \right)} + \sqrt[3]{y}            ⟹ sin(x)^2 + cos(2*x) + y^(1/3)
\sin 2x \cos y + \log_2 z + \left|x\right|                  ⟹ sin(2*x)*cos(y) + log(z)/log(2) + abs(x)
\dot{x} + {m}_{2} + q{\left(t \right)}                      ⟹ xdot + m2 + q(t)
\left[\begin{matrix}a & b\\c & d\end{matrix}\right]         ⟹ out1 = a; out2 = b; out3 = c; out4 = d
\begin{align} f &= a \\ &\quad + b \\ g &= c \end{align}    ⟹ f = a + b; g = c
$f = a$ $g = b$                                             ⟹ f = a; g = b
\tan^{-1} x                                                 ⟹ atan(x) ‖ inverse
\sin x y                                                    ⟹ sin(x*y) ‖ whole product
\alpha x^23                                                 ⟹ α*x^23 ‖ one character
\frac{\mathrm{d}y}{\mathrm{d}x}                             ⟹ d*y/(d*x) ‖ derivative
\begin{gather} a + b \\ c + d \end{gather}                  ⟹ a + b*c + d ‖ multiplied
",
    );
    assert_refused(
        r"
$a+b$ $c+d$                          ⟹ second formula
\[a+b\]⏎\[c+d\]                      ⟹ second formula
a + b \quad (1)                      ⟹ operator is missing
\sin x / 2                           ⟹ inside or outside
\sum_{i} x_i                         ⟹ not supported
\begin{vmatrix} a & b \end{vmatrix}  ⟹ not supported
",
    );
}

#[test]
fn a_formula_drawn_in_two_dimensions_is_refused_as_that() {
    assert_refused(
        r"
x + y⏎-----⏎x - z               ⟹ two dimensions
x⏎- + 1⏎y                       ⟹ two dimensions
    1⏎f = -⏎    z               ⟹ two dimensions
a + b⏎─────⏎  c                 ⟹ two dimensions
 2    2⏎x  + y                  ⟹ two dimensions
  x + 1⏎-e                      ⟹ two dimensions
f := a⏎⏎      -x⏎g := e         ⟹ two dimensions
y = x  + a⏎     1               ⟹ two dimensions
   / 2\⏎sin\z /                 ⟹ two dimensions
  ___⏎\/ x                      ⟹ two dimensions
",
    );
    assert_read("t = a + b⏎ t ⟹ a + b\n a⏎+ b ⟹ a + b\n2⋅kₒₙ ⟹ 2*k_on");
}

#[test]
fn a_file_with_commas_or_bare_words_is_still_told_from_a_table() {
    let programs = [
        "[a, b]",
        "([(x0, a + b), (x1, c)], [x0, x1])",
        "double x, y;\nfloat z, w;\ny = x;",
        "real x, y\ninteger i, j\ny = x",
        "import math\nimport numpy\ny = x",
        "f=a;g=b",
    ];
    for text in programs {
        assert_eq!(InputFormat::guess(text, None), InputFormat::Expr, "{text}");
    }
    for text in ["sep=;\nfrom;to\na;b", "a,b\nb,c", "(0, 0) (0, 1)", "n = 2\na,b\nb,c\nc,d"] {
        assert_ne!(InputFormat::guess(text, None), InputFormat::Expr, "{text}");
    }
}

#[test]
fn a_text_is_recognised_without_working_out_its_numbers() {
    for number in ["1.5e999999999999", "1.5*^999999999999", "0x1.8p999999999999"] {
        let text = format!("f={number};g=b");
        assert_eq!(InputFormat::guess(&text, None), InputFormat::Expr, "{text}");
        assert_eq!(Constants::of(&text), Constants::Decimals, "{text}");
        let error = Reader::new().read_program(&text).unwrap_err();
        assert!(error.limit().is_some(), "{text}: {error}");
    }
}
