"""The other optimisers. Each gives a program as text, and the CPU seconds that it took."""

import graphlib
import re
import resource
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import symengine
import sympy

NAME = re.compile(r"[A-Za-z]\w*")
Attempt = tuple[str, float]


def run(command: list[str], folder: str | None = None, limit: int | None = None) -> Attempt:
    """The command's output and CPU time. It is ended after `limit` CPU seconds."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def set_limit() -> None:
        if limit is not None:
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))

    before = spent()
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, check=True, preexec_fn=set_limit
    )
    return done.stdout, spent() - before


def formulas(text: str) -> dict[str, str]:
    """The outputs of a bare formula, or of a program with a line for each and no other."""
    if "=" not in text:
        return {"out": text}
    return dict(line.split(" = ") for line in text.splitlines() if line)


def parsed(text: str) -> dict[str, Any]:
    """Every name but a call's and `pi` is a plain symbol, as `S` or `gamma` would not be."""
    names = set(re.findall(r"\b[A-Za-z]\w*\b(?!\()", text)) - {"pi"}
    symbols = {name: sympy.Symbol(name) for name in names}
    return {name: sympy.sympify(it, locals=symbols) for name, it in formulas(text).items()}


def written(definitions: Iterable[tuple[Any, Any]]) -> str:
    return "\n".join(f"{name} = {formula}" for name, formula in definitions)


def by_sympy(text: str) -> list[Attempt]:
    """`cse`, plain and with its basic optimisations."""
    outputs, attempts = parsed(text), []
    for optimizations in (None, "basic"):
        started = time.process_time()
        names = sympy.numbered_symbols("cse")
        shared, reduced = sympy.cse(list(outputs.values()), names, optimizations=optimizations)
        seconds = time.process_time() - started
        attempts.append((written([*shared, *zip(outputs, reduced, strict=True)]), seconds))
    return attempts


def by_symengine(text: str) -> list[Attempt]:
    outputs = parsed(text)
    converted = [symengine.sympify(it) for it in outputs.values()]
    started = time.process_time()
    shared, reduced = symengine.cse(converted)
    seconds = time.process_time() - started
    return [(written([*shared, *zip(outputs, reduced, strict=True)]), seconds)]


def as_polynomials(text: str) -> tuple[dict[str, str], dict[str, str]]:
    """Polynomials for FORM, and the calls and reciprocals that its new variables stand for."""
    if "=" not in text and not re.search(r"\w\(|/", text):
        return formulas(text), {}
    polynomials: dict[str, Any] = {}
    atoms: dict[str, Any] = {}

    def atom(formula: str) -> Any:
        return atoms.setdefault(formula, sympy.Symbol(f"atom{len(atoms)}"))

    def operand(part: Any) -> str:
        polynomial = lifted(part)
        known = (name for name, it in polynomials.items() if it == polynomial)
        name = next(known, f"operand{len(polynomials)}")
        polynomials[name] = polynomial
        return name

    def lifted(part: Any) -> Any:
        if part.is_Symbol or part.is_Rational:
            return part
        if part.is_number:
            return atom(str(part))
        if part.is_Function:
            return atom(f"{part.func}({', '.join(map(operand, part.args))})")
        if part.is_Pow and part.exp.is_Integer and part.exp < 0:
            return atom(f"1/{operand(part.base)}") ** -part.exp
        if part.is_Pow and not part.exp.is_Integer:
            return atom(f"{operand(part.base)}^({part.exp})")
        return part.func(*map(lifted, part.args))

    outputs = {name: lifted(part) for name, part in parsed(text).items()}
    texts = {name: str(it).replace("**", "^") for name, it in (outputs | polynomials).items()}
    return texts, {str(symbol): formula for formula, symbol in atoms.items()}


def single_assignments(code: str, definitions: dict[str, str]) -> str:
    """FORM's code with a new name for each assignment, and the definitions where they belong."""
    latest: dict[str, str] = {}
    for statement in re.sub(r"[\s\\]", "", code).split(";")[:-1]:
        name, formula = statement.split("=")
        formula = NAME.sub(lambda match: latest.get(match[0], match[0]), formula)
        latest[name] = f"step{len(definitions)}" if name.endswith("_") else name
        definitions[latest[name]] = formula
    needs = {name: NAME.findall(formula) for name, formula in definitions.items()}
    order = graphlib.TopologicalSorter(needs).static_order()
    return written((name, definitions[name]) for name in order if name in definitions)


def by_form(text: str, limit: int) -> list[Attempt]:
    """O2, O3 and O4 on all outputs together, as far as each ends within `limit` CPU seconds."""
    polynomials, definitions = as_polynomials(text)
    variables = sorted({name for it in polynomials.values() for name in NAME.findall(it)})
    numbered = list(enumerate(polynomials, 1))
    tagged = "+".join(f"tag^{number}*({polynomials[name]})" for number, name in numbered)
    attempts = []
    for level in ("O2", "O3", "O4"):
        script = [
            "Off statistics;",
            f"Symbols tag,{','.join(variables)};",
            f"Local [all] = {tagged};",
            "Bracket tag;\n.sort",
            f"Format {level};\n#Optimize [all]",
            "Bracket tag;\n.sort",
            *(f"Local [{number}] = [all][tag^{number}];" for number, _ in numbered),
            '.sort\n#write <code> "%O"',
            *(f'#write <code> "{name} = %e", [{number}]' for number, name in numbered),
            ".end\n",
        ]
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "optimise.frm").write_text("\n".join(script))
            try:
                _, seconds = run(["form", "-q", "optimise.frm"], folder, limit)
            except subprocess.CalledProcessError:
                continue
            code = Path(folder, "code").read_text()
        attempts.append((single_assignments(code, dict(definitions)), seconds))
    return attempts
