#!/usr/bin/env python3
"""What `rules derive` reaches, and what learned rules do on inputs larger than they came from.

    cargo build --release && python3 benches/rules.py [derive] [learn]

Prints Markdown tables. The seconds are processor time, summed over threads.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

BINARY = os.environ.get("PATHSUM", Path(__file__).resolve().parents[1] / "target/release/pathsum")


def summed(numbers: range) -> str:
    return " + ".join(f"x{number}" for number in numbers)


# What to show, the start, the goal and the rules. With no goal, it is the start's expansion.
DERIVATIONS = [
    ("", "(x + 1)*(x + 2)*(x + 3)", None, "ring,fold"),
    ("", "(a + b)^4", None, "ring,fold"),
    ("", "(a - 2*b)^6", None, "ring,fold"),
    ("", "(a + b + c)^4", None, "ring,fold"),
    ("a sum of 20, reversed", summed(range(1, 21)), summed(range(20, 0, -1)), "ring,fold"),
    ("a sum of 200, reversed", summed(range(1, 201)), summed(range(200, 0, -1)), "ring,fold"),
    (
        "`a/b + c/d + e/f`, over one divisor",
        "a/b + c/d + e/f",
        "(a*d*f + b*c*f + b*d*e)/(b*d*f)",
        "ring,fold,fractions",
    ),
]

FIBONACCI = [f"fib:{n}" for n in range(5, 11)]
# The method, the inputs to learn from, and the one to try the rules on.
LESSONS = [
    ("dfs", FIBONACCI, "fib:20"),
    ("dfs-opposite", FIBONACCI, "fib:20"),
    ("dls", FIBONACCI, "fib:20"),
    ("reduction", FIBONACCI, "fib:20"),
    ("paths", FIBONACCI[:4], "fib:12"),
    ("dfs", [f"fib:{n},3" for n in range(5, 10)], "fib:14,3"),
    ("dfs", ["grid:3x3", "grid:3x4", "grid:4x4", "grid:4x5"], "grid:6x6"),
    ("dfs", [f"rhomboid:{n}" for n in range(3, 6)], "rhomboid:9"),
    ("dfs", [f"complete:{n}" for n in range(4, 8)], "complete:10"),
]


def run(*arguments: str) -> tuple[dict[str, Any], float]:
    """The JSON result of a command, and its processor time."""
    before = os.times()
    done = subprocess.run([BINARY, *arguments, "--json"], check=False, stdout=subprocess.PIPE)
    after = os.times()
    return json.loads(done.stdout), sum(after[2:4]) - sum(before[2:4])


def derive() -> None:
    print("| derivation | steps | seconds |\n|---|--:|--:|")
    for shown, start, goal, rules in DERIVATIONS:
        end = goal or run("expand", start)[0]["expression"]
        result, seconds = run("rules", "derive", start, end, "--rules", rules)
        steps = len(result["steps"]) if result["derived"] else result["outcome"]
        print(f"| {shown or f'`{start}`, expanded'} | {steps} | {seconds:.2f} |", flush=True)


def learn() -> None:
    print("| start | learned from | rules | seconds | tried on | start | learned | `default` |")
    print("|---|---|--:|--:|---|--:|--:|--:|")
    for method, inputs, larger in LESSONS:
        learned, seconds = run("rules", "learn", *inputs, "--method", method)
        with tempfile.NamedTemporaryFile("w", suffix=".rules") as file:
            print(learned["text"], file=file, flush=True)
            ours, passes = (
                run("shorten", larger, "--method", method, "--rules", rules)[0]
                for rules in (file.name, "default")
            )
        cells = [f"`{method}`", f"`{inputs[0]}` to `{inputs[-1]}`", len(learned["rules"])]
        cells += [f"{seconds:.1f}", f"`{larger}`", ours["before"]["terms"]]
        cells += [ours["after"]["terms"], passes["after"]["terms"]]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    for table in sys.argv[1:] or ["derive", "learn"]:
        {"derive": derive, "learn": learn}[table]()
        print()
