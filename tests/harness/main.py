"""Runs programs with known results under prun, and reports those that go wrong."""
import argparse
import os
import shlex
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import programs
from harness.suites import MODES, Trial, soak_trials, trials

DEFAULT_MODES = {
    "cases": ["interp", "native"],
    "bench": ["threads", "nursery"],
    "large": ["threads", "nursery"],
    "stress": ["threads"],
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tests/run", description=__doc__)
    parser.add_argument("prun", type=Path, help="the executable to test")
    parser.add_argument("suite", choices=[*DEFAULT_MODES, "soak"])
    parser.add_argument("only", nargs="*", help="scripts or folders of cases; otherwise names")
    parser.add_argument("--mode", action="append", choices=MODES, help="may be repeated")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--emulator", default="", help="a command to run prun under")
    parser.add_argument("--runs", type=int, default=2000, help="of the soak")
    parser.add_argument("--seed", type=int, default=1, help="of the soak")
    return parser.parse_intermixed_args()


def choose_programs(suite: str, only: list[str]) -> list[programs.Program]:
    if suite == "cases":
        return programs.cases([Path(name) for name in only])
    if suite == "stress":
        return programs.stress_programs(only)
    return programs.benchmarks(only, "large" if suite == "large" else "small")


def plan(arguments: argparse.Namespace) -> list[list[Trial]]:
    """The trials of one batch run in order, so that they compile native code only once."""
    if arguments.suite != "soak":
        modes = arguments.mode or DEFAULT_MODES[arguments.suite]
        return [trials(each, modes) for each in choose_programs(arguments.suite, arguments.only)]
    # Three runs in four are of benchmarks, which have far more parallelism than the cases.
    cases = [case for case in programs.cases([]) if case.error_lines is None]
    benchmarks = programs.benchmarks([], "small")
    pool = cases + benchmarks * (3 * len(cases) // len(benchmarks))
    return [[trial] for trial in soak_trials(pool, arguments.runs, arguments.seed)]


def count_failures(prun: list[str], batch: list[Trial]) -> int:
    """Stops at the first, since the other settings mostly fail in the same way."""
    for program, options in batch:
        fault = program.fault(program.run(prun, options))
        if fault is not None:
            print(f"FAILED {program.name} with {' '.join(options)}: {fault}\n", flush=True)
            return 1
    return 0


def main() -> int:
    arguments = parse_arguments()
    executable = arguments.prun.resolve()
    os.environ["XDG_CACHE_HOME"] = str(executable.parent / "test-cache")
    prun = [*shlex.split(arguments.emulator), str(executable)]
    batches = plan(arguments)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        failures = sum(pool.map(lambda batch: count_failures(prun, batch), batches))
    print(f"{len(batches) - failures} of {len(batches)} passed")
    return 0 if batches and failures == 0 else 1
