"""The SymPy side of `cse`: symbols for the shared parts, and `sympy.cse` as a rival."""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy.matrices.expressions.matexpr import MatrixElement

from . import _native
from ._errors import Error, InputError
from ._from_sympy import Importer
from ._inputs import Inputs
from ._objects import is_symengine, is_sympy
from ._scope import Part
from ._walk import post_order

# Beyond these, `sympy.cse` takes minutes or overflows the stack, so it is not asked.
MOST_WRITTEN_NODES = 1_000_000
MOST_OPERATIONS = 30_000
MOST_DEPTH = 150

# These cost nothing to repeat, or mean something else once they have a name.
UNNAMED = (MatrixElement, sympy.MatrixSymbol, sympy.MatrixBase, sympy.Order, sympy.AccumBounds)


class Replacements:
    """Gives parts their symbols, and lists them."""

    def __init__(
        self,
        symbols: Iterable[Any] | None,
        ignore: Iterable[Any],
        program: _native.Program,
        inputs: Inputs,
    ) -> None:
        self.pairs: list[tuple[Any, Any]] = []
        self._ignored = {inputs.as_sympy(symbol) for symbol in ignore}
        # Code has only names, so a bound variable or a function must not be shadowed either.
        taken = {name for kind, name, _ in program.parts()[0] if kind in ("variable", "unknown")}
        for node, _ in post_order(inputs.scope.variables.names):
            taken.add(node.name if node.is_Symbol else type(node).__name__)
            if isinstance(node, sympy.MatrixSymbol):
                taken.add(node.name)
        supply = sympy.numbered_symbols() if symbols is None else map(inputs.as_sympy, symbols)
        self._supply = (symbol for symbol in supply if symbol.name not in taken)

    def name(self, value: Any) -> Any:
        if value.is_Atom or not isinstance(value, sympy.Expr) or isinstance(value, UNNAMED):
            return value
        if self._ignored and any(node in self._ignored for node, _ in post_order([value])):
            return value
        symbol = next(self._supply, None)
        if symbol is None:
            raise InputError(
                f"`symbols` ran out after {len(self.pairs)} replacements",
                "`sympy.numbered_symbols()` never does",
            )
        if isinstance(value, sympy.MatrixExpr):
            symbol = sympy.MatrixSymbol(symbol.name, *value.shape)
        elif value.is_commutative is False:
            symbol = type(symbol)(symbol.name, commutative=False)
        self.pairs.append((symbol, value))
        return symbol


def rival(
    formulas: list[Any], start: _native.Program, inputs: Inputs, optimizations: Any, to_beat: int
) -> _native.Program | None:
    """What `sympy.cse` makes of the formulas, if that has fewer operations than `to_beat`."""
    if not formulas or not all(is_sympy(it) or is_symengine(it) for it in formulas):
        return None
    exprs = [inputs.as_sympy(formula) for formula in formulas]
    if start.size()[2] > MOST_OPERATIONS or not _is_modest(exprs):
        return None
    # SymPy would hoist from branches and binders, so it is shown a symbol in the place of each.
    hidden = {
        leaf: sympy.Dummy(commutative=bool(leaf.is_commutative))
        for leaf in inputs.scope.variables.names
        if leaf.args and isinstance(leaf, sympy.Expr) and not isinstance(leaf, sympy.MatrixExpr)
    }
    parts: list[Part] = []
    importer = Importer(parts, inputs.scope, inputs.reading)
    try:
        skeleton = [expr.xreplace(hidden) for expr in exprs]
        pairs, reduced = sympy.cse(skeleton, sympy.numbered_symbols(cls=sympy.Dummy), optimizations)
    except (RecursionError, AttributeError, TypeError, ValueError, NotImplementedError):
        return None
    for symbol, value in [*((dummy, leaf) for leaf, dummy in hidden.items()), *pairs]:
        importer.define(symbol, value)
    program = _native.Program(parts, [*zip(start.outputs, map(importer.add, reduced), strict=True)])
    return program if program.size()[2] < to_beat and _is_equal(start, program) else None


def _is_modest(exprs: list[Any]) -> bool:
    sizes: dict[int, tuple[int, int]] = {}
    for node, operands in post_order(exprs):
        below = [sizes[id(operand)] for operand in operands]
        written = 1 + sum(written for written, _ in below)
        depth = 1 + max((depth for _, depth in below), default=0)
        if written > MOST_WRITTEN_NODES or depth > MOST_DEPTH:
            return False
        sizes[id(node)] = written, depth
    return sum(sizes[id(expr)][0] for expr in exprs) <= MOST_WRITTEN_NODES


def _is_equal(left: _native.Program, right: _native.Program) -> bool:
    try:
        outcome = _native.check(left, right, {"seed": 0})
    except Error:
        return False
    return outcome["kind"] in ("proved", "probable")
