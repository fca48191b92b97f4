"""Complex arguments and values, through every command. SciPy gives the outside values."""
import json
import sys

import numpy as np
from scipy import special

from support import CommandTest, rows_of

Z = np.array([1.5 + 2j, -3 + 0.5j, -2 - 4j, 0.25 - 0.125j, 6 + 1j])
CHECK = "check - --max-ulp 64 --order 2.5 --function "
SCIPY_K = """
import sys
from scipy import special
for line in sys.stdin:
    order, z = float(line.split()[0]), complex(line.split()[1])
    value = special.kv(order, z) * (1 + (1e-9 if {fault} else 0))
    print({shown})
"""


def command(fault="False", shown="value"):
    return [sys.executable, "-c", SCIPY_K.format(fault=fault, shown=shown)]


def table(x, values, form="{} {}"):
    return "".join(form.format(z, value) + "\n" for z, value in zip(x, values))


class Values(CommandTest):
    def test_eval_takes_every_spelling(self):
        for spelling in ("1.5+2j", "(1.5 + 2i)", "1.5 + 2*I", "(1.5,2)"):
            value = complex(self.output("eval K 2.5", spelling))
            self.assertAlmostEqual(value, special.kv(2.5, 1.5 + 2j), places=14)

    def test_the_sign_of_zero_chooses_the_side_of_the_cut(self):
        for sign in (1, -1):
            value = complex(self.output(f"eval K 0 -1{'+' if sign > 0 else '-'}0j"))
            self.assertAlmostEqual(value, special.k0(1) - sign * np.pi * special.i0(1) * 1j, places=14)
        self.refused("eval K 0 -1", "real")
        self.refused("eval J 0 1+1j --type double", "--round double")
        self.refused("eval I_ratio 0 1+1j", "real x")

    def test_tables_have_further_columns_only_when_needed(self):
        self.assertNotIn("imag", self.output("table K --orders 0 --x 1"))
        words = "table K --orders 0,2.5 --x 2,-1-0j,1.5+2j"
        text = self.output(words)
        self.assertTrue(text.startswith("function,order,x,y,value,x_imag,value_imag\n"))
        self.assertEqual([row["x_imag"] for row in rows_of(text)], ["", "-0.0", "2"] * 2)
        self.assertEqual(self.output("table --points -", stdin=text), text)
        for form in ("csv", "json"):
            result = self.json(
                "check - --max-ulp 0.5 --measure parts", stdin=self.output(words, "--format", form)
            )
            self.assertEqual(result["correctly_rounded"], 6)
        self.assertEqual(len(rows_of(self.output("table H1 --orders 0 --x 1:3 --x-imag -1,1"))), 6)

    def test_generated_code_holds_both_parts(self):
        words = "table H1_scaled --orders 1 --x 1.5+2j --format"
        generated = {}
        exec(self.output(words, "python"), generated)
        row = generated["rows"][0]
        self.assertAlmostEqual(complex(row.value, row.value_imag), special.hankel1e(1, 1.5 + 2j), places=14)
        self.write("t.hpp", self.output(words, "cpp"))
        self.write("m.cpp", '#include "t.hpp"\nstatic_assert(besselcert_table::rows[0].x_imag == 2);\n')
        self.execute(["g++", "-std=c++17", "-fsyntax-only", "m.cpp"])
        program = "use besselcert_table\nprint '(a, es25.16)', rows(1)%function, rows(1)%value_imag\nend\n"
        self.write("t.f90", self.output(words, "fortran") + program)
        self.execute(["gfortran", "t.f90", "-o", "t"])
        name, value = self.execute(["./t"]).stdout.split()
        self.assertEqual((name, float(value)), ("H1_scaled", row.value_imag))


class Judging(CommandTest):
    def hints(self, function, x, values, order=2.5):
        result = self.json(f"check - --function {function} --order {order}", stdin=table(x, values), status=1)
        return [hint["kind"] for hint in result["hints"]]

    def test_results_are_judged_alike_however_they_are_saved(self):
        values = special.kv(2.5, Z)
        texts = [
            table(Z, values),
            table(Z, values, "({0.real},{0.imag}) ({1.real},{1.imag})"),
            table(Z, values, "{0.real} + {0.imag}i\t{1}").replace("+ -", "- "),
            "Re(z),Im(z),re,im\n" + table(Z, values, "{0.real},{0.imag},{1.real},{1.imag}"),
        ]
        errors = {self.json(CHECK + "K", stdin=text)["max_ulp"] for text in texts}
        np.save(self.folder / "a.npy", np.column_stack([np.full(5, 2.5), Z, values]))
        errors.add(self.json("check a.npy --function K --max-ulp 64")["max_ulp"])
        self.assertEqual(len(errors), 1)

    def test_a_small_part_counts_only_by_parts(self):
        # H1(1/2, x) = sqrt(2/(pi x)) (sin x - i cos x), whose real part is tiny near pi.
        exact = np.sqrt(2) / np.pi * (np.sin(np.pi) + 1j)
        words = "check - --function H1 --order 0.5"
        self.run_command(words + " --measure parts", stdin=table([np.pi], [exact]))
        self.run_command(words, stdin=table([np.pi], [exact.imag * 1j]))
        self.run_command(words + " --measure parts", stdin=table([np.pi], [exact.imag * 1j]), status=1)
        result = self.json(words, stdin=table([np.pi], [exact + 300 * 2.0**-54 * (0.6 + 0.8j)]), status=1)
        self.assertAlmostEqual(result["max_ulp"], 300, delta=2)
        self.run_command(words, stdin=table([np.pi], [exact.real]), status=1)

    def test_mix_ups_are_named(self):
        self.assertEqual(self.hints("H1", Z, special.hankel2(2.5, Z)), ["swapped_hankel"])
        self.assertEqual(self.hints("K", Z, special.kve(2.5, Z)), ["scaled"])
        cut = -np.arange(1, 6) + 0j
        self.assertEqual(self.hints("K", cut, np.conj(special.kv(2, cut)), 2), ["other_side_of_cut"])
        self.assertEqual(self.hints("K", Z, special.kv(2.5, Z) * (1 + 1e-9)), [])

    def test_nan_is_right_where_there_is_no_real_value(self):
        self.run_command(CHECK + "J", stdin="-1 nan\n")
        self.assertEqual(
            self.json(CHECK + "J", stdin="-1 0.05\n", status=1)["failures"], {"no real value": 1}
        )
        self.run_command(CHECK + "J", stdin="1 nan\n", status=1)
        self.run_command(CHECK + "J", stdin="inf 0\n")

    def test_a_pole_may_be_a_complex_infinity(self):
        for row, status in (
            ("0+0j inf+nanj", 0),
            ("0+0j -inf+nanj", 1),
            ("0+0j nan+nanj", 1),
            ("1j inf+nanj", 1),
        ):
            self.run_command(CHECK + "K", stdin=row + "\n", status=status)

    def test_an_empty_part_is_nan_off_the_real_axis(self):
        head = "x,x_imag,value,value_imag\n"
        value = -float(special.iv(2, 1))  # J(2, i) is real
        for part, status in (("0", 0), ("", 1)):
            self.run_command(
                "check - --function J --order 2", stdin=f"{head}0,1,{value!r},{part}\n", status=status
            )
        self.run_command("check - --function I --order 2", stdin=f"{head}1,0,{-value!r},\n")

    def test_diff_joins_the_parts(self):
        self.write("b", self.output("table K --orders 2.5 --x", ",".join(str(z).strip("()") for z in Z)))
        for error, status in ((0, 0), (1e-12j, 1)):
            self.write("a", "function order x value\n" + table(Z, special.kv(2.5, Z) + error, "K 2.5 {} {}"))
            self.run_command("diff a b --max-ulp 64", status=status)

    def test_a_gate_and_a_hunt_over_a_box(self):
        gate = (
            '[[gate]]\nname = "g"\nfunction = "K"\norders = 2.5\nx = "1:3"\nx_imag = "-1,2"\nmax_ulp = 64\n'
        )
        for code, status in (
            (command(), 0),
            (command(shown="value.real, value.imag"), 0),
            (command("z.imag < 0"), 1),
        ):
            self.write("g.toml", gate + f'cases = ["K(2.5, -3+0.5j)"]\ncommand = {json.dumps(code)}\n')
            self.run_command("gate g.toml --baseline b.toml --update", status=status)
        hunt = "hunt K --orders 2.5 --x 1-2j:5+3j --budget 48 --max-ulp 1000 --json --"
        self.run_command(hunt, *command())
        worst = json.loads(self.output(hunt, *command("z.imag > 2"), status=1))["worst"][0]
        self.assertTrue(2 < worst["x_imag"] <= 3 and 1 <= worst["x"] <= 5)
