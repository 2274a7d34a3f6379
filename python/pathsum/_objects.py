"""Telling other packages' objects apart without importing those packages."""

import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction


def is_from(value: object, module: str, *classes: str) -> bool:
    """Whether the value is of one of these classes. If the module is not loaded, it cannot be."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, it) for it in classes))


def is_sympy(value: object) -> bool:
    return is_from(value, "sympy", "Basic")


def is_symengine(value: object) -> bool:
    return is_from(value, "symengine", "Basic")


def is_decimal(value: object) -> bool:
    """Whether it is a float, or another real number that is not written as a fraction."""
    is_inexact = isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)
    return is_inexact or isinstance(value, Decimal) or is_from(value, "symengine", "RealDouble")


def as_fraction(value: object) -> Fraction | None:
    """A finite real number, with a float as the shortest decimal that reads back as it."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal):
        return Fraction(value) if value.is_finite() else None
    if is_from(value, "numpy", "bool_"):
        return Fraction(bool(value))
    if is_from(value, "symengine", "Rational"):
        return Fraction(str(value))
    if is_decimal(value):
        rounded = float(value)  # type: ignore[arg-type]
        return Fraction(repr(rounded)) if math.isfinite(rounded) else None
    return None


def abridged(value: object) -> str:
    """Its text, short enough for a message."""
    most = 60
    try:
        text = str(value)
    except RecursionError:
        return f"{type(value).__name__}(…)"
    return text if len(text) <= most else text[: most - 1] + "…"
