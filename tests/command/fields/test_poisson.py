"""poisson with caps, even meshes, formulas and values on the wall, against closed forms."""
import re

import numpy as np
from scipy import special

from fields.cylinders import FieldTest, mesh


class Solutions(FieldTest):
    def solve(self, words):
        """u, and its estimated error."""
        told = self.run_command("poisson --radius 1 --length 2 -o out.npy " + words).stderr
        estimate = re.search(r"estimated error of u is (\S+)", told)
        return np.load(self.folder / "out.npy"), estimate and float(estimate[1])

    def assert_solves(self, words, expected, accuracy):
        u, estimate = self.solve(words)
        error = np.abs(u - expected).max() / np.abs(expected).max()
        self.assertLess(error, accuracy, words)
        self.assertLess(error, estimate + 2e-15, words)
        return u

    def test_caps_on_both_meshes(self):
        for kind in "nodes", "centres":
            for ends, wave in ("dirichlet", np.sin), ("neumann", np.cos):
                r, theta, z = mesh((20, 4, 13), kind)
                u = (r - r**3) * np.cos(theta) * wave(np.pi * z)
                f = -8 * r * np.cos(theta) * wave(np.pi * z) - np.pi**2 * u
                words = f" --mesh {kind} --z {ends} --outer dirichlet"
                self.assert_solves(self.save(f) + words, u, 1e-11)
                formula = f"--source -x*(8+pi^2*(1-r^2))*{wave.__name__}(pi*z) --shape 20,4,13"
                self.assert_solves(formula + words, u, 1e-11)

    def test_an_array_in_r_and_z_keeps_its_shape(self):
        r, _, z = mesh((12, 1, 5))
        u = ((r**2 - 1) / 4 + 0 * z)[:, 0]
        words = " --mesh centres --z neumann --outer dirichlet"
        for f in self.save(np.ones((12, 5), order="F")), "--source 1 --shape 12,5":
            self.assertEqual(self.assert_solves(f + words, u, 1e-13).shape, (12, 5))

    def test_the_source_of_a_solution_on_the_axis_too(self):
        r, theta, z = mesh((5, 6, 4), "nodes")
        x, y = r * np.cos(theta), r * np.sin(theta)
        for formula, f in [
            ("exp(x+2*y)*z^3", np.exp(x + 2 * y) * (5 * z**3 + 6 * z)),
            ("J(1,3*r)*sin(theta)+z*L", -9 * special.j1(3 * r) * np.sin(theta) + 0 * z),
            ("sqrt(x^2+y^2)^4", 16 * r**2 + 0 * x * z),
        ]:
            found = self.solve(f"--solution {formula} --shape 5,6,4 --mesh nodes --z dirichlet")[0]
            np.testing.assert_allclose(found, f, rtol=0, atol=1e-14 * np.abs(f).max())

    def test_a_beam_with_a_sharp_edge(self):
        r, _, z = mesh((11, 1, 2), "nodes")
        u = 0.045 * np.log(np.maximum(r, 0.3)) + np.minimum(r**2 - 0.09, 0) / 4 + 0 * z
        words = "--source where(r<0.3,1,0) --shape 11,1,2 --mesh nodes --z periodic --outer dirichlet"
        self.assert_solves(words, u, 1e-12)

    def test_values_on_the_wall(self):
        r, _, z = mesh((10, 1, 8))
        ones = self.save(np.ones((10, 1, 8))) + " --mesh centres"
        self.assert_solves(ones + " --z periodic --outer dirichlet:3", 3 + (r**2 - 1) / 4 + 0 * z, 1e-13)
        self.assert_solves(ones + " --z neumann --outer robin:2:1:3", 1 + r**2 / 4 + 0 * z, 1e-13)
        self.assert_solves(ones + " --z neumann --outer neumann:0.5", (r**2 - 1) / 4 + 0 * z, 1e-13)

        # The series in Bessel functions of r, where ours is in sines of z.
        zeros = special.jn_zeros(0, 200)[:, None, None, None]
        along = (np.exp(-zeros * z) + np.exp(zeros * (z - 2))) / (1 + np.exp(-2 * zeros))
        u = 3 - 6 * (special.j0(zeros * r) / (zeros * special.j1(zeros)) * along).sum(axis=0)
        words = "--source 0 --shape 10,1,8 --mesh centres --z dirichlet --outer dirichlet:3"
        self.assert_solves(words, u, 1e-13)

    def test_taking_out_the_mean(self):
        r, _, z = mesh((16, 1, 6))
        u = (r**4 - 2 * r**2 + 1) / 16 + 0 * z
        words = " --mesh centres --z neumann --outer neumann"
        for f in self.save(r**2 - 3 + 0 * z), "--source r^2-3 --shape 16,1,6":
            self.assert_solves(f + words + " --remove-mean", u, 1e-12)
            self.refused(f"poisson --radius 1 --length 2 -o out.npy {f}{words}", "must be 0, but is -2.5")

    def test_the_estimate_covers_a_source_that_meets_the_caps(self):
        r, _, z = mesh((16, 1, 16))
        u = (1 - r**2) * z * (2 - z)
        words = " --mesh centres --z dirichlet --outer dirichlet"
        self.assert_solves(self.save(-4 * z * (2 - z) - 2 * (1 - r**2)) + words, u, 1e-2)
        self.assert_solves("--source -4*z*(2-z)-2*(1-r^2) --shape 16,1,16" + words, u, 1e-6)

    def test_refusals(self):
        holed = np.ones((4, 3))
        holed[2, 1] = np.inf
        for words, complaint in [
            (self.save(holed) + " --mesh nodes", "[2, 1] is infinite"),
            ("--source 1 --shape 1,4 --mesh nodes", "one radius on the axis and one at R"),
            ("--source 1 --shape 4,1 --mesh nodes", "a level on each cap"),
            ("--source 1 --shape 4,0,4 --mesh centres", "no points"),
            ("--source 1 --shape 4,4,4,4 --mesh centres", "must be (radii, angles, levels)"),
            ("--source 1 --shape 99999,99999,99999 --mesh centres", "memory"),
            ("--source 1 --shape 16,4", "16N + 1"),
            ("--source 1 --mesh nodes", "--shape is required"),
            ("--source x --shape 4,4 --mesh nodes", "depends on theta"),
            ("--source sqrt(z-1) --shape 4,4 --mesh nodes", "has no value"),
            ("--source 2j --shape 4,4 --mesh nodes", "must be real"),
            ("--solution r --shape 4,4 --mesh nodes", "not finite at r = 0"),
            ("u0.npy --source 1", "give one of"),
            ("u0.npy --mesh nodes --remove-mean", "is for a Neumann wall"),
        ]:
            self.refused("poisson --radius 1 --length 2 --z dirichlet -o out.npy " + words, complaint)
        self.assertEqual(self.files(), ["u0.npy"])
