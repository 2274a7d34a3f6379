"""Runs the Python, NumPy and Fortran that `pathsum expr` writes, against values worked out here.

`cargo test` does the same for C and Rust; it cannot count on these tools being there.
"""

import math
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

PATHSUM = sys.argv[1]
LABELS = ["on time", "On Time", "on_time", "for", "t1", "x<y & z", "=1+1", "Fraction", "np", "real"]
LABELS += ['a"b\\', "ﬁ", "fi", "α", "😀", "long " * 40]

Weight = Callable[[str], Any]
# The text of a program, and its outputs for some weights.
Case = tuple[str, Callable[[Weight], Sequence[Any]]]


def quoted(label: str) -> str:
    return '"' + label.replace("\\", "\\\\").replace('"', '\\"') + '"'


def weight(label: str) -> Fraction:
    """Fortran's driver works out the same from the names that it is given."""
    code = 7
    for byte in label.rstrip().encode():
        code = (code * 31 + byte) % 61
    return Fraction(code + 1, 16)


def blend(a: float, b: float) -> float:
    return a + 2 * b


def arithmetic(w: Weight) -> list[Any]:
    p, q, r = map(w, "pqr")
    return [p / (q * r) - (q - r) + (p**2) ** 3, p * 8 / 125 - 1 / q**2 + Fraction(5, 6), -p * q, 7]


def continued_fraction(w: Weight) -> list[Any]:
    value = w("q")
    for _ in range(300):
        value = 1 + w("p") / value
    return [value]


def fibonacci_path_sum(w: Weight) -> list[Any]:
    before, current = 0, 1
    for v in range(1, 200):
        before, current = current, current * w(f"a{v}") + before * w(f"b{v - 1}")
    return [current]


def recurrence(w: Weight) -> list[Any]:
    states = [w("x")]
    for step in range(1, 1201):
        states.append(math.cos(states[-1]) / 2 + states[-1] * states[step // 2] / 9)
    return states[400::400]


def calls(w: Weight) -> list[Any]:
    x, y = float(w("x")), float(w("y"))
    return [
        math.sin(x) + 2 * math.cos(y) + 3 * math.tan(x),
        math.asin(x / 9) + 2 * math.acos(y / 9) + 3 * math.atan(x) + 4 * math.atan2(x, -y),
        math.sinh(x) + 2 * math.cosh(y) + 3 * math.tanh(x) + math.erf(y) * math.pi,
        math.exp(x) * math.log(y) + math.sqrt(2) + x**y + 2 ** (1 / 3),
        x - 1 + 2 * min(x, y) + 3 * max(x, y),
        blend(x, y) / blend(y, 1),
    ]


RATIONAL: list[Case] = [
    ("[p/(q*r) - (q - r) + (p^2)^3, (2/5)^3*p - q^-2 + 2^-1 + 3/9, p*-q, 7]", arithmetic),
    ("7", lambda _: [7]),
    ("0.5*x^2 + 1.5*x", lambda w: [w("x") ** 2 / 2 + 3 * w("x") / 2]),
    ("1 + p/(" * 300 + "q" + ")" * 300, continued_fraction),
    (
        " + ".join(f"{k}*{quoted(label)}" for k, label in enumerate(LABELS, 1)),
        lambda w: [sum(k * w(label) for k, label in enumerate(LABELS, 1))],
    ),
    ("fib:200", fibonacci_path_sum),
]
WITH_CALLS: list[Case] = [
    (
        """[sin(x) + 2*cos(y) + 3*tan(x),
        asin(x/9) + 2*acos(y/9) + 3*atan(x) + 4*atan2(x, -y),
        sinh(x) + 2*cosh(y) + 3*tanh(x) + erf(y)*pi,
        exp(x)*log(y) + sqrt(2) + x^y + 2^(1/3),
        abs(-x) + sign(-y) + sign(x - x) + 2*min(x, y) + 3*max(x, y),
        blend(x, y)/blend(y, 1)]""",
        calls,
    ),
    (
        "s0 = x\n"
        + "".join(f"s{k} = cos(s{k - 1})/2 + s{k - 1}*s{k // 2}/9\n" for k in range(1, 1201))
        + "[s400, s800, s1200]",
        recurrence,
    ),
]

FORTRAN_DRIVER = """
pure double precision function blend(a, b)
  double precision, intent(in) :: a, b
  blend = a + 2 * b
end function

program main
  use pathsum_module
  implicit none
  double precision :: values(size(pathsum_variables)), outputs({count})
  integer :: i, j, code
  do i = 1, size(values)
    code = 7
    do j = 1, len_trim(pathsum_variables(i))
      code = mod(code * 31 + ichar(pathsum_variables(i)(j:j)), 61)
    end do
    values(i) = (code + 1) / 16d0
  end do
  {call}
  print '(es30.17e3)', outputs
end program
"""


def generated(text: str, language: str) -> str:
    command = [PATHSUM, "expr", text, "--format", language]
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


def run_module(text: str, language: str, weights: Weight) -> list[Any]:
    module: dict[str, Any] = {"blend": blend}
    exec(generated(text, language), module)
    result = module["pathsum"](*map(weights, module["PATHSUM_VARIABLES"]))
    return list(result) if "PATHSUM_OUTPUTS" in module else [result]


def run_fortran(text: str, count: int) -> list[float]:
    call = "outputs = pathsum(values)" if count == 1 else "call pathsum(values, outputs)"
    source = generated(text, "fortran") + FORTRAN_DRIVER.format(count=count, call=call)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.f90").write_text(source, encoding="utf-8")
        flags = ["-std=f2008", "-pedantic", "-Werror", "-fcheck=bounds"]
        subprocess.run(["gfortran", *flags, "main.f90", "-o", "main"], cwd=folder, check=True)
        return [float(word) for word in subprocess.check_output([Path(folder, "main")]).split()]


def require(holds: bool, language: str, text: str) -> None:
    if not holds:
        sys.exit(f"the generated {language} is wrong for {text[:60]}")


def is_close(found: Sequence[Any], expected: Sequence[Any]) -> bool:
    pairs = zip(found, expected, strict=True)
    return all(math.isclose(a, b, rel_tol=1e-11) for a, b in pairs)


def check_numpy(text: str, outputs: Callable[[Weight], Sequence[Any]]) -> None:
    """At two points, of which the second has half the weights."""
    arrays = run_module(text, "numpy", lambda label: float(weight(label)) * np.array([1, 0.5]))
    columns = np.array([np.broadcast_to(array, 2) for array in arrays]).T
    require(columns.dtype == np.float64, "NumPy", text)
    require(is_close(columns[0], outputs(weight)), "NumPy", text)
    require(is_close(columns[1], outputs(lambda label: weight(label) / 2)), "NumPy", text)


def main() -> None:
    huge: Case = ("1e5000*p", lambda w: [10**5000 * w("p")])
    for text, outputs in [*RATIONAL, huge]:
        require(run_module(text, "python", weight) == outputs(weight), "exact Python", text)
    for text, outputs in RATIONAL + WITH_CALLS:
        expected = outputs(weight)
        floats = run_module(text, "python", lambda label: float(weight(label)))
        require(is_close(floats, expected), "Python", text)
        check_numpy(text, outputs)
        require(is_close(run_fortran(text, len(expected)), expected), "Fortran", text)
    print(f"generated Python, NumPy and Fortran: {len(RATIONAL + WITH_CALLS)} programs agree")


main()
