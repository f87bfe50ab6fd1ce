"""Runs generated programs in several ways, and reports those on which the ways disagree."""
import argparse
import os
import random
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Optional

from generated.generator import generate
from harness import process

REFERENCE = "+engine interp +threads 1 +disable all"
PASSES = (
    "simplify constants laziness localise arity specialise fusion sink lists strictness evaluated "
    "arguments loops sparks results floats eager"
).split()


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


def disagreement(prun: str, script: Path, seed: int, native: bool) -> Optional[str]:
    def run(setting: str) -> process.Outcome:
        return process.run([prun, *setting.split(), str(script)])

    reference = run(REFERENCE)
    if reference.hung or reference.status not in (0, 1) or b": error: " in reference.stderr:
        return f"{REFERENCE}: status {reference.status}\n{process.excerpt(reference.stderr)}"
    message: Optional[bytes] = None
    same_code = optimised_settings(seed, native)
    for setting in same_code + other_settings(seed):
        outcome = run(setting)
        fault = process.Expectation(reference.stdout, reference.status).fault(outcome)
        message = outcome.stderr if message is None else message
        if fault is None and setting in same_code and outcome.stderr != message:
            fault = process.difference(message, outcome.stderr)
        if fault is not None:
            return f"{setting}: {fault}"
    return None


def agrees(prun: str, seed: int, native: bool) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "generated.m")
        script.write_text(generate(seed))
        fault = disagreement(prun, script, seed, native)
    if fault is not None:
        print(f"FAILED seed {seed} with {fault}\n", flush=True)
    return fault is None


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/generate", description=__doc__)
    parser.add_argument("prun", type=Path, nargs="?", help="without it, print the first program")
    parser.add_argument("--seed", type=int, default=1, help="of the first program")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--native-every", type=int, default=10, help="compile one in so many")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    arguments = parser.parse_args()
    if arguments.prun is None:
        print(generate(arguments.seed), end="")
        return 0
    prun = arguments.prun.resolve()
    os.environ["XDG_CACHE_HOME"] = str(prun.parent / "test-cache")
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        every = arguments.native_every
        passed = sum(pool.map(lambda seed: agrees(str(prun), seed, seed % every == 0), seeds))
    print(f"{passed} of {len(seeds)} agreed")
    return 0 if passed == len(seeds) else 1
