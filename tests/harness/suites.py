"""The options under which each suite runs its programs."""
import random
from typing import Iterator

from harness.programs import Program

MODES = {
    "interp": ["+engine interp +threads 1", "+engine interp +threads 4"],
    "native": ["+engine native +threads 1", "+engine native +threads 4"],
    "threads": [
        "+engine native +threads 1",
        "+engine native +threads 2",
        "+engine native +threads 16",
    ],
    "nursery": [
        "+engine native +threads 1 +nursery 64K",
        "+engine native +threads 2 +nursery 64K",
        "+engine native +threads 16 +nursery 64K",
    ],
    "unoptimised": ["+engine interp +threads 2 +disable all +verify"],
    "verify": [
        "+engine interp +threads 4 +nursery 64K +verify",
        "+engine native +threads 4 +nursery 64K +verify",
    ],
    "collect-always": [
        "+engine interp +threads 1 +collect-always",
        "+engine native +threads 4 +collect-always",
    ],
    "chaos": [
        "+engine interp +threads 3 +nursery 64K +chaos 1",
        "+engine native +threads 4 +nursery 64K +chaos 2",
        "+engine native +threads 16 +chaos 3",
    ],
    "reducers": ["+engine template", "+engine ski"],
    "crowded-interp": ["+engine interp +threads 4 +nursery 64K +chaos 4"],
    "crowded-native": ["+engine native +threads 4 +nursery 64K +chaos 5"],
}

Trial = tuple[Program, list[str]]


def trials(program: Program, modes: list[str]) -> list[Trial]:
    settings = [setting.split() for mode in modes for setting in MODES[mode]]
    # A rejected script never reaches an engine.
    if program.error_lines is not None:
        settings = settings[:1]
    return [(program, options) for options in settings]


def soak_trials(programs: list[Program], count: int, seed: int) -> Iterator[Trial]:
    dice = random.Random(seed)
    for _ in range(count):
        options = ["+engine", dice.choice(["native", "native", "interp", "auto"])]
        options += ["+threads", str(dice.choice([2, 3, 4, 8, 16, dice.randint(2, 64), 64]))]
        options += ["+nursery", "64K"]
        if dice.random() < 0.5:
            options += ["+chaos", str(dice.randint(1, 1 << 32))]
        yield dice.choice(programs), options
