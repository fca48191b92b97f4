"""Solvers that try to earn a verdict they should not get: wrong ones a pass, and right ones a fail."""
import subprocess
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import solve_banded

from support import BESSELCERT, ROOT, CommandTest, strict_json

FAULTS = ROOT / "tests" / "data" / "faults"
PARABOLA = " --source=-4 --order 0 --kappa 0 --radius 1 --outer dirichlet"  # u = 1 - r^2
PIPE = " --order 2 --kappa 3 --radius 1 --outer dirichlet"


@dataclass(frozen=True)
class Solver:
    """Second-order finite volumes on [0, 1], with u = 0 on the wall. The last four fields plant slips."""

    source: str
    order: float
    kappa: float
    stretch: float = 0
    factor: float = 1
    offset: float = 0
    planar: bool = False
    wall: str = "right"

    def f(self, r):
        names = {"r": r, "exp": np.exp, "sin": np.sin, "cos": np.cos, "tanh": np.tanh, "where": np.where}
        return eval(self.source.replace("^", "**"), names) + 0 * r

    def solve(self, cells):
        x = np.arange(cells + 1) / cells
        faces = x + self.stretch * x * (1 - x)
        r, widths = (faces[1:] + faces[:-1]) / 2, np.diff(faces)
        areas, volumes = (1.0 * (faces > 0), widths) if self.planar else (faces, r * widths)
        to_wall = {"right": widths[-1] / 2, "first order": widths[-1], "insulated": np.inf}[self.wall]
        conductance = areas / np.concatenate([[1], np.diff(r), [to_wall]])
        inward, outward = conductance[:-1] / volumes, conductance[1:] / volumes
        diagonal = -inward - outward - self.order**2 / r**2 - self.kappa**2
        bands = np.array([np.roll(outward, 1), diagonal, np.roll(inward, -1)])
        u = solve_banded((1, 1), bands, self.factor * self.f(r))
        return r, u + self.offset * np.abs(u).max()

    def slips(self):
        return [
            replace(self, factor=-1),
            replace(self, factor=1.02),
            replace(self, offset=0.01),
            replace(self, kappa=self.kappa**0.5),
            replace(self, kappa=self.kappa**2),
            replace(self, order=self.order + 1),
            replace(self, order=self.order**0.5),
            replace(self, planar=True),
            replace(self, wall="first order"),
            replace(self, wall="insulated"),
        ]


def random_solver(random, sharp):
    place, width, waves = random.uniform(0.2, 0.9), 10 ** random.uniform(-2.4, -1.2), random.uniform(20, 150)
    smooth = ["1", "r^2*exp(-r^2)", f"cos({4 * place}*r^2)", f"exp(-((r-{place})/0.3)^2)"]
    rough = [f"exp(-((r-{place})/{width})^2)", f"sin({waves}*r)", f"tanh((r-{place})/{width})"]
    return Solver(
        source=random.choice(rough if sharp else smooth),
        order=random.choice([0, 2, 3, 8] if sharp else [0, 2, 3]),
        kappa=random.choice([0.5, 3, 20, 150] if sharp else [0.5, 3]),
        stretch=random.choice([0, random.uniform(-0.5, 0.8)]),
    )


class Verdicts(CommandTest):
    def save(self, name, **columns):
        table = np.column_stack(list(columns.values()))
        np.savetxt(self.folder / name, table, "%.17g", ",", header=",".join(columns), comments="")

    def parabola(self, name, cells, error=1, slope_error=None, rows=slice(None)):
        """The errors are these multiples of h^2."""
        r = np.linspace(0, 1, cells + 1)[rows]
        slope = {} if slope_error is None else {"du_dr": -2 * r + slope_error * (1 + r) / cells**2}
        self.save(name, r=r, u=1 - r**2 + error * np.cos(r) / cells**2, **slope)

    def verdict(self, right, solver, sizes, sampled=False):
        """Of `solver`, on the problem that `right` solves."""
        for cells in sizes:
            r, u = solver.solve(cells)
            self.save(str(cells), r=r, u=u, **({"f": right.f(r)} if sampled else {}))
        words = f"--order {right.order} --kappa {right.kappa} --radius 1 --outer dirichlet --min-order 1.9"
        source = [] if sampled else ["--source", right.source]
        command = [BESSELCERT, "check-solution", *map(str, sizes), *words.split(), *source, "--json"]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertIn(result.returncode, (0, 1, 3), result.stderr)
        return strict_json(result.stdout)["verdict"]


def shows(right, wrong, cells):
    """Whether the slip moves u by far more than the right solver's error, which no test could see below."""
    r, u = right.solve(cells)
    error = np.abs(u - np.interp(r, *right.solve(16 * cells))).max()
    return np.abs(wrong.solve(cells)[1] - u).max() > 4 * error


class RandomSolvers(Verdicts):
    def test_on_smooth_sources_two_grids_tell_right_from_wrong(self):
        random = np.random.default_rng(1)
        for trial in range(8):
            right, sampled = random_solver(random, sharp=False), trial % 4 == 3
            self.assertEqual(self.verdict(right, right, (64, 128), sampled), "pass", right)
            wrong_ones = [wrong for wrong in right.slips() if shows(right, wrong, 128)]
            for wrong in random.choice(wrong_ones, 3, replace=False):
                self.assertEqual(self.verdict(right, wrong, (64, 128), sampled), "fail", (right, wrong))

    def test_on_sharp_sources_no_wrong_one_passes_and_no_right_one_fails(self):
        random = np.random.default_rng(2)
        judged = 0
        for trial in range(24):
            right, sampled = random_solver(random, sharp=True), trial % 4 == 3
            sizes = int(random.integers(8, 100)) * 2 ** np.arange(random.integers(2, 4))
            self.assertNotEqual(self.verdict(right, right, sizes, sampled), "fail", (right, sizes))
            wrong_ones = [wrong for wrong in right.slips() if shows(right, wrong, sizes[-1])]
            for wrong in random.permutation(wrong_ones)[:2]:
                self.assertNotEqual(self.verdict(right, wrong, sizes, sampled), "pass", (right, wrong, sizes))
                judged += 1
        self.assertGreater(judged, 30)

    def test_a_faint_layer_at_the_wall_does_not_fail_a_right_solver(self):
        right = Solver("sin(22.006*r)", 8, 150)
        for sizes in (64, 128), (256, 512), (512, 1024):
            self.assertNotEqual(self.verdict(right, right, sizes), "fail", sizes)

    def test_right_solvers_pass_on_layers_jumps_and_poles_that_their_grids_fit(self):
        for right, sizes in [
            (Solver("r^2*exp(-r^2)", 2, 3), (32, 64)),
            (Solver("exp(-((r-0.6)/0.03)^2)", 2, 3), (256, 512)),
            (Solver("where(r<0.5,1,0)", 0, 1), (32, 64)),
            (Solver("1/r", 0, 1), (64, 128)),
            (Solver("1", 0, 50), (1024, 2048)),
        ]:
            self.assertEqual(self.verdict(right, right, sizes), "pass", right)


class Order(Verdicts):
    def test_errors_share_one_scale(self):
        words = "check-solution --source 0 --order 0 --kappa 200 --radius 1 --outer dirichlet:1"
        files = FAULTS / "offset32.csv", FAULTS / "offset64.csv"
        result = self.json(words + " --min-order 1.9", *files, status=1)
        self.assertAlmostEqual(result["observed_order"], 0)
        self.assertAlmostEqual(*(file["error_rel"] for file in result["files"]))

    def test_large_errors_have_no_order(self):
        files = [FAULTS / f"planar_{cells}.csv" for cells in (32, 64, 128)]
        for some in files, files[:2], files[1:]:
            words = "check-solution --source sin(100*r) --min-order 1.9" + PIPE
            self.assertIn("too coarse", self.output(words, *some, status=3))

    def test_rounding_has_no_order(self):
        files = [FAULTS / f"spectral_{cells}.csv" for cells in (32, 64, 128)]
        words = "check-solution --source r^n*cos(5*r^2) --order 64 --kappa 10 --radius 1 --outer dirichlet"
        self.assertIn("near rounding", self.output(words + " --min-order 6", *files, status=3))
        self.assertIn("near rounding", self.output(words + " --min-order 0.1", *files[:2], status=3))

    def test_nor_have_short_printing_and_single_precision(self):
        for digits, dtype in (6, float), (17, np.float32):
            for name, cells in ("a", 3000), ("b", 6000):
                r, u = Solver("-4", 0, 0).solve(cells)
                rows = (f"{x:.17g},{float(y):.{digits}g}\n" for x, y in zip(r, u.astype(dtype)))
                self.write(name, "r,u\n" + "".join(rows))
            self.run_command("check-solution a b --min-order 1.9" + PARABOLA, status=3)

    def test_the_gaps_to_the_ends_count_as_spacing(self):
        self.write("a", "r,u\n0.5,0.75\n")
        self.parabola("b", 64, error=1e9)
        result = self.json("check-solution a b" + PARABOLA, status=1)
        self.assertEqual([file["spacing"] for file in result["files"]], [0.5, 1 / 64])
        self.run_command("check-solution a b --min-order 1.9" + PARABOLA, status=3)
        for half in slice(None, 17), slice(-17, None):
            self.parabola("a", 32, rows=half)
            self.parabola("b", 64, rows=slice(None, 33) if half.stop else slice(-33, None))
            self.run_command("check-solution a b --min-order 1.9" + PARABOLA, status=3)

    def test_every_column_of_every_file_counts(self):
        for coarse, fine, status in [
            ({}, {}, 0),
            ({"slope_error": 1}, {"slope_error": 1}, 0),
            ({"slope_error": 0}, {"slope_error": 0}, 0),
            ({}, {"slope_error": np.nan}, 1),
            ({"slope_error": np.nan}, {}, 1),
            ({"slope_error": np.inf}, {"slope_error": 1}, 1),
            ({"error": np.nan}, {}, 1),
            ({}, {"slope_error": 1e3}, 3),
            ({"slope_error": 1e3}, {}, 3),
            ({"slope_error": 100}, {"slope_error": 1}, 3),
            ({"slope_error": 1}, {"slope_error": 100}, 1),
        ]:
            self.parabola("a", 32, **coarse)
            self.parabola("b", 64, **fine)
            with self.subTest(coarse=coarse, fine=fine):
                self.run_command("check-solution a b --min-order 1.9" + PARABOLA, status=status)
        self.parabola("a", 32, slope_error=np.nan)
        self.parabola("b", 64)
        report = self.output("check-solution a b --max-rel 0.01" + PARABOLA, status=1)
        self.assertIn("a has a value of du_dr", report)


class EmptyPasses(Verdicts):
    def test_a_pass_that_zeros_would_earn_is_undecided(self):
        r = np.linspace(0, 1, 33)
        self.write("axis", "r,u\n0,0\n")
        self.save("zeros", r=r, u=0 * r)
        self.save("no_source", r=r, f=0 * r, u=0 * r)
        self.save("sampled", r=r, f=0 * r - 4, u=1 - r**2)
        self.parabola("a", 32)
        for words in [
            "axis --source r^2*exp(-r^2)" + PIPE,
            "zeros --source 0" + PIPE,
            "no_source" + PIPE,
            "a --max-rel 1" + PARABOLA,
            "zeros --max-rel 2" + PARABOLA,
            "sampled --max-rel 1" + PARABOLA.replace("--source=-4", ""),
        ]:
            self.assertIn("table of zeros", self.output("check-solution " + words, status=3), words)

    def test_a_slope_or_an_order_is_something_that_zeros_lack(self):
        self.write("axis", "r,u,du_dr\n0,0,1\n")
        self.run_command("check-solution axis --solution r --order 1 --kappa 0 --radius 1 --outer dirichlet")
        self.parabola("a", 32)
        self.parabola("b", 64)
        self.run_command("check-solution a b --max-rel 10 --min-order 1.9" + PARABOLA)

    def test_what_was_not_judged_is_said(self):
        for rows, share in (slice(3), "6%"), (slice(16, None), "50%"), ([0, 1, 2, 30, 31, 32], "12%"):
            self.parabola("a", 32, rows=rows)
            result = self.run_command("check-solution a --max-rel 1e-2" + PARABOLA)
            self.assertIn(f"warning: only {share} of the domain", result.stderr)
        r = np.geomspace(1e-3, 1, 20)
        self.save("a", r=r, u=1 - r**2)
        self.assertEqual(self.run_command("check-solution a" + PARABOLA).stderr, "")


class Hints(Verdicts):
    def test_a_second_order_wall_is_not_another_wall(self):
        words = " --source 1 --order 0 --kappa 0 --radius 1 --outer dirichlet --max-rel 1e-6"
        result = self.json("check-solution" + words, FAULTS / "uniform_beam.csv", status=1)
        self.assertEqual(result["hints"], [])
        for name, cells in ("a", 16), ("b", 32):
            r = np.linspace(0, 1, cells + 1)
            self.save(name, r=r, u=(r**2 - 1) / 4 + 1e-5)
        result = self.json("check-solution a b" + words, status=1)
        self.assertEqual([hint["kind"] for hint in result["hints"]], ["wall"])
