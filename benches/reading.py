#!/usr/bin/env python3
"""Shows that reading grows with the input, and that refusals are quick and small.

    cargo build --release && python3 benches/reading.py target/release/pathsum

Prints two Markdown tables of CPU time and peak memory for the whole process.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

PATHSUM = Path(sys.argv[1]).resolve()
SIZES = [100_000, 1_000_000]
STATS = ["stats", "--method", "dfs"]


def lines(head: str, line: str, tail: str = "") -> Callable[[int], Iterator[str]]:
    """The pieces of a file, which is never held whole: a child inherits our peak memory."""

    def pieces(n: int) -> Iterator[str]:
        yield head
        yield from (line.format(i=i, j=i + 1) for i in range(n))
        yield tail

    return pieces


INPUTS = [
    ("chain, edge list", STATS, lines("", "v{i} v{j} a{i}\n")),
    ("chain, CSV", STATS, lines("from,to,label\n", "v{i},v{j},a{i}\n")),
    ("chain, DOT", STATS, lines("digraph {\n", "v{i} -> v{j} [label=a{i}]\n", "}")),
    (
        "chain, GraphML",
        STATS,
        lines("<graphml><graph>\n", '<edge source="v{i}" target="v{j}"/>\n', "</graph></graphml>"),
    ),
    ("chain, JSON", STATS, lines('{"edges": [', '{{"source": {i}, "target": {j}}},', "]}")),
    ("chain, GML", STATS, lines("graph [ directed 1\n", "edge [ source {i} target {j} ]\n", "]")),
    (
        "`draw` of a chain, with an edge from its start to each vertex",
        ["draw", "--max-output-bytes", "1G"],
        lines("", "v{i} v{j}\ns v{j}\n"),
    ),
    ("nested brackets", ["expr"], lambda n: ["(" * n, "y", ")" * n]),
    ("nested `1 + x*(…)`", ["expr"], lambda n: ["1+x*(" * n, "y", ")" * n]),
    ("sum of `k*xk`", ["expr"], lines("0", " + {j}*x{j}")),
    (
        "points, CSV",
        ["eval", "x*y + z", "--domain", "f64", "--points"],
        lines("x,y,z\n", "{i}.25,0.{j},{j}\n"),
    ),
]


def measure(arguments: list[str], exit_code: int) -> str:
    child = subprocess.Popen(
        [PATHSUM, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) != exit_code:
        sys.exit(f"{arguments} did not exit with {exit_code}")
    return f"{usage.ru_utime + usage.ru_stime:.2f} s, {usage.ru_maxrss / 1024:.0f} MB"


def write(name: str, pieces: Iterable[str]) -> str:
    with open(name, "w") as file:
        file.writelines(pieces)
    return name


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    print("| input | " + " | ".join(f"{n:,}" for n in SIZES) + " |\n|---|---|---|")
    for title, command, pieces in INPUTS:
        cells = [measure([*command, write("input", pieces(n))], 0) for n in SIZES]
        print(f"| {title} | " + " | ".join(cells) + " |")

    os.truncate(write("huge", []), 2 << 30)
    sides = ("{" + " ".join(f"{side}{i}" for i in range(10_000)) + "}" for side in "ab")
    refusals = [
        ("a file of 2 GiB", ["stats", "huge"]),
        ("an edge list of 21 million rows", ["stats", write("long", ["s t\n" * 1000] * 21_000)]),
        (
            "DOT that joins 10,000 vertices to 10,000",
            ["stats", write("dense", ["digraph {", " -> ".join(sides), "}"])],
        ),
        ("`stats complete:100000`", ["stats", "complete:100000"]),
        ("`expr 9^9^9^9`", ["expr", "9^9^9^9"]),
        ("`expr fib:100 --method paths`", ["expr", "fib:100", "--method", "paths"]),
        ("`expr fib:1000000`", ["expr", "fib:1000000"]),
    ]
    print("\n| refused | cost |\n|---|---|")
    for title, arguments in refusals:
        print(f"| {title} | {measure(arguments, 3)} |")
