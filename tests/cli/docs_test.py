"""The examples and the links of README.md and docs/. docs/testing.md describes the blocks."""
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from cli.support import PRUN, CommandTest
from harness.process import ROOT

PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
EXTENSIONS = {"miranda": ".m", "ponder": ".pon", "ppl": ".ppl"}


@dataclass(frozen=True)
class Block:
    line: int
    kind: str
    words: list[str]
    text: str


def blocks_of(page: Path) -> list[Block]:
    text = page.read_text()
    return [
        Block(text.count("\n", 0, found.start()) + 1, found[1], found[2].split(), found[3])
        for found in re.finditer(r"^```(\w*)(.*?)\n(.*?)^```$", text, re.M | re.S)
    ]


def exchanges(text: str, prompt: str) -> list[tuple[str, str]]:
    """Each line that starts with the prompt, and the lines up to the next."""
    parts = re.split(f"^{re.escape(prompt)}(.*)\n", text, flags=re.M)
    return list(zip(parts[1::2], parts[2::2]))


def anchors_of(page: Path) -> list[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


class Examples(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        tools = self.folder / "bin"
        tools.mkdir()
        (tools / "prun").symlink_to(PRUN)
        self.path = f"PATH={shlex.quote(str(tools))}:$PATH"
        self.top = self.folder

    def enter(self, page: Path) -> None:
        self.folder = self.top / page.stem
        self.folder.mkdir()
        for name in ("docs", "examples", "perf"):
            (self.folder / name).symlink_to(ROOT / name)

    def assert_shows(self, line: str, expected: str, stdin: str = "") -> None:
        outcome = self.command("sh", "-c", f"exec 2>&1; {self.path}; {line}", stdin=stdin.encode())
        printed = outcome.stdout.decode().rstrip("\n")
        pattern = ".*".join(map(re.escape, expected.rstrip("\n").split("...")))
        if not re.fullmatch(pattern, printed, re.S):
            self.assertEqual(printed, expected.rstrip("\n"), line)

    def assert_succeeds(self, line: str) -> None:
        outcome = self.command("sh", "-c", f"{self.path}; {line}")
        self.assertEqual(outcome.status, 0, f"{line}\n{outcome.stderr.decode()}")

    def run_script(self, block: Block, following: Block) -> None:
        name = block.words[0] if block.words else "example" + EXTENSIONS[block.kind]
        self.write(name, block.text)
        if following.kind == "output":
            self.assert_shows(f"prun {name}", following.text)
        elif "faulty" not in block.words:
            self.assert_succeeds(f"prun +check {name}")

    def run_block(self, block: Block, following: Block) -> None:
        if block.kind in EXTENSIONS:
            self.run_script(block, following)
        elif block.kind == "repl":
            lines, answers = zip(*exchanges(block.text, "prun> "))
            command = shlex.join(["prun", "+repl", *block.words])
            self.assert_shows(command, "".join(answers), "\n".join(lines))
        elif block.kind == "console":
            for line, expected in exchanges(block.text, "$ "):
                if "varies" in block.words:
                    self.assert_succeeds(line)
                else:
                    self.assert_shows(line, expected)

    def test_every_link_leads_somewhere(self) -> None:
        for page in PAGES:
            prose = re.sub(r"(?ms)^```.*?^```$|^    [^\n]*|`[^`\n]*`", "", page.read_text())
            for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
                with self.subTest(f"{page.name}: {path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors_of(target))

    def test_every_example_does_what_its_page_says(self) -> None:
        self.assertTrue(any(blocks_of(page) for page in PAGES))
        for page in PAGES:
            self.enter(page)
            blocks = blocks_of(page)
            for block, following in zip(blocks, [*blocks[1:], Block(0, "", [], "")]):
                with self.subTest(f"{page.name}:{block.line}"):
                    self.run_block(block, following)
