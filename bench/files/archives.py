"""Read 200 MB of frames from .mat and .npz, stored and compressed, beside scipy.io.loadmat and numpy.load."""

import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import io

from meter import Failure, Program, python, side_by_side

Array = NDArray[np.float64]


class Container(NamedTuple):
    name: str
    suffix: str
    save: Callable[[Path, Array], object]


def pages(x: Array) -> Array:
    """MATLAB keeps a list as n × p × K."""
    return np.moveaxis(x, 0, 2) if x.ndim == 3 else x


CONTAINERS = [
    Container("`.mat`, stored", ".mat", lambda file, x: io.savemat(file, {"U": pages(x)})),
    Container("`.mat`, compressed", ".mat", lambda file, x: io.savemat(file, {"U": pages(x)}, do_compression=True)),
    Container("`.npz`, stored", ".npz", lambda file, x: np.savez(file, U=x)),
    Container("`.npz`, compressed", ".npz", lambda file, x: np.savez_compressed(file, U=x)),
]
LOADERS = {".mat": ("from scipy.io import loadmat", "loadmat"), ".npz": ("from numpy import load", "load")}
SHAPES = [(1_250_000, 20), (1000, 2500, 10)]
SMOKE_SHAPES = [(5000, 20), (30, 250, 10)]


def check(stiefel: Path, file: Path, frames: Array) -> None:
    """A frame is its own nearest one, so `nearest` shows what was read."""
    result = file.with_name("result.npy")
    subprocess.run([stiefel, "nearest", file, "-o", result, "--quiet"], check=True)
    read = np.load(result)
    if read.shape != frames.shape or not np.abs(read - frames).max() <= 1e-12:
        raise Failure(f"{file.name} of shape {frames.shape} is misread")


def reading(stiefel: Path, file: Path, frames: Array) -> Program:
    """Read and do nothing else: shapes are compared once every file has been read and checked whole."""
    other = file.with_name("other.csv")
    other.write_text("1.0\n")
    return Program([stiefel, "distance", other, file], status=1, says="is {} × {}, but".format(*frames.shape[-2:]))


def table(stiefel: Path, folder: Path, smoke: bool) -> Iterator[list[str]]:
    """Yield the headings, and then each row."""
    yield ["File", "Shape", "stiefel", "Python", "Time ÷ Python's", "Peak", "Python's peak", "Peak ÷ data"]
    for shape in SMOKE_SHAPES if smoke else SHAPES:
        frames: Array = np.ascontiguousarray(np.linalg.qr(np.random.default_rng(0).standard_normal(shape))[0])
        for container in CONTAINERS:
            file = folder / f"frames{container.suffix}"
            container.save(file, frames)
            check(stiefel, file, frames)
            imports, load = LOADERS[container.suffix]
            programs = [reading(stiefel, file, frames), python(imports, f"{load}({str(file)!r})['U']")]
            ours, theirs = side_by_side(programs, runs=1 if smoke else 5)
            yield [
                container.name, " × ".join(map(str, shape)),
                f"{ours.seconds:.3f} s", f"{theirs.seconds:.3f} s", f"{ours.seconds / theirs.seconds:.2f}",
                f"{ours.peak / 1e6:.0f} MB", f"{theirs.peak / 1e6:.0f} MB", f"{ours.peak / frames.nbytes:.2f}",
            ]
