"""The Ponder front end: types, diagnostics, parents, input and output, and limits."""
import re
import subprocess

from cli.support import CommandTest
from harness.process import Outcome

CHURCH = """\
Type Truth == !T. T -> T -> T;
Type Identity == !I. I -> I;
Type Arrow [L, R] == L -> R;
Capsule Type Hidden-arrow [L, R] == L -> R; Seal Hidden-arrow;
Rectype Stream [T] == T >< Stream [T];
Rectype Stream2 [T] == T >< T >< Stream2 [T];
Rectype Sink [T] == Sink [T] -> T;
Capsule Type Metres == Int; Seal Metres;
"""

# The first is at least as general as the second, and the relation is as given the other way round.
MORE_GENERAL, EQUIVALENT, UNRELATED = (True, False), (True, True), (False, False)
GENERALITY = [
    ("Identity", "Int -> Int", MORE_GENERAL),
    ("!T. T", "Identity", MORE_GENERAL),
    ("!T. T", "!A, B. B", EQUIVALENT),
    ("!A, B. A -> B -> A", "!B, A. A -> B -> A", EQUIVALENT),
    ("!V. Int -> V -> V", "Int -> !V. V -> V", EQUIVALENT),
    ("!V. V -> Int", "(!V. V) -> Int", MORE_GENERAL),
    ("(Int -> Int) -> Bool", "Identity -> Bool", MORE_GENERAL),
    ("Identity", "Identity -> Identity", MORE_GENERAL),
    ("!A. (A -> A -> A) -> A -> A -> A", "Truth -> Truth", MORE_GENERAL),
    ("!A, B. A -> B -> A", "Truth", MORE_GENERAL),
    ("(!A, B. A -> B -> A) >< Int", "Truth >< Int", MORE_GENERAL),
    ("Arrow [Int, Char]", "Int -> Char", EQUIVALENT),
    ("Hidden-arrow [Int, Char]", "Int -> Char", UNRELATED),
    ("Hidden-arrow [Int, Identity]", "Hidden-arrow [Int, Int -> Int]", MORE_GENERAL),
    ("Hidden-arrow [Int -> Int, Int]", "Hidden-arrow [Identity, Int]", MORE_GENERAL),
    ("Metres", "Int", UNRELATED),
    ("Bool", "Truth", UNRELATED),
    ("String", "Option [Char >< List [Char]]", EQUIVALENT),
    ("Int >< Char", "!U. (Int -> Char -> U) -> U", EQUIVALENT),
    ("Option [Int]", "!R. (Int -> R) -> R -> R", EQUIVALENT),
    ("!T. Option [T]", "List [Int]", MORE_GENERAL),
    ("List [Identity]", "List [Int -> Int]", MORE_GENERAL),
    ("List [Int]", "List [Char]", UNRELATED),
    ("Stream [Int]", "Int >< Int >< Stream [Int]", EQUIVALENT),
    ("Stream [Int]", "Stream2 [Int]", EQUIVALENT),
    ("Stream [Int]", "Char >< Stream2 [Int]", UNRELATED),
    ("Sink [Identity]", "Sink [Int -> Int]", UNRELATED),
    ("Int \\+/ Dot", "Int \\+/ Char \\+/ Dot", MORE_GENERAL),
    ("!B. (!A. A >< A -> B) -> B >< B", "(!A. A >< A -> A) -> Int >< Bool", UNRELATED),
]

TYPES = [
    ("!T. T x -> x", "!T. T -> T"),
    ("1, 'a, \"b\"", "Int >< Char >< String"),
    ("((Int -> Int) f -> f 1 = 1) i", "Bool"),
    ("!B. (!A. A >< A -> B) f -> f (3, 4), f (true, false)", "!B. (!A. A >< A -> B) -> B >< B"),
    ("(!A. A >< A -> A) f -> f (3, 4), f (true, false)", "(!A. A >< A -> A) -> Int >< Bool"),
    ("Rectype W [T] == W [T] -> (T -> T) -> T;"
     "Let w == !T. W [T] x -> (T -> T) f -> T: f (x x f); w w", "!T. (T -> T) -> T"),
    ("(!T. T -> T) x -> x x", "(!T. T -> T) -> !T. T -> T"),
    ("(!A, B. A -> B -> A) first -> first", "(!A, B. A -> B -> A) -> !A, B. A -> B -> A"),
    ("If true Then abort Else 'a Fi", "Char"),
    ("If true Then nil, \"a\" Else (1 :: 2), nil Fi", "List [Int] >< String"),
    ("If true Then i Else minus-int Fi", "Int -> Int"),
    ("If true Then in1 1 Else in2 'a Fi", "Int \\+/ Char \\+/ Dot"),
    ("append nil", "!T. List [T] -> List [T]"),
    ("list nil", "!T. List [Option [T]] -> List [Option [T]]"),
    ("reverse . reverse", "!T. List [T] -> List [T]"),
    ("gather list nil", "!T. List [T] -> List [T]"),
    ("head (i :: i :: nil) 3", "Int"),
    ("abort 1 2", "!R. R"),
    ("Let a, b == !T. (T x -> x), (T x -> x :: nil); b", "!T. T -> List [T]"),
    ("in3", "!T, A, B. T -> B \\+/ A \\+/ T \\+/ Dot"),
    ("Capsule Type Colour == Int; Let red, green == Colour: 1, Colour: 2;"
     "Let same == Colour a -> Colour b -> Bool: a = b; Seal Colour; same red (i green)", "Bool"),
    ("Infix + == Int a -> Int b -> 'x; 1 + 2", "Char"),
    ("Type List == List [Int]; List: 1 :: 2", "List"),
    ("Capsule Type K == Int; Let a == (Seal K; 1); K: 2", "K"),
]

VALUES = [
    ("- 3 :: 4", "-3 :: 4 :: nil"),
    ("\"a'nb\"", "a\nb"),
    ("(\"a'n'\"''\", ''n), 'x, true", "(\"a'n'\"''\", ''n), 'x, true"),
    ("opt-in (opt-in (1, 2)), opt-in nil, nil", "opt-in (opt-in (1, 2)), opt-in nil, nil"),
    ("(1 :: nil) :: nil :: nil", "(1 :: nil) :: nil :: nil"),
    ("(1, opt-in (- 2)) :: nil", "(1, opt-in (-2)) :: nil"),
    ("Rectype T == Option [T >< Int]; T: opt-in (opt-in (nil, 1), 2)",
     "opt-in (opt-in (nil, 1), 2)"),
    ("i, in1 1", "<function>, <Union>"),
    ("nil", "nil"),
    ("print-to-terminal \"acted\"", "acted"),
]

# A program, where its only error is, and a part of what is said about it.
FAULTS = [
    ("((!V. V -> V) f -> 1) minus-int", "1:23", "expected: !V. V -> V"),
    ("(!T. T -> T): Int n -> n", "1:15", "does not have the type that it is cast to"),
    ("!T. T x -> x + 1", "1:12", "the left operand of `+` has the wrong type"),
    ("!T. T x -> x x", "1:12", "`x` is not a function"),
    ("!A, B. A x -> B: x", "1:18", "expected: B"),
    ("!T. T x -> !T. T: x", "1:19", "found: T2"),
    ("!T. T a -> T b -> a = b", "1:21", "no meaning of `=` fits these operands"),
    ("(!T. (T -> T) -> T) f -> (!T. (T -> List [T]) -> Int) g -> g i", "1:62", "contains it"),
    ("(!T. (!S. S -> T) -> T) run -> run i", "1:36", "has the wrong type"),
    ("Rectype Bad [T] == Bad [T -> T]; 1", "1:20", "other types than its own parameters"),
    ("Rectype Bad [A, B] == A -> Bad [B, A]; 1", "1:28", "other types than its own parameters"),
    ("Rectype Bad == !T. Bad; 1", "1:9", "nothing but itself"),
    ("Type Bad == Int -> Bad; 1", "1:20", "declared by `Rectype`"),
    ("List [Int, Int] l -> l", "1:1", "takes 1 type in square brackets, not 2"),
    ("!T. T [Int] x -> x", "1:5", "takes no arguments"),
    ("T x -> x", "1:1", "declared by a quantifier"),
    ("Int -> Strng: abort", "1:8", "did you mean `String`?"),
    ("Capsule Type K == Int; Let k == K: 1; Seal K;\nk = 3", "2:3", "the left operand is K"),
    ("Capsule Type K == Int; Seal K;\nK: 3", "2:4", "`K` is a sealed capsule"),
    ("Seal String; 1", "1:6", "is not a capsule"),
    ("true 1 2", "1:1", "`Bool` is sealed"),
    ("If true Then 1 Else 'a Fi", "1:21", "the branches of this `If` have different types"),
    ("If \"a\" Is Int x, String xs -> x Else 0 Fi", "1:11", "the option holds Char >< List [Char]"),
    ("Case 1 In = 1 => 'a Esac", "1:15", "the last follows `Out`"),
    ("If true Then 1 Fi", "1:14", "every `If` needs an `Else`"),
    ("If true Then 1 Elif 2 Fi", "1:21", "the right operand of `Elif`"),
    ("If 1 Then 2 Else 3 Fi", "1:4", "expected: Bool"),
    ("If Let j == 1; j = 1 Then j Else 0 Fi", "1:27", "`j` is not declared"),
    ("1 :: 'a", "1:3", ":: :: !T. T -> List [T] -> List [T]"),
    ("print-to-terminal 3", "1:19", "`print-int`"),
    ("print-to-terminal print-int 3", "1:19", "parentheses around a call"),
    ("reverse \"a\" \"b\"", "1:13", "`reverse` takes 1 argument, but is given more"),
    ("Let a, b, c == 1, 2; a", "1:16", "does not have 3 parts"),
    ("Let a, a == 1, 2; a", "1:8", "names two parts"),
    ("Letrec f == Int n -> f n; 1", "1:22", "needs a cast"),
    ("Let f == Int n -> f n; 1", "1:19", "declared by `Letrec`"),
    ("Let a == b;\nLet b == 1; a", "1:10", "declared further on"),
    ("Int n -> n-1", "1:10", "write `n - 1`"),
    ("revers nil", "1:1", "did you mean `reverse`?"),
    ("upto nil 1", "1:1", "PARENT \"list-operations\""),
    ("_fail \"x\"", "1:1", "is not declared"),
    ("builtin", "1:1", "is not declared"),
    ("1 + 2", "1:1", "must be a List [File-action]"),
    ("Let a == 1;", "1:11", "no expression"),
    ("Let a == 1\nLet b == 2; a", "1:10", "expected `;`"),
    ("Let f x == 1; f", "1:7", "parameters come after it"),
    ("Let a = 1; a", "1:7", "expected `==`"),
    ("Let Int == 1; 2", "1:5", "is a type"),
    ("1 == 2", "1:3", "`=` compares"),
    ("1 != 2", "1:3", "`~=`"),
    ("x -> 1", "1:1 1:3", "a parameter needs its type"),
    ("gather (+) 0", "1:9", "cannot be passed as a function"),
    ("If true Then 1 Else 2", "1:22", "1:1: note: this `If` needs it"),
    ("(1 + 2 Fi", "1:8", "no `If` is open"),
    ("If true Then 1 Els 2 Fi", "1:16", "did you mean `Else`?"),
    ("(Int * Int) p -> p", "1:6", "`A >< B`"),
    ("Priority 10 + Associates Left; 1", "1:10", "from 1, the tightest, to 9"),
    ("Infix plus == i; 1", "1:7", "starts with a capital"),
    ("Typeinfix ~> == List; 1", "1:17", "needs two parameters"),
    ("1.5", "1:1", "are integers"),
    ("'ab'", "1:1", "one character"),
    ("\"it's\"", "1:4", "write `''` for an apostrophe"),
    ("\"open\n", "1:1", "not closed"),
    ("Let a == (;\nLet b == 2;\nLet c == );\nb", "1:11 3:10", "expected an expression"),
    ("-- PARENT \"missing\"\n1", "1:11", "cannot read `missing.pon`"),
    ("-- PARENT missing\n1", "1:4", "in double quotes"),
    ("-- PARENT \"p\"\n1", "1:11", "its own parent"),
]


def doubling(first: str, step: str, count: int) -> str:
    return first + "".join(step.format(new=i + 1, old=i) for i in range(count))


class PonderTest(CommandTest):
    def ponder(self, text: str, *options: str) -> Outcome:
        self.write("p.pon", text)
        return self.prun("+engine", "interp", *options, "p.pon")

    def error_places(self, outcome: Outcome) -> list[str]:
        return re.findall(r"^p\.pon:(\S+): error: ", outcome.stderr.decode(), re.M)

    def test_generality(self) -> None:
        for first, second, expected in GENERALITY:
            with self.subTest(f"{first} against {second}"):
                casts = f"Let a == ({first}) x -> ({second}): x;\n({second}) x -> ({first}): x"
                outcome = self.ponder(CHURCH + casts, "+check")
                lines = [int(place.split(":")[0]) for place in self.error_places(outcome)]
                start = CHURCH.count("\n") + 1
                self.assertEqual(lines, [start + i for i in (0, 1) if not expected[i]])
                self.assertEqual(outcome.status, 0 if all(expected) else 1)

    def test_types(self) -> None:
        for text, expected in TYPES:
            with self.subTest(text):
                self.assert_prints(self.ponder("", "+check", "+eval", text),
                                   f"{text} :: {expected}\n".encode())

    def test_check_lists_the_declarations(self) -> None:
        text = "Let a, b == 1, nil; Prefix # == length; Bracket { } == not; print-to-terminal b"
        self.assert_prints(self.ponder(text, "+check"), b"""\
a :: Int
b :: !T. Option [T]
Prefix # :: !T. List [T] -> Int
Bracket { } :: Bool -> Bool
the program :: List [File-action]
""")

    def test_eval_prints_values(self) -> None:
        for text, expected in VALUES:
            with self.subTest(text):
                self.assert_prints(self.ponder("", "+eval", text), expected.encode())

    def test_eval_sees_the_declarations(self) -> None:
        text = "Prefix # == length; Let a == \"four\"; print-to-terminal a"
        self.assert_prints(self.ponder(text, "+eval", "Let b == a @ a; # b"), b"8")
        self.assert_fails(self.ponder(text, "+eval", "# b"), 1, "<eval>:1:3: error:")
        self.assert_fails(self.ponder(text, "+eval", " "), 1, "no expression to evaluate")

    def test_faults(self) -> None:
        for text, places, message in FAULTS:
            with self.subTest(text):
                outcome = self.ponder(text)
                self.assert_fails(outcome, 1, message)
                self.assertEqual(self.error_places(outcome), places.split())

    def test_a_capsule_that_is_not_sealed_warns(self) -> None:
        outcome = self.ponder("Capsule Type K == String; print-to-terminal (K: \"a\")")
        self.assertEqual((outcome.status, outcome.stdout), (0, b"a"))
        self.assertIn(b"p.pon:1:14: warning: this capsule is never sealed", outcome.stderr)

    def test_run_time_errors(self) -> None:
        for text, message in [
            ("1 / (n - 1)", "division by zero"),
            ("head nil", "head of nil"),
            ("opt-out nil", "opt-out of nil"),
            ("abort", "`abort`"),
            ("error (\"no \" @ print-int n)", "no 1"),
            ("char-to-int (int-to-char (- n))", "no character has the code -1"),
        ]:
            with self.subTest(text):
                outcome = self.ponder(f"Let f == Int n -> Int:\n{text};", "+eval", "f 1")
                self.assert_fails(outcome, 1, message)
                self.assertIn(b"in f, at p.pon:2", outcome.stderr)
        self.assert_fails(self.ponder("", "+eval", "3 Elem (1 :: 2)"), 1, "has no element 3")
        self.assert_fails(self.ponder("Letrec n == Int: n + 1;", "+eval", "n"), 1, "black hole")

    def test_a_file_that_cannot_be_written_ends_the_run(self) -> None:
        outcome = self.ponder("opt-out (make-file \"/dev/full\") \"a\" :: print-to-terminal \"b\"")
        self.assert_fails(outcome, 1, "cannot write to /dev/full")

    def test_parents_are_read_once_and_built_in(self) -> None:
        self.write("lib/base.pon", "Capsule Type K == Int; Let k, n == K: 7, (K x -> Int: x);"
                   "Seal K; Infix */ == int-times-int; HOLE")
        self.write("lib/more.pon", "-- PARENT \"base\"\nLet same == K x -> x\nHOLE")
        self.write("p.pon", "-- PARENT \"lib/more\"\n-- PARENT \"lib/base\"\n"
                   "Letrec f == Int x -> Int: If x = 0 Then 1 Else x */ f (x - 1) Fi;"
                   "print-to-terminal (print-int (f (n (same k))))")
        self.assert_prints(self.prun("+build", "built", "p"), b"")
        self.write("lib/base.pon", "1")
        self.assert_prints(self.command("./built"), b"5040")
        self.assert_fails(self.prun("p"), 1, "lib/base.pon:1:1: error: a parent ends with `HOLE`")

    def test_input_is_read_as_it_is_needed(self) -> None:
        self.write("p.pon", "print-to-terminal (\"ready'n\" @ first 3 terminal-input-list)")
        child = self.start("+engine", "interp", "p.pon", stdin=subprocess.PIPE)
        assert child.stdin is not None and child.stdout is not None
        for line, typed in [(b"ready\n", b"a\n"), (b"a\n", b"b")]:
            self.assertEqual(child.stdout.readline(), line)
            child.stdin.write(typed)
            child.stdin.flush()
        self.assertEqual((child.stdout.read(), child.wait()), (b"b", 0))

    def test_choices_and_lists_compile_to_tests_and_constructors(self) -> None:
        text = """Letrec copy == List [Int] l -> List [Int]:
                  If l Is Int x, List [Int] xs -> If x = 0 Then xs Else x :: copy xs Fi
                  Else nil Fi; print-to-terminal (map int-to-char (copy (map length arguments)))"""
        dump = self.ponder(text, "+dump", "supercombinators").stdout.decode()
        copy = dump[dump.index("function copy@"):].split("\n\n")[0]
        self.assertRegex(copy, r"(?s)case l_\d+ .*Nil -> Nil.*Cons .*case %int_equal .*Cons ")
        self.assertNotRegex(copy, "closure|Present|Else|Then")

    def test_inlining_a_chain_of_choices_is_bounded(self) -> None:
        step = "Let f{new} == Int n -> If n > {old} Then f{old} (n - 1) Else f{old} n + 1 Fi;"
        text = doubling("Let f0 == Int n -> n;", step, 13)
        outcome = self.ponder(text, "+dump", "strictness", "+eval", "f13 (length arguments)")
        self.assert_prints(outcome, None)
        self.assertLess(outcome.stdout.count(b"\n"), 1000)

    def test_self_application_is_not_unrolled(self) -> None:
        text = "Rectype W [T] == W [T] -> T; Let w == W [String] x -> 'a :: x x;"
        for endless in ["w w", "(W [String] x -> 'b :: x x) (W [String] x -> 'b :: x x)"]:
            outcome = self.ponder(text, "+dump", "supercombinators", "+eval", endless)
            self.assert_prints(outcome, None)
            self.assertLess(outcome.stdout.count(b"\n"), 200)

    def test_recursion_is_sparked(self) -> None:
        text = "Letrec f == Int n -> Int:\nIf n < 2 Then n Else f (n - 1) + f (n - 2) Fi;"
        outcome = self.ponder(text, "+explain", "+eval", "f 30")
        self.assertIn(b"p.pon:2:34: spark: `f`", outcome.stdout)

    def test_limits(self) -> None:
        large = "too large, or take too long"
        for text, message in [
            ("(" * 100000, "more than 2000 brackets"),
            ("Int n -> " * 100000, "more than 2000 brackets"),
            ("- " * 100000, "more than 2000 brackets"),
            ("List [" * 100000, "more than 2000 brackets"),
            ("1 :: " * 100000, "more than 20000 operators"),
            ("1 + " * 100000, "more than 20000 operators"),
            ("(" + "Let a == 1; " * 20001 + "a)", "more than 20000 operators or declarations"),
            ("i" + " i" * 101, "more than 100 arguments"),
            ("Prefix # == i; " * 201, "more than 200 meanings"),
            (doubling("Let a0 == 1;", "Let a{new} == a{old}, a{old};", 40), large),
            (doubling("Type T0 [X] == X;", "Type T{new} [X] == T{old} [T{old} [X]];", 40)
             + "T40 [Int]: 1", large),
        ]:
            with self.subTest(text[:20]):
                self.assert_fails(self.ponder(text), 1, message)

    def test_large_programs_within_the_limits(self) -> None:
        for text, value in [
            ("Let n == 0; " + "Let n == n + 1; " * 3000, "3000"),
            ("Let n == " + "(1 + " * 1900 + "0" + ")" * 1900, "1900"),
            ("Let n == length (" + "1 :: " * 5000 + "nil)", "5000"),
            ("Let k == length arguments + 299; Let n == If "
             + "".join(f"k = {i} Then {i} Elif " for i in range(300)) + "true Then 0 Else 0 Fi",
             "299"),
            (doubling("Type A0 == Int; Type B0 == Int;",
                      "Type A{new} == A{old} >< A{old}; Type B{new} == B{old} >< B{old};", 100)
             + "Let f == A100 a -> B100: a; Let n == 1", "1"),
        ]:
            with self.subTest(text[:20]):
                self.assert_prints(self.ponder(text, "+eval", "n"), value.encode())
