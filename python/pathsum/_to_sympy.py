"""From the library's parts to SymPy's expressions, with the saving kept.

SymPy rewrites what it is given: `2*(a + b)` becomes `2*a + 2*b`, and `(a*b)**2` becomes
`a**2*b**2`. Each costs an operation, and would be done again at any later `subs`. So where the
result may have named parts, the operand that SymPy would take apart gets a name, as does every
part that is used twice. Where it may not, the operation is built unevaluated. Chains of sums or
products are handed over whole, which costs the same and takes linear time.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, Protocol

import sympy
from sympy.core.relational import Relational

from . import _native
from ._from_sympy import KNOWN
from ._scope import Scope

# SymPy's evaluation and printers take up to about 15 frames for a level, of Python's 1,000.
MOST_EVALUATED_DEPTH = 30

FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{known.name: function for function, known in KNOWN.items()},
    "sqrt": sympy.sqrt,
    "pow": sympy.Pow,
}
FAMILIES = {"add": "sum", "sub": "sum", "mul": "product", "div": "product"}


class Namer(Protocol):
    def name(self, value: Any) -> Any:
        """A new symbol for the value, or the value itself if it is to have none."""


def export(program: _native.Program, scope: Scope, namer: Namer | None = None) -> list[Any]:
    """The outputs, in terms of the caller's symbols and of those that `namer` makes."""
    return _Exporter(program, scope, namer).outputs()


def settled(value: Any) -> Any:
    """The value, with what SymPy would later compute by recursion computed now."""
    hash(value)
    _ = value.is_commutative
    return value


class _Exporter:
    def __init__(self, program: _native.Program, scope: Scope, namer: Namer | None) -> None:
        self._parts, outputs = program.parts()
        self._outputs = [position for _, position in outputs]
        self._scope = scope
        self._namer = namer
        self._values: dict[int, Any] = {}
        self._depths = [0] * len(self._parts)
        self._unevaluated: set[int] = set()
        self._constants: dict[int, Any] = {}
        """Their values without names, so that a constant made of others is seen to be one."""
        self._precision = max((it._prec for it in scope.floats.values()), default=None)
        self._exact = {position for name, position in outputs if name in scope.exact_outputs}
        for position in reversed(range(len(self._parts) if scope.floats else 0)):
            if position in self._exact:
                self._exact.update(self._parts[position][2])

        # A sign is free, so it is never named: each part is looked at through its signs.
        self._unsigned: list[tuple[int, bool]] = []
        self._varies: list[bool] = []
        self._uses = [0] * len(self._parts)
        users: dict[int, str | None] = {}
        for position, (kind, _, operands) in enumerate(self._parts):
            self._varies.append(kind == "variable" or any(self._varies[it] for it in operands))
            if kind == "neg":
                inner, is_negated = self._unsigned[operands[0]]
                self._unsigned.append((inner, not is_negated))
                continue
            self._unsigned.append((position, False))
            for number, operand in enumerate(operands if self._varies[position] else ()):
                inner, _ = self._unsigned[operand]
                self._uses[inner] += 1
                users[inner] = None if (kind, number) == ("div", 1) else FAMILIES.get(kind)
        for output in self._outputs:
            inner, _ = self._unsigned[output]
            self._uses[inner] += 1
            users[inner] = None
        self._links = {
            position
            for position, family in users.items()
            if family and family == FAMILIES.get(self._parts[position][0])
            if self._uses[position] == 1 and self._varies[position]
        }
        """The inner links of chains, which are never built by themselves."""

    def outputs(self) -> list[Any]:
        for position, (kind, _, _) in enumerate(self._parts):
            if kind == "neg" or position in self._links:
                continue
            self._values[position] = settled(self._build(position))
            if not self._varies[position]:
                self._constants[position] = self._values[position]
            if self._uses[position] > 1 or self._depths[position] >= MOST_EVALUATED_DEPTH:
                self._name(position)
        return [self._operand(None, *self._unsigned[output]) for output in self._outputs]

    def _name(self, position: int) -> bool:
        value = self._values[position]
        symbol = self._namer.name(value) if self._namer else value
        if symbol is not value:
            self._values[position], self._depths[position] = symbol, 0
            self._unevaluated.discard(position)
        return symbol is not value

    def _operand(self, user: int | None, position: int, is_negated: bool) -> Any:
        is_in_constant = user is not None and not self._varies[user]
        value = (self._constants if is_in_constant else self._values)[position]
        if user is not None:
            self._depths[user] = max(self._depths[user], self._depths[position] + 1)
        if not is_negated:
            return value
        if self._depths[position] >= MOST_EVALUATED_DEPTH or position in self._unevaluated:
            return settled(sympy.Mul(-1, *sympy.Mul.make_args(value), evaluate=False))
        return -value

    def _evaluates(self, position: int) -> bool:
        return self._depths[position] <= MOST_EVALUATED_DEPTH

    def _build(self, position: int) -> Any:
        kind, payload, operands = self._parts[position]
        match kind:
            case "variable":
                leaf = self._scope.variables.objects.get(payload)
                return sympy.Symbol(payload) if leaf is None else leaf
            case "number":
                return self._number(payload, is_exact=position in self._exact)
            case "pi":
                return sympy.pi
            case "add" | "sub":
                terms = [self._operand(position, *link[:2]) for link in self._chain(position)]
                return sympy.Add(*terms, evaluate=self._evaluates(position))
            case "mul" | "div":
                return self._product(position)
            case "power":
                return self._power(position, operands[0], payload)
            case "call":
                return self._call(position, FUNCTIONS[payload])
        function, _ = self._scope.functions.objects.get(payload) or (sympy.Function(payload), 0)
        return self._call(position, function)

    def _number(self, number: Fraction, *, is_exact: bool) -> Any:
        """A float if the input had floats, unless it is whole or was written exactly."""
        exact = sympy.Rational(number.numerator, number.denominator)
        if self._precision is None or is_exact or number in self._scope.exact:
            return exact
        if number in self._scope.floats:
            return self._scope.floats[number]
        return exact if exact.is_Integer else sympy.Float(exact, precision=self._precision)

    def _chain(self, head: int) -> Iterator[tuple[int, bool, bool]]:
        """The operands of a sum or product in order, with whether each is negated or divides."""
        stack = [(head, False, False)]
        while stack:
            position, is_negated, divides = link = stack.pop()
            if position != head and position not in self._links:
                yield link
                continue
            kind, _, operands = self._parts[position]
            (left, left_sign), (right, right_sign) = (self._unsigned[it] for it in operands)
            if FAMILIES[kind] == "sum":
                right_sign ^= is_negated ^ (kind == "sub")
            stack.append((right, right_sign, kind == "div"))
            stack.append((left, left_sign ^ is_negated, divides))

    def _product(self, position: int) -> Any:
        chain = list(self._chain(position))
        sign = -1 if sum(is_negated for _, is_negated, _ in chain) % 2 else 1
        values = [self._operand(position, factor, False) for factor, _, _ in chain]
        coefficient, rest = sympy.Integer(sign), []
        for value, (factor, _, divides) in zip(values, chain, strict=True):
            if value.is_Number:
                coefficient = coefficient / value if divides else coefficient * value
            else:
                rest.append((value, factor, divides))
        evaluates = self._evaluates(position)
        if self._varies[position] and abs(coefficient) is not sympy.S.One and len(rest) == 1:
            value, factor, divides = rest[0]
            if value.is_Add and not divides and coefficient.is_nonzero:
                if not self._name(factor):
                    return sympy.Mul(coefficient, value, evaluate=False)
                rest = [(self._values[factor], factor, divides)]
        if any(factor in self._unevaluated for _, factor, _ in rest):
            self._unevaluated.add(position)
            evaluates = False
        factors = [
            settled(sympy.Pow(value, -1, evaluate=evaluates)) if divides else value
            for value, _, divides in rest
        ]
        coefficients = [] if coefficient is sympy.S.One else [coefficient]
        return sympy.Mul(*coefficients, *factors, evaluate=evaluates)

    def _power(self, position: int, operand: int, exponent: int) -> Any:
        inner, is_negated = self._unsigned[operand]
        base = self._operand(position, inner, False)
        evaluates = self._evaluates(position)
        is_taken_apart = base.is_Mul or base.is_Pow or isinstance(base, sympy.exp)
        if is_taken_apart and self._varies[position] and exponent != -1:
            if self._name(inner):
                base = self._values[inner]
            elif base.is_Mul:
                self._unevaluated.add(position)
                evaluates = False
        if is_negated and exponent % 2:
            power = settled(sympy.Pow(base, exponent, evaluate=evaluates))
            return sympy.Mul(-1, power, evaluate=evaluates)
        return sympy.Pow(base, exponent, evaluate=evaluates)

    def _call(self, position: int, function: Any) -> Any:
        operands = [self._unsigned[it] for it in self._parts[position][2]]

        def arguments() -> list[Any]:
            return [self._operand(position, *operand) for operand in operands]

        given = arguments()
        is_equation = isinstance(function, type) and issubclass(function, Relational)
        if is_equation or not self._evaluates(position):
            try:
                return function(*given, evaluate=False)
            except TypeError:  # Transposes and inverses never evaluate, and take no such option.
                return function(*given)
        value = function(*given)
        if self._namer and self._varies[position] and not _is_call_on(value, given):
            # As `sqrt(4*x*y)` or `exp(2*(x + y))` may be, it was rewritten.
            for inner, _ in operands:
                if self._varies[inner]:
                    self._name(inner)
            return function(*arguments())
        return value


def _is_call_on(value: Any, arguments: list[Any]) -> bool:
    """Whether the value is one operation on these arguments, but for signs and nesting."""
    if value.is_Mul and value.args[0] is sympy.S.NegativeOne and len(value.args) == 2:
        value = value.args[1]
    if value.is_Add or (value.is_Mul and not value.is_commutative) or value.is_Atom:
        return True
    return all(it in value.args or -it in value.args for it in arguments if not it.is_Atom)
