import os
import shutil
import sys
import xml.etree.ElementTree as ElementTree
from decimal import Decimal, getcontext

import numpy as np
from scipy import special
from scipy.linalg import solve_banded

from support import BESSELCERT, EPS, ROOT, CommandTest, rows_of

PIPE = " --order 2 --kappa 3 --radius 1 --outer dirichlet --source r^2*exp(-r^2)"


def finite_volumes(cells, order=2, kappa=3, sign=1, ghost=-1):
    """The ghost cell is this multiple of the last: -1 for u = 0 on the wall, 1 for no slope."""
    faces = np.arange(cells + 1) / cells
    r = faces[1:] - 0.5 / cells
    inward, outward = faces[:-1] * cells**2 / r, faces[1:] * cells**2 / r
    diagonal = -inward - outward - order**2 / r**2 - kappa**2
    diagonal[-1] += ghost * outward[-1]
    bands = np.array([np.roll(outward, 1), diagonal, np.roll(inward, -1)])
    return r, solve_banded((1, 1), bands, sign * r**2 * np.exp(-r * r))


class Solve(CommandTest):
    def test_the_digits_that_are_printed_are_right(self):
        getcontext().prec = 60
        words = (
            "solve --order 0 --kappa 0 --radius 2 --outer dirichlet:0.1 --at 0,0.3,2 --digits 40 --derivative"
        )
        result = self.run_command(words + " --inputs decimal --source", "-(1 + r)*exp(r)/r")
        self.assertIn("proven to within 1e-40", result.stderr)
        for row in rows_of(result.stdout):
            r = Decimal(row["r"])
            self.assertLess(abs(Decimal(row["u"]) - (Decimal(2).exp() - r.exp() + Decimal("0.1"))), 6e-40)
            self.assertTrue(r == 0 or abs(Decimal(row["du_dr"]) + r.exp()) < 8e-40)

    def test_a_manufactured_solution_goes_round(self):
        problem = " --order 1 --kappa 2 --radius 2 --inner-radius 1 --outer robin:1:2 --inner neumann"
        self.write("r.csv", "r\n2\n1\n1.5\n")
        result = self.run_command("solve --solution r^3 --at r.csv" + problem)
        self.assertEqual(result.stdout, "r,f,u\n2,-16,8\n1,4,1\n1.5,-1.5,3.375\n")
        self.assertRegex(result.stderr, "(?s)outer wall V = 32.*inner wall V = 3")
        self.assertTrue(self.json("check-solution - --solution r^3" + problem, stdin=result.stdout)["proven"])
        self.refused("solve --solution r^3 --at 1" + problem + ":7", "gives V = 3")

    def test_a_solution_that_misses_an_open_end_is_not_passed(self):
        problem = " --solution exp(-r^2) --order 0 --kappa 1 --radius 2"
        result = self.run_command("solve --at lin:0:2:9" + problem)
        self.assertIn("open end", result.stderr)
        self.assertIn("open end", self.output("check-solution -" + problem, stdin=result.stdout, status=3))
        self.run_command("check-solution - --outer neumann" + problem, stdin=result.stdout)

    def test_radii_from_an_array_on_standard_input(self):
        np.save(self.folder / "r.npy", np.array([(0.5,), (0,)], dtype=[("r", "f8")]))
        words = "solve --source 4 --order 0 --kappa 0 --radius 1 --at -"
        result = self.execute(["sh", "-c", f'cat r.npy | "$0" {words}', BESSELCERT])
        self.assertEqual(result.stdout, "r,u\n0.5,-0.75\n0,-1\n")

    def test_refusals(self):
        words = "solve --order 0 --kappa 0 --radius 1 "
        for more, complaint in [
            (
                "--at 0 --source 2*sin(r",
                "column 8: expected ')', but the formula ends\n  2*sin(r\n         ^",
            ),
            ("--at 0 --source 1 --solution 1", "exclude each other"),
            ("--source 1", "--at"),
            ("--at 1.5 --source 1", "r = 1.5 lies outside"),
            ("--at 0 --source 1 --outer neumann", "no unique solution"),
            ("--at 0 --source 1 --outer robin:1", "robin:ALPHA:BETA"),
            ("--at 0 --source 1 --inner dirichlet", "inner radius"),
            ("--at 0 --source 1 --digits 201", "200 digits"),
            ("a.csv --at 0 --source 1", "either"),
        ]:
            self.refused(words + more, complaint)
        self.assertEqual(self.output(words + "--at 0 --source tan(2*r)", status=3), "")


class CheckSolution(CommandTest):
    def save(self, name, *columns):
        np.savetxt(
            self.folder / name, np.column_stack(columns), header=" ".join(["r", "u", "du_dr"][: len(columns)])
        )

    def refine(self, **slip):
        for name, cells in ("a", 128), ("b", 32), ("c", 64):
            self.save(name, *finite_volumes(cells, **slip))

    def test_the_verdict_is_sharp_and_covers_the_slope(self):
        r = np.array([0.5, 0, 1, 0.25])
        u, slope = special.i0(r) / special.i0(1) - 1, special.i1(r) / special.i0(1)
        words = "check-solution a --source 1 --order 0 --kappa 1 --radius 1 --outer dirichlet --max-eps 100"
        for du, dslope, status in (80, 80, 0), (120, 0, 1), (0, 120, 1), (np.nan, 0, 1), (0, np.nan, 1):
            self.save("a", r, u + du * EPS * np.abs(u).max(), slope + dslope * EPS * slope.max())
            self.assertTrue(self.json(words, status=status)["proven"])

    def test_the_order_of_convergence(self):
        self.refine()
        result = self.json("check-solution a b c --min-order 1.9 --html page.html" + PIPE)
        self.assertAlmostEqual(result["observed_order"], 2, delta=0.05)
        self.assertEqual([file["spacing"] for file in result["files"]], [1 / 128, 1 / 32, 1 / 64])
        self.assertEqual(result["error_rel"], result["files"][0]["error_rel"])
        self.assertEqual(self.read("page.html").count("<svg"), 4)
        for limits, status in (
            ("--min-order 2.5", 1),
            ("--min-order 1.9 --max-rel 1e-6", 1),
            ("--max-rel 1e-3", 0),
            ("", 1),
        ):
            self.assertEqual(self.json(f"check-solution a b c {limits}" + PIPE, status=status)["hints"], [])
        self.refused("check-solution a --min-order 2" + PIPE, "two grids")
        self.refused("check-solution a a --min-order 2" + PIPE, "different spacings")
        self.refused("check-solution a b --html b" + PIPE, "overwrite")
        self.save("b", [0, 1], [0, np.nan])
        self.run_command("check-solution a b c --min-order 1.9" + PIPE, status=1)

    def test_each_slip_draws_its_hint(self):
        for hint, slip in [
            ("sign_of_source", {"sign": -1}),
            ("kappa_not_squared", {"kappa": 3**0.5}),
            ("kappa_squared_twice", {"kappa": 9}),
            ("order_too_low", {"order": 1}),
            ("order_too_high", {"order": 3}),
            ("missing_order_term", {"order": 0}),
            ("wall", {"ghost": 1}),
            ("first_order_wall", {"ghost": 0}),
        ]:
            self.refine(**slip)
            for files in "a --max-rel 1e-3", "b c --min-order 1.9 --max-rel 100":
                hints = self.json("check-solution " + files + PIPE, status=1)["hints"]
                self.assertEqual([each["kind"] for each in hints], [hint], files)


class Certify(CommandTest):
    def test_our_solvers_on_a_formula(self):
        for flags in [
            "--source where(r<R/3,1,sqrt(r))*cos(9*r) --radius 2 --orders 0,2.5 --kappa 0,40"
            " --outer robin:1:1:0.01",
            "--solution sin(r)/r --radius 3 --inner-radius 1 --inner neumann --outer dirichlet --derivative",
            "--solution r^n*exp(-r^2) --radius 9 --orders 2 --method hankel --modes 64 --type float",
        ]:
            for case in self.json("certify " + flags)["cases"]:
                self.assertEqual(case["problem"], "formula")
                self.assertTrue(0 < case["rounding_eps"] < 4 and case["discretisation_eps"] < 1, case)

    def test_what_the_mesh_misses_is_a_failure(self):
        for flags in (
            "--source cos(40*r) --blocks 2",
            "--source 1+exp(-((r-0.7137)/1e-6)^2)",
            "--source 1 --modes 32",
        ):
            self.assertEqual(
                self.json("certify --radius 2 " + flags, status=1)["cases"][0]["cause"], "discretisation"
            )
        self.refused("certify --source 1", "radius")
        self.refused("certify --outer dirichlet", "--source")
        self.refused("certify --solution r^2 --radius 1", "open end")


class Gates(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/finite_volume", self.folder, dirs_exist_ok=True)
        self.gates = self.read("gates.toml").replace('"python3"', f'"{sys.executable}"')

    def gate(self, old="", new="", status=0):
        self.write("gates.toml", self.gates.replace(old, new))
        self.run_command("gate gates.toml --junit gates.xml", status=status)
        return "".join(
            ElementTree.tostringlist(ElementTree.fromstring(self.read("gates.xml")), encoding="unicode")
        )

    def test_the_example_passes_until_its_wall_is_first_order(self):
        self.assertIn("order 1.98", self.gate())
        self.assertRegex(
            self.gate('"solver.py"', '"solver.py", "--first-order-wall"', 1), "order 0.98.*first-order"
        )
        self.assertIn("exited with status", self.gate("sizes = [32,", 'sizes = ["many",', 3))

    def test_files(self):
        os.mkdir(self.folder / "out")
        for cells in 64, 128:
            self.write(f"out/{cells},.csv", self.execute([sys.executable, "solver.py", cells]).stdout)
        start, end = self.gates.index("command"), self.gates.index("source")
        self.gate(self.gates[start:end], 'files = ["out/64,.csv", "out/128,.csv"]\n')
        self.assertIn("two grids", self.gate(self.gates[start:end], 'file = "out/64,.csv"\n', 2))
