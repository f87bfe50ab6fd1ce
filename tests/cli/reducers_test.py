"""The reference reducers: conformance, refusals, limits and statistics."""
from cli.support import PRUN, CommandTest
from harness import programs
from harness.process import ROOT, Outcome

ENGINES = ["template", "ski"]

# The cases that use something which the reducers refuse.
REFUSED = {
    "io/file_modes": "shell commands",
    "io/shell": "shell commands",
    "io/readvals_file": "`readvals`",
    "io/stdin_values": "`readvals`",
    "ponder/files": "shell commands",
}


class ReducersTest(CommandTest):
    def both(self, text: str, *options: str) -> list[Outcome]:
        self.write("p.m", text)
        return [self.prun("+engine", engine, *options, "p.m") for engine in ENGINES]

    def assert_both_print(self, text: str, stdout: bytes, *options: str) -> None:
        for outcome in self.both(text, *options):
            self.assert_prints(outcome, stdout)

    def assert_both_fail(self, text: str, message: str, *options: str) -> None:
        for outcome in self.both(text, *options):
            self.assert_fails(outcome, 1, message)

    def test_cases(self) -> None:
        names = ["conformance", "cases/ppl", "cases/ponder", "cases/libraries/bits.m"]
        for case in programs.cases([ROOT / "tests" / name for name in names]):
            for engine in ENGINES if case.error_lines is None else []:
                with self.subTest(case=case.name, engine=engine):
                    outcome = case.run([str(PRUN)], ["+engine", engine])
                    if case.name not in REFUSED:
                        self.assertIsNone(case.fault(outcome))
                        continue
                    refusal = f"+engine {engine} does not support {REFUSED[case.name]}"
                    self.assertIn(refusal, outcome.stderr.decode())
                    self.assertEqual(outcome.status, 1)
                    self.assertTrue(case.expectation.stdout.startswith(outcome.stdout))

    def test_a_primitive_is_refused_only_when_it_is_reached(self) -> None:
        script = "%include <maths>\nmain = show (fst ({}, gcd 6 3))"
        self.assert_both_print(script.format("1"), b"1")
        self.assert_both_fail(script.format("tan 1"), "support the primitive `tan`")

    def test_deep_recursion(self) -> None:
        script = "f 0 = 0\nf n = 1 + f (n-1)\nmain = show (f 200000)"
        self.assert_both_print(script, b"200000")
        self.assert_both_fail(script, "more than 1M; +stack raises", "+stack", "1M")

    def test_a_stream_takes_constant_space(self) -> None:
        self.assert_both_print("main = show (sum [1..200000])", b"20000100000", "+heap", "1M")

    def test_a_full_heap(self) -> None:
        for value in ["#(reverse [1..])", "2^10^12", "#[n | n <- iterate square 2; n < 0]"]:
            script = f"square n = n * n\nmain = show ({value})"
            self.assert_both_fail(script, "limit of 2M; +heap raises", "+heap", "2M")

    def test_black_holes(self) -> None:
        for definitions in ["x = x", "x = y\ny = x", "x = y where y = y + 1", "x = seq x 1"]:
            self.assert_both_fail(f"{definitions}\nmain = show (x + 1)", "black hole")

    def test_a_function_is_a_value_whatever_it_calls(self) -> None:
        self.assert_both_print('f g x = g x\nmain = seq (f undef) "fine"', b"fine")

    def test_each_call_reads_again(self) -> None:
        self.assert_both_print(
            'get any = read "note"\n'
            'put text = [Tofile "note" text, Closefile "note"]\n'
            'main = put "a" ++ [Stdout (get 1)] ++ put "b" ++ [Stdout (get 2)]', b"ab")

    def test_a_reader_that_leaves_is_no_error(self) -> None:
        self.write("p.m", 'main = concat (repeat "y\\n")')
        child = self.start("+engine", "ski", "p.m")
        assert child.stdout is not None
        self.assertEqual(child.stdout.readline(), b"y\n")
        child.stdout.close()
        self.assertEqual(child.wait(), 0)

    def counts(self, engine: str, calls: int) -> tuple[int, int]:
        self.write("p.ppl", "let square x = mult x x in " + "square (" * calls + "1" + ")" * calls)
        outcome = self.prun("+engine", engine, "+stats", "+stats-json", "stats.json", "p.ppl")
        stats = self.stats()
        self.assertIn(f"reductions   {stats['reductions']}, ", outcome.stderr.decode())
        return stats["reductions"], stats["combinator_reductions"]

    def test_reductions_are_counted(self) -> None:
        """A call takes a multiplication, and one supercombinator or the two of S mult I."""
        for engine, combinators in [("template", 1), ("ski", 2)]:
            one, eleven = self.counts(engine, 1), self.counts(engine, 11)
            self.assertEqual(eleven[0] - one[0], 10 * (combinators + 1))
            self.assertEqual(eleven[1] - one[1], 10 * combinators)

    def test_no_standalone_executable(self) -> None:
        outcome = self.prun("+engine", "ski", "+build", "sum", "sum.m")
        self.assert_fails(outcome, 2, "not for standalone executables")
