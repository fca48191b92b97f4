import math
import os
import signal
import subprocess
import sys
import time
from decimal import Decimal

from support import BESSELCERT, TABLES, CommandTest, rows_of, strict_json

POINTS = "function,order,x,y,note\nI,0,1000,,a\nK,100,746,,b\nK,0,1000,,c\nlog_I,1,0,,d\nIK,2,0.5,0.75,e\nJ,-3,0.1,,f\nI,0,1e300,,g\n"
LONG = "table log_K --orders 0.3 --x lin:1:30:40000 --threads 1"


class Eval(CommandTest):
    def test_inputs_mean_what_they_are_said_to(self):
        # K_{3/2}/K_{1/2} = 1 + 1/x.
        for inputs, x in [
            ("double", Decimal(0.1)),
            ("decimal", Decimal("0.1")),
            ("float", Decimal("0.100000001490116119384765625")),
        ]:
            self.assertEqual(
                Decimal(self.output("eval K_ratio 0.5 0.1 --digits 28 --prove --inputs", inputs)), 1 + 1 / x
            )

    def test_typed_values_read_back(self):
        self.assertEqual(self.output("eval K_ratio 0.5 3 --type double --prove"), f"{4 / 3}\n")
        self.assertEqual(self.output("eval K_ratio 0.5 3 --type float"), "1.3333333730697632\n")

    def test_other_libraries_names_are_understood(self):
        for theirs, ours in [
            ("ive 2", "I_scaled 2"),
            ("scipy.special.kv 2", "K 2"),
            ("BesselI 2", "I 2"),
            ("boost::math::cyl_bessel_j 2", "J 2"),
            ("j 2", "J 2"),
            ("j0f", "J 0"),
            ("i1e", "I_scaled 1"),
            ("k0 0", "K 0"),
        ]:
            self.assertEqual(self.output(f"eval {theirs} 3"), self.output(f"eval {ours} 3"))
        self.assertEqual(self.output("table k1 --x 1,2"), self.output("table K --orders 1 --x 1,2"))
        self.write("j1.csv", "x,value\n3," + self.output("eval J 1 3"))
        self.output("check j1.csv --function j1")
        self.output("check j1.csv --function j0", status=1)
        gate = f'[[gate]]\nname = "a"\nfunction = "j1"\ncommand = ["{BESSELCERT}", "pipe", "jv"]\n'
        self.write("gates.toml", gate + 'x = "1,2"\ncases = ["j1(3)"]\n')
        self.output("gate gates.toml")

    def test_an_annulus_needs_its_ratio_everywhere(self):
        # At order 1/2 the cross product is a multiple of sin k(y - 1).
        self.assertEqual(self.output("eval cross_zero 0.5 3 4 --digits 20 --prove"), "3.1415926535897932385\n")
        self.refused("table cross_zero --orders 0 --x 2,3", "needs a y")
        self.write("k.csv", "order,x,value\n0,2,6.27\n")
        self.refused("check k.csv --function cross_zero", "needs a y")
        hunt = "hunt cross_prime_zero --orders 0,3 --x 1:50 --budget 100 --max-ulp 1"
        pipe = ["--", BESSELCERT, "pipe", "cross_prime_zero"]
        self.refused(hunt, "needs a y", *pipe)
        self.assertIn("PASS", self.output(hunt + " --y 0.5,1.01", *pipe))

    def test_a_negative_number_needs_no_leading_zero(self):
        self.assertEqual(self.output("eval J 1 -.5"), "-" + self.output("eval J 1 0.5"))

    def test_an_exact_tie_goes_to_even(self):
        self.assertEqual(self.output("eval K_ratio 0.5 8 --digits 3 --prove"), "1.12\n")

    def test_what_cannot_be_settled_exits_3(self):
        # coth x - 1/x, which here exceeds 0.9999975 by less than 1e-300000.
        self.assertEqual(self.output("eval I_ratio 0.5 4e5 --digits 6", status=3), "")

    def test_a_proof_reports_a_library_that_is_wrong_at_every_precision(self):
        # The library takes its pi from MPFR, and Arb has its own.
        self.write(
            "wrong_pi.cpp",
            "#include <mpfr.h>\n#undef mpfr_const_pi\n"
            "int mpfr_const_pi(mpfr_ptr x, mpfr_rnd_t mode) { return mpfr_set_d(x, 3.14159265, mode); }\n",
        )
        self.execute([os.environ["CXX"], "-shared", "-fPIC", "wrong_pi.cpp", "-o", "wrong_pi.so", "-lmpfr"])
        planted = ["env", "LD_PRELOAD=./wrong_pi.so", "ASAN_OPTIONS=verify_asan_link_order=0", BESSELCERT]
        for words in ["eval K 3 500", "eval sph_y 2 0.5", "table J_prime --orders 0 --x 500,600"]:
            self.assertNotEqual(self.execute(planted + words.split()).stdout, self.output(words + " --prove"))
            result = self.execute(planted + words.split() + ["--prove"], status=3)
            self.assertRegex(result.stderr, "the library gives .* but Arb gives")
        result = self.execute(planted + "eval Y_zero 0 900 --prove".split(), status=3)
        self.assertIn("that is not the zero", result.stderr)

    def test_nonsense_is_refused(self):
        for words, complaint in [
            ("airy 0 1", "not a function"),
            ("I_ration 0 1", "did you mean 'I_ratio'"),
            ("gsl_sf_bessel_i0_scaled 1", "not a function"),
            ("j0 1 2", "at order 0 only"),
            ("J 1", "X is required"),
            ("K 0 -1", "x of at least 0"),
            ("J 1e9 1", "limit"),
            ("J 0 1 --digits 1001", "limit"),
            ("J 0 1 2", "only IK"),
            ("cross_zero 0 2", "needs a y"),
            ("cross_zero 0 2 1", "other than 1"),
            ("Y_prime_zero -1 1", "an order of at least 0"),
            ("J 0 1,5", "not a number"),
            ("J 0 1 --digits 5 --type float", "exclude"),
        ]:
            self.refused("eval " + words, complaint)


class Tables(CommandTest):
    def test_rows_come_in_the_order_asked_for(self):
        self.assertEqual(
            self.output("table K_ratio --orders 1.5,0.5 --x 2,1 --digits 4"),
            "function,order,x,y,value\nK_ratio,1.5,2,,2.167\nK_ratio,1.5,1,,3.500\nK_ratio,0.5,2,,1.500\nK_ratio,0.5,1,,2.000\n",
        )

    def test_every_format_compiles_and_holds_the_same_values(self):
        name = "po\"ints \\\n* '&!.csv"
        self.write(name, POINTS)
        table = lambda form, *more: self.output(f"table --digits 120 --format {form} --points", name, *more)
        expected = [
            (r["function"], float(r["x"]), float(r["value"]), r["value"]) for r in rows_of(table("csv"))
        ]
        self.assertEqual([row[2] for row in expected[:4]], [math.inf, 4e-323, 0, -math.inf])

        document = strict_json(table("json", "--prove"))
        self.assertEqual([row["value"] for row in document["rows"]], [row[3] for row in expected])
        self.assertEqual(document["provenance"]["confirmed"], "Arb enclosure")

        def printed(command):
            lines = [line.split() for line in self.execute(command).stdout.splitlines()]
            return [(function, float(x), float(value), text) for function, x, value, text in lines]

        self.write("t.py", table("python"))
        self.assertEqual(
            printed(
                [sys.executable, "-c", "import t\nfor r in t.rows: print(r.function, r.x, r.value, r.text)"]
            ),
            expected,
        )
        self.write("t.hpp", table("cpp"))
        self.write(
            "main.cpp",
            '#include <cstdio>\n#include "t.hpp"\nint main() { for (auto& r : besselcert_table::rows) '
            'std::printf("%s %.17g %.17g %s\\n", r.function, r.x, r.value, r.text); }',
        )
        self.execute([os.environ["CXX"], "-std=c++17", "-Wall", "-Werror", "main.cpp", "-o", "from_cpp"])
        self.assertEqual(printed(["./from_cpp"]), expected)
        self.write(
            "t.f90",
            table("fortran", "--name", "mine") + "use mine\ndo i = 1, size(rows)\n"
            "print '(a, 2es26.16e3, 1x, a)', rows(i)%function, rows(i)%x, rows(i)%value, trim(rows(i)%text)\nend do\nend\n",
        )
        self.execute(["gfortran", "-std=f2008", "t.f90", "-o", "from_fortran"])
        self.assertEqual(printed(["./from_fortran"]), expected)
        for form, name in [("cpp", "a; b"), ("cpp", "class"), ("fortran", "Rows")]:
            self.refused(f"table J --orders 0 --x 1 --format {form} --name", "will not do", name)

    def test_the_same_command_gives_the_same_bytes(self):
        words = "table J --orders 0:40 --x lin:0:60:500 --format json"
        self.run_command(words + " --threads 3 -o t.json")
        self.assertEqual(self.read("t.json"), self.output(words + " --threads 1"))

    def test_a_failure_leaves_the_old_file_whole(self):
        self.write("t.csv", "old")
        self.run_command("table J --orders 1e7 --x 1:7,1e7+1j -o t.csv", status=3)
        self.refused("table K --orders 0 --x lin:1:-1:1e9 -o t.csv", "x of at least 0")
        self.refused("table --points t.csv -o t.csv", "would overwrite")
        self.refused(
            "exact nodez --order 1", "'nodez' is not one of paper, gaussian, mode, power, nodes, matrix"
        )
        self.assertEqual((self.files(), self.read("t.csv")), (["t.csv"], "old"))

    def test_a_killed_run_leaves_nothing_complete_and_resumes(self):
        with subprocess.Popen([BESSELCERT, *LONG.split(), "-o", "t.csv"], cwd=self.folder) as process:
            while not (self.folder / "t.csv.checkpoint").exists():
                self.assertIsNone(process.poll())
                time.sleep(0.002)
            process.send_signal(signal.SIGKILL)
        self.assertNotIn("t.csv", self.files())
        self.refused("check t.csv.partial", "t.csv.partial")
        self.refused(LONG + " --digits 30 -o t.csv --resume", "another command")
        self.assertIn("resuming after row", self.run_command(LONG + " -o t.csv --resume").stderr)
        self.assertEqual(self.files(), ["t.csv"])
        self.assertEqual(self.read("t.csv"), self.output(LONG.replace(" --threads 1", "")))


class CommittedTables(CommandTest):
    def test_the_double_functions_meet_them(self):
        paths = [path for path in TABLES.glob("*.csv") if not path.name.startswith(("dht", "problem"))]
        paths = [path for path in paths if "value_imag" not in rows_of(path.read_text())[0]]
        self.assertEqual(len(paths), 56)
        for path in paths:
            self.run_command("table --type double -o ours.csv --points", path)
            self.run_command("diff ours.csv --max-ulp 1", path)

    def test_the_double_nodes_and_solvers_meet_them(self):
        for order in (0, 64):
            self.run_command(f"nodes --radius 1 --order {order} --modes 32 -o ours.csv")
            self.run_command("diff ours.csv --columns r --max-ulp 0.51", TABLES / f"dht_nodes_{order}.csv")
        for problem, equation in [
            ("paper", "64 --kappa 16"),
            ("gaussian", "3 --kappa 0.75"),
            ("mode", "64 --kappa 16"),
            ("power", "3 --kappa 2"),
        ]:
            path = TABLES / f"problem_{problem}.csv"
            peak = max(abs(float(row["u"])) for row in rows_of(path.read_text()))
            self.run_command(f"solve -o ours.csv --order {equation}", path)
            self.run_command(f"diff ours.csv --columns r,u --abs {4 * peak * 2**-52}", path)
