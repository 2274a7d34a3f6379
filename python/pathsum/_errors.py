"""Exceptions and warnings."""

import sys
import warnings
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


class Error(Exception):
    """The base of pathsum's exceptions. `message` is the cause, and `hint` what to do about it."""

    def __init__(self, message: str, hint: str | None = None) -> None:
        super().__init__(message, hint)
        self.message = message
        self.hint = hint and _in_python(hint)

    def __str__(self) -> str:
        return self.message + (f"\nhint: {self.hint}" if self.hint else "")


class InputError(Error, ValueError):
    """An input or an option is wrong."""


class ParseError(InputError):
    """A text is wrong at `line` and `column`, which count from 1."""

    def __init__(
        self, message: str, hint: str | None = None, line: int = 1, column: int = 1
    ) -> None:
        super().__init__(message, hint)
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column}: {super().__str__()}"


class UnsupportedError(InputError, TypeError):
    """An input is of a kind that the function cannot take, such as a complex number."""


class LimitError(Error):
    """The work or the result would be too large."""


class EvaluationError(Error, ArithmeticError):
    """An expression has no value."""


class ZeroDivisorError(EvaluationError, ZeroDivisionError):
    """A divisor is zero."""


class InternalError(Error, RuntimeError):
    """pathsum itself is at fault."""


class Note(UserWarning):
    """A guess that could change the answer, or a part of the input that was set aside."""


def note(message: str) -> None:
    """Warns, at the nearest line that is not in this package."""
    package = str(Path(__file__).parent)
    frame, level = sys._getframe(), 1
    while frame.f_back and str(Path(frame.f_code.co_filename).parent) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(_in_python(message), Note, stacklevel=level)


def noted(result: tuple[T, list[str]]) -> T:
    """The value of a native call, once its notes have become warnings."""
    value, notes = result
    for message in notes:
        note(message)
    return value


def _in_python(advice: str) -> str:
    """The library's advice names flags, and two of them are arguments of `parse` here."""
    for flag, argument in (("--function", "functions"), ("--outputs", "outputs")):
        if f"`{flag}" in advice:
            return f"{advice} (here: `pathsum.parse(text, {argument}=[…])`)"
    return advice
