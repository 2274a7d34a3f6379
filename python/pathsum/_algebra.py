"""`expand`, `factor`, `jacobian` and `codegen`."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from typing import Any

from . import _native
from ._errors import InputError, UnsupportedError, noted
from ._formula import Formula
from ._inputs import Given, Inputs, Loaded
from ._layout import flatten
from ._objects import as_fraction
from ._scope import Part, Reading


def expand(input: Any) -> Any:
    """Multiplies out. A rational function comes back over one denominator, in lowest terms.

    >>> expand("(x + y)^2")
    'x^2 + 2*x*y + y^2'
    """
    return _rewritten(input, _native.Program.expand)


def factor(input: Any) -> Any:
    """Factors into polynomials that are irreducible over the rationals.

    >>> factor("x^3 - y^3")
    '(x - y)*(x^2 + x*y + y^2)'
    """
    return _rewritten(input, _native.Program.factor)


def _rewritten(input: Any, rewrite: Callable[[_native.Program], _native.Program]) -> Any:
    given = Given.of(input)
    inputs = Inputs(Reading(), given)
    loaded = _commuting(inputs, given)
    return inputs.result(rewrite(loaded.program()), loaded)


def _commuting(inputs: Inputs, given: Given) -> Loaded:
    loaded = inputs.load(given)
    scope = inputs.scope
    for name, leaf in scope.variables.objects.items():
        if name in scope.noncommuting and hasattr(leaf, "as_coeff_Mul"):
            raise UnsupportedError(f"`{name}` does not commute")
    return loaded


class Jacobian(dict[str, Any]):
    """The outputs, and then each derivative as `d_OUTPUT_VARIABLE`."""

    matrix: Any
    """The derivatives alone, with a row for each output and a column for each variable."""


def jacobian(input: Any, by: Any = None) -> Formula | Jacobian:
    """The outputs and their derivatives, which share what they have in common.

    Args:
        input: One formula, several, or a graph.
        by: A variable or a list of them. By default it is all, in the order of their names.

    Returns:
        For text, a program with a line for each output and each derivative `d_OUTPUT_VARIABLE`.
        For SymPy's expressions, a dict with those names, which has the derivatives as `.matrix`.

    >>> jacobian("x^3*y", "y").outputs["d_out_y"]
    'x^3'
    """
    given = Given.of(input, is_dense=True)
    inputs = Inputs(Reading(opens_calls=False), given)
    chosen: list[Any] = []
    if by is not None:
        flatten(by.replace(",", " ").split() if isinstance(by, str) else by, chosen)
    names = [inputs.variable(variable) for variable in chosen]
    if len(set(names)) < len(names):
        raise InputError("`by` has a variable twice")
    loaded = _commuting(inputs, given)
    program = loaded.program()
    if loaded.dialect == "text":
        derived = program.jacobian(program.variables if by is None else names)
        return Formula(derived, inputs.has_decimals, "shared")

    from ._chain_rule import derivatives

    labels, values = derivatives(program, inputs, None if by is None else names)
    values = inputs.in_dialect(values, loaded.dialect)
    result = Jacobian(zip(labels, values, strict=True))
    rows = len(program.outputs)
    matrix = importlib.import_module(loaded.dialect).Matrix
    result.matrix = matrix(rows, len(values) // rows - 1, values[rows:])
    return result


def codegen(input: Any, language: str, *, name: str = "pathsum", method: str = "auto") -> str:
    """The source of a function that computes the input as it stands, with equal parts shared.

    To shorten it first, give it the result of `shorten(input, "operations")`.

    Args:
        input: One formula, several, a graph, or the result of `shorten`.
        language: `c`, `rust`, `fortran`, `python`, `numpy`, `latex`, `text`, `shared` or `sexpr`.
        name: The name of the function.
        method: How a graph becomes a formula.

    >>> "double area(const double *values)" in codegen("w*h/2", "c", name="area")
    True
    """
    given = Given.of(input, is_dense=True)
    inputs = Inputs(Reading(is_real=True), given)
    program = _commuting(inputs, given).program(method)
    parts, outputs = program.parts()
    program = _native.Program([_for_code(part, inputs) for part in parts], outputs)
    has_decimals = inputs.has_decimals or bool(inputs.scope.floats)
    return noted(program.write(language, decimals=has_decimals, name=name))


def _for_code(part: Part, inputs: Inputs) -> Part:
    """Refuses what would otherwise become one more of the function's arguments."""
    kind, name, _ = part
    if kind not in ("variable", "unknown") or (kind, name) not in inputs.scope.foreign:
        return part
    if kind == "unknown" and inputs.scope.functions.objects[name][0].is_Function:
        return part
    leaf = inputs.scope.variables.objects.get(name) if kind == "variable" else None
    if leaf is not None and leaf.is_NumberSymbol:
        return "number", as_fraction(float(leaf)), ()
    raise UnsupportedError(
        f"there is no code for `{name}`", "SymPy's printers can write what `pathsum.cse` returns"
    )
