"""Runs generated programs in several ways, and reports those on which the ways disagree."""
import argparse
import dataclasses
import os
import random
import re
import signal
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Optional

from generated.generator import generate
from generated.ppl import generate_ppl
from harness import process

REFERENCE = "+engine interp +threads 1 +disable all"
REDUCERS = ["+engine template", "+engine ski"]
PASSES = (
    "simplify constants laziness localise arity specialise fusion sink lists strictness evaluated "
    "arguments loops sparks results floats eager once"
).split()

# Every program ends, but one in some hundreds takes very long. The reference run and the reducers
# get so much CPU time, and a program that needs more is skipped. So many may be.
CPU_SECONDS = 2
SKIPPED_SHARE = 0.05

PPL_EVERY = 7

WARNING = re.compile(rb"^\S+:\d+: warning: .*\n(?: .*\n)*\n?|^Only the first .*\n", re.MULTILINE)


class Disagreement(Exception):
    pass


def optimised_settings(seed: int, native: bool) -> list[str]:
    """These run the same code, so they also agree on which error they report."""
    settings = [
        "+engine interp +threads 1 +verify",
        "+engine interp +threads 1 +sparks off",
        f"+engine interp +threads 3 +nursery 64K +chaos {seed + 1}",
    ]
    if native:
        settings += ["+engine native +threads 1", f"+engine native +threads 8 +chaos {seed + 1}"]
    return settings


def other_settings(seed: int) -> list[str]:
    left_out = ",".join(random.Random(seed).sample(PASSES, 3))
    return [f"+engine interp +threads 2 +verify +disable {left_out}"]


def run(command: list[str], setting: str, script: Path) -> process.Outcome:
    """Leaves out the warnings about the script, which are many."""
    outcome = process.run([*command, *setting.split(), str(script)])
    return dataclasses.replace(outcome, stderr=WARNING.sub(b"", outcome.stderr))


def run_briefly(prun: str, setting: str, script: Path) -> Optional[process.Outcome]:
    outcome = run(["prlimit", "--core=0", f"--cpu={CPU_SECONDS}:", prun], setting, script)
    return None if outcome.status == -signal.SIGXCPU else outcome


def require(setting: str, fault: Optional[str]) -> None:
    if fault is not None:
        raise Disagreement(f"{setting}: {fault}")


def compare_steps(prun: str, script: Path, reference: process.Outcome) -> bool:
    """Substitution knows nothing of Core, so it checks the front end too. False if it is slow."""
    steps = run_briefly(prun, "+step", script)
    if steps is not None:
        last = steps.stdout.splitlines(True)[-1] if steps.status == 0 else b""
        expectation = process.Expectation(reference.stdout, reference.status)
        require("+step", expectation.fault(dataclasses.replace(steps, stdout=last)))
    return steps is not None


def compare(prun: str, script: Path, seed: int, native: bool) -> list[str]:
    """Returns the settings that were too slow. After the reference run, that means all."""
    reference = run_briefly(prun, REFERENCE, script)
    reduced = {setting: run_briefly(prun, setting, script) for setting in REDUCERS}
    if reference is None:
        require(REFERENCE, "slower than a reducer" if any(reduced.values()) else None)
        return [REFERENCE]
    if reference.hung or reference.status not in (0, 1) or b": error: " in reference.stderr:
        require(REFERENCE, f"status {reference.status}\n{process.excerpt(reference.stderr)}")
    expectation = process.Expectation(reference.stdout, reference.status)
    for setting, outcome in reduced.items():
        require(setting, None if outcome is None else expectation.fault(outcome))
    message: Optional[bytes] = None
    same_code = optimised_settings(seed, native)
    for setting in same_code + other_settings(seed):
        outcome = run([prun], setting, script)
        require(setting, expectation.fault(outcome))
        message = outcome.stderr if message is None else message
        if setting in same_code and outcome.stderr != message:
            require(setting, process.difference(message, outcome.stderr))
    slow = [setting for setting, outcome in reduced.items() if outcome is None]
    if script.suffix == ".ppl" and not compare_steps(prun, script, reference):
        slow.append("+step")
    return slow


def program(seed: int) -> tuple[str, str]:
    """A file's name and text."""
    if seed % PPL_EVERY == 0:
        return "generated.ppl", generate_ppl(seed)
    return "generated.m", generate(seed)


def verdict(prun: str, seed: int, native: bool) -> str:
    with tempfile.TemporaryDirectory() as folder:
        name, text = program(seed)
        script = Path(folder, name)
        script.write_text(text)
        try:
            slow = compare(prun, script, seed, native)
        except Disagreement as fault:
            print(f"FAILED seed {seed} with {fault}\n", flush=True)
            return "failed"
    if slow:
        print(f"skipped seed {seed}: too slow with {' and '.join(slow)}", flush=True)
    return "skipped" if slow else "agreed"


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/generate", description=__doc__)
    parser.add_argument("prun", type=Path, nargs="?", help="without it, print the first program")
    parser.add_argument("--seed", type=int, default=1, help="of the first program")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--native-every", type=int, default=10, help="compile one in so many")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    arguments = parser.parse_args()
    if arguments.prun is None:
        print(program(arguments.seed)[1], end="")
        return 0
    prun = arguments.prun.resolve()
    os.environ["XDG_CACHE_HOME"] = str(prun.parent / "test-cache")
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        every = arguments.native_every
        tally = Counter(pool.map(lambda seed: verdict(str(prun), seed, seed % every == 0), seeds))
    print(f"of {len(seeds)}: {tally['agreed']} agreed, {tally['skipped']} skipped, "
          f"{tally['failed']} failed")
    too_many = tally["skipped"] > max(1, SKIPPED_SHARE * len(seeds))
    if too_many:
        print("FAILED: too many were skipped")
    return 1 if too_many or tally["failed"] else 0
