#!/usr/bin/env python3
"""Compares `pathsum check` with FLINT and SymPy, then times it alone. Prints two Markdown tables.

    benches/equiv.py           Fibonacci graphs and a dense product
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
from pathlib import Path

RELEASE_BINARY = Path(__file__).resolve().parent.parent / "target/release/pathsum"
PEERS = ["SymPy", "FLINT"]
PEER_SECONDS = 10
PEER_BYTES = 4 << 30
LABEL = re.compile(r"\b[a-su-z]\w*")


def expand_with(peer, files):
    """Expands two files in `shared` form with the peer's sparse polynomials, and prints the time."""
    texts = [Path(file).read_text().replace("^", "**") for file in files]
    names = sorted(set(LABEL.findall(" ".join(texts))))
    if peer == "FLINT":
        import flint

        variables = flint.fmpz_mpoly_ctx.get(names, "lex").gens()
    else:
        import sympy

        variables = sympy.ring(names, sympy.ZZ)[1:]
    start = time.process_time()
    resource.setrlimit(resource.RLIMIT_CPU, (int(start) + 1 + PEER_SECONDS,) * 2)
    resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES,) * 2)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    results = []
    for text in texts:
        *definitions, last = text.strip().splitlines()
        values = dict(zip(names, variables))
        exec("\n".join(definitions), values)
        results.append(eval(last, values))
    print(json.dumps({"equal": results[0] == results[1], "seconds": time.process_time() - start}))


def time_peer(peer, files):
    """The peer's seconds, or None if it ran out of time or memory."""
    command = [sys.executable, __file__, "--peer", peer, *files]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode < 0 or "MemoryError" in done.stderr:
        return None
    if done.returncode != 0 or not json.loads(done.stdout)["equal"]:
        sys.exit(f"{peer} failed:\n{done.stdout}{done.stderr}")
    return json.loads(done.stdout)["seconds"]


def check(binary, arguments):
    """The verdict, the seconds and the megabytes of one whole process."""
    process = subprocess.Popen([binary, "check", "--json", *arguments], stdout=subprocess.PIPE)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"pathsum check {' '.join(map(str, arguments))} did not find them equal")
    return json.loads(output)["verdict"], usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def write_pair(folder, texts):
    files = [Path(folder, "left.expr"), Path(folder, "right.expr")]
    for file, text in zip(files, texts):
        file.write_text(text)
    return files


def fibonacci_pair(binary, n):
    """`decomposition` and `dfs`, with their variables renamed at random."""
    labels = [f"{letter}{vertex}" for vertex in range(1, n) for letter in "ab"]
    numbers = random.Random(n).sample(range(len(labels)), len(labels))
    names = {label: f"x{number}" for label, number in zip(labels, numbers)}
    for method in ["decomposition", "dfs"]:
        command = [binary, "expr", f"fib:{n}", "--method", method, "--format", "shared"]
        text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        yield LABEL.sub(lambda label: names[label[0]], text)


def compare(binary, folder):
    print("| two files | SymPy | FLINT | pathsum |\n|---|---|---|---|")
    beaten = set()

    def row(title, texts):
        files = write_pair(folder, texts)
        times = {peer: None if peer in beaten else time_peer(peer, files) for peer in PEERS}
        beaten.update(peer for peer in PEERS if times[peer] is None)
        cells = ["-" if seconds is None else f"{seconds:.3f}" for seconds in times.values()]
        verdict, seconds, _ = check(binary, files)
        print(f"| {title} | {' | '.join(cells)} | {seconds:.3f}, {verdict} |", flush=True)

    for n in [20, 24, 28, 32, 36, 40, 1000, 10_000]:
        row(f"`decomposition` and `dfs`, n = {n:,}", fibonacci_pair(binary, n))
    beaten.clear()
    sums = "t1 = 1 + w + x + y + z\nt2 = 1 + 2*w + 3*x + 5*y - z\n"
    row("f⁸·g⁸ and (f·g)⁸, for sums f and g of five terms", [sums + "t1^8*t2^8", sums + "(t1*t2)^8"])


def scale(binary, graphs):
    print("\n| `pathsum check …` | verdict | seconds | MB |\n|---|---|---|---|")
    methods = ["dfs", "dfs-opposite", "dls", "dls-opposite", "reduction", "decomposition"]
    commands = [f"fib:10000 --method {method} --exact" for method in methods]
    commands += ["fib:100000 --exact", "fib:1000000", "fib:1024 --method quotient"]
    for command in commands:
        verdict, seconds, megabytes = check(binary, command.split())
        print(f"| `{command}` | {verdict} | {seconds:.2f} | {megabytes:.0f} |", flush=True)
    if graphs:
        results = [check(binary, [file, "--exact"]) for file in sorted(graphs.glob("*.txt"))]
        _, seconds, megabytes = map(max, zip(*results))
        title = f"`FILE --exact`, the worst of {len(results)} graphs"
        print(f"| {title} | proved | {seconds:.2f} | {megabytes:.0f} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("graphs", nargs="?", type=Path, metavar="FOLDER")
    parser.add_argument("--binary", type=Path, default=RELEASE_BINARY)
    parser.add_argument("--peer", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.peer:
        return expand_with(arguments.peer[0], arguments.peer[1:])
    if not arguments.binary.is_file():
        sys.exit(f"{arguments.binary} was not found; run `cargo build --release`")
    with tempfile.TemporaryDirectory() as folder:
        compare(arguments.binary, folder)
    scale(arguments.binary, arguments.graphs)


if __name__ == "__main__":
    main()
