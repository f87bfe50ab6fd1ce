"""The programs in examples/, on small inputs. Each answer is checked by other means."""
import re
from collections import Counter
from fractions import Fraction
from math import comb

from cli.support import PRUN, CommandTest
from harness.process import ROOT

EXAMPLES = ROOT / "examples"
CELLS = [(r, c) for r in range(9) for c in range(9)]
PEERS = [
    {9 * s + d for s, d in CELLS if r == s or c == d or (r // 3, c // 3) == (s // 3, d // 3)}
    for r, c in CELLS
]


def fillings(grid: str) -> list[str]:
    choices = [
        (set("123456789") - {grid[peer] for peer in PEERS[i]}, i)
        for i in range(81)
        if grid[i] == "."
    ]
    if not choices:
        return [grid]
    digits, i = min(choices, key=lambda choice: len(choice[0]))
    return [full for digit in digits for full in fillings(grid[:i] + digit + grid[i + 1:])]


class Examples(CommandTest):
    def output(self, name: str, *arguments: str) -> bytes:
        """It must be the same on one thread and on four, which must share the work."""
        words = ("+engine", "interp", "+stats-json", "stats.json", str(EXAMPLES / name), *arguments)
        alone = self.command(str(PRUN), "+threads", "1", *words)
        self.assert_prints(alone, None)
        # Under +chaos every worker runs, however few CPUs there are.
        self.assert_prints(self.prun("+threads", "4", "+chaos", "1", *words), alone.stdout)
        self.assertGreater(self.stats()["sparks_stolen"], 0)
        return alone.stdout

    def lines(self, name: str, *arguments: str) -> list[str]:
        return self.output(name, *arguments).decode().splitlines()

    def test_every_example_has_a_test(self) -> None:
        for path in EXAMPLES.glob("*.m"):
            self.assertTrue(hasattr(self, f"test_{path.stem}"), path)

    def test_align(self) -> None:
        heading, probe, bonds, found = self.lines("align", "3")
        pairs = list(zip(probe, found, strict=True))
        score = sum(-4 if "-" in pair else 2 if pair[0] == pair[1] else -3 for pair in pairs)
        self.assertEqual(heading, f"sequence 3 scores {score}")
        self.assertEqual(bonds, "".join("|" if x == y else " " for x, y in pairs))
        self.assertGreater(bonds.count("|"), 55)

    def test_countdown(self) -> None:
        self.assertEqual(self.lines("countdown", "1000", "1", "2", "3", "4")[0][:4], "36 =")
        numbers = ["3", "7", "8", "25", "50"]
        value, expression = self.lines("countdown", "830", *numbers)[0].split(" = ")
        self.assertLessEqual(Counter(re.findall(r"\d+", expression)), Counter(numbers))
        exact = eval(re.sub(r"\d+", r"Fraction(\g<0>)", expression), {"Fraction": Fraction})
        self.assertEqual((int(value), exact), (830, 830))

    def test_mersenne(self) -> None:
        lines = self.lines("mersenne", "700")
        exponents = [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607]
        self.assertEqual([int(line.split()[0][2:]) for line in lines], exponents)
        self.assertEqual(lines[-1], f"2^607 - 1 is prime, and has {len(str(2**607))} digits")

    def test_montecarlo(self) -> None:
        rows = [line.split() for line in self.lines("montecarlo", "100")]
        # The first is exact, and the last three are the limits for an endless walk.
        chances = [1 - comb(1000, 500) / 2**1000, 0.68, 0.34, 0.19, 0.14]
        for (_, share, _, _), chance in zip(rows, chances, strict=True):
            self.assertAlmostEqual(float(share), chance, delta=0.12)

    def test_queens(self) -> None:
        self.assertEqual(self.lines("queens", "9"), ["9 queens: 352 solutions"])

    def test_raytrace(self) -> None:
        image = self.output("raytrace", "64")
        header = b"P6\n64 36\n255\n"
        self.assertEqual((image[: len(header)], len(image)), (header, len(header) + 64 * 36 * 3))
        # The three spheres, and the sky.
        for column, row, strongest in ((32, 17, 0), (10, 21, 1), (52, 25, 2), (2, 0, 2)):
            colour = list(image[len(header) + 3 * (64 * row + column):][:3])
            self.assertEqual(colour.index(max(colour)), strongest, (column, row))

    def test_sudoku(self) -> None:
        heading, *rows = self.lines("sudoku", "3")
        puzzle = "".join("".join(row.split()[:9]) for row in rows)
        answer = "".join("".join(row.split()[9:]) for row in rows)
        self.assertEqual(heading, f"{81 - puzzle.count('.')} clues")
        self.assertGreater(puzzle.count("."), 50)
        self.assertEqual(fillings(puzzle), [answer])

    def test_wordcount(self) -> None:
        text = "".join(f"The cat, {'ab'[i % 2]}{'x' * (i % 7)}; THE end\n" for i in range(5000))
        self.write("text", text)
        counts = Counter(re.findall("[a-z]+", 2 * text.lower()))
        ranking = sorted(counts.items(), key=lambda entry: (-entry[1], entry[0]))[:10]
        expected = [f"{counts.total()} words, {len(counts)} different"]
        expected += [f"{count:10}  {word}" for word, count in ranking]
        self.assertEqual(self.lines("wordcount", "text", "text"), expected)
