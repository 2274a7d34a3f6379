"""`lambdify`."""

from __future__ import annotations

import keyword
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Self

from . import _native
from ._cse import fewest_operations
from ._errors import InputError, UnsupportedError
from ._formula import Size, latex
from ._inputs import Given, Inputs
from ._layout import Layout, flatten
from ._objects import abridged, is_from
from ._scope import Reading
from ._shorten import Effort

if TYPE_CHECKING:
    import inspect

    from ._opaque import OpaqueParts

# The names in `modules` that mean arithmetic on doubles.
MODULES = {"numpy", "scipy", "math", "numexpr"}


@dataclass(frozen=True)
class Plan:
    """All that a `Lambdified` is made of."""

    program: _native.Program
    written: _native.Program
    arguments: Sequence[Layout]
    """Where each argument's values stand among `inputs`."""
    inputs: list[str]
    parameters: list[str]
    results: Layout
    opaque: OpaqueParts | None


class Lambdified(_native.Kernel):
    """A function of numbers or NumPy arrays, which `lambdify` makes.

    Threads may call it at the same time, and it can be pickled.
    """

    _plan: Plan
    __name__: str

    def __new__(cls, plan: Plan) -> Self:
        is_flat = all(it.make is None or it.shape or it.is_flat for it in plan.arguments)
        lengths = [it.stop - it.start if it.make else None for it in plan.arguments]
        alarmed = None if plan.program == plan.written else _with_alarm(plan.program)
        self = super().__new__(
            cls,
            alarmed or plan.program,
            alarmed and plan.written,
            plan.inputs + (plan.opaque.names if plan.opaque else []),
            lengths if is_flat and not plan.opaque else None,
            _packing(plan.results),
        )
        self._plan = plan
        self.__name__ = "lambdified"
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._plan,)

    @property
    def before(self) -> Size:
        """The size of the formulas as they were given."""
        return Size(*self._plan.written.size())

    @property
    def after(self) -> Size:
        """The size of the program that is run."""
        return Size(*self._plan.program.size())

    @property
    def __signature__(self) -> inspect.Signature:
        """`scipy.optimize.curve_fit` counts the parameters by it."""
        from inspect import Parameter, Signature

        kind = Parameter.POSITIONAL_OR_KEYWORD
        return Signature([Parameter(name, kind) for name in self._plan.parameters])

    def __repr__(self) -> str:
        parameters = abridged(", ".join(self._plan.parameters))
        return f"<pathsum function of ({parameters}), in {self.after.operations} operation(s)>"

    def _repr_latex_(self) -> str | None:
        return latex(self._plan.program, has_decimals=True)

    def _broadcast(self, *args: Any, **kwargs: Any) -> Any:
        """Answers any call that is not of plain numbers."""
        from ._arrays import evaluate

        plan = self._plan
        if kwargs or len(args) != len(plan.parameters):
            args = self.__signature__.bind(*args, **kwargs).args
        values: list[Any] = []
        for layout, argument, name in zip(plan.arguments, args, plan.parameters, strict=True):
            _unpack(layout, argument, name, values)
        named = list(zip(plan.inputs, values, strict=True))
        if plan.opaque:
            named = plan.opaque.added_to(named)
        return evaluate(self._fill, named, len(plan.program.outputs), plan.results)


def lambdify(
    args: Any,
    exprs: Any,
    modules: Any = None,
    *,
    cse: object = True,
    effort: Effort | None = "quick",
    assume: Any = None,
    seed: int = 0,
) -> Lambdified:
    """Shortens formulas, and compiles them to a function of numbers or NumPy arrays.

    The function computes in `float64`, and broadcasts every result to the shape of all its
    arguments. A division by zero, or an argument outside a function's domain, gives an infinity
    or NaN as in NumPy. Parts that pathsum cannot compile, such as `Piecewise` or `besselj`, are
    computed by `sympy.lambdify` and handed in.

    Args:
        args: A symbol or a list of them. An item may be a name, `q(t)` or its derivative, or a
            list or matrix of symbols, which then takes a sequence.
        exprs: One formula, a list, tuple, dict or matrix of them, or a graph. A matrix gives an
            array, whose first two axes are the matrix's.
        modules: Handed to `sympy.lambdify` for the parts that it computes.
        cse: Has no effect, and is taken so that a call of `sympy.lambdify` needs no change.
        effort: How much work to spend on shortening. `None` compiles the formulas as they are.
        assume: An equation between polynomials, or a list of them, that the arguments satisfy.
        seed: Seeds every random choice of the search.

    >>> f = lambdify(["x", "y"], "x^2 + x*y")
    >>> f(2, 3)
    10.0
    >>> f([1, 2, 3], 1)
    array([ 2.,  6., 12.])
    """
    _refuse_other_arithmetic(modules)
    given = Given.of(exprs, is_dense=True)
    inputs = Inputs(Reading(is_real=True, opens_calls=False), given, assume=assume)
    symbols: list[Any] = []
    listed = _listed(args)
    arguments = [flatten(argument, symbols) for argument in listed]
    names = [inputs.variable(symbol) for symbol in symbols]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise InputError(f"`{twice}` is among the arguments twice")

    loaded = inputs.load(given)
    written = program = loaded.program()
    opaque = _opaque_parts(written, names, inputs, modules)
    if effort is not None:
        options = {"cost": "time", "effort": effort, "seed": seed, "keep_order": False}
        program = fewest_operations(written, {**options, "relations": inputs.relations})
        if not set(program.variables) <= {*names, *written.variables}:
            program = fewest_operations(written, options)  # A relation brought in a stranger.
    parameters = _parameters(arguments, names)
    return Lambdified(Plan(program, written, arguments, names, parameters, loaded.layout, opaque))


def _listed(args: Any) -> list[Any]:
    if isinstance(args, str):
        return [*args.replace(",", " ").split()]
    if isinstance(args, set | frozenset):
        raise UnsupportedError("`args` is a set, which has no order", "give a list")
    return [args] if flatten(args, []).make is None else list(args)


def _refuse_other_arithmetic(modules: Any) -> None:
    for module in modules if isinstance(modules, list | tuple) else [modules]:
        if isinstance(module, dict):
            if replaced := sorted({name.lower() for name in module} & {*_native.FUNCTIONS}):
                raise UnsupportedError(f"`{replaced[0]}` is compiled, and cannot be replaced")
        elif module is not None and (name := getattr(module, "__name__", module)) not in MODULES:
            raise UnsupportedError(
                f"the function computes in float64, and not with `{name}`",
                "`sympy.lambdify(args, exprs, modules, cse=pathsum.cse)` takes any module",
            )


def _opaque_parts(
    program: _native.Program, names: list[str], inputs: Inputs, modules: Any
) -> OpaqueParts | None:
    objects = inputs.scope.variables.objects
    given = set(names)
    missing = [name for name in program.variables if name not in given]
    has_containers = any(
        is_from(objects.get(name), "sympy", "MatrixSymbol", "IndexedBase", "DeferredVector")
        for name in names
    )
    if not missing and not has_containers:
        return None
    if text := next((name for name in missing if name not in objects), None):
        raise InputError(f"`{text}` is not among the arguments")
    from ._opaque import OpaqueParts

    return OpaqueParts({name: objects[name] for name in missing}, names, objects, modules)


def _parameters(arguments: list[Layout], names: list[str]) -> list[str]:
    """A distinct identifier for each argument."""
    parameters: dict[str, None] = {}
    for position, layout in enumerate(arguments):
        name = "" if layout.make else names[layout.start]
        if not name.isidentifier() or keyword.iskeyword(name):
            name = f"arg_{position}"
        while name in parameters:
            name += "_"
        parameters[name] = None
    return list(parameters)


def _with_alarm(program: _native.Program) -> _native.Program | None:
    """The program with one more output: the product of all that can make a result infinite.

    That is each divisor, and each call that can overflow. `None` if it has neither.
    """
    parts, outputs = program.parts()
    factors = set()
    for position, (kind, payload, operands) in enumerate(parts):
        if kind == "div" or (kind == "power" and payload < 0):
            factors.add(operands[-1])
        elif kind == "call" and payload in ("exp", "sinh", "cosh", "pow"):
            factors.add(position)
    varying = sorted(factor for factor in factors if parts[factor][0] != "number")
    if not varying:
        return None
    alarm = varying[0]
    for factor in varying[1:]:
        parts.append(("mul", None, [alarm, factor]))
        alarm = len(parts) - 1
    positions = [*(position for _, position in outputs), alarm]
    return _native.Program(parts, [(str(number), it) for number, it in enumerate(positions)])


def _packing(results: Layout) -> tuple[str, object]:
    """How the kernel is to return its values when it answers by itself."""
    if results.make is None:
        return "scalar", None
    if results.is_flat and results.stop and results.make in (list, tuple):
        return ("list" if results.make is list else "tuple"), None
    if results.shape and results.stop:
        import numpy as np

        return "array", partial(np.empty, results.shape)
    return "other", partial(results.fill, make_array=_array)


def _array(entries: list[float], shape: tuple[int, ...]) -> Any:
    import numpy as np

    return np.array(entries).reshape(shape)


def _unpack(layout: Layout, argument: Any, name: str, values: list[Any]) -> None:
    if layout.make is None:
        values.append(argument)
        return
    count = layout.stop - layout.start if layout.children is None else len(layout.children)
    if layout.shape and tuple(getattr(argument, "shape", ())[: len(layout.shape)]) == layout.shape:
        argument = argument.reshape(count, *argument.shape[len(layout.shape) :])
    if isinstance(argument, str) or not hasattr(argument, "__len__") or len(argument) != count:
        raise InputError(f"the argument `{name}` must be a sequence of {count}")
    if layout.children is None:
        values.extend(argument)
        return
    for child, item in zip(layout.children, argument, strict=True):
        _unpack(child, item, name, values)
