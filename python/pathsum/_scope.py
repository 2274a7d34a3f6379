"""The names under which one call's symbols and functions are known to the library."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

from . import _native

Part: TypeAlias = tuple[str, Any, Sequence[int]]
"""A kind, a payload, and the positions of earlier parts that are its operands."""


@dataclass(frozen=True)
class Reading:
    """How SymPy's expressions are to be read, which depends on what is then done with them."""

    is_real: bool = False
    """Symbols stand for real numbers, whatever their assumptions."""
    opens_calls: bool = True
    """A function that the library lacks is a call with arguments, and not one opaque variable."""
    keeps_floats: bool = False
    """A `Float` is a variable, and not an exact decimal."""
    is_ordered: bool = False
    """Noncommuting symbols are variables too, for work that keeps factors in their order."""


class Names:
    """A distinct name for each of some objects, as near as can be to the one that it wishes."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self.names: dict[Any, str] = {}
        self.objects: dict[str, Any] = {}
        self._copies = dict.fromkeys(reserved, 1)

    def add(self, key: Any, wish: str) -> str:
        if key not in self.names:
            name = wish
            while name in self._copies:
                self._copies[wish] += 1
                name = f"{wish}#{self._copies[wish]}"
            self._copies[name] = 1
            self.names[key], self.objects[name] = name, key
        return self.names[key]


@dataclass
class Scope:
    """What is needed to turn the library's results back into the caller's objects."""

    variables: Names = field(default_factory=Names)
    functions: Names = field(default_factory=lambda: Names(_native.FUNCTIONS))
    """Each is a SymPy class with a number of arguments."""
    foreign: set[tuple[str, str]] = field(default_factory=set)
    """The kinds and names of parts that have a meaning to SymPy which the library does not know."""
    noncommuting: set[str] = field(default_factory=set)
    withholds_identities: bool = False
    """Some known function was passed as unknown, since its argument may lie outside the reals."""
    floats: dict[Fraction, Any] = field(default_factory=dict)
    exact: set[Fraction] = field(default_factory=lambda: {Fraction(0), Fraction(1)})
    """The magnitudes that the input wrote as floats, and those that it wrote exactly."""

    exact_outputs: set[str] = field(default_factory=set)
    """The outputs that had no float, and so must get none."""

    def first_foreign(self, *programs: _native.Program) -> str | None:
        """The name of a part whose meaning is hidden from the library, if there is one."""
        parts = (part for program in programs if self.foreign for part in program.parts()[0])
        return next((name for kind, name, _ in parts if (kind, name) in self.foreign), None)
