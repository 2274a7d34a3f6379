import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Self, TypeAlias, TypedDict, final, type_check_only

from typing_extensions import disjoint_base

__all__ = [
    "FUNCTIONS",
    "VERSION",
    "Graph",
    "Kernel",
    "Program",
    "Relations",
    "check",
    "evaluate",
    "main",
    "read_equation",
    "read_file",
    "read_program",
    "shorten",
]

FUNCTIONS: list[str]
VERSION: str

_Part: TypeAlias = tuple[str, Any, Sequence[int]]
_Entry: TypeAlias = Fraction | list[list[Fraction]]

@final
class Program:
    def __new__(cls, parts: Iterable[_Part], outputs: Sequence[tuple[str, int]]) -> Self: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __getnewargs__(self) -> tuple[list[_Part], list[tuple[str, int]]]: ...
    def parts(self) -> tuple[list[_Part], list[tuple[str, int]]]: ...
    @property
    def outputs(self) -> list[str]: ...
    @property
    def variables(self) -> list[str]: ...
    @property
    def has_calls(self) -> bool: ...
    def size(self) -> tuple[int, int, int, int]: ...
    def split(self) -> list[Program]: ...
    def write(
        self, format: str, *, decimals: bool, most_bytes: int | None = None, name: str | None = None
    ) -> tuple[str, list[str]]: ...
    def jacobian(self, by: Sequence[str]) -> Program: ...
    def expand(self) -> Program: ...
    def factor(self) -> Program: ...

@final
class Graph:
    def __new__(
        cls,
        edges: Sequence[tuple[str, str, str | None, Fraction | None]],
        sources: Sequence[str],
        sinks: Sequence[str],
    ) -> Self: ...
    @staticmethod
    def family(text: str) -> Graph | None: ...
    def edges(self) -> list[tuple[str, str, str, Fraction | None]]: ...
    @property
    def labels(self) -> list[str]: ...
    @property
    def sources(self) -> list[str]: ...
    @property
    def sinks(self) -> list[str]: ...
    @property
    def vertex_count(self) -> int: ...
    @property
    def edge_count(self) -> int: ...
    def path_count(self) -> int: ...
    def paper_methods(self) -> list[tuple[str, bool]]: ...
    def program(
        self,
        method: str | None,
        *,
        formulas: Program | None,
        each_pair: bool,
        seed: int,
        most_parts: int | None = None,
    ) -> Program: ...
    def svg(self) -> str: ...

@final
class Relations:
    def __new__(cls, equations: Sequence[tuple[Program, Program]]) -> Self: ...

@disjoint_base
class Kernel:
    def __new__(
        cls,
        short: Program,
        written: Program | None,
        inputs: Sequence[str],
        arguments: Sequence[int | None] | None,
        packing: tuple[str, object],
    ) -> Self: ...
    def __call__(self, *args: Any, **kwargs: Any) -> Any: ...
    def _fill(self, inputs: Sequence[object], results: object) -> None: ...

@type_check_only
class Evidence(TypedDict):
    point: list[tuple[str, _Entry]]
    left: _Entry
    right: _Entry
    output: str | None
    modulus: int | None
    error_bound: Fraction | None
    functions: list[tuple[str, str]]

@type_check_only
class Outcome(TypedDict):
    kind: str
    witness: Evidence | None
    error_bound_log2: int | None
    reason: str | None

@type_check_only
class Found(TypedDict):
    program: Program
    verdict: Outcome
    stop_reason: str
    keeps_order: bool
    unchecked: str | None
    far_worse: list[str]

def main(arguments: Sequence[str]) -> int: ...
def read_program(text: str, context: object) -> tuple[tuple[Program, bool], list[str]]: ...
def read_equation(text: str, context: object) -> tuple[list[Program] | None, list[str]]: ...
def read_file(path: os.PathLike[str]) -> tuple[Graph | str, list[str]]: ...
def check(
    left: Program | Graph, right: Program | Graph, options: Mapping[str, object]
) -> Outcome: ...
def shorten(start: Program, graph: Graph | None, options: Mapping[str, object]) -> Found: ...
def evaluate(
    input: Program | Graph,
    named: Sequence[tuple[str, Fraction]],
    others: Fraction | None,
    domain: str,
) -> list[Fraction | float | bool]: ...
