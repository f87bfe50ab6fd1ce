"""Standalone executables."""
import shutil

from cli.support import ECHO, SUM, SUM_OUTPUT, CommandTest


class Build(CommandTest):
    def build(self, *words: str) -> None:
        self.assert_prints(self.prun("+build", "tool", *words), b"")

    def test_it_needs_no_compiler_cache_or_source(self) -> None:
        self.write("source/top.m", '%include "part"\nmain = show (map area $+)\n')
        self.write("source/part.m", 'shape ::= Square num\n%insert "area.m"\n')
        self.write("source/area.m", "area (Square n) = n * n\n")
        self.build("source/top")
        shutil.rmtree(self.folder / "source")
        shutil.rmtree(self.cache)
        self.environment.update(PATH="/absent", CC="/absent/cc")
        words = ("+threads", "3", "+stats-json", "stats.json")
        outcome = self.command("./tool", *words, stdin=b"Square 3\nSquare (2+2)\n")
        self.assert_prints(outcome, b"[9,16]")
        self.assertEqual((self.stats()["threads"], self.stats()["native"]["complete"]), (3, True))
        self.assertFalse(self.cache.exists())

    def test_its_options_and_arguments(self) -> None:
        self.write("echo.m", ECHO)
        self.build("+threads", "5", "+stats-json", "stats.json", "+sparks", "manual", "echo")
        for line, arguments, threads in [
            ("", "", 5),
            ("--threads=2 a +threads 3", "a +threads 3", 2),
            ("+sparks off -- +threads", "+threads", 5),
            ("+5 -5", "+5 -5", 5),
            ("--help", "--help", 5),
            ("--check", "--check", 5),
        ]:
            expected = "".join(f"{word}\n" for word in ["./tool", *arguments.split()])
            self.assert_prints(self.command("./tool", *line.split()), expected.encode())
            self.assertEqual(self.stats()["threads"], threads)
        self.assert_fails(self.command("./tool", "+thraeds", "2"), 2, "did you mean +threads?")
        self.assert_fails(self.command("./tool", "+dump", "c"), 2, "for prun itself")
        self.assert_fails(self.command("./tool", "+sparks", "auto"), 2, "can now only be off")
        text = self.command("./tool", "+help").stdout
        self.assertEqual((b"+heap" in text, b"+dump" in text), (True, False))

    def test_a_failure_keeps_the_old_file(self) -> None:
        old = self.write("tool", "old")
        self.write("wrong.m", "main = absent\n")
        self.assert_fails(self.prun("+build", "tool", "wrong"), 1, "wrong.m:1:8: error")
        self.environment["CC"] = "/absent/cc"
        self.assert_fails(self.prun("+build", "tool", "sum"), 1, "error: no C compiler")
        self.assertEqual(old.read_text(), "old")
        self.build("+engine", "interp", "sum")
        self.assert_prints(self.command("./tool"), SUM_OUTPUT)

    def test_it_overwrites_no_script(self) -> None:
        plain = self.write("plain", SUM)
        self.assert_fails(self.prun("+build", "plain", "plain"), 2, "would overwrite plain")
        self.assert_fails(self.prun("+build", "sum.m", "plain"), 2, "is that of a script")
        self.assert_fails(self.prun("+build", ".", "sum"), 2, "Is a directory")
        self.assert_fails(self.prun("+build", "tool", "sum", "x"), 2, "nothing after the script")
        self.assertEqual(plain.read_text(), SUM)

    def test_damage_is_reported(self) -> None:
        self.build("+engine", "interp", "sum")
        tool = self.folder / "tool"
        whole = tool.read_bytes()
        for damaged in (whole[:-1], whole.replace(b"[1..100]", b"[1..101]")):
            tool.write_bytes(damaged)
            self.assert_fails(self.command("./tool"), 1, "damaged or stripped")
