"""Code under test that crashes, exits or hangs, and the ways of calling a library."""
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from ctypes.util import find_library
from pathlib import Path

from support import BESSELCERT, ROOT, CommandTest, rows_of, strict_json

GSL = find_library("gsl")
MINE = "--library mine.so --symbol"


class LibraryTest(CommandTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.built = Path(folder.name) / "mine.so"
        compiler = [os.environ.get("CXX", "c++"), "-x", "c", "-shared", "-fPIC", "-fno-builtin"]
        subprocess.run([*compiler, ROOT / "tests/data/dying_library.c", "-o", cls.built, "-lm"], check=True)

    def setUp(self):
        super().setUp()
        shutil.copy(self.built, self.folder / "mine.so")

    def failed_rows(self, words, *more):
        self.run_command(f"check {words} --keep-going --rows rows.csv", *more, status=1)
        rows = rows_of(self.read("rows.csv"))
        return {row["x"]: row["failure"] for row in rows if row["failure"] != "none"}


class KeepGoing(LibraryTest):
    def test_each_way_to_die_is_one_failed_row(self):
        words = f"--function j0 --x 7,6,5,4,3,2,1 --timeout 1 {MINE} three_deaths"
        self.assertEqual(self.failed_rows(words), dict.fromkeys("642", "crash"))
        stopped = self.run_command("check " + words.replace("6,", ""), status=3)
        self.assertIn("three_deaths(4) exited", stopped.stderr)

    def test_a_crash_is_not_the_nan_that_would_be_right(self):
        code = f"--type float {MINE} dies_below_zero"
        self.assertEqual(self.failed_rows(f"--function y0 --x -1,1 {code}"), {"-1": "crash"})
        every = self.json(f"hunt y0 --x -1.00001:-1 --exhaustive --keep-going {code}", status=1)
        self.assertEqual(every["failures"], {"crash": every["calls"]})

    def test_millions_of_crashes_are_counted_exactly_and_soon(self):
        words = f"hunt j0 --x 1:2 --type float --exhaustive --keep-going --json {MINE} dies_in_the_middle"
        result = self.run_command(words, status=1)
        self.assertEqual(strict_json(result.stdout)["failures"], {"crash": 2**22})
        self.assertIn("without being tried", result.stderr)

    def test_a_hunt_and_its_gate(self):
        words = f"hunt j0 --x 1:2 --type float --budget 100 --keep-going {MINE} dies_in_the_middle"
        self.write("gates.toml", self.output(words, status=1).split("As a gate:")[1])
        self.run_command("gate gates.toml", status=1)


class Commands(LibraryTest):
    def script(self, death, flush=False):
        """It gives sph_j at order 0, and dies at 37 and 38."""
        self.write("f.py", f"""import math, os, sys, time
for line in sys.stdin:
    x = float(line.split()[1])
    if x in (37, 38):
        {death}
    print(repr(math.sin(x) / x), flush={flush})
""")
        return ["--", sys.executable, "-S", "-I", "f.py"]

    def test_a_crash_is_bisected_to_its_input(self):
        for death in ["os._exit(9)", "sys.exit(0)", "print('nan'); sys.exit(1)"]:
            command = self.script(death)
            words = "--function sph_j --orders 0 --x 1:60"
            self.assertIn("at sph_j(0, 37)", self.run_command("check " + words, *command, status=3).stderr)
            self.assertEqual(self.failed_rows(words, *command), {"37": "crash", "38": "crash"})

    def test_a_hang(self):
        command = self.script("time.sleep(99)", flush=True)
        failed = self.failed_rows("--function sph_j --orders 0 --x 35:37 --timeout 2", *command)
        self.assertEqual(failed, {"37": "crash"})

    def test_a_crash_that_no_input_explains_is_undecided(self):
        words = "check --function J --orders 0 --x 1:8 --keep-going -- sh -c"
        result = self.run_command(words, f"head -n 5 | {BESSELCERT} pipe J", status=3)
        self.assertIn("no one of them is the cause", result.stderr)

    def test_a_command_that_always_dies(self):
        result = self.json("check --function J --orders 0:9 --x 1:2000 --keep-going", "--", "false", status=1)
        self.assertEqual(result["failures"], {"crash": 20000})


class Calling(LibraryTest):
    def test_init(self):
        words = f"check --function j0 --x 1:9 {MINE} needs_setting_up"
        self.run_command(words, status=1)
        self.run_command(words + " --init set_up")
        self.refused(words + " --init none", "has no symbol 'none'")
        self.refused("check --function j0 --x 1 --init set_up -- true", "--init needs --library")

    def test_arguments_in_any_order(self):
        for words in [
            "J --orders 0:3 --symbol order_last --signature x,n",
            "J --orders 3 --symbol long_double_out --signature out,&x,n --type long-double --max-ulp 50",
            "IK --orders 0.5 --y 2.5 --symbol product --signature y,nu,x",
        ]:
            self.run_command(f"check --x 0.5,1 --library mine.so --function {words}")
        self.run_command(f"check --function j1 --x 0 --signature x,out {MINE} stores_nothing", status=1)

    def test_bad_signatures_are_named(self):
        for signature, fault in [
            ("n,z", "has 'z'"),
            ("x,x", "has x twice"),
            ("n,nu,x", "has two orders"),
            ("x,index", "has both x and index"),
            ("nu,out", "needs x"),
            ("x,&out", "has &out"),
            ("n,x,", "has ''"),
            ("n,x,y", "does not suit J, which takes no y"),
            ("n,index", "does not suit J"),
        ]:
            words = f"hunt J --orders 0 --x 1:2 {MINE} order_last --signature {signature}"
            self.refused(words, f"the signature '{signature}' {fault}")

    def test_a_library_may_load_another(self):
        shutil.copy(self.built, self.folder / "plugin.so")
        self.run_command(f"check --function j0 --x 1:9 {MINE} j0_of_plugin")
        for symbol in ["calls_own_j1", "j1_of_plugin"]:
            self.assertEqual(self.json(f"check --function j1 --x 1:9 {MINE} {symbol}", status=1)["failed"], 9)

    def test_the_command_alone_still_holds_a_library(self):
        alone = shutil.copy(BESSELCERT, self.folder)
        self.execute([alone, *f"check --function j0 --x 1:9 {MINE} right_j0".split()])
        self.execute([alone, *f"check --function j1 --x 1:9 {MINE} calls_own_j1".split()], status=1)

    @unittest.skipUnless(GSL, "needs GSL")
    def test_gsl_needs_no_shim(self):
        gsl = f"--max-ulp 1e4 --library {GSL} --symbol gsl_sf_bessel"
        for words in [
            f"K --orders 0.5,2 --x 1:9 {gsl}_Knu_e --signature nu,x,out",
            f"J_zero --orders 0 --x 1:30 {gsl}_zero_J0 --signature index",
            f"J_zero --orders 0.5 --x 1:30 {gsl}_zero_Jnu_e --signature nu,index,out",
        ]:
            self.run_command("check --function " + words)
        overflowing = f"--function I --orders 0 --x 1,800 {gsl}_I0"
        self.assertEqual(self.failed_rows(overflowing), {"800": "crash"})
        self.run_command(f"check {overflowing} --init gsl_set_error_handler_off")

    @unittest.skipUnless(shutil.which("gfortran"), "needs gfortran")
    def test_fortran_passes_by_reference(self):
        self.write("f.f90", "real(8) function f(n, x)\n  real(8) x\n  f = bessel_jn(n, x)\n  x = 0\nend\n")
        self.execute("gfortran -shared -fPIC f.f90 -o f.so".split())
        code = "--library f.so --symbol f_ --signature &n,&x"
        self.run_command(f"hunt J --orders 0:3 --x 1:9 --budget 99 --max-ulp 16 {code}")
