"""A scratch folder, with a cache of its own, for each test."""
import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any, Callable, Optional

from harness.process import DEADLINE_SECONDS, Outcome, run

PRUN = Path(os.environ["PRUN"]).resolve()

SUM = 'main = show (sum [1..100]) ++ "\\n"\n'
SUM_OUTPUT = b"5050\n"
ECHO = "main = lay $*\n"
ENDLESS = """\
count a = count ((a * 3 + 1) mod 1000), if a >= 0
        = a, otherwise
main = [Stdout "begun\\n", Stdout (show (count (# $*)))]
"""


def is_running(process: int) -> bool:
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="prun-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.cache = self.folder / "cache" / "prun"
        self.environment = {"XDG_CACHE_HOME": str(self.cache.parent)}
        self.write("sum.m", SUM)

    def write(self, name: str, text: str, mode: int = 0o644) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        path.chmod(mode)
        return path

    def use_compiler(self, commands: str) -> None:
        self.environment["CC"] = str(self.write("compiler", f"#!/bin/sh\n{commands}\n", 0o755))

    def command(self, *words: str, stdin: bytes = b"") -> Outcome:
        outcome = run(words, self.folder, stdin, self.environment)
        self.assertFalse(outcome.hung)
        return outcome

    def prun(self, *words: str) -> Outcome:
        return self.command(str(PRUN), *words)

    def start(self, *words: str, stdin: int = subprocess.DEVNULL) -> "subprocess.Popen[bytes]":
        child = subprocess.Popen(
            [PRUN, *words],
            cwd=self.folder,
            env={**os.environ, **self.environment},
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self.addCleanup(child.__exit__, None, None, None)
        self.addCleanup(child.kill)
        return child

    def stats(self) -> Any:
        return json.loads((self.folder / "stats.json").read_text())

    def libraries(self) -> list[Path]:
        return sorted(self.cache.glob("*.so"))

    def await_that(self, condition: Callable[[], object]) -> None:
        deadline = time.monotonic() + DEADLINE_SECONDS
        while not condition():
            self.assertLess(time.monotonic(), deadline, "it never happened")
            time.sleep(0.005)

    def assert_prints(self, outcome: Outcome, stdout: Optional[bytes]) -> None:
        self.assertEqual((outcome.status, outcome.stderr), (0, b""))
        if stdout is not None:
            self.assertEqual(outcome.stdout, stdout)

    def assert_fails(self, outcome: Outcome, status: int, message: str) -> None:
        self.assertIn(message, outcome.stderr.decode())
        self.assertEqual((outcome.status, outcome.stdout), (status, b""))

    def units(self, *words: str, stdout: bytes = SUM_OUTPUT) -> tuple[int, int]:
        """Runs a program, and returns how many units were cached and how many compiled."""
        self.assert_prints(self.prun("+stats-json", "stats.json", *words), stdout)
        native = self.stats()["native"]
        return native["cached_units"], native["compiled_units"]
