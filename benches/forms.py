#!/usr/bin/env python3
"""Compares `pathsum shorten` with the shortest of SymPy's forms, and prints a Markdown table.

    cargo build --release && python3 benches/forms.py [--cases 30] [--seed 1] [FAMILY ...]

SymPy's forms are `factor`, `cancel`, `together`, `apart` in each variable (if it takes under a
second), and `horner` from each variable, above and below the line.
`pathsum stats` measures them. Each case is shortened once
for terms and once for operations. Any case that is lost is printed, and the exit code is then 1.
Needs sympy and python-flint.
"""

import argparse
import functools
import random
import sys
from pathlib import Path

import sympy
from algebra_families import (
    RELEASE_BINARY,
    Family,
    fractions,
    near_powers,
    products,
    quotients,
    run,
    within,
)

APART_SECONDS = 1
COSTS = ("terms", "operations")

FAMILIES: dict[str, Family] = {
    "products in 1 variable": products(1),
    "products in 2 variables": products(2),
    "products in 4 variables": products(4),
    "quotients in 1 variable": quotients(1),
    "quotients in 3 variables": quotients(3),
    "sums of fractions in 1 variable": fractions(1, joined=False),
    "sums of fractions in 3 variables": fractions(3, joined=False),
    "joined fractions in 1 variable": fractions(1, joined=True),
    "joined fractions in 2 variables": fractions(2, joined=True),
    "powers and a rest in 2 variables": near_powers(2),
}


def sympy_forms(text: str) -> set[str]:
    expr = sympy.sympify(text)
    symbols = sorted(expr.free_symbols, key=str)
    cancelled = sympy.cancel(expr)
    forms = [sympy.factor(expr), cancelled, sympy.together(expr)]
    above, below = sympy.fraction(cancelled)
    if below.free_symbols:
        jobs = [functools.partial(sympy.apart, cancelled, symbol) for symbol in symbols]
        forms += [within(APART_SECONDS, job) or cancelled for job in jobs]
    for first in range(len(symbols)):
        order = symbols[first:] + symbols[:first]
        forms.append(sympy.horner(above, *order) / sympy.horner(below, *order))
    return {str(form) for form in forms}


def compare(binary: Path, name: str, cases: list[str], effort: str) -> tuple[str, int]:
    """A row of the table, and how many cases were lost."""
    sizes = [[run(binary, ["stats"], form)[0] for form in sympy_forms(text)] for text in cases]
    cells, lost = [name], 0
    for cost in COSTS:
        theirs = [min(int(size[cost]) for size in of_case) for of_case in sizes]
        results = [
            run(binary, ["shorten", "--cost", cost, "--effort", effort], it)[0] for it in cases
        ]
        ours = [int(result["after"][cost]) for result in results]
        for text, own, other in zip(cases, ours, theirs, strict=True):
            if own > other:
                print(f"{own} {cost} against {other}: {text}", file=sys.stderr)
        shorter = sum(own < other for own, other in zip(ours, theirs, strict=True))
        longer = sum(own > other for own, other in zip(ours, theirs, strict=True))
        cells += [f"{sum(ours)} / {sum(theirs)}", f"{shorter} / {longer}"]
        lost += longer
    return f"| {' | '.join(cells)} |", lost


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("families", nargs="*", help="parts of the names of the families to run")
    parser.add_argument("--cases", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--effort", default="normal")
    parser.add_argument("--binary", type=Path, default=RELEASE_BINARY)
    args = parser.parse_args()
    print(
        "| family |",
        " | ".join(f"{cost}: ours / SymPy's | shorter / longer" for cost in COSTS),
        "|",
    )
    print("|---|--:|--:|--:|--:|")
    lost = 0
    for name, make in FAMILIES.items():
        if not args.families or any(part in name for part in args.families):
            rng = random.Random(f"{name} {args.seed}")
            row, count = compare(
                args.binary, name, [make(rng) for _ in range(args.cases)], args.effort
            )
            print(row, flush=True)
            lost += count
    sys.exit(1 if lost else 0)


if __name__ == "__main__":
    main()
