"""How work spreads over many workers, by the counters of +stats-json."""
from typing import Any

from cli.support import CommandTest

THREADS = 16

# Fibonacci's recursion makes as many calls as its result.
BALANCED = """\
calls n = 1, if n <= 1
        = calls (n - 1) + calls (n - 2) + 1, otherwise
main = show (calls (numval ($* ! 1)))
"""

SEQUENTIAL = """\
step 0 a = a
step n a = step (n - 1) ((a * 31 + n) mod 1000003)
main = show (step 3000000 1)
"""

# Every element needs the whole of one lazy list.
FOLLOWING = """\
shared = take 3000 (iterate next 1) where next x = (x * 31 + 7) mod 1009
main = show (sum [max [x * k | x <- shared] | k <- [1..40]])
"""


def tasks_run(counts: Any) -> int:
    return int(counts["tasks_started"] + counts["tasks_resumed"])


class Workers(CommandTest):
    def count(self, script: str, *arguments: str, chaos: int = 0) -> tuple[int, Any]:
        """Returns the number that the script prints, and the counters."""
        self.write("script.m", script)
        options = ["+engine", "interp", "+threads", str(THREADS), "+stats-json", "stats.json"]
        options += ["+chaos", str(chaos)] if chaos else []
        outcome = self.prun(*options, "script", *arguments)
        self.assert_prints(outcome, None)
        return int(outcome.stdout), self.stats()

    def test_all_get_work_and_a_balanced_program_needs_few_steals(self) -> None:
        # A run must last long enough for the turns to go round, however fast the machine is.
        for size in range(32, 42, 2):
            calls, stats = self.count(BALANCED, str(size))
            if stats["turns"] == 1:
                self.skipTest("there is one CPU")
            if all(tasks_run(worker) > 0 for worker in stats["workers"]):
                break
        self.assertEqual([tasks_run(worker) > 0 for worker in stats["workers"]], [True] * THREADS)
        self.assertGreater(stats["sparks_stolen"], 0)
        self.assertLess(stats["sparks_stolen"], calls // 2000)

    def test_a_sequential_program_leaves_the_others_asleep(self) -> None:
        others = self.count(SEQUENTIAL)[1]["workers"][1:]
        self.assertEqual([tasks_run(worker) for worker in others], [0] * (THREADS - 1))

    def test_tasks_that_follow_another_take_naps_and_finish(self) -> None:
        shared = [1]
        while len(shared) < 3000:
            shared.append((shared[-1] * 31 + 7) % 1009)
        for seed in range(1, 100):
            total, stats = self.count(FOLLOWING, chaos=seed)
            self.assertEqual(total, max(shared) * sum(range(1, 41)))
            if stats["naps"] > 0:
                return
        self.fail("no task took a nap")
