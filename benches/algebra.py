#!/usr/bin/env python3
"""Checks `pathsum factor` and `expand` against FLINT, times them beside SymPy, and prints a table.

    cargo build --release && python3 benches/algebra.py [--seed 1] [--no-sympy] [FAMILY ...]

Times are CPU seconds for a whole family. Ours is that of one process, which also starts, reads the
text and prints. The peers' is that of the one call, on inputs already built. SymPy uses FLINT's
numbers and univariate polynomials, its fastest setting, unless SYMPY_GROUND_TYPES says otherwise.
The exit code is 1 if any result differs from FLINT's. Needs sympy and python-flint.
"""

import argparse
import ast
import itertools
import math
import random
import sys
import time
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import sympy
from algebra_families import RELEASE_BINARY, polynomial, run, small_product, variables, within
from flint import fmpz_mpoly, fmpz_poly

# A number, and the exponent of each primitive factor with a positive leading coefficient.
Factors = tuple[Fraction, Counter[str]]


def in_one_variable(dense: fmpz_poly) -> fmpz_mpoly:
    (x,) = variables(1)
    return sum(number * x**power for power, number in enumerate(dense.coeffs()))


def for_flint(case: fmpz_mpoly) -> fmpz_mpoly | fmpz_poly:
    """In one variable FLINT's dense type is the faster, and takes coefficients of any size."""
    if case.context().nvars() > 1:
        return case
    return fmpz_poly([case[(power,)] for power in range(case.total_degree() + 1)])


def vandermonde(size: int) -> fmpz_mpoly:
    return math.prod(b - a for a, b in itertools.combinations(variables(size), 2))


def families(rng: random.Random) -> Iterator[tuple[str, list[fmpz_mpoly]]]:
    def small(count: int, cases: int) -> list[fmpz_mpoly]:
        return [small_product(rng, variables(count), rng.randint(3, 5)) for _ in range(cases)]

    def large(count: int, cases: int, terms: int, degree: int, height: int) -> list[fmpz_mpoly]:
        def factor() -> fmpz_mpoly:
            return polynomial(rng, variables(count), terms, degree, height)

        return [math.prod(factor() for _ in range(rng.randint(2, 4))) for _ in range(cases)]

    x, y = variables(2)
    yield "300 products of small factors in 1 variable", small(1, 300)
    yield "300 products of small factors in 2 variables", small(2, 300)
    yield "200 products of small factors in 4 variables", small(4, 200)
    yield "100 products in 1 variable, degree to 80, 60-bit factors", large(1, 100, 20, 20, 2**60)
    yield "70 products in 3 variables, degree to 24", large(3, 70, 8, 6, 1000)
    yield "30 products in 10 variables, degree to 16", large(10, 30, 6, 4, 100)
    yield "xⁿ − 1 for n to 120", [variables(1)[0] ** n - 1 for n in range(1, 121)]
    cyclotomic = [in_one_variable(fmpz_poly.cyclotomic(n)) for n in range(1, 121)]
    yield "cyclotomic polynomials to Φ₁₂₀", cyclotomic
    yield "30 products of three of those", [math.prod(rng.sample(cyclotomic, 3)) for _ in range(30)]
    dyer = [in_one_variable(fmpz_poly.swinnerton_dyer(n)) for n in range(1, 7)]
    yield "Swinnerton-Dyer to degree 16, and their product", [*dyer[:4], math.prod(dyer[:4])]
    yield "Swinnerton-Dyer of degrees 32 and 64", dyer[4:]
    yield "x¹² − y¹²", [x**12 - y**12]
    yield "the 6×6 Vandermonde determinant", [vandermonde(6)]
    dense = (1 + sum(variables(3))) ** 10
    yield "f·(f + 1) for f = (1 + x + y + z)¹⁰", [dense * (dense + 1)]


def value(node: ast.expr, like: fmpz_mpoly) -> fmpz_mpoly:
    """A sum of terms with integer coefficients, in the ring of another polynomial."""
    ring, total = like.context(), 0 * like
    # A long sum leans to the left, so that side takes a loop.
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        total += value(node.right, like) * (1 if isinstance(node.op, ast.Add) else -1)
        node = node.left
    match node:
        case ast.Constant(int(number)):
            return total + number
        case ast.Name(name):
            return total + ring.gen(ring.variable_to_index(name))
        case ast.UnaryOp(ast.USub(), operand):
            return total - value(operand, like)
        case ast.BinOp(left, ast.Mult(), right):
            return total + value(left, like) * value(right, like)
        case ast.BinOp(base, ast.Pow(), ast.Constant(int(exponent))):
            return total + value(base, like) ** exponent
    raise ValueError(f"not a polynomial: {ast.unparse(node)}")


def normalised(number: int, powers: list[tuple[fmpz_mpoly, int]]) -> Factors:
    exponents: Counter[str] = Counter()
    for base, exponent in powers:
        sign = 1 if base.leading_coefficient() > 0 else -1
        number *= sign**exponent
        exponents[str(sign * base)] += exponent
    return Fraction(number), exponents


def written_factors(text: str, like: fmpz_mpoly) -> Factors:
    number, powers = 1, []
    pending = [(ast.parse(text.replace("^", "**"), mode="eval").body, 1)]
    while pending:
        node, exponent = pending.pop()
        match node:
            case ast.Constant(int(own)):
                number *= own**exponent
            case ast.UnaryOp(ast.USub(), operand):
                number *= (-1) ** exponent
                pending.append((operand, exponent))
            case ast.BinOp(left, ast.Mult(), right):
                pending += [(left, exponent), (right, exponent)]
            case ast.BinOp(base, ast.Pow(), ast.Constant(int(own))):
                pending.append((base, exponent * own))
            case _:
                powers.append((value(node, like), exponent))
    return normalised(number, powers)


def in_sympy(whole: fmpz_mpoly) -> sympy.Expr:
    terms = {tuple(map(int, powers)): int(number) for powers, number in whole.terms()}
    return sympy.Poly(terms, *sympy.symbols(whole.context().names())).as_expr()


def formulas(binary: Path, command: str, texts: list[str]) -> tuple[list[str], float]:
    """The result for each text, from one process, and its time."""
    program = "\n".join(f"f{index} = {text}" for index, text in enumerate(texts))
    result, seconds = run(binary, [command], program)
    return [line.split(" = ")[-1] for line in result["expression"].splitlines()], seconds


def compare(name: str, cases: list[fmpz_mpoly], args: argparse.Namespace) -> bool:
    """Prints a row of the table. Returns whether every result agrees."""
    results, ours = formulas(args.binary, "factor", [str(case) for case in cases])
    expansions, _ = formulas(args.binary, "expand", results)
    prepared = [for_flint(case) for case in cases]
    started = time.process_time()
    expected = [case.factor() for case in prepared]
    flint = time.process_time() - started
    agreeing = 0
    for case, result, expansion, (number, powers) in zip(
        cases, results, expansions, expected, strict=True
    ):
        powers = [(in_one_variable(it) if isinstance(it, fmpz_poly) else it, k) for it, k in powers]
        summands = expansion.replace("^", "**").replace(" - ", " + -").split(" + ")
        total = sum(value(ast.parse(term, mode="eval").body, case) for term in summands)
        if written_factors(result, case) == normalised(int(number), powers) and total == case:
            agreeing += 1
        else:
            print(f"differs on {case}", file=sys.stderr)
    theirs = ""
    if not args.no_sympy:
        exprs = [in_sympy(case) for case in cases]
        sympy.core.cache.clear_cache()
        started = time.process_time()
        is_done = within(args.limit, lambda: [sympy.factor(expr) for expr in exprs])
        theirs = f"{time.process_time() - started:.4f}" if is_done else f"over {args.limit:g}"
    print(
        f"| {name} | {agreeing} of {len(cases)} | {ours:.4f} | {flint:.4f} | {theirs} |", flush=True
    )
    return agreeing == len(cases)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("families", nargs="*", help="parts of the names of the families to run")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--no-sympy", action="store_true")
    parser.add_argument("--limit", type=float, default=30, help="CPU seconds for SymPy on a family")
    parser.add_argument("--binary", type=Path, default=RELEASE_BINARY)
    args = parser.parse_args()
    sympy.factor(sympy.sympify("x**2 - y**2"))  # so that its lazy imports are not timed
    print("| family | agree with FLINT | `factor` | FLINT | SymPy |")
    print("|---|--:|--:|--:|--:|")
    agreed = [
        compare(name, cases, args)
        for name, cases in families(random.Random(args.seed))
        if not args.families or any(part in name for part in args.families)
    ]
    sys.exit(0 if all(agreed) else 1)


if __name__ == "__main__":
    main()
