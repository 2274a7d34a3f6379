"""Writes random weighted DAGs with networkx, pandas and igraph, and has pathsum evaluate each file.

    python3 .ci/written_graphs.py target/debug/pathsum [GRAPHS]

Every writer keeps its default options. A file passes if it gives the path sum that is worked out
here, both of the whole graph and from one chosen vertex, which shows the direction of the edges.
Where a writer leaves a file that has two readings, pathsum may instead say so, and must then give
the right values with the flags that settle it.
"""

import json
import random
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io

# The weight of every edge in a file that has none of its own.
COMMON_WEIGHT = 3

NAMES: list[Callable[[int], Hashable]] = [
    lambda i: i,
    lambda i: f"v{i}",
    lambda i: 7 * i + 1,
    lambda i: "abcdefghijklmnopqrstuvwxyz"[i],
    lambda i: f"Café_{i}",
    lambda i: f"New York {i}",
    lambda i: i + 1,
]
WEIGHTS: list[Callable[[random.Random], float]] = [
    lambda rng: rng.randint(1, 9),
    lambda rng: round(rng.uniform(1, 9), 3),
    lambda rng: rng.random(),
    lambda rng: rng.choice([-1, 1]) * rng.randint(1, 40) / 4,
    lambda rng: float(f"{rng.randint(1, 9)}e{rng.randint(-8, 8)}"),
]


def random_dag(seed: int) -> nx.DiGraph:
    rng = random.Random(seed)
    order = rng.choice([2, 3, 3, 4, 4, 5, 6, 9, 20])
    vertices = [NAMES[seed % len(NAMES)](i) for i in range(order)]
    if rng.random() < 0.5:
        rng.shuffle(vertices)
    density = rng.uniform(0.2, 0.9)
    pairs = [(a, b) for b in range(order) for a in range(b) if rng.random() < density]
    pairs = pairs or [(0, 1)]
    if rng.random() < 0.5:
        rng.shuffle(pairs)
    weight = WEIGHTS[seed % len(WEIGHTS)]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((vertices[a], vertices[b], weight(rng)) for a, b in pairs)
    return graph


def sums_from_each_vertex(graph: nx.DiGraph, has_weights: bool) -> dict[Hashable, Fraction]:
    sums: dict[Hashable, Fraction] = {}
    for vertex in reversed(list(nx.topological_sort(graph))):
        terms = [
            Fraction(weight if has_weights else COMMON_WEIGHT) * sums[head]
            for _, head, weight in graph.out_edges(vertex, data="weight")
        ]
        sums[vertex] = sum(terms, Fraction(0)) if terms else Fraction(1)
    return sums


@dataclass(frozen=True)
class Writer:
    title: str
    extension: str
    write: Callable[[nx.DiGraph, str], object]
    has_weights: bool = True
    # The number of the first vertex, if the file has positions in place of names.
    counts_from: int | None = None
    prefix: str = ""
    # The options that settle the file, if a message may ask for them.
    flags: tuple[str, ...] = ()
    # Names with spaces are written bare, so no reader could tell them apart.
    breaks_names: bool = False
    # A word of the error, if the format is not read.
    refusal: str | None = None

    def name(self, graph: nx.DiGraph, vertex: Hashable) -> str:
        if self.counts_from is None:
            return str(vertex)
        return f"{self.prefix}{list(graph).index(vertex) + self.counts_from}"


def as_json(convert: Callable[[nx.DiGraph], object]) -> Callable[[nx.DiGraph, str], object]:
    return lambda graph, path: Path(path).write_text(json.dumps(convert(graph)))


def networkx_writers() -> Iterator[Writer]:
    listed = ("--from", "edges", "--no-header")
    yield Writer("write_edgelist", "edgelist", nx.write_edgelist, flags=listed, breaks_names=True)
    yield Writer(
        "write_weighted_edgelist",
        "txt",
        nx.write_weighted_edgelist,
        flags=listed,
        breaks_names=True,
    )
    yield Writer("write_adjlist", "adjlist", nx.write_adjlist, has_weights=False, breaks_names=True)
    yield Writer("write_multiline_adjlist", "txt", nx.write_multiline_adjlist, breaks_names=True)
    yield Writer("write_gml", "gml", nx.write_gml)
    yield Writer("write_graphml", "graphml", nx.write_graphml)
    yield Writer("write_pajek", "net", nx.write_pajek)
    yield Writer("write_gexf", "gexf", nx.write_gexf, refusal="GEXF")
    yield Writer("node_link_data", "json", as_json(nx.node_link_data))
    yield Writer("adjacency_data", "json", as_json(nx.adjacency_data))
    yield Writer("cytoscape_data", "json", as_json(nx.cytoscape_data))
    yield Writer("to_dict_of_dicts", "json", as_json(nx.to_dict_of_dicts))
    yield Writer("to_dict_of_lists", "json", as_json(nx.to_dict_of_lists), has_weights=False)
    yield Writer(
        "to_numpy_array, savetxt",
        "txt",
        lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)),
        counts_from=1,
    )
    yield Writer(
        "to_numpy_array, mmwrite",
        "mtx",
        lambda graph, path: scipy.io.mmwrite(path, nx.to_numpy_array(graph)),
        counts_from=1,
    )
    yield Writer(
        "to_scipy_sparse_array, mmwrite",
        "mtx",
        lambda graph, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph)),
        counts_from=1,
    )


def pandas_writers() -> Iterator[Writer]:
    def writer(
        frame: Callable[[nx.DiGraph], pd.DataFrame], method: str, **options: object
    ) -> Callable[[nx.DiGraph, str], object]:
        return lambda graph, path: getattr(frame(graph), method)(path, **options)

    def untitled(graph: nx.DiGraph) -> pd.DataFrame:
        return pd.DataFrame(list(graph.edges(data="weight")))

    def unnamed(graph: nx.DiGraph) -> pd.DataFrame:
        return pd.DataFrame(nx.to_numpy_array(graph))

    edges, matrix = nx.to_pandas_edgelist, nx.to_pandas_adjacency
    yield Writer("edges, to_csv", "csv", writer(edges, "to_csv"))
    yield Writer("edges, no index", "csv", writer(edges, "to_csv", index=False))
    yield Writer("edges, tabs", "tsv", writer(edges, "to_csv", sep="\t"))
    yield Writer("edges, decimal commas", "csv", writer(edges, "to_csv", sep=";", decimal=","))
    yield Writer(
        "edges, no header",
        "csv",
        writer(edges, "to_csv", header=False),
        flags=("--no-header", "--columns", "_,from,to,weight"),
    )
    yield Writer(
        "edges, to_string", "txt", writer(edges, "to_string", float_format=str), breaks_names=True
    )
    for orient in ["columns", "records", "index", "split", "table", "values"]:
        yield Writer(f"edges, to_json {orient}", "json", writer(edges, "to_json", orient=orient))
    yield Writer("untitled edges, to_csv", "csv", writer(untitled, "to_csv"))
    yield Writer(
        "untitled edges, no index",
        "csv",
        writer(untitled, "to_csv", index=False),
        flags=("--header",),
    )
    yield Writer("untitled edges, to_json", "json", writer(untitled, "to_json"))
    yield Writer("matrix, to_csv", "csv", writer(matrix, "to_csv"))
    yield Writer("matrix, no index", "csv", writer(matrix, "to_csv", index=False))
    yield Writer("matrix, to_json", "json", writer(matrix, "to_json"))
    yield Writer("unnamed matrix, to_csv", "csv", writer(unnamed, "to_csv"), counts_from=0)
    yield Writer(
        "bare matrix", "csv", writer(matrix, "to_csv", index=False, header=False), counts_from=1
    )


def igraph_writers() -> Iterator[Writer]:
    def converted(graph: nx.DiGraph) -> igraph.Graph:
        copy = igraph.Graph.from_networkx(graph)
        copy.vs["name"] = [str(name) for name in copy.vs["_nx_name"]]
        del copy.vs["_nx_name"]
        return copy

    def writer(method: str, *arguments: object) -> Callable[[nx.DiGraph, str], object]:
        return lambda graph, path: getattr(converted(graph), method)(path, *arguments)

    listed = ("--from", "edges", "--no-header")
    yield Writer("write_edgelist", "txt", writer("write_edgelist"), False, 0, flags=listed)
    yield Writer("write_ncol", "ncol", writer("write_ncol"), flags=listed, breaks_names=True)
    yield Writer(
        "write_lgl", "lgl", writer("write_lgl"), flags=("--from", "lgl"), breaks_names=True
    )
    yield Writer("write_gml", "gml", writer("write_gml"))
    yield Writer("write_graphml", "graphml", writer("write_graphml"))
    yield Writer("write_dot", "dot", writer("write_dot"), counts_from=0)
    yield Writer("write_pajek", "net", writer("write_pajek"))
    yield Writer("write_adjacency", "txt", writer("write_adjacency"), False, 1)
    yield Writer("write_leda", "lgr", writer("write_leda"), refusal="LEDA")
    yield Writer("write_dimacs", "txt", writer("write_dimacs", 0, 1, "weight"), refusal="DIMACS")
    yield Writer(
        "get_edge_dataframe, to_csv",
        "csv",
        lambda graph, path: converted(graph).get_edge_dataframe().to_csv(path),
        counts_from=0,
    )


def judge(pathsum: str, writer: Writer, graph: nx.DiGraph, path: Path) -> tuple[str, str]:
    """The outcome for a file, and what was said about it."""
    sums = sums_from_each_vertex(graph, writer.has_weights)
    sources = [vertex for vertex in graph if graph.in_degree(vertex) == 0]
    start = max(graph, key=graph.out_degree)
    questions = [
        ([], sum(sums[source] for source in sources)),
        (["--source", writer.name(graph, start)], sums[start]),
    ]
    common = [] if writer.has_weights else ["--all", str(COMMON_WEIGHT)]
    # pandas rounds to ten decimals, and igraph to fifteen digits.
    magnitudes = nx.DiGraph(
        (a, b, {"weight": abs(w) + 1}) for a, b, w in graph.edges(data="weight")
    )
    slack = 0 if common else max(sums_from_each_vertex(magnitudes, True).values()) / 10**8

    def ask(*flags: str) -> tuple[bool, str]:
        said = ""
        for options, expected in questions:
            command = [pathsum, "eval", str(path), *common, *options, *flags]
            run = subprocess.run(command, capture_output=True, text=True, check=False)
            # That a graph has several ends is no guess.
            said += "".join(
                line for line in run.stderr.splitlines(True) if "covers them all" not in line
            )
            if run.returncode != 0 or abs(Fraction(run.stdout) - expected) > slack:
                return False, said
        return True, said

    is_right, said = ask()
    if is_right:
        return ("right, with a note" if said else "right"), said
    if writer.refusal is not None and writer.refusal in said:
        return "refused by name", said
    if writer.flags and "`--" in said and ask(*writer.flags)[0]:
        return "right with the flag asked for", said
    if writer.breaks_names and any(" " in str(vertex) for vertex in graph) and "spaces" in said:
        return "refused for spaces in names", said
    return "WRONG", said


def main(pathsum: str, graphs: int) -> None:
    libraries = {"networkx": networkx_writers, "pandas": pandas_writers, "igraph": igraph_writers}
    writers = [(library, writer) for library, listed in libraries.items() for writer in listed()]
    outcomes: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(graphs):
            graph = random_dag(seed)
            for library, writer in writers:
                path = Path(folder, f"graph.{writer.extension}")
                try:
                    writer.write(graph, str(path))
                except igraph.InternalError:
                    outcomes["not written by igraph"] += 1
                    continue
                # Every other graph has no extension to go by.
                if seed % 2 == 1:
                    path = path.replace(path.with_suffix(""))
                outcome, said = judge(pathsum, writer, graph, path)
                outcomes[outcome] += 1
                if outcome == "WRONG":
                    print(f"{library}, {writer.title}, graph {seed}:")
                    print(path.read_text()[:400], said, sep="\n")
    print(f"{graphs} graphs by {len(writers)} writers:")
    for outcome, count in outcomes.most_common():
        print(f"{count:7} {outcome}")
    sys.exit(1 if outcomes["WRONG"] else 0)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 14)
