"""What the front end says about faulty scripts."""
import re

from cli.support import CommandTest

# A script, where its only error is, and a part of what is said about it.
Fault = tuple[str, str, str]

HABITS: list[Fault] = [
    ("f x = if x then 1 else 2", "1:7", "no `if then else`"),
    ("f = map (\\x -> x)", "1:10", "no lambda"),
    ("f _ = 1", "1:3", "no wildcard"),
    ("-- it's a comment\nx = 1", "1:1", "a comment starts with `||`"),
    ("x = 1\n-- a comment\ny = 2", "2:1", "a comment starts with `||`"),
    ("x = 1 -- just one", "1:10", "a comment starts with `||`"),
    ("x = 1 -- it is, I think", "1:10", "a comment starts with `||`"),
    ("{- comment -}", "1:1", "a comment starts with `||`"),
    ("x = abs -1", "1:5", "`f (-1)`"),
    ("x = let y = 1 in y", "1:5", "no `let`"),
    ("f x = case x of 1 -> 2", "1:19", "no `case`"),
    ("f x | x > 0 = 1", "1:5", "a guard follows its value"),
    ("data T = A | B", "1:12", "::="),
    ("import Data", "1:1", "%include"),
    ("n :: Int", "1:6", "start with a small letter"),
    ("f :: a -> num\nf x = 1", "1:6", "type variables are written `*`"),
    ("x = 7 `div` 2", "1:7", "`a $max2 b`"),
    ("x = True && True", "1:11", "is written `&`"),
    ("x = 1 /= 2", "1:8", "`~=`"),
    ("x = 2 ** 3", "1:7", "`^`"),
    ("x = length []", "1:5", "`#xs`"),
    ("x = [a | a <- [1], a > 2]", "1:25", "separated by `;`"),
    ("x = 'abc'", "1:5", "double quotes"),
]

LAYOUT: list[Fault] = [
    ("total = 1 +\n  2", "2:3", "indent this to column 9"),
    ("total = 1\n  + 2", "2:3", "this line is offside"),
    ("total = max2 1\n  pi\nnext = 3", "2:3", "this line is offside"),
    ("f x = y\n  where y = 1", "2:3", "this `where` is offside"),
    ("f x = y\n      where y = 1 +\n        2", "3:9", "indent this to column 17"),
    ("f x = 1, if x\n      = 2, otherwise", "2:10", "stands left of"),
    ("f x = y, if x\n      where y = 1\n    = 2, otherwise", "3:5", "after the last alternative"),
    ("> f 0 = 1\n  f 1 = 2\n> f n = 3", "2:1", "prose touches a line of code"),
    ("> x = 1 +\n      2", "2:1", "prose touches a line of code"),
    ("> x = 1\n\nProse.\n> y = 2", "3:1", "a blank line sets prose apart"),
    ("x = (1 + 2\ny = 3", "1:10", "1:5: note: the bracket opens here"),
]

SYNTAX: list[Fault] = [
    ("f x = x if x", "1:9", "needs a comma"),
    ("f x:xs = 1", "1:1", "`f (x:xs)` needs its brackets"),
    ("f 0 == 1", "1:3", "a function is defined with `=`"),
    ("x = (1+2*) 3", "1:9", "lacks its right operand"),
    ("f type = 1", "1:3", "`type` is a reserved word"),
    ('x = "\\q"', "1:5", "`\\q` is not an escape"),
    ("x = 1e400", "1:5", "too large"),
    ("x = 0o8", "1:5", "malformed"),
    ("x :: [num,bool]", "1:10", "`[(num,bool)]`"),
    ("1 = 2", "1:1", "defines no name"),
]

NAMES: list[Fault] = [
    ("count = 1\nx = cuont", "2:5", "did you mean `count`?"),
    ("f total = totl", "1:11", "did you mean `total`?"),
    ("t ::= Node\nx = Nod", "2:5", "did you mean `Node`?"),
    ("x :: boll\nx = undef", "1:6", "did you mean `bool`?"),
    ("x = num", "1:5", "a type, not a value"),
    ("x = 1\nx = 2", "2:1", "`x` is defined twice"),
    ("x = a where a = 1; b = a; a = b", "1:27", "`a` is defined twice"),
    ("t ::= A\nu ::= A", "2:7", "`A` is defined twice"),
    ("x, x :: num\nx = 1", "1:4", "stated twice"),
    ("t ::= T num\nf (T a) = 1\nf b = 2", "3:1", "never reached"),
]

TYPES: list[Fault] = [
    ('x = "n" ++ 1', "1:12", "expected: [char]\n       =    found: num\n"),
    ("x = [1, 'a']", "1:9", "differs in type from those before it"),
    ("x = take [1] 2", "1:10", "take :: num->[*]->[*]"),
    ("x = neg 1 2", "1:11", "`neg` takes 1 argument, but is given more"),
    ("x = 2 (3 + 4)", "1:5", "is an operator or a comma missing?"),
    ("x = 1, if 2", "1:11", "not a truth value"),
    ("f :: num\nf x = 1", "2:3", "more parameters"),
    ("f :: ** -> *\nf x = x", "2:7", "expected: *\n       =    found: **\n"),
    ("f x = x x", "1:9", "contained itself"),
    ("f 0 = 1\nf 'a' = 2", "2:3", "this pattern has the wrong type"),
    ("x = g 1 where g y = show y", "1:21", "not fully known"),
    ("t ::= T *", "1:9", "not a parameter of `t`"),
    ("t * ::= T t", "1:11", "takes 1 argument, but has 0"),
    ("abstype t with x :: t\nt == [t]\nx = undef", "2:1", "in terms of itself"),
    ("abstype t with x :: t\nt ::= T\nx = undef", "2:1", "represented with `==`"),
    ("f x = x + 'a'\ng = f True\nh = show (f 1)", "1:11", "found: char"),
]

DIRECTIVES: list[Fault] = [
    ('%include "faulty"', "1:10", "includes itself"),
    ('%insert "faulty.m"', "1:1", "inserts itself"),
    ("%include <lists>", "1:10", "there is no such library"),
    ('%include "plain" -valeu', "1:19", "did you mean `value`?"),
    ('%include "plain"\nvalue = 2', "2:1", "`-value` leaves it out"),
    ('%include "plain" Value/value', "1:18", "start with a capital"),
    ('%include "plain" {value = 2;}', "1:19", "`value` is not free"),
    ('%include "open" {t == num;}', "1:10", "needs a binding for its free name `zero`"),
    ('%include "open" {t == num; zero = "0";}', "1:35", "expected: num"),
    ('%include "open" {t == pair; zero = undef;}', "1:18", "in terms of itself"),
    ("%export absent", "1:9", "`absent` is not defined"),
    ("prim_add :: num -> num -> num\nx = prim_subtract", "2:5", "is not defined"),
]


class Diagnostics(CommandTest):
    def places(self, text: str) -> tuple[list[str], str]:
        self.write("faulty.m", text + "\n")
        outcome = self.prun("+check", "faulty.m")
        said = outcome.stderr.decode()
        self.assertEqual((outcome.status, outcome.stdout), (1, b""), said)
        return re.findall(r"^faulty\.m:(\d+:\d+): error: ", said, re.MULTILINE), said

    def check(self, faults: list[Fault]) -> None:
        for text, place, part in faults:
            with self.subTest(text):
                places, said = self.places(text)
                self.assertEqual(places, [place], said)
                self.assertIn(part, said)

    def test_habits_from_other_languages(self) -> None:
        self.check(HABITS)

    def test_layout(self) -> None:
        self.check(LAYOUT)

    def test_syntax(self) -> None:
        self.check(SYNTAX)

    def test_names(self) -> None:
        self.check(NAMES)

    def test_types(self) -> None:
        self.check(TYPES)

    def test_directives(self) -> None:
        self.write("plain.m", "value = 1\n")
        self.write("open.m", "%free { t :: type; zero :: t; }\npair == (t, t)\n")
        self.check(DIRECTIVES)

    def test_each_declaration_gets_its_syntax_error(self) -> None:
        self.assertEqual(self.places("a = (\nb = 1\nc = ]\nd = _")[0], ["1:5", "3:5", "4:5"])

    def test_errors_of_names_and_types_come_together_in_order(self) -> None:
        self.assertEqual(self.places("a = c + 'x'\nb = nope\nc = ~1")[0], ["1:9", "2:5", "3:6"])

    def test_errors_stop_at_twenty(self) -> None:
        places, said = self.places("\n".join(f"a{i} = nope" for i in range(50)))
        self.assertEqual(len(places), 20)
        self.assertIn("Only the first 20 errors", said)

    def test_the_mark_stands_under_the_place(self) -> None:
        said = self.places('x =\t"é" ++ nope')[1]
        self.assertIn('1 | x =     "é" ++ nope\n       |                ^^^^\n', said)

    def test_no_main(self) -> None:
        self.write("idle.m", "mian = 1\n")
        self.assert_fails(self.prun("idle.m"), 1, "is `mian` meant to be `main`?")
