"""Runs the examples of the README and the manual, and holds them to the output that they show."""
import os
import re
import subprocess
import sys
from pathlib import Path

from support import BESSELCERT, ROOT, CommandTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
STATUS = {"PASS": 0, "FAIL": 1, "UNDECIDED": 3}
# These have tests of their own, and take long.
ELSEWHERE = re.compile(r"(tools/run|besselcert) certify *(#|$)|tools/run-tests")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def sessions(page):
    """Each command of the page's console blocks, with the lines shown after it."""
    for block in blocks(page, "console"):
        for entry in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, *shown = entry.splitlines()
            yield command, shown


def squeezed(line):
    return " ".join(line.split())


class Examples(CommandTest):
    def setUp(self):
        super().setUp()
        for name in ("examples", "reference"):
            (self.folder / name).symlink_to(ROOT / name)
        (self.folder / "tools").mkdir()
        (self.folder / "tools/run").symlink_to(BESSELCERT)
        self.environment = dict(os.environ, PYTHONDONTWRITEBYTECODE="1")
        folders = [Path(BESSELCERT).parent, Path(sys.executable).parent, os.environ["PATH"]]
        self.environment["PATH"] = os.pathsep.join(map(str, folders))
        self.environment["PYTHONPATH"] = str(Path(BESSELCERT).parents[1] / "python")

    def shell(self, command):
        return subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            cwd=self.folder,
            env=self.environment,
            text=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=600,
        )

    def assert_runs(self, command, shown):
        result = self.shell(command)
        verdicts = [STATUS[word] for line in shown if (word := line.split(":")[0]) in STATUS]
        self.assertEqual(result.returncode, verdicts[0] if verdicts else 0, result.stdout)
        printed = [squeezed(line) for line in result.stdout.splitlines()]
        for line in map(squeezed, shown):
            pattern = re.compile(".*".join(map(re.escape, line.split("..."))))
            self.assertTrue(
                not line or any(map(pattern.fullmatch, printed)), f"{line}\nis not in\n{result.stdout}"
            )

    def test_console_sessions(self):
        examples = [(page, *session) for page in PAGES for session in sessions(page)]
        self.assertGreater(len(examples), 8)
        for page, command, shown in examples:
            if not ELSEWHERE.match(command):
                with self.subTest(page=page.name, command=command):
                    self.assert_runs(command, shown)

    def test_the_readmes_commands(self):
        lines = [line for block in blocks(PAGES[0], "sh") for line in block.replace("\\\n", "").splitlines()]
        commands = [line for line in lines if not ELSEWHERE.match(line)]
        self.assertGreater(len(commands), 3)
        for command in commands:
            with self.subTest(command=command):
                self.assert_runs(command, [])

    def test_python_examples(self):
        for page in PAGES:
            with self.subTest(page=page.name):
                self.write("example.py", "\n".join(blocks(page, "python")))
                self.assert_runs("python3 example.py", [])

    def test_links_lead_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.DOTALL)
            for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
                with self.subTest(page=page.name, link=f"{target}#{anchor}"):
                    path = page.parent / target if target else page
                    self.assertTrue(path.exists())
                    headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE) if anchor else []
                    slugs = [
                        re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings
                    ]
                    self.assertIn(anchor, slugs or [""])
