"""What the end-to-end tests share. CTest names the program under test in $BESSELCERT."""
import csv
import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

BESSELCERT = os.environ["BESSELCERT"]
ROOT = Path(__file__).resolve().parents[2]
TABLES = ROOT / "reference" / "tables"
EPS = 2.0**-52


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def strict_json(text):
    def refuse(constant):
        raise ValueError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)


class CommandTest(unittest.TestCase):
    """Each test runs in a folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def execute(self, command, status=0, stdin=""):
        result = subprocess.run(
            [str(word) for word in command],
            cwd=self.folder,
            input=stdin,
            capture_output=True,
            text=True,
            timeout=1200,
        )
        self.assertEqual(
            result.returncode, status, f"{command}\n{result.stdout[-2000:]}\n{result.stderr[-2000:]}"
        )
        return result

    def run_command(self, words, *more, status=0, stdin=""):
        return self.execute([BESSELCERT, *words.split(), *more], status, stdin)

    def output(self, words, *more, **options):
        return self.run_command(words, *more, **options).stdout

    def json(self, words, *more, **options):
        return strict_json(self.output(words + " --json", *more, **options))

    def refused(self, words, complaint, *more, **options):
        result = self.run_command(words, *more, status=2, **options)
        self.assertIn(complaint, result.stderr)
        self.assertEqual(result.stdout, "")

    def write(self, name, text):
        (self.folder / name).write_text(text)

    def read(self, name):
        return (self.folder / name).read_text()

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())
