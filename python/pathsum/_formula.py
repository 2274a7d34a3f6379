"""Results as text, for callers who gave no SymPy objects."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Self

from . import _native
from ._errors import LimitError, noted
from ._scope import Scope

# Written out, a formula can be longer than any memory. A longer one gets lines `t1 = …`.
MOST_TEXT_BYTES = 1 << 20
# MathJax takes seconds beyond this.
MOST_LATEX_BYTES = 20_000


class Size(NamedTuple):
    """The sizes of a formula, or of several together."""

    terms: int
    """Occurrences of variables as written out."""
    plus: int
    """Binary `+` and `-` as written out."""
    operations: int
    """Steps of a program that computes each distinct part once."""
    depth: int
    """The longest chain of those steps."""


class Context(NamedTuple):
    """What decides how the names in a text are read."""

    texts: Sequence[str] = ()
    graph: _native.Graph | None = None
    functions: Sequence[str] = ()
    outputs: Sequence[str] = ()


class Formula(str):
    """The text of an expression, or of a program with a line for each output.

    It is a `str` that remembers what it means: pathsum and `sympy.sympify` take it without
    reading it again, and a notebook typesets it. `parse` makes one.
    """

    _program: _native.Program
    _has_decimals: bool
    _style: str

    def __new__(cls, program: _native.Program, has_decimals: bool, style: str = "text") -> Self:
        try:
            text, _ = program.write(style, decimals=has_decimals, most_bytes=MOST_TEXT_BYTES)
        except LimitError:
            style = "shared"
            text, _ = program.write(style, decimals=has_decimals)
        self = super().__new__(cls, text)
        self._program, self._has_decimals, self._style = program, has_decimals, style
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._program, self._has_decimals, self._style)

    @property
    def size(self) -> Size:
        """Its terms, plus signs, operations and depth."""
        return Size(*self._program.size())

    @property
    def variables(self) -> list[str]:
        """The names of its variables, with `a2` before `a10`."""
        return self._program.variables

    @property
    def outputs(self) -> dict[str, Formula]:
        """Each output under its name. An expression has the one output `out`."""
        outputs = (Formula(it, self._has_decimals, self._style) for it in self._program.split())
        return dict(zip(self._program.outputs, outputs, strict=True))

    def to_sympy(self) -> Any:
        """The expression with a plain `Symbol` for each name, or a dict of several outputs."""
        from ._to_sympy import export

        values = export(self._program, Scope())
        return dict(zip(self._program.outputs, values, strict=True)) if values[1:] else values[0]

    def _sympy_(self) -> Any:
        import sympy

        value = self.to_sympy()
        return sympy.Tuple(*value.values()) if isinstance(value, dict) else value

    def _repr_latex_(self) -> str | None:
        return latex(self._program, self._has_decimals)


def latex(program: _native.Program, has_decimals: bool) -> str | None:
    """The program for a notebook to typeset, unless it is too long."""
    try:
        text, _ = program.write("latex", decimals=has_decimals, most_bytes=MOST_LATEX_BYTES)
    except LimitError:
        return None
    return f"$\\displaystyle {text}$"


def parse(text: str, *, functions: Iterable[str] = (), outputs: Iterable[str] = ()) -> Formula:
    """Reads a formula or a program, in any syntax that the command line reads.

    Every function reads strings by itself, so this is needed only for its options.

    Args:
        text: The formula, or lines `name = formula`.
        functions: Names that are unknown functions wherever they stand before a bracket.
        outputs: The definitions to keep. By default they are those that no later line uses.

    >>> parse("t = a + b; f = t*t; g = 2*t", outputs=["f"]).size.operations
    2
    """
    context = Context(functions=_listed(functions), outputs=_listed(outputs))
    return Formula(*noted(_native.read_program(text, context)))


def _listed(names: Iterable[str]) -> list[str]:
    return names.replace(",", " ").split() if isinstance(names, str) else list(names)
