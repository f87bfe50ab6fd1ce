"""+repl, through pipes and in a terminal."""
import os
import random
import re
import shlex
import signal
import subprocess

from cli.support import PRUN, CommandTest
from harness.process import ROOT, Outcome

# Each `logged` constant adds its name to the file `log` when it is evaluated.
SCRIPT = """\
%include <map>
logged name x = seq status x where (out, err, status) = system ("echo " ++ name ++ " >> log")
nfib n = 1, if n < 2
       = nfib (n-1) + nfib (n-2) + 1, otherwise
tree * ::= Leaf | Node (tree *) * (tree *)
word == [char]
answer = logged "answer" (nfib 20)
primes = logged "primes" (sieve [2..])
         where sieve (p:ns) = p : sieve [n | n <- ns; n mod p ~= 0]
(low, high) = logged "pair" (1, 2)
flawed = logged "flawed" [1, 1 div 0, 3]
forever n = 1 + forever n
bottomless = forever 1
half_bottomless = [1, forever 2]
cycle = cycle + 1
many = [1..2000000]
file = read "data"
await n = n, if filemode (take (n + 2) "go") ~= ""
        = await (n + 1), otherwise
awaited = 7 + 0 * await (logged "awaited" 0)
typed = lines (logged "typed" $-)
"""

# The optimiser would lay these out differently if it saw only their makers, or only their users.
LAYOUTS = """\
%include <array>
%include <map>
point ::= Point num num
exact ::= Exact num! num!
norm (Point x y) = sqrt (x * x + y * y)
corner = seq x (Point x x) where x = sqrt (# $* + 1)
unit = Exact (sqrt (# $*)) 0.5
pairs = [seq h (h, h) | i <- [1..3]; h <- [i / 2]]
whole = map (* 2) [1..3]
shift = move (sqrt (4 * # $*))
move d (Point x y) = Point (x + d) y
table = mfromlist [(i, Point (i / 4) 0.0) | i <- [1..9]]
halves = vtabulate 4 (/ 2)
risky = [1, error "unneeded", 3]
total = sum risky
"""


class Session(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("script.m", SCRIPT)
        self.write("log", "")

    def log(self) -> list[str]:
        return (self.folder / "log").read_text().split()


class Piped(Session):
    def converse(self, text: str, *words: str) -> Outcome:
        outcome = self.command(str(PRUN), "+repl", *words, stdin=text.encode())
        self.assertEqual(outcome.status, 0, outcome.stderr)
        return outcome

    def assert_answers(self, dialogue: list[tuple[str, str]], *words: str) -> str:
        """Each line with what it prints. Returns stderr."""
        outcome = self.converse("".join(line + "\n" for line, _ in dialogue), *words)
        self.assertEqual(outcome.stdout.decode(), "".join(answer for _, answer in dialogue))
        return outcome.stderr.decode()

    def test_each_value_is_on_a_line_and_nothing_else_is_printed(self) -> None:
        dialogue = [
            ("\ufeff1 + 1\r", "2\n"),
            ("", ""),
            ("  || a comment", ""),
            ('"café"', "café\n"),
            ('lay ["a", "b"]', "a\nb\n"),
            ('""', "\n"),
            ("[]", "[]\n"),
            ("x * x where x = 3", "9\n"),
            ('[Stdout "obeyed", Exit 3]', "obeyed\n"),
            ('[Tofile "out" "text"]', ""),
            ('read "out"', "text\n"),
            ("map ::", "(*->**)->[*]->[**]\n"),
            ("/q", ""),
            ("1", ""),
        ]
        self.assertEqual(self.assert_answers(dialogue), "")
        self.assertEqual(self.converse("2").stdout, b"2\n")

    def test_the_last_expression(self) -> None:
        dialogue = [
            ("$$", ""),
            ('logged "once" (0.1 + 0.2)', "0.3\n"),
            ("$$ = 0.1 + 0.2", "True\n"),
            ("-2^70", "-1180591620717411303424\n"),
            ("hd []", ""),
            ("1 - $$", "1180591620717411303425\n"),
            ("[]", "[]\n"),
            ("(1 : $$, 'a' : $$)", '([1],"a")\n'),
            ("fst $$ ::", "[num]\n"),
            ('snd $$ ++ "$$"', "a$$\n"),
        ]
        self.assertIn("`$$` is not defined", self.assert_answers(dialogue, "script"))
        self.assertEqual(self.log(), ["once"])

    def test_names(self) -> None:
        dialogue = [
            ("?nfib tree", "nfib :: num->num ||defined in script.m, line 3\n"),
            ("", "tree * :: type ||defined in script.m, line 5\n"),
            ("?word", "word == [char] ||defined in script.m, line 6\n"),
            ("?hd", "hd :: [*]->* ||defined in the standard environment\n"),
            ("?mempty", "mempty :: mapping * ** ||defined in <map>\n"),
            ("?nfob", ""),
            ("/f", "script.m\n"),
            ("$*", '["script.m","-x"]\n'),
        ]
        self.assertIn("did you mean `nfib`?", self.assert_answers(dialogue, "script", "-x"))
        listed = self.converse("?\n", "script").stdout.decode().split()
        self.assertLessEqual({"||<map>", "||script.m", "foldr", "mget", "Node"}, set(listed))

    def test_mistakes_are_explained_and_the_session_goes_on(self) -> None:
        self.write("other.ppl", "")
        mistakes = {
            "1 +": "<prompt>:1:",
            "1 + 'a'": "has the wrong type",
            "f x = 1": "definitions go in a script",
            ":q": "commands start with a slash",
            "/hlep": "did you mean /help?",
            "/quit now": "takes nothing",
            "/threads 0": "from 1 to 1024",
            "/f": "there is no script",
            "/f other": "only Miranda",
            "::": "is empty",
            'error "planned"': "program error: planned",
        }
        errors = self.assert_answers([*((line, "") for line in mistakes), ("1", "1\n")])
        for message in mistakes.values():
            self.assertIn(message, errors)

    def test_constants_are_evaluated_once_whatever_fails(self) -> None:
        dialogue = [
            ("answer", "21891\n"),
            ("take 5 primes", "[2,3,5,7,11]\n"),
            ("low", "1\n"),
            ("answer + hd []", ""),
            ("flawed", "[1,\n"),
            ("flawed ! 2", "3\n"),
            ("forever answer", ""),
            ("bottomless", ""),
            ("cycle", ""),
            ("cycle", ""),
            ("file", ""),
            ("!echo now > data", ""),
            ("file", "now\n"),
            ("(answer, primes ! 99, high)", "(21891,541,2)\n"),
        ]
        for words in ("+threads 1", "+threads 4 +verify +chaos 1 +nursery 64K"):
            self.write("log", "")
            (self.folder / "data").unlink(missing_ok=True)
            errors = self.assert_answers(dialogue, "+stack", "1M", *words.split(), "script")
            self.assertEqual(self.log(), ["answer", "primes", "pair", "flawed"])
            self.assertEqual((errors.count("stack overflow"), errors.count("black hole")), (2, 2))
            self.assertNotIn("afresh", errors)

    def test_values_go_only_with_a_word(self) -> None:
        for line, printed in (("half_bottomless", "[1,\n"), ("#many", "2000000\n")):
            self.write("log", "")
            dialogue = [("answer", "21891\n"), (line, printed), ("answer", "21891\n")]
            errors = self.assert_answers(dialogue, "+stack", "1M", "+heap", "16M", "script")
            self.assertIn("will be evaluated afresh", errors)
            self.assertEqual(self.log(), ["answer", "answer"])

    def test_a_full_heap_is_an_error_like_any_other(self) -> None:
        dialogue = [("#(reverse [1..])", ""), ("answer", "21891\n")]
        self.assertIn("+heap raises it", self.assert_answers(dialogue, "+heap", "8M", "script"))

    def test_constants_and_expressions_agree_on_layouts(self) -> None:
        self.write("layouts.m", LAYOUTS)
        dialogue = [
            ("norm corner", "2.0\n"),
            ("corner < Point 2 undef", "True\n"),
            ("unit = Exact 1 0.5", "True\n"),
            ("[a + b | (a, b) <- (1, 2) : pairs]", "[3,1.0,2.0,3.0]\n"),
            ("[integer a | (a, b) <- pairs]", "[False,False,False]\n"),
            ("sum [x * x | x <- 0.5 : whole]", "56.25\n"),
            ("shift (Point (nfib 1) 5) where nfib n = n", "Point 3.0 5\n"),
            ("norm (mget 2 table)", "0.5\n"),
            ("integer (vat halves 2)", "False\n"),
            ("total", ""),
            ("(#risky, last risky)", "(3,3)\n"),
        ]
        self.assert_answers(dialogue, "+verify", "layouts")

    def test_long_sessions_and_large_expressions(self) -> None:
        wide = ",".join(f"nfib {i % 3}" for i in range(400))
        dialogue = [
            ("primes ! 9", "29\n"),
            *((f"primes ! 9 + {i}", f"{29 + i}\n") for i in range(20)),
            (f"({wide}) > ({wide})", "False\n"),
            ('#"' + "ab" * 50000 + '"', "100000\n"),
            ("primes ! 9", "29\n"),
        ]
        self.assert_answers(dialogue, "+engine", "interp", "script")

    def test_reading(self) -> None:
        self.write("values", "double 2\n")
        self.write("reads.m", 'double = (* 2)\nnumbers :: [num]\nnumbers = readvals "values"\n')
        outcome = self.converse("numbers\nsum $+\ndouble (hd numbers)\n1\n", "reads")
        self.assertEqual(outcome.stdout, b"[4]\n9\n")

    def test_changed_files_are_loaded_again(self) -> None:
        self.write("part.m", "inner = 1\n")
        self.write("whole.m", '%include "part"\nouter = inner + 1\n')
        self.environment["EDITOR"] = "sed -i s/10/20/"
        self.environment["VISUAL"] = ""
        dialogue = [
            ("outer", "2\n"),
            ("!echo 'inner = 10' > part.m", ""),
            ("outer", "11\n"),
            ("/e part", ""),
            ("outer", "21\n"),
            ("!echo 'inner = ' > part.m", ""),
            ("outer", ""),
            ("1 + 1", "2\n"),
            ("!echo 'inner = 0' > part.m", ""),
            ("outer", "1\n"),
            ("/f later", ""),
            ("!echo 'x = 5' > later.m", ""),
            ("x", "5\n"),
            ("/f script", ""),
            ("answer", "21891\n"),
            ("/reload", ""),
            ("answer", "21891\n"),
        ]
        errors = self.assert_answers(dialogue, "whole")
        self.assertIn("until whole.m is mended", errors)
        self.assertIn("later.m does not exist yet", errors)
        self.assertEqual(self.log(), ["answer", "answer"])

    def test_the_editor_is_sent_to_a_definition(self) -> None:
        self.write("a $(b) c.m", "\nx = 1\n")
        self.environment["VISUAL"] = "printf '%s;'"
        self.assert_answers([("??x", "+2;a $(b) c.m;")], "a $(b) c")

    def test_threads_and_counts(self) -> None:
        dialogue = [
            ("/count", ""),
            ("/threads 3", ""),
            ("/threads", "3\n"),
            ("nfib 27", "635621\n"),
            ("/nocount", ""),
            ("1", "1\n"),
        ]
        errors = self.assert_answers(dialogue, "+chaos", "1", "+engine", "interp", "script")
        self.assertRegex(errors, r"^\|\|.* [1-9]\d* sparks stolen, 3 threads, interpreted\n$")

    def test_help_and_the_manual_list_the_same_commands(self) -> None:
        manual = (ROOT / "docs" / "repl.md").read_text()
        helped = re.findall(r"^/\w+", self.converse("/help\n").stdout.decode(), re.M)
        self.assertCountEqual(re.findall(r"^\| `(/\w+)", manual, re.M), helped)

    def test_a_missing_compiler_is_mentioned_once(self) -> None:
        self.environment["CC"] = "absent"
        errors = self.assert_answers([("1", "1\n"), ("2", "2\n")])
        self.assertEqual(errors.count("no C compiler"), 1)

    def test_the_session_ends_when_its_reader_leaves(self) -> None:
        outcome = self.command("sh", "-c", 'yes "[1..]" | "$0" +repl | head -c 4', str(PRUN))
        self.assertEqual(outcome.stdout, b"[1,2")


class Interrupted(Session):
    def begin(self, *words: str) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        self.child = self.start("+repl", *words, "script", stdin=subprocess.PIPE)

    def send(self, line: str) -> None:
        assert self.child.stdin is not None
        self.child.stdin.write(line.encode() + b"\n")
        self.child.stdin.flush()

    def interrupt(self) -> None:
        assert self.child.stderr is not None
        self.child.send_signal(signal.SIGINT)
        self.assertEqual(self.child.stderr.read(13), b"\ninterrupted\n")

    def finish(self) -> tuple[list[str], str]:
        stdout, stderr = self.child.communicate()
        self.assertEqual(self.child.returncode, 0)
        return stdout.decode().split(), stderr.decode()

    def test_hot_code_goes_native_and_work_is_taken_up_where_it_stopped(self) -> None:
        self.begin()
        self.send("answer")
        self.send("awaited + answer")
        self.await_that(self.libraries)
        self.interrupt()
        self.send("answer + 1")
        self.send("!touch go")
        self.send("awaited")
        self.assertEqual(self.finish(), (["21891", "21892", "7"], ""))
        self.assertEqual(self.log(), ["answer", "awaited"])

    def test_parallel_work_survives_any_number_of_interruptions(self) -> None:
        self.write("script.m", SCRIPT + "sizes = [nfib (15 + i mod 9) | i <- [1..300]]\n")
        self.begin(*"+engine interp +threads 4 +chaos 2 +nursery 64K +verify".split())
        for count in range(1, 11):
            self.send(f'await (logged "round" 0 * (sum sizes + primes ! {40 * count}))')
            self.await_that(lambda: self.log().count("round") == count)
            self.await_that(lambda: random.random() < 0.3)
            self.interrupt()
        self.send("(sum sizes, primes ! 399)")
        self.assertEqual(self.finish(), (["(7922960,2741)"], ""))

    def test_a_wait_for_input(self) -> None:
        self.begin()
        self.send("#typed")
        self.await_that(self.log)
        self.interrupt()
        self.send("answer")
        self.assertEqual(self.finish()[0], ["21891"])


class Terminal(Session):
    def tmux(self, *words: str) -> str:
        outcome = self.command("tmux", "-u", "-S", "socket", "-f", os.devnull, *words)
        return outcome.stdout.decode()

    def open(self, *words: str) -> None:
        self.environment["XDG_STATE_HOME"] = str(self.folder / "state")
        line = f"trap : INT; {shlex.join([str(PRUN), *words])}; echo status $?; read -r _"
        self.tmux("new-session", "-d", "-x", "100", "-y", "200", "sh", "-c", line)
        self.addCleanup(self.tmux, "kill-server")
        self.expect("/help lists the commands, and /q leaves.\nprun>")

    def type(self, *keys: str) -> None:
        self.tmux("send-keys", *keys)

    def expect(self, ending: str) -> None:
        """Waits until the screen ends with this."""
        self.await_that(lambda: self.tmux("capture-pane", "-p").rstrip().endswith(ending))

    def test_editing_history_and_completion(self) -> None:
        self.open()
        self.type("/f scr", "Tab", "Enter")
        self.expect("prun> /f script.m\nprun>")
        self.type("nf", "Tab", " 1", "C-a", "1 + ", "C-e", "0", "Enter")
        self.expect("prun> 1 + nfib 10\n178\nprun>")
        self.type("Up", "BSpace", "Enter")
        self.expect("prun> 1 + nfib 1\n2\nprun>")
        self.type("showh", "C-w", "showf", "BSpace", "Tab")
        self.expect("showoct      showscaled\nprun> show")
        self.type("C-c")
        self.expect("\nprun>")
        self.type('code (hd "é")', "Enter")
        self.expect("233\nprun>")
        self.type("C-d")
        self.expect("status 0")
        self.tmux("kill-server")
        (self.folder / "socket").unlink(missing_ok=True)
        self.open("+threads", "2")
        self.type("Up", "Enter")
        self.expect('prun> code (hd "é")\n233\nprun>')

    def test_ctrl_c_and_input(self) -> None:
        self.open("+repl", "+engine", "interp", "script")
        self.type("awaited", "Enter")
        self.await_that(self.log)
        self.type("C-c")
        self.expect("interrupted\nprun>")
        self.type("repeat 0", "Enter")
        self.await_that(lambda: ",0,0," in self.tmux("capture-pane", "-p"))
        self.type("C-c")
        self.expect("interrupted\nprun>")
        self.write("go", "")
        self.type("awaited", "Enter")
        self.expect("7\nprun>")
        self.type("#typed", "Enter")
        self.await_that(lambda: "typed" in self.log())
        self.type("one", "Enter", "C-d")
        self.expect("one\n1\nprun>")
        self.type("/q", "Enter")
        self.expect("status 0")
        self.assertEqual(self.log(), ["awaited", "typed"])
