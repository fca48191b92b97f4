"""check-poisson passes right fields, fails wrong ones and names their faults, and is not fooled."""
import os
import sys
from pathlib import Path

import numpy as np
from scipy import special

from fields.cylinders import FieldTest, finite_volumes, mesh
from support import BESSELCERT, ROOT

PASS, FAIL, UNDECIDED = 0, 1, 3
CAN = "--radius 1 --length 2 --z dirichlet --outer dirichlet"
CELLS = CAN + " --mesh centres"
# It vanishes on the wall and the caps, and has no symmetry.
SOLUTION = "--solution (1-r^2)*z*(2-z)*exp(x+y/2+z)"
SOURCE = "--source exp(-4*r^2)*(1+z)"


def solution(r, theta, z):
    return (1 - r**2) * z * (2 - z) * np.exp(r * np.cos(theta) + r * np.sin(theta) / 2 + z)


def source(r, z):
    return np.exp(-4 * r**2) * (1 + z)


class CheckTest(FieldTest):
    def check(self, status, *words):
        return self.json(" ".join(["check-poisson", *words]), status=status)

    def kinds(self, *words):
        return [hint["kind"] for hint in self.check(FAIL, *words)["hints"]]


class Verdicts(CheckTest):
    def test_the_error_is_proven_on_both_meshes(self):
        for kind in "nodes", "centres":
            u = solution(*mesh((9, 6, 11), kind))
            peak = np.abs(u).max()
            u[4, 2, 5] += 1e-6 * peak
            words = self.save(np.asfortranarray(u)), CAN, "--mesh", kind, SOLUTION
            self.check(PASS, *words, "--max-rel 1.00001e-6")
            found = self.check(FAIL, *words, "--max-rel 0.99999e-6")
            self.assertTrue(found["proven"])
            self.assertAlmostEqual(found["error_rel"], 1e-6, delta=1e-14)
            self.assertEqual((found["worst"][0]["index"], found["region"]), ([4, 2, 5], "inside"))

    def test_the_l2_norm_weighs_by_volume(self):
        r, theta, z = mesh((8, 4, 8))
        u = solution(r, theta, z)
        error = 1e-3 * np.exp(-9 * r) + 0 * u
        found = self.check(PASS, self.save(u + error), CELLS, SOLUTION, "--norm l2 --max-rel 1e-3")
        self.assertAlmostEqual(found["error_rel"] ** 2 * (r * u**2).sum() / (r * error**2).sum(), 1, 9)

    def test_scattered_points(self):
        r, theta, z = np.random.default_rng(1).random((3, 600)) * [[1], [2 * np.pi], [2]]
        u = solution(r, theta, z)
        words = CAN, SOLUTION, "--max-rel 1e-13"
        self.check(PASS, self.table("u.csv", z=z, u=u, r=r, theta=theta - 2 * np.pi), *words)
        u[17] += 0.1
        found = self.check(FAIL, self.table("u.csv", r=r, theta=theta, z=z, u=u), *words)
        self.assertEqual(found["worst"][0]["line"], 19)
        self.assertNotIn("worst_mode", found)

    def test_a_source_against_a_closed_form(self):
        r, theta, z = np.random.default_rng(2).random((3, 300)) * [[1], [2 * np.pi], [2]]
        zero = special.jn_zeros(3, 1)[0]
        u = -special.jv(3, zero * r) * np.sin(3 * theta) * np.sin(np.pi * z) / (zero**2 + np.pi**2)
        words = CAN, "--source J(3,J_zero(3,1)*r)*sin(3*theta)*sin(pi*z) --max-rel 1e-9"
        found = self.check(PASS, self.table("u.csv", r=r, theta=theta, z=z, u=u), *words)
        self.assertFalse(found["proven"])
        self.check(FAIL, self.table("u.csv", r=r, theta=theta, z=z, u=u * (1 + 2e-9)), *words)

    def test_a_source_as_an_array(self):
        def fields(shape):
            r, _, z = mesh(shape, caps=False)
            u = (1 - r**2) * np.cos(np.pi * z)
            return u[:, 0], (-4 * np.cos(np.pi * z) - np.pi**2 * u)[:, 0]

        words = "--radius 1 --length 2 --z periodic --outer dirichlet --mesh centres --max-rel 1e-8 --source"
        f = self.save(fields((24, 1, 16))[1], name="f")
        for u in fields((24, 1, 16))[0], fields((10, 1, 7))[0]:
            self.assertFalse(self.check(PASS, self.save(u), words, f)["proven"])
            self.check(FAIL, self.save(u * 1.000001), words, f)

    def test_orders(self):
        right = self.save(*(finite_volumes(source, cells) for cells in (64, 32)))
        found = self.check(PASS, right, CELLS, SOURCE, "--min-order 1.7")
        self.assertAlmostEqual(found["observed_order"], 2, delta=0.25)
        self.check(FAIL, right, CELLS, SOURCE, "--min-order 3")
        self.check(FAIL, right, CELLS, SOURCE, "--min-order 1.7 --max-rel 1e-6")

    def test_a_neumann_problem_is_judged_up_to_a_constant(self):
        r, _, z = mesh((16, 1, 16))
        u = r**2 + np.cos(np.pi * z)
        words = "--radius 1 --length 2 --z neumann --mesh centres --max-rel 1e-8 --outer"
        for problem in "neumann --solution r^2+cos(pi*z)", "neumann:2 --source 4-pi^2*cos(pi*z)":
            self.check(PASS, self.save(u + 7), words, problem)
            self.check(FAIL, self.save(u + 7 + 1e-6 * r), words, problem)
        self.check(FAIL, self.save(0 * u + 1e9), words, "neumann --solution 1e9+r^2")

    def test_the_example_and_its_gate(self):
        path = f"PATH={Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        example = ROOT / "examples/axisymmetric"
        self.execute(["env", path, BESSELCERT, "gate", example / "gates.toml"])
        spoilt = f'"{example}/rz_solver.py", "--first-order-caps"'
        self.write("gates.toml", (example / "gates.toml").read_text().replace('"rz_solver.py"', spoilt))
        self.assertIn("the caps", self.execute(["env", path, BESSELCERT, "gate", "gates.toml"], FAIL).stdout)


class Causes(CheckTest):
    def test_the_place_and_the_mode(self):
        r, theta, z = mesh((20, 12, 20))
        for region, m, l, error in [
            ("axis", 0, 3, np.exp(-20 * r) * np.sin(3 * np.pi * z / 2)),
            ("wall", 4, 1, r**9 * np.sin(4 * theta) * np.sin(np.pi * z / 2)),
            ("inside", 1, 2, np.sin(np.pi * r) * np.cos(theta + 1) * np.sin(np.pi * z)),
            ("caps", 2, 1, np.sin(np.pi * r) * np.cos(2 * theta) * (1 + z / 9)),
        ]:
            u = self.save(solution(r, theta, z) + 1e-3 * error)
            found = self.check(FAIL, u, CELLS, SOLUTION, "--max-rel 1e-6")
            mode = found["worst_mode"]
            self.assertEqual((found["region"], mode["m"], mode["l"]), (region, m, l))

    def test_slips_of_an_array(self):
        r, theta, z = mesh((16, 16, 16))
        u = solution(r, theta, z)
        for kind, wrong in [
            ("factor", 4 * np.pi * u),
            ("sign_of_source", -u),
            ("half_cell_shift", solution(*mesh((16, 16, 16), "nodes"))),
            ("half_cell_shift", solution(r, theta, z - 1 / 16)),
            ("half_cell_shift", solution(r, theta + np.pi / 16, z)),
            ("swapped_axes", u.transpose(2, 1, 0)),
            ("swapped_axes", solution(*mesh((12, 8, 20))).transpose(1, 2, 0)),
        ]:
            self.assertEqual(self.kinds(self.save(wrong), CELLS, SOLUTION, "--max-rel 1e-3"), [kind])

    def test_slips_of_a_solver(self):
        for kind, slip in ("wall", {"wall": 0}), ("cap", {"caps": 0}), ("other_limit", {"planar": True}):
            grids = [finite_volumes(source, cells, **slip) for cells in (24, 48)]
            self.assertEqual(self.kinds(self.save(*grids), CELLS, SOURCE, "--min-order 1.8"), [kind])
            alone = self.kinds(self.save(grids[1]), CELLS, SOURCE, "--max-rel 1e-2")
            self.assertEqual(alone, [] if kind == "other_limit" else [kind])
        for kind, slip in ("wall", {"wall": 1}), ("cap", {"caps": 1}):
            grids = [finite_volumes(source, cells, **slip) for cells in (32, 64)]
            self.assertEqual(self.kinds(self.save(*grids), CELLS, SOURCE, "--min-order 1.8"), [kind])

    def test_a_coarse_solver_gets_no_hint(self):
        for cells in 8, 32:
            u = self.save(finite_volumes(source, cells))
            self.assertEqual(self.kinds(u, CELLS, SOURCE, "--max-rel 1e-6"), [])

    def test_the_page_has_both_planes_and_keeps_names_as_text(self):
        np.save(self.folder / "<b>.npy", 1.01 * solution(*mesh((6, 4, 6))))
        self.check(FAIL, "<b>.npy", CELLS, SOLUTION, "--max-rel 1e-3 --html page.html")
        page = self.read("page.html")
        self.assertIn("The error against z and r", page)
        self.assertIn("The error against r and theta", page)
        self.assertNotIn("<b>.npy", page)


class Liars(CheckTest):
    def test_zeros_never_pass(self):
        zeros = self.save(np.zeros((8, 4, 8)))
        self.check(FAIL, zeros, CELLS, SOLUTION, "--max-rel 0.5")
        self.check(UNDECIDED, zeros, CELLS, SOLUTION, "--max-rel 1.5")
        self.check(UNDECIDED, zeros, CELLS, "--source 0 --max-rel 1e-3")
        self.check(UNDECIDED, zeros, CELLS, "--solution r^2*sin(2*theta) --max-rel 1e-3")
        grids = self.save(np.zeros((8, 4, 8)), np.zeros((16, 4, 16)))
        self.check(FAIL, grids, CELLS, SOLUTION, "--min-order 1")
        on_wall = self.table("wall.csv", r=1.0, z=np.linspace(0, 2, 9), u=0.0)
        self.check(UNDECIDED, on_wall, CAN, SOURCE, "--max-rel 1e-3")

    def test_a_value_that_is_not_finite_fails_on_any_grid(self):
        coarse, fine = (finite_volumes(source, cells) for cells in (16, 32))
        coarse[3, 5] = np.nan
        words = f"check-poisson {self.save(coarse, fine)} {CELLS} {SOURCE} --max-rel 0.1 --norm l2"
        self.assertIn("NaN at [3, 5]", self.output(words + " --html page.html", status=FAIL))

    def test_an_uncertain_reference_passes_nothing(self):
        words = "--radius 1 --length 2 --z periodic --outer dirichlet --mesh centres --source"
        r, _, z = mesh((16, 1, 16))
        f = self.save((z < 1.1) + 0 * r, name="f")
        self.run_command(f"poisson {f} -o ours.npy " + words.removesuffix("--source"))
        self.check(UNDECIDED, "ours.npy", words, f, "--max-rel 1e-6")

    def test_a_wave_that_the_first_meshes_alias(self):
        r, _, z = mesh((8, 1, 5))
        aliased = self.save((r**2 - 1) / 4 + 0 * z)
        words = "--radius 1 --length 2 --z periodic --outer dirichlet --mesh centres --max-rel 1e-3 --source"
        self.check(PASS, aliased, words, "1")
        self.check(FAIL, aliased, words, "cos(64*pi*z)")

    def test_an_order_cannot_be_borrowed_from_another_direction(self):
        def first_order_in_r(radii, levels):
            return solution(*mesh((radii, 4, levels))) * (1 + 0.1 / radii)

        grids = self.save(first_order_in_r(32, 16), first_order_in_r(128, 32))
        self.check(UNDECIDED, grids, CELLS, SOLUTION, "--min-order 1.9")

    def test_points_in_one_part_show_no_order(self):
        for name, count in ("a.csv", 20), ("b.csv", 40):
            r, z = np.linspace(0, 0.3, count)[:, None], np.linspace(0, 2, count)
            self.table(name, r=r, z=z, u=r**2 + z + 0.1 / count**2)
        words = f"check-poisson a.csv b.csv {CAN} --solution r^2+z --min-order 1.9"
        result = self.run_command(words, status=UNDECIDED)
        self.assertIn("of the cylinder was judged", result.stderr)

    def test_input_that_does_not_fit(self):
        flat = self.save(np.ones((8, 8)))
        self.write("far.csv", "r,z,u\n0.5,1,0\n1.5,1,0\n")
        self.write("degrees.csv", "r,theta,z,u\n0.5,90,1,0\n")
        self.write("short.csv", "r,u\n0.5,1\n")
        for words, complaint in [
            (f"{flat} {CELLS} {SOLUTION}", "depends on theta"),
            (f"{flat} {CAN} {SOURCE}", "--mesh centres"),
            (f"{flat} {CELLS}", "either --source or --solution"),
            (f"{flat} {flat} {CELLS} {SOURCE} --min-order 2", "different spacings"),
            (f"{flat} {CELLS} --solution r+w", "'w' is not a known name"),
            (f"{flat} {CELLS} --solution 1/(z-0.125)", "not finite at r = 0.0625"),
            (f"{flat} {CELLS.replace('z dirichlet', 'z periodic')} --solution z", "does not repeat"),
            (f"{flat} {CELLS.replace('outer dirichlet', 'outer dirichlet:2')} --solution r", "leave V out"),
            (f"{flat} {CELLS.replace('dirichlet', 'neumann')} --source 1", "--remove-mean"),
            (f"{self.save(np.ones((4, 4, 4)), name='v')} {CELLS} --solution theta", "period 2 pi"),
            (f"{self.save(np.ones(8), name='w')} {CELLS} {SOURCE}", "the shape is (8)"),
            (f"far.csv {CAN} {SOURCE}", "far.csv:3: r = 1.5 is outside"),
            (f"degrees.csv {CAN} {SOURCE}", "radians"),
            (f"short.csv {CAN} {SOURCE}", "no column 'z'"),
        ]:
            self.refused("check-poisson " + words, complaint)
