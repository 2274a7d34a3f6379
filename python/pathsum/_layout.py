"""Taking the formulas out of lists, dicts and matrices, and putting results in their places."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ._objects import is_from, is_sympy


@dataclass(frozen=True)
class Layout:
    """A container without its formulas, which are `start` to `stop` of a flat list."""

    start: int
    stop: int
    make: Callable[[list[Any]], Any] | None = None
    """Makes the container from its items. It is `None` for a lone formula."""
    children: Sequence[Layout] | None = None
    shape: tuple[int, ...] | None = None
    """That of a matrix or an array, which has formulas and no children."""
    keys: Sequence[Any] | None = None

    @staticmethod
    def of_dict(keys: Sequence[Any]) -> Layout:
        children = [Layout(position, position + 1) for position in range(len(keys))]
        return Layout(0, len(keys), partial(_make_dict, keys), children, keys=keys)

    @property
    def is_flat(self) -> bool:
        """Whether its children are lone formulas."""
        return self.children is not None and all(it.make is None for it in self.children)

    def names(self) -> list[str]:
        """A name for each output, as the command line would have it."""
        if self.make is None:
            return ["out"]
        if self.keys and self.is_flat:
            names = [str(key) for key in self.keys]
            if len(set(names)) == len(names):
                return names
        return [f"out{number}" for number in range(1, self.stop + 1)]

    def fill(
        self, values: Any, make_array: Callable[[Any, tuple[int, ...]], Any] | None = None
    ) -> Any:
        """The container with these values. `make_array` stands in for each kind of matrix."""
        if self.make is None:
            return values[self.start]
        if self.children is not None:
            return self.make([child.fill(values, make_array) for child in self.children])
        entries = values[self.start : self.stop]
        return make_array(entries, self.shape or ()) if make_array else self.make(entries)


def flatten(value: Any, formulas: list[Any], *, is_dense: bool = False) -> Layout:
    """Appends the formulas in `value`. If `is_dense`, every entry of every matrix is one."""
    start = len(formulas)
    if is_dense and is_from(value, "sympy", "MatrixExpr") and not hasattr(value, "flat"):
        value = value.as_explicit() if all(it.is_Integer for it in value.shape) else value
    if array := _array(value, is_dense):
        entries, make = array
        formulas.extend(entries)
        return Layout(start, len(formulas), make, shape=tuple(map(int, value.shape)))
    items: Iterable[Any]
    keys = None
    if isinstance(value, Mapping):
        keys, items = list(value), value.values()
        make = partial(_make_dict, keys)
    elif is_from(value, "sympy", "Tuple") or (
        isinstance(value, tuple) and hasattr(value, "_fields")
    ):
        items, make = value, partial(_make_from_items, type(value))
    elif isinstance(value, tuple | set | frozenset):
        items, make = value, type(value)
    elif isinstance(value, Iterable) and not _is_single(value):
        items, make = value, list
    else:
        formulas.append(value)
        return Layout(start, start + 1)
    children = [flatten(item, formulas, is_dense=is_dense) for item in items]
    return Layout(start, len(formulas), make, children, keys=keys)


def _is_single(value: object) -> bool:
    """Whether it is one input, though it can be iterated over."""
    return isinstance(value, str | bytes) or is_sympy(value) or is_from(value, "networkx", "Graph")


def _array(value: Any, is_dense: bool) -> tuple[Iterable[Any], Callable[[list[Any]], Any]] | None:
    kind: Any = type(value)
    if is_from(value, "sympy", "SparseMatrix", "ImmutableSparseMatrix") and not is_dense:
        entries = value.todok()
        return entries.values(), partial(_make_sparse, kind, value.shape, list(entries))
    if is_from(value, "sympy", "MatrixBase"):
        return value.flat(), partial(kind, *value.shape)
    if is_from(value, "symengine", "MatrixBase"):
        return [it for row in value.tolist() for it in row], partial(kind, *value.shape)
    if is_from(value, "sympy", "NDimArray") and hasattr(value, "reshape"):
        entries = value.reshape(len(value)) if value.shape else [value[()]]
        return entries, partial(kind, shape=value.shape)
    if is_from(value, "numpy", "ndarray"):
        return value.ravel().tolist(), partial(_make_object_array, value.shape)
    return None


def _make_dict(keys: Sequence[Any], items: list[Any]) -> dict[Any, Any]:
    return dict(zip(keys, items, strict=True))


def _make_from_items(kind: Any, items: list[Any]) -> Any:
    return kind(*items)


def _make_sparse(kind: Any, shape: tuple[int, int], places: list[Any], entries: list[Any]) -> Any:
    return kind(*shape, _make_dict(places, entries))


def _make_object_array(shape: tuple[int, ...], entries: list[Any]) -> Any:
    import numpy as np

    return np.fromiter(entries, dtype=object, count=len(entries)).reshape(shape)
