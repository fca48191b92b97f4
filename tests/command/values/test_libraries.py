"""Compiled code under test, and exhaustive searches."""
import os
import platform
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import BESSELCERT, ROOT, CommandTest

FLOATS = "hunt J --orders 0 --type float --x 1.49:1.51"
ON_X86 = platform.machine() == "x86_64"


class Libraries(CommandTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.built = Path(folder.name) / "mine.so"
        source = ROOT / "tests" / "data" / "library_under_test.c"
        compiler = [os.environ.get("CXX", "c++"), "-x", "c", "-shared", "-fPIC", "-fno-builtin"]
        subprocess.run([*compiler, source, "-o", cls.built, "-lm"], check=True)

    def setUp(self):
        super().setUp()
        (self.folder / "mine.so").symlink_to(self.built)

    def test_each_signature(self):
        for words in [
            "--orders 0 --symbol right_double",
            "--orders 0 --symbol right_float --type float --signature x",
            "--orders 0:5 --symbol whole_order --type float --signature n,x",
            "--orders 0:5 --symbol real_order --signature nu,x",
        ]:
            result = self.json(f"hunt J --x 0.5:30 --budget 200 --library mine.so {words}")
            self.assertLess(result["max_ulp"], 0.6)
        wrong = self.output("hunt j0 --x 1:9 --budget 99 --library mine.so --symbol right_float", status=1)
        self.assertIn("double right_float(double)", wrong)

    @unittest.skipUnless(ON_X86, "needs the formats of x86-64")
    def test_each_format(self):
        for words in ["long-double --symbol j0l", "float128 --symbol j0f128"]:
            hunt = "hunt j0 --x -30:30 --budget 200 --max-ulp 9 --library libm.so.6"
            result = self.json(f"{hunt} --type {words}")
            self.assertGreater(result["max_ulp"], 0.4)
        every = "hunt J --orders 0 --x -inf:inf --measure ulp --exhaustive --library mine.so"
        if b"right_half" in self.built.read_bytes():
            half = self.json(f"{every} --type half --symbol right_half")
            self.assertEqual((half["calls"], half["not_correctly_rounded"]), (2 * 31 * 1024 - 1, 0))
        cut = self.json(f"{every} --type bfloat16 --symbol truncated_bfloat16")
        self.assertAlmostEqual(cut["max_ulp"], 1, 2)

    def test_an_exhaustive_search_finds_one_bad_input(self):
        words = "hunt J --orders 0 --type float --x 1:2 --exhaustive --library mine.so --symbol one_bad_input"
        result = self.json(words, status=1)
        self.assertEqual((result["exhaustive"], result["calls"], result["failed"]), (True, 2**23 + 1, 1))
        self.assertAlmostEqual(result["worst"][0]["x"], 1.2345678, 7)
        self.assertEqual(self.json(words + " --threads 1", status=1), result)
        self.write("gates.toml", self.output(words, status=1).split("As a gate:")[1])
        self.run_command("gate gates.toml", status=1)

    def test_a_command_can_be_searched_too(self):
        words = "hunt K --orders 0.5,2 --type float --x 1:1.001 --exhaustive"
        result = self.json(words, "--", BESSELCERT, "pipe", "K")
        self.assertEqual((result["calls"], result["not_correctly_rounded"]), (2 * 8390, 0))

    def test_gates(self):
        (self.folder / "ci").mkdir()
        gate = '[[gate]]\nname = "{0}"\nfunction = "j0"\ntype = "float"\n'
        gate += 'library = "../mine.so"\nsymbol = "{0}"\n'
        self.write("ci/grid.toml", gate.format("one_bad_input") + 'x = "lin:1:2:500"\nmax_ulp = 0.5\n')
        self.run_command("gate ci/grid.toml")
        self.write("ci/all.toml", gate.format("one_bad_input") + 'x = "1.2:1.3"\nexhaustive = true\n')
        self.assertIn("J(0, 1.23456776", self.output("gate ci/all.toml", status=1))
        self.write("ci/crash.toml", gate.format("crashes") + 'x = "1,1.5"\n')
        self.assertIn("crashes(1.5)", self.output("gate ci/crash.toml", status=3))

    def test_misbehaviour_is_reported_with_its_input(self):
        for symbol, trouble in [
            ("crashes", "was killed by signal 6 (Aborted); its output ends:\nabout to abort"),
            ("exits", "exited"),
            ("hangs", "timed out"),
            ("rounds_up", "changed the rounding mode"),
        ]:
            seconds = 2 if symbol == "hangs" else 60
            words = f"{FLOATS} --exhaustive --library mine.so --symbol {symbol} --timeout {seconds}"
            self.assertIn(f"{symbol}(1.5) {trouble}", self.run_command(words, status=3).stderr)
        self.assertEqual(self.json(f"{FLOATS} --exhaustive --library mine.so --symbol prints")["failed"], 0)

    def test_the_c_library_never_stands_in(self):
        self.refused(f"{FLOATS} --library mine.so --symbol j0f", "has no symbol 'j0f' of its own")
        words = "hunt j1 --type float --x 1:2 --budget 50 --library mine.so --symbol calls_own_j1f"
        self.run_command(words, status=1)

    def test_bad_settings(self):
        mine = "--library mine.so --symbol right_float"
        for words, complaint in [
            (f"{FLOATS} --library none.so --symbol f", "cannot load the library: none.so"),
            (f"{FLOATS} --library mine.so --symbol none", "has no symbol 'none'"),
            (f"{FLOATS} --library mine.so --symbol some_data", "is data"),
            (f"{FLOATS} --library mine.so", "--symbol"),
            (f"{FLOATS} {mine} -- true", "not both"),
            (f"{FLOATS} --symbol f -- true", "--library"),
            (f"{FLOATS} {mine} --signature y", "needs x"),
            (f"{FLOATS} {mine} --exhaustive --budget 5", "no meaning"),
            (f"hunt J --orders 0,1 --x 1:2 --type float {mine}", "one order"),
            (f"hunt J --orders 0.5 --x 1:2 --type float {mine} --signature n,x", "whole"),
            (f"hunt H1 --orders 0 --x 1:2 --type float {mine}", "real"),
            (f"hunt J --orders 0 --x 1:2 --exhaustive {mine}", "4.50e+15"),
            ("hunt J --orders 0 --x 0:inf --type float --exhaustive -- true", "2139095040 inputs"),
        ]:
            self.refused(words, complaint)
