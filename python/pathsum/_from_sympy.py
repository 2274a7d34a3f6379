"""From SymPy's expressions to the library's parts.

An expression is read in one of three ways. Arithmetic and the known functions become the same in
the library. Any other operation that only depends on the values of its arguments becomes a call of
an unknown function: its arguments are shortened and shared, and nothing is assumed about it. That
covers special functions, equations, and sums and products that do not commute or are not finite.
All else, and so every branch and every binder, becomes a variable, and comes back as the object
that it was.

The library's identities hold for real numbers, and SymPy's symbols are complex unless declared
otherwise. Those of `sin` or `exp` extend to the complex plane, but `abs(x)^2 = x^2` does not. So
each value carries a `Range`, and a function outside the range that it needs is passed as unknown.
"""

from collections.abc import Sequence
from enum import IntEnum
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.matrices.expressions.matexpr import MatrixElement

from ._objects import as_fraction
from ._scope import Part, Reading, Scope
from ._walk import post_order


class Range(IntEnum):
    """What is known of a value. Each lies within those before it."""

    ANY = 0
    """It may be a matrix, an infinity or an order term, for which the laws of a field fail."""
    COMPLEX = 1
    REAL = 2
    NONNEGATIVE = 3


class Known(NamedTuple):
    name: str
    needs: Range
    """The range of arguments on which the library's identities hold."""
    gives: Range
    """The range of its values, if the arguments are real and as it needs."""


KNOWN = {
    **{
        getattr(sympy, name): Known(name, Range.COMPLEX, Range.REAL)
        for name in ("sin", "cos", "tan", "sinh", "tanh", "erf")
    },
    sympy.cosh: Known("cosh", Range.COMPLEX, Range.NONNEGATIVE),
    sympy.exp: Known("exp", Range.COMPLEX, Range.NONNEGATIVE),
    sympy.log: Known("log", Range.NONNEGATIVE, Range.REAL),
    sympy.atan: Known("atan", Range.REAL, Range.REAL),
    sympy.atan2: Known("atan2", Range.REAL, Range.REAL),
    sympy.Abs: Known("abs", Range.REAL, Range.NONNEGATIVE),
    sympy.sign: Known("sign", Range.REAL, Range.REAL),
    # These two are defined for real arguments alone.
    sympy.Min: Known("min", Range.COMPLEX, Range.REAL),
    sympy.Max: Known("max", Range.COMPLEX, Range.REAL),
    sympy.asin: Known("asin", Range.REAL, Range.REAL),
    sympy.acos: Known("acos", Range.REAL, Range.NONNEGATIVE),
}
ARITHMETIC = (sympy.Add, sympy.Mul, sympy.Pow)
OPERATIONS = (
    Relational,
    sympy.MatAdd,
    sympy.MatMul,
    sympy.MatPow,
    sympy.HadamardProduct,
    sympy.Transpose,
    sympy.Adjoint,
)
NOT_FINITE = (sympy.oo, -sympy.oo, sympy.zoo, sympy.nan)

# A larger exponent, or a float with a larger one, would make exact numbers too long to handle.
LARGEST_EXPONENT = 10_000
DOUBLE_BITS = 53


class Value(NamedTuple):
    """A converted expression. Signs and reciprocals wait for the sum or product that takes them."""

    position: int
    range: Range
    is_negated: bool = False
    is_inverted: bool = False
    is_constant: bool = False
    """The constants of a sum or product are joined first, since that costs nothing."""
    has_float: bool = False


def is_free_variable(expr: Any) -> bool:
    """Whether it can take any value, whatever the other variables are."""
    if isinstance(expr, sympy.Derivative):
        expr = expr.expr
    elif isinstance(expr, MatrixElement):
        expr = expr.parent
    if isinstance(expr, AppliedUndef):
        return all(argument.is_Atom for argument in expr.args)
    return isinstance(expr, sympy.Symbol | sympy.Indexed | sympy.MatrixSymbol | sympy.Idx)


def name_variable(expr: Any, scope: Scope, *, is_free: bool = False) -> str:
    """The name of the variable that stands for a whole expression."""
    for node, _ in post_order([expr]):
        hash(node)  # SymPy keeps each hash, so that the next need not recurse
    if expr in scope.variables.names:
        return scope.variables.names[expr]
    if type(expr) is sympy.Symbol:
        wish = expr.name
    else:
        wish = str(expr) if is_free_variable(expr) or expr.is_Atom else f"{type(expr).__name__}(…)"
    name = scope.variables.add(expr, wish)
    if not (is_free or is_free_variable(expr)):
        scope.foreign.add(("variable", name))
    if not expr.is_commutative:
        scope.noncommuting.add(name)
    return name


def _binds(kind: type) -> bool:
    """Whether the class has its own idea of which symbols are free, as integral transforms do."""
    own = (vars(it) for it in kind.__mro__ if it is not sympy.Basic)
    return any("free_symbols" in it or "bound_symbols" in it for it in own)


def _is_strict_function(expr: Any) -> bool:
    """Whether it is a function of its arguments' values, with no branch and no bound variable."""
    return (
        isinstance(expr, sympy.Function)
        and not _binds(type(expr))
        and all(isinstance(argument, sympy.Expr) for argument in expr.args)
    )


def _is_in_range_of_asin(expr: Any) -> bool:
    return bool(expr.is_Number and abs(expr) <= 1)


class Importer:
    """Appends the parts of expressions to a list. What they share is converted once."""

    def __init__(self, parts: list[Part], scope: Scope, reading: Reading) -> None:
        self._parts = parts
        self._scope = scope
        self._reading = reading
        self._seen: dict[int, Any] = {}
        self._values: dict[int, Value] = {}
        self._definitions: dict[Any, Value] = {}

    def add(self, expr: Any) -> int:
        """The position of the part that is this expression."""
        return self._position(self._convert_all(expr))

    def has_float(self, added: Any) -> bool:
        return self._values[id(added)].has_float

    def define(self, symbol: Any, expr: Any) -> None:
        """Lets the symbol stand for the expression from now on."""
        self._definitions[symbol] = self._convert_all(expr)

    def _convert_all(self, expr: Any) -> Value:
        for node, operands in post_order([expr], self._operands, self._seen):
            values = [self._values[id(it)] for it in operands]
            value = self._convert(node, values)
            if values:
                is_constant = all(it.is_constant for it in values)
                has_float = any(it.has_float for it in values)
            else:
                is_constant = value.is_constant or node.is_Number or node.is_NumberSymbol
                has_float = value.has_float or node.is_Float
            self._values[id(node)] = value._replace(is_constant=is_constant, has_float=has_float)
        return self._values[id(expr)]

    def _operands(self, node: Any) -> Sequence[Any]:
        is_open = type(node) in ARITHMETIC or type(node) in KNOWN
        if not is_open and self._reading.opens_calls:
            is_open = isinstance(node, OPERATIONS) or _is_strict_function(node)
        return node.args if is_open else ()

    def _convert(self, node: Any, operands: list[Value]) -> Value:
        if not operands:
            return self._leaf(node)
        if node in self._scope.variables.names:
            return self._variable(node)
        is_regular = all(operand.range > Range.ANY for operand in operands)
        if is_regular and type(node) is sympy.Add:
            return self._sum(operands)
        if is_regular and type(node) is sympy.Mul:
            return self._product(node.args, operands)
        if is_regular and type(node) is sympy.Pow and (power := self._power(node, *operands)):
            return power
        if is_regular and type(node) in KNOWN and (call := self._known_call(node, operands)):
            return call
        return (
            self._unknown_call(node, operands)
            if self._reading.opens_calls
            else self._variable(node)
        )

    def _push(self, kind: str, payload: object = None, *operands: int) -> int:
        self._parts.append((kind, payload, operands))
        return len(self._parts) - 1

    def _position(self, value: Value) -> int:
        """The part that is the value, with its sign and reciprocal applied."""
        position = value.position
        if value.is_inverted:
            position = self._push("div", None, self._push("number", Fraction(1)), position)
        return self._push("neg", None, position) if value.is_negated else position

    def _leaf(self, node: Any) -> Value:
        if node.is_Rational:
            self._scope.exact.add(Fraction(abs(node.p), node.q))
            return self._number(Fraction(node.p, node.q))
        if node.is_Float and node.is_finite:
            return self._float(node)
        if node is sympy.pi:
            return Value(self._push("pi"), Range.NONNEGATIVE)
        if node is sympy.E:
            return self._call("exp", [self._number(Fraction(1))], Range.NONNEGATIVE)
        if self._definitions and node in self._definitions:
            return self._definitions[node]
        return self._variable(node)

    def _number(self, number: Fraction) -> Value:
        sign = Range.REAL if number < 0 else Range.NONNEGATIVE
        return Value(self._push("number", abs(number)), sign, is_negated=number < 0)

    def _float(self, node: Any) -> Value:
        magnitude = -node if node < 0 else node
        _, _, exponent, _ = magnitude._mpf_
        if self._reading.keeps_floats or abs(exponent) > LARGEST_EXPONENT:
            value = self._variable(magnitude)
        else:
            is_double = (
                magnitude._mpf_ == sympy.Float(float(magnitude))._mpf_
                and magnitude._prec == DOUBLE_BITS
            )
            number = as_fraction(magnitude) if is_double else None
            number = Fraction(str(magnitude)) if number is None else number
            self._scope.floats[number] = magnitude
            value = self._number(number)
        return Value(value.position, Range.REAL, is_negated=True) if node < 0 else value

    def _variable(self, node: Any) -> Value:
        return Value(self._push("variable", name_variable(node, self._scope)), self._range(node))

    def _range(self, node: Any) -> Range:
        """That of a variable or an unknown call."""
        is_number = isinstance(node, sympy.Expr) and node not in NOT_FINITE
        if not is_number or isinstance(node, sympy.Order | sympy.AccumBounds):
            return Range.ANY
        if not node.is_commutative:
            return Range.COMPLEX if self._reading.is_ordered else Range.ANY
        # SymPy's assumptions recurse, so only shallow objects are asked.
        if not (node.is_Atom or is_free_variable(node)) or not node.is_extended_real:
            return Range.COMPLEX
        return Range.NONNEGATIVE if node.is_extended_nonnegative else Range.REAL

    def _sum(self, terms: list[Value]) -> Value:
        constants = [term for term in terms if term.is_constant]
        terms = [term for term in terms if not term.is_constant]
        if not terms:
            terms = constants
        elif constants:
            terms.append(self._sum(constants) if constants[1:] else constants[0])
        first = next((at for at, term in enumerate(terms) if not term.is_negated), 0)
        total = self._position(terms[first])
        for term in terms[:first] + terms[first + 1 :]:
            magnitude = self._position(term._replace(is_negated=False))
            total = self._push("sub" if term.is_negated else "add", None, total, magnitude)
        return Value(total, min(term.range for term in terms))

    def _product(self, exprs: Sequence[Any], factors: list[Value]) -> Value:
        """As `c*((a*b)/(d*e))`, so that what differs only by its constant `c` is shared."""
        constants, ordered = [], []
        above: list[int] = []
        below: list[int] = []
        for expr, factor in zip(exprs, factors, strict=True):
            if not expr.is_commutative:
                ordered.append(self._position(factor._replace(is_negated=False)))
            elif not factor.is_constant:
                (below if factor.is_inverted else above).append(factor.position)
            elif expr is not sympy.S.NegativeOne:
                constants.append(self._position(factor._replace(is_negated=False)))
        if not above:
            above, constants = constants, []
        is_inverted = bool(below) and not above and not ordered
        if below:
            divisor = self._multiply(below)
            if is_inverted:
                above = [divisor]
            else:
                dividend = self._multiply(above)
                above = [self._push("div", None, dividend, divisor)]
        groups = [self._multiply(group) for group in (constants, above, ordered) if group]
        is_negated = sum(factor.is_negated for factor in factors) % 2 == 1
        known = min(factor.range for factor in factors)
        return Value(self._multiply(groups), known, is_negated, is_inverted)

    def _multiply(self, positions: list[int]) -> int:
        if not positions:
            return self._push("number", Fraction(1))
        return reduce(lambda left, right: self._push("mul", None, left, right), positions)

    def _power(self, node: Any, base: Value, exponent: Value) -> Value | None:
        is_real = self._reading.is_real
        is_exact = node.exp.is_Rational or (is_real and node.exp.is_Float)
        number = as_fraction(node.exp) if is_exact else None
        is_inverted = number is not None and number < 0
        if number is not None and number.denominator == 1 and abs(number) <= LARGEST_EXPONENT:
            is_square = number % 2 == 0 and base.range >= Range.REAL
            power = self._integer_power(self._position(base), abs(number.numerator))
            return Value(power, Range.NONNEGATIVE if is_square else base.range, False, is_inverted)
        if not node.is_commutative:
            return None
        if is_inverted:
            exponent = exponent._replace(is_negated=False)
        if not (is_real or (base.range == Range.NONNEGATIVE and exponent.range >= Range.REAL)):
            self._scope.withholds_identities = True
            if not self._reading.opens_calls:
                return None
            return self._unknown_call(node, [base, exponent])._replace(is_inverted=is_inverted)
        if number is not None and number.denominator == 2 and (is_real or abs(number) < 1):
            power = self._call("sqrt", [base], Range.NONNEGATIVE).position
            if whole := int(abs(number)):
                # A root and a few products are many times faster than `pow`.
                power = self._multiply([self._integer_power(self._position(base), whole), power])
        else:
            power = self._call("pow", [base, exponent], Range.NONNEGATIVE).position
        return Value(power, Range.NONNEGATIVE, is_inverted=is_inverted)

    def _integer_power(self, base: int, exponent: int) -> int:
        return base if exponent == 1 else self._push("power", exponent, base)

    def _call(self, name: str, arguments: list[Value], known: Range) -> Value:
        return Value(self._push("call", name, *map(self._position, arguments)), known)

    def _known_call(self, node: Any, arguments: list[Value]) -> Value | None:
        name, needs, gives = KNOWN[type(node)]
        if (name == "log" and len(arguments) > 1) or not node.is_commutative:
            return None
        known = min(argument.range for argument in arguments)
        is_covered = known >= needs
        if name in ("asin", "acos"):
            is_covered = _is_in_range_of_asin(node.args[0])
        if not (is_covered or self._reading.is_real):
            self._scope.withholds_identities = True
            return None
        gives = gives if known >= Range.REAL else Range.COMPLEX
        if name in ("min", "max"):
            return reduce(lambda left, right: self._call(name, [left, right], gives), arguments)
        return self._call(name, arguments, gives)

    def _unknown_call(self, node: Any, arguments: list[Value]) -> Value:
        known = self._range(node) if all(it.range > Range.ANY for it in arguments) else Range.ANY
        if type(node) in (sympy.Add, sympy.Mul):
            arguments = self._regrouped(node, arguments)
        name = self._scope.functions.add((node.func, len(arguments)), node.func.__name__)
        if not isinstance(node, AppliedUndef):
            self._scope.foreign.add(("unknown", name))
        if not node.is_commutative:
            self._scope.noncommuting.add(name)
        return Value(self._push("unknown", name, *map(self._position, arguments)), known)

    def _regrouped(self, node: Any, operands: list[Value]) -> list[Value]:
        """The ordinary operands of a sum or product as one, and then the others in their order."""
        exprs, ordinary, others = [], [], []
        for expr, operand in zip(node.args, operands, strict=True):
            if operand.range > Range.ANY and expr.is_commutative:
                exprs.append(expr)
                ordinary.append(operand)
            else:
                others.append(operand)
        if not ordinary:
            return others
        return [self._sum(ordinary) if node.is_Add else self._product(exprs, ordinary), *others]
