"""One run of a command, under a deadline, and what is expected of it."""
import difflib
import os
import select
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Optional, Sequence

ROOT = Path(__file__).resolve().parents[2]

# Only there to turn a hang into a failure: no test measures time.
DEADLINE_SECONDS = float(os.environ.get("PRUN_TEST_DEADLINE", "240"))

# A sanitizer's own status is 1, like that of an error which a test may expect.
SANITIZER_OPTIONS = {
    name: "exitcode=66:halt_on_error=1:allocator_may_return_null=1:" + os.environ.get(name, "")
    for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS")
}

# prun falls back to the interpreter with this, which must not pass for a test of native code.
FALLBACK = b"prun: warning:"


@dataclass(frozen=True)
class Outcome:
    status: int  # negative for a signal
    stdout: bytes
    stderr: bytes
    seconds: float
    peak_mib: float
    hung: bool


def run(
    command: Sequence[str],
    folder: Optional[Path] = None,
    stdin: bytes = b"",
    environment: Optional[Mapping[str, str]] = None,
) -> Outcome:
    with (
        tempfile.TemporaryFile() as source,
        tempfile.TemporaryFile() as out,
        tempfile.TemporaryFile() as err,
    ):
        source.write(stdin)
        source.seek(0)
        start = time.perf_counter()
        variables = {**os.environ, **SANITIZER_OPTIONS, **(environment or {})}
        child = subprocess.Popen(
            command, cwd=folder, stdin=source, stdout=out, stderr=err, env=variables
        )
        ended = os.pidfd_open(child.pid)
        hung = not select.select([ended], [], [], DEADLINE_SECONDS)[0]
        os.close(ended)
        if hung:
            os.kill(child.pid, signal.SIGKILL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        peak_mib = usage.ru_maxrss / 1024
        return Outcome(child.returncode, out.read(), err.read(), seconds, peak_mib, hung)


def excerpt(text: bytes) -> str:
    return text[:3000].decode(errors="backslashreplace")


def difference(expected: bytes, found: bytes) -> str:
    sides = [[repr(line)[1:200] for line in text.splitlines(True)] for text in (expected, found)]
    lines = difflib.unified_diff(sides[0], sides[1], "expected", "found", lineterm="", n=1)
    return "\n".join(list(lines)[:30])


@dataclass(frozen=True)
class Expectation:
    stdout: bytes
    status: int = 0
    stderr_has: bytes = b""

    def fault(self, outcome: Outcome) -> Optional[str]:
        """What is wrong with the outcome, if anything is."""
        if outcome.hung:
            problem = f"no end after {DEADLINE_SECONDS:.0f} seconds"
        elif outcome.status != self.status:
            problem = f"status {outcome.status}, not {self.status}"
        elif outcome.stdout != self.stdout:
            problem = "wrong output\n" + difference(self.stdout, outcome.stdout)
        elif self.stderr_has not in outcome.stderr:
            problem = f"stderr lacks {self.stderr_has!r}"
        elif FALLBACK in outcome.stderr:
            problem = "prun gave a warning"
        else:
            return None
        return f"{problem}\n{excerpt(outcome.stderr)}".rstrip()
