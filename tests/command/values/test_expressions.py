"""Formulas wherever a function is named, and the names that formulas define."""
import math
import sys
from decimal import Decimal

from support import BESSELCERT, ROOT, CommandTest, rows_of, strict_json

GRADIENT = "diff(K(n,x), n)"
HIDDEN_ZERO = "J(n,x)*Y(n+1,x) - J(n+1,x)*Y(n,x) + 2/(pi*x)"


class Values(CommandTest):
    def value(self, *words):
        return self.output("eval --digits 30", *words).strip()

    def test_every_known_value_comes_out(self):
        known = rows_of((ROOT / "tests/data/expressions.csv").read_text())
        table = rows_of(self.output("table --prove --points", ROOT / "tests/data/expressions.csv"))
        self.assertEqual(len(table), len(known))
        for ours, row in zip(table, known):
            with self.subTest(row["function"]):
                self.assertEqual((ours["function"], ours["order"]), (row["function"], row["order"]))
                for part in "value", "value_imag":
                    self.assertEqual(Decimal(ours[part] or 0), Decimal(row[part] or 0))

    def test_derivatives_and_roots_meet_their_closed_forms(self):
        for formula, closed, *inputs in [
            ("diff(J(n,x), n)", "pi/2*Y(n,x)", 0, 1e4),  # DLMF 10.15.4
            ("diff(Y(n,x), n)", "-pi/2*J(n,x)", 0, "2-3j"),
            ("diff(I(n,x), n)", "-K(n,x)", 0, 1e-30),
            (GRADIENT, "K(n-1,x)/x", 1, 700),
            ("diff(K(n,x/3), n)", "3*K(n-1,x/3)/x", 1, 2),
            ("diff(diff(Y(n,x), x), x)", "(n^2/x^2 - 1)*Y(n,x) - Y_prime(n,x)/x", 2.5, 3),
            ("diff(gamma(x)*atan(x), x)", "gamma(x)*(diff(lgamma(x), x)*atan(x) + 1/(1 + x^2))", -1.5),
            ("diff(Ai(x), x, 4)", "x^2*Ai(x) + 2*Ai_prime(x)", -7),
            ("diff(struve_H(n,x), x)", "2/pi - struve_H(n+1,x)", 0, 500),
            ("diff(root(t^3 - x, t, 0, 5), x, 2)", "-2/9*x^(-5/3)", 2),
            ("root(tan(t) - x, t, 1.5, 5)", "pi + atan(x)", 0.5),
            ("root(J(n,t), t, 2, x)", "J_zero(n,1) + 0*x", 0, 3),
            ("I_ratio(n, I_ratio_inverse(n,x))", "x + 0*n", 7.5, 0.999),
            ("matern(n,x)", "(1 + x)*exp(-x) + 0*n", 1.5, 0.3),
        ]:
            with self.subTest(formula):
                self.assertEqual(self.value(formula, *inputs), self.value(closed, *inputs))

    def test_at_zero_a_formula_means_its_limit(self):
        for formula, order, limit in [
            ("diff(I_ratio(n,x), x)", 1, 1 / 4),
            ("diff(log_I(n,x), x, 2)", 0, 1 / 2),
            ("diff(I_scaled(n,x), x)", 0, -1),
            ("diff(sph_j(n,x), x)", 1, 1 / 3),
            ("diff(matern(n,x), x)", 2.5, 0),
            ("diff(matern(n,x), x)", 0.5, -1),
            ("diff(matern(n,x), x, 2)", 3, -1 / 4),
            ("diff(where(x == 0, 1, 2*J(n,x)/x), x, 2)", 1, -1 / 4),
            ("diff(J(n,x), n)", 2, 0),
            ("diff(J(n,x), n)", 0, -math.inf),
            ("diff(J(n,x), x)", 0.5, math.inf),
            ("x^n*K(n,x)", 2, 2),
            ("riccati_chi", 0, 1),
        ]:
            with self.subTest(formula, order=order):
                self.assertEqual(float(self.value(formula, order, 0)), limit)
        self.assertEqual(float(self.value("kei", 0)), -math.pi / 4)
        self.assertEqual(self.value("diff(diff(K(n,x), x), n)", 0, 2), self.value("J", 1, 0))

    def test_one_recurrence_gives_what_each_order_does(self):
        for formula, x in ("mie_D", "20+33j"), ("riccati_xi", "7.5"), ("K(n,x)/I(n+1,x)", "0.25"):
            table = rows_of(self.output("table --orders 1:60 --digits 30", formula, f"--x={x}"))
            for row in table[0], table[30], table[-1]:
                alone = rows_of(self.output("table --digits 30 --orders", row["order"], formula, f"--x={x}"))
                self.assertEqual([row], alone)

    def test_numbers_in_a_formula_are_read_as_the_inputs_are(self):
        self.assertEqual(Decimal(self.value("0.1*x", 1, "--inputs", "decimal")), Decimal("0.1"))
        self.assertEqual(Decimal(self.value("0.1*x", 1)), Decimal("0.100000000000000005551115123126"))

    def test_what_cannot_be_settled_says_why(self):
        for reason, *words in [
            ("may be exactly zero", HIDDEN_ZERO, 3, 2.5),
            ("same sign at both ends", "root(t^2 + x, t, 0, 1)", 1),
            ("pole or a jump", "root(tan(t) + 0*x, t, 1, 2)", 1),
            ("pole or a jump", "root(where(t < x, -1, 1), t, 0, 1)", 0.3),
            ("no finite enclosure", "1/(x - 1)", 1),
        ]:
            self.assertIn(reason, self.run_command("eval", *words, status=3).stderr)

    def test_bad_formulas_are_refused(self):
        nested = "root(root(root(root(a + b + c + d, d, 0, 1), c, 0, 1), b, 0, 1), a, 0, x)"
        for complaint, *words in [
            ("column 5: 'gama' is not a known function; the nearest is 'gamma'", "1 + gama(x)", 1),
            ("the nearest is 'K'", "kv(n,x)", 0, 1),
            ("derivatives go to the fourth", "diff(x, x, 5)", 1),
            ("past the limit", "diff(diff(diff(K(n,x), n, 4), x, 4), n)", 0, 1),
            ("past the limit", nested, 1),
            ("no real value", "diff(log(x), x)", -1),
            ("no real value", "ker", -1),
            ("takes no order", "Ai", 1, 2),
            ("an order above 0", "matern", 0, 1),
        ]:
            self.refused("eval", complaint, *words)


class Judging(CommandTest):
    def test_a_table_reads_back_and_a_wrong_row_fails(self):
        for formula in "-" + GRADIENT, "Ai":
            orders = [] if formula == "Ai" else ["--orders", "0.5,1"]
            text = self.output("table --x lin:0.5:9:200 --round double", *orders, formula)
            rows = rows_of(text)
            self.assertEqual(rows[0]["function"], "Ai" if formula == "Ai" else f"({formula})")
            self.write("good.csv", text)
            self.assertLessEqual(self.json("check good.csv")["max_ulp"], 0.5)
            right = rows[77]["value"]
            self.write("bad.csv", text.replace(right, repr(float(right) * (1 + 1e-13))))
            self.assertEqual(self.json("check bad.csv", status=1)["failed"], 1)
        row = strict_json(self.output("table Ai --x 1 --format json"))["rows"][0]
        self.assertIsNone(row["order"])

    def test_nan_is_right_only_where_there_is_no_real_value(self):
        self.write("t.csv", "x,value\n-1,nan\n4,2\n")
        self.run_command("check t.csv --function sqrt(x)")
        self.run_command("check t.csv --function sqrt(abs(x))", status=1)

    def test_only_an_absolute_tolerance_judges_a_hidden_zero(self):
        self.write("t.csv", "order,x,value\n3,2.5,1e-16\n")
        for limit, status in ("--max-ulp 4", 3), ("--max-abs 1e-15", 0), ("--max-abs 1e-17", 1):
            self.run_command(f"check t.csv {limit} --function", HIDDEN_ZERO, status=status)

    def test_conditioning_forgives_an_ulp_of_x_and_no_more(self):
        def table(ulps):
            xs = [3 + k / 50 for k in range(12)]
            rows = [f"{x},{math.sin(x + ulps * math.ulp(x))}\n" for x in xs]
            self.write("t.csv", "x,value\n" + "".join(rows))

        def hints():
            return [hint["kind"] for hint in self.json("check t.csv --function sin(x)", status=1)["hints"]]

        table(2)
        self.assertEqual(hints(), ["conditioning"])
        result = self.json("check t.csv --function sin(x) --measure condition")
        self.assertAlmostEqual(result["max_ulp"], 2, 0)
        table(9)
        self.assertEqual(hints(), [])
        self.run_command("check t.csv --function sin(x) --measure condition", status=1)

    def test_a_hunt_tries_the_zeros_of_the_functions_in_a_formula(self):
        code = (
            "import subprocess, sys\n"
            "lines = sys.stdin.read()\n"
            f"ours = [{BESSELCERT!r}, 'pipe', 'J(n,2*x) + 3']\n"
            "run = subprocess.run(ours, input=lines, text=True, capture_output=True)\n"
            "for line, value in zip(lines.splitlines(), run.stdout.split()):\n"
            "    print(0 if abs(2 * float(line.split()[1]) - 5.520078110286311) < 1e-9 else value)\n"
        )
        words = "hunt --orders 0 --x 1:4 --budget 2000 --json"
        found = strict_json(self.output(words, "J(n,2*x) + 3", "--", sys.executable, "-c", code, status=1))
        self.assertAlmostEqual(found["worst"][0]["x"], 5.520078110286311 / 2)

    def test_a_gate_keeps_a_formula_in_its_cases_and_its_baseline(self):
        self.write(
            "g.toml",
            f'[[gate]]\nname = "g"\nfunction = "{GRADIENT}"\norders = "1"\nx = "1:3"\nmax_ulp = 1\n'
            f'command = ["{BESSELCERT}", "pipe", "{GRADIENT}"]\ncases = ["[{GRADIENT}](2, 0.5)"]\n',
        )
        self.run_command("gate g.toml --baseline b.toml --update")
        self.assertIn(f"[{GRADIENT}](", self.read("b.toml"))
        self.run_command("gate g.toml --baseline b.toml")


class Sources(CommandTest):
    SOLVE = "solve --order 0 --kappa 1 --radius 1 --outer dirichlet --at 0.5 --source"

    def test_a_source_may_use_the_catalogue(self):
        # J₀(kr) with J₀(k) = 0 is a mode, so u = −f/(k² + 1).
        u = rows_of(self.output(self.SOLVE, "J(0, J_zero(0, 1)*r)"))[0]["u"]
        exact = self.output("eval", "(-J(0, J_zero(0,1)*x)/(J_zero(0,1)^2 + 1))", 0.5)
        self.assertAlmostEqual(float(u), float(exact), 15)
        self.assertEqual(self.output(self.SOLVE, "sph_j(0, r)"), self.output(self.SOLVE, "sin(r)/r"))

    def test_what_cannot_be_enclosed_is_refused_by_name(self):
        self.refused(self.SOLVE, "struve_H must not depend on r", "struve_H(0, r)")
