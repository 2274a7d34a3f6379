"""`lambdify` agrees with `sympy.lambdify` on NumPy."""

import math
import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import Any

import numpy as np
import pathsum
import pytest
import symengine
import sympy as sp
from oracles import nested, random_formulas
from scipy.optimize import curve_fit
from sympy.abc import k, n, t, x, y, z

chance = np.random.default_rng(0)
CUBE = chance.uniform(0.5, 2, (6, 7, 8))
FORMULA = x**2 * y + x * y - sp.sin(y)


def assert_like_sympy(args: Any, exprs: Any, *values: Any) -> None:
    with np.errstate(all="ignore"):
        expected = sp.lambdify(args, exprs)(*values)
    found = pathsum.lambdify(args, exprs)(*values)
    assert np.shape(found) == np.shape(expected)
    np.testing.assert_allclose(found, expected, rtol=1e-10, atol=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_random_formulas(seed: int) -> None:
    exprs = random_formulas(seed, [x, y, z], [sp.sin, sp.cos, sp.atan, sp.Abs])
    assert_like_sympy([x, y, z], exprs, *CUBE[:3])
    assert_like_sympy([x, y, z], exprs, *CUBE[0, 0, :3])


def test_every_compiled_function_and_power() -> None:
    unary = [sp.sin, sp.cos, sp.tan, sp.asin, sp.acos, sp.atan, sp.sinh, sp.cosh, sp.tanh, sp.exp]
    unary += [sp.log, sp.sqrt, sp.Abs, sp.sign, sp.erf, sp.cbrt]
    exprs = [function(x) for function in unary] + [sp.atan2(x, y), sp.Min(x, y, 0), sp.Max(x, y)]
    exprs += [x**y, x**-3, x**2.0, x**-1.5, x ** sp.Rational(5, 2), 2**x, sp.pi * sp.E * x]
    assert_like_sympy([x, y], exprs, np.linspace(-1.5, 1.5, 42), np.linspace(2, -1, 42))


LAYOUTS = {
    "contiguous": (CUBE, CUBE + 1),
    "fortran": (np.asfortranarray(CUBE), np.asfortranarray(CUBE + 1)),
    "mixed orders": (np.asfortranarray(CUBE), CUBE),
    "strided": (CUBE[::2, 1:, ::3], CUBE[1::2, :-1, ::3]),
    "reversed": (CUBE[::-1, :, ::-1], CUBE),
    "permuted": (CUBE.transpose(1, 0, 2), 2.0),
    "outer": (CUBE[0, :, :1], CUBE[0, 0]),
    "scalar and array": (3, CUBE),
    "ones": (np.ones((1, 1)), np.full(1, 2.0)),
    "no axes": (np.array(2.0), np.float32(3)),
    "empty": (np.empty((0, 4)), CUBE[0, 0, :4]),
    "integers": (np.arange(5), np.arange(5, dtype=np.uint8)),
    "other byte order": (CUBE.astype(">f8"), 1.0),
    "unaligned": (np.frombuffer(b"\0" + CUBE.tobytes(), offset=1), 1.0),
    "read only": (np.broadcast_to(2.0, (4, 4)), np.broadcast_to(CUBE[0, 0, :4], (4, 4))),
    "several stretches": (chance.random((700, 1)), chance.random((1, 900))),
    "threads": (chance.random(300_001), chance.random(600_002)[::2]),
}


@pytest.mark.parametrize("values", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts_broadcast(values: tuple[Any, Any]) -> None:
    exact = [np.asarray(value, dtype=float) for value in values]
    found = pathsum.lambdify([x, y], FORMULA)(*values)
    np.testing.assert_allclose(
        found, sp.lambdify([x, y], FORMULA)(*exact), rtol=1e-12, atol=1e-14, strict=True
    )


@pytest.mark.parametrize("shapes", [((500, 400),) * 2, ((500, 1), (1, 400))])
@pytest.mark.parametrize("order", ["C", "F"])
def test_arrays_of_doubles_are_not_copied(shapes: Any, order: Any) -> None:
    function, arrays = pathsum.lambdify([x, y], x * y), [np.ones(it, order=order) for it in shapes]
    function(*arrays)
    tracemalloc.start()
    result = function(*arrays)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1.1 * result.nbytes


def test_memory_is_used_again_only_when_no_view_of_it_is_left() -> None:
    function, points = pathsum.lambdify(x, [x + 1, 2 * x]), np.zeros(100_000)
    kept = [function(points + step)[0][10:].reshape(-1, 2).T[0] for step in range(5)]
    kept.append(memoryview(function(points + 5)[0]))
    for _ in range(3):
        function(points - 7)[1][:] = 0
    assert [view[-1] for view in kept] == [1, 2, 3, 4, 5, 6]


def test_results_have_the_shape_of_the_formulas() -> None:
    assert type(pathsum.lambdify(x, x + 1)(1)) is float
    assert pathsum.lambdify(x, [x, 2])(1) == [1.0, 2.0]
    assert pathsum.lambdify(x, (x, [2 * x, {"k": 3}]))(1.0) == (1.0, [2.0, {"k": 3.0}])
    assert pathsum.lambdify("x", "p = x + 1; q = 2*x")(3) == {"p": 4.0, "q": 6.0}
    assert pathsum.lambdify(x, [])(1) == []
    assert pathsum.lambdify([], 5)() == 5.0
    matrix = pathsum.lambdify(x, sp.SparseMatrix([[x, 0, 1], [0, x**2, 0]]))
    assert matrix(3).tolist() == [[3, 0, 1], [0, 9, 0]]
    assert matrix(CUBE).shape == (2, 3, *CUBE.shape)
    assert np.array_equal(matrix(CUBE.T)[1, 1], CUBE.T**2)
    assert np.array_equal(matrix(CUBE)[0, 2], np.ones(CUBE.shape))


def test_arguments_may_be_sequences_and_keywords() -> None:
    function = pathsum.lambdify([t, [x, y], sp.Matrix([z])], t + 10 * x + 100 * y + 1000 * z)
    for pair in (
        [2, 3],
        (2.0, 3.0),
        np.array([2.0, 3.0]),
        np.array([2, 3]),
        np.arange(2.0, 4, 0.5)[::2],
    ):
        assert function(1, pair, [4]) == 4321
    assert function(1, np.array([[2, 0], [3, 0]]), np.array([[4]])).tolist() == [4321, 4001]
    assert pathsum.lambdify([[x, [y, z]]], x - y * z)([1, (2, 3)]) == -5
    assert pathsum.lambdify([x, y], x - y)(y=1, x=Fraction(7, 2)) == 2.5
    assert function(np.float32(1), np.array([2, 3], ">f8"), [np.int8(4)]) == 4321
    with pytest.raises(pathsum.UnsupportedError, match="masked"):
        function(1, np.ma.array([2.0, 3.0], mask=[False, True]), [4])
    with pytest.raises(pathsum.InputError, match="sequence of 2"):
        function(1, [2, 3, 4], [4])
    with pytest.raises(TypeError, match="missing"):
        function(1)


def test_arguments_may_be_any_kind_of_variable() -> None:
    q, twin, dummy = sp.Function("q")(t), sp.Symbol("x", positive=True), sp.Dummy("x")
    function = pathsum.lambdify(
        [q, q.diff(t), x, twin, dummy], [q - q.diff(t), x + 10 * twin + 100 * dummy]
    )
    assert function(5, 3, 1, 2, 3) == [2, 321]
    matrix, base = sp.MatrixSymbol("M", 2, 2), sp.IndexedBase("a")
    assert_like_sympy([matrix, x], matrix * matrix.T * x, CUBE[0, :2, :2], 2.0)
    assert_like_sympy([base, n], base[0] * sp.Sum(base[k], (k, 0, n)), CUBE[0, 0], 3)
    u, v = symengine.symbols("u v")
    assert pathsum.lambdify([u, v], symengine.Matrix([u * v, u + v]))(2, 3).tolist() == [[6], [5]]


def test_what_is_not_compiled_is_computed_by_sympy() -> None:
    exprs = [
        sp.Piecewise((1 / x, x > 0), (y, True)) * y + sp.floor(x),
        sp.besselj(1, x) * sp.Catalan,
    ]
    assert_like_sympy([x, y], exprs, np.linspace(-1, 1, 9), 2.0)
    assert_like_sympy([x, y], exprs, 0.5, 2.0)
    assert pathsum.lambdify(x, 2 * sp.Function("f")(x), {"f": np.cbrt})(8.0) == 4


@pytest.mark.parametrize(
    "expr", [x / y, 1 / (1 / x + 1 / y), x / y + 1 / y, sp.log(x) + sp.sqrt(y), x**-2 * y]
)
def test_division_by_zero_follows_numpy(expr: Any) -> None:
    grid = np.meshgrid(*[[-1.0, -0.0, 0.0, 2.0]] * 2)
    function = pathsum.lambdify([x, y], expr)
    with np.errstate(all="ignore"):
        expected = sp.lambdify([x, y], expr)(*grid)
        one_by_one = np.vectorize(function)(*grid)
    for found in (function(*grid), one_by_one):
        # Where NumPy has no number, a shorter form may have found the limit.
        known = ~np.isnan(expected) | np.isnan(found)
        np.testing.assert_allclose(found[known], expected[known])
    assert math.isnan(pathsum.lambdify([x, y], x / y)(0, 0))


def test_the_written_formula_decides_where_the_short_one_is_not_finite() -> None:
    mean = pathsum.lambdify([x, y], 1 / (1 / x + 1 / y))
    assert mean.after.operations < mean.before.operations
    assert mean(0, 0) == 0
    assert mean(np.array([0.0, 2.0] * 300_000), np.array([[0.0], [2.0]]))[:, -2:].tolist() == [
        [0, 0],
        [0, 1],
    ]
    logistic = pathsum.lambdify(x, [1 / (1 + sp.exp(-x)), sp.exp(x)])
    assert logistic([-800, 800])[0].tolist() == [0, 1]


def test_without_effort_nothing_is_cancelled() -> None:
    expr = (x**2 - 1) / (x - 1)
    assert math.isnan(pathsum.lambdify(x, expr, effort=None)(1.0))


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (1j, "complex"),
        (np.array([1 + 0j]), "complex"),
        ("1.5", "real numbers"),
        (None, "real numbers"),
        (y, "real numbers"),
        (np.ma.array([1.0], mask=[True]), "masked"),
    ],
)
def test_values_that_are_not_real_are_refused(value: Any, message: str) -> None:
    with pytest.raises(TypeError, match=f"`x` .*{message}"):
        pathsum.lambdify(x, x + 1)(value)


@pytest.mark.parametrize(
    ("args", "expr", "message"),
    [
        (x, x + y, "`y` is not among the arguments"),
        ("x", "x + y", "`y` is not among the arguments"),
        (x, sp.floor(y), "`y` is not among the arguments"),
        (x, sp.Symbol("x", real=True), "other assumptions"),
        (x, sp.I * x, "real numbers"),
        (x, sp.Function("f")(x), "undefined function"),
        ("x", "relu(x)", "unknown function"),
        ([x, x], x, "twice"),
        ([x, 2], x, "no variable"),
        ({x, y}, x, "no order"),
    ],
)
def test_what_cannot_be_compiled_is_said_at_once(args: Any, expr: Any, message: str) -> None:
    with pytest.raises(pathsum.InputError, match=message):
        pathsum.lambdify(args, expr)


def test_other_errors_name_their_cause() -> None:
    with pytest.raises(ValueError, match=r"`x` has \(2,\), `y` has \(3,\)"):
        pathsum.lambdify([x, y], x + y)([1, 2], [1, 2, 3])
    with pytest.raises(pathsum.UnsupportedError, match="mpmath"):
        pathsum.lambdify(x, x, "mpmath")


def test_it_is_shortened_and_may_assume() -> None:
    function = pathsum.lambdify([x, y], sp.expand((x + y) ** 4))
    assert function.after.operations == 3 < function.before.operations
    assert pathsum.lambdify([x, y], x**2 + y**2, assume=x**2 + y**2 - 1).after.operations == 0


def test_a_deep_formula() -> None:
    assert pathsum.lambdify([x, y], nested(3000), effort=None)(0.25, 0.75) == pytest.approx(1 / 3)


def test_it_can_be_pickled_fitted_and_called_from_threads() -> None:
    for expr in (FORMULA, sp.Matrix([sp.floor(x) * y])):
        function = pathsum.lambdify([x, y], expr)
        assert np.array_equal(pickle.loads(pickle.dumps(function))(2.5, 3), function(2.5, 3))
    points = np.linspace(0, 1, 100_000)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda it: function(points + it, 2.0), range(8)))
    assert [result[0, 0, 0] for result in results] == list(range(0, 16, 2))
    fitted, _ = curve_fit(pathsum.lambdify([x, y, z], y * x + z), points[:50], 3 * points[:50] + 2)
    assert fitted == pytest.approx([3, 2])
