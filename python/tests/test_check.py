"""A verdict holds for what SymPy means."""

from typing import Any

import pathsum
import pytest
import sympy as sp
from oracles import nested
from sympy.abc import t, x, y

f = sp.Function("f")
P, Q = sp.symbols("P Q", commutative=False)
r, p = sp.Symbol("r", real=True), sp.Symbol("p", positive=True)
BRANCH = sp.Piecewise((x, x > 0), (0, True))


@pytest.mark.parametrize(
    ("left", "right", "kind"),
    [
        ((x + y) ** 2, "x^2 + 2*x*y + y^2", "proved"),
        (sp.sin(2 * x), 2 * sp.sin(x) * sp.cos(x), "proved"),
        ((x + sp.I * y) * (x - sp.I * y), x**2 + y**2, "proved"),
        (f(x * (y + 1)), f(x * y + x), "proved"),
        (f(t) * 2, "f(t) + f(t)", "proved"),
        (BRANCH * (x + 1), BRANCH * x + BRANCH, "proved"),
        ((1 + sp.sqrt(p)) ** 2, 1 + 2 * sp.sqrt(p) + p, "proved"),
        (0.1 * x, x / 10, "proved"),
        ((P + Q) ** 2, P**2 + P * Q + Q * P + Q**2, "proved"),
        ({"u": x, "v": y}, {"v": y, "u": x}, "proved"),
        (sp.Matrix([x, y]), [x, y], "proved"),
        ((x * P + y * Q) ** 2, sp.expand((x * P + y * Q) ** 2), "probable"),
        (x, sp.Symbol("x", real=True), "different"),
        (sp.Dummy("d"), sp.Dummy("d"), "different"),
        (sp.sqrt(x**2), x, "different"),
        (sp.sin(p), sp.cos(p), "different"),
        (f(x + y), f(x) + f(y), "different"),
        (P * Q, Q * P, "different"),
        (x * P * Q, x * Q * P, "different"),
        (x + sp.I, x - sp.I, "different"),
        (sp.gamma(x + 1), x * sp.gamma(x), "undecided"),
        (BRANCH, sp.Max(x, 0), "undecided"),
        (sp.exp(sp.I * r), sp.cos(r) + sp.I * sp.sin(r), "undecided"),
        (sp.Abs(x + sp.I * y) ** 2, (x + sp.I * y) ** 2, "undecided"),
        (sp.GoldenRatio**2, sp.GoldenRatio + 1, "undecided"),
    ],
    ids=str,
)
def test_verdicts(left: Any, right: Any, kind: str) -> None:
    verdict = pathsum.check(left, right)
    assert verdict.kind == kind
    assert bool(verdict) == (kind in ("proved", "probable"))
    assert (verdict.witness is not None) == (kind == "different")
    assert (verdict.reason is not None) == (kind == "undecided")


def test_a_witness_that_breaks_an_assumption_is_none() -> None:
    whole = sp.Symbol("n", integer=True)
    assert pathsum.check(sp.sqrt(p**2 + 2 * p + 1), p + 1).kind != "different"
    assert (
        pathsum.check(sp.sin(sp.pi * whole * (whole + x) - sp.pi * whole * x), 0).kind
        != "different"
    )


def test_a_proof_for_the_reals_says_so() -> None:
    with pytest.warns(pathsum.Note, match="real values"):
        assert pathsum.check(sp.Abs(x) ** 2, x**2)


def test_a_witness_is_in_the_callers_symbols() -> None:
    left, right = [x, (x + p) ** 2], [x, x**2 + p**2]
    witness = pathsum.check(left, right).witness
    assert witness.output == "out2"
    assert (
        left[1].subs(witness.point) == witness.left != witness.right == right[1].subs(witness.point)
    )


def test_equations_relations_and_options() -> None:
    assert pathsum.check(sp.Eq(x * (x + 1), x**2 + x))
    assert not pathsum.check("a*b = b*a", noncommutative=True)
    assert pathsum.check(x**4, 1, assume=["x^2 = y", sp.Eq(y**2, 1)])
    assert pathsum.check("(a + b)^9", "(b + a)^4*(a + b)^5 + a - a", budget=0).kind == "probable"
    with pytest.raises(pathsum.InputError, match=r"sympy\.Eq"):
        pathsum.check(x, y, assume=x == y)
    with pytest.raises(pathsum.InputError, match="nothing to compare"):
        pathsum.check(x)
    with pytest.raises(pathsum.InputError, match="shape"):
        pathsum.check(sp.ones(2, 3), sp.ones(3, 2))


def test_deep_expressions() -> None:
    assert pathsum.check(nested(900), nested(900))
