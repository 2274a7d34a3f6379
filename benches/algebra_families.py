"""Seeded families of polynomials and rational functions, for algebra.py and forms.py."""

import json
import math
import random
import resource
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from flint import fmpz_mpoly, fmpz_mpoly_ctx

RELEASE_BINARY = Path(__file__).resolve().parent.parent / "target/release/pathsum"

Family = Callable[[random.Random], str]
Result = TypeVar("Result")


def run(binary: Path, arguments: Sequence[str], text: str) -> tuple[dict[str, Any], float]:
    """The JSON result of a command on some text, and the CPU seconds of the whole process."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    command = [str(binary), *arguments, "-", "--from", "expr", "--json"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(arguments)} failed on {text[:500]}\n{done.stderr}")
    return json.loads(done.stdout), spent() - before


def within(seconds: float, job: Callable[[], Result]) -> Result | None:
    """The result of a job, unless it takes more CPU time than that."""

    def stop(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        return job()
    except TimeoutError:
        return None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def variables(count: int) -> tuple[fmpz_mpoly, ...]:
    names = "xyzwuv"[:count] if count <= 6 else [f"x{index}" for index in range(count)]
    return fmpz_mpoly_ctx.get(tuple(names), "lex").gens()


def polynomial(
    rng: random.Random, among: Sequence[fmpz_mpoly], terms: int, degree: int, height: int
) -> fmpz_mpoly:
    """Has from two terms to so many, within that total degree and that size of coefficient."""
    while True:
        total = 0 * among[0]
        for _ in range(rng.randint(2, terms)):
            number = rng.choice([1, 1, -1]) * rng.choice([1, rng.randint(1, height)])
            total += math.prod(rng.choices(among, k=rng.randint(0, degree)), start=number)
        if len(total) > 1:
            return total


def small(rng: random.Random, among: Sequence[fmpz_mpoly]) -> fmpz_mpoly:
    """A factor as a school book has them: mostly linear, sometimes quadratic."""
    return polynomial(rng, among, terms=3, degree=rng.choice([1, 1, 2]), height=5)


def small_product(rng: random.Random, among: Sequence[fmpz_mpoly], count: int) -> fmpz_mpoly:
    return math.prod(small(rng, among) ** rng.choice([1, 1, 1, 2, 2, 3]) for _ in range(count))


def products(count: int) -> Family:
    """Three to five small factors in so many variables, with powers, multiplied out."""
    return lambda rng: str(small_product(rng, variables(count), rng.randint(3, 5)))


def quotients(count: int) -> Family:
    """Two products with a common factor, each multiplied out."""

    def make(rng: random.Random) -> str:
        common, above, below = (
            small_product(rng, variables(count), rng.randint(1, 2)) for _ in range(3)
        )
        return f"({common * above})/({common * below})"

    return make


def fractions(count: int, *, joined: bool) -> Family:
    """A sum of two to four fractions, as it is or multiplied out over one denominator."""

    def make(rng: random.Random) -> str:
        among, parts = variables(count), []
        for _ in range(rng.randint(2, 4)):
            number = rng.choice([1, -1]) * rng.randint(1, 5) * among[0] ** 0
            above = rng.choice([number, number, number * rng.choice(among), small(rng, among)])
            parts.append((above, [small(rng, among) for _ in range(rng.choice([1, 1, 2]))]))
            if len(parts) > 1 and rng.random() < 0.4:
                parts[-1][1].append(rng.choice(parts[0][1]))
        if not joined:
            return " + ".join(f"({above})/({math.prod(below)})" for above, below in parts)
        whole = math.prod(math.prod(below) for _, below in parts)
        return f"({sum(above * (whole / math.prod(below)) for above, below in parts)})/({whole})"

    return make


def near_powers(count: int) -> Family:
    """A power of a small factor plus a term or two, multiplied out."""

    def make(rng: random.Random) -> str:
        among = variables(count)
        rest = rng.choice([rng.randint(1, 9), polynomial(rng, among, terms=2, degree=1, height=5)])
        return str(small(rng, among) ** rng.randint(3, 6) + rest)

    return make
