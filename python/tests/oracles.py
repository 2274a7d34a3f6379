"""Judges of results that use SymPy alone."""

import random
from collections.abc import Iterable
from typing import Any

import sympy


def put_back(replacements: list[tuple[Any, Any]], reduced: Any) -> Any:
    values: dict[Any, Any] = {}
    for symbol, value in replacements:
        values[symbol] = value.xreplace(values)
    return reduced.xreplace(values)


def agree(left: Any, right: Any) -> bool:
    """Whether two scalars have the same values at complex points that the assumptions allow."""
    chance = random.Random(1)
    for _ in range(3):
        point = {}
        for symbol in sympy.ordered(left.free_symbols | right.free_symbols):
            real, imaginary = (sympy.Rational(chance.randint(-300, 300), 101) for _ in range(2))
            point[symbol] = real if symbol.is_real else real + imaginary * sympy.I
            if symbol.is_positive:
                point[symbol] = abs(real) + 1
        one, other = (side.evalf(40, subs=point) for side in (left, right))
        if abs(one - other) > 1e-25 * (1 + abs(one)):
            return False
    return True


def operations(replacements: list[tuple[Any, Any]], reduced: Iterable[Any]) -> int:
    """A binary step or a call is 1, and a power its square-and-multiply chain.

    Signs and constants are free, and equal subexpressions count once.
    """
    constants = set()
    for symbol, value in replacements:
        if value.free_symbols <= constants:
            constants.add(symbol)

    def varies(expr: Any) -> bool:
        return not expr.free_symbols <= constants

    def is_divisor(expr: Any) -> bool:
        return bool(expr.is_Pow and expr.exp.is_Rational and expr.exp < 0)

    total, seen = 0, set()
    stack = [*(value for _, value in replacements), *reduced]
    while stack:
        expr = stack.pop()
        if expr.is_Mul and expr.args[0].is_Number and expr.args[0] < 0:
            expr = sympy.Mul(
                *(it for it in (-expr.args[0], *expr.args[1:]) if it != 1), evaluate=False
            )
        if expr in seen or expr.is_Atom or not varies(expr):
            continue
        seen.add(expr)
        operands = [it for it in expr.args if varies(it)]
        if expr.is_Add or expr.is_Mul:
            has_constant = len(operands) < len(expr.args)
            total += len(operands) + has_constant - 1
            if expr.is_Mul:
                total += not has_constant and all(map(is_divisor, operands))
                operands = [it.base**-it.exp if is_divisor(it) else it for it in operands]
        elif is_divisor(expr):
            total, operands = total + 1, [expr.base**-expr.exp]
        elif expr.is_Pow and expr.exp.is_Integer:
            total += int(expr.exp).bit_length() + int(expr.exp).bit_count() - 2
        else:
            total += 1
        stack.extend(operands)
    return total


def random_formulas(seed: int, symbols: Any, functions: Any = (), size: int = 14) -> list[Any]:
    """A few formulas that share parts, with constants, powers, quotients and these functions."""
    chance = random.Random(seed)
    pool = list(symbols)
    while len(pool) < len(symbols) + size:
        a, b, c = (chance.choice(pool) for _ in range(3))
        k = chance.choice([2, 3, -1, -2, sympy.Rational(1, 3), sympy.sqrt(2)])
        forms = [
            a + b,
            a - k * b,
            a * b,
            k * a * c + k * b * c,
            (a * b) ** 2,
            a / (b**2 + 2),
            a + k,
        ]
        form = chance.choice(forms + [function(a) for function in functions])
        if form.free_symbols and form.count_ops() < 40:
            pool.append(sympy.expand_mul(form) if chance.random() < 0.3 else form)
    return pool[-4:]


def nested(depth: int) -> Any:
    """A formula that is so deep, and has 2^depth terms as written out."""
    x, y = sympy.symbols("x y")
    expr = x
    for _ in range(depth):
        # Evaluated, SymPy itself would recurse.
        square = sympy.Mul(y, expr, expr, evaluate=False)
        expr = sympy.Add(x, square, evaluate=False)
        hash(expr)
    return expr
