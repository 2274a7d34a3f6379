"""SymEngine's expressions cross as SymPy's. Its own conversions recurse, and undo all sharing."""

from collections.abc import Sequence
from typing import Any

import symengine
import sympy

from ._to_sympy import MOST_EVALUATED_DEPTH, settled
from ._walk import post_order

# The classes that have these names and the same arguments in both.
NAMES = "Add Mul Pow sin cos tan asin acos atan atan2 sinh cosh tanh log Abs sign Min Max erf"
TO_SYMPY = {getattr(symengine, name): getattr(sympy, name) for name in NAMES.split()}
FROM_SYMPY = {theirs: ours for ours, theirs in TO_SYMPY.items()} | {sympy.exp: symengine.exp}


class Bridge:
    """Converts both ways, and gives the caller's own symbols back."""

    def __init__(self) -> None:
        self._converted: dict[Any, tuple[Any, int]] = {}
        self._originals: dict[Any, Any] = {}

    def to_sympy(self, expr: Any) -> Any:
        # SymEngine makes a new object for each look at an argument, so these go by value.
        done = self._converted

        def operands_of(node: Any) -> Sequence[Any]:
            return node.args if type(node) in TO_SYMPY and node not in done else ()

        for node, operands in post_order([expr], operands_of):
            if node in done:
                continue
            if not operands:
                done[node] = node._sympy_(), 0
                self._originals[done[node][0]] = node
                continue
            values, depths = zip(*(done[operand] for operand in operands), strict=True)
            is_shallow = max(depths) < MOST_EVALUATED_DEPTH
            value = TO_SYMPY[type(node)](*values, evaluate=is_shallow)
            done[node] = settled(value), max(depths) + 1
        return done[expr][0]

    def from_sympy(self, expr: Any) -> Any:
        done: dict[int, Any] = {}
        for node, operands in post_order(
            [expr], lambda it: it.args if type(it) in FROM_SYMPY else ()
        ):
            if operands:
                done[id(node)] = FROM_SYMPY[type(node)](*(done[id(it)] for it in operands))
            else:
                original = self._originals.get(node)
                done[id(node)] = symengine.sympify(node) if original is None else original
        return done[id(expr)]
