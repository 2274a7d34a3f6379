"""`cse`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from typing import Any

from . import _native
from ._errors import EvaluationError, InternalError, note
from ._formula import Size
from ._inputs import Given, Inputs, Loaded
from ._objects import is_sympy
from ._scope import Reading
from ._shorten import Effort, search

# Arithmetic on floats rounds them, so it has to save a tenth of the operations and two more. That
# is a judgement: less would not show in the running time.
ROUNDED_SHARE, ROUNDED_SAVING = 0.9, 2


def cse(
    exprs: Any,
    symbols: Iterable[Any] | None = None,
    optimizations: Any = None,
    postprocess: Callable[[Any, Any], Any] | None = None,
    order: str = "canonical",
    ignore: Iterable[Any] = (),
    list: bool | None = None,
    *,
    effort: Effort = "normal",
    assume: Any = None,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Any:
    """Finds a program with few operations, and returns it as `sympy.cse` does.

    It factors and regroups as well as shares, and checks the result against the input. So
    substituting back gives an equal expression, and not always the same one. Floats are kept as
    they are, unless arithmetic on them saves more than a tenth of the operations.

    Args:
        exprs: An expression, or a list, dict or matrix of them.
        symbols: The symbols for the parts, by default `x0`, `x1`, … Any whose name the input has
            is passed over.
        optimizations: Handed to `sympy.cse`, whose result this one is never longer than.
        postprocess: A function of the two results, whose value is returned in their place.
        order: Has no effect, since the result is always the same for the same input.
        ignore: No part that has one of these symbols gets a name.
        list: Whether `reduced` is a list, or has the type of the input. By default it is a list,
            unless the caller is `sympy.lambdify`, which needs the type of the input.
        effort: How much work to do: `quick`, `normal` or `thorough`.
        assume: An equation between polynomials, or a list of them, that may be taken to hold.
        seed: Seeds every random choice.
        time_limit: Seconds after which the search returns the best so far.
        threads: The most threads to use. The result does not depend on it.

    Returns:
        `(replacements, reduced)`: pairs of a symbol and its value in terms of earlier ones, and
        the input in terms of those symbols.

    >>> from sympy.abc import a, b, x, y
    >>> cse([a*x + a*y, b*x + b*y])
    ([(x0, x + y)], [a*x0, b*x0])
    """
    from ._replacements import Replacements, rival
    from ._to_sympy import export

    if list is None:
        list = sys._getframe(1).f_globals.get("__name__") != "sympy.utilities.lambdify"
    given = Given.of(exprs)
    options = {"cost": "operations", "keep_order": False, "effort": effort, "seed": seed}
    options |= {"time_limit": time_limit, "threads": threads}

    def attempt(reading: Reading) -> tuple[Inputs, Loaded, _native.Program]:
        inputs = Inputs(reading, given, assume=assume)
        loaded = inputs.load(given)
        return (
            inputs,
            loaded,
            fewest_operations(loaded.program(), {**options, "relations": inputs.relations}),
        )

    inputs, loaded, best = attempt(Reading(keeps_floats=True))
    start = loaded.program()
    if shorter := rival(given.formulas, start, inputs, optimizations, _operations(best)):
        best = fewest_operations(shorter, {**options, "relations": inputs.relations})
    worth_rounding = ROUNDED_SHARE * _operations(best) - ROUNDED_SAVING
    if worth_rounding > 0 and any(leaf.is_Float for leaf in inputs.scope.variables.names):
        rounded = attempt(Reading())
        if _operations(rounded[2]) <= worth_rounding:
            inputs, loaded, best = rounded

    replacements = Replacements(symbols, ignore, start, inputs)
    values = inputs.in_dialect(export(best, inputs.scope, replacements), loaded.dialect)
    pairs = [tuple(inputs.in_dialect([*pair], loaded.dialect)) for pair in replacements.pairs]
    reduced = loaded.layout.fill(values)
    if not list:
        reduced = str(reduced) if loaded.is_one_text and not loaded.layout.make else reduced
    elif loaded.is_one_text:
        reduced = values
    elif loaded.layout.children is None or is_sympy(reduced):
        reduced = [reduced]
    elif loaded.layout.keys is None:
        reduced = [child.fill(values) for child in loaded.layout.children]
    return postprocess(pairs, reduced) if postprocess else (pairs, reduced)


def _operations(program: _native.Program) -> int:
    return Size(*program.size()).operations


def fewest_operations(start: _native.Program, options: dict[str, Any]) -> _native.Program:
    """The cheapest program found. An input with no value anywhere is left as it is."""
    try:
        found = search(start, None, options)
    except EvaluationError as error:
        note(f"the input is left as it is, since {error.message}")
        return start
    if found["verdict"]["witness"]:
        raise InternalError("the result differs from the input")
    return found["program"]
