"""Compares the Python package with SymPy, numba and SymEngine on programs in files.

    pip install . sympy numpy numba symengine
    python benches/python.py cse PROGRAM...
    python benches/python.py lambdify PROGRAM...

A program has a line `name = formula` for each output, as SymPy prints it. `cse` counts the
operations in what each tool returns, by SymPy alone. `lambdify` times each tool's function, at its
best setting, on arrays and on plain numbers, in CPU time on one thread. Every result is first
checked against the program.
"""

import argparse
import math
import os
import re
import statistics
import sys
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pathsum
import sympy

sys.path.insert(0, str(Path(__file__).parents[1] / "python" / "tests"))
from oracles import operations

Call = Callable[[], Any]


def read(path: Path) -> tuple[list[Any], list[Any]]:
    """The symbols and the outputs."""
    text = path.read_text(encoding="utf-8")
    # SymPy has other meanings for names such as `S`, `E` and `gamma`.
    names = set(re.findall(r"\b[A-Za-z_]\w*\b(?!\()", text)) - {"pi"}
    known = {name: sympy.Symbol(name) for name in names}
    lines = [line.partition("=")[2] for line in text.splitlines() if "=" in line]
    exprs = [sympy.parse_expr(line, known) for line in lines]
    return sorted(sympy.Tuple(*exprs).free_symbols, key=str), exprs


def row(*cells: object) -> None:
    print("|", " | ".join(f"{it:.3g}" if isinstance(it, float) else str(it) for it in cells), "|")
    sys.stdout.flush()


def table(titles: list[str], paths: list[Path], measure: Callable[[Path], list[Any]]) -> None:
    row("program", *titles)
    print("|---" + "|--:" * len(titles) + "|")
    rows = []
    for path in paths:
        rows.append(measure(path))
        row(path.stem, *rows[-1])
    row("geometric mean", *map(statistics.geometric_mean, zip(*rows, strict=True)))


def count(path: Path, effort: Any) -> list[Any]:
    symbols, exprs = read(path)
    started = time.process_time()
    ours = pathsum.cse(exprs, effort=effort)
    seconds = time.process_time() - started

    point = np.random.default_rng(0).uniform(0.5, 1.5, len(symbols)) + np.array(0.01j)
    found, expected = (
        sympy.lambdify(symbols, exprs, cse=cse)(*point) for cse in (lambda _: ours, False)
    )
    np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-9)
    plain = operations(*sympy.cse(exprs))
    best = min(plain, operations(*sympy.cse(exprs, optimizations="basic")))
    return [
        plain,
        best,
        operations(*ours),
        operations(*ours) / plain,
        operations(*ours) / best,
        seconds,
    ]


def least_seconds(calls: list[Call], rounds: int, repeats: int = 1) -> dict[Call, float]:
    """The calls take turns, so that a slow spell of the host cannot fall on one alone."""
    least = dict.fromkeys(calls, math.inf)
    for _ in range(rounds):
        for call in calls:
            # The first runs of a turn bring its arrays back into the cache.
            times = timeit.repeat(call, timer=time.process_time, repeat=5, number=repeats)
            least[call] = min(least[call], min(times) / repeats)
    return least


def with_numba(symbols: list[Any], exprs: list[Any], columns: Any) -> list[Call]:
    """One fused loop over the points, with fast mathematics, into an array that is made once."""
    import numba

    replacements, reduced = sympy.cse(exprs, sympy.numbered_symbols("_t"))
    body = [f"{symbol} = inputs[{at}, point]" for at, symbol in enumerate(symbols)]
    body += [f"{symbol} = {sympy.pycode(value)}" for symbol, value in replacements]
    body += [f"outputs[{at}, point] = {sympy.pycode(expr)}" for at, expr in enumerate(reduced)]
    source = "def loop(inputs, outputs):\n for point in range(inputs.shape[1]):\n  "
    names: dict[str, Any] = {"math": math}
    exec(source + "\n  ".join(body) + "\n return outputs", names)
    loop = numba.njit(names["loop"], fastmath=True, error_model="numpy")
    outputs = np.empty((len(exprs), columns.shape[1]))
    return [lambda: loop(columns, outputs)]


def with_symengine(symbols: list[Any], exprs: list[Any], columns: Any) -> list[Call]:
    """With and without its `cse`, on the rows that it prefers, into an array that is made once."""
    import symengine

    rows = np.ascontiguousarray(columns.T)
    outputs = np.empty((len(rows), len(exprs)))

    def compiled(cse: bool) -> Call:
        function = symengine.Lambdify(symbols, exprs, backend="llvm", cse=cse, opt_level=3)
        return lambda: function(rows, out=outputs).reshape(len(rows), -1).T

    return [compiled(cse=False), compiled(cse=True)]


def race(path: Path, points: int, rounds: int) -> list[Any]:
    symbols, exprs = read(path)
    columns = np.random.default_rng(0).uniform(0.5, 1.5, (len(symbols), points))
    ours, theirs = pathsum.lambdify(symbols, exprs), sympy.lambdify(symbols, exprs, cse=True)
    tools = [
        [lambda: ours(*columns)],
        [lambda: theirs(*columns)],
        with_numba(symbols, exprs, columns),
        with_symengine(symbols, exprs, columns),
    ]
    calls = [call for settings in tools for call in settings]
    expected = np.array([np.broadcast_to(it, points) for it in theirs(*columns)])
    for call in calls:
        found = np.array([np.broadcast_to(it, points) for it in call()])
        is_close = np.isclose(found, expected, rtol=1e-6, atol=1e-8, equal_nan=True)
        assert is_close.mean() > 0.999, path  # Some points are near a pole.
    seconds = least_seconds(calls, rounds)
    own, *peers = (min(seconds[call] for call in settings) for settings in tools)

    point = columns[:, 0].tolist()
    at_point: list[Call] = [partial(it, *point) for it in (ours, theirs)]
    scalar, peer = least_seconds(at_point, rounds, 1000).values()
    return [own * 1e3, *(it / own for it in peers), scalar * 1e6, peer / scalar]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("what", choices=["cse", "lambdify"])
    parser.add_argument("programs", nargs="+", type=Path)
    parser.add_argument("--effort", default="normal", help="for cse")
    parser.add_argument("--points", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=15)
    options = parser.parse_args()
    np.seterr(all="ignore")
    if options.what == "cse":
        titles = ["sympy.cse", "at its best", "pathsum.cse", "ratio", "to the best", "CPU seconds"]
        table(titles, options.programs, lambda path: count(path, options.effort))
    else:
        os.environ["RAYON_NUM_THREADS"] = "1"
        titles = ["pathsum, ms", "sympy ×", "numba ×", "SymEngine ×", "one point, µs", "sympy ×"]
        table(titles, options.programs, lambda path: race(path, options.points, options.rounds))


if __name__ == "__main__":
    main()
