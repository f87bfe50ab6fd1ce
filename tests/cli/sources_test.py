"""Scripts as people save them, and scripts at and beyond the limits of size."""
import codecs

from cli.support import CommandTest
from harness.process import Outcome

CLEAN = '|| café\nmain = greet "é"\n       where\n       greet s = "caf" ++ s\n'
LITERATE = '> main = "café"\n\nProse.\n'

SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 2).encode(),
    "UTF-16 LE": codecs.BOM_UTF16_LE + CLEAN.replace("\n", "\r\n").encode("utf-16-le"),
    "UTF-16 BE": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-le"),
    "Latin-1": CLEAN.encode("latin-1"),
    "tabs": CLEAN.replace("       ", "\t").encode(),
    "form feed": ("\f" + CLEAN).encode(),
    "no final newline": CLEAN.rstrip().encode(),
    "#! after a mark": ("#!/usr/bin/env prun\r\n" + CLEAN).encode("utf-8-sig"),
    "literate after a mark": LITERATE.replace("\n", "\r\n").encode("utf-8-sig"),
}

MANGLED = {
    "main = \u201chi\u201d": "1:8: error: unexpected smart quote (U+201C)",
    'main = "hi\u201d': "the smart quote (U+201D) does not close it",
    "main =\u00a01": "1:7: error: unexpected no-break space (U+00A0)",
    "main = 2 \u2212 1": "replace it with a plain `-`",
    "main = \u03bb": "unexpected character U+03BB",
    "main = 1\0": "not a text file",
}


def numbered(pattern: str, count: int, separator: str = "") -> str:
    return separator.join(pattern.format(i, i + 1) for i in range(count))


LARGE = {
    numbered("f{0} x = f{1} (x + 1)\n", 20000) + "f20000 x = x\nmain = f0 0": "20000",
    "main = sum [" + numbered("{0}", 100000, ",") + "]": "4999950000",
    "x = # $*\nmain = sum [" + numbered("x + {0}", 1000, ",") + "]": "500500",
    "main = " + "(" * 4900 + "1" + ")" * 4900: "1",
    "main = 0" + " + 1" * 40000: "40000",
    "t ::= " + numbered("C{0}", 8000, "|") + "\nmain = C7998 < C7999": "True",
}

TOO_LARGE = {
    "main = " + "(" * 100000: "levels of nesting: the limit is 5000",
    "main = 1" + "+1" * 100000: "operators inside each other: the limit is 50000",
    "main = " + "~" * 100000 + "True": "operators inside each other",
    "x :: " + "[" * 100000: "levels of nesting",
    "main = (" + "1," * 1000 + "1)": "fields in a tuple: the limit is 1000",
    "t ::= T" + " num" * 1001: "fields: the limit is 1000",
    "t ::= " + numbered("C{0}", 8001, "|"): "constructors: the limit is 8000",
    "f" + numbered(" a{0}", 101) + " = 1": "parameters: the limit is 100",
    "f0 x = (x, x)\n" + numbered("f{1} = f{0} . f{0}\n", 30): "this type is too large",
    "t0 == num\n" + numbered("t{1} == (t{0}, t{0})\n", 60): "this type is too large",
    "main = " + "[1 | a, b <- " * 40 + "[]" + "]" * 40: "that several patterns share",
    " " * (17 << 20): "larger than the limit of 16 MB",
}


class Sources(CommandTest):
    def run_bytes(self, data: bytes) -> Outcome:
        (self.folder / "saved.m").write_bytes(data)
        return self.prun("+engine", "interp", "saved.m")

    def test_every_way_of_saving_runs_alike(self) -> None:
        for way, data in SAVED.items():
            with self.subTest(way):
                self.assert_prints(self.run_bytes(data), "café".encode())

    def test_included_and_inserted_files_too(self) -> None:
        (self.folder / "wide.m").write_bytes('one = "é"\r\n'.encode("utf-16"))
        (self.folder / "old.txt").write_bytes('two = "é"'.encode("latin-1"))
        script = b'%include "wide"\n%insert "old.txt"\nmain = one ++ two'
        self.assert_prints(self.run_bytes(script), "éé".encode())

    def test_characters_from_word_processors_are_named(self) -> None:
        for text, message in MANGLED.items():
            with self.subTest(text):
                self.assert_fails(self.run_bytes(text.encode()), 1, message)

    def test_large_scripts_run(self) -> None:
        for text, output in LARGE.items():
            with self.subTest(text[:40]):
                self.assert_prints(self.run_bytes(text.encode()), output.encode())

    def test_limits_are_named(self) -> None:
        for text, message in TOO_LARGE.items():
            with self.subTest(text[:40]):
                self.assert_fails(self.run_bytes(text.encode()), 1, message)
