"""Complex problems, spheres, Neumann walls, cell averages and the L2 norm, against closed forms."""
import itertools

import numpy as np
from scipy import integrate, special

from support import CommandTest, rows_of

DIRICHLET, NEUMANN, ROBIN = (1, 0, 0.25 - 0.5j), (0, 1, 0.5j), (1 + 2j, -0.5, 0.125)


class Power:
    """The solution for f = strength * r^n on [inner, 1]: a multiple of r^n, and the two Bessel functions."""

    def __init__(self, order, kappa, outer=None, inner_wall=None, inner=0, sphere=False, strength=1):
        self.n, self.kappa, self.half, self.strength = order, complex(kappa), 0.5 * sphere, strength
        self.flags = f"--order {order} --kappa {kappa} --radius 1 --inner-radius {inner}"
        self.flags += " --geometry spherical" * sphere
        for end, wall in ("outer", outer), ("inner", inner_wall):
            self.flags += " --{} robin:{}:{}:{}".format(end, *wall) if wall else ""

        def row(r, wall, open_term):
            value, slope = self.terms(r)
            alpha, beta, given = wall or (slope[open_term] / value[open_term], -1, 0)
            left = alpha * value + beta * slope
            return left[1:], given - left[0]

        rows = [row(1.0, outer, 2), row(inner, inner_wall, 1) if inner else ([0, 1], 0)]
        self.multiples = np.array([1, *np.linalg.solve(*map(np.array, zip(*rows)))])

    def terms(self, r):
        r = np.maximum(r, 1e-30)  # the limit on the axis
        nu, z, power = self.n + self.half, self.kappa * r, -self.strength * r**self.n / self.kappa**2
        value = np.array([power, special.iv(nu, z) / r**self.half, special.kv(nu, z) / r**self.half])
        step = np.array([0 * z, special.iv(nu + 1, z), -special.kv(nu + 1, z)]) / r**self.half
        return value, self.n / r * value + self.kappa * step

    def u(self, r):
        return self.multiples @ self.terms(r)[0]

    def slope(self, r):
        return self.multiples @ self.terms(r)[1]


def averages(u, faces, power):
    def over(low, high):
        integral = integrate.fixed_quad(lambda r: r**power * u(r), low, high, n=24)[0]
        return integral * (power + 1) / (high ** (power + 1) - low ** (power + 1))

    return np.array([over(*cell) for cell in zip(faces, faces[1:])])


def centres(faces):
    return (faces[1:] + faces[:-1]) / 2


class WaveTest(CommandTest):
    def table(self, name, **columns):
        rows = zip(*(np.asarray(column).tolist() for column in columns.values()))
        self.write(name, "\n".join([",".join(columns), *(",".join(map(repr, row)) for row in rows)]) + "\n")
        return name

    def solved(self, words):
        rows = rows_of(self.output("solve --derivative " + words))
        return [
            np.array([complex(float(row[name]), float(row.get(name + "_imag", 0))) for row in rows])
            for name in ("u", "du_dr")
        ]

    def assert_solves(self, words, u, slope, tolerance=1e-12):
        for found, expected in zip(self.solved(words), (u, slope)):
            np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * abs(expected).max())

    def assert_judges(self, flags, r, u, limit=1e-12, fault=1e-10):
        """u passes. One wrong row fails, in either part. Zeros fail, and pass no looser limit."""
        def judge(values, status, most=limit):
            self.table("u.csv", r=r, u=values)
            return self.json(f"check-solution u.csv {flags} --max-rel {most}", status=status)

        one_row = fault * abs(u).max() * (np.arange(len(r)) == len(r) // 2)
        for wrong in u + one_row, u + 1j * one_row, 0 * u:
            judge(wrong, 1)
        judge(0 * u, 3, 1.5)
        return judge(u, 0)


class Formulas(WaveTest):
    def test_every_pair_of_walls(self):
        walls = None, DIRICHLET, NEUMANN, ROBIN
        kappas = itertools.cycle([3j, 2 + 2j, -7j, 2, 0.5 - 4j])
        for sphere, outer, inner in itertools.product([False, True], walls, walls):
            exact = Power(2 if outer else 0.5, next(kappas), outer, inner, 0.25, sphere)
            r = np.array([0.25, 0.5, 1])
            with self.subTest(exact.flags):
                self.assert_solves(f"--source r^n --at 0.25,0.5,1 {exact.flags}", exact.u(r), exact.slope(r))

    def test_the_axis_and_short_waves(self):
        r = np.array([0, 1e-9, 0.3, 1])
        for sphere, order, (kappa, outer) in itertools.product(
            [False, True], [0, 1], [(200j, DIRICHLET), (-200j, None), (140 + 140j, NEUMANN), (3, None)]
        ):
            exact = Power(order, kappa, outer, sphere=sphere)
            with self.subTest(exact.flags):
                words = f"--source r^n --at 0,1e-9,0.3,1 {exact.flags}"
                self.assert_solves(words, exact.u(r), exact.slope(r))

    def test_a_high_order_among_waves(self):
        exact, r = Power(120, 200j, DIRICHLET, NEUMANN, 0.5), np.array([0.5, 0.7, 1])
        self.assert_solves(f"--source r^n --at 0.5,0.7,1 {exact.flags}", exact.u(r), exact.slope(r), 1e-11)

    def test_the_sign_of_kappa_chooses_the_wave(self):
        for kappa, hankel in ("-3j", special.hankel1), ("3j", special.hankel2):
            flags = f"--source 0 --order 1 --kappa {kappa} --inner-radius 1 --inner dirichlet:1 --radius 2"
            self.assertAlmostEqual(self.solved(flags + " --at 2")[0][0], hankel(1, 6) / hankel(1, 3), 14)

    def test_wrong_waves_fail(self):
        r = np.linspace(0, 1, 21)
        for exact in Power(0, 3j), Power(1, 2 + 2j, ROBIN, sphere=True), Power(2, 3, DIRICHLET):
            flags = "--source r^n " + exact.flags
            self.assertTrue(self.assert_judges(flags, r, exact.u(r))["proven"])
            self.table("u.csv", r=r, u=exact.u(r).real, u_imag=-exact.u(r).imag)
            self.output(f"check-solution u.csv {flags} --max-rel 1e-3", status=1)
            self.table("u.csv", r=r, u=exact.u(r).real, u_imag=np.where(r == 0.5, np.nan, exact.u(r).imag))
            self.output(f"check-solution u.csv {flags} --max-rel 0.5 --norm l2", status=1)
            for slope, status in (exact.slope(r), 0), (exact.slope(r).real, 1):
                self.table("u.csv", r=r, u=exact.u(r), du_dr=slope)
                self.output(f"check-solution u.csv {flags} --max-rel 1e-12", status=status)

    def test_a_real_table_for_a_complex_problem(self):
        r = np.linspace(0, 1, 9)
        self.table("u.csv", r=r, u=Power(0, 3j).u(r).real)
        report = self.output("check-solution u.csv --source 1 " + Power(0, 3j).flags, status=1)
        self.assertIn("u_imag", report)

    def test_resonances(self):
        flags = "--source 1 --order 0 --radius 1 --outer dirichlet"
        zero = special.jn_zeros(0, 2)[1]
        self.refused(f"solve {flags} --at 0 --kappa {zero!r}j", "resonance")
        self.refused(f"solve {flags} --at 0 --kappa {np.pi!r}j --geometry spherical", "resonance")
        k, r = zero * (1 + 1e-6), np.linspace(0, 1, 9)
        self.table("u.csv", r=r, u=(1 - special.j0(k * r) / special.j0(k)) / k**2)
        found = self.json(f"check-solution u.csv {flags} --kappa {k!r}j --max-rel 1e-8")
        self.assertAlmostEqual(found["magnification"] / 1e6, 1, 3)
        self.assertIn("1e+06 times", self.run_command(f"solve {flags} --at 0 --kappa {k!r}j").stderr)
        self.assertNotIn("resonance", self.run_command(f"solve {flags} --at 0 --kappa 4j").stderr)

    def test_a_given_solution(self):
        flags = "--solution r^2 --order 1 --kappa 1+2j --radius 1 --geometry spherical"
        row = rows_of(self.output(f"solve {flags} --outer dirichlet --at 0.5"))[0]
        self.assertEqual(complex(float(row["f"]), float(row["f_imag"])), 6 - 2 - (1 + 2j) ** 2 / 4)
        r = np.linspace(0, 1, 9)
        self.assert_judges(flags + " --outer robin:1j:1:2+1j", r, r**2)
        self.refused(f"solve {flags} --outer robin:1j:1:2 --at 0.5", "V = 2+1j")
        self.output(f"check-solution u.csv {flags}", status=3)  # r^2 does not radiate

    def test_complex_formulas(self):
        r = np.array([0, 0.4, 1])
        for exact in Power(1, 3, DIRICHLET, strength=2 - 1j), Power(0, 1 + 3j, sphere=True, strength=2 - 1j):
            self.assert_solves(f"--source (2-1j)*r^n --at 0,0.4,1 {exact.flags}", exact.u(r), exact.slope(r))
        u = np.exp(5j * r**2)
        flags = "--order 0 --kappa sqrt(8j) --radius 1 --outer dirichlet:exp(5j) --at 0,0.4,1"
        for given in " --source (20j-100*r^2-kappa^2)*exp(5j*r^2)", " --solution exp(5j*r^2)":
            self.assert_solves(flags + given, u, 10j * r * u, 1e-15)
        self.refused("certify --source 1j*r", "complex")

    def test_a_given_wave_must_be_the_outgoing_one(self):
        r = np.linspace(1, 2, 9)
        flags = "--order 1 --kappa -3j --inner-radius 1 --inner dirichlet --radius 2 --solution "
        self.assert_judges(flags + "K(n,kappa*r)", r, special.kv(1, -3j * r))
        self.table("u.csv", r=r, u=special.kv(1, 3j * r))
        self.output(f"check-solution u.csv --max-rel 1e-3 {flags}K(n,conj(kappa)*r)", status=3)
        self.refused(f"solve --at 1 {flags}where(r<1.5,1,1+1j)", "jumps")

    def test_a_wall_where_the_slope_is_unbounded(self):
        flags = "solve --solution sqrt(1-r^2) --order 0 --kappa 1 --radius 1 --at 0.5 --outer "
        self.assertIn("V = 0\n", self.run_command(flags + "dirichlet:0").stderr)
        self.refused(flags + "neumann", "no finite slope at r = 1")

    def test_negative_orders_and_constants(self):
        def printed(flags):
            return self.output("solve --source r --at 0.5 " + flags)

        plain = printed(f"--order 2 --kappa {np.pi / 2!r} --radius {2**0.5!r} --outer dirichlet:{np.e!r}")
        by_constants = printed("--order -2 --kappa 2*pi/4 --radius sqrt(2) --outer dirichlet:exp(1)")
        self.assertEqual(by_constants, plain)
        sphere = " --kappa 1 --radius 1 --geometry spherical"
        self.assertEqual(printed("--order -3" + sphere), printed("--order 2" + sphere))
        self.refused("solve --source r --at 0.5 --order -0.5" + sphere, "between -1 and 0")
        for kappa, complaint in ("2*r", "not a number"), ("1/(1-1)", "no finite"), ("-1+2j", "real part"):
            self.refused(f"solve --source r --at 0.5 --order 0 --radius 1 --kappa {kappa}", complaint)
        self.refused("solve --source r --at 0.5 --order 0 --radius 1 --kappa 1e9j", "limited")
        self.refused("certify --source r --outer dirichlet:1j", "complex")


class Samples(WaveTest):
    def test_spheres_from_the_centre(self):
        grids = np.linspace(0, 1, 33), centres(np.linspace(0, 1, 25)), np.linspace(0, 1, 30) ** 3
        for r, order, outer in zip(grids + grids[:1], [0, 0, 1, 2], [None, (1, 2, 0.5), NEUMANN, DIRICHLET]):
            exact = Power(order, 2, outer, sphere=True)
            self.table("f.csv", r=r, f=r**order)
            self.assert_solves("f.csv " + exact.flags, exact.u(r), exact.slope(r), 1e-13)

    def test_a_smooth_source_in_a_sphere(self):
        r = np.linspace(0, 1, 101)
        u = np.exp(-(r**2))
        self.table("f.csv", r=r, f=(4 * r**2 - 7) * u)
        words = "f.csv --order 0 --kappa 1 --geometry spherical --outer robin:2:1"
        self.assert_solves(words, u, -2 * r * u, 1e-13)

    def test_values_alone_in_a_sphere(self):
        r = np.linspace(0, 1, 201)
        self.table("f.csv", r=r, f=np.sinc(9 * r / np.pi))
        rows = rows_of(self.output("solve f.csv --order 0 --kappa 0 --geometry spherical"))
        self.assertEqual(list(rows[0]), ["r", "u"])
        found = [81 * float(row["u"]) for row in rows]
        np.testing.assert_allclose(found, np.cos(9) - np.sinc(9 * r / np.pi), rtol=0, atol=4e-15)

    def test_complex_samples(self):
        r = np.linspace(0.5, 1, 33)
        for sphere in False, True:
            exact = Power(2, 3, DIRICHLET, NEUMANN, 0.5, sphere, strength=1 - 2j)
            flags = exact.flags.replace("--order 2", f"--order {-2 - sphere}")
            self.table("f.csv", r=r, f=r**2, f_imag=-2 * r**2)
            self.assert_solves("f.csv " + flags, exact.u(r), exact.slope(r))
            for u, status in (exact.u(r), 0), (exact.u(r) + 1e-9j * (r == 0.75), 1), (exact.u(r).real, 1):
                self.table("u.csv", r=r, f=(1 - 2j) * r**2, u=u)
                self.output(f"check-solution u.csv {flags} --max-rel 1e-12", status=status)
        self.refused("solve f.csv --order 0 --kappa 3j", "--source")
        self.refused("solve f.csv --order 0 --kappa 3 --outer robin:1j:1", "--source")
        self.refused("solve f.csv --order 0 --kappa 3 --geometry spherical --method hankel", "panel")


class FiniteVolumes(WaveTest):
    def test_neumann_walls_leave_a_constant(self):
        r = np.linspace(0.5, 1, 17)
        for power, geometry in (1, "cylindrical"), (2, "spherical"):
            walls = "--order 0 --kappa 0 --radius 1 --inner-radius 0.5 --inner neumann:1/3"
            walls += " --geometry " + geometry
            flags, f = walls + " --outer neumann:2/3", 2 * (1 + power) / 3
            source = f" --source 2*{1 + power}/3"
            self.table("f.csv", r=r, f=f + 0 * r)
            for given in " f.csv", source + " --at f.csv":
                self.assert_solves(flags + given, (r**2 - 1) / 3, 2 * r / 3, 1e-14)
                self.refused(f"solve {walls} --outer neumann:0.667{given}", "do not balance")
            for given in source, " --solution 100+r^2/3":
                self.assertTrue(self.assert_judges(flags + given, r, r**2 / 3 + 7)["up_to_constant"])
            for u, status in (r**2 / 3 + 7, 0), (r**2 / 3.001 + 1000, 1), (0 * r + 1e6, 1):
                self.table("u.csv", r=r, f=f + 0 * r, u=u)
                self.output(f"check-solution u.csv {flags} --max-rel 1e-12", status=status)

    def test_a_constant_counts_at_any_other_wall(self):
        r = np.linspace(0, 1, 9)
        self.table("u.csv", r=r, u=r**2 + 7)
        flags = "--source 4 --order 0 --kappa 0 --radius 1 --outer dirichlet:1"
        self.output("check-solution u.csv " + flags, status=1)

    def test_cell_averages(self):
        for exact, inner in (
            (Power(0, 3), 0),
            (Power(1, 9j, DIRICHLET, sphere=True), 0),
            (Power(2, 40, NEUMANN, ROBIN, 0.25), 0.25),
            (Power(0, 2 + 2j, None, DIRICHLET, 0.25, sphere=True), 0.25),
        ):
            faces = inner + (1 - inner) * np.linspace(0, 1, 14) ** 1.5
            r, flags = centres(faces), f"--source r^n {exact.flags} --cell-averages"
            with self.subTest(flags):
                self.assert_judges(flags, r, averages(exact.u, faces, 1 + 2 * exact.half))
                self.table("u.csv", r=r, u=exact.u(r))
                self.output(f"check-solution u.csv {flags} --max-rel 1e-5", status=1)

    def test_a_fourth_order_code_is_seen_as_one(self):
        for cells in 16, 32, 64:
            faces = np.linspace(0, 1, cells + 1)
            u = averages(lambda r: np.cos(3 * r) + r**2 * (1 - r) / cells**4, faces, 1)
            self.table(f"{cells}.csv", r=centres(faces), u=u)
        words = "check-solution 16.csv 32.csv 64.csv --order 0 --kappa 1 --radius 1 --outer dirichlet"
        words += " --solution cos(3*r) --min-order 3.8"
        self.assertAlmostEqual(self.json(words + " --cell-averages")["observed_order"], 4, 1)
        self.assertAlmostEqual(self.json(words, status=1)["observed_order"], 2, 1)

    def test_cells_must_be_known(self):
        r = centres(np.linspace(0, 1, 9))
        words = "check-solution u.csv --order 0 --kappa 1 --radius 1 --cell-averages"
        self.table("u.csv", r=r, f=r, u=r)
        self.refused(words, "needs a formula")
        self.table("u.csv", r=r[:-1], u=r[:-1])
        self.refused(words + " --source 1", "must fill the domain")

    def test_the_l2_norm_weighs_by_volume(self):
        faces = np.linspace(0, 1, 11)
        r = centres(faces)
        for sphere in False, True:
            exact = Power(0, 2, sphere=sphere)
            u, error, volumes = exact.u(r).real, 1e-3 * (r < 0.1), np.diff(faces ** (2 + sphere))
            expected = np.sqrt(volumes @ error**2 / (volumes @ u**2))
            self.table("u.csv", r=r, f=1 + 0 * r, u=u + error)
            for given in "", " --source 1":
                words = f"check-solution u.csv {exact.flags}{given} --norm l2 --max-rel "
                self.assertAlmostEqual(self.json(words + str(1.01 * expected))["error_rel"] / expected, 1, 9)
                self.output(words + str(0.99 * expected), status=1)
