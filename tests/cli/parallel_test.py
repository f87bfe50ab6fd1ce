"""Where the compiler finds parallelism in plain programs, and what +explain says of it."""
import re

from cli.support import CommandTest

LIBRARY = """\
work n = go n 10
         where go a 0 = a
               go a k = go ((a * 31 + k) mod 1000003) (k - 1)
xs = [1..60]
line n = show n ++ ": " ++ show (work n)
tree ::= Leaf | Node tree num tree
build a b = Leaf, if a > b
          = Node (build a (m - 1)) (work m) (build (m + 1) b), otherwise
            where m = (a + b) div 2
total Leaf = 0
total (Node l x r) = total l + x + total r
from n = [], if n > 60
       = work n : from (n + 1), otherwise
add a [] = a
add a (x:r) = add (a + work x) r
quick [] = []
quick (x:r) = quick [y | y <- r; y < x] ++ [x] ++ quick [y | y <- r; y >= x]
halves [x] = work x
halves ys = 1 + orbit (halves (take n ys) mod 3) (halves (drop n ys)) where n = #ys div 2
orbit 0 x = x
orbit n x = orbit (n - 1) (work x)
"""

ROWS = """\
sums a [] = []
sums a (x:r) = seq b (b : sums b r) where b = (a + x) mod 7
rows 0 row = row
rows n row = seq (#next) (rows (n - 1) next) where next = 0 : sums n row
"""

PARALLEL = [
    "sum (map work xs)",
    "sum [work (x * y) / 7 | x <- [1..8]; y <- [1..8]]",
    "sum [work (x * y) | x <- [1..8]; y <- [1..x]]",
    "sum (take 60 (map work [1..]))",
    "max [(work x, x) | x <- xs]",
    "# [x | x <- xs; work x mod 2 = 0]",
    "foldr (+) 0 (map work xs)",
    "add 0 xs",
    "total (build 1 60)",
    "quick (map work xs)",
    "halves xs",
    "lay (map line xs)",
    "from 1",
    "[(x, work x) | x <- xs]",
    "(orbit 30 1, orbit 30 2)",
    "[Stdout (line x) | x <- xs]",
    "[Stdoutb (concat (map line xs))]",
]

# These promote at random safepoints, idle workers or not, so that timing plays no part.
EAGER = ["+threads", "4", "+chaos", "1", "+collect-always"]


class Parallel(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("library.m", LIBRARY)

    def evaluate(self, expression: str, *options: str) -> tuple[bytes, int]:
        """Returns the output, and how many sparks were made."""
        options += ("+engine", "interp", "+stats-json", "stats.json")
        outcome = self.prun(*options, "+eval", expression, "library")
        self.assert_prints(outcome, None)
        return outcome.stdout, self.stats()["sparks_promoted"] + self.stats()["sparks_offered"]

    def explain(self, expression: str) -> str:
        outcome = self.prun("+explain", "+eval", expression, "library")
        self.assert_prints(outcome, None)
        return outcome.stdout.decode()

    def test_these_make_sparks_and_print_the_same_without(self) -> None:
        for expression in PARALLEL:
            with self.subTest(expression):
                output, sparks = self.evaluate(expression, *EAGER)
                if self.stats()["turns"] > 1:
                    self.assertGreater(sparks, 0)
                for setting in ("off", "manual"):
                    without = self.evaluate(expression, *EAGER, "+sparks", setting)
                    self.assertEqual(without, (output, 0))

    def test_a_chain_of_dependent_calls_makes_none(self) -> None:
        self.assertEqual(self.evaluate("orbit 60 1", *EAGER)[1], 0)

    def test_a_costly_state_is_not_computed_twice(self) -> None:
        self.write("library.m", LIBRARY + ROWS)
        self.assertNotIn("other workers", self.explain("last (rows 50 [1..9])"))

    def test_explain_names_each_spark_by_its_place(self) -> None:
        self.assertIn("library.m:11:36: spark: `total` can run", self.explain("total (build 1 9)"))
        self.assertRegex(self.explain("sum (map work xs)"), r"<eval>:1:\d+: spark: other workers")

    def test_explain_says_why_not_and_what_to_change(self) -> None:
        self.assertRegex(
            self.explain("orbit 9 1"),
            r"library.m:\d+:\d+: no spark: the next turn of this loop depends on .*`parbuffer`",
        )

    def test_explain_speaks_only_of_the_users_code(self) -> None:
        for expression in PARALLEL:
            with self.subTest(expression):
                text = self.explain(expression)
                self.assertNotIn("prelude", text)
                self.assertEqual(re.findall("`(?:walk|offer|ahead|append|items|skip)`", text), [])
