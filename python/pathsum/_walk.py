"""Visiting a shared expression without recursion."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any


def arguments(node: Any) -> Sequence[Any]:
    return getattr(node, "args", ())


def post_order(
    roots: Iterable[Any],
    operands_of: Callable[[Any], Sequence[Any]] = arguments,
    seen: dict[int, Any] | None = None,
) -> Iterator[tuple[Any, Sequence[Any]]]:
    """Each object once, with its operands, and after them.

    Objects are told apart by identity, since SymPy's `==` and first `hash` recurse. `seen` keeps
    them alive, so that no `id` is used again.
    """
    seen = {} if seen is None else seen
    stack: list[tuple[Any, Sequence[Any] | None]] = [(root, None) for root in roots]
    stack.reverse()
    while stack:
        node, operands = stack.pop()
        if operands is not None:
            yield node, operands
        elif id(node) not in seen:
            seen[id(node)] = node
            operands = operands_of(node)
            stack.append((node, operands))
            stack.extend((operand, None) for operand in reversed(operands))
