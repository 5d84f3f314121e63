"""Build the driver, and call the library through it."""

import base64
import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from published import Matrix

BUILDS = ("native", "purego", "wasm")


class Failure(Exception):
    """A side gave no result, or a wrong one."""


class Reply(NamedTuple):
    result: Matrix
    seconds: float
    figures: dict[str, float]


class Library:
    def __init__(self, requests: IO[str], replies: IO[str]) -> None:
        self.requests, self.replies = requests, replies
        self.machine = self.read()

    def read(self) -> str:
        if line := self.replies.readline():
            return line.strip()
        raise Failure("the driver has stopped")

    def call(self, operation: str, *inputs: Matrix, beta: float, batches: int) -> tuple[Matrix, float]:
        """Return the result, and the seconds of one call in the fastest of so many batches of 10 ms."""
        reply = self.measure(operation, *inputs, beta=beta, batches=batches)
        return reply.result, reply.seconds

    def measure(self, operation: str, *inputs: Matrix, beta: float, batches: int) -> Reply:
        """As `call`, with the figures that the operation records."""
        packed = [
            {"Rows": len(x), "Cols": x.shape[1], "Bytes": base64.b64encode(x.astype("<f8").tobytes()).decode()}
            for x in inputs
        ]
        request = {"Operation": operation, "Inputs": packed, "Beta": beta, "Batches": batches}
        print(json.dumps(request), file=self.requests, flush=True)
        reply = json.loads(self.read())
        if reply["Error"]:
            raise Failure(reply["Error"])
        result = reply["Result"]
        entries = np.frombuffer(base64.b64decode(result["Bytes"]), "<f8")
        return Reply(entries.reshape(result["Rows"], result["Cols"]), reply["Seconds"], reply["Figures"])


def go(build: str, *arguments: str) -> str:
    target = {"GOOS": "js", "GOARCH": "wasm"} if build == "wasm" else {}
    done = subprocess.run(
        ["go", *arguments], cwd=Path(__file__).parent, env={**os.environ, **target}, stdout=subprocess.PIPE, text=True
    )
    if done.returncode:
        raise Failure(f"go {arguments[0]} failed")
    return done.stdout.strip()


@contextmanager
def start(build: str) -> Iterator[Library]:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(Path(folder, "driver"))]
        go(build, "build", "-tags=purego" if build == "purego" else "-tags=", "-o", command[0], "./driver")
        if build == "wasm":
            loader = Path(go(build, "env", "GOROOT"), "lib/wasm/wasm_exec_node.js")
            command = ["node", "--stack-size=8192", str(loader), *command]
        # Go's loader for node has room for only a small environment.
        env = {"PATH": os.environ["PATH"], "GOMAXPROCS": "1"}
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env, text=True) as driver:
            assert driver.stdin and driver.stdout
            yield Library(driver.stdin, driver.stdout)
