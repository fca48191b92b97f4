"""transform --source and check-transform --source, against closed forms and SciPy's quadrature."""
import sys
from decimal import Decimal, getcontext

import numpy as np
from scipy import integrate, special

from support import ROOT, CommandTest, rows_of

getcontext().prec = 130
K = np.geomspace(0.05, 20, 40)
CHECK = "check-transform mine.csv --source exp(-r) --order 0"


def true(k):
    return (1 + k * k) ** -1.5


def by_quadrature(f, low, high, wavenumbers=K):
    def at(k):
        return integrate.quad(lambda r: f(r) * special.j0(k * r) * r, low, high, epsabs=1e-13, limit=400)[0]

    return np.array([at(k) for k in wavenumbers])


class Integral(CommandTest):
    def values(self, source, words):
        rows = rows_of(self.output(f"transform {words} --source", source))
        return [Decimal(row["transform"]) for row in rows]

    def assert_close(self, source, words, expected, tolerance=1e-13):
        found = np.array(self.values(source, words), dtype=float)
        self.assertLess(max(abs(found - expected)), tolerance * max(abs(np.array(expected))), source)

    def test_the_table_of_true_values(self):
        rows = rows_of((ROOT / "tests/data/integrals.csv").read_text())
        self.assertEqual(len(rows), 16)
        for row in rows:
            with self.subTest(**row):
                words = "--order {order} --convention {convention} --at {k} --digits 30".format(**row)
                radius = " --radius " + row["radius"] if row["radius"] else ""
                (found,) = self.values(row["source"], words + radius)
                self.assertLess(abs(found / Decimal(row["transform"]) - 1), Decimal("1e-30"))

    def test_a_hundred_digits_at_decimal_inputs(self):
        found = self.values("exp(-0.3*r)/r", "--order 0 --at 0.4,7.1 --digits 100 --inputs decimal")
        for value, k in zip(found, map(Decimal, ("0.4", "7.1")), strict=True):
            self.assertLess(abs(value - 1 / (Decimal("0.09") + k * k).sqrt()), Decimal("2e-100"))

    def test_singular_piecewise_and_thin_sources(self):
        k = np.array([0.5, 30, 4000])
        at = "--order 0 --at 0.5,30,4000 --digits 14"
        self.assert_close("r^-1.875", at, k**-0.125 * 2**-0.875 * special.poch(0.9375, -0.875))
        self.assert_close("K(0,r)", at, 1 / (1 + k * k))
        annulus = (np.pi * special.j1(np.pi * k) - special.j1(k)) / k
        self.assert_close("where(r<1, 0, where(r<pi, 1, 0))", at, annulus)
        self.assert_close("sqrt(1-r^2)", at + " --radius 1", special.spherical_jn(1, k) / k)
        ring = by_quadrature(lambda r: np.exp(-(((r - 10) * 1024) ** 2)), 9.99, 10.01, k)
        self.assert_close("exp(-((r-10)*1024)^2)", at, ring, 1e-10)

    def test_k_of_zero(self):
        self.assert_close("(1+r^2)^(-3/2)", "--order 0 --at 0", [1])
        self.assert_close("exp(-r)", "--order 0 --at 0,1 --convention spherical", [2, 0.5])
        self.assertEqual(self.values("exp(-r)", "--order 0.5 --at 0"), [0])

    def test_what_has_no_proven_value_is_refused_with_the_reason(self):
        for source, words, reason in [
            ("1", "--at 1", "diverges: at large r"),
            ("r^-0.5", "--at 1", "diverges: at large r"),
            ("exp(r/1000)/r", "--at 1", "diverges: at large r"),
            ("1/(1+r^2)", "--at 0,1", "diverges at k = 0"),
            ("exp(-r)/r^2", "--at 1", "diverges at r = 0"),
            ("sin(r)/r", "--at 2", "pass --radius"),
            ("exp(-r)+1e-30*sin(r)", "--at 2", "pass --radius"),
            ("Ai(r)", "--at 2", "such as gamma or Ai"),
            ("exp(-r)/(r-300)", "--at 1", "pole"),
        ]:
            with self.subTest(source):
                result = self.run_command(f"transform --order 0 {words} --source", source, status=3)
                self.assertIn(reason, result.stderr)
                self.assertEqual(result.stdout, "")

    def test_bad_requests(self):
        start = "transform --order 0 --source "
        self.refused(start + "exp(-r) --at=-1", "at least 0")
        self.refused(start + "exp(-r)", "--at")
        self.refused(start + "exp(-r/R) --at 1", "no radius")
        self.refused(start + "exp(-r+1j) --at 1", "complex")
        self.refused(start + "exp(-kappa*r) --at 1", "kappa")
        self.refused(start + "exp(-r) --at 1 --digits 101", "100 digits")
        self.refused(start + "exp(-r) --at 1 --convention series", "scipy.fht")
        self.refused(start + "exp(-r) --at 1 --inverse", "discrete sum")
        self.refused("transform --order 0 --at 1", "--at needs --source")

    def test_wavenumbers_from_a_file_keep_their_order_in_every_output(self):
        self.write("k.csv", "transform,k\n0,3\n0,0.75\n0,3\n")
        words = "transform --source exp(-r)/r --order 0 --at k.csv"
        text = self.output(words)
        self.assertEqual([row["k"] for row in rows_of(text)], ["3", "0.75", "3"])
        self.assertEqual(self.output(words + " --threads 1"), text)
        self.assertEqual(self.output(words + " -o out.csv"), "")
        self.assertEqual(self.read("out.csv"), text)
        self.output(words + " -o out.npy")
        self.assertEqual(np.load(self.folder / "out.npy")[1].tolist(), [0.75, 0.8])

    def test_more_wavenumbers_than_one_batch(self):
        self.assert_close("exp(-r)", "--order 0 --at lin:0:3:4100", true(np.linspace(0, 3, 4100)))


class Verdict(CommandTest):
    def save(self, values, k=K, **more):
        columns = {"k": k, "transform": values, **more}
        rows = [",".join(repr(cell.item()) for cell in row) for row in zip(*map(np.array, columns.values()))]
        self.write("mine.csv", "\n".join([",".join(columns), *rows]) + "\n")

    def test_the_limit_is_sharp(self):
        values = true(K)
        values[30] += 1e-9 * values[0]
        self.save(values[::-1], K[::-1])
        passed = self.json(CHECK + " --max-rel 1.001e-9")
        self.assertEqual((passed["verdict"], passed["proven"], passed["hints"]), ("pass", True, []))
        self.assertAlmostEqual(passed["error_rel"], 1e-9, delta=1e-15)
        failed = self.json(CHECK + " --max-rel 0.999e-9", status=1)
        self.assertEqual((failed["trusted"]["k_low"], failed["trusted"]["k_high"]), (K[0], K[29]))
        self.assertEqual((failed["worst_line"], failed["hints"]), (11, []))
        self.assertEqual(self.json(CHECK + " --max-rel 1e-14 --k 0:4")["rows"], sum(K <= 4))
        pointwise = self.json(CHECK + " --max-rel 1e-8 --pointwise", status=1)
        self.assertAlmostEqual(pointwise["error_rel"] * true(K[30]) / true(K[0]), 1e-9, delta=1e-15)

    def test_pointwise_reaches_values_far_below_the_peak(self):
        k = np.array([1.0, 8, 12, 18])
        words = "check-transform mine.csv --source exp(-r^2) --order 0 --max-rel 1e-12"
        self.save(np.exp(-k * k / 4) / 2, k)
        self.json(words + " --pointwise")
        self.save(np.exp(-k * k / 4) / 2 * [1, 1, 1, 0], k)
        self.json(words)
        self.assertEqual(self.json(words + " --pointwise", status=1)["trusted"]["k_high"], 12)

    def test_nothing_wrong_or_empty_passes(self):
        for spoilt in (np.nan, np.inf, true(K[5]) + 0.1j):
            self.save([*true(K[:5]), spoilt, *true(K[6:])])
            self.assertEqual(self.json(CHECK, status=1)["failed"], 1)
        self.save(0 * K)
        self.assertIsNone(self.json(CHECK, status=1)["trusted"])
        for words in (CHECK + " --max-rel 1", CHECK + " --k 30:40", CHECK.replace("exp(-r)", "0")):
            found = self.json(words, status=3)
            self.assertEqual((found["hints"][0]["kind"], found["trusted"]), ("empty", None))
        self.save([true(1), true(2), 7], [1, 2, 2])
        self.assertEqual(self.json(CHECK, status=1)["trusted"]["k_high"], 1)

    def test_bad_files_and_flags(self):
        self.save([1.0, 1.0], [1.0, -2.0])
        self.refused(CHECK, "mine.csv:3")
        self.refused(CHECK + " --k 2:1", "not a range")
        self.refused("check-transform mine.csv --order 0 --radius 1 --pointwise", "needs --source")
        self.save(true(K))
        self.refused(CHECK + " --max-eps 8", "--max-rel")
        self.write("mine.csv", "transform\n1\n")
        self.refused(CHECK, "no column 'k'")

    def test_each_usual_cause_is_named(self):
        for values, kind, words in [
            (2 * np.pi * true(K), "convention", "--convention pyhank"),
            (K / np.sqrt(1 + K * K), "convention", "--convention scipy.fht"),
            (K * true(K), "power_of_k", "k^1"),
            (-true(K) / (4 * np.pi), "factor", "-0.0795775"),
            (self.of_order(2), "order", "order 2"),
            (2 / (1 + K * K) ** 2, "kernel", "--convention spherical"),
            (1 / (1 + K * K), "kernel", "spherical kernel"),
            (true(2 * np.pi * K), "frequency", "2 pi k"),
            (true(1.04 * K), "shifted_grid", "1.04 k"),
            (by_quadrature(lambda r: np.exp(-r), 0, 6), "truncated", "ends at r = 6"),
            (by_quadrature(lambda r: np.exp(-r), 0.05, 40), "truncated", "starts at r = 0.05"),
        ]:
            with self.subTest(words):
                self.save(values)
                (hint,) = self.json(CHECK, status=1)["hints"]
                self.assertEqual(hint["kind"], kind)
                self.assertIn(words, hint["message"])

    @staticmethod
    def of_order(n):
        root = np.hypot(1, K)
        return (K / (1 + root)) ** n * (1 + n * root) / root**3

    def test_noise_is_given_no_cause(self):
        self.save(true(K) + 1e-3 * np.random.default_rng(1).standard_normal(len(K)))
        self.assertEqual(self.json(CHECK, status=1)["hints"], [])

    def save_discrete(self, modes):
        zeros = special.jn_zeros(0, modes + 1)
        j, last = zeros[:-1], zeros[-1]
        f = np.exp(-((12 * j / last) ** 2) * 4)
        total = special.j0(np.outer(j, j) / last) @ (f / special.j1(j) ** 2)
        self.save(2 * 144 / last**2 * total, j / 12, f=f)

    def test_rounding_and_discretisation_come_apart(self):
        words = "check-transform mine.csv --order 0 --radius 12"
        source = " --source exp(-4*r^2)"
        self.save_discrete(16)
        found = self.json(words + source, status=1)
        self.assertLess(found["error_eps"], 100)
        self.assertLess(found["rounding_rel"], 1e-13)
        self.assertGreater(found["discretisation_rel"], 0.1)
        self.assertEqual(found["hints"][0]["kind"], "discretisation")
        alone = self.output(words + " --max-eps 100")
        self.assertIn("Only the sum was judged", alone)
        self.assertIn("f is not resolved", alone)
        self.save_discrete(100)
        self.assertLess(self.json(words + source)["discretisation_rel"], 1e-14)
        self.assertEqual(self.json(words + source + " --max-eps 0.01", status=1)["failed"], 0)
        self.assertFalse(self.json(words + " --max-eps 1000")["unresolved"])

    def test_padding_widens_the_range_of_fftlog_that_can_be_trusted(self):
        words = "check-transform mine.csv --source r*exp(-r) --order 0 --convention scipy.fht --pointwise"
        trusted = []
        for padding in (0, 4):
            example = self.execute([sys.executable, ROOT / "examples/fftlog/fht.py", padding])
            self.write("mine.csv", example.stdout)
            trusted.append(self.json(words + " --max-rel 1e-3 --html page.html", status=1)["trusted"])
        self.assertGreater(trusted[1]["k_high"], 10 * trusted[0]["k_high"])
        self.assertEqual(self.read("page.html").count("<svg"), 3)

    def test_a_gate(self):
        gate = '[[gate]]\nname = "mine"\nkind = "check-transform"\nfile = "mine.csv"\n'
        gate += 'source = "exp(-r)"\norder = 0\n'
        self.write("gates.toml", gate + 'max_rel = 1e-9\npointwise = true\nk = "0.1:10"\n')
        self.save(true(K))
        self.run_command("gate gates.toml")
        self.save(3 * true(K))
        self.assertIn("true ones times 3", self.output("gate gates.toml", status=1))
