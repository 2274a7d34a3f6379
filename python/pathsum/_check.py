"""`check`, and its verdicts.

The library compares real functions of free variables. SymPy's expressions can mean more: their
symbols may be complex, constrained or noncommuting, and a `Piecewise` is not a free variable. This
module lets a verdict stand only where it also holds for what SymPy means.
"""

from __future__ import annotations

import random
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal, cast

from . import _native
from ._errors import InputError, note
from ._graph import Graph
from ._inputs import Given, Inputs
from ._objects import is_from, is_symengine
from ._scope import Reading, Scope

Entry = Fraction | list[list[Fraction]]

# The functions that are analytic, so that a difference anywhere is one in every region.
ANALYTIC = {"sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "erf"}
# A difference of degree below 2^127 vanishes at random numbers of so many bits with a chance
# below 2^-129.
RANDOM_BITS, ERROR_BOUND_LOG2 = 256, -129


@dataclass(frozen=True)
class Witness:
    """A point at which both sides are defined and differ."""

    point: dict[Any, Entry]
    """The value of each symbol or name: a number, or the rows of a matrix if the order counts."""
    left: Entry
    right: Entry
    output: str | None = None
    """The output that differs, if there are several."""
    modulus: int | None = None
    """The prime that the values are reduced by, if they are."""
    error_bound: Fraction | None = None
    """The most by which `left` and `right` are off, if they are rounded."""
    functions: dict[str, str] = field(default_factory=dict)
    """What each unknown function is taken to be."""


@dataclass(frozen=True)
class Verdict:
    """The answer of a check. It is true if the two sides are equal."""

    kind: Literal["proved", "probable", "different", "undecided"]
    witness: Witness | None = None
    """The evidence for `different`."""
    error_bound_log2: int | None = None
    """For `probable`: unequal sides pass with a chance of at most 2 to this power."""
    reason: str | None = None
    """For `undecided`: what stood in the way."""

    def __bool__(self) -> bool:
        return self.kind in ("proved", "probable")

    def __str__(self) -> str:
        return self.kind

    def __repr__(self) -> str:
        details = (f", {name}={it!r}" for name, it in vars(self).items() if it and name != "kind")
        return f"Verdict({self.kind!r}{''.join(details)})"


def verdict_of(outcome: _native.Outcome, scope: Scope) -> Verdict:
    witness = None
    if evidence := outcome["witness"]:
        point = {scope.variables.objects.get(name, name): it for name, it in evidence["point"]}
        witness = Witness(
            point,
            evidence["left"],
            evidence["right"],
            evidence["output"],
            evidence["modulus"],
            evidence["error_bound"],
            dict(evidence["functions"]),
        )
    kind = cast("Any", outcome["kind"])
    return Verdict(kind, witness, outcome["error_bound_log2"], outcome["reason"])


def check(
    left: Any,
    right: Any = None,
    *,
    assume: Any = None,
    exact: bool = False,
    noncommutative: bool = False,
    budget: int | None = None,
    seed: int = 0,
) -> Verdict:
    """Decides whether two inputs are equal wherever both are defined.

    Args:
        left: One formula, several, or a graph. If it is an equation, leave `right` out.
        right: What to compare it with. Outputs are paired by name if both have the same
            names, and otherwise by position.
        assume: An equation between polynomials, or a list of them, that may be taken to hold.
        exact: Raise `LimitError` where the verdict would be `probable`.
        noncommutative: Let the order of all factors count. That of SymPy's noncommuting symbols
            always does.
        budget: The steps to spend on a proof.
        seed: Seeds the random points.

    >>> check("sin(2*x) = 2*sin(x)*cos(x)")
    Verdict('proved')
    >>> check("(a + b)^2", "a^2 + b^2").kind
    'different'
    """
    if right is None and (is_from(left, "sympy", "Eq") or _is_symengine_equation(left)):
        left, right = left.args
    given = [Given.of(side, is_dense=True) for side in (left, right) if side is not None]
    shapes = [it.layout.shape for it in given]
    if len(set(shapes)) > 1 and None not in shapes:
        raise InputError(f"the left has the shape {shapes[0]}, and the right {shapes[1]}")
    options = {"exact": exact, "noncommutative": noncommutative, "budget": budget, "seed": seed}

    comparison = _Comparison(given, Reading(is_ordered=True), assume, options)
    verdict = comparison.verdict()
    if verdict or not comparison.scope.withholds_identities:
        return comparison.qualified(verdict)
    comparison = _Comparison(given, Reading(is_ordered=True, is_real=True), assume, options)
    verdict = comparison.verdict()
    if verdict and comparison.is_complex:
        return Verdict("undecided", reason="the proof needs real arguments, and some are complex")
    if verdict:
        note(
            "the two are equal for real values, wherever both are real; to rule out other values, "
            "declare the symbols `real` or `positive`"
        )
    return comparison.qualified(verdict)


def _is_symengine_equation(value: Any) -> bool:
    return is_symengine(value) and value.is_Equality


class _Comparison:
    """The two sides under one reading."""

    def __init__(
        self, given: list[Given], reading: Reading, assume: Any, options: dict[str, Any]
    ) -> None:
        inputs = Inputs(reading, *given, assume=assume)
        self.scope = inputs.scope
        self.sides = _sides(inputs, given)
        self.programs = [side for side in self.sides if isinstance(side, _native.Program)]
        self.symbols = list(self.scope.variables.names)
        self.is_complex = any(
            it.is_Atom and it.is_extended_real is False for it in self.symbols if it.is_commutative
        )
        self.is_all_ordered = options["noncommutative"]
        self.options = {**options, "relations": inputs.relations}
        if self.scope.noncommuting:
            self.options["noncommutative"] = True
        elif unit := self.scope.variables.names.get(_imaginary_unit(self.symbols)):
            square = _native.Program([("variable", unit, ()), ("power", 2, [0])], [("out", 1)])
            relation = (square, inputs.program({"out": -1}))
            self.options["relations"] = _native.Relations([*inputs.relation_sides, relation])
            self.scope.foreign.discard(("variable", unit))

    def verdict(self) -> Verdict:
        left, right = self.sides
        verdict = verdict_of(_native.check(left, right, self.options), self.scope)
        is_mixed = self.scope.noncommuting and not self.is_all_ordered
        return self._with_scalars_fixed(verdict) if is_mixed and not verdict else verdict

    def _with_scalars_fixed(self, verdict: Verdict) -> Verdict:
        """Where the order counts, only numbers commute. So each symbol that does becomes one."""
        sides = [
            side
            if isinstance(side, _native.Program)
            else side.program(None, formulas=None, each_pair=False, seed=0)
            for side in self.sides
        ]
        scalars = {name for side in sides for name in side.variables} - self.scope.noncommuting
        if not scalars and not any(side.has_calls for side in sides):
            return verdict
        if any(side.has_calls for side in sides) or self.options["exact"]:
            return Verdict("undecided", reason="only some of the factors commute")
        chance = random.Random(self.options["seed"])
        numbers = {name: Fraction(chance.getrandbits(RANDOM_BITS)) for name in sorted(scalars)}
        left, right = (_substituted(side, numbers) for side in sides)
        verdict = verdict_of(_native.check(left, right, self.options), self.scope)
        if not verdict.witness:
            # Either this choice or the checker's own points may have misled, so the chances add.
            bound = max(verdict.error_bound_log2 or ERROR_BOUND_LOG2, ERROR_BOUND_LOG2) + 1
            return Verdict("probable", error_bound_log2=bound)
        fixed = {self.scope.variables.objects.get(name, name): it for name, it in numbers.items()}
        return replace(
            verdict, witness=replace(verdict.witness, point=verdict.witness.point | fixed)
        )

    def qualified(self, verdict: Verdict) -> Verdict:
        """The verdict, unless its witness may be no witness to SymPy."""
        if not verdict.witness:
            return verdict
        if name := self.scope.first_foreign(*self.programs):
            return Verdict(
                "undecided", reason=f"no proof was found, and nothing is known of `{name}`"
            )
        calls = {it for side in self.programs for kind, it, _ in side.parts()[0] if kind == "call"}
        if calls and self.is_complex:
            return Verdict("undecided", reason="no proof was found, and some values are complex")
        for symbol, value in verdict.witness.point.items():
            if calls and _breaks_assumptions(symbol, value, is_analytic=calls <= ANALYTIC):
                reason = f"the two differ at `{symbol} = {value}`, which its assumptions rule out"
                return Verdict("undecided", reason=reason)
        return verdict


def _sides(inputs: Inputs, given: list[Given]) -> list[_native.Program | _native.Graph]:
    if len(given) > 1:
        return [inputs.load(side).operand for side in given]
    lone = given[0].lone if given else None
    if isinstance(lone, str) and (sides := inputs.equation(lone)):
        return [*sides]
    if isinstance(lone, Graph):
        loaded = inputs.load(given[0])
        return [loaded.operand, loaded.program("auto")]
    raise InputError(
        "there is nothing to compare the input with",
        "give a second input, or an equation; to see whether it is zero, give 0",
    )


def _imaginary_unit(symbols: list[Any]) -> Any:
    return next((it for it in symbols if type(it).__name__ == "ImaginaryUnit"), None)


def _substituted(program: _native.Program, numbers: dict[str, Fraction]) -> _native.Program:
    parts, outputs = program.parts()
    for position, (kind, name, _) in enumerate(parts):
        if kind == "variable" and name in numbers:
            parts[position] = ("number", numbers[name], ())
    return _native.Program(parts, outputs)


def _breaks_assumptions(symbol: Any, value: Entry, *, is_analytic: bool) -> bool:
    if isinstance(symbol, str) or not isinstance(value, Fraction):
        return False
    if is_analytic and not (symbol.is_integer or symbol.is_zero):
        return False
    import sympy

    number = sympy.Rational(value.numerator, value.denominator)
    facts = symbol.assumptions0.items()
    return any(getattr(number, f"is_{fact}", holds) != holds for fact, holds in facts)
