"""Input and output that involve another process: prompts, waits, closed pipes and full devices."""
import os
import signal
import subprocess

from cli.support import PRUN, CommandTest, is_running
from harness.process import DEADLINE_SECONDS

ASK = 'main = "name? " ++ greet (hd (lines $-)) where greet n = seq (#n) ("hello " ++ n)\n'


class Streams(CommandTest):
    def shell(self, line: str, script: str) -> tuple[int, bytes, bytes]:
        """Runs a shell line in which `run` runs the script."""
        self.write("script.m", script)
        prefix = 'run() { "$0" +engine interp +threads 3 script; }; '
        outcome = self.command("sh", "-c", prefix + line, str(PRUN))
        return outcome.status, outcome.stdout, outcome.stderr

    def converse(self, script: str) -> "subprocess.Popen[bytes]":
        self.write("script.m", script)
        return self.start("+engine", "interp", "+threads", "3", "script", stdin=subprocess.PIPE)

    def test_a_prompt_appears_before_the_wait(self) -> None:
        child = self.converse(ASK)
        assert child.stdin is not None and child.stdout is not None
        self.assertEqual(child.stdout.read(6), b"name? ")
        os.write(child.stdin.fileno(), b"Ada\n")
        self.assertEqual(child.stdout.read(), b"hello Ada")

    def test_a_character_may_arrive_in_parts(self) -> None:
        child = self.converse("main = lay (map (show . code) $-)\n")
        assert child.stdin is not None and child.stdout is not None
        os.write(child.stdin.fileno(), b"a\xe2\x82")
        self.assertEqual(child.stdout.readline(), b"97\n")
        self.assertEqual(child.communicate(b"\xac")[0], b"8364\n")

    def test_ctrl_c_ends_every_kind_of_wait(self) -> None:
        os.mkfifo(self.folder / "pipe")
        waits = ["Stdout $-", 'Stdout (read "pipe")', 'Tofile "pipe" ""', 'System "exec sleep 999"']
        for wait in waits + ["Stdout (repeat 'x')"]:
            with self.subTest(wait):
                child = self.converse(f'main = [Stdout "go\\n", {wait}]\n')
                assert child.stdout is not None
                self.assertEqual(child.stdout.readline(), b"go\n")
                child.send_signal(signal.SIGINT)
                self.assertIn(child.wait(DEADLINE_SECONDS), (130, -signal.SIGINT))

    def test_a_closed_pipe_ends_the_run_quietly(self) -> None:
        outcome = self.shell("(run; echo $? >&2) | head -n 2", "main = lay (map show [1..])\n")
        self.assertEqual(outcome, (0, b"1\n2\n", b"0\n"))

    def test_a_failed_write_is_one_error(self) -> None:
        for redirection in [">/dev/full", ">&-"]:
            for text in ['"short"', "repeat 'x'"]:
                with self.subTest(f"{text} {redirection}"):
                    status, _, errors = self.shell(f"run {redirection}", f"main = {text}\n")
                    self.assertEqual(status, 1)
                    self.assertEqual(errors.count(b"cannot write to standard output"), 1)

    def test_unfinished_files_and_commands_give_their_descriptors_back(self) -> None:
        script = """\
first (out, err, status) = out
main = #[n | n <- [1..200]; hd (read (name n)) = 'f'; hd (first (system ("echo " ++ name n))) = 's']
name n = take (n + 8) "script.m"
"""
        self.assertEqual(self.shell("ulimit -n 64; run", script), (0, b"200", b""))

    def test_no_command_outlives_the_run(self) -> None:
        script = 'main = hd (lines out) where (out, err, n) = system "echo $$; exec sleep 999"\n'
        status, process, _ = self.shell("run", script)
        self.assertEqual(status, 0)
        self.assertFalse(is_running(int(process)))
