"""Time the two sides in turn, and tabulate the gains."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import fmean, geometric_mean
from typing import NamedTuple, TypeVar

from numpy.random import Generator

from library import Library

Result = TypeVar("Result")


class Lap(NamedTuple):
    """The seconds that each side took on one problem."""

    ours: float
    theirs: float


class Cell(NamedTuple):
    """A row of a table: its labels by heading, and a lap for each problem that both sides solved."""

    labels: dict[str, str]
    laps: list[Lap]


@dataclass
class Race:
    """What a section works with. In a smoke run, it solves few problems and repeats none."""

    library: Library
    rng: Generator
    smoke: bool

    def problems(self, count: int, entries: int) -> range:
        """Count off the problems of a cell whose matrices have so many entries."""
        return range(int(entries <= 2000) if self.smoke else count)

    def batches(self, count: int) -> int:
        return 0 if self.smoke else count

    def fastest(self, call: Callable[[], Result], runs: int) -> tuple[Result, float]:
        """Return the result of the call, and the seconds of its fastest run."""
        seconds = math.inf
        for _ in range(1 if self.smoke else runs):
            start = time.perf_counter()
            result = call()
            seconds = min(seconds, time.perf_counter() - start)
        return result, seconds


def number(x: float) -> str:
    """Give x to three digits, and never with an exponent."""
    return f"{x:.{max(0, 2 - math.floor(math.log10(x * 1.0005)))}f}"


def duration(seconds: float) -> str:
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1 else (1, "s")
    return f"{number(scale * seconds)} {unit}"


def print_row(*texts: str) -> None:
    print(f"| {' | '.join(texts)} |", flush=True)


def print_table(cells: Iterable[Cell]) -> None:
    """A cell's gain is the ratio of its mean times, so that a few slow problems count."""
    gains = []
    for i, (labels, laps) in enumerate(cells):
        if i == 0:
            print_row(*labels, "Library", "SciPy", "Gain")
            print("|---|" + "--:|" * (len(labels) + 2))
        if not laps:
            print_row(*labels.values(), "", "", "")
            continue
        ours, theirs = fmean(lap.ours for lap in laps), fmean(lap.theirs for lap in laps)
        gains.append(theirs / ours)
        print_row(*labels.values(), duration(ours), duration(theirs), f"{number(gains[-1])}×")
    if gains:
        mean, least = number(geometric_mean(gains)), number(min(gains))
        print(f"\nGeometric mean of the {len(gains)} cells: {mean}×. Least: {least}×.")
