"""+scale: its repeats, and what it finds in programs whose shapes are known.

perf/theory checks the predictions closely. The bounds here follow from a graph's shape, and leave
room for a loaded machine.
"""
import os
import pty
import signal
import subprocess
from typing import Any

from cli.support import ENDLESS, PRUN, CommandTest

QUICK = ("+engine", "interp", "+rounds", "1")

SHAPES = """\
%include <parallel>
alone 0 a = a
alone n a = alone (n - 1) ((a * 31 + n) mod 1000003)
spin 0 a = a
spin n a = spin (n - 1) ((a * 31 + n) mod 1000003)
fork 1 k s = spin k s
fork n k s = fork (n div 2) k s + fork (n - n div 2) k (s + n)
"""


class Repeats(CommandTest):
    def test_the_output_comes_once_and_the_table_on_stderr(self) -> None:
        self.write("exit.m", 'main = [Stdout "out\\n", Stderr "err\\n", Exit 3]\n')
        outcome = self.prun(*QUICK, "+scale", "1024,1", "+stats-json", "stats.json", "exit")
        self.assertEqual((outcome.status, outcome.stdout), (3, b"out\n"))
        self.assertRegex(outcome.stderr, rb"^err\nthreads .*predicted.*\n +1024 .*oversubscribed")
        self.assertNotIn(b"\x1b", outcome.stderr)
        wide, single = self.stats()["points"]
        self.assertEqual((single["speedup"], single["predicted_speedup"]), (1, 1))
        self.assertAlmostEqual(wide["speedup"], single["wall_seconds"] / wide["wall_seconds"], 5)

    def test_every_run_gets_the_same_input(self) -> None:
        self.write("count.m", "main = show (# $-)\n")
        text = b"0123456789" * 30000
        command = [str(PRUN), *QUICK, "+scale", "1,2", "count"]
        from_file = self.command(*command, stdin=text)
        self.assertEqual((from_file.status, from_file.stdout), (0, b"300000"))
        piped = subprocess.run(command, cwd=self.folder, input=text, capture_output=True)
        self.assertEqual((piped.returncode, piped.stdout), (0, b"300000"))

    def test_input_need_not_end(self) -> None:
        self.write("first.m", "main = hd (lines $-)\n")
        endless = self.command("sh", "-c", f"yes | '{PRUN}' {' '.join(QUICK)} +scale 2 first")
        self.assertEqual((endless.status, endless.stdout), (0, b"y"))
        self.assertEqual(self.start(*QUICK, "+scale", "2", "sum", stdin=subprocess.PIPE).wait(), 0)

    def test_outputs_that_differ_are_an_error(self) -> None:
        self.write("log", "")
        self.write("grows.m", 'main = [Stdout (read "log"), Appendfile "log", Tofile "log" "x"]\n')
        outcome = self.prun(*QUICK, "+scale", "1,2", "grows")
        self.assert_fails(outcome, 1, "the output on 1 thread differs")

    def test_a_program_that_fails_is_not_repeated(self) -> None:
        outcome = self.prun(*QUICK, "+scale", "1,2", "+eval", 'error "planned"')
        self.assert_fails(outcome, 1, "measured nothing")
        self.assertEqual(outcome.stderr.count(b"planned"), 1)

    def test_without_a_compiler_it_warns_once_and_interprets(self) -> None:
        self.use_compiler("exit 1")
        outcome = self.prun("+scale", "2", "+rounds", "1", "+stats-json", "stats.json", "sum")
        self.assertEqual((outcome.status, outcome.stderr.count(b"warning")), (0, 1))
        self.assertEqual(self.stats()["engine"], "interp")

    def test_an_interrupt_ends_the_sweep_and_its_run(self) -> None:
        self.write("endless.m", ENDLESS)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        child = self.start(*QUICK, "+scale", "2", "endless")
        assert child.stdout is not None
        self.assertEqual(child.stdout.readline(), b"begun\n")
        child.send_signal(signal.SIGINT)
        self.assertEqual((child.communicate(), child.returncode), ((b"", b""), -signal.SIGINT))

    def test_progress_shows_on_a_terminal(self) -> None:
        ours, theirs = pty.openpty()
        command = [str(PRUN), *QUICK, "+scale", "2", "+eval", '""']
        subprocess.run(command, stderr=theirs, env={**os.environ, "TERM": "xterm"}, check=True)
        os.close(theirs)
        with open(ours, "rb", buffering=0) as screen:
            self.assertIn(b"round 1, 2 threads", screen.read(4096) or b"")


class Shapes(CommandTest):
    def sweep(self, result: str) -> tuple[Any, Any]:
        """Returns the results, and their point for 16 cores."""
        self.write("shape.m", f"{SHAPES}main = show ({result})\n       where s = # $*\n")
        outcome = self.prun(*QUICK, "+scale", "16", "+stats-json", "stats.json", "shape")
        self.assertEqual(outcome.status, 0, outcome.stderr)
        return self.stats(), self.stats()["points"][0]

    def test_a_sequential_program_is_all_span(self) -> None:
        results, point = self.sweep("alone 2000000 s")
        self.assertAlmostEqual(results["parallelism"], 1, delta=0.02)
        self.assertAlmostEqual(point["predicted_speedup"], 1, delta=0.05)
        self.assertEqual(point["bottleneck"], "critical path")
        self.assertEqual(point["bottleneck_function"], "alone")

    def test_latent_sparks_count_and_are_the_limit(self) -> None:
        results, _ = self.sweep("fork 8 500000 s")
        self.assertTrue(4 < results["parallelism"] < 8.2, results)

    def test_a_list_has_a_window_for_each_count(self) -> None:
        results, _ = self.sweep("sum [spin 40000 (s + i) | i <- [1..100]]")
        self.assertTrue(16 < results["parallelism"] < 101, results)

    def test_sparks_that_wait_for_each_other_are_no_parallelism(self) -> None:
        results, _ = self.sweep("last (parbuffer 200 (take 201 (iterate (spin 10000) s)))")
        self.assertLess(results["parallelism"], 1.2)

    def test_the_serial_part_is_named(self) -> None:
        results, point = self.sweep("seq (alone 2000000 s) (fork 32 60000 (alone 2000000 s))")
        self.assertEqual(results["critical_path"][0]["function"], "alone")
        self.assertEqual(point["bottleneck_function"], "alone")

    def test_endless_speculation_is_not_work(self) -> None:
        results, _ = self.sweep("par (spin (-1) s) (alone 2000000 s)")
        self.assertAlmostEqual(results["parallelism"], 1, delta=0.02)
