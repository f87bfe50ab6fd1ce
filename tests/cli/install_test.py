"""The installed tree, and that the manuals describe the prun that exists."""
import re

from cli.support import PRUN, CommandTest
from harness.process import ROOT

MANUAL = (ROOT / "docs" / "command-line.md").read_text()


class Install(CommandTest):
    def test_a_moved_tree_works(self) -> None:
        outcome = self.command("cmake", "--install", str(PRUN.parent), "--prefix", "first")
        self.assertEqual(outcome.status, 0, outcome.stderr)
        tree = (self.folder / "first").rename(self.folder / "second place")
        queens = str(tree / "share/doc/prun/examples/queens")
        words = ("+engine", "native", "+threads", "16", queens, "8")
        outcome = self.command(str(tree / "bin/prun"), *words)
        self.assert_prints(outcome, b"8 queens: 92 solutions\n")
        self.assertNotIn("@", (tree / "share/man/man1/prun.1").read_text())
        self.assertTrue((tree / "share/bash-completion/completions/prun").is_file())


class Manuals(CommandTest):
    def options(self) -> list[str]:
        """Each with the name of its value. +help is printed from the parser's own table."""
        text = self.prun("+help").stdout.decode()
        options = re.findall(r"^  (\+[a-z-]+(?: [A-Z0-9][A-Z0-9,.]*(?= |$))?)", text, re.M)
        self.assertIn("+threads N", options)
        return options

    def complete(self, *words: str) -> list[str]:
        script = """
            source "$1"; shift
            COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
            _prun "$1"
            echo "${COMPREPLY[@]}"
        """
        source = str(ROOT / "packaging" / "completion.bash")
        outcome = self.command("bash", "-c", script, "bash", source, str(PRUN), *words)
        self.assert_prints(outcome, None)
        return outcome.stdout.decode().split()

    def test_the_docs_list_the_options(self) -> None:
        self.assertCountEqual(re.findall(r"^\| `(\+[^`]*)` \|", MANUAL, re.M), self.options())

    def test_the_manual_page_lists_the_options(self) -> None:
        page = (ROOT / "packaging" / "prun.1").read_text().replace("\\-", "-")
        found = re.findall(r'^\.TP\n\.BI? (\+\S+)(?: "(.*)")?$', page, re.M)
        self.assertCountEqual(map("".join, found), self.options())

    def test_the_docs_list_the_statistics(self) -> None:
        self.units("sum")
        stats = self.stats()
        section = MANUAL.partition("## Statistics")[2].partition("\n## ")[0]
        members = {*stats, *stats["native"], *stats["workers"][0]}
        self.assertEqual(set(re.findall(r"`([a-z_]+)`", section)), members)

    def test_completion(self) -> None:
        self.write("notes", "")
        self.assertCountEqual(self.complete("+"), [each.split()[0] for each in self.options()])
        self.assertEqual(self.complete("--thr"), ["--threads"])
        self.assertEqual(self.complete("+threads", ""), [])
        self.assertEqual(self.complete("+threads", "2", "+stats", ""), ["sum.m"])
        self.assertEqual(self.complete("--engine", "=", "n"), ["native"])
        self.assertEqual(self.complete("sum.m", "n"), ["notes"])

    def test_completion_offers_the_values_that_prun_takes(self) -> None:
        for option in ("+engine", "+sparks", "+dump", "+disable"):
            refusal = self.prun(option, "?").stderr.decode()
            listed = refusal.partition(" takes ")[2].partition(", not ")[0]
            self.assertCountEqual(self.complete(option, ""), re.split(", | or ", listed))
