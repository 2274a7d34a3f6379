"""The parts of a compiled function that `sympy.lambdify` computes, such as a `Piecewise`."""

from collections.abc import Callable
from typing import Any

import numpy as np
import sympy
from sympy.core.function import AppliedUndef

from ._arrays import as_floats
from ._errors import InputError, UnsupportedError
from ._objects import abridged

# An argument of these kinds is looked into, and not broadcast.
CONTAINERS = (sympy.MatrixSymbol, sympy.IndexedBase, sympy.DeferredVector)


class OpaqueParts:
    """Computes the kernel's further inputs from the function's arguments."""

    def __init__(
        self, parts: dict[str, Any], arguments: list[str], objects: dict[str, Any], modules: Any
    ) -> None:
        self.names = list(parts)
        self._modules = modules
        by_name = {str(it): it for part in parts.values() for it in part.free_symbols}
        symbols = [objects.get(name, by_name.get(name, sympy.Dummy())) for name in arguments]
        self._is_container = [isinstance(symbol, CONTAINERS) for symbol in symbols]
        # SymPy's code tells symbols apart by name alone, so each gets one of its own.
        self._symbols = [
            symbol if is_container else sympy.Symbol(f"_argument_{position}")
            for position, (symbol, is_container) in enumerate(
                zip(symbols, self._is_container, strict=True)
            )
        ]
        renaming = dict(zip(symbols, self._symbols, strict=True))
        self._parts = [part.xreplace(renaming) for part in parts.values()]
        for part, original in zip(self._parts, parts.values(), strict=True):
            self._refuse_unbound(part, original, {str(symbol) for symbol in symbols})
        self._function = self._compile()

    def _refuse_unbound(self, part: Any, original: Any, argument_names: set[str]) -> None:
        if original is sympy.I:
            raise UnsupportedError(
                "the formula has `I`, and the function computes with real numbers",
                "`sympy.lambdify(args, exprs, cse=pathsum.cse)` takes complex numbers",
            )
        bound = {symbol.name for symbol in self._symbols}
        for name in sorted(it.name for it in part.free_symbols):
            if name.partition("[")[0] not in bound:
                is_namesake = name in argument_names
                hint = "an argument has that name, but other assumptions" if is_namesake else None
                raise InputError(f"`{name}` is not among the arguments", hint)
        tables = self._modules if isinstance(self._modules, list | tuple) else [self._modules]
        defined = {name for table in tables if isinstance(table, dict) for name in table}
        for call in part.atoms(AppliedUndef):
            if not hasattr(call, "_imp_") and call.name not in defined:
                raise InputError(
                    f"`{call.name}` is an undefined function, in `{abridged(original)}`",
                    "list its call among the arguments, or define it in `modules`",
                )

    def _compile(self) -> Callable[..., list[Any]]:
        modules = self._modules if self._modules != "math" else None
        if isinstance(modules, dict):
            modules = [modules, "numpy"]
        try:
            return sympy.lambdify(self._symbols, self._parts, modules)  # type: ignore[no-any-return]
        except (NotImplementedError, ValueError) as error:
            cause = str(error).strip().splitlines()[0]
            raise UnsupportedError(
                f"SymPy has no code for a part of the formula: {cause}"
            ) from None

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_function"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._function = self._compile()

    def added_to(self, named: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
        """The kernel's inputs. A container is of no use to it, and has a zero in its place."""
        arguments: list[Any] = []
        inputs: list[tuple[str, Any]] = []
        for (name, value), is_container in zip(named, self._is_container, strict=True):
            if is_container:
                arguments.append(np.asarray(value))
                inputs.append((name, 0.0))
            else:
                floats = as_floats(name, value)
                # An integer may be an index, or the limit of a sum.
                arguments.append(value if isinstance(value, int | np.integer) else floats)
                inputs.append((name, floats))
        try:
            with np.errstate(all="ignore"):
                values = self._function(*arguments)
        except NameError as error:
            raise UnsupportedError(f"SymPy has no code for `{error.name}`") from None
        return inputs + [(name, _real(it)) for name, it in zip(self.names, values, strict=True)]


def _real(value: Any) -> Any:
    """Some of SciPy's functions are complex in type where they are real in value."""
    return np.real(value) if np.iscomplexobj(value) and not np.any(np.imag(value)) else value
