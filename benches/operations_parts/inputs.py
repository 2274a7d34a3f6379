"""The inputs that are generated: expanded polynomials, and a chain of rigid motions."""

import functools
import itertools
import math
import random
from collections.abc import Callable

import flint

Polynomial = flint.fmpz_mpoly


def polynomials(large: bool) -> dict[str, str]:
    """Names and texts of polynomials, the same on every run."""
    rng = random.Random(1)

    def variables(count: int) -> list[Polynomial]:
        """Their names follow no pattern that an order of variables could take from them."""
        names = tuple(f"x{index}" for index in range(count))
        return rng.sample(flint.fmpz_mpoly_ctx.get(names, "lex").gens(), count)

    def in_powers(x: Polynomial, coefficients: list[Polynomial]) -> Polynomial:
        return sum(coefficient * x**power for power, coefficient in enumerate(coefficients))

    def resultant(m: int, n: int) -> Polynomial:
        x, *rest = variables(m + n + 3)
        return in_powers(x, rest[: m + 1]).resultant(in_powers(x, rest[m + 1 :]), str(x))

    def discriminant(n: int) -> Polynomial:
        x, *rest = variables(n + 2)
        return in_powers(x, rest).discriminant(str(x))

    def leibniz(n: int, entry: Callable[[int, int], tuple[int, ...]], sign: int) -> Polynomial:
        keys = sorted({entry(row, column) for row in range(n) for column in range(n)})
        named = dict(zip(keys, variables(len(keys)), strict=True))
        return sum(
            sign ** sum(a > b for a, b in itertools.combinations(columns, 2))
            * math.prod(named[entry(*place)] for place in enumerate(columns))
            for columns in itertools.permutations(range(n))
        )

    def fibonacci_paths(n: int) -> Polynomial:
        first, *labels = variables(2 * n - 3)
        two_back, one_back = 1, first
        for a, b in zip(labels[::2], labels[1::2], strict=True):
            two_back, one_back = one_back, a * one_back + b * two_back
        return one_back

    if large:
        return {f"resultant, degrees 7 and {n}": str(resultant(7, n)) for n in (4, 5, 6)}
    w, x, y, z = variables(4)
    many = variables(20)
    dense = itertools.combinations_with_replacement([1, w, x, y, z], 8)
    made = {
        "resultant, degrees 5 and 5": resultant(5, 5),
        "resultant, degrees 6 and 3": resultant(6, 3),
        "discriminant, degree 7": discriminant(7),
        "permanent, 6×6": leibniz(6, lambda i, j: (i, j), 1),
        "symmetric determinant, 6×6": leibniz(6, lambda i, j: (min(i, j), max(i, j)), -1),
        "Toeplitz determinant, 7×7": leibniz(7, lambda i, j: (i - j,), -1),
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
        "determinant, 6×6": leibniz(6, lambda i, j: (i, j), -1),
        "resultant, degrees 4 and 3": resultant(4, 3),
        "resultant, degrees 5 and 4": resultant(5, 4),
    }
    return {name: str(polynomial) for name, polynomial in made.items()}


class Steps:
    """A program of single operations, in which equal ones are written once."""

    def __init__(self) -> None:
        self.names: dict[tuple[str, str, str], str] = {}

    def __call__(self, left: str, operator: str, right: str) -> str:
        if operator == "*" and "1" in (left, right):
            return left if right == "1" else right
        if operator in "+*":
            left, right = sorted((left, right))
        return self.names.setdefault((left, operator, right), f"s{len(self.names)}")

    def text(self, outputs: list[str]) -> str:
        lines = [f"{name} = {' '.join(step)}" for step, name in self.names.items()]
        return "\n".join(lines + [f"out{number} = {it}" for number, it in enumerate(outputs, 1)])

    def forward(self, outputs: list[str], by: list[str]) -> list[str]:
        """Adds the steps of forward differentiation, and returns the outputs' derivatives."""
        slopes = {name: {name: "1"} for name in by}
        for (left, operator, right), name in list(self.names.items()):
            own, other = dict(slopes.get(left, {})), slopes.get(right, {})
            if operator == "*":
                own = {it: self(slope, "*", right) for it, slope in own.items()}
            if operator in "*/":
                factor = left if operator == "*" else name
                other = {it: self(slope, "*", factor) for it, slope in other.items()}
            sign = "+" if operator in "+*" else "-"
            for it, slope in other.items():
                alone = slope if sign == "+" else f"(-{slope})"
                own[it] = self(own[it], sign, slope) if it in own else alone
            if operator == "/":
                own = {it: self(slope, "/", right) for it, slope in own.items()}
            slopes[name] = own
        return [slope for output in outputs for slope in slopes[output].values()]


def camera_chain(links: int, points: int) -> tuple[str, list[str], str]:
    """Points that pass through rigid motions into a pinhole camera.

    Returns the residuals, the motions' variables, and the Jacobian by those in forward mode.
    """
    step = Steps()

    def cross(a: list[str], b: list[str]) -> list[str]:
        pairs = [(step(a[i - 2], "*", b[i - 1]), step(a[i - 1], "*", b[i - 2])) for i in range(3)]
        return [step(first, "-", second) for first, second in pairs]

    def added(*vectors: list[str]) -> list[str]:
        columns = zip(*vectors, strict=True)
        return [functools.reduce(lambda a, b: step(a, "+", b), column) for column in columns]

    parts = ["qw", "qx", "qy", "qz", "tx", "ty", "tz"]
    motions = [[f"{part}{link}" for part in parts] for link in range(links)]
    residuals = []
    for k in range(points):
        point = [f"{name}{k}" for name in "xyz"]
        for w, *rest in motions:
            once = [step("2", "*", part) for part in cross(rest[:3], point)]
            point = added(point, [step(w, "*", it) for it in once], cross(rest[:3], once), rest[3:])
        for part, seen in zip(point[:2], "uv", strict=True):
            residuals.append(step(step("f", "*", step(part, "/", point[2])), "-", f"{seen}{k}"))
    plain, by = step.text(residuals), [name for motion in motions for name in motion]
    return plain, by, step.text(residuals + step.forward(residuals, by))
