#!/usr/bin/env python3
"""Terms and time of `shorten` on a folder of graphs, beside greedy elimination and the classic rules.

    cargo build --release && python3 benches/shorten.py FOLDER [fib:64 ...]

Prints a Markdown table. Each search starts from the `dfs` formula, at the default effort.
"""

import json
import subprocess
import sys
import time
from pathlib import Path

BINARY = Path(__file__).resolve().parent.parent / "target" / "release" / "pathsum"
GRAPH_SUFFIXES = {".txt", ".csv", ".dot", ".gv", ".graphml"}


def run(*arguments: str) -> tuple[dict, float]:
    """The JSON result of a command, and its wall time in seconds."""
    started = time.perf_counter()
    done = subprocess.run([BINARY, *arguments, "--json"], check=True, stdout=subprocess.PIPE)
    return json.loads(done.stdout), time.perf_counter() - started


def shorten(graph: str, rules: str) -> tuple[int, float]:
    result, seconds = run("shorten", graph, "--method", "dfs", "--rules", rules, "--format", "shared")
    return int(result["after"]["terms"]), seconds


def graphs(arguments: list[str]) -> list[str]:
    found = []
    for argument in arguments:
        files = sorted(Path(argument).iterdir()) if Path(argument).is_dir() else None
        found += [argument] if files is None else [str(f) for f in files if f.suffix in GRAPH_SUFFIXES]
    return found


def count(terms: int) -> str:
    return str(terms) if terms < 10**7 else f"{str(terms)[0]}.{str(terms)[1]}e{len(str(terms)) - 1}"


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print("| graph | start | `greedy` | `classic` | seconds | `default` | seconds | against `greedy` |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for graph in graphs(sys.argv[1:]):
        start, greedy = (int(run("stats", graph, "--method", m)[0]["terms"]) for m in ("dfs", "greedy"))
        classic, classic_seconds = shorten(graph, "classic")
        default, default_seconds = shorten(graph, "default")
        print(
            f"| {Path(graph).stem} | {count(start)} | {greedy} | {count(classic)} | {classic_seconds:.1f} "
            f"| {default} | {default_seconds:.1f} | {default / max(greedy, 1):.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
