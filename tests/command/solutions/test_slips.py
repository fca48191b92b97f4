"""What check-solution says of a solver with a slip in it, from the file to the report."""
import numpy as np
from scipy.linalg import solve_banded

from support import CommandTest

SOURCE = "(1+r^2)*cos(3*r)"
PIPE = f" --order 2 --kappa 3 --radius 1 --outer dirichlet --source {SOURCE}"


def source(r):
    return (1 + r**2) * np.cos(3 * r)


def finite_volumes(cells, a=1, b=4, c=9, f=source, start=0, outer=(1, 0, 0), inner=None, stretch=0.3):
    """u'' + a u'/r - (b/r^2 + c) u = f on [start, 1]. A wall is (alpha, beta, value)."""
    x = np.arange(cells + 1) / cells
    faces = start + (1 - start) * (x + stretch * x * (1 - x))
    r, volumes = (faces[1:] + faces[:-1]) / 2, np.diff(faces ** (a + 1)) / (a + 1)
    links = np.concatenate([[0], faces[1:-1] ** a / np.diff(r), [0]])
    diagonal, right = -links[1:] - links[:-1] - volumes * (b / r**2 + c + 0j), volumes * f(r) + 0j
    for wall, i, sign in (outer, -1, 1), (inner, 0, -1):
        if wall:
            flux = sign * faces[i] ** a / (wall[1] + wall[0] * (faces[i] - r[i]))
            diagonal[i] -= flux * wall[0]
            right[i] -= flux * wall[2]
    return r, solve_banded((1, 1), np.array([links[:-1], diagonal, links[1:]]), right)


class Slips(CommandTest):
    def command(self, sizes=(48, 96), sampled=None, digits=17, **scheme):
        for cells in sizes:
            r, u = finite_volumes(cells, **scheme)
            columns = {"r": r, "u": u.real} | ({"u_imag": u.imag} if u.imag.any() else {})
            columns |= {"f": sampled(r)} if sampled else {}
            formats = [f"%.{digits if name == 'u' else 17}g" for name in columns]
            table = np.column_stack(list(columns.values()))
            np.savetxt(self.folder / str(cells), table, formats, ",", header=",".join(columns), comments="")
        limit = " --min-order 1.9" if len(sizes) > 1 else " --max-rel 1e-9"
        return "check-solution " + " ".join(map(str, sizes)) + limit

    def assert_hints(self, words, kinds, *phrases):
        hints = self.json(words, status=1)["hints"]
        self.assertEqual([hint["kind"] for hint in hints], kinds, hints)
        for phrase in phrases:
            self.assertIn(phrase, " ".join(hint["message"] for hint in hints))
        return hints

    def test_it_says_what_was_solved_from_a_formula_or_from_samples(self):
        for scheme, kind, phrase, value in [
            ({"a": 0}, "first_derivative_term", "with 0*u'/r in place of u'/r", 0),
            ({"f": lambda r: 4 * np.pi * source(r)}, "factor", "4*pi*f", 4 * np.pi),
            ({"c": -9}, "sign_of_kappa_squared", "other sign", -9),
            ({"c": 9 / (2 * np.pi) ** 2}, "kappa_term", "kappa^2/(2*pi)^2", 9 / (2 * np.pi) ** 2),
            ({"b": 2}, "order_term", "with n = 2 in place of n^2 = 4", 2),
        ]:
            for words in (
                self.command(**scheme) + PIPE,
                self.command([100], source, **scheme) + PIPE.split(" --source")[0],
            ):
                hint, = self.assert_hints(words, [kind], phrase)
                self.assertAlmostEqual(hint["value"], value)

    def test_a_small_factor_needs_two_grids_and_survives_short_printing(self):
        def slightly_more(r):
            return 1.01 * source(r)

        self.assert_hints(self.command([96], f=slightly_more) + PIPE, [])
        hint, = self.assert_hints(self.command((1000, 2000), digits=7, f=slightly_more) + PIPE, ["factor"])
        self.assertAlmostEqual(hint["value"], 1.01, delta=1e-4)

    def test_it_says_which_wall_differs_and_the_value_met(self):
        ring = PIPE + " --inner-radius 0.4 --inner neumann"
        words = self.command(start=0.4, inner=(0, 1, 0.25)) + ring
        hint, = self.assert_hints(words, ["wall"], "inner wall, r = 0.4, it has du/dr = 0.25 in place of 0")
        self.assertAlmostEqual(hint["inner_value"], 0.25, delta=1e-3)
        self.assertNotIn("outer_u", hint)
        words = self.command(start=0.4, inner=(0, 1, 0), outer=(0, 1, 0)) + ring
        self.assert_hints(words, ["wall"], "outer wall", "with du/dr = 0.")
        words = self.command() + PIPE.replace("dirichlet", "open")
        self.assert_hints(words, ["wall"], "outer end, r = 1, it has u = 0 and", "--outer")
        words = self.command(c=3, outer=(1, 0, 0.5)) + PIPE
        self.assert_hints(words, ["kappa_not_squared", "wall"], "u = 0.5 ")

    def test_a_value_imposed_on_the_axis_is_named(self):
        r = np.linspace(0, 1, 65)
        inward, outward = r[1:-1] - 1 / 128, r[1:-1] + 1 / 128
        bands = np.array([np.roll(outward, 1), -inward - outward, np.roll(inward, -1)])
        u = np.pad(solve_banded((1, 1), bands, r[1:-1] / 64**2), 1)
        np.savetxt(self.folder / "a", np.column_stack([r, u]), delimiter=",", header="r,u", comments="")
        words = "check-solution a --order 0 --kappa 0 --radius 1 --outer dirichlet --source 1"
        self.assert_hints(words, ["wall"], "On the axis")

    def test_spheres_and_waves(self):
        sphere = PIPE + " --geometry spherical"
        self.assert_hints(self.command([96], a=2, b=6) + sphere, [])
        self.assert_hints(self.command(b=6) + sphere, ["first_derivative_term"], "cylinder")
        self.assert_hints(self.command() + sphere, ["first_derivative_term", "order_term"])
        skin = PIPE.replace("--kappa 3", "--kappa 3+2j")
        self.assert_hints(self.command([96], c=(3 + 2j) ** 2) + skin, [])
        hint, = self.assert_hints(self.command(c=(3 - 2j) ** 2) + skin, ["kappa_term"], "conj(kappa)^2")
        self.assertEqual((hint["value"], hint["value_imag"]), (5, -12))
        self.assert_hints(self.command() + PIPE.replace("--kappa 3", "--kappa 3j"), ["sign_of_kappa_squared"])

    def test_a_right_solver_draws_no_hint_where_its_error_imitates_a_slip(self):
        # Near the resonance at 5.1356 the error is a large homogeneous solution, and also a change of kappa.
        self.assert_hints(self.command([32], c=-5.13**2) + PIPE.replace("--kappa 3", "--kappa 5.13j"), [])
        # Both grids put this jump at r = 0.5, and so agree with each other.
        step = PIPE.replace(SOURCE, "where(r<0.503,1,0)")
        words = self.command((32, 64), f=lambda r: 1.0 * (r < 0.503), stretch=0)
        self.assert_hints(words + step + " --max-rel 1e-9", [])

    def test_slips_that_the_problem_cannot_tell_apart_are_all_listed(self):
        words = self.command(a=0, b=0, c=0, f=np.ones_like)
        words += " --order 0 --kappa 0 --radius 1 --outer dirichlet --source 1"
        self.assert_hints(words, ["other_limit"], "0*u'/r", "2*f")

    def test_another_limit_is_told_from_none(self):
        words = self.command(f=lambda r: source(r) + np.sin(14 * r)) + PIPE
        self.assert_hints(words, ["other_limit"], "converges, but to another function")
        self.assertFalse(self.json(words, status=1)["diverges"])
        words = self.command(f=lambda r: source(r) + np.sin(14 * r) * (len(r) / 48) ** 2) + PIPE
        self.assertTrue(self.json(words, status=1)["diverges"])
        self.assertIn("does not converge", self.output(words, status=1))

    def test_the_page_draws_u_and_the_signed_error(self):
        self.run_command(self.command(a=0) + PIPE + " --html page.html", status=1)
        for text in "Your u and the reference", "Signed error", 'aria-label="u - reference against r"':
            self.assertIn(text, self.read("page.html"))
