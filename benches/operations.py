#!/usr/bin/env python3
"""Compares `pathsum shorten --cost operations` with FORM's optimiser, and prints a Markdown table.

    benches/operations.py FOLDER --thorough    each *.txt in FOLDER: one expanded polynomial
    benches/operations.py                      polynomials of many kinds, made with python-flint

Needs `form` on the path and a release build of pathsum. Times are CPU seconds.
"""

import argparse
import itertools
import json
import math
import random
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

RELEASE_BINARY = Path(__file__).resolve().parent.parent / "target/release/pathsum"


def run(command, folder=None):
    """The command's output and its CPU time."""

    def spent():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    except FileNotFoundError:
        sys.exit(f"{command[0]} was not found")
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{done.stdout[-1000:]}{done.stderr}")
    return done.stdout, spent() - before


def form(text, level):
    """FORM's count before and after optimising, and its time."""
    names = sorted(set(re.findall(r"[A-Za-z]\w*", text)))
    program = f"""Off statistics;
Symbols {",".join(names)};
Local [input] = {text};
.sort
Format {level},stats=on;
#Optimize [input]
.end
"""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "optimise.frm").write_text(program)
        output, seconds = run(["form", "-q", "optimise.frm"], folder)
    before, after = re.findall(r"STATS: .*: (\d+)", output)
    return int(before), int(after), seconds


def pathsum(binary, text, effort):
    """The count of a checked result, and the time."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "polynomial.txt")
        path.write_text(text)
        options = ["--from", "expr", "--cost", "operations", "--effort", effort, "--json"]
        output, seconds = run([binary, "shorten", path, *options])
    return json.loads(output)["after"]["operations"], seconds


def generated():
    """Names and texts of polynomials, the same on every run."""
    import flint

    rng = random.Random(1)

    def variables(count):
        """Their names follow no pattern that an order of variables could take from them."""
        names = tuple(f"x{index}" for index in range(count))
        return rng.sample(flint.fmpz_mpoly_ctx.get(names, "lex").gens(), count)

    def in_powers(x, coefficients):
        return sum(coefficient * x**power for power, coefficient in enumerate(coefficients))

    def resultant(m, n):
        x, *rest = variables(m + n + 3)
        return in_powers(x, rest[: m + 1]).resultant(in_powers(x, rest[m + 1 :]), str(x))

    def discriminant(n):
        x, *rest = variables(n + 2)
        return in_powers(x, rest).discriminant(str(x))

    def leibniz(n, entry, sign):
        keys = sorted({entry(row, column) for row in range(n) for column in range(n)})
        named = dict(zip(keys, variables(len(keys))))
        return sum(
            sign ** sum(a > b for a, b in itertools.combinations(columns, 2))
            * math.prod(named[entry(*place)] for place in enumerate(columns))
            for columns in itertools.permutations(range(n))
        )

    def fibonacci_paths(n):
        first, *labels = variables(2 * n - 3)
        two_back, one_back = 1, first
        for a, b in zip(labels[::2], labels[1::2]):
            two_back, one_back = one_back, a * one_back + b * two_back
        return one_back

    w, x, y, z = variables(4)
    many = variables(20)
    dense = itertools.combinations_with_replacement([1, w, x, y, z], 8)
    polynomials = {
        "resultant, degrees 5 and 5": resultant(5, 5),
        "resultant, degrees 6 and 3": resultant(6, 3),
        "discriminant, degree 7": discriminant(7),
        "permanent, 6×6": leibniz(6, lambda i, j: (i, j), 1),
        "symmetric determinant, 6×6": leibniz(6, lambda i, j: (min(i, j), max(i, j)), -1),
        "Toeplitz determinant, 7×7": leibniz(7, lambda i, j: i - j, -1),
        "elementary symmetric, 5 of 12": sum(map(math.prod, itertools.combinations(many[:12], 5))),
        "dense, degree 8 in 4 variables": sum(rng.randint(-99, 99) * math.prod(m) for m in dense),
        "sparse, 400 terms in 20 variables": sum(
            rng.choice([1, -1, 2, 3, -5]) * math.prod(rng.choices(many, k=rng.randint(2, 7)))
            for _ in range(400)
        ),
        "`(x+y+z+1)^8`": (x + y + z + 1) ** 8,
        "`(w+x+1)^6 + (x+y-z)^5`": (w + x + 1) ** 6 + (x + y - z) ** 5,
        "Vandermonde determinant, 6×6": math.prod(
            a - b for a, b in itertools.combinations(many[:6], 2)
        ),
        "the paths of `fib:16`": fibonacci_paths(16),
    }
    return [(name, str(polynomial)) for name, polynomial in polynomials.items()]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--thorough", action="store_true", help="add a column for that effort")
    parser.add_argument("--pathsum", default=RELEASE_BINARY, help="the binary to run")
    arguments = parser.parse_args()

    if arguments.folder:
        files = sorted(arguments.folder.glob("*.txt"))
        inputs = [(f"`{file.stem}`", file.read_text()) for file in files]
        if not inputs:
            sys.exit(f"there is no *.txt file in {arguments.folder}")
    else:
        inputs = generated()

    efforts = ["normal", "thorough"] if arguments.thorough else ["normal"]
    columns = ["expanded", "FORM O2", "FORM O3"] + [f"pathsum, {effort}" for effort in efforts]
    print("| polynomial | " + " | ".join(columns) + " |")
    print("|---|" + "--:|" * len(columns))
    for name, text in inputs:
        by_form = [form(text, level) for level in ["O2", "O3"]]
        results = [result[1:] for result in by_form]
        results += [pathsum(arguments.pathsum, text, effort) for effort in efforts]
        cells = [f"{count} ({seconds:.1f} s)" for count, seconds in results]
        print(f"| {name} | {by_form[0][0]} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
