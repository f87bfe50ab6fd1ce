"""The command line: its words, its errors and its reports."""
import os
import pty
import signal
import subprocess

from cli.support import ECHO, ENDLESS, PRUN, SUM, SUM_OUTPUT, CommandTest

NFIB = """\
nfib n = 1, if n < 2
       = nfib (n-1) + nfib (n-2) + 1, otherwise
main = show (nfib (20 + # $*))
"""

USAGE_ERRORS = {
    "": "no script given",
    "+thraeds 2 sum": "did you mean +threads?",
    "-threads 2 sum": "did you mean +threads?",
    "+threads": "+threads needs a value",
    "+threads 0 sum": "from 1 to 1024",
    "+threads 1025 sum": "from 1 to 1024",
    "+threads -1 sum": "from 1 to 1024",
    "+threads 2x sum": "from 1 to 1024",
    "+threads 99999999999999999999 sum": "from 1 to 1024",
    "+engine natve sum": "did you mean native?",
    "+sparks some sum": "auto, manual or off",
    "+nursery 63K sum": "at least 64K",
    "+heap 1.5G sum": "a whole number",
    "+heap 99999999999G sum": "that a machine can address",
    "--stats=1 sum": "takes no value",
    "+check +dump c sum": "cannot be used together",
    "+disable nothing sum": "+disable takes",
    "+repl +eval 1": "cannot be used together",
    "+repl +profile": "not for +repl",
    "+repl absent": "cannot read absent or absent.m",
    "absent": "cannot read absent or absent.m",
    ".": "Is a directory",
    "+stats-json absent/stats.json sum": "cannot write absent/stats.json",
    "+stats-json sum.m sum": "would overwrite sum.m",
}


class Words(CommandTest):
    def test_usage_errors_name_their_cause(self) -> None:
        for line, message in USAGE_ERRORS.items():
            with self.subTest(line):
                self.assert_fails(self.prun(*line.split()), 2, message)
        self.assertEqual((self.folder / "sum.m").read_text(), SUM)

    def test_three_spellings(self) -> None:
        for words in (["+threads", "3"], ["--threads", "3"], ["--threads=3"]):
            self.units(*words, "sum.m")
            self.assertEqual((self.stats()["threads"], len(self.stats()["workers"])), (3, 3))

    def test_words_after_the_script_are_its_own(self) -> None:
        self.write("+echo.m", ECHO)
        outcome = self.prun("--", "+echo.m", "+threads", "", "--", "a b")
        self.assert_prints(outcome, b"+echo.m\n+threads\n\n--\na b\n")

    def test_the_extension_may_be_left_off_beside_a_folder(self) -> None:
        (self.folder / "sum").mkdir()
        self.assert_prints(self.prun("sum"), SUM_OUTPUT)

    def test_a_script_may_come_through_a_pipe(self) -> None:
        outcome = self.command("sh", "-c", 'cat sum.m | "$0" /dev/stdin', str(PRUN))
        self.assert_prints(outcome, SUM_OUTPUT)

    def test_scripts_as_commands(self) -> None:
        self.environment["PATH"] = f"{PRUN.parent}:{os.environ['PATH']}"
        self.write("tool.m", SUM)
        for line in ("/usr/bin/env prun", f"{PRUN} -exec", "/usr/bin/env -S prun +threads 2"):
            self.write("tool", f"#!{line}\n{ECHO}", 0o755)
            self.assert_prints(self.command("./tool", "-x"), b"./tool\n-x\n")
        self.assert_prints(self.prun("-exec", "sum.m"), SUM_OUTPUT)


class Actions(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("nfib.m", NFIB)

    def test_eval_with_and_without_a_script(self) -> None:
        self.assertEqual(self.prun("+eval", "2^70").stdout.strip(), b"1180591620717411303424")
        self.assertEqual(self.prun("+eval", "nfib 10", "nfib").stdout.strip(), b"177")

    def test_check_prints_types_and_runs_nothing(self) -> None:
        self.write("types.m", 'twice f = f . f\nmain = error "ran"\n')
        outcome = self.prun("+check", "types")
        self.assert_prints(outcome, None)
        self.assertIn(b"twice::(*->*)->*->*", outcome.stdout.replace(b" ", b""))

    def test_each_stage_dumps_something_of_its_own(self) -> None:
        dumps = set()
        for stage in ("core", "strictness", "supercombinators", "gcode", "c"):
            outcome = self.prun("+dump", stage, "nfib")
            self.assert_prints(outcome, None)
            self.assertIn(b"nfib", outcome.stdout)
            dumps.add(outcome.stdout)
        self.assertEqual(len(dumps), 5)

    def test_explain_names_the_line(self) -> None:
        self.assertIn(b"nfib.m:2:", self.prun("+explain", "nfib").stdout)

    def test_statistics_stay_off_stdout(self) -> None:
        outcome = self.prun("+stats", "sum")
        self.assertEqual(outcome.stdout, SUM_OUTPUT)
        self.assertIn(b"collections", outcome.stderr)

    def test_statistics_are_written_after_an_error(self) -> None:
        outcome = self.prun("+stats-json", "stats.json", "+eval", 'error "planned"')
        self.assert_fails(outcome, 1, "planned")
        self.assertGreater(self.stats()["wall_seconds"], 0)

    def test_a_failed_write_is_an_error(self) -> None:
        for words in ("+help", "+dump c sum", "sum"):
            for stdout in (">/dev/full", ">&-"):
                outcome = self.command("sh", "-c", f'"$0" {words} {stdout}', str(PRUN))
                self.assert_fails(outcome, 1, "cannot write")


class Terminal(CommandTest):
    def diagnostic_on_terminal(self, no_colour: str) -> bytes:
        ours, theirs = pty.openpty()
        variables = {**os.environ, "TERM": "xterm", "NO_COLOR": no_colour}
        subprocess.run([PRUN, "+eval", "absent"], stderr=theirs, env=variables, check=False)
        os.close(theirs)
        with open(ours, "rb", buffering=0) as screen:
            return screen.read(4096) or b""

    def test_colour_only_where_it_is_wanted(self) -> None:
        self.assertIn(b"\x1b[", self.diagnostic_on_terminal(""))
        self.assertNotIn(b"\x1b[", self.diagnostic_on_terminal("1"))
        self.assertNotIn(b"\x1b[", self.prun("+eval", "absent").stderr)

    def test_interrupt_keeps_the_output_and_ends_by_the_signal(self) -> None:
        self.write("endless.m", ENDLESS)
        child = self.start_busy("+stats-json", "stats.json", "endless")
        child.send_signal(signal.SIGINT)
        self.assertEqual(child.communicate()[0], b"begun\n")
        self.assertEqual(child.returncode, -signal.SIGINT)
        self.assertGreater(self.stats()["cpu_seconds"], 0)

    def start_busy(self, *words: str) -> "subprocess.Popen[bytes]":
        """The compiler starts only once the program has run for a while."""
        self.use_compiler("touch busy; exec sleep 1000")
        # A test that a shell has put in the background inherits SIGINT as ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        child = self.start(*words)
        self.await_that((self.folder / "busy").exists)
        return child
