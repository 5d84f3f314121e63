"""Measure consecutive quaternions of a text table, beside numpy.loadtxt with SciPy's Rotation."""

import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from meter import Failure, Program, python, side_by_side


class Layout(NamedTuple):
    """A way to write a track, as numpy.savetxt takes it. The quaternion comes after the other columns."""

    name: str
    others: int
    digits: str
    separator: str


LAYOUTS = [
    Layout("Time, position and quaternion, 4 decimals", 4, "%.4f", " "),
    Layout("Quaternion alone, 9 decimals, commas", 0, "%.9f", ","),
    Layout("Quaternion alone, 19 digits", 0, "%.18e", " "),
]


def save(file: Path, layout: Layout, rows: int) -> None:
    track = np.c_[1.3e9 + np.arange(rows) / 100, np.random.default_rng(0).standard_normal((rows, 3))]
    table = np.c_[track[:, :layout.others], Rotation.random(rows, random_state=0).as_quat()]
    np.savetxt(file, table, fmt=layout.digits, delimiter=layout.separator)


def ours(stiefel: Path, file: Path, layout: Layout) -> Program:
    columns = ["--columns", f"{layout.others + 1}-"] if layout.others else []
    result = file.with_name("angles.npy")
    return Program([stiefel, "distance", "--consecutive", file, *columns, "--quaternion", "xyzw", "-o", result])


def theirs(file: Path, layout: Layout) -> Program:
    columns = range(layout.others, layout.others + 4)
    table = f"np.loadtxt({str(file)!r}, delimiter={layout.separator!r}, usecols={columns})"
    angles = f"np.save({str(file.with_name('expected.npy'))!r}, (r[:-1].inv() * r[1:]).magnitude())"
    imports = "import numpy as np\nfrom scipy.spatial.transform import Rotation"
    return python(imports, f"r = Rotation.from_quat({table})\n{angles}")


def check(programs: list[Program], folder: Path) -> None:
    for program in programs:
        subprocess.run(program.argv, check=True, capture_output=True)
    got, expected = np.load(folder / "angles.npy"), np.load(folder / "expected.npy")
    if got.shape != expected.shape or not np.abs(got - expected).max() <= 1e-12:
        raise Failure("the angles differ from SciPy's")


def table(stiefel: Path, folder: Path, smoke: bool) -> Iterator[list[str]]:
    """Yield the headings, and then each row."""
    yield ["A million rows", "stiefel", "Python", "Time ÷ Python's", "Peak", "Time ÷ a tenth's", "Peak ÷ a tenth's"]
    rows = 2000 if smoke else 1_000_000
    for layout in LAYOUTS:
        file, short = folder / "track.txt", folder / "tenth.txt"
        save(file, layout, rows)
        save(short, layout, rows // 10)
        programs = [ours(stiefel, file, layout), theirs(file, layout)]
        check(programs, folder)
        whole, peer, tenth = side_by_side([*programs, ours(stiefel, short, layout)], runs=1 if smoke else 5)
        yield [
            layout.name, f"{whole.seconds:.2f} s", f"{peer.seconds:.2f} s", f"{whole.seconds / peer.seconds:.2f}",
            f"{whole.peak / 1e6:.0f} MB", f"{whole.seconds / tenth.seconds:.1f}", f"{whole.peak / tenth.peak:.1f}",
        ]
