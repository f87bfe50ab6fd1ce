"""+stats, +trace, +profile and +report, on single runs."""
import json
import os
import re
import shutil
import signal
import subprocess
from collections import defaultdict
from typing import Any

from cli.support import ENDLESS, PRUN, CommandTest

# `spin` takes the time and `grow` does the allocating.
MIXED = """\
spin 0 a = a
spin n a = spin (n - 1) ((a * 31 + n) mod 1000003)
tree ::= Leaf | Node tree num tree
grow v 0 = Leaf
grow v d = Node (grow (2 * v) (d - 1)) v (grow (2 * v + 1) (d - 1))
total Leaf = 0
total (Node l v r) = total l + v + total r
halves 0 s = spin 60000 s
halves d s = halves (d - 1) s + halves (d - 1) (s + d)
main = show (halves 7 (# $*) + total kept + total kept)
       where kept = grow 1 16
"""
INTERP = ("+engine", "interp")


class LabTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("mixed.m", MIXED)

    def load(self, name: str) -> Any:
        return json.loads((self.folder / name).read_bytes())


class Stats(LabTest):
    def test_the_times_and_counts_add_up(self) -> None:
        self.prun(*INTERP, "+threads", "3", "+stats-json", "stats.json", "mixed")
        stats = self.stats()
        parts = [stats[f"{n}_seconds"] for n in ("reduction", "collecting", "barrier", "idle")]
        self.assertAlmostEqual(sum(parts), 3 * stats["wall_seconds"], places=4)
        for name in ("allocated_bytes", "sparks_promoted", "sparks_stolen", "blackhole_blocks"):
            self.assertEqual(sum(worker[name] for worker in stats["workers"]), stats[name])


class Trace(LabTest):
    def test_it_agrees_with_the_counters(self) -> None:
        files = ("+trace", "trace.json", "+stats-json", "stats.json")
        outcome = self.prun(*INTERP, "+threads", "4", "+nursery", "256K", *files, "mixed")
        self.assert_prints(outcome, self.prun(*INTERP, "mixed").stdout)
        stats, trace = self.stats(), self.load("trace.json")
        named = defaultdict(list)
        for event in trace["traceEvents"]:
            named[event["name"]].append(event)
        self.assertEqual(trace["otherData"]["left_out"], 0)
        tracks = [event["args"]["name"] for event in named["thread_name"]]
        self.assertEqual(tracks, [f"worker {number}" for number in range(4)])
        for name, counter in {
            "steal": "sparks_stolen",
            "block": "blackhole_blocks",
            "minor collection": "minor_collections",
            "major collection": "major_collections",
        }.items():
            self.assertEqual(len(named[name]), stats[counter], name)
        tasks = [event for event in trace["traceEvents"] if event.get("cat") == "task"]
        self.assertEqual(len(tasks), stats["tasks_started"] + stats["tasks_resumed"])
        self.assertGreater(max(event["args"]["bytes"] for event in named["heap"]), 1 << 18)
        if stats["turns"] > 1:
            self.assertEqual({event["args"]["site"] for event in named["halves"]}, {"mixed.m:9"})
        self.assert_nested(trace["traceEvents"])

    def assert_nested(self, events: list[Any]) -> None:
        """Perfetto drops a slice that straddles the end of another."""
        slices = sorted(
            (event["tid"], round(event["ts"] * 1000), -round(event["dur"] * 1000))
            for event in events
            if event["ph"] == "X"
        )
        ends: dict[int, list[int]] = defaultdict(list)
        for track, start, negated in slices:
            ends[track] = [end for end in ends[track] if end > start]
            self.assertTrue(all(start - negated <= end for end in ends[track]))
            ends[track].append(start - negated)

    def test_it_is_whole_after_an_error_whatever_the_names(self) -> None:
        self.write('a"\\\t\udcff.m', MIXED.replace("show (", "show (1 div 0 * "))
        self.write("late.m", MIXED.replace("total kept)", "total kept + hd [])"))
        for script in ('a"\\\t\udcff.m', "late.m"):
            outcome = self.prun(*INTERP, "+threads", "2", "+trace", "trace.json", script)
            self.assertEqual(outcome.status, 1)
            self.assertIn("main", [e["name"] for e in self.load("trace.json")["traceEvents"]])

    def test_it_is_whole_after_a_signal(self) -> None:
        self.write("endless.m", ENDLESS)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for number, recorded in ((signal.SIGINT, True), (signal.SIGKILL, False)):
            child = self.start(*INTERP, "+trace", "trace.json", "endless")
            assert child.stdout is not None
            self.assertEqual(child.stdout.readline(), b"begun\n")
            child.send_signal(number)
            self.assertEqual(child.wait(), -number)
            self.assertEqual(self.load("trace.json")["otherData"]["recorded"], recorded)


class Profile(LabTest):
    def test_time_and_allocation_go_to_different_functions(self) -> None:
        options = ("+threads", "2", "+profile", "+stats-json", "stats.json")
        outcome = self.prun(*INTERP, *options, "mixed")
        functions, sites = (
            {line.split()[0]: line.split() for line in table.splitlines()[1:]}
            for table in outcome.stderr.decode().split("\n\n")
        )
        self.assertEqual(next(iter(functions.values()))[:2], ["spin", "mixed.m:1"])
        self.assertLess(float(functions["spin"][-1]), 5)
        self.assertGreater(float(functions["grow"][-1]), 80)
        self.assertRegex(outcome.stderr, rb"\nmain +0 +0 +1 ")
        if self.stats()["turns"] > 1:
            self.assertEqual(sites["halves"][1], "mixed.m:9")
            self.assertGreater(int(sites["halves"][2]), 0)

    def test_native_code_has_the_names_and_lines_of_the_script(self) -> None:
        fused = "squares n = sum [i * i | i <- [1..n]]\nmain = show (squares (# $*))\n"
        self.write("fused.m", fused)
        self.assert_prints(self.prun("+engine", "native", "fused"), b"1")
        listing = self.command("nm", "--line-numbers", str(self.libraries()[0])).stdout.decode()
        self.assertRegex(listing, r" squares\w*_code\d+\s.*fused\.m:1\b")


HOSTILE = '|| </code></table><script>document.title = "run"</script><img src=x> &amp; é'


class Report(LabTest):
    def render(self, name: str) -> str:
        """The document as the browser has understood it."""
        browser = shutil.which("chromium") or shutil.which("chromium-browser")
        if browser is None:
            self.skipTest("there is no Chromium")
        flags = [
            *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
            *("--disable-background-networking", "--disable-component-update"),
            *(["--no-sandbox"] if os.geteuid() == 0 else []),
            f"--user-data-dir={self.folder / 'browser'}",
        ]
        page = (self.folder / name).as_uri()
        return self.command(browser, *flags, "--dump-dom", page).stdout.decode()

    def test_a_browser_shows_the_charts_and_the_source_as_text(self) -> None:
        self.write("<b>.m", f"{HOSTILE}\n{MIXED}")
        options = ("+scale", "1,2,8", "+rounds", "1", "+threads", "3", "+report", "report.html")
        self.assertEqual(self.prun(*INTERP, *options, "<b>", "<i>").status, 0)
        page = self.render("report.html")
        self.assertIn("<title>prun: &lt;b&gt; &lt;i&gt;</title>", page)
        self.assertIn(HOSTILE.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"), page)
        self.assertNotRegex(page, r"<(script|img|link|iframe|b)\b|https?:|url\(")
        self.assertEqual(re.findall(r'<svg id="(\w+)"', page), ["speedup", "workers", "heap"])
        self.assertEqual(page.count('class="worker"'), 3)
        self.assertEqual(page.count("<circle"), 6)
        self.assertIn('class="ideal"', page)
        self.assertRegex(page, r'<tr class="hot">.*<code>spin ')
        self.assertRegex(page, r'class="site[^>]*>.*<code>halves d s')

    def test_a_standalone_executable_reports_its_own_source(self) -> None:
        self.assert_prints(self.prun(*INTERP, "+build", "built", "mixed"), b"")
        (self.folder / "mixed.m").unlink()
        self.assert_prints(self.command("./built", "+report", "report.html"), None)
        self.assertIn("<code>total Leaf = 0</code>", (self.folder / "report.html").read_text())


class Refusals(LabTest):
    def test_they_come_before_the_run(self) -> None:
        self.write("effect.m", 'main = [Tofile "ran" "yes"]\n')
        lists = ("", "0", "1,", ",1", "1,,2", "1,1025", "-1", "2x", "1 2", "9" * 30)
        cases: dict[tuple[str, ...], str] = {
            **{("+scale", counts): "thread counts from 1 to 1024" for counts in lists},
            ("+scale", "2,4,2"): "each thread count once",
            ("+rounds", "3"): "for use with +scale",
            ("+trace", "absent/trace.json"): "+trace cannot write absent/trace.json",
            ("+scale", "1", "+report", "."): "+report cannot write .",
            ("+report", "effect.m"): "would overwrite effect.m",
            ("+trace", "same", "+report", "same"): "would both write same",
            ("+profile", "+engine", "ski"): "have no workers",
        }
        for words, message in cases.items():
            with self.subTest(words):
                self.assert_fails(self.prun(*words, "effect"), 2, message)
                self.assertFalse((self.folder / "ran").exists())

    def test_a_full_disk_is_an_error(self) -> None:
        for option in ("+trace", "+report"):
            run = subprocess.run([PRUN, option, "/dev/full", "+eval", "1"], capture_output=True)
            self.assertEqual((run.returncode, run.stdout), (1, b"1"))
            self.assertIn(b"cannot write /dev/full", run.stderr)
