"""The engines, and the C compiler beside them."""
import re
import signal

from cli.support import ENDLESS, SUM_OUTPUT, CommandTest, is_running

# Line n is n * 2000 * 2001 / 2.
STREAM = "main = lay [show (sum [n * k | k <- [1..2000]]) | n <- [1..]]\n"

# It never finishes, and has a child of its own.
STUCK_COMPILER = "sleep 1000 & echo $$ $! > started; mv started processes; wait"


class Engines(CommandTest):
    def test_a_run_moves_to_native_code_as_it_goes(self) -> None:
        self.write("stream.m", STREAM)
        child = self.start("+threads", "4", "+stats-json", "stats.json", "stream")
        assert child.stdout is not None and child.stderr is not None
        lines_when_native = 0
        for number, line in enumerate(child.stdout, 1):
            self.assertEqual(int(line), number * 2001000)
            lines_when_native += bool(lines_when_native or self.libraries())
            if lines_when_native == 20000:
                break
        child.stdout.close()
        self.assertEqual(child.stderr.read(), b"")
        child.wait()
        self.assertGreater(self.stats()["native"]["compiled_units"], 0)

    def test_interp_starts_no_compiler(self) -> None:
        self.use_compiler("touch ran")
        self.units("+engine", "interp", "+eval", "show (sum [1..10^6])", stdout=b"500000500000")
        self.assertFalse((self.folder / "ran").exists())

    def assert_warns_once(self, engine: str, cause: str) -> None:
        outcome = self.prun("+engine", engine, "sum")
        self.assertEqual((outcome.status, outcome.stdout), (0, SUM_OUTPUT))
        self.assertRegex(outcome.stderr.decode(), rf"\Aprun: warning: .*{cause}.*interpreted.*\n\Z")

    def test_without_a_compiler_it_interprets(self) -> None:
        self.environment.update(PATH=str(self.folder), CC="")
        self.assert_warns_once("auto", "no C compiler")
        self.environment["CC"] = "/absent/cc"
        self.assert_warns_once("native", "/absent/cc was not found")

    def test_with_a_broken_compiler_it_interprets(self) -> None:
        for commands, cause in {
            "echo note; echo fatal error: planned; exit 1": "fatal error: planned",
            "exit 0": "made no library",
            "kill -KILL $$": "Killed",
            'echo junk > "$TMPDIR/unit.so"': "failed",
        }.items():
            self.use_compiler(commands)
            self.assert_warns_once("native", cause)
        self.assertEqual(self.libraries(), [])

    def test_names_and_strings_stay_text(self) -> None:
        text = '*/ "; #error ??/ %s%n $(touch ran) `touch ran` \\'
        name = "-o " + text.replace("/", "") + "\n#error é"
        literal = text.replace("\\", "\\\\").replace('"', '\\"')
        script = f"{name}/{name}.m"
        self.write(script, f"int' = hd $*\nreturn = \"{literal}\"\nmain = return ++ int'\n")
        self.environment["XDG_CACHE_HOME"] = str(self.folder / name)
        for units in ((0, 1), (1, 0)):
            found = self.units("+engine", "native", "--", script, stdout=(text + script).encode())
            self.assertEqual(found, units)
        self.assertEqual(list(self.folder.rglob("ran")), [])

    def test_native_code_needs_only_the_headers_of_c(self) -> None:
        headers = re.findall(rb"^#include (.*)", self.prun("+dump", "c", "sum").stdout, re.M)
        self.assertIn(b"<stdint.h>", headers)
        for header in headers:
            self.assertRegex(header, rb"<(std[a-z]+|float|limits|math|string)\.h>")


class Processes(CommandTest):
    def compilers(self) -> list[int]:
        record = self.folder / "processes"
        self.await_that(record.exists)
        processes = [int(word) for word in record.read_text().split()]
        record.unlink()
        return processes

    def test_none_outlives_a_signal(self) -> None:
        self.use_compiler(STUCK_COMPILER)
        self.write("endless.m", ENDLESS)
        for engine in ("auto", "native"):
            for number in (signal.SIGKILL, signal.SIGTERM):
                child = self.start("+engine", engine, "endless")
                processes = self.compilers()
                self.assertTrue(all(map(is_running, processes)))
                child.send_signal(number)
                self.assertEqual(child.wait(), -number)
                self.await_that(lambda: not any(map(is_running, processes)))

    def test_none_outlives_the_end_of_a_run(self) -> None:
        self.use_compiler(STUCK_COMPILER)
        self.write("stream.m", STREAM)
        child = self.start("stream")
        assert child.stdout is not None
        while not (self.folder / "processes").exists():
            self.assertTrue(child.stdout.readline())
        child.stdout.close()
        child.wait()
        self.assertFalse(any(map(is_running, self.compilers())))
        self.assertEqual([path for path in self.cache.iterdir() if path.is_dir()], [])
