"""`shorten`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native
from ._check import Verdict, verdict_of
from ._errors import InputError, note
from ._formula import Size, latex
from ._inputs import Given, Inputs
from ._scope import Reading

Cost = Literal["terms", "plus", "operations", "time", "depth"]
Effort = Literal["quick", "normal", "thorough"]
RuleSource = str | os.PathLike[str]

# Without its brackets or its shared parts, the text would not have the cost that was reached.
STYLES = {"operations": "shared", "time": "shared", "depth": "grouped"}


@dataclass(frozen=True)
class Shortened:
    """What `shorten` found. A notebook typesets `expr`."""

    expr: Any
    """The cheapest form found, in the kind and shape of the input."""
    before: Size
    after: Size
    verdict: Verdict
    """The check of the result against the input."""
    stop_reason: str
    """`saturated`, `node-limit`, `iter-limit` or `time-limit`."""
    keeps_order: bool
    """Whether the result also holds where factors do not commute."""
    _latex: str | None = field(default=None, repr=False, compare=False)

    def _repr_latex_(self) -> str | None:
        typeset = getattr(self.expr, "_repr_latex_", None)
        return self._latex and (typeset() if typeset else self._latex)


def shorten(
    input: Any,
    cost: Cost = "terms",
    rules: RuleSource | Iterable[RuleSource] = "default",
    *,
    effort: Effort = "normal",
    assume: Any = None,
    method: str = "auto",
    noncommutative: bool | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Shortened:
    """Searches for a cheaper form of the input, and checks it.

    Args:
        input: One formula, several that are shortened together, or a graph.
        cost: What to minimise; `time` is `operations`, weighed by what each takes in `float64`.
            To have the shared parts of SymPy's expressions named, use `cse`.
        rules: Built-in sets, as in `"default,quotient"`, the text of a rule file, the
            `pathlib.Path` of one, or a list of those.
        effort: How much work to do. It is counted in steps, so a run repeats exactly.
        assume: An equation between polynomials, or a list of them, that may be taken to hold.
        method: How a graph becomes the formula that the search starts from.
        noncommutative: Whether factors keep their order. By default they do on a graph, and if
            some symbol does not commute.
        seed: Seeds every random choice.
        time_limit: Seconds after which to return the best so far.
        threads: The most threads to use. The result does not depend on it.

    >>> result = shorten("p*r + p*s + q*r + q*s")
    >>> result.before.terms, result.after.terms, result.verdict.kind
    (8, 4, 'proved')
    """
    given = Given.of(input)
    inputs = Inputs(Reading(is_ordered=True), given, assume=assume)
    loaded = inputs.load(given)
    if inputs.scope.noncommuting:
        if noncommutative is False:
            raise InputError(f"`{min(inputs.scope.noncommuting)}` does not commute")
        noncommutative = True
    start = loaded.program(method, seed=seed)
    options = {
        "cost": cost,
        "rules": _rule_sources(rules),
        "effort": effort,
        "relations": inputs.relations,
        "keep_order": noncommutative,
        "seed": seed,
        "time_limit": time_limit,
        "threads": threads,
    }
    found = search(start, loaded.graph, options)
    program = found["program"]
    if program == loaded.whole and loaded.dialect != "text":
        expr = given.layout.fill(given.formulas)
    else:
        expr = inputs.result(program, loaded, STYLES.get(cost, "text"))
    return Shortened(
        expr,
        Size(*start.size()),
        Size(*program.size()),
        verdict_of(found["verdict"], inputs.scope),
        found["stop_reason"],
        found["keeps_order"],
        latex(program, inputs.has_decimals),
    )


def search(
    start: _native.Program, graph: _native.Graph | None, options: dict[str, Any]
) -> _native.Found:
    # Under relations the two differ at a random point, and rightly.
    measures = options["cost"] in ("operations", "time") and not options.get("relations")
    found = _native.shorten(start, graph, {**options, "measures_accuracy": measures})
    if worse := found["far_worse"]:
        place = f", in `{worse[0]}`" if start.outputs[1:] else ""
        note(f"in float64 the result is far less accurate than the input{place}")
    if found["unchecked"]:
        note(f"a shorter form was found and not used, since {found['unchecked']}")
    return found


def _rule_sources(rules: RuleSource | Iterable[RuleSource]) -> list[RuleSource]:
    sources: list[RuleSource] = []
    for source in [rules] if isinstance(rules, str | os.PathLike) else rules:
        if isinstance(source, str) and "=" not in source:
            sources.extend(name.strip() for name in source.split(","))
        else:
            sources.append(source)
    return sources
