"""Running out of memory, by prun's own limits and by the system's."""
import signal

from cli.support import PRUN, CommandTest
from harness.process import DEADLINE_SECONDS, Outcome

GREEDY = """\
%include <maths>
cells = # xs + hd xs where xs = [1..]
frames n = 1 + frames (n + 1)
squares n = seq n (squares (n * n))
products n = seq n (products (n * (n + 1)))
powers n = seq (3 ^ n) (powers (2 * n))
quotients n = seq (2 ^ n div (2 ^ (n div 2) - 1)) (quotients (2 * n))
remainders n = seq (2 ^ n mod (2 ^ (n div 2) - 1)) (remainders (2 * n))
roots n = seq (isqrt (2 ^ n - 1)) (roots (2 * n))
calls n = 1, if n <= 1
        = calls (n - 1) + calls (n - 2), otherwise
"""
ARITHMETIC = ["squares 3", "products 3", "powers 2", "quotients 2", "remainders 2", "roots 2"]


class Limits(CommandTest):
    def write_script(self, number: str) -> None:
        self.write("script.m", f'{GREEDY}main = [Stdout "go\\n", Stdout (show (1 + {number}))]\n')

    def exhaust(self, number: str, options: str = "", setup: str = "true") -> Outcome:
        self.write_script(number)
        line = f'{setup} && exec "$0" +engine interp +threads 2 {options} script'
        return self.command("sh", "-c", line, str(PRUN))

    def assert_runs_out(self, outcome: Outcome, message: str) -> None:
        self.assertIn(message, outcome.stderr.decode())
        self.assertEqual((outcome.status, outcome.stdout), (1, b"go\n"))

    def test_the_scratch_memory_of_arithmetic_counts_as_heap(self) -> None:
        self.write_script("0")
        unused = self.prun("+engine", "interp", "script").peak_mib
        for number in ARITHMETIC:
            with self.subTest(number):
                outcome = self.exhaust(number, "+heap 24M")
                self.assert_runs_out(outcome, "limit of 24M; +heap raises it")
                self.assertLess(outcome.peak_mib, unused + 24)

    def test_a_limit_of_the_system_is_not_blamed_on_an_option(self) -> None:
        for limit in ["ulimit -v 200000", "ulimit -d 150000"]:
            for number in ["cells", "frames 0", "squares 3"]:
                with self.subTest(f"{limit}: {number}"):
                    outcome = self.exhaust(number, setup=limit)
                    self.assert_runs_out(outcome, "the system refuses more")

    def test_every_amount_of_address_space_gives_the_answer_or_a_message(self) -> None:
        statuses = set()
        for mebibytes in range(16, 160, 8):
            with self.subTest(mebibytes):
                outcome = self.exhaust("calls 20", setup=f"ulimit -v {mebibytes * 1024}")
                statuses.add(outcome.status)
                if outcome.status == 0:
                    self.assert_prints(outcome, b"go\n10947")
                else:
                    self.assertRegex(outcome.stderr.decode(), "memory|refused")
        self.assertEqual(statuses, {0, 1})

    def test_ctrl_c_does_not_wait_for_arithmetic(self) -> None:
        for number in ["3 ^ 10 ^ 9", "nextprime (2 ^ 756839 - 2)"]:
            with self.subTest(number):
                self.write_script(number)
                child = self.start("+engine", "interp", "script")
                assert child.stdout is not None
                self.assertEqual(child.stdout.readline(), b"go\n")
                child.send_signal(signal.SIGINT)
                self.assertIn(child.wait(DEADLINE_SECONDS), (130, -signal.SIGINT))
