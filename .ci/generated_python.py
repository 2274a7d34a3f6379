"""Runs what `--format python` prints, and compares it with values worked out here.

The Rust tests do the same for C and Rust; they cannot count on a Python being there.
"""

import subprocess
import sys
from fractions import Fraction

PATHSUM = sys.argv[1]
LABELS = ["on time", "on_time", "for", "t1", "x<y & z", "=1+1", "Fraction", 'a"b\\', "two\nlines", "ﬁ", "fi", "😀"]


def quoted(label):
    return '"' + label.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def weight(label):
    return Fraction(int.from_bytes(label.encode(), "big"), 7)


def continued_fraction(x, y):
    for _ in range(300):
        y = 1 + x / y
    return y


def fibonacci_path_sum(n):
    before, current = 0, 1
    for v in range(1, n):
        before, current = current, current * weight(f"a{v}") + before * weight(f"b{v - 1}")
    return current


p, q, r = map(weight, "pqr")
CASES = {
    "p/(q*r) + (p - (q - r)) + (-p)^2 + (p^2)^3": p / (q * r) + (p - (q - r)) + (-p) ** 2 + (p**2) ** 3,
    "(2/5)^3*p - q^-2 + 2^-1 + 3/9": Fraction(8, 125) * p - 1 / q**2 + Fraction(5, 6),
    "7": 7,
    "1e5000*p": 10**5000 * p,
    "1 + p/(" * 300 + "q" + ")" * 300: continued_fraction(p, q),
    " + ".join(f"{k}*{quoted(label)}" for k, label in enumerate(LABELS, 1)): sum(
        k * weight(label) for k, label in enumerate(LABELS, 1)
    ),
    "fib:200": fibonacci_path_sum(200),
}

for text, expected in CASES.items():
    module = {}
    exec(subprocess.check_output([PATHSUM, "expr", text, "--format", "python"], text=True), module)
    value = module["pathsum"](*map(weight, module["PATHSUM_VARIABLES"]))
    if value != expected:
        sys.exit(f"the generated Python is wrong for {text[:60]}")
print(f"generated Python: {len(CASES)} functions agree")
