"""The package as a part of a process: imports, threads, signals, forks and the command."""

import doctest
import importlib
import pkgutil
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pathsum
import pytest

ROOT = Path(__file__).parents[2]
COMMAND = Path(sysconfig.get_path("scripts")) / "pathsum"
# Only a call that never ends should take this long.
PATIENCE = 120

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and fork")


def run(script: str) -> str:
    command = [sys.executable, "-c", script]
    return subprocess.run(
        command, stdout=subprocess.PIPE, text=True, timeout=PATIENCE, check=True
    ).stdout


def test_text_needs_no_other_package() -> None:
    script = """
import sys, pathsum
formula = pathsum.shorten(["a*x + a*y", 2]).expr[0]
pathsum.check(formula, "a"), pathsum.evaluate("fib:5", 1), pathsum.codegen(formula, "c")
pathsum.lambdify("a x y", formula)(1, 2, 3), pathsum.jacobian(formula), pathsum.compare("fib:4")
print(sorted({"sympy", "numpy", "networkx", "symengine"} & sys.modules.keys()))
"""
    assert run(script) == "[]\n"


@posix_only
@pytest.mark.parametrize(
    "call",
    [
        "pathsum.shorten('grid:40x40', effort='thorough')",
        "pathsum.expand('(a + b + c + d + e + f + g)^40')",
        "slow(points)",
    ],
)
def test_another_thread_runs_and_its_ctrl_c_stops_the_call(call: str) -> None:
    script = f"""
import os, signal, threading, numpy, pathsum
signal.signal(signal.SIGINT, signal.default_int_handler)
slow = pathsum.lambdify("x", "sin(" * 3000 + "x" + ")" * 3000, effort=None)
points = numpy.zeros(10**8)
threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {call}
except KeyboardInterrupt:
    print("stopped", pathsum.factor("x^2 - 1"))
"""
    assert run(script) == "stopped (x - 1)*(x + 1)\n"


@pytest.mark.parametrize("threads", [1, 3])
def test_a_large_array_lets_other_threads_run_on_a_pool_of_any_size(threads: int) -> None:
    script = f"""
import os, sys, threading, numpy, pathsum
os.environ["RAYON_NUM_THREADS"] = "{threads}"
function, points = pathsum.lambdify("x", "x^3 + x^2"), numpy.arange(10.0**6) % 100
function(points)
# From here on, the other thread runs only if this one gives up the lock.
sys.setswitchinterval(1000)
gate, runs = threading.Event(), []
threading.Thread(target=lambda: runs.append(gate.wait())).start()
gate.set()
for _ in range(1000):
    values = function(points)
    if runs:
        break
print(len(runs), numpy.array_equal(values, points**3 + points**2))
"""
    assert run(script) == "1 True\n"


@posix_only
def test_a_forked_child_has_threads_of_its_own() -> None:
    script = """
import os, numpy, pathsum
function = pathsum.lambdify("x", "x^3 + x^2")
function(numpy.ones(10**6))
if os.fork() == 0:
    print(function(numpy.ones(10**6)).sum(), pathsum.shorten("a*x + a*y").expr, flush=True)
    os._exit(0)
os.wait()
"""
    assert run(script) == "2000000.0 a*(x + y)\n"


@pytest.mark.parametrize(
    ("arguments", "code", "output"),
    [
        (["eval", "fib:9", "--all", "1"], 0, "34\n"),
        (["check", "a", "b"], 1, "different"),
        (["eval", "a +"], 2, ""),
        (["--version"], 0, f"pathsum {pathsum.__version__}\n"),
    ],
)
def test_the_command(arguments: list[str], code: int, output: str) -> None:
    for start in ([str(COMMAND)], [sys.executable, "-m", "pathsum"]):
        done = subprocess.run(
            [*start, *arguments], capture_output=True, text=True, timeout=PATIENCE
        )
        assert done.returncode == code
        assert done.stdout.startswith(output)


@posix_only
def test_ctrl_c_ends_the_command() -> None:
    command = [COMMAND, "eval", "x", "--points", "-"]
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        # More than a pipe holds, so the command is reading by the time that this returns.
        process.stdin.write(b"x\n" + b"1\n" * 100_000)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == -signal.SIGINT


def test_the_examples_in_docstrings() -> None:
    names = [f"pathsum.{module.name}" for module in pkgutil.iter_modules(pathsum.__path__)]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["pathsum", *names]]
    assert sum(result.failed for result in results) == 0 < sum(it.attempted for it in results)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_the_manual(page: str) -> None:
    # A fence would be taken for a part of the expected output.
    text = (ROOT / page).read_text(encoding="utf-8").replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    result = doctest.DocTestRunner().run(examples)
    assert result.failed == 0 < result.attempted
