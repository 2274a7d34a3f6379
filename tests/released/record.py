#!/usr/bin/env python3
"""Records what a released pathsum writes, for `cargo test --test released` to hold later ones to.

    tests/released/record.py BINARY

It fills a folder named for the binary's version with the files that it stored, and `record.json`.
"""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

# Names that a later reader might take for a function, a constant, a keyword or another name.
AWKWARD = [
    *["sin", "pi", "E", "I", "exp", "pow", "double", "real", "Matrix", "Eq", "d", "f", "t1"],
    *["out1", "x_1", "x1", "alpha", "α", "on time", "2", "a(1)", "1-p", "caf\u00e9", "e"],
]

SOURCES = {
    "awkward.txt": "".join(
        f"v{i // 2} v{i // 2 + 1 + i % 2} {json.dumps(name, ensure_ascii=False)}\n"
        for i, name in enumerate(AWKWARD)
    ),
    "rational.expr": "# by hand\nu = (x + 0.25)^3/(y - 2/7)\nu^-2 - 1e3*u*x(y + z) + 2z*-y\n",
    "lookalike.expr": "caf\u00e9 - 2*cafe\u0301\n",
    "reused.expr": "Z1_ = a + b;\nZ1_ = Z1_*c + 1;\nF = Z1_^2 + a;\n",
    "own.rules": "; by hand\nsquares: ?a^2 - ?b^2 <=> (?a - ?b)*(?a + ?b)\n"
    "(* ?a (+ ?b 0)) => (* ?a ?b)\ncancel: ?a/?a => 1 if nonzero(?a)\n"
    "named: sin*(?a + pi) => sin*?a + sin*pi\njuxtaposed: k(?a + ?b) => k*?a + k*?b\n",
    "weights.csv": "name,value\nx,0.75\ny,1/3\nz,-2\n",
    "points.csv": "x,y,z\n1,2,3\n0.5,1,-1\n",
}

SUBJECTS = {"fib": "fib:7", "awkward": "awkward.txt", "rational": "rational.expr"}
FORMATS = {"text": "txt", "shared": "expr", "latex": "tex", "sexpr": "sexpr"}
RULE_SETS = ["classic", "ring", "fractions"]

SCRIPTED = [
    "compare fib:6",
    "expr fib:5 --method dfs",
    "stats fib:30",
    "stats rational.expr",
    "check fib:6",
    "check fib:4 'a1*a2*a3 + a1*b2'",
    "check '(a + b)^2' 'a^2 + 2*a*b + b^2' --budget 0",
    "check 'a*b' 'b*a' --noncommutative",
    "check '(a + b)^2' 'a^2 + 2*a*b + b^2' --budget 0 --exact",
    "check 'a +' a",
    "eval rational.expr --weights weights.csv",
    "eval rational.expr --points points.csv",
    "eval fib:9 --random --domain min-plus",
    "eval 'x/y' --set x=1,y=0",
    "bench fib:5 --method dfs --domain f64",
    "shorten awkward.txt",
    "shorten 'p*r + p*s + q*r + q*s + 7'",
    "shorten 'x*(y + 0)' --rules own.rules --explain",
    "optimum 'a*b + b*c + c*a'",
    "growth fib:3..5",
    "rules list",
    "rules show own.rules",
    "rules derive 'x + x' '2*x'",
    "rules derive x y",
    "rules compare fib:5",
]


def main() -> None:
    binary = Path(sys.argv[1]).resolve()
    version = subprocess.check_output([binary, "--version"], text=True).split()[-1]
    folder = Path(__file__).parent / version
    folder.mkdir(exist_ok=True)

    def run(command: str) -> subprocess.CompletedProcess[str]:
        arguments = [str(binary), *shlex.split(command)]
        return subprocess.run(arguments, cwd=folder, capture_output=True, text=True, check=False)

    def store(name: str, command: str) -> str:
        run(f"{command} -o {name}").check_returncode()
        return name

    def answer(command: str) -> dict[str, Any]:
        done = run(f"{command} --json")
        printed = json.loads(done.stdout) if done.stdout else None
        return {"arguments": shlex.split(command), "exit": done.returncode, "json": printed}

    def flags(command: str) -> dict[str, list[str]]:
        """The flags of a command and of those below it."""
        text = run(f"{command} -h").stdout
        spellings = re.findall(r"(?m)^ +(?:(-\w), )?(--[\w-]+)", text)
        found = {command.strip(): [flag for pair in spellings for flag in pair if flag]}
        listed = re.search(r"Commands:\n((?:  .*\n)+)", text)
        for name in re.findall(r"(?m)^  (\w+)", listed[1]) if listed else []:
            found.update({} if name == "help" else flags(f"{command} {name}"))
        return found

    for name, text in SOURCES.items():
        (folder / name).write_text(text, encoding="utf-8")
    formulas = ["rational.expr", "lookalike.expr", "reused.expr", "awkward.txt"]
    for stem, subject in SUBJECTS.items():
        for form, ending in FORMATS.items():
            formulas.append(store(f"{stem}-{form}.{ending}", f"expr {subject} -f {form}"))
        formulas.append(store(f"{stem}-short.expr", f"shorten {subject} --cost operations"))
    formulas.append(store("awkward.dot", "draw awkward.txt"))
    graphs = ["awkward.txt", "awkward.dot"]
    rules = ["own.rules", *(store(f"{name}.rules", f"rules show {name}") for name in RULE_SETS)]

    record = {
        "unchanged": [answer(f"eval {name} --random") for name in formulas]
        + [answer(f"stats {name}") for name in formulas if name not in graphs]
        # A graph's default method is a search, which is free to find another formula.
        + [answer(f"stats {name} --method dfs") for name in graphs]
        + [answer(f"rules check {name}") for name in rules],
        "scripted": [answer(command) for command in SCRIPTED],
        "flags": flags(""),
    }
    lines = {key: json.dumps(value, ensure_ascii=False) for key, value in record.items()}
    text = ",\n".join(f'"{key}": {value}' for key, value in lines.items())
    text = text.replace('{"arguments"', '\n{"arguments"').replace(" \n", "\n")
    (folder / "record.json").write_text(f"{{\n{text}\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
