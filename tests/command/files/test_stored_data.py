"""The files in tests/data/format_1 were written by commit 1173018. They must keep opening, unchanged."""
import json
import os
import shutil
from pathlib import Path
from unittest import mock

from support import BESSELCERT, ROOT, TABLES, CommandTest

STORED = ROOT / "tests/data/format_1"
TABLE = "table IK --orders 0,2.5 --x 0.1,800 --y 3 --digits 30 --format"


class StoredData(CommandTest):
    def test_tables_open_whole(self):
        for name in ("table.csv", "table.json"):
            self.assertEqual(self.json("check --printed --max-ulp 0", STORED / name)["rows"], 4)

    def test_tables_are_written_as_they_were(self):
        version = self.output("--version").split()[1]
        suffixes = {"csv": "csv", "json": "json", "cpp": "hpp.txt", "fortran": "f90", "python": "py.txt"}
        for form, suffix in suffixes.items():
            stored = (STORED / f"table.{suffix}").read_text().replace('"0.1.0"', f'"{version}"')
            self.assertEqual(self.output(TABLE, form), stored)

    def test_the_manifest_keeps_its_tables(self):
        today = json.loads((TABLES / "manifest.json").read_text())["tables"]
        for entry in json.loads((STORED / "manifest.json").read_text())["tables"]:
            self.assertIn(entry, today)

    def test_gates_meet_their_baseline(self):
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)
        with mock.patch.dict(os.environ, PATH=f"{Path(BESSELCERT).parent}{os.pathsep}{os.environ['PATH']}"):
            gates = self.json("gate gates.toml --baseline baseline.toml")["gates"]
        self.assertEqual([gate["baseline"] for gate in gates], [0.422744, 0.912932])
