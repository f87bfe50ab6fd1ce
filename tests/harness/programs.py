"""Programs with known results: cases, benchmarks and stress programs."""
import csv
import re
import shlex
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional, Sequence

from harness.process import ROOT, Expectation, Outcome, excerpt, run

BENCH = ROOT / "perf" / "bench"
STYLES = ROOT / "perf" / "styles"
STRESS = ROOT / "tests" / "stress"
CASE_FOLDERS = [ROOT / "tests" / "conformance", ROOT / "tests" / "cases"]
EXTENSIONS = re.findall(r'\{"(\.\w+)",', (ROOT / "compiler" / "language.c").read_text())


@dataclass(frozen=True)
class Program:
    script: Path
    expectation: Expectation
    options: list[str] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)
    stdin: bytes = b""
    error_lines: Optional[range] = None  # where a diagnostic must point
    most_mib: float = float("inf")
    most_seconds: float = float("inf")  # checked only by perf/stress

    @property
    def name(self) -> str:
        return f"{self.script.parent.name}/{self.script.stem}"

    def run(self, prun: Sequence[str], options: Sequence[str]) -> Outcome:
        """Runs in a copy of the script's folder, since a program may write files."""
        command = [*prun, *options, *self.options, self.script.name, *self.arguments]
        with tempfile.TemporaryDirectory(prefix="prun-test-") as scratch:
            folder = Path(scratch, self.script.parent.name)
            shutil.copytree(self.script.parent, folder, symlinks=True)
            return run(command, folder, self.stdin)

    def fault(self, outcome: Outcome) -> Optional[str]:
        fault = self.expectation.fault(outcome)
        if fault is None and outcome.peak_mib > self.most_mib:
            return f"took {outcome.peak_mib:.0f} MiB, more than {self.most_mib:.0f}"
        if fault is None and self.error_lines is not None:
            place = rb"^%s:(\d+):\d+: error: " % re.escape(self.script.name.encode())
            lines = re.findall(place, outcome.stderr, re.MULTILINE)
            if not any(int(line) in self.error_lines for line in lines):
                return f"no error on lines {list(self.error_lines)}\n{excerpt(outcome.stderr)}"
        return fault


def read_case(script: Path) -> Program:
    def part(suffix: str) -> bytes:
        path = script.with_suffix(suffix)
        return path.read_bytes() if path.exists() else b""

    lines = [int(word) for word in part(".line").split()]
    status = int(part(".status") or (1 if lines else 0))
    if status == 0 and not script.with_suffix(".out").exists():
        raise SystemExit(f"{script} has no .out, .status or .line file")
    return Program(
        script,
        Expectation(part(".out"), status, part(".err").rstrip(b"\n")),
        options=shlex.split(part(".options").decode()),
        arguments=shlex.split(part(".args").decode()),
        stdin=part(".in"),
        error_lines=range(lines[0], lines[-1] + 1) if lines else None,
    )


def scripts_among(folder: Path, pattern: str) -> list[Path]:
    return sorted(path for path in folder.glob(pattern) if path.suffix in EXTENSIONS)


def cases(paths: Sequence[Path]) -> list[Program]:
    """Each path is a script, an area, or a folder of areas."""
    scripts = []
    for path in paths or CASE_FOLDERS:
        if path.is_file():
            scripts.append(path)
        else:
            scripts += scripts_among(path, "*") or scripts_among(path, "*/*")
    return [read_case(script.resolve()) for script in scripts]


def rows(table: Path, names: Sequence[str]) -> list[dict[str, str]]:
    with table.open() as text:
        every = list(csv.DictReader(text, delimiter="\t"))
    return [row for row in every if not names or row["name"] in names]


def benchmarks(names: Sequence[str], size: str) -> list[Program]:
    return [
        Program(
            folder / f"{row['name']}.m",
            Expectation((folder / f"{row['name']}.{size}.out").read_bytes()),
            arguments=[row[size]],
        )
        for folder in ([BENCH, STYLES] if size == "small" else [BENCH])
        for row in rows(folder / "suite.tsv", names)
    ]


def stress_programs(names: Sequence[str]) -> list[Program]:
    def optional(cell: str) -> str:
        return "" if cell == "-" else cell

    return [
        Program(
            STRESS / f"{row['name']}.m",
            Expectation(
                (STRESS / f"{row['name']}.out").read_bytes(),
                int(row["status"]),
                optional(row["stderr_has"]).encode(),
            ),
            options=optional(row["options"]).split(),
            most_mib=float(row["max_mib"]),
            most_seconds=float(row["max_seconds"]),
        )
        for row in rows(STRESS / "limits.tsv", names)
    ]
