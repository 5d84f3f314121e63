"""Run programs in turn, and measure their time and their peak memory. It needs a Unix."""

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Failure(Exception):
    """A program did not do the work that was to be measured."""


class Cost(NamedTuple):
    """Wall-clock time, and the peak of resident memory in bytes."""

    seconds: float
    peak: int


class Program(NamedTuple):
    """A command, with the exit status and the words on standard error that show that it did its work."""

    argv: Sequence[str | Path]
    status: int = 0
    says: str = ""
    times_itself: bool = False  # it prints its seconds


def python(imports: str, statement: str) -> Program:
    """Time the statement alone, so that the start of Python and its imports do not count against it."""
    code = f"{imports}\nimport time\nstart = time.perf_counter()\n{statement}\nprint(time.perf_counter() - start)"
    return Program([sys.executable, "-c", code], times_itself=True)


# A child's peak starts at that of its parent, so a small process stands between.
LAUNCHER = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
child = subprocess.run(sys.argv[1:], capture_output=True, text=True, errors="replace")
seconds = time.perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
json.dump([child.returncode, child.stdout[-100:], child.stderr, seconds, peak], sys.stdout)
"""


def measure(program: Program) -> Cost:
    launcher = subprocess.run([sys.executable, "-S", "-c", LAUNCHER, *program.argv], stdout=subprocess.PIPE, check=True)
    status, stdout, stderr, seconds, peak = json.loads(launcher.stdout)
    if status != program.status or program.says not in stderr:
        raise Failure(f"{Path(program.argv[0]).name} ended with status {status}: {stderr.strip()}")
    return Cost(float(stdout) if program.times_itself else seconds, peak)


def side_by_side(programs: Sequence[Program], runs: int) -> list[Cost]:
    """Give each program's least time and greatest peak. They take turns, so that noise falls on all alike."""
    rounds = [[measure(program) for program in programs] for _ in range(runs)]
    return [Cost(min(c.seconds for c in costs), max(c.peak for c in costs)) for costs in zip(*rounds)]
