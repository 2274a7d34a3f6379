"""Calling a kernel on NumPy's arrays."""

import math
import weakref
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, UnsupportedError
from ._layout import Layout
from ._objects import abridged, is_from

Floats = NDArray[np.float64]

# The system takes longer to hand out fresh pages than most formulas take to fill them. So the
# memory of results that nobody holds any longer is kept, within these sizes. Two blocks serve the
# loop `r = f(x)`, in which the last result lives until the next has been made.
FEWEST_KEPT_VALUES, MOST_KEPT_VALUES = 1 << 15, 1 << 24
_spare_blocks: deque[Floats] = deque(maxlen=2)
VALUES_IN_CACHE_LINE = 8


def evaluate(
    fill: Callable[[list[Floats], Floats], None],
    named: list[tuple[str, Any]],
    outputs: int,
    layout: Layout,
) -> Any:
    """Broadcasts the inputs without copying them, and lays out the results."""
    arrays = [as_floats(name, value) for name, value in named]
    shape = _common_shape(arrays, [name for name, _ in named])
    large = [array for array in arrays if array.size > 1]
    # In Fortran's order the points lie side by side too, once every axis is turned round.
    is_turned = len(shape) > 1 and all(
        it.shape == shape and it.flags.f_contiguous and not it.flags.c_contiguous for it in large
    )
    columns = []
    for array in arrays:
        if array.size == 1:
            columns.append(array.reshape(1))
        elif is_turned:
            columns.append(array.T)
        else:
            columns.append(array if array.shape == shape else np.broadcast_to(array, shape))
    results = _allocate((outputs, *(shape[::-1] if is_turned else shape)))
    fill(columns, results)
    if is_turned:
        results = results.transpose(0, *range(len(shape), 0, -1))
    return layout.fill(
        results if shape else results.tolist(),
        lambda entries, axes: np.asarray(entries).reshape(axes + shape),
    )


def _allocate(shape: tuple[int, ...]) -> Floats:
    count = math.prod(shape)
    if not FEWEST_KEPT_VALUES <= count <= MOST_KEPT_VALUES:
        return np.empty(shape)
    try:
        block = _spare_blocks.pop()
    except IndexError:
        block = np.empty(0)
    if not count <= block.size - VALUES_IN_CACHE_LINE <= 2 * count:
        block = np.empty(count + VALUES_IN_CACHE_LINE)
    start = -(block.ctypes.data // block.itemsize) % VALUES_IN_CACHE_LINE
    # Every view of an array that was made from a `memoryview` keeps that array alive.
    owner = np.frombuffer(block[start : start + count].data)
    weakref.finalize(owner, _spare_blocks.append, block)
    return owner.reshape(shape)


def as_floats(name: str, value: Any) -> Floats:
    """The value itself if it is an aligned array of native doubles, and otherwise a copy."""
    if type(value) is np.ndarray and value.dtype == np.float64 and value.flags.aligned:
        return value
    if is_from(value, "numpy.ma", "MaskedArray"):
        raise UnsupportedError(f"`{name}` is a masked array", "`.filled(numpy.nan)` keeps its gaps")
    array = np.asarray(value)
    if array.dtype.kind == "c":
        raise UnsupportedError(
            f"`{name}` is complex, and the function computes with real numbers",
            "`sympy.lambdify(args, exprs, cse=pathsum.cse)` takes complex numbers",
        )
    is_plain = array.dtype.kind in "biuf"
    # NumPy would read `None` as NaN, and parse a string.
    if is_plain or (array.dtype == object and all(hasattr(it, "__float__") for it in array.flat)):
        try:
            return np.require(array, np.float64, "A")
        except (TypeError, OverflowError):
            pass
    raise UnsupportedError(
        f"`{name}` is `{abridged(value)}`, and not real numbers that `float64` can hold"
    )


def _common_shape(arrays: list[Floats], names: list[str]) -> tuple[int, ...]:
    shapes = {array.shape: name for array, name in zip(arrays, names, strict=True) if array.shape}
    try:
        return np.broadcast_shapes(*shapes) if len(shapes) > 1 else next(iter(shapes), ())
    except ValueError:
        listed = ", ".join(f"`{name}` has {shape}" for shape, name in shapes.items())
        raise InputError(f"the shapes do not broadcast: {listed}") from None
