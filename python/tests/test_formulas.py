"""`shorten`, `expand`, `factor`, `jacobian`, `evaluate` and `codegen`."""

import math
import pickle
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pathsum
import pytest
import symengine
import sympy as sp
from oracles import agree, nested, random_formulas
from sympy.abc import a, b, t, x, y

P, Q, R = sp.symbols("P Q R", commutative=False)
q = sp.Function("q")(t)


def test_shorten_answers_in_kind() -> None:
    assert pathsum.shorten(a * x + a * y).expr == a * (x + y)
    assert pathsum.shorten({"k": ["a*x + a*y", 2]}).expr == {"k": ["a*(x + y)", "2"]}
    assert pathsum.shorten(sp.Matrix([a * x + a * y])).expr == sp.Matrix([a * (x + y)])
    result = pathsum.shorten("f = a*x + a*y; g = b*x + b*y", "operations")
    assert (result.before.operations, result.after.operations) == (6, 3)
    assert result.expr.outputs.keys() == {"f", "g"}
    assert pathsum.parse(str(result.expr)).size == result.after


def test_shorten_keeps_brackets_that_sympy_would_multiply_out() -> None:
    assert str(pathsum.shorten(3 * a + 3 * b + 3 * x, "operations").expr) == "3*(a + b + x)"
    assert str(pathsum.shorten(a**4 * b**4 * x, "operations").expr) in ("x*(a*b)**4", "(a*b)**4*x")


def test_shorten_keeps_decimals_and_the_order_of_factors() -> None:
    assert pathsum.shorten(0.5 * a * x**2 + 9.81 * a * y).expr == a * (0.5 * x**2 + 9.81 * y)
    assert "9.81" in pathsum.shorten("0.5*a*x^2 + 9.81*a*y").expr
    assert pathsum.shorten(P * R + Q * R).expr == (P + Q) * R
    assert pathsum.shorten(P * Q + Q * P).expr == P * Q + Q * P


@pytest.mark.parametrize("cost", ["terms", "operations", "depth"])
@pytest.mark.parametrize("seed", range(4))
def test_shorten_on_random_formulas(seed: int, cost: Any) -> None:
    exprs = random_formulas(seed, [a, x, y], [sp.sin, sp.sqrt], size=9)
    result = pathsum.shorten(exprs, cost, effort="quick")
    assert result.verdict
    assert all(map(agree, result.expr, exprs))


def test_shorten_takes_rules(tmp_path: Path) -> None:
    rule = "pull: ?a*?b + ?a*?c => ?a*(?b + ?c)"
    (tmp_path / "own.rules").write_text(rule)
    for rules in (rule, tmp_path / "own.rules", ["fold", rule]):
        assert pathsum.shorten("a*x + a*y", rules=rules).after.terms == 3
    assert pathsum.shorten("a*x + a*y", rules="fold").after.terms == 4
    with pytest.raises(pathsum.InputError):
        pathsum.shorten("a + b", rules="wrong: ?a + ?b => ?a")


def test_deep_results_need_no_recursion() -> None:
    expr = pathsum.jacobian(nested(1200), y)["d_out_y"]
    # At the fixed point v = x + y*v^2, which is 1/3, the derivative is v^2/(1 - 2*y*v).
    assert pathsum.evaluate(expr, {x: 0.25, y: 0.75}) == pytest.approx(2 / 9)


@pytest.mark.parametrize("seed", range(5))
def test_expand_and_factor_agree_with_sympy(seed: int) -> None:
    product = sp.Mul(*(a * (seed + j) + x**j - y * j for j in (1, 2, 2)))
    assert pathsum.expand(product) == sp.expand(product)
    assert pathsum.factor(sp.expand(product)) in (sp.factor(product), -sp.factor(-product))


def test_expand_and_factor_on_other_objects() -> None:
    assert pathsum.expand((x + sp.I) * (x - sp.I)) == x**2 + 1
    assert pathsum.factor([q**2 - 1, 2 * x + 2]) == [(q - 1) * (q + 1), sp.factor(2 * x + 2)]
    with pytest.raises(pathsum.UnsupportedError, match="does not commute"):
        pathsum.expand((P + Q) ** 2)


def test_jacobian_agrees_with_sympy() -> None:
    exprs = sp.Matrix([x * sp.sin(x * y), sp.besselj(0, x * y) * sp.sqrt(x), sp.exp(y) / x, 1])
    result = pathsum.jacobian(exprs, [y, x, a])
    assert all(map(agree, result.matrix, exprs.jacobian([y, x, a])))
    assert (result["out3"], result["d_out3_y"]) == (exprs[2], exprs[2])
    assert pathsum.jacobian(exprs).matrix.shape == (4, 2)


def test_jacobian_by_functions_of_time() -> None:
    energy = q.diff(t) ** 2 * sp.cos(q)
    by = [q, q.diff(t), t]
    assert pathsum.jacobian(energy, by).matrix.expand() == sp.Matrix([energy]).jacobian(by)


def test_jacobian_of_symengine() -> None:
    u, v = symengine.symbols("u v")
    assert pathsum.jacobian([u * v]).matrix == symengine.Matrix([[v, u]])


def test_jacobian_of_text_is_the_commands() -> None:
    assert list(pathsum.jacobian("f = x*y").outputs) == ["f", "d_f_x", "d_f_y"]


@pytest.mark.parametrize(
    ("formula", "weights", "domain", "value"),
    [
        (x**100 + y, {x: 3, "y": np.int64(1)}, None, 3**100 + 1),
        (x / y, {x: sp.Integer(2), y: 6}, None, Fraction(1, 3)),
        (x / y, {x: 1.0, y: 4}, None, 0.25),
        ("10*x", {"x": 0.1}, "exact", 1),
        (sp.sqrt(x), {x: 2}, None, math.sqrt(2)),
        ("x^3", 2, "mod:5", 3),
        ("x*y + z", {"x": 1, "y": 0, "z": 0}, "bool", False),
        (sp.Piecewise((1, x > 0), (y, True)) * x, {x: -2, "y": 5}, None, -10),
        (q * 2, {q: 4}, None, 8),
        (sp.Matrix([[x, 1], [2, y]]), 7, None, [[7, 1], [2, 7]]),
        ("f = x + 1; g = 2*x", 3, None, {"f": 4, "g": 6}),
    ],
)
def test_evaluate(formula: Any, weights: Any, domain: str | None, value: Any) -> None:
    found = pathsum.evaluate(formula, weights, domain)
    assert (found, type(found)) == (value, type(value))


def test_evaluate_says_why_there_is_no_value() -> None:
    with pytest.raises(ZeroDivisionError):
        pathsum.evaluate(1 / (x - y), 1)
    with pytest.raises(pathsum.InputError, match="no weight is given for `y`"):
        pathsum.evaluate(x + y, {x: 1})
    with pytest.raises(pathsum.InputError, match="weight of `x`"):
        pathsum.evaluate(x, {x: 1j})
    with pytest.raises(pathsum.EvaluationError, match="f64"):
        pathsum.evaluate(sp.sqrt(x), 2, "exact")


def test_generated_code_runs() -> None:
    names: dict[str, Any] = {}
    result = pathsum.shorten(a * sp.sin(x) + a * sp.Catalan, "operations")
    exec(pathsum.codegen(result, "python", name="wave"), names)
    assert names["wave"](2.0, 1.0) == pytest.approx(2 * math.sin(1) + 2 * float(sp.Catalan))


@pytest.mark.parametrize("expr", [sp.Piecewise((x, x > 0), (0, True)), sp.I * x, sp.Eq(x, y)])
def test_codegen_makes_no_argument_of_what_it_cannot_write(expr: Any) -> None:
    with pytest.raises(pathsum.UnsupportedError, match="no code"):
        pathsum.codegen(expr, "c")


def test_a_formula_is_a_string_that_sympy_and_notebooks_understand() -> None:
    formula = pathsum.parse("lambda^2/gamma + a10 + a2")
    assert formula.variables == ["a2", "a10", "gamma", "lambda"]
    assert {symbol.name for symbol in sp.sympify(formula).free_symbols} == set(formula.variables)
    assert pickle.loads(pickle.dumps(formula)).size == formula.size
    assert r"\frac" in formula._repr_latex_()
    assert r"\frac" in pathsum.shorten(x / y)._repr_latex_()
    assert pathsum.path_sum("fib:60", "dfs")._repr_latex_() is None


def test_guesses_are_warnings_at_the_callers_line() -> None:
    with pytest.warns(pathsum.Note, match="read as a factor") as caught:
        pathsum.expand("g(x + y)")
    assert caught[0].filename == __file__
    assert pathsum.parse("g(x + y)", functions="g").variables == ["x", "y"]


def test_errors_have_the_message_the_place_and_the_hint() -> None:
    with pytest.raises(pathsum.ParseError) as caught:
        pathsum.shorten("a +\nb * * c")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.line == 2
    assert error.message in str(error)
    with pytest.raises(ValueError, match="the choices are terms"):
        pathsum.shorten("a", "speed")
    with pytest.raises(pathsum.ZeroDivisorError, match="the divisor is `x - x`"):
        pathsum.factor("1/(x - x)")
    with pytest.raises(pathsum.LimitError):
        pathsum.path_sum("fib:99999999999")


@pytest.mark.parametrize("nonsense", [None, b"x", object(), 1j, math.nan, [x, print]])
def test_what_is_no_formula_is_a_type_error(nonsense: Any) -> None:
    with pytest.raises(TypeError, match="is no formula"):
        pathsum.shorten(nonsense)
