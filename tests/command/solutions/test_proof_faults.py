"""Planted faults against the proven reference, the transform and the certificate: none may pass."""
import numpy as np
from scipy import special

from support import EPS, ROOT, CommandTest, rows_of

LAPLACE = " --order 0 --kappa 0 --radius 1 --outer dirichlet"


class Tables(CommandTest):
    def save(self, columns, header=True):
        rows = [",".join(repr(float(cell)) for cell in row) for row in zip(*columns.values())]
        self.write("mine.csv", "\n".join([",".join(columns)] * header + rows) + "\n")

    def columns(self, words):
        rows = rows_of(self.output(words))
        return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}


class Proofs(Tables):
    def test_the_slope_in_a_thin_annulus(self):
        problem = " --order 1 --kappa 0 --inner-radius 1 --radius 1.001 --max-rel 1e-5 --inner dirichlet"
        for name, status in [("right", 0), ("wrong", 1)]:
            self.write("u.csv", (ROOT / f"tests/data/thin_annulus_{name}.csv").read_text())
            self.run_command(f"check-solution u.csv --source 0.001/r^2{problem}:1", status=status)
            self.run_command(f"check-solution u.csv --solution 1/r+0.001*(r-1){problem}", status=3)

    def test_a_tolerated_jump_enters_the_bound(self):
        r = np.linspace(0, 1, 12)
        self.save({"r": r, "u": np.where(r < 0.5, 1, 1 + 5e-13)})
        problem = LAPLACE + " --solution where(r<0.5,1,1+5e-13)"
        found = self.json("check-solution mine.csv" + problem, status=3)
        self.assertAlmostEqual(found["reference_eps"] * EPS / 5e-13, 1, places=6)
        self.run_command("check-solution mine.csv --max-rel 1e-12" + problem)
        self.assertIn("jumps", self.run_command("solve --at 0.3" + problem).stderr)
        self.assertIn("jumps", self.run_command("certify --radius 1 --outer dirichlet --solution",
                                                "where(r<0.5,1,1+5e-13)", status=3).stderr)

    def test_a_jump_is_seen_however_near_the_axis_or_the_wall(self):
        for u in ["where(r<1e-30,5,1)", "where(r<1e-300,5,1)", "abs(r-1e-30)", "1+1e-50/(r-1e-40)"]:
            self.refused(f"solve --at 0.5 --solution {u}" + LAPLACE, "at r = 1e-")
        self.save({"r": [0, 0.3, 0.6, 0.9], "u": [1, 1, 1, 1]})
        self.run_command("check-solution mine.csv --solution where(r<1-1e-40,1,5)" + LAPLACE, status=3)

    def test_what_has_no_value_is_refused(self):
        for formula in ["1+0*log(r-2)", "1+n*sqrt(0.5-r)", "log(r-2)^0", "1+0*log(-1)", "1+0/(r-r)",
                        "1+0*log(0*r)", "1+0*sin(1/(r-r))", "1^log(-1)", "where(r<log(-1),1,1)"]:
            for given in ["source", "solution"]:
                self.refused(f"solve --at 0.25 --{given} {formula}" + LAPLACE, "")

    def test_y_is_a_source(self):
        # With no kappa, L takes Y_n to -Y_n, and the added term cancels its singularity.
        for n, pole in [(0, lambda r: 2 / np.pi * np.log(r)), (1, lambda r: 2 / np.pi * (r - 1 / r))]:
            found = self.columns(
                f"solve --source Y(n,r) --order {n} --kappa 0 --radius 1 --outer dirichlet --at 0.1,0.5,0.9"
            )
            r = found["r"]
            exact = special.yv(n, 1) * r**n - special.yv(n, r) + pole(r)
            np.testing.assert_allclose(found["u"], exact, atol=1e-14)


class Certificates(CommandTest):
    def test_a_case_that_judges_nothing_is_undecided(self):
        for flags, cause in [
            ("--source exp(-(r-30)^2)", "range"),
            ("--source 1e-315", "range"),
            ("--source 1e-50 --type float", "range"),
            ("--source 0", "empty"),
            ("--solution 0", "empty"),
            ("--source 1 --max-eps 1e16", "empty"),
        ]:
            (case,) = self.json(f"certify --radius 1 {flags}", status=3)["cases"]
            self.assertEqual(case["cause"], cause, flags)
        self.run_command("certify --radius 1 --source 1e-200")
        self.run_command("certify --radius 1 --source exp(-(r-30)^2) --max-eps 8", status=1)


class Transforms(Tables):
    def right(self, setting, modes, random, convention="gsl"):
        given = {**self.columns(f"nodes {setting} --modes {modes}"), "f": random.normal(size=modes)}
        self.save(given)
        return {**given, **self.columns(f"transform mine.csv {setting} --convention {convention}")}

    def test_no_spoilt_table_passes(self):
        random = np.random.default_rng(20)
        for convention in ["gsl", "pyhank", "series", "hankel.jl"]:
            setting = f"--order {random.choice([0, 0.5, 3, 40])} --radius {random.uniform(0.1, 20)}"
            modes = int(random.integers(6, 20))
            check = f"check-transform mine.csv {setting} --convention {convention}"
            whole = self.right(setting, modes, random, convention)
            for right in [whole, {name: whole[name] for name in ["f", "transform"]}]:
                self.save(right)
                self.run_command(check)
                for name, column in right.items():
                    row = np.arange(modes) == random.integers(modes)
                    self.save({**right, name: column + row * 1e-11 * abs(column).max()})
                    self.run_command(check, status=1)
                # With nodes, another number of rows is refused; without, it is another transform.
                for rows in [np.arange(modes - 2), np.tile(np.arange(modes), 2), np.arange(2 * modes) // 2]:
                    self.save({name: column[rows] for name, column in right.items()})
                    self.run_command(check, status=2 if "r" in right else 1)

    def test_a_table_that_judges_nothing_is_undecided(self):
        check = "check-transform mine.csv --order 0 --radius 1"
        for text, flags, kind in [
            ("1e-400,0\n2e-400,0\n", "", "empty"),
            ("0,0\n0,0\n", " --inverse", "empty"),
            ("1,0\n2,0\n", " --max-eps 1e16", "empty"),
            ("5e-324,0\n5e-324,0\n", "", "underflow"),
        ]:
            self.write("mine.csv", "f,transform\n" + text)
            self.assertEqual([hint["kind"] for hint in self.json(check + flags, status=3)["hints"]], [kind])
        for text in ["0,1e-320\n0,0\n", "1e-315,0\n1e-315,0\n"]:
            self.write("mine.csv", "f,transform\n" + text)
            self.run_command(check, status=1)

    def test_transform_reads_a_file_of_check_transform(self):
        setting = "--order 2 --radius 8"
        right = self.right(setting, 8, np.random.default_rng(21))
        for header in [True, False]:
            self.save(right, header)
            np.testing.assert_array_equal(
                self.columns(f"transform mine.csv {setting}")["transform"], right["transform"]
            )
            back = self.columns(f"transform mine.csv {setting} --inverse")
            np.testing.assert_allclose(back["f"], right["f"], atol=1e-4)

    def test_a_uniform_grid_is_called_so(self):
        right = self.right("--order 2 --radius 8", 16, np.random.default_rng(22))
        steps = np.arange(16)
        for r in [(steps + 1) / 17, (steps + 1) / 16, (steps + 0.5) / 16, steps / 15]:
            self.save({**right, "r": 8 * r})
            for command in ["transform", "check-transform"]:
                self.refused(f"{command} mine.csv --order 2 --radius 8", "the grid is uniform")
        self.save(self.right("--order 0.5 --radius 8", 16, np.random.default_rng(23)))
        self.assertIn("values are those of order 0.5",
                      self.output("check-transform mine.csv --order 2 --radius 8", status=1))
