"""A check fails only what has earned it, and says why. No hint lets a wrong value through."""
import numpy as np
from scipy import special
from support import ROOT, CommandTest

FAULTS = ROOT / "tests" / "data" / "faults"


def hints(result):
    return [hint["kind"] for hint in result["hints"]]


class Printing(CommandTest):
    def test_each_column_has_its_own_decimals(self):
        result = self.json("check", FAULTS / "mixed_decimals.txt", status=3)
        self.assertEqual(hints(result), ["few_digits"])
        self.assertIn("--printed", result["hints"][0]["message"])
        self.run_command("check --printed", FAULTS / "mixed_decimals.txt")
        x = np.arange(1, 41) / 4
        table = np.column_stack([x, special.i0(x), special.k0(x), special.j1(x)])
        for forms in (["%.4f", "%.8f", "%.6f"], ["%.5e", "%.11e", "%.10f"], ["%.7g", "%.12f", "%.3f"]):
            np.savetxt(self.folder / "a", table, fmt=["%.2f", *forms], header="x I0 K0 J1", comments="")
            self.run_command("check a", status=3)

    def test_a_short_column_explains_no_wrong_digit(self):
        text = (FAULTS / "mixed_decimals.txt").read_text()
        for right, wrong, explained in [
            ("0.61058242", "0.61058243", 11),
            ("1.145646778044001", "1.145646778000000", 12),
            ("1.145646778044001", "1.14564678", 12),
        ]:
            result = self.json("check -", stdin=text.replace(right, wrong), status=1)
            self.assertEqual((result["failed"], result["explained"]), (1, explained))
            self.assertEqual(result["worst"][0]["line"], 4)

    def test_a_real_failure_stands_out_from_short_printing(self):
        words = ("check --function I_scaled --max-ulp 16", FAULTS / "one_real_failure.csv")
        result = self.json(*words, status=1)
        self.assertEqual((result["failed"], result["explained"]), (1, 11))
        self.assertEqual((result["failures"], len(result["worst"])), ({"inaccurate": 1}, 1))
        self.assertIn("few_digits", hints(result))
        self.assertIn("11 more that short printing explains", self.output(*words, status=1))

    def test_a_real_failure_fails_wherever_it_is_in_a_long_file(self):
        x = np.arange(1, 3001) / 64
        for place in (0, 1500, 2999):
            values = 1 + 1 / x  # K_ratio(1/2, x)
            values[place] *= 1 + 1e-6
            np.savetxt(self.folder / "a", np.column_stack([x, values]), fmt=["%.17g", "%.10g"])
            result = self.json("check a --function K_ratio --order 0.5", status=1)
            self.assertEqual((hints(result), result["worst"][0]["line"]), (["few_digits"], place + 1))

    def test_shortest_floats_have_lost_nothing(self):
        words = "check --function J --type float --inputs float"
        result = self.json(words, FAULTS / "shortest_floats.csv", status=1)
        self.assertEqual(hints(result), ["zero_crossing"])
        self.assertAlmostEqual(result["max_ulp"], 3000, delta=500)
        x = np.random.default_rng(1).uniform(100, 1000, 60).astype(np.float32)
        right = special.j0(x.astype(float)).astype(np.float32)
        beside = special.j0(np.nextafter(x, np.float32(0)).astype(float)).astype(np.float32)
        for values, status in ((right, 0), (beside, 1)):
            rows = "".join(f"0,{a!s},{b!s}\n" for a, b in zip(x, values))
            self.run_command(words, "-", stdin=rows, status=status)
        for form in ("0,%.6g,%.6g\n", "0,%.7g,%.7g\n"):
            self.run_command(words, "-", stdin="".join(form % row for row in zip(x, right)), status=3)


class Hints(CommandTest):
    def test_swapped_arguments(self):
        self.assertEqual(hints(self.json("check", FAULTS / "r_order.csv", status=1)), ["swapped_arguments"])
        rows = "".join(f"{x},{n},{special.kv(n, x):.17g}\n" for x in (0.5, 2.25, 7) for n in (1, 3))
        result = self.json("check - --function K", stdin=rows, status=1)
        self.assertEqual(hints(result), ["swapped_arguments"])

    def test_null_for_infinity(self):
        result = self.json("check --function I", FAULTS / "pandas_inf.json", status=1)
        self.assertEqual(hints(result), ["null_for_infinity"])
        for row in ('[{"order":0,"x":700.0,"value":null}]', "0,800,nan"):
            self.assertEqual(hints(self.json("check - --function I", stdin=row, status=1)), [])

    def test_a_lost_part_is_noted(self):
        path = FAULTS / "lost_real_part.csv"
        self.assertEqual(hints(self.json("check", path)), ["lost_real_part"])
        self.assertIn("--measure parts", self.output("check", path))
        self.assertNotIn("right throughout", self.output("check", path))
        self.assertEqual(hints(self.json("check --measure parts", path, status=1)), [])
        # J0(1 + iy) = J0(1) - iy J1(1), to first order.
        for imag, expected in ((0, ["lost_imaginary_part"]), (-1e-30 * special.j1(1), [])):
            row = f"J,0,1+1e-30j,{special.j0(1):.17g}{imag:+.17g}j"
            self.assertEqual(hints(self.json("check -", stdin=row)), expected)

    def test_a_small_error_at_a_zero_is_inaccurate(self):
        # J0 is -6.1e-17 at the first x, and -1.3e-15 at the second.
        rows = "0,2.404825557695773,1e-15\n0,2.4048255576957753,0\n"
        for measure in ("envelope", "ulp"):
            for copies in (1, 400):  # many rows are settled by quick values
                result = self.json(f"check - --function J --measure {measure}", stdin=rows * copies, status=1)
                self.assertEqual(result["failures"], {"inaccurate": 2 * copies})
        rows = "0,3,0.26\n0,3,0\n" * 400
        result = self.json("check - --function J --measure envelope", stdin=rows, status=1)
        self.assertEqual(result["failures"], {"wrong sign": 400, "early underflow": 400})
