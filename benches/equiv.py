#!/usr/bin/env python3
"""Compares `pathsum check` with FLINT and SymPy, then times it alone. Prints two Markdown tables.

    benches/equiv.py           Fibonacci graphs, dense products and sums of fractions
    benches/equiv.py FOLDER    also every *.txt graph in FOLDER

Needs python-flint, sympy and a release build of pathsum. Times are CPU seconds; those of the peers
leave out starting Python and importing.
"""

import argparse
import json
import os
import random
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

RELEASE_BINARY = Path(__file__).resolve().parent.parent / "target/release/pathsum"
PEERS = ["SymPy", "FLINT"]
PEER_SECONDS = 10
PEER_BYTES = 4 << 30
LABEL = re.compile(r"\b[a-su-z]\w*")


class Run(NamedTuple):
    verdict: str
    seconds: float
    megabytes: float


def peer_variables(peer: str, names: list[str], divides: bool) -> Sequence[Any]:
    """The generators of the peer's fastest ring or field that holds the inputs."""
    if peer == "SymPy":
        import sympy

        return list((sympy.field if divides else sympy.ring)(names, sympy.ZZ)[1:])
    import flint

    if divides:
        # python-flint has no rational functions, so they are pairs of polynomials.
        return [Quotient(x, x**0) for x in flint.fmpz_mpoly_ctx.get(names, "lex").gens()]
    return list(flint.fmpz_mpoly_ctx.get(names, "lex").gens())


class Quotient:
    """A fraction of FLINT polynomials. Sums are taken over the least common denominator."""

    def __init__(self, above: Any, below: Any) -> None:
        self.above, self.below = above, below

    def _lift(self, other: Any) -> "Quotient":
        one = self.below**0
        return other if isinstance(other, Quotient) else Quotient(one * other, one)

    def __add__(self, other: Any) -> "Quotient":
        other = self._lift(other)
        common = self.below.gcd(other.below)
        mine, theirs = self.below / common, other.below / common
        above = self.above * theirs + other.above * mine
        cancelled = above.gcd(common)
        return Quotient(above / cancelled, mine * (other.below / cancelled))

    def __mul__(self, other: Any) -> "Quotient":
        other = self._lift(other)
        return Quotient(self.above * other.above, self.below * other.below)

    def __truediv__(self, other: "Quotient") -> "Quotient":
        return self * Quotient(other.below, other.above)

    def __rtruediv__(self, other: int) -> "Quotient":
        return self._lift(other) / self

    def __eq__(self, other: Any) -> bool:
        return bool(self.above * other.below == other.above * self.below)


def expand_with(peer: str, files: Sequence[str]) -> None:
    """Expands two files in `shared` form with the peer, and prints the time."""
    texts = [Path(file).read_text().replace("^", "**") for file in files]
    names = sorted(set(LABEL.findall(" ".join(texts))))
    resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + 2 + PEER_SECONDS,) * 2)
    resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES,) * 2)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    variables = peer_variables(peer, names, divides=any("/" in text for text in texts))
    start = time.process_time()
    results = []
    for text in texts:
        *definitions, last = text.strip().splitlines()
        values = dict(zip(names, variables, strict=True))
        exec("\n".join(definitions), values)
        results.append(eval(last, values))
    print(json.dumps({"equal": results[0] == results[1], "seconds": time.process_time() - start}))


def time_peer(peer: str, files: Sequence[str]) -> float | None:
    """The peer's seconds, or None if it ran out of time or memory."""
    command = [sys.executable, __file__, "--peer", peer, *files]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode < 0 or "MemoryError" in done.stderr:
        return None
    if done.returncode != 0 or not json.loads(done.stdout)["equal"]:
        sys.exit(f"{peer} failed:\n{done.stdout}{done.stderr}")
    return float(json.loads(done.stdout)["seconds"])


def check(binary: Path, arguments: Sequence[str]) -> Run:
    """One whole process."""
    process = subprocess.Popen([binary, "check", "--json", *arguments], stdout=subprocess.PIPE)
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"pathsum check {' '.join(arguments)} did not find them equal")
    seconds = usage.ru_utime + usage.ru_stime
    return Run(json.loads(output)["verdict"], seconds, usage.ru_maxrss / 1024)


def fibonacci_pair(binary: Path, n: int) -> Iterator[str]:
    """`decomposition` and `dfs`, with their variables renamed at random."""
    labels = [f"{letter}{vertex}" for vertex in range(1, n) for letter in "ab"]
    numbers = random.Random(n).sample(range(len(labels)), len(labels))
    names = {label: f"x{number}" for label, number in zip(labels, numbers, strict=True)}
    for method in ["decomposition", "dfs"]:
        command = [str(binary), "expr", f"fib:{n}", "--method", method, "--format", "shared"]
        text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        yield LABEL.sub(lambda label: names[label[0]], text)


def running_sum(terms: Sequence[str]) -> str:
    """One line for each term, since Python cannot compile a very long sum."""
    lines = [f"t{number + 1} = t{number} + {term}" for number, term in enumerate(terms[1:])]
    return "\n".join([f"t0 = {terms[0]}", *lines, f"t{len(lines)}"])


def algebra_pairs() -> Iterator[tuple[str, list[str]]]:
    sums = "t1 = 1 + w + x + y + z\nt2 = 1 + 2*w + 3*x + 5*y - z\n"
    yield "f⁸·g⁸ and (f·g)⁸, for sums of five terms", [sums + "t1^8*t2^8", sums + "(t1*t2)^8"]
    for n in [15, 20]:
        power = f"t1 = (1 + a + b + c + d)^{n}\n"
        regrouped = f"t1 = (d + c + (b + a + 1))^{n}\n"
        title = f"f·(f + 1) and f² + f, for f = (1 + a + b + c + d)^{n}"
        yield title, [power + "t1*(t1 + 1)", regrouped + "t1^2 + t1"]
    halves = "t1 = (1 + a + b + c + d)^10\nt2 = (1 + a - b + 2*c - d)^10\n"
    product = "((1 + a + b + c + d)*(1 + a - b + 2*c - d))^10"
    yield (
        "(f + g)² and f² + 2fg + g², for tenth powers, with fg as one power",
        [
            halves + "(t1 + t2)^2",
            halves + f"t1^2 + 2*{product} + t2^2",
        ],
    )
    telescope = [f"1/((x + {i})*(x + {i + 1}))" for i in range(200)]
    title = "Σ 1/((x + i)(x + i + 1)) over 200 terms, and its closed form"
    yield title, [running_sum(telescope), "200/(x*(x + 200))"]
    fractions = [f"a{i}/b{i}" for i in range(10_000)]
    title = "Σ aᵢ/bᵢ over 10,000 terms, and its reverse"
    yield title, [running_sum(fractions), running_sum(fractions[::-1])]


def compare(binary: Path, folder: Path) -> None:
    print("| two files | SymPy | FLINT | pathsum |\n|---|--:|--:|--:|")

    def row(title: str, texts: Iterable[str], peers: list[str]) -> list[str]:
        """Prints a row, and returns the peers that finished."""
        files = [str(folder / "left.expr"), str(folder / "right.expr")]
        for file, text in zip(files, texts, strict=True):
            Path(file).write_text(text)
        times = {peer: time_peer(peer, files) if peer in peers else None for peer in PEERS}
        cells = ["-" if seconds is None else f"{seconds:.3f}" for seconds in times.values()]
        run = check(binary, files)
        remark = "" if run.verdict == "proved" else f", {run.verdict}"
        print(f"| {title} | {' | '.join(cells)} | {run.seconds:.3f}{remark} |", flush=True)
        return [peer for peer in PEERS if times[peer] is not None]

    peers = PEERS
    for n in [20, 28, 32, 36, 10_000]:
        peers = row(f"`decomposition` and `dfs`, n = {n:,}", fibonacci_pair(binary, n), peers)
    for title, texts in algebra_pairs():
        row(title, texts, PEERS)


def scale(binary: Path, graphs: Path | None) -> None:
    print("\n| `pathsum check …` | verdict | seconds | MB |\n|---|---|--:|--:|")
    methods = ["dfs", "dls", "reduction", "decomposition"]
    commands = [f"fib:10000 --method {method} --exact" for method in methods]
    commands += ["fib:100000 --exact", "fib:1000000", "fib:1024 --method quotient"]
    for command in commands:
        verdict, seconds, megabytes = check(binary, command.split())
        print(f"| `{command}` | {verdict} | {seconds:.2f} | {megabytes:.0f} |", flush=True)
    if graphs:
        runs = [check(binary, [str(file), "--exact"]) for file in sorted(graphs.glob("*.txt"))]
        seconds, megabytes = max(run.seconds for run in runs), max(run.megabytes for run in runs)
        title = f"`FILE --exact`, the worst of {len(runs)} graphs"
        print(f"| {title} | proved | {seconds:.2f} | {megabytes:.0f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("graphs", nargs="?", type=Path, metavar="FOLDER")
    parser.add_argument("--binary", type=Path, default=RELEASE_BINARY)
    parser.add_argument("--peer", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.peer:
        expand_with(arguments.peer[0], arguments.peer[1:])
        return
    if not arguments.binary.is_file():
        sys.exit(f"{arguments.binary} was not found; run `cargo build --release`")
    with tempfile.TemporaryDirectory() as folder:
        compare(arguments.binary, Path(folder))
    scale(arguments.binary, arguments.graphs)


if __name__ == "__main__":
    main()
