"""The cache of native code."""
import os
import stat
import unittest

from cli.support import SUM, SUM_OUTPUT, CommandTest

NATIVE = ("+engine", "native", "sum.m")
COLD, WARM = (0, 1), (1, 0)


class Cache(CommandTest):
    def test_a_warm_cache_is_native_from_the_start(self) -> None:
        self.assertEqual(self.units(*NATIVE), COLD)
        self.assertEqual(self.units(*NATIVE), WARM)
        self.assertEqual(self.units("+threads", "3", "sum.m"), WARM)
        self.assertEqual(self.units("+engine", "interp", "sum.m"), (0, 0))

    def test_it_is_private(self) -> None:
        self.cache.mkdir(parents=True)
        self.cache.chmod(0o777)
        self.units(*NATIVE)
        paths = [self.cache, *self.cache.iterdir()]
        self.assertEqual([stat.S_IMODE(path.stat().st_mode) for path in paths], [0o700, 0o600])

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a folder away")
    def test_that_of_another_user_is_left_alone(self) -> None:
        self.cache.mkdir(parents=True)
        os.chown(self.cache, 12345, 12345)
        self.assertEqual(self.units(*NATIVE), COLD)
        self.assertEqual(list(self.cache.iterdir()), [])

    def test_an_edit_of_an_included_file_is_seen(self) -> None:
        self.write("top.m", '%include "part"\nmain = show (scale (# $*))\n')
        for factor in (6, 7):
            part = self.write("part.m", f"scale n = n * {factor}\n")
            os.utime(part, (0, 0))
            self.units("+engine", "native", "top.m", stdout=b"%d" % factor)

    def test_the_compiler_and_its_flags_are_in_the_key(self) -> None:
        self.use_compiler('exec cc "$@"')
        self.assertEqual(self.units(*NATIVE), COLD)
        self.use_compiler('exec cc "$@" # upgraded')
        self.assertEqual(self.units(*NATIVE), COLD)
        self.environment["CC"] += " -DANOTHER"
        self.assertEqual(self.units(*NATIVE), COLD)
        self.assertEqual(self.units(*NATIVE), WARM)

    def test_damage_is_mended(self) -> None:
        self.units(*NATIVE)
        (library,) = self.libraries()
        whole = library.read_bytes()
        middle = len(whole) // 2
        flipped = whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle:][1:]
        for damaged in (b"", whole[:middle], flipped):
            library.write_bytes(damaged)
            self.assertEqual(self.units(*NATIVE), COLD)
        library.unlink()
        os.mkfifo(library)
        self.assertEqual(self.units(*NATIVE), COLD)
        self.assertEqual(self.units(*NATIVE), WARM)

    def test_an_unwritable_one_is_no_error(self) -> None:
        scratch = self.folder / "scratch"
        scratch.mkdir()
        self.environment["TMPDIR"] = str(scratch)
        self.environment["XDG_CACHE_HOME"] = str(self.folder / "sum.m" / "below")
        self.assertEqual(self.units(*NATIVE), COLD)
        self.assertEqual(list(scratch.iterdir()), [])

    def test_runs_share_it(self) -> None:
        for child in [self.start(*NATIVE) for _ in range(6)]:
            self.assertEqual((*child.communicate(), child.returncode), (SUM_OUTPUT, b"", 0))
        self.assertEqual(len(list(self.cache.iterdir())), 1)
        self.assertEqual(self.units(*NATIVE), WARM)

    def test_what_a_killed_run_leaves_is_cleared(self) -> None:
        self.use_compiler(
            'cc "$@"; [ -e made ] && exit; truncate -s 5000 "$TMPDIR"/*.so; touch made; sleep 1000'
        )
        child = self.start(*NATIVE)
        self.await_that((self.folder / "made").exists)
        child.kill()
        child.wait()
        (workshop,) = self.cache.iterdir()
        os.utime(workshop, (0, 0))
        self.assertEqual(self.units(*NATIVE), COLD)
        self.assertFalse(workshop.exists())

    def test_the_least_recently_used_go_first(self) -> None:
        self.units(*NATIVE)
        (used,) = self.libraries()
        os.utime(used, (0, 0))
        fillers = [self.cache / f"{age:032x}.so" for age in range(1, 5)]
        for age, path in enumerate(fillers, 1):
            with path.open("wb") as sparse:
                sparse.truncate(100 << 20)
            os.utime(path, (age, age))
        notes = self.write("cache/prun/notes", "not prun's")
        self.assertEqual(self.units(*NATIVE), WARM)
        self.write("other.m", "\n" + SUM)
        self.assertEqual(self.units("+engine", "native", "other.m"), COLD)
        kept = [path.exists() for path in (*fillers, used, notes)]
        self.assertEqual(kept, [False, False, True, True, True, True])
