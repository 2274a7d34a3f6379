"""Shorter, proved and faster formulas, for SymPy, NumPy and networkx.

>>> import pathsum
>>> pathsum.shorten("a*x + a*y").expr
'a*(x + y)'
>>> bool(pathsum.check("(a + b)^2", "a^2 + 2*a*b + b^2"))
True

An input is a string, a SymPy or SymEngine expression, a list, dict or matrix of those, a networkx
graph, a `Graph`, or the `pathlib.Path` of a file. A result is of the kind that was given.
"""

from ._algebra import Jacobian, codegen, expand, factor, jacobian
from ._check import Verdict, Witness, check
from ._cse import cse
from ._errors import (
    Error,
    EvaluationError,
    InputError,
    InternalError,
    LimitError,
    Note,
    ParseError,
    UnsupportedError,
    ZeroDivisorError,
)
from ._evaluate import evaluate
from ._formula import Formula, Size, parse
from ._graph import Graph, fibonacci
from ._lambdify import Lambdified, lambdify
from ._methods import Row, compare, path_sum
from ._native import VERSION
from ._shorten import Shortened, shorten

__version__ = VERSION

__all__ = [
    "Error",
    "EvaluationError",
    "Formula",
    "Graph",
    "InputError",
    "InternalError",
    "Jacobian",
    "Lambdified",
    "LimitError",
    "Note",
    "ParseError",
    "Row",
    "Shortened",
    "Size",
    "UnsupportedError",
    "Verdict",
    "Witness",
    "ZeroDivisorError",
    "check",
    "codegen",
    "compare",
    "cse",
    "evaluate",
    "expand",
    "factor",
    "fibonacci",
    "jacobian",
    "lambdify",
    "parse",
    "path_sum",
    "shorten",
]

# Tracebacks then show the public names.
for _name in __all__:
    if _name.endswith(("Error", "Note")):
        globals()[_name].__module__ = __name__
