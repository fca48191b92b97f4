import os
import sys
from decimal import Decimal, getcontext
from pathlib import Path

import numpy as np
from scipy import special

from support import BESSELCERT, EPS, ROOT, CommandTest, rows_of

EQUATION = " --order 2 --kappa 3"


def solution(r):
    return r**2 * np.exp(-(r**2))


def source(r):
    return solution(r) * (4 * r**2 - 12 - 9)


class Solve(CommandTest):
    def nodes(self, flags):
        return np.array([float(row["r"]) for row in rows_of(self.output("nodes --radius 9 " + flags))])

    def save(self, *columns):
        np.savetxt(self.folder / "a", np.column_stack(columns), header=" ".join("rfu"[: len(columns)]))

    def test_each_grid_and_method(self):
        for r, grid in [
            (self.nodes("--blocks 24"), "Chebyshev"),
            (self.nodes("--order 2 --modes 200"), "DHT"),
            (np.linspace(0, 9, 600), "general"),
            ((np.arange(600) + 0.5) * 0.015, "general"),
        ]:
            self.save(r, source(r))
            for flag, method in [("", "hankel"), (" --method panel", "panel")]:
                if grid == "DHT" and method == "panel":
                    continue
                result = self.run_command("solve a --derivative" + EQUATION + flag)
                self.assertRegex(result.stderr, f"{method} solver.* on .*{grid}")
                self.assertNotIn("warning", result.stderr)
                ours = np.loadtxt(result.stdout.splitlines()[1:], delimiter=",")
                np.testing.assert_array_equal(ours[:, 0], r)
                np.testing.assert_allclose(ours[:, 1], solution(r), rtol=0, atol=8 * EPS)
                np.testing.assert_allclose(
                    ours[:, 2], (2 * r - 2 * r**3) * np.exp(-(r**2)), rtol=0, atol=32 * EPS
                )

    def test_forty_digits(self):
        getcontext().prec = 60
        radii = [
            Decimal(row["r"])
            for row in rows_of(self.output("nodes --radius 12 --order 2 --modes 100 --digits 50"))
        ]
        self.write(
            "a", "r,f\n" + "".join(f"{r},{r * r * (-r * r).exp() * (4 * r * r - 21)}\n" for r in radii)
        )
        for r, row in zip(radii, rows_of(self.output("solve a --digits 45" + EQUATION)), strict=True):
            self.assertLess(abs(Decimal(row["u"]) - r * r * (-r * r).exp()), 1e-40)

    def test_warnings(self):
        r = np.linspace(0, 9, 30)
        self.save(r, source(r))
        self.assertIn("unresolved", self.run_command("solve a" + EQUATION).stderr)
        self.save(r, r**2)
        self.assertRegex(
            self.run_command("solve a" + EQUATION).stderr, "(?s)panel solver.*does not vanish at R"
        )

    def test_the_three_verdicts(self):
        r = self.nodes("--blocks 24")
        self.save(r, source(r), solution(r))
        self.assertLess(self.json("check-solution a" + EQUATION)["reference_eps"], 2)
        self.save(r, source(r), solution(r) * (1 + 1e-12))
        self.assertAlmostEqual(
            self.json("check-solution a" + EQUATION, status=1)["error_eps"], 1e-12 / EPS, delta=8
        )
        r = np.linspace(0, 9, 60)
        self.save(r, source(r), solution(r))
        self.assertGreater(self.json("check-solution a" + EQUATION, status=3)["reference_eps"], 1000)
        self.run_command("check-solution a --max-eps 1e13" + EQUATION)

    def test_bad_tables(self):
        for text, complaint in [
            ("r,f\n0,1\n2,1\n1,1\n", ":4: r must increase"),
            ("r,f\n0,1\n1,nan\n", ":3: f must be finite"),
            ("r,g\n0,1\n", "no column 'f'"),
            ("r,f\n0,1\n1,1\n", "at least 4"),
        ]:
            self.refused("solve - -o out.csv" + EQUATION, complaint, stdin=text)
        self.assertEqual(self.files(), [])


class Poisson(CommandTest):
    WORDS = "poisson f.npy --radius 8 --length 13 -o u.npy --z "

    def distance(self, angles=45, levels=54, centre=6.4):
        r = np.loadtxt(self.output("nodes --radius 8 --blocks 10").splitlines()[1:])[:, None, None]
        theta = 2 * np.pi * np.arange(angles)[:, None] / angles
        return np.sqrt(
            (r * np.cos(theta) - 0.6) ** 2
            + (r * np.sin(theta) - 0.3) ** 2
            + (13 * np.arange(levels) / levels - centre) ** 2
        )

    def solve(self, f, z="free"):
        np.save(self.folder / "f.npy", f)
        warnings = self.run_command(self.WORDS + z).stderr
        return np.load(self.folder / "u.npy"), warnings

    def test_closed_forms_in_every_layout(self):
        d = self.distance()
        f = np.exp(-(d**2))
        u, warnings = self.solve(f)
        self.assertNotIn("warning", warnings)
        np.testing.assert_allclose(u, -np.sqrt(np.pi) * special.erf(d) / (4 * d), rtol=0, atol=0.5e-13)
        np.testing.assert_array_equal(self.solve(np.asfortranarray(f).astype(">f8"))[0], u)
        single, warnings = self.solve(f.astype("f4"))
        self.assertNotIn("warning", warnings)
        np.testing.assert_allclose(single, u, rtol=0, atol=1e-7)
        np.testing.assert_allclose(self.solve((4 * d**2 - 6) * f, "periodic")[0], f, rtol=0, atol=1e-14)

    def test_warnings(self):
        for f, complaint in [
            (np.exp(-self.distance(centre=1) ** 2), "touches the ends"),
            (np.exp(-self.distance(angles=8) ** 2), "unresolved in theta"),
            (np.exp(-self.distance(levels=16) ** 2), "unresolved in z"),
            (np.exp(-50 * self.distance() ** 2), "unresolved in r"),
        ]:
            self.assertIn(complaint, self.solve(f)[1])
        self.assertIn("does not vanish at R", self.solve(np.ones((17, 1, 1)), "periodic --method hankel")[1])

    def test_the_example_of_the_manual(self):
        example = ROOT / "examples/python/poisson.py"
        self.assertIn(example.read_text(), (ROOT / "docs/poisson.md").read_text())
        path = f"PATH={Path(BESSELCERT).parent}{os.pathsep}{os.environ['PATH']}"
        self.assertLess(float(self.execute(["env", path, sys.executable, example]).stdout), 1e-13)

    def test_bad_arrays(self):
        holed = np.zeros((17, 4, 4))
        holed[3, 2, 1] = np.nan
        for f, complaint in [
            (np.zeros((16, 4, 4)), "shape is (16, 4, 4)"),
            (np.zeros(17), "shape is (17)"),
            (np.zeros((17, 4, 4), complex), "real numbers"),
            (holed, "[3, 2, 1] is NaN"),
        ]:
            np.save(self.folder / "f.npy", f)
            self.refused(self.WORDS + "free", complaint)
        (self.folder / "f.npy").write_bytes((self.folder / "f.npy").read_bytes()[:-5])
        self.refused(self.WORDS + "free", "cut off")
        self.assertEqual(self.files(), ["f.npy"])


class Figures(CommandTest):
    def test_the_mpfr_curves_run_below_the_floor_of_double(self):
        self.assertEqual(len(self.output("figures out").split()), 5)
        self.assertIn(">1e-40<", self.read("out/error-modes.svg"))
