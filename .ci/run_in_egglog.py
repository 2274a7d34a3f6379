"""Loads the rules that `pathsum rules show --format egglog` writes, and has egglog use them."""

import subprocess
import sys

from egglog.bindings import EggSmolError, EGraph

RULES = """
"a: \\"b\\"": ?a <=> ?a*1
cancel: ?a/?a => 1 if nonzero(?a)
scale: ?a*?c => ?c*?a if constant(?c)
circle: sin(?é)^2 + cos(?é)^2 => 1
calls: floor(min(?a, x)) - 1/2 => -1/2 + floor(min(x, ?a))
"""
X, Y = '(Var "x")', '(Var "y")'
# A rule set, two terms, and whether the set makes them equal.
CASES = [
    ("classic", f"(Mul {X} (Add {X} {Y}))", f"(Add (Mul {Y} {X}) (Mul {X} {X}))", True),
    ("ring", f"(Pow {X} (Num 3))", f"(Mul {X} (Mul {X} {X}))", True),
    ("ring", f"(Neg {X})", X, False),
    ("fractions", f"(Div {X} {X})", "(Num 1)", True),
    ("fractions", "(Div (Num 0) (Num 0))", "(Num 1)", False),
    ("-", f"(Sin {X})", f"(Mul (Num 1) (Sin {X}))", True),
    ("-", f"(Mul {X} {Y})", f"(Mul {Y} {X})", False),
    ("-", f"(Add (Pow (Sin {Y}) (Num 2)) (Pow (Cos {Y}) (Num 2)))", "(Num 1)", True),
]


def are_equal(program: str, start: str, goal: str) -> bool:
    egraph = EGraph()
    egraph.run_program(*egraph.parse_program(f"{program}\n{start}\n(run 5)"))
    try:
        egraph.run_program(*egraph.parse_program(f"(check (= {start} {goal}))"))
    except EggSmolError:
        return False
    return True


def main(binary: str) -> None:
    for rules, start, goal, expected in CASES:
        command = [binary, "rules", "show", rules, "--format", "egglog"]
        program = subprocess.check_output(command, input=RULES, encoding="utf-8")
        if are_equal(program, start, goal) != expected:
            sys.exit(f"{start} = {goal} should be {expected} under:\n{program}")
    print(f"egglog agrees on {len(CASES)} cases")


if __name__ == "__main__":
    main(sys.argv[1])
