"""Sampled sources that could draw a wrong answer, a low estimate or an unearned verdict."""
import re
from decimal import Decimal, getcontext

import numpy as np
from scipy import integrate, special

from support import EPS, ROOT, CommandTest, rows_of

FAULTS = ROOT / "tests" / "data" / "faults"
EQUATION = " --order 0 --kappa 1"


def bump(r, power):
    """f and u for u = (1 - r^2)^power inside r = 1."""
    x = np.maximum(1 - r**2, 0)
    return 4 * power * x ** (power - 2) * ((power - 1) * r**2 - x) * (r < 1) - x**power, x**power


def disc(r, a):
    """u for f = 1 inside r = a."""
    outside = -a * special.i1(a) * special.k0(np.maximum(r, a))
    return np.where(r < a, a * special.k1(a) * special.i0(r) - 1, outside)


class Sampled(CommandTest):
    def save(self, *columns):
        np.savetxt(self.folder / "a", np.column_stack(columns), header=" ".join("rfu"[: len(columns)]))

    def solve(self, words="a" + EQUATION):
        result = self.run_command("solve " + words)
        r, u = np.loadtxt(result.stdout.splitlines()[1:], delimiter=",", unpack=True)
        return r, u, float(re.search(r"estimated error is (\S+)", result.stderr)[1]), result.stderr


class RoughSources(Sampled):
    def test_a_jump_in_the_third_derivative_leaves_both_undecided(self):
        r = np.linspace(0, 2, 4001)
        f, u = bump(r, 5)
        self.save(r, f)
        for candidate in u, self.solve()[1]:
            self.save(r, f, candidate)
            self.run_command("check-solution a" + EQUATION, status=3)

    def test_the_estimate_covers_a_kink_and_a_step(self):
        fine, coarse = np.linspace(0, 2, 20001), np.linspace(0, 2, 401)
        for r, f, u in [(fine, *bump(fine, 3)), (coarse, 1.0 * (coarse < 1), disc(coarse, 1))]:
            self.save(r, f)
            _, ours, estimate, messages = self.solve()
            error = np.abs(ours - u).max() / np.abs(u).max()
            self.assertTrue(error <= estimate <= 1000 * error, (error, estimate))
            self.assertRegex(messages, r"near r = (1|0\.99)")

    def test_an_exact_solution_with_a_kink_is_undecided(self):
        self.run_command("check-solution --max-eps 1000" + EQUATION, FAULTS / "kink_exact.csv", status=3)

    def test_a_jump_given_twice_in_either_direction(self):
        r = np.concatenate([np.linspace(0, 0.7, 30), np.linspace(0.7, 2, 3)])
        f = 1.0 * (np.arange(33) < 30)
        for way in 1, -1:
            self.save(r[::way], f[::way])
            radii, u, estimate, _ = self.solve()
            np.testing.assert_array_equal(radii, r[::way])
            np.testing.assert_allclose(u, disc(radii, 0.7), rtol=0, atol=1e-15)
            self.assertLess(estimate, 1e-15)
            self.save(r[::way], f[::way], disc(r[::way], 0.7))
            self.run_command("check-solution a --max-eps 30" + EQUATION)
        self.refused(
            "solve -" + EQUATION, ":5: this r is given a third time", stdin="r,f\n0,1\n1,1\n1,2\n1,3\n"
        )


class Columns(Sampled):
    def test_two_columns_for_u_need_a_choice(self):
        r = np.linspace(0, 1, 20)
        np.savetxt(self.folder / "a", np.c_[r, r**0, disc(r, 1), r], header="r f u solution", comments="")
        self.refused("check-solution a" + EQUATION, "--column")
        self.assertIn("solution", self.run_command("check-solution a --column u=u" + EQUATION).stderr)
        self.run_command("check-solution a --column u=solution" + EQUATION, status=1)


class Ends(Sampled):
    def test_a_shell_is_empty_inside(self):
        self.write("a", (FAULTS / "shell.csv").read_text())
        _, u, _, messages = self.solve()
        integral = integrate.quad(lambda s: s * special.k0(s) * (s - 1) * (2 - s), 1, 2)[0]
        self.assertAlmostEqual(u[0], -special.i0(1) * integral, delta=1e-14)
        self.assertIn("taken as 0 inside r = 1", messages)
        self.assertNotIn("taken as 0 inside", self.solve("a --inner-radius 1" + EQUATION)[3])

    def test_a_source_that_may_go_on_inside_cannot_fail(self):
        r = np.linspace(0.5, 2, 100)
        self.save(r, np.ones(100), disc(r, 2))
        self.assertIn("inside r = 0.5", self.output("check-solution a" + EQUATION, status=3))

    def test_cell_centres_imply_the_outer_face(self):
        faces = np.linspace(0, 1, 65)
        for r in (faces[1:] + faces[:-1]) / 2, (faces[1:] ** 1.5 + faces[:-1] ** 1.5) / 2:
            self.save(r, np.ones(64), disc(r, 1))
            self.assertIn("cell-centred", self.output("check-solution a" + EQUATION))
        r = (np.arange(64) + 0.5) / 63.5
        self.save(r, np.ones(64), disc(r, 1))
        self.assertIn("R is taken as the last r", self.output("check-solution a" + EQUATION))

    def test_another_wall_draws_the_hint_and_passes_once_stated(self):
        r = np.linspace(0, 1, 65)
        self.save(r, np.ones(65), special.i0(r) / special.i0(1) - 1)
        self.assertRegex(
            self.output("check-solution a" + EQUATION, status=1), r"(?s)eps, or 0.6,.*homogeneous"
        )
        self.run_command("check-solution a --outer dirichlet --max-eps 30" + EQUATION)
        self.save(1 + r, 0 * r, np.log(1 + r))
        text = self.output("check-solution a --order 0 --kappa 0", status=1)
        self.assertIn("homogeneous", text)
        self.assertNotIn("inf eps", text)
        self.run_command("check-solution a --order 0 --kappa 0 --inner dirichlet --outer neumann:0.5")
        self.save(r, np.ones(65), disc(r, 1) + 1e-3 * np.sin(20 * r))
        self.assertEqual(self.json("check-solution a" + EQUATION, status=1)["hints"], [])


class Decimals(CommandTest):
    def test_inputs_decimal_reaches_the_flags(self):
        getcontext().prec = 60
        radii = [
            Decimal(row["r"])
            for row in rows_of(self.output("nodes --radius 12 --order 0 --modes 100 --digits 50"))
        ]
        self.write(
            "a", "r,f\n" + "".join(f"{r},{(-r * r).exp() * (4 * r * r - Decimal('4.01'))}\n" for r in radii)
        )
        words = "solve a --digits 40 --order 0 --kappa 0.1"
        self.assertIn("--kappa as the nearest double", self.run_command(words).stderr)
        result = self.run_command(words + " --inputs decimal")
        self.assertNotIn("warning", result.stderr)
        for r, row in zip(radii, rows_of(result.stdout), strict=True):
            self.assertLess(abs(Decimal(row["u"]) - (-r * r).exp()), 1e-38)


class ExactTransform(CommandTest):
    def test_the_matrix_goes_beyond_256_modes(self):
        matrix = np.loadtxt(
            self.output("exact matrix --order 0 --modes 257 --digits 17").splitlines()[1:], delimiter=","
        )
        zeros = special.jn_zeros(0, 258)
        expected = special.j0(np.outer(zeros[:-1], zeros[:-1]) / zeros[-1])
        np.testing.assert_allclose(matrix[:, 2], expected.ravel(), rtol=0, atol=1e-13)

    def test_the_limits(self):
        self.refused("exact nodes --order 0 --modes 4 --radius 1e200", "between 1e-100 and 1e100")
        self.refused("exact nodes --order 0 --modes 16385", "16384")


class Cylinder(CommandTest):
    def nodes(self, radius, blocks):
        return np.loadtxt(self.output(f"nodes --radius {radius} --blocks {blocks}").splitlines()[1:])

    def solve(self, f, flags, radii=None):
        np.save(self.folder / "f.npy", f)
        if radii is not None:
            np.savetxt(self.folder / "r.csv", radii, header="r", comments="")
            flags += " --radii r.csv"
        result = self.run_command("poisson f.npy -o u.npy " + flags)
        return np.load(self.folder / "u.npy"), result

    def test_the_mesh_is_named_or_given(self):
        even = np.linspace(0, 7, 129)
        flags = "--radius 7 --length 6.283185307179586 --z periodic"
        wave = np.cos(2 * np.pi * np.arange(8) / 8)
        for r in even, even[::-1], (even[1:] + even[:-1]) / 2, 7 * np.sinh(even / 7) / np.sinh(1):
            u = np.exp(-(r**2))[:, None, None] * wave
            f = (4 * r**2 - 5)[:, None, None] * u
            np.testing.assert_allclose(self.solve(f, flags, r)[0], u, rtol=0, atol=1e-11)
        result = self.solve(f, flags)[1]
        self.assertIn("assumed the Chebyshev mesh", result.stderr)
        self.assertRegex(result.stderr, "warning.*pass --radii")
        self.refused("poisson f.npy -o u.npy --radii - " + flags, "(2, angles, levels)", stdin="r\n0\n1\n")

    def test_a_jump_in_the_mesh(self):
        r = np.concatenate([np.linspace(0, 1, 9), np.linspace(1, 2, 9)])
        wave = np.cos(2 * np.pi * np.arange(8) / 8)
        f = (np.arange(18) < 9)[:, None, None] * wave
        u, result = self.solve(f, "--radius 2 --length 6.283185307179586 --z periodic", r)
        np.testing.assert_allclose(u, disc(r, 1)[:, None, None] * wave, rtol=0, atol=8 * EPS)
        self.assertNotIn("warning", result.stderr)

    def test_symmetry_does_not_hide_too_few_angles_or_levels(self):
        r = self.nodes(14, 16)[:, None, None]
        for angles, unresolved in (20, True), (36, True), (100, True), (200, False):
            theta = 2 * np.pi * np.arange(angles)[:, None] / angles
            f = sum(np.exp(15 * r * np.cos(theta - k * np.pi / 2) - r**2 - 7.5**2) for k in range(4))
            warnings = self.solve(f, "--radius 14 --length 1 --z periodic")[1].stderr
            self.assertEqual("unresolved in theta" in warnings, unresolved, angles)
        f = np.exp(-(r**2)) * np.exp(3 * np.cos(8 * np.pi * np.arange(20) / 20))
        self.assertIn("unresolved in z", self.solve(f, "--radius 14 --length 1 --z periodic")[1].stderr)

    def test_rings_and_kinks_in_any_mode(self):
        r = self.nodes(16, 32)[:, None, None]
        wave = np.cos(3 * 2 * np.pi * np.arange(16)[:, None] / 16) * np.sin(2 * np.pi * np.arange(8) / 8)
        for f, more in [
            (np.exp(-(((r - 8) / 0.3) ** 2)), " --method hankel"),
            (np.exp(-(((r - 8.2) / 0.05) ** 2)), " --modes 16"),
            (np.exp(-(r**2)) + 1e-6 * wave * np.exp(-(((r - 8) / 0.1) ** 2)), ""),
            (wave * np.maximum(1 - (r - 7.7) ** 2, 0) ** 6, " --method panel"),
        ]:
            self.assertIn(
                "unresolved in r", self.solve(f, "--radius 16 --length 1 --z periodic" + more)[1].stderr
            )

    def test_walls(self):
        r = self.nodes(1, 4)[:, None, None]
        theta = 2 * np.pi * np.arange(12)[:, None] / 12
        z = 2 * np.pi * np.arange(8) / 8
        flags = "--radius 1 --length 6.283185307179586 --z periodic --method panel --outer "
        for wall, alpha in ("dirichlet", special.jn_zeros(2, 1)[0]), ("neumann", special.jnp_zeros(2, 1)[0]):
            u = special.jv(2, alpha * r) * np.cos(2 * theta) * np.sin(z)
            np.testing.assert_allclose(
                self.solve(-(alpha**2 + 1) * u, flags + wall)[0], u, rtol=0, atol=1e-14
            )
        np.save(self.folder / "f.npy", np.ones((65, 1, 1)))
        self.refused("poisson f.npy -o u.npy " + flags + "neumann", "the mean of f must be 0")

    def test_a_wall_around_a_series_with_free_ends(self):
        r = self.nodes(7, 10)[:, None, None]
        square = r**2 + (14 * np.arange(60) / 60 - 7) ** 2
        flags = "--radius 7 --length 14 --z free --outer "
        u = self.solve(np.exp(-square), flags + "dirichlet")[0]
        # Each mode of the pipe decays along it, from a Gaussian in z.
        alpha = special.jn_zeros(0, 40)[:, None, None, None] / 7
        z = 14 * np.arange(60) / 60 - 7
        along = (
            sum(special.erfcx(alpha / 2 + s * z) for s in (1, -1))
            * np.exp(-(z**2))
            * np.sqrt(np.pi)
            / (4 * alpha)
        )
        across = np.exp(-(alpha**2) / 4) / (7 * special.j1(7 * alpha)) ** 2 * special.j0(alpha * r)
        np.testing.assert_allclose(u, -(along * across).sum(axis=0), rtol=0, atol=1e-13)
        self.refused("poisson f.npy -o u.npy " + flags + "neumann", "no unique solution")
