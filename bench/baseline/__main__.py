"""Time the library beside the published methods on SciPy, and print the gains as Markdown.

Both sides solve the same pairs in turn, on one core, and every result is checked against the other side's.
The library is built by the go command, so GOTOOLCHAIN applies. It needs SciPy, and node for --build wasm.
"""

import argparse
import os
import sys
from pathlib import Path

# BLAS reads these as it is loaded. It gets one core, and the free choice of its fastest kernel.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import numpy as np  # noqa: E402
import scipy  # noqa: E402

from library import BUILDS, Failure, start  # noqa: E402
from race import Race, print_table  # noqa: E402
from sections import SECTIONS  # noqa: E402


def blas() -> str:
    """Name the BLAS in use, on Linux. An unoptimised one would flatter every gain."""
    maps = Path("/proc/self/maps")
    files = [Path(word) for word in maps.read_text().split() if "/" in word] if maps.exists() else []
    names = {file.name for file in files if file.name.startswith("lib") and "blas" in file.name}
    return ", ".join(sorted(names)) or "an unknown BLAS"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--build", choices=BUILDS, default="native", help="of the library (default: native)")
    parser.add_argument("--only", metavar="SECTIONS", help=f"some of {','.join(SECTIONS)} (default: near,far)")
    parser.add_argument("--seed", type=int, default=0, help="of the pairs (default: 0)")
    parser.add_argument("--smoke", action="store_true", help="check one pair of each small cell, and print no times")
    args = parser.parse_args()
    names = args.only.split(",") if args.only else list(SECTIONS) if args.smoke else ["near", "far"]
    if unknown := [name for name in names if name not in SECTIONS]:
        parser.error(f"no section {unknown[0]!r}; there are {', '.join(SECTIONS)}")
    if args.seed < 0:
        parser.error("--seed must not be negative")

    with start(args.build) as library:
        print(f"{library.machine}. SciPy {scipy.__version__} on {blas()}. One core each.")
        for name in names:
            title, section = SECTIONS[name]
            cells = section(Race(library, np.random.default_rng(args.seed), args.smoke))
            if not args.smoke:
                print(f"\n## {title}\n")
                print_table(cells)
            elif checked := sum(len(cell.laps) for cell in cells):
                print(f"{name}: {checked} results agree")
            else:
                raise Failure(f"{name}: no result was checked")


if __name__ == "__main__":
    try:
        main()
    except (Failure, OSError) as error:
        sys.exit(f"baseline: {error}")
