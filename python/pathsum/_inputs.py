"""From whatever a caller gives to the library's programs and graphs, and back."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._errors import InputError, UnsupportedError, noted
from ._formula import Context, Formula
from ._graph import Graph
from ._layout import Layout, flatten
from ._objects import abridged, as_fraction, is_decimal, is_from, is_symengine, is_sympy
from ._scope import Part, Reading, Scope

if TYPE_CHECKING:
    from ._symengine import Bridge

Dialect = Literal["text", "sympy", "symengine"]


@dataclass(frozen=True)
class Given:
    """An input that has been taken apart, and not yet read."""

    formulas: list[Any]
    layout: Layout

    @staticmethod
    def of(value: Any, *, is_dense: bool = False) -> Given:
        formulas: list[Any] = []
        value = value.expr if is_from(value, "pathsum", "Shortened") else value
        layout = flatten(value, formulas, is_dense=is_dense)
        return Given([_opened(formula) for formula in formulas], layout)

    @property
    def lone(self) -> Any:
        """The input itself, if it is no container."""
        return None if self.layout.make else self.formulas[0]


@dataclass(frozen=True)
class Loaded:
    """An input that has been read."""

    layout: Layout
    dialect: Dialect
    whole: _native.Program | _native.Graph
    formulas: _native.Program | None = None
    """What a graph's labels stand for, unless each is a variable."""
    is_one_text: bool = False
    """Its outputs stay together, as the lines of a program."""

    @property
    def graph(self) -> _native.Graph | None:
        """The graph, if the input is one whose labels are variables."""
        is_plain = self.formulas is None
        return self.whole if isinstance(self.whole, _native.Graph) and is_plain else None

    @property
    def operand(self) -> _native.Program | _native.Graph:
        return self.graph or self.program()

    def program(
        self, method: str | None = None, *, seed: int = 0, each_pair: bool = False
    ) -> _native.Program:
        """A graph is written by `method`, or else swept once, which takes the fewest operations."""
        if isinstance(self.whole, _native.Program):
            return self.whole
        method = "decomposition" if method == "auto" else method
        return self.whole.program(method, formulas=self.formulas, each_pair=each_pair, seed=seed)


class Inputs:
    """The inputs of one call. A name or a symbol means the same in all of them."""

    def __init__(self, reading: Reading, *given: Given, assume: Any = None) -> None:
        self.scope = Scope()
        self.reading = reading
        self.has_decimals = False
        self._bridge: Bridge | None = None
        equations = _equations(assume)
        formulas = [formula for it in given for formula in it.formulas] + equations
        graph = next((it._native for it in formulas if isinstance(it, Graph)), None)
        self._context = Context([it for it in formulas if _is_text(it)], graph)
        # These come first, so that a `q(t)` in a relation is a variable everywhere.
        self.relation_sides = [self._sides(equation) for equation in equations]
        self.relations = _native.Relations(self.relation_sides) if equations else None

    def load(self, given: Given) -> Loaded:
        lone = given.lone
        if isinstance(lone, Graph):
            lone._note_several_ends()
            return self.load_graph(lone)
        if isinstance(lone, str):
            program = self._text(lone)
            layout = Layout.of_dict(program.outputs) if program.outputs[1:] else given.layout
            return Loaded(layout, "text", program, is_one_text=True)
        # A program needs an output, and an empty container will not look at it.
        outputs = dict(zip(given.layout.names(), given.formulas, strict=True)) or {"out": 0}
        return Loaded(given.layout, _dialect(given.formulas), self.program(outputs))

    def load_graph(self, graph: Graph) -> Loaded:
        meanings = {}
        for name, meaning in graph._meanings.items():
            expr = self.as_sympy(meaning) if is_symengine(meaning) else meaning
            if is_sympy(expr) and not expr.is_commutative and not self.reading.is_ordered:
                raise UnsupportedError(
                    f"the label `{name}` does not commute",
                    "`pathsum.path_sum(graph)` gives an expression that keeps the order",
                )
            if not (is_from(expr, "sympy", "Symbol") and self.variable(expr) == name):
                meanings[name] = expr
        formulas = self.program(meanings) if meanings else None
        return Loaded(Layout(0, 1), _dialect(graph._meanings.values()), graph._native, formulas)

    def program(self, outputs: dict[str, Any], reading: Reading | None = None) -> _native.Program:
        """The program with these formulas as its outputs."""
        parts: list[Part] = []
        importer = None
        positions = []
        for name, formula in outputs.items():
            if is_sympy(formula) or is_symengine(formula) or self._is_for_sympy(formula):
                from ._from_sympy import Importer

                importer = importer or Importer(parts, self.scope, reading or self.reading)
                expr = self.as_sympy(formula)
                positions.append(importer.add(expr))
                if not importer.has_float(expr):
                    self.scope.exact_outputs.add(name)
            else:
                parts.append(self._part(formula))
                positions.append(len(parts) - 1)
        return _native.Program(parts, list(zip(outputs, positions, strict=True)))

    def _is_for_sympy(self, formula: object) -> bool:
        """Whether it is a plain number that has to come back as it was."""
        return self.reading.keeps_floats and not isinstance(formula, str | Graph)

    def _part(self, formula: Any) -> Part:
        if (number := as_fraction(formula)) is not None:
            self.has_decimals |= is_decimal(formula)
            return "number", number, ()
        if not isinstance(formula, str | Graph):
            raise UnsupportedError(
                f"the {type(formula).__name__} `{abridged(formula)}` is no formula",
                "give a string, a finite real number, a SymPy expression or a graph",
            )
        program = self.load(Given([formula], Layout(0, 1))).program()
        if program.outputs[1:]:
            raise InputError(f"`{abridged(formula)}` has several outputs, where one is needed")
        return "program", program, ()

    def _text(self, text: str) -> _native.Program:
        if isinstance(text, Formula):
            program, has_decimals = text._program, text._has_decimals
        else:
            program, has_decimals = noted(_native.read_program(text, self._context))
        self.has_decimals |= has_decimals
        return program

    def equation(self, text: str) -> list[_native.Program] | None:
        """The two sides, if the text is an equation."""
        return noted(_native.read_equation(text, self._context))

    def _sides(self, equation: Any) -> tuple[_native.Program, _native.Program]:
        if _is_text(equation):
            if not (sides := self.equation(equation)):
                raise InputError(
                    f"`assume` takes equations, and `{equation}` is none",
                    f"to say that it is zero, write `{equation} = 0`",
                )
            return sides[0], sides[1]
        equation = self.as_sympy(equation) if is_symengine(equation) else equation
        if is_from(equation, "sympy", "Eq"):
            left, right = equation.args
        elif isinstance(equation, Formula) or is_from(equation, "sympy", "Expr"):
            left, right = equation, 0
        else:
            raise InputError(
                f"`assume` takes equations, and `{abridged(equation)}` is none",
                "write `sympy.Eq(left, right)`, since `==` only compares",
            )
        reading = replace(self.reading, opens_calls=False, keeps_floats=False)
        return self.program({"out": left}, reading), self.program({"out": right}, reading)

    def as_sympy(self, value: Any) -> Any:
        import sympy

        if is_symengine(value):
            from ._symengine import Bridge

            self._bridge = self._bridge or Bridge()
            return self._bridge.to_sympy(value)
        try:
            return sympy.sympify(value, strict=True)
        except sympy.SympifyError:
            message = f"the {type(value).__name__} `{abridged(value)}` is no formula"
            raise UnsupportedError(message) from None

    def variable(self, symbol: Any) -> str:
        """The name of a symbol, or of any expression that is to be taken for a variable."""
        if isinstance(symbol, str):
            return str(symbol)
        from ._from_sympy import name_variable

        expr = self.as_sympy(symbol)
        if not expr.free_symbols and not expr.is_Function:
            raise InputError(f"`{abridged(symbol)}` is no variable")
        return name_variable(expr, self.scope, is_free=True)

    def in_dialect(self, values: list[Any], dialect: Dialect) -> list[Any]:
        """SymPy's expressions, or SymEngine's if those were given."""
        if dialect == "symengine" and self._bridge:
            return [self._bridge.from_sympy(value) for value in values]
        return values

    def results(self, program: _native.Program, dialect: Dialect, style: str = "text") -> list[Any]:
        """Each output as an object of the kind that was given."""
        if dialect == "text":
            return [Formula(output, self.has_decimals, style) for output in program.split()]
        from ._to_sympy import export

        return self.in_dialect(export(program, self.scope), dialect)

    def result(self, program: _native.Program, like: Loaded, style: str = "text") -> Any:
        """A program with the outputs of an input, in that input's kind and shape."""
        if like.is_one_text:
            return Formula(program, self.has_decimals, style)
        return like.layout.fill(self.results(program, like.dialect, style))


def _opened(formula: Any) -> Any:
    """A file as its text or graph, and every graph as a `Graph`."""
    if isinstance(formula, os.PathLike):
        formula = noted(_native.read_file(formula))
    elif _is_text(formula):
        formula = _native.Graph.family(formula) or formula
    is_graph = isinstance(formula, _native.Graph) or is_from(formula, "networkx", "Graph")
    return Graph(formula) if is_graph else formula


def _is_text(formula: object) -> bool:
    return isinstance(formula, str) and not isinstance(formula, Formula)


def _equations(assume: Any) -> list[Any]:
    if isinstance(assume, dict):
        raise UnsupportedError("`assume` takes an equation or a list of them, and not a dict")
    equations: list[Any] = []
    flatten(() if assume is None else assume, equations)
    return equations


def _dialect(formulas: Iterable[Any]) -> Dialect:
    dialects = {
        _dialect(it._meanings.values()) if isinstance(it, Graph) else _dialect_of(it)
        for it in formulas
    }
    return "sympy" if "sympy" in dialects else "symengine" if "symengine" in dialects else "text"


def _dialect_of(formula: object) -> Dialect:
    return "sympy" if is_sympy(formula) else "symengine" if is_symengine(formula) else "text"
