"""Derivatives of SymPy's expressions, with SymPy's own for the parts that are opaque."""

from typing import Any

import sympy

from . import _native
from ._errors import UnsupportedError
from ._from_sympy import is_free_variable
from ._inputs import Inputs
from ._to_sympy import export


def derivatives(
    program: _native.Program, inputs: Inputs, by: list[str] | None
) -> tuple[list[str], list[Any]]:
    """The names and values of the outputs and then of their derivatives, row by row."""
    objects = inputs.scope.variables.objects
    leaves = {name: objects.get(name, sympy.Symbol(name)) for name in program.variables}
    if by is None:
        by = _all_variables(leaves, inputs)
    by_name = {str(it): it for leaf in leaves.values() for it in leaf.free_symbols}
    variables = [objects.get(name, by_name.get(name, sympy.Symbol(name))) for name in by]

    # For each variable, the leaves that depend on it, with their derivatives.
    compound = {name: leaf for name, leaf in leaves.items() if leaf.args}
    slopes = []
    for name, variable in zip(by, variables, strict=True):
        slope = {it: _derivative(leaf, variable) for it, leaf in compound.items() if it != name}
        slope |= {name: sympy.S.One} if name in leaves else {}
        slopes.append({it: value for it, value in slope.items() if value is not sympy.S.Zero})
    needed = list(dict.fromkeys(name for slope in slopes for name in slope))

    values = export(program.jacobian(needed) if needed else program, inputs.scope)
    outputs = program.outputs
    partials = iter(values[len(outputs) :])
    entries = []
    for _ in outputs:
        row = {name: next(partials) for name in needed}
        entries += [_dot(row, slope) for slope in slopes]

    names, taken = list(outputs), {*outputs, *leaves}
    for name in (f"d_{output}_{variable}" for output in outputs for variable in by):
        names.append(_unused(name, taken))
    return names, values[: len(outputs)] + entries


def _all_variables(leaves: dict[str, Any], inputs: Inputs) -> list[str]:
    """Each free leaf, and each symbol within any other, in the library's order of names."""
    names = set()
    for name, leaf in leaves.items():
        inner = [] if is_free_variable(leaf) else filter(is_free_variable, leaf.free_symbols)
        names |= {name} if is_free_variable(leaf) else set(map(inputs.variable, inner))
    listed = [("variable", name, ()) for name in names]
    outputs = [(str(position), position) for position in range(len(listed))]
    return _native.Program(listed, outputs).variables if listed else []


def _derivative(leaf: Any, variable: Any) -> Any:
    try:
        return leaf.diff(variable) if leaf.has(*variable.free_symbols) else sympy.S.Zero
    except (AttributeError, ValueError) as error:
        raise UnsupportedError(f"SymPy cannot differentiate by `{variable}`: {error}") from None


def _dot(partials: dict[str, Any], slope: dict[str, Any]) -> Any:
    terms = [
        partials[name] if it is sympy.S.One else partials[name] * it for name, it in slope.items()
    ]
    return terms[0] if len(terms) == 1 else sympy.Add(*terms)


def _unused(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    taken.add(name)
    return name
