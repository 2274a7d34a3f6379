"""Graphs give the sums that networkx's own paths do."""

import math
import pickle
import random
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import networkx as nx
import pathsum
import pytest
import sympy as sp
from sympy.abc import p, x


def random_graph(seed: int, kind: Any) -> Any:
    chance = random.Random(seed)
    graph = kind()
    labels = [*sp.symbols("a:f"), sp.Symbol("a", real=True), 1 - p, sp.cos(x), 2]
    pairs = [(v, v + 1) for v in range(6)] + [sorted(chance.sample(range(7), 2)) for _ in range(7)]
    for tail, head in pairs:
        graph.add_edge(tail, head, label=chance.choice(labels), weight=chance.randint(1, 9))
    return graph


def by_paths(graph: Any, attribute: str, source: Any = 0, sink: Any = 6) -> Any:
    paths = nx.all_simple_edge_paths(graph, source, sink)
    return sum(math.prod(graph.edges[edge][attribute] for edge in path) for path in paths)


def diamond(*labels: Any, attribute: str = "label") -> Any:
    ends = [("s", "u"), ("u", "t"), ("s", "v"), ("v", "t")]
    return nx.DiGraph([(*it, {attribute: label}) for it, label in zip(ends, labels, strict=True)])


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(4))
def test_random_graphs(seed: int, kind: Any) -> None:
    graph = random_graph(seed, kind)
    expected = sp.expand(by_paths(graph, "label"))
    for method in ("auto", "dfs", "greedy"):
        assert sp.expand(pathsum.path_sum(graph, method)) == expected
    assert sp.expand(pathsum.shorten(graph, effort="quick").expr) == expected
    assert pathsum.check(graph, expected)
    assert sp.expand(pathsum.path_sum(graph, source=1, sink=5)) == sp.expand(
        by_paths(graph, "label", 1, 5)
    )
    assert pathsum.evaluate(pathsum.path_sum(graph, label="weight")) == by_paths(graph, "weight")


def test_weights_of_edges() -> None:
    graph = nx.DiGraph([(0, 1, {"weight": 2, "km": 0.5}), (1, 2, {"weight": 3, "km": 1.5})])
    graph.add_edge(0, 2, weight=10, km=2.5)
    assert pathsum.evaluate(graph) == 16
    assert pathsum.evaluate(graph, 1) == 2
    assert pathsum.evaluate(graph, domain="min-plus") == 5
    assert pathsum.evaluate(graph, "km", "max-plus") == 2.5
    shared = diamond("road", "road", "road", "road")
    nx.set_edge_attributes(shared, dict(zip(shared.edges, (2, 3, 5, 7), strict=True)), "weight")
    assert pathsum.evaluate(shared) == by_paths(shared, "weight", "s", "t")
    assert pathsum.evaluate(shared, {"road": 3}) == 18


def test_where_labels_come_from() -> None:
    assert pathsum.check(diamond(*"abcd"), "a*b + c*d")
    assert (
        pathsum.path_sum(diamond(p, x, 1 - p, 2, attribute="weight")).expand() == p * x + 2 - 2 * p
    )
    assert pathsum.check(pathsum.path_sum(diamond(*"abcd", attribute="k"), label="k"), "a*b + c*d")
    by_ends = pathsum.path_sum(diamond(*"abcd"), label=lambda tail, head, _: tail + head)
    assert by_ends.variables == ["su", "sv", "ut", "vt"]
    assert pathsum.path_sum(nx.DiGraph([(1, "1"), ("1", (0, 0))])) == "e1*e2"
    with pytest.warns(pathsum.Note, match="`1-p` is read as one name"):
        pathsum.path_sum(diamond("p", "a", "1-p", "b"))
    assert pathsum.check(diamond("p", 1, pathsum.parse("1-p"), 1), 1)


def test_labels_that_do_not_commute_keep_their_order() -> None:
    a, b, c, d = sp.symbols("a:d", commutative=False)
    assert pathsum.path_sum(diamond(b, a, d, c)) == b * a + d * c
    assert pathsum.shorten(diamond(b, a, d, a)).expr == (b + d) * a
    m, n = sp.MatrixSymbol("M", 2, 3), sp.MatrixSymbol("N", 3, 2)
    assert pathsum.path_sum([(0, 1, n), (1, 2, m)]) == n * m
    with pytest.raises(pathsum.UnsupportedError, match="does not commute"):
        pathsum.cse(diamond(b, a, d, c))


def test_several_ends() -> None:
    graph = nx.DiGraph(
        [("x", "u", {"label": "a"}), ("y", "u", {"label": "b"}), ("u", "f", {"label": "c"})]
    )
    assert pathsum.path_sum(graph, each_pair=True) == {"x_f": "a*c", "y_f": "b*c"}
    with pytest.warns(pathsum.Note, match=r"2 sources \(x, y\)"):
        assert pathsum.evaluate(graph, 1) == 2
    assert pathsum.check(pathsum.Graph(graph, source=["x", "y"]), "(a + b)*c")


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (nx.DiGraph([(1, 2), (2, 1)]), {}, "cycle: . → . → ."),
        (nx.Graph([(1, 2)]), {}, "not directed"),
        (nx.DiGraph(), {}, "no edges"),
        (diamond(*"abcd"), {"label": "name"}, "has no `name`\nhint: it has: label"),
        (diamond(*"abcd"), {"source": "z"}, "`z`"),
        (diamond(*"abcd"), {"method": "best"}, "best"),
        ("a + b", {}, "no graph"),
        (3, {}, "no graph"),
    ],
)
def test_bad_graphs(graph: Any, options: dict[str, Any], message: str) -> None:
    with pytest.raises(pathsum.InputError, match=message):
        pathsum.path_sum(graph, **options)


def test_fibonacci_graphs_convert_and_draw() -> None:
    graph = pathsum.fibonacci(12)
    assert len(list(nx.all_simple_paths(graph.to_networkx(), "1", "12"))) == graph.path_count == 144
    assert pathsum.check(graph.to_networkx(), graph)
    assert pathsum.check(pickle.loads(pickle.dumps(graph)), graph)
    assert ElementTree.fromstring(graph._repr_svg_()).tag.endswith("svg")
    assert pathsum.lambdify(["a1", "a2", "b1"], "fib:3")(2, 3, 4) == 10


def test_compare_has_a_row_for_each_method() -> None:
    rows = {row["method"]: row for row in pathsum.compare(pathsum.fibonacci(6))}
    assert {row["verdict"] for row in rows.values()} == {"proved"}
    assert rows["dfs"]["terms"] == pathsum.path_sum("fib:6", "dfs").size.terms
    assert rows["paths"]["shortened"]["terms"] < rows["paths"]["terms"]
    assert "limit" in pathsum.compare("fib:80", "paths")[0]["not_built"]


def test_files(tmp_path: Path) -> None:
    (tmp_path / "graph.csv").write_text("from,to,label,weight\ns,m,a,2\nm,t,b,3\n")
    (tmp_path / "model.txt").write_text("f = a*b\n")
    assert pathsum.check(tmp_path / "graph.csv", tmp_path / "model.txt")
    assert pathsum.evaluate(tmp_path / "graph.csv") == 6
    with pytest.raises(pathsum.InputError, match=r"missing\.dot"):
        pathsum.shorten(tmp_path / "missing.dot")
