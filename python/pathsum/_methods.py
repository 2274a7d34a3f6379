"""From a graph to its formula: `path_sum` and `compare`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypedDict

from . import _native
from ._errors import InputError, LimitError
from ._graph import Graph, Label
from ._inputs import Inputs
from ._layout import Layout
from ._scope import Reading
from ._shorten import Effort

# Every row is checked and shortened twice, so a larger formula is not built. These are the
# bounds of the command `compare`.
MOST_PARTS = 300_000
MOST_PARTS_PER_EDGE = 20


def path_sum(
    graph: Any,
    method: str = "auto",
    label: Label = None,
    *,
    source: Any = None,
    sink: Any = None,
    each_pair: bool = False,
    seed: int = 0,
) -> Any:
    """The sum, over all paths of an acyclic graph, of the product of their labels, factored.

    Args:
        graph: Anything that `Graph` takes.
        method: `auto`, `paths`, `dfs`, `dls`, `reduction`, `decomposition`, `gd:M`, `greedy`,
            `quotient`, or another that the command line has.
        label: The attribute that holds the labels, or a function; see `Graph`.
        source: The vertex, or a list of the vertices, where paths start.
        sink: Likewise, where they end.
        each_pair: Give a dict, with a sum `FROM_TO` for each source and sink that a path joins.
        seed: Seeds a method's random choices.

    Returns:
        A SymPy expression if some label is one, and otherwise a `Formula`.

    >>> path_sum([("s", "m", "a"), ("m", "t", "b"), ("s", "t", "c")], "paths")
    'a*b + c'
    """
    if not isinstance(graph, Graph) or any(it is not None for it in (label, source, sink)):
        graph = Graph(graph, label=label, source=source, sink=sink)
    inputs = Inputs(Reading(is_ordered=True))
    loaded = inputs.load_graph(graph)
    if not each_pair:
        graph._note_several_ends()
    is_swept = each_pair and method == "auto"
    program = loaded.program(None if is_swept else method, seed=seed, each_pair=each_pair)
    if inputs.scope.noncommuting and method.startswith("quotient"):
        raise InputError("the method `quotient` needs labels that commute")
    if each_pair:
        loaded = replace(loaded, layout=Layout.of_dict(program.outputs))
    return inputs.result(program, loaded)


class Row(TypedDict, total=False):
    """One method's formula. If it is too large, the row has only `method` and `not_built`."""

    method: str
    terms: int
    plus: int
    operations: int
    depth: int
    verdict: str
    shortened: dict[str, int]
    """`terms` and `plus` after a search with the default rules."""
    with_division: dict[str, int]
    """The same after a further search with quotients."""
    not_built: str | None


def compare(
    graph: Any, methods: Iterable[str] | None = None, *, effort: Effort = "quick", seed: int = 0
) -> list[Row]:
    """Runs each method on a graph, and measures, checks and shortens its formula.

    Each label counts as one variable. `pandas.DataFrame` takes the rows as they are.

    Args:
        graph: Anything that `Graph` takes.
        methods: By default those of the paper that apply, and `greedy` beyond Fibonacci graphs.
        effort: How much work each search may do.
        seed: Seeds every random choice.

    >>> [row["terms"] for row in compare("fib:9", ["dfs", "decomposition"])]
    [87, 31]
    """
    graph = graph if isinstance(graph, Graph) else Graph(graph)
    graph._note_several_ends()
    if methods is None:
        paper = graph._native.paper_methods()
        methods = [method for method, applies in paper if applies]
        methods += ["greedy"] * (len(methods) < len(paper))
    elif isinstance(methods, str):
        methods = methods.split(",")
    return [_row(graph._native, method, effort, seed) for method in methods]


def _row(graph: _native.Graph, method: str, effort: Effort, seed: int) -> Row:
    most_parts = max(MOST_PARTS, MOST_PARTS_PER_EDGE * graph.edge_count)
    try:
        program = graph.program(
            method, formulas=None, each_pair=False, seed=seed, most_parts=most_parts
        )
    except LimitError as error:
        return Row(method=method, not_built=error.message)
    options = {"cost": "terms", "effort": effort, "seed": seed}
    first = _native.shorten(program, graph, options)
    second = _native.shorten(first["program"], graph, {**options, "rules": ["quotient"]})
    terms, plus, operations, depth = program.size()
    return Row(
        method=method,
        terms=terms,
        plus=plus,
        operations=operations,
        depth=depth,
        verdict=_native.check(graph, program, {"seed": seed})["kind"],
        shortened=_terms_and_plus(first["program"]),
        with_division=_terms_and_plus(second["program"]),
        not_built=None,
    )


def _terms_and_plus(program: _native.Program) -> dict[str, int]:
    terms, plus, _, _ = program.size()
    return {"terms": terms, "plus": plus}
