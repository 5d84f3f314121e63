"""Time the command line's reading of large files beside NumPy and SciPy, and print Markdown.

The command is built by the go command, and timed from its start to its exit. Python's start and imports are not
timed. What the command reads is checked against what was saved. It needs SciPy, and 1 GB of temporary space.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import archives
import tables
from meter import Failure

ROOT = Path(__file__).resolve().parents[2]

# A section takes the command, a scratch folder and whether this is a smoke run. It yields its headings and its rows.
SECTIONS: dict[str, Callable[[Path, Path, bool], Iterator[list[str]]]] = {
    "archives": archives.table,
    "tables": tables.table,
}


def print_table(rows: Iterator[list[str]]) -> None:
    for i, row in enumerate(rows):
        print(f"| {' | '.join(row)} |", flush=True)
        if i == 0:
            print("|---|" + "--:|" * (len(row) - 1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", choices=SECTIONS, help="one section (default: all)")
    parser.add_argument("--smoke", action="store_true", help="check small files once, and print no times")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        stiefel = Path(folder, "stiefel")
        subprocess.run(["go", "build", "-o", stiefel, "./cmd/stiefel"], cwd=ROOT, check=True)
        for name in [args.only] if args.only else SECTIONS:
            rows = SECTIONS[name](stiefel, Path(folder), args.smoke)
            if not args.smoke:
                print(f"\n## {name.capitalize()}\n")
                print_table(rows)
            elif checked := len(list(rows)[1:]):
                print(f"{name}: {checked} results agree")
            else:
                raise Failure(f"{name}: no result was checked")


if __name__ == "__main__":
    try:
        main()
    except (Failure, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"files: {error}")
