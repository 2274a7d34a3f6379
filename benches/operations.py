#!/usr/bin/env python3
"""Compares `pathsum shorten` with sympy.cse, SymEngine and FORM, and prints Markdown tables.

    benches/operations.py                the programs of benches/programs, with run times of their C
    benches/operations.py FILE...        the same for these; a folder stands for its *.txt
    benches/operations.py --polynomials  expanded polynomials of many kinds, beside FORM
    benches/operations.py --large        three large resultants beside FORM, and two large Jacobians

A file holds one formula, or a line `name = formula` for each output. Each peer has its best
setting for each input. Its result is checked, counted and turned into C by pathsum, so all are
measured alike. Seconds are CPU seconds, of all threads together.

Needs a release build, `form`, `gcc`, and the packages sympy, symengine and python-flint.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from operations_parts.inputs import camera_chain, polynomials
from operations_parts.peers import Attempt, by_form, by_symengine, by_sympy, formulas, run

HERE = Path(__file__).resolve().parent
COMPILER = ["gcc", "-O3", "-march=native"]
# On a shared host one run can be 1.7 times too slow, in spells of seconds. So the programs take
# turns, for about a minute in all, and each keeps its best time.
TIMING_ROUNDS = 25


@dataclass
class Result:
    program: str
    operations: int
    seconds: float

    def __str__(self) -> str:
        return f"{self.operations} ({self.seconds:.2f} s)"


@dataclass
class Bench:
    binary: str
    folder: Path
    efforts: list[str]
    form_limit: int

    def saved(self, text: str, name: str = "program.txt") -> str:
        (self.folder / name).write_text(text)
        return str(self.folder / name)

    def pathsum(self, command: str, text: str, *options: str) -> tuple[Any, float]:
        output, seconds = run([self.binary, command, self.saved(text), *options, "--json"])
        return json.loads(output), seconds

    def operations(self, text: str) -> int:
        return int(self.pathsum("stats", text)[0]["operations"])

    def shortened(self, text: str, effort: str, cost: str = "operations") -> Result:
        answer, seconds = self.pathsum("shorten", text, "--cost", cost, "--effort", effort)
        return Result(answer["expression"], answer["after"]["operations"], seconds)

    def checked(self, text: str, attempts: list[Attempt]) -> list[Result]:
        """A peer's programs, the shortest first. It is an error if one differs from the input."""
        results = []
        for program, seconds in attempts:
            program = self.pathsum("expr", program, *outputs_of(text), "-f", "shared")[0][
                "expression"
            ]
            self.pathsum("check", program, self.saved(text, "input.txt"), "--budget", "0")
            results.append(Result(program, self.operations(program), seconds))
        return sorted(results, key=lambda result: result.operations)

    def compiled(self, program: str, outputs: int) -> str:
        """The path of a new executable, which prints the nanoseconds that the program takes."""
        code = self.saved(self.pathsum("expr", program, "-f", "c")[0]["expression"], "code.c")
        driver = str(HERE / "operations_parts/driver.c")
        binary = tempfile.mkdtemp(dir=self.folder) + "/timed"
        run([*COMPILER, f"-DOUTPUTS={outputs}", code, driver, "-lm", "-o", binary])
        return binary

    def compare_programs(self, inputs: dict[str, str]) -> None:
        peers = ["`sympy.cse`", "SymEngine", "FORM"]
        header(["program", "written", *peers, *(f"pathsum, {it}" for it in self.efforts)])
        counts, binaries = [], {}
        for name, text in inputs.items():
            attempts = [by_sympy(text), by_symengine(text), by_form(text, self.form_limit)]
            theirs = [self.checked(text, it) for it in attempts]
            ours = [self.shortened(text, effort) for effort in self.efforts]
            row([name, self.operations(text), *(it[0] if it else "none" for it in theirs), *ours])
            fewest = min(it[0].operations for it in theirs if it)
            counts.append([max(it.operations, 1) / max(fewest, 1) for it in ours])
            timed = [theirs[0], theirs[1], theirs[2][:1], [self.shortened(text, "normal", "time")]]
            outputs = len(formulas(text))
            binaries[name] = [
                [self.compiled(it.program, outputs) for it in results] for results in timed
            ]
        means = [statistics.geometric_mean(column) for column in zip(*counts, strict=True)]
        row(["geometric mean, of the best peer's", *[""] * 4, *(f"{it:.2f}" for it in means)])

        print()
        header(["ns a call", *peers, "pathsum, `--cost time`", "of `sympy.cse`'s"])
        times = least_times([it for tools in binaries.values() for tool in tools for it in tool])
        ratios = []
        for name, tools in binaries.items():
            cells = [min((times[it] for it in tool), default=None) for tool in tools]
            ratios.append((cells[-1] or 0) / (cells[0] or 1))
            row([name, *(f"{it:.1f}" if it else "none" for it in cells), f"{ratios[-1]:.2f}"])
        row(["geometric mean", *[""] * 4, f"{statistics.geometric_mean(ratios):.2f}"])

    def compare_polynomials(self, inputs: dict[str, str]) -> None:
        header(["polynomial", "written", "FORM", *(f"pathsum, {it}" for it in self.efforts)])
        for name, text in inputs.items():
            theirs = self.checked(text, by_form(text, self.form_limit))
            ours = [self.shortened(text, effort) for effort in self.efforts]
            row([name, self.operations(text), theirs[0] if theirs else "none", *ours])

    def compare_jacobians(self) -> None:
        header(["links, points", "forward mode", "`jacobian`", "pathsum, from forward mode"])
        for links, points in [(4, 40), (8, 100)]:
            residuals, motions, forward = camera_chain(links, points)
            reverse = self.pathsum("jacobian", residuals, "--by", ",".join(motions))[0][
                "expression"
            ]
            counts = [self.operations(forward), self.operations(reverse)]
            row([f"{links}, {points}", *counts, self.shortened(forward, "normal")])


def least_times(binaries: list[str]) -> dict[str, float]:
    rounds = [{it: float(run([it])[0]) for it in binaries} for _ in range(TIMING_ROUNDS)]
    return {it: min(times[it] for times in rounds) for it in binaries}


def outputs_of(text: str) -> list[str]:
    return ["--outputs", ",".join(formulas(text))]


def row(cells: list[Any]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(titles: list[str]) -> None:
    row(titles)
    print("|---|" + "--:|" * (len(titles) - 1))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="*", type=Path, default=[HERE / "programs"])
    parser.add_argument("--polynomials", action="store_true")
    parser.add_argument("--large", action="store_true")
    parser.add_argument("--thorough", action="store_true", help="add a column for that effort")
    parser.add_argument("--form-limit", type=int, default=300, help="CPU seconds for each setting")
    parser.add_argument("--pathsum", default=str(HERE.parent / "target/release/pathsum"))
    arguments = parser.parse_args()

    files = [
        file
        for it in arguments.files
        for file in (sorted(it.glob("*.txt")) if it.is_dir() else [it])
    ]
    if not files:
        sys.exit("there is no *.txt file to read")
    efforts = ["normal", "thorough"] if arguments.thorough else ["normal"]
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.pathsum, Path(folder), efforts, arguments.form_limit)
        if arguments.polynomials or arguments.large:
            bench.compare_polynomials(polynomials(arguments.large))
        else:
            bench.efforts.insert(0, "quick")
            bench.compare_programs({f"`{file.stem}`": file.read_text() for file in files})
        if arguments.large:
            print()
            bench.compare_jacobians()


if __name__ == "__main__":
    try:
        main()
    except FileNotFoundError as error:
        sys.exit(f"{error.filename} was not found")
    except subprocess.CalledProcessError as error:
        sys.exit(f"{' '.join(error.cmd[:2])} failed:\n{error.stdout[-1000:]}{error.stderr}")
