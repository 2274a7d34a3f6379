"""`cse` gives equal expressions, in SymPy's shapes, with fewer operations."""

from typing import Any

import numpy as np
import pathsum
import pytest
import symengine
import sympy as sp
from oracles import agree, nested, operations, put_back, random_formulas
from sympy.abc import a, b, c, k, n, t, u, v, w
from sympy.codegen.matrix_nodes import MatrixSolve

f, g = sp.Function("f"), sp.Function("g")
P, Q, R = sp.symbols("P Q R", commutative=False)
M, N = sp.MatrixSymbol("M", 2, 2), sp.MatrixSymbol("N", 2, 2)
GRID = sp.ImmutableMatrix([[a, b], [c, a + b]])
A, i = sp.IndexedBase("A"), sp.Idx("i", 9)
q = f(t)


def cse(exprs: Any, *args: Any, **options: Any) -> Any:
    return pathsum.cse(exprs, *args, effort="quick", **options)


def back(exprs: list[Any], **options: Any) -> list[Any]:
    replacements, reduced = cse(exprs, **options)
    return [put_back(replacements, expr) for expr in reduced]


SCALARS = {
    "nothing shared": [u + v, u + w],
    "nested sharing": [sp.cbrt(a * u + v) + (a * u + v) ** 3, sp.tan(a * u)],
    "opposite differences": [
        (u - v) * (w - v),
        sp.cosh((v - u) * (w - v)),
        a / (u - v) + b / (v - u),
    ],
    "common summands": [a + b + c + u, a + b + v, 5 + a + b + c],
    "common factors": [a * b * c * u, a * c**2 * v, 7 * b * c * v],
    "reciprocal powers": [u**3 + u**-3, sp.sin(u**-3) / u**3, u ** (3 * v) + u ** (-3 * v)],
    "symbolic powers": [sp.cos(u**v) * u**v, 2**u + 2 ** (u + 1), u**v * u],
    "roots": [sp.sqrt(u * v) * sp.sqrt(u), sp.sqrt(u**2) + u, (u + v) ** sp.Rational(-3, 2)],
    "logarithms": [sp.log(u) + sp.log(v) - sp.log(u * v), sp.log(sp.exp(5 * u)) - 5 * u],
    "moduli": [sp.Abs(u) ** 2 - u**2, sp.sign(u) * u - sp.Abs(u), sp.Abs(u + v) * sp.Abs(u - v)],
    "inverse functions": [sp.asin(u) + sp.acos(u), sp.atan(sp.tan(u)) - u],
    "imaginary unit": [(u + sp.I * v) * (u - sp.I * v), sp.exp(sp.I * u) * sp.I * v + sp.I * v * w],
    "special functions": [sp.besselj(1, u + v) * sp.gamma(u + v), sp.erf(u + v) * sp.gamma(u + v)],
    "parameter lists": [
        sp.hyper((1, 2), (u + 5,), sp.S.Half) * a + sp.hyper((1,), (u + 5,), 1) * a
    ],
    "algebraic numbers": [sp.CRootOf(t**5 - t - 1, 0) * u + sp.CRootOf(t**5 - t - 1, 0) * v],
    "constants": [sp.pi * u + sp.pi * v, sp.E * (u + v), sp.EulerGamma * u, sp.sqrt(3) * u / 2],
    "numbers": [sp.Integer(17), sp.Rational(-2, 7), sp.Integer(0), sp.Integer(10) ** 40 * u],
    "unevaluated": [sp.Mul(u - w, u - w, evaluate=False), sp.Mul(3, 4, evaluate=False)],
    "alternating sums": [
        sum((-1) ** j * s for j, s in enumerate((a, b, c, u))) * e for e in (1, -1)
    ],
    "other exponents": [v ** sp.Rational(7, 3), sp.exp(u) ** 3 * sp.exp(v)],
}


@pytest.mark.parametrize("exprs", SCALARS.values(), ids=SCALARS)
def test_scalars_keep_their_complex_values(exprs: list[Any]) -> None:
    assert all(map(agree, back(exprs), exprs))


SYMBOLIC = {
    "undefined functions": [f(u + v, w) * a + f(u + v, w) * b, g(f(u + v, w)), f(u)],
    "functions of time": [q**2 * q.diff(t) + q * q.diff(t), sp.sin(q) * q.diff(t, 2)],
    "indexed": [(A[i + 1] - A[i]) * u + (A[i + 1] - A[i]) * v, 1 / (A[i + 1] - A[i])],
    "matrix elements": [M[0, 1] * M[1, 0] * u + M[0, 1] * M[1, 0], M[0, 0] ** 2],
    "substitutions": [sp.Subs(f(u, v), u, a + b) * w + sp.Subs(g(u, v), u, a + b) * w, a + b],
    "series": [sp.cos(u).series(u, 0, 5) + a * u + b * u, u**2 / 2],
    "infinities": [sp.oo * u + sp.oo * v, u + v - sp.oo, sp.nan, sp.zoo * w],
    "held expressions": [sp.UnevaluatedExpr(u + 2) * a + sp.UnevaluatedExpr(u + 2) * b],
    "noncommuting": [
        P * Q * R + Q * P * R,
        (P + Q) * R,
        a * u * (P + Q) + a * v * P**2,
        sp.exp(P + Q),
    ],
    "commutators": [P * Q - Q * P, (P + Q) ** 2 - (P + Q) ** -1, u * P * Q * P**-1],
    "floats": [0.1 * u + 0.3 * v + 0.1 * w, sp.Float("0.7", 40) * u * v, u**0.5 - 2.0 * u],
    "large powers": [u**10**12 * a + u**10**12 * b],
    "extremes": [sp.Max(a, b, a * u + a * v) + sp.Min(u + v, 3), sp.floor(u + v)],
}


@pytest.mark.parametrize("exprs", SYMBOLIC.values(), ids=SYMBOLIC)
def test_other_objects_come_back_as_they_were(exprs: list[Any]) -> None:
    for found, expr in zip(back(exprs), exprs, strict=True):
        assert found == expr or sp.expand(sp.signsimp(found)) == sp.expand(sp.signsimp(expr))


MATRICES = {
    "symbols": [M, sp.MatrixSymbol("S", n, n)],
    "products": [(M.T * N).I * M * N, (M.T * N) * N + M**3, M**3],
    "scaled": [(a * u + a * v) * M + N, (u + v) * M.T],
    "explicit operands": [sp.MatMul(sp.Inverse(GRID), sp.Transpose(GRID)), sp.MatMul(-1, GRID)],
    "one operand": [sp.MatAdd(sp.MatMul(sp.MatMul(M))), sp.MatMul(sp.MatAdd(N), sp.MatAdd(N))],
    "solutions": [MatrixSolve(GRID, sp.ImmutableMatrix([u, v]))],
    "scalars of matrices": [sp.Trace(M * N) * u + sp.Trace(M * N) * v, sp.Determinant(M)],
}


@pytest.mark.parametrize("exprs", MATRICES.values(), ids=MATRICES)
def test_matrix_expressions_come_back_equal(exprs: list[Any]) -> None:
    for found, expr in zip(back(exprs), exprs, strict=True):
        assert found == expr or found.doit().expand() == expr.doit().expand()


def test_shared_parts_that_do_not_commute_get_symbols_of_their_kind() -> None:
    (first, second), _ = cse([(P + Q) * R, R * (P + Q), (M + N) * M, N * (M + N)])
    assert not first[0].is_commutative
    assert second[0].shape == (2, 2)


def test_equations_and_inequalities_share_their_sides() -> None:
    exprs = [sp.Eq(w, a * u + a * v), u + v < 3, sp.And(u > 0, v > 0), sp.true]
    assert cse(exprs)[0] == [(sp.Symbol("x0"), u + v)]
    assert [expr.expand() for expr in back(exprs[:2])] + back(exprs[2:]) == exprs


@pytest.mark.parametrize(
    "whole",
    [
        sp.Piecewise((1 / (u + v) + sp.sin(u + v), sp.Ne(u + v, 0)), (0, True)),
        sp.Sum((u + v) * (k + u) ** 2 + (k + u), (k, 0, n)),
        sp.Integral(sp.sin(u + v) * (u + v), (u, 0, 1)),
        sp.Derivative(f(u + v) * (u + v), u),
        sp.Limit(sp.sin(u + v) / (u + v), u, 0),
        sp.LaplaceTransform(f(u + v) * (u + v), u, w),
        sp.Product(u + v + k, (k, 1, n)),
    ],
    ids=lambda whole: type(whole).__name__,
)
def test_nothing_is_hoisted_from_a_branch_or_a_binder(whole: Any) -> None:
    _, reduced = cse([whole, (u + v) * a, (u + v) * b])
    assert reduced[0] is whole


def test_a_branch_that_is_used_twice_is_named_whole() -> None:
    whole = sp.Piecewise((u, u > 0), (u**2, True))
    replacements, _ = cse([a * whole, whole + b])
    assert [value for _, value in replacements] == [whole]


def test_namesakes_stay_apart_and_keep_their_assumptions() -> None:
    symbols = [u, sp.Symbol("u", positive=True), sp.Dummy("u"), sp.Dummy("u"), sp.Symbol("pi")]
    expr = sum(place * symbol * a for place, symbol in enumerate(symbols, 1)) + sp.pi
    assert sp.expand(back([expr])[0]) == expr
    twins = [sp.Function("sin")(u) ** 2 + sp.cos(u) ** 2, sp.Function("f", real=True)(u) - f(u)]
    assert back(twins) == twins


def test_floats_keep_their_digits() -> None:
    long = sp.Float("1.2345678901234567890123456789", 29)
    replacements, reduced = cse([long * u * a + long * u * b, 0.1 * u])
    assert sp.Tuple(*replacements, *reduced).atoms(sp.Float) == {long, sp.Float(0.1)}


def test_floats_are_factored_where_that_pays_and_leave_exact_outputs_exact() -> None:
    cube, exact = sp.expand((0.5 * u + 0.25 * v + 1.5) ** 3), sp.expand((u + w / 2) ** 3 / 5)
    replacements, reduced = cse([cube, exact, sp.Float(0)])
    assert operations(replacements, reduced) <= 12
    assert sp.expand(put_back(replacements, reduced[0]) - cube).equals(0)
    assert sp.expand(put_back(replacements, reduced[1])) == exact
    assert reduced[2].is_zero


def test_new_symbols_shadow_no_name() -> None:
    x0, x1, x2 = sp.Symbol("x0", real=True), sp.Symbol("x1"), sp.MatrixSymbol("x2", 1, 1)
    exprs = [sp.sin(x0 + u) * (x0 + u), sp.Sum(x1, (x1, 0, n)), x2[0, 0], sp.Function("x3")(u)]
    assert [symbol.name for symbol, _ in cse(exprs)[0]] == ["x4"]


def test_symbols_can_be_given_and_can_run_out() -> None:
    exprs = [sp.sin(u + v) * (u + v), sp.cos(a + b) * (a + b)]
    assert [symbol for symbol, _ in cse(exprs, [u, k, n])[0]] == [k, n]
    with pytest.raises(ValueError, match="ran out"):
        cse(exprs, [u, k])


def test_ignored_symbols_are_in_no_replacement() -> None:
    exprs = [sp.exp(u) * sp.tan(a + b), sp.exp(u) + sp.tan(a + b)]
    assert [value for _, value in cse(exprs, ignore=[u])[0]] == [sp.tan(a + b)]


def test_postprocess_has_the_last_word() -> None:
    assert cse([u], postprocess=lambda pairs, reduced: (reduced, pairs)) == ([u], [])


SHAPED = [
    u + v,
    3,
    2.5,
    [],
    [u, 4],
    (u, v),
    sp.Tuple(u, sp.Tuple(v, w)),
    *(
        kind([[u + v, 0], [0, w]])
        for kind in (sp.Matrix, sp.ImmutableMatrix, sp.SparseMatrix, sp.ImmutableSparseMatrix)
    ),
    [w, sp.Matrix([u, v])],
    sp.Matrix(0, 3, []),
    sp.Array([[u, v], [w, 1]]),
]


@pytest.mark.parametrize("as_list", [True, False])
@pytest.mark.parametrize("exprs", SHAPED, ids=lambda exprs: type(exprs).__name__)
def test_results_have_sympys_shapes(exprs: Any, as_list: bool) -> None:
    ours, theirs = cse(exprs, list=as_list), sp.cse(exprs, list=as_list)
    assert ours == theirs
    assert type(ours[1]) is type(theirs[1])
    if as_list:
        assert [type(it) for it in ours[1]] == [
            type(sp.sympify(it)) if isinstance(it, int) else type(it) for it in theirs[1]
        ]


def test_dicts_sets_generators_and_text() -> None:
    assert cse({"p": u, w: v}, list=False) == ([], {"p": u, w: v})
    assert cse({u}, list=False) == ([], {u})
    assert cse(reversed([u, v])) == ([], [v, u])
    assert cse("a*u + a*v", list=False) == ([], "a*(u + v)")
    x0 = sp.Symbol("x0")
    assert cse("p = a*u + a*v; q = b*u + b*v") == ([(x0, u + v)], [a * x0, b * x0])


@pytest.mark.parametrize("seed", range(25))
def test_random_formulas_are_equal_and_never_longer(seed: int) -> None:
    symbols = [u, v, sp.Symbol("r", real=True), sp.Symbol("p", positive=True)]
    exprs = random_formulas(seed, symbols, [sp.sin, sp.cos, sp.sqrt, sp.exp][: seed % 5])
    replacements, reduced = cse(exprs)
    assert all(
        agree(put_back(replacements, it), expr) for it, expr in zip(reduced, exprs, strict=True)
    )
    assert operations(replacements, reduced) <= operations(*sp.cse(exprs))


@pytest.mark.parametrize(
    ("expr", "count"),
    [
        (3 * a + 3 * b + 3 * c, 3),
        (0.3 * a + 0.3 * b + 0.3 * c + u, 4),
        (a**4 * b**4 * c**4, 4),
        (sp.exp(2 * a + 2 * b + 2 * c), 4),
        (u / (3 * a + 3 * b + 3 * c), 4),
    ],
)
def test_the_saving_survives_a_rebuild_by_sympy(expr: Any, count: int) -> None:
    replacements, reduced = cse([expr])
    rebuilt = [(symbol, sp.sympify(sp.srepr(value))) for symbol, value in replacements]
    assert operations(rebuilt, [sp.sympify(sp.srepr(reduced[0]))]) == count


def test_the_result_of_sympy_is_taken_up_where_the_search_has_no_time() -> None:
    exprs = [a + b + c + u + v, b + c + u + v + w, c + u + v + t]
    assert operations(*cse(exprs, time_limit=0)) <= operations(*sp.cse(exprs))


def test_relations_may_be_assumed() -> None:
    r = g(t)
    assert cse([a * q**2 + a * r**2], assume=sp.Eq(q**2 + r**2, 1)) == ([], [a])


def test_a_divisor_that_is_always_zero_is_no_error() -> None:
    expr = 1 / (u * (v + 1) - u * v - u)
    with pytest.warns(pathsum.Note, match="divisor"):
        assert back([expr]) == [expr]


def test_deep_and_shared_expressions_need_no_recursion() -> None:
    x, y = sp.symbols("x y")
    value = 0.2
    for _ in range(1100):
        value = 0.2 + 0.9 * value * value
    replacements, [reduced] = cse(nested(1100))
    point = {x: sp.Float(0.2), y: sp.Float(0.9)}
    for symbol, part in replacements:
        point[symbol] = part.xreplace(point)
    assert float(reduced.xreplace(point)) == pytest.approx(value)


@pytest.mark.parametrize(
    "exprs",
    [a * q + a * q.diff(t), [a * q + q**2, q**2], sp.Matrix([[q * a + a, q.diff(t)]])],
    ids=["scalar", "list", "matrix"],
)
def test_sympys_lambdify_takes_it_in_the_place_of_true(exprs: Any) -> None:
    args = [a, q, q.diff(t)]
    ours, theirs = (sp.lambdify(args, exprs, cse=it)(2.0, 3.0, 5.0) for it in (pathsum.cse, True))
    assert type(ours) is type(theirs)
    assert np.array_equal(ours, theirs)


def test_symengine_comes_back_as_symengine() -> None:
    x, y, z = symengine.symbols("x y z")
    exprs = [symengine.exp(x * z + y * z), symengine.gamma(x) * (x + y)]
    [(symbol, value)], reduced = cse(exprs)
    assert value == x + y
    assert reduced == [symengine.exp(symbol * z), symengine.gamma(x) * symbol]
    assert all(isinstance(it, symengine.Basic) for it in (symbol, *reduced))
