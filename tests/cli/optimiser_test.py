"""What a pass does that a program can show."""
from cli.support import CommandTest

THROUGH_AN_ARGUMENT = """\
pick 0 a b = a
pick 1 a b = b
pick n a b = pick (n - 2) a b
loop 0 = 7
loop n = pick (2 * (n mod 2)) (loop (n - 1)) 0
main = show (loop (300000 * # $*))
"""


class Optimiser(CommandTest):
    def test_a_thunk_that_is_entered_once_leaves_no_update_frame(self) -> None:
        self.write("loop.m", THROUGH_AN_ARGUMENT)
        for engine in ("interp", "native"):
            with self.subTest(engine):
                options = ("+engine", engine, "+stack", "256K")
                self.assert_prints(self.prun(*options, "+verify", "loop"), b"7")
                updating = self.prun(*options, "+disable", "once", "loop")
                self.assert_fails(updating, 1, "stack overflow")
