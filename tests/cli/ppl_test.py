"""The PPL front end: types, reduction sequences, diagnostics and limits."""
import re

from cli.support import CommandTest
from harness.process import Outcome

# The examples of Lamstein's paper come first.
TYPES = [
    (r"\x.x", "'a -> 'a"),
    (r"\x.(\y.x)", "'a -> 'b -> 'a"),
    (r"\x y.y", "'a -> 'b -> 'b"),
    ("plus", "int -> int -> int"),
    ("plus 3", "int -> int"),
    ("(minus, mult, divide, mod)", " * ".join(["(int -> int -> int)"] * 4)),
    ("(greater, geq, less, leq, equal, neq)", " * ".join(["(int -> int -> bool)"] * 6)),
    ("(and, or, not)", "(bool -> bool -> bool) * (bool -> bool -> bool) * (bool -> bool)"),
    ("if", "bool -> 'a -> 'a -> 'a"),
    ("()", "1"),
    # Its first two unifiers: of a -> b with b -> c, and of (b * b) -> b with a -> (c * c).
    (r"\a b c. if true (\x. pi2/2 (if true x a, b)) (\x. pi2/2 (if true x b, c))",
     "'a -> 'a -> 'a -> 'a -> 'a"),
    (r"if true (\p. if true pi1/2 p pi2/2 p) (let rec f x = let y = pi1/2 (f x) in (y, y) in f)",
     "('a * 'a) * ('a * 'a) -> 'a * 'a"),
    (r"let id x = x in (id 1, id true, id id)", "int * bool * ('a -> 'a)"),
    (r"let rec loop x = loop x in (plus (loop 1) 1, not (loop ()), loop)",
     "int * bool * ('a -> 'b)"),
    (r"\x. let y = x in (y, plus y 1)", "int -> int * int"),
    (r"\x. let f y = (x, y) in (f 1, f true)", "'a -> ('a * int) * ('a * bool)"),
    (r"\f g x. f x (g x)", "('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c"),
    (r"let rec fix f = f (fix f) in fix", "('a -> 'a) -> 'a"),
    (r"\p. pi2/3 p", "'a * 'b * 'c -> 'b"),
    ("in2/3 (1, ())", "'a + int * 1 + 'b"),
    ("(in1/2 (in2/2 not), 1)", "(('a + (bool -> bool)) + 'b) * int"),
    (r"\f g s. case s of in1/2 x => f x | in2/2 y => g y",
     "('a -> 'b) -> ('c -> 'b) -> 'a + 'c -> 'b"),
    (r"\s. case s of", "0 -> 'a"),
]

# A program, where its only error is, and a part of what is said about it.
FAULTS = [
    (r"\x. x x", "1:7", "only if a type contained itself"),
    ("pi1/2 true", "1:7", "`pi1/2` needs a tuple of 2 components"),
    ("pi1/2 false", "1:7", "found: bool"),
    ("5 true", "1:1", "this term is not a function"),
    (r"\a. if true a (\x.a)", "1:16", "only if a type contained itself"),
    (r"\a b. if true (a, b) (\x.x)", "1:23", "the two results of `if` differ in type"),
    (r"\f. (f 1, f true)", "1:13", "a parameter has one type in all its uses"),
    (r"\x. let y = x in (plus y 1, not y)", "1:33", "not : bool -> bool"),
    ("let rec f x = (f 1, f true) in 0", "1:23", "argument 1 of `f` has the wrong type"),
    ("let rec f x = f in 0", "1:9", "does not fit its own uses"),
    ("let f = plus true in\nnot (f 1 2 3)", "1:14", "expected: int"),
    ("pi1/2 (1, 2, 3)", "1:7", "found: int * int * int"),
    ("case true of in1/2 x => 1 | in2/2 y => 2", "1:6", "tested with `if`"),
    ("case in1/2 1 of in1/2 x => x | in2/2 y => true", "1:43", "differs in type"),
    ("plus (1, 2)", "1:6", "separated by spaces"),
    ("not not true", "1:5", "brackets around a call"),
    ("plus 1 2 3", "1:10", "`plus` takes 2 arguments, but is given more"),
    ("in1/2 plus 1", "1:1", "`in1/2 (f x)`"),
    ("equal true true", "1:7", "only integers"),
    ("let f n = f n in 1", "1:11", "starts with `let rec`"),
    ("let square x = x in sqare 2", "1:21", "did you mean `square`?"),
    ("True", "1:1", "did you mean `true`?"),
    (r"(\x.x) x", "1:8", "`x` is not defined"),
    ("if true then 1", "1:9", "a function of three arguments"),
    ("1 + 2", "1:3", "`plus a b`"),
    (r"\n. n-1", "1:6", "`minus a b`"),
    (r"\n. if (n = 0) 1 2", "1:11", "`equal a b`"),
    (r"\x -> x", "1:4", r"`\x y. body`"),
    (r"\(a, b). a", "1:2", "no patterns"),
    (r"\in. 1", "1:2", "`in` is a reserved word"),
    ("let x = 1\nlet y = 2 in y", "2:14", "1:1: note: this `let` needs it"),
    ("let x = 1; x", "1:10", "join definitions with `in`"),
    ("let x = 1 in", "1:11", "expected a term after `in`"),
    ("(plus 1\n 2", "2:2", "1:1: note: this `(` needs it"),
    ("plus 1 2)", "1:9", "closes no bracket"),
    ("1, 2", "1:2", "a tuple needs brackets"),
    ("pi3/2 (1, 2)", "1:1", "count from 1 to 2"),
    ("in1/1 0", "1:1", "from 2 to 1000"),
    ("in1/99999999999999999999999 0", "1:1", "from 2 to 1000"),
    ("(pi1/2)", "1:7", "as a function"),
    ("case in1/2 0 of in1/2 x => x | in2/3 y => y", "1:32", "for a sum of 3"),
    ("case in1/2 0 of x => x", "1:17", "expected a branch"),
    ("1.5", "1:1", "are integers"),
    ("1 (* (* *)", "1:3", "never closed"),
    ("λx.\u00a0x", "1:4", "ordinary space"),
    ("-- nothing", "1:11", "no term"),
]

# Between them, every rule of the paper's table 2 and every basic function.
SEQUENCES = [
    [r"(\x y.x) 1 (divide 1 0)", r"(\y.1) (divide 1 0)", "1"],
    ["let x = plus 1 2 in mult x x", "mult (plus 1 2) (plus 1 2)", "mult 3 (plus 1 2)",
     "mult 3 3", "9"],
    [r"let rec f = \n.if n 0 (f true) in f false",
     r"(let rec f = \n.if n 0 (f true) in \n.if n 0 (f true)) false",
     r"(\n.if n 0 ((let rec f = \n.if n 0 (f true) in \n.if n 0 (f true)) true)) false",
     r"if false 0 ((let rec f = \n.if n 0 (f true) in \n.if n 0 (f true)) true)",
     r"(let rec f = \n.if n 0 (f true) in \n.if n 0 (f true)) true",
     r"(\n.if n 0 ((let rec f = \n.if n 0 (f true) in \n.if n 0 (f true)) true)) true",
     r"if true 0 ((let rec f = \n.if n 0 (f true) in \n.if n 0 (f true)) true)", "0"],
    ["pi2/2 (pi1/2 ((1, (not true, 2)), 3))", "pi2/2 (1, (not true, 2))", "(not true, 2)"],
    [r"case (\x.in2/2 x) (minus 1 3) of in1/2 a => (\z.a) | in2/2 b => plus b",
     r"case in2/2 (minus 1 3) of in1/2 a => (\z.a) | in2/2 b => plus b", "plus (minus 1 3)"],
    ["if (not true) plus mod (-7) 2", "if false plus mod (-7) 2", "mod (-7) 2", "1"],
    ["and (less 1 2) (or (geq 1 2) (neq 1 1))", "and true (or (geq 1 2) (neq 1 1))",
     "or (geq 1 2) (neq 1 1)", "or false (neq 1 1)", "neq 1 1", "false"],
    ["or (greater 2 1) (equal 0 0)", "or true (equal 0 0)", "true"],
    ["and (leq 2 1) true", "and false true", "false"],
    ["equal (divide (-7) 2) (-4)", "equal (-4) (-4)", "true"],
    ["let x = 1 in let x = plus x 1 in in1/2 x", "let x = plus 1 1 in in1/2 x", "in1/2 (plus 1 1)"],
]


def doubling(count: int) -> str:
    """The type of the last function has 2 to the 2 to the `count` parts."""
    steps = "".join(f"let f{i + 1} x = f{i} (f{i} x) in " for i in range(count))
    return f"let f0 x = (x, x) in {steps}"


class PplTest(CommandTest):
    def ppl(self, text: str, *options: str) -> Outcome:
        self.write("p.ppl", text)
        return self.prun("+engine", "interp", *options, "p.ppl")

    def test_most_general_types(self) -> None:
        for text, expected in TYPES:
            with self.subTest(text):
                self.assert_prints(self.ppl(text, "+check"), f"{expected}\n".encode())

    def test_faults(self) -> None:
        for text, place, message in FAULTS:
            with self.subTest(text):
                outcome = self.ppl(text)
                self.assert_fails(outcome, 1, message)
                places = re.findall(r"^p\.ppl:(\S+): error: ", outcome.stderr.decode(), re.M)
                self.assertEqual(places, [place])

    def test_missing_and_repeated_cases_warn(self) -> None:
        outcome = self.ppl("case in2/4 5 of in2/4 x => x\n| in4/4 y => 0 | in2/4 z => 1")
        self.assertEqual((outcome.status, outcome.stdout), (0, b"5\n"))
        self.assertIn(b"p.ppl:1:1: warning: this `case` has no branch for in1/4, in3/4\n",
                      outcome.stderr)
        self.assertIn(b"p.ppl:2:18: warning: this branch is never taken", outcome.stderr)

    def test_reduction_sequences(self) -> None:
        for terms in SEQUENCES:
            with self.subTest(terms[0]):
                expected = "".join(f"{term}\n" for term in terms)
                self.assert_prints(self.ppl(terms[0], "+step"), expected.encode())

    def test_a_variable_does_not_capture_a_basic_function(self) -> None:
        outcome = self.ppl(r"(\f not not'. f not) not", "+step")
        self.assertEqual(outcome.stdout.splitlines()[-1], rb"\not'' not'.not not''")

    def test_errors_end_a_reduction_sequence(self) -> None:
        for text, message in [
            ("plus 1 (mod 1 0)", b"p.ppl:1:9: error: division by zero"),
            ("case in1/2 0 of in2/2 x => x", b"1:1: error: missing case: no branch for in1/2"),
        ]:
            outcome = self.ppl(text, "+step")
            self.assertEqual((outcome.status, outcome.stdout), (1, f"{text}\n".encode()))
            self.assertIn(message, outcome.stderr)

    def test_an_endless_sequence_ends_with_its_reader(self) -> None:
        self.write("p.ppl", "let rec x = x in x")
        child = self.start("+step", "p.ppl")
        assert child.stdout is not None
        self.assertEqual(child.stdout.readline(), b"let rec x = x in x\n")
        child.stdout.close()
        self.await_that(lambda: child.poll() is not None)

    def test_the_extension_may_be_in_capitals_or_left_off(self) -> None:
        self.write("ONE.PPL", "1")
        self.write("two.ppl", "2")
        self.assert_prints(self.prun("ONE.PPL"), b"1\n")
        self.assert_prints(self.prun("two"), b"2\n")

    def test_step_is_only_for_ppl(self) -> None:
        self.assert_fails(self.prun("+step", "sum.m"), 2, "+step takes a PPL program")

    def test_eval_sees_the_outermost_definitions(self) -> None:
        text = "let double n = mult 2 n in let x = 5 in double x"
        self.assert_prints(self.ppl(text, "+eval", "double (double x)"), b"20\n")
        self.assert_prints(self.ppl(text, "+check", "+eval", "double"), b"int -> int\n")
        self.assert_fails(self.ppl(text, "+eval", "double n"), 1, "<eval>:1:8: error:")

    def test_sparks_are_placed(self) -> None:
        nfib = "let rec f n = if (leq n 1) 1 (plus (f (minus n 1)) (f (minus n 2))) in\n"
        loop = "let rec sum n s = if (equal n 0) s (sum (minus n 1) (plus s (f n))) in sum 30 0"
        account = self.ppl(nfib + loop, "+explain").stdout.decode()
        self.assertRegex(account, r"p.ppl:1:\d+: spark: ")
        self.assertRegex(account, r"p.ppl:2:\d+: spark: `f` runs for several elements")

    def test_run_time_errors(self) -> None:
        self.assert_fails(self.ppl("let f n =\n divide 1 n in f 0"), 1, "in f, at p.ppl:2")
        self.assert_fails(self.ppl("let rec x = plus x 1 in x"), 1, "black hole")

    def test_limits(self) -> None:
        for text, message in [
            ("(" * 100000, "more than 5000 terms lie inside each other"),
            ("in1/2 " * 100000 + "0", "more than 5000 terms lie inside each other"),
            ("let x = 1 in " * 50001 + "x", "more than 50000 definitions"),
            ("(" + "0, " * 1000 + "0)", "more than 1000 components"),
            ("\\" + "x " * 101 + ". 0", "more than 100 parameters"),
            ("plus" + " 1" * 101, "more than 100 arguments"),
            (doubling(6) + "0", "a type here has more than 100000 parts"),
            (doubling(3) + "let y = f3 0 in " * 30000 + "0", "more than 10000000 parts"),
        ]:
            with self.subTest(message):
                self.assert_fails(self.ppl(text), 1, message)

    def test_a_term_too_large_to_print(self) -> None:
        wide = "(" + ", ".join(["x"] * 200) + ")"
        outcome = self.ppl("let x = 0 in " + f"let x = pi1/200 {wide} in " * 3 + "x", "+step")
        self.assertEqual(outcome.status, 1)
        self.assertIn(b"more than 1000000 parts", outcome.stderr)

    def test_large_programs_within_the_limits(self) -> None:
        for text, value in [
            ("let x = 0 in " + "let x = plus x 1 in " * 5000 + "x", "5000"),
            ("plus 1 (" * 4000 + "0" + ")" * 4000, "4000"),
            ("pi1000/1000 (" + "0, " * 999 + "7)", "7"),
            ("\\x. " * 1000 + "0", "fn"),
        ]:
            self.assert_prints(self.ppl(text), f"{value}\n".encode())
