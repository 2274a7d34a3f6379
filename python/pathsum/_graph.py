"""Labelled acyclic graphs, from networkx, a file or a family."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from . import _native
from ._errors import InputError, LimitError, UnsupportedError, note, noted
from ._formula import Formula
from ._objects import abridged, as_fraction, is_decimal, is_from, is_symengine, is_sympy
from ._scope import Names

Edge = tuple[Hashable, Hashable, dict[str, Any]]
Label = str | Callable[[Any, Any, dict[str, Any]], object] | None

# A notebook shows a larger graph as text: the picture would be slow to make and unreadable.
MOST_DRAWN_EDGES = 500
MOST_LISTED_ENDS = 5
LOOKS_LIKE_FORMULA = re.compile(r"[*+/^()]|^-|^[\d.]+ *-")


class Graph:
    """An acyclic graph with a label on each edge. It stands for its path sum.

    Every function takes a networkx graph as it is, so this class is needed only for its options.
    A notebook draws it.

    Args:
        graph: A networkx `DiGraph` or `MultiDiGraph`, tuples `(tail, head)` or
            `(tail, head, label)`, a family such as `"grid:3x4"`, or the path of a file.
        label: The attribute that holds the labels, or a function of an edge's tail, head and
            attributes. By default it is `label`, or `weight` where that is no number. A string
            is a variable's name; a number, a SymPy expression or a `Formula` stands for itself.
            Edges with no label are named `e1`, `e2`, …
        weight: The attribute that holds the numbers which `evaluate` takes by default.
        source: The vertex, or a list of the vertices, where paths start. By default they start
            at every vertex that no edge enters.
        sink: Likewise, where they end.

    >>> Graph([("s", "m", "a"), ("m", "t", "b"), ("s", "t", "c")]).path_count
    2
    """

    def __init__(
        self,
        graph: Any,
        *,
        label: Label = None,
        weight: str = "weight",
        source: Any = None,
        sink: Any = None,
    ) -> None:
        self._vertices = Names()
        self._meanings: dict[str, Any] = {}
        """What each label stands for, unless it is just a name."""
        self._has_decimals = False
        self._chooses = {"source": source is not None, "sink": sink is not None}
        if isinstance(graph, str | os.PathLike | _native.Graph):
            self._native = _read(graph)
            if (label, weight, source, sink) == (None, "weight", None, None):
                return
            graph = self
        edges = list(_edges(graph))
        rows = list(self._rows(edges, _labels(edges, label, weight), weight))
        self._native = _native.Graph(rows, self._ends(source), self._ends(sink))

    def _rows(self, edges: list[Edge], labels: list[Any], weight: str) -> Iterator[Any]:
        names = Names()
        for text in {label for label in labels if _is_name(label)}:
            names.add(text, text)
        if odd := min(filter(LOOKS_LIKE_FORMULA.search, names.objects), default=None):
            note(f"the label `{odd}` is read as one name; `pathsum.parse` makes it a formula")
        for (tail, head, attributes), label in zip(edges, labels, strict=True):
            name = label
            if label is not None and not _is_name(label):
                if not isinstance(label, Hashable):
                    raise UnsupportedError(f"the label `{abridged(label)}` is no formula")
                key = (type(label), label)
                name = names.names.get(key) or names.add(key, abridged(label))
                self._meanings[name] = label
            self._has_decimals |= is_decimal(attributes.get(weight))
            ends = (self._vertices.add(vertex, str(vertex)) for vertex in (tail, head))
            yield (*ends, name, as_fraction(attributes.get(weight)))

    def _ends(self, chosen: Any) -> list[str]:
        if chosen is None:
            return []
        vertices = chosen if isinstance(chosen, list | set) else [chosen]
        return [self._vertices.names.get(vertex, str(vertex)) for vertex in vertices]

    def _note_several_ends(self) -> None:
        for kind, ends in (("source", self._native.sources), ("sink", self._native.sinks)):
            if len(ends) > 1 and not self._chooses[kind]:
                listed = ", ".join(ends[:MOST_LISTED_ENDS] + ["…"] * (len(ends) > MOST_LISTED_ENDS))
                note(
                    f"the graph has {len(ends)} {kind}s ({listed}); the sum covers them all, "
                    f"and `pathsum.Graph(graph, {kind}=…)` chooses"
                )

    @property
    def vertex_count(self) -> int:
        """The number of vertices that lie on a path."""
        return self._native.vertex_count

    @property
    def edge_count(self) -> int:
        """The number of edges that lie on a path."""
        return self._native.edge_count

    @property
    def path_count(self) -> int:
        """The number of paths."""
        return self._native.path_count()

    @property
    def edges(self) -> list[Edge]:
        """Each edge as its tail, its head, and a dict with its `label` and any `weight`."""

        def vertex(name: str) -> Hashable:
            return self._vertices.objects.get(name, name)  # type: ignore[no-any-return]

        def attributes(label: str, weight: Any) -> dict[str, Any]:
            known = {"label": self._meanings.get(label, label)}
            if weight is not None:
                whole = weight.numerator if weight.denominator == 1 else weight
                known["weight"] = float(weight) if self._has_decimals else whole
            return known

        return [
            (vertex(tail), vertex(head), attributes(label, weight))
            for tail, head, label, weight in self._native.edges()
        ]

    def to_networkx(self) -> Any:
        """A `DiGraph`, or a `MultiDiGraph` if some edges are parallel."""
        import networkx as nx

        edges = self.edges
        is_simple = len({(tail, head) for tail, head, _ in edges}) == len(edges)
        graph = nx.DiGraph() if is_simple else nx.MultiDiGraph()
        graph.add_edges_from(edges)
        return graph

    def to_svg(self) -> str:
        """A picture of the graph."""
        return self._native.svg()

    def _repr_svg_(self) -> str | None:
        try:
            return self.to_svg() if self.edge_count <= MOST_DRAWN_EDGES else None
        except LimitError:
            return None

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph, (self.edges or "fib:1",)

    def __repr__(self) -> str:
        return f"<pathsum.Graph with {self.vertex_count} vertices and {self.edge_count} edges>"


def fibonacci(n: int) -> Graph:
    """The graph on vertices 1 to `n`, with an edge `a_v` to v + 1 and an edge `b_v` to v + 2.

    >>> fibonacci(9).path_count
    34
    """
    return Graph(f"fib:{n}")


def _is_name(label: object) -> bool:
    return isinstance(label, str) and not isinstance(label, Formula)


def _read(source: str | os.PathLike[str] | _native.Graph) -> _native.Graph:
    if isinstance(source, _native.Graph):
        return source
    is_text = isinstance(source, str)
    graph = _native.Graph.family(str(source)) if is_text else noted(_native.read_file(source))  # type: ignore[arg-type]
    if not isinstance(graph, _native.Graph):
        raise InputError(
            f"`{abridged(source)}` is no graph",
            "give a networkx graph, a family such as `fib:9`, or the `pathlib.Path` of a file",
        )
    return graph


def _edges(graph: Any) -> Iterable[Edge]:
    if isinstance(graph, Graph):
        return graph.edges
    if is_from(graph, "networkx", "Graph"):
        if not graph.is_directed():
            raise UnsupportedError(
                "the graph is not directed", "a path sum needs a `DiGraph` or a `MultiDiGraph`"
            )
        return graph.edges(data=True)  # type: ignore[no-any-return]
    if not isinstance(graph, Iterable):
        raise UnsupportedError(f"a `{type(graph).__name__}` is no graph")
    return map(_edge, graph)


def _edge(row: Any) -> Edge:
    match row:
        case (tail, head):
            return tail, head, {}
        case (tail, head, dict(attributes)):
            return tail, head, attributes
        case (tail, head, label):
            return tail, head, {"label": label}
    raise InputError(f"`{abridged(row)}` is no edge", "write `(tail, head, label)`")


def _labels(edges: list[Edge], label: Label, weight: str) -> list[Any]:
    if callable(label):
        return [label(*edge) for edge in edges]
    if label is None:
        is_symbolic = any(_is_symbolic(attributes.get(weight)) for _, _, attributes in edges)
        return [it.get("label", it.get(weight) if is_symbolic else None) for _, _, it in edges]
    labels = [attributes.get(label) for _, _, attributes in edges]
    missing = [edge for edge, found in zip(edges, labels, strict=True) if found is None]
    if missing:
        tail, head, attributes = missing[0]
        hint = f"it has: {', '.join(map(str, attributes))}" if attributes else None
        raise InputError(f"the edge from `{tail}` to `{head}` has no `{label}`", hint)
    return labels


def _is_symbolic(weight: object) -> bool:
    is_formula = isinstance(weight, str) or is_sympy(weight) or is_symengine(weight)
    return is_formula and as_fraction(weight) is None
