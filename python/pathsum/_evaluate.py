"""`evaluate`."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from . import _native
from ._errors import EvaluationError, InputError, ZeroDivisorError
from ._graph import Graph
from ._inputs import Given, Inputs
from ._objects import abridged, as_fraction, is_decimal, is_sympy
from ._scope import Reading


def evaluate(input: Any, weights: Any = None, domain: str | None = None) -> Any:
    """The value of a formula, of each of several, or of a graph's path sum.

    Args:
        input: One formula, several, or a graph.
        weights: A dict from symbols or names to numbers, or one number for all. For a graph it
            may be the name of an attribute of the edges, and is `weight` by default.
        domain: What `+` and `*` mean: `exact`, `f64`, `mod:P`, `min-plus`, `max-plus` or `bool`.
            By default it is `exact`, unless some number is a float or the value is irrational.

    Returns:
        An `int`, `Fraction`, `float` or `bool`. Several are in the shape of the input, with a
        matrix as a list of rows.

    >>> evaluate("x^2 + y", {"x": Fraction(3, 4), "y": 1})
    Fraction(25, 16)
    >>> evaluate("fib:9", 1), evaluate("fib:9", 1, "min-plus")
    (34, 4)
    """
    if isinstance(weights, str):
        input, weights = Graph(input, weight=weights), None
    given = Given.of(input, is_dense=True)
    inputs = Inputs(Reading(is_real=True, opens_calls=False), given)
    is_mapping = isinstance(weights, Mapping) or hasattr(weights, "items")
    values = {inputs.variable(key): it for key, it in weights.items()} if is_mapping else {}
    others = None if is_mapping or weights is None else _weight("every variable", weights)
    loaded = inputs.load(given)
    operand = loaded.operand
    if isinstance(operand, _native.Program):
        values |= _values_of_opaque_parts(operand, inputs, values, None if is_mapping else weights)
    named = [(name, _weight(f"`{name}`", value)) for name, value in values.items()]

    uses_edges = isinstance(given.lone, Graph) and others is None
    has_floats = (
        any(map(is_decimal, [weights, *values.values()]))
        or bool(inputs.scope.floats)
        or (uses_edges and given.lone._has_decimals)
    )
    try:
        chosen = domain or ("f64" if has_floats else "exact")
        results = _native.evaluate(operand, named, others, chosen)
    except EvaluationError as error:
        if domain or has_floats or isinstance(error, ZeroDivisorError):
            raise
        results = _native.evaluate(operand, named, others, "f64")
    is_length = has_floats and domain in ("min-plus", "max-plus")
    return loaded.layout.fill([_plain(it, is_length) for it in results], _nested)


def _weight(owner: str, value: object) -> Fraction:
    weight = as_fraction(value)
    if weight is None:
        raise InputError(
            f"the weight of {owner} is `{abridged(value)}`, which is no fraction or finite float"
        )
    return weight


def _values_of_opaque_parts(
    program: _native.Program, inputs: Inputs, values: dict[str, Any], others: Any
) -> dict[str, Any]:
    """SymPy's values for what the library has as variables, such as a `Piecewise`."""
    scope = inputs.scope
    names = [it for it in program.variables if ("variable", it) in scope.foreign]
    if not names:
        return {}
    point = {scope.variables.objects.get(name, name): value for name, value in values.items()}
    found = {}
    for name in names:
        part = scope.variables.objects[name]
        by_name = {it: values.get(str(it), others) for it in part.free_symbols if it not in point}
        known = {
            key: it for key, it in (point | by_name).items() if is_sympy(key) and it is not None
        }
        value = part.subs(known, simultaneous=True).doit()
        if value.free_symbols:
            raise InputError(f"no weight is given for `{min(map(str, value.free_symbols))}`")
        found[name] = value if value.is_Rational or not hasattr(value, "evalf") else value.evalf(17)
        if as_fraction(found[name]) is None:
            raise EvaluationError(f"`{abridged(part)}` has no finite real value here")
    return found


def _plain(value: Fraction | float, as_float: bool) -> Fraction | float:
    if not isinstance(value, Fraction):
        return value
    return float(value) if as_float else value.numerator if value.denominator == 1 else value


def _nested(entries: list[Any], shape: tuple[int, ...]) -> Any:
    if not shape:
        return entries[0]
    step = len(entries) // max(shape[0], 1)
    return [_nested(entries[row * step : (row + 1) * step], shape[1:]) for row in range(shape[0])]
