#!/usr/bin/env python3
"""Terms and time of `shorten` on graphs, beside the methods alone and the classic rules.

    cargo build --release && python3 benches/shorten.py FOLDER [fib:64 ...]

Prints a Markdown table. All searches are at the default effort. Those on the graph start from
`dfs`. The bare ones get no graph, but only the formula of a method, with its variables renamed
and the operands of every sum and product shuffled.
"""

import ast
import json
import random
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

BINARY = Path(__file__).resolve().parent.parent / "target" / "release" / "pathsum"
GRAPH_SUFFIXES = {".txt", ".csv", ".dot", ".gv", ".graphml"}


def run(*arguments: str, text: str | None = None) -> dict[str, Any]:
    """The JSON result of a command, which reads `text` from standard input."""
    command = [str(BINARY), *arguments, "--json"]
    done = subprocess.run(command, check=True, input=text, stdout=subprocess.PIPE, text=True)
    return json.loads(done.stdout)


def shorten(*arguments: str, text: str | None = None) -> tuple[int, float]:
    """The terms reached, and the wall time in seconds."""
    started = time.perf_counter()
    result = run("shorten", *arguments, "--format", "shared", text=text)
    return int(result["after"]["terms"]), time.perf_counter() - started


def operands(node: ast.expr, operator: type[ast.operator]) -> list[ast.expr]:
    found, pending = [], [node]
    while pending:
        match pending.pop():
            case ast.BinOp(left, op, right) if isinstance(op, operator):
                pending += [left, right]
            case other:
                found.append(other)
    return found


def disguised(graph: str, method: str) -> str:
    """The method's formula, with nothing left to show the graph's names or order."""
    text = run("expr", graph, "--method", method, "--format", "shared")["expression"]
    chance = random.Random(0)
    names: dict[str, str] = {}

    def write(node: ast.expr) -> str:
        if not isinstance(node, ast.BinOp):
            return names.setdefault(ast.unparse(node), f"v{chance.getrandbits(48):x}")
        parts = [write(part) for part in operands(node, type(node.op))]
        chance.shuffle(parts)
        return f"({' + '.join(parts)})" if isinstance(node.op, ast.Add) else "*".join(parts)

    def write_line(line: str) -> str:
        return " = ".join(write(ast.parse(side, mode="eval").body) for side in line.split(" = "))

    return "\n".join(map(write_line, text.splitlines()))


def graphs(arguments: list[str]) -> list[str]:
    found = []
    for argument in arguments:
        if Path(argument).is_dir():
            files = sorted(Path(argument).iterdir())
            found += [str(file) for file in files if file.suffix in GRAPH_SUFFIXES]
        else:
            found.append(argument)
    return found


def count(terms: int) -> str:
    digits = str(terms)
    return digits if terms < 10**7 else f"{digits[0]}.{digits[1]}e{len(digits) - 1}"


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.setrecursionlimit(20_000)
    methods, bare = ["dfs", "greedy", "decomposition"], ["reduction", "greedy"]
    searches = ["`classic`", "`default`", *(f"bare `{method}`" for method in bare)]
    titles = [*(f"`{method}`" for method in methods), *searches, "seconds"]
    print(f"| graph | {' | '.join(titles)} |\n|---|{'--:|' * len(titles)}")
    for graph in graphs(sys.argv[1:]):
        sizes = [int(run("stats", graph, "--method", method)["terms"]) for method in methods]
        classic, _ = shorten(graph, "--method", "dfs", "--rules", "classic")
        found = [shorten(graph, "--method", "dfs")]
        found += [shorten("-", text=disguised(graph, method)) for method in bare]
        counts = " | ".join(map(count, [*sizes, classic, *(terms for terms, _ in found)]))
        seconds = ", ".join(f"{seconds:.1f}" for _, seconds in found)
        print(f"| {Path(graph).stem} | {counts} | {seconds} |", flush=True)


if __name__ == "__main__":
    main()
