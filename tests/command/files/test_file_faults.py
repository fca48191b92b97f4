"""Files that were once refused or misread. Every row and column must be accounted for."""
import gzip
import json
from decimal import Decimal

import numpy as np
from scipy import special

from support import CommandTest

J = "check - --function J"
# K_ratio(1/2, x) = 1 + 1/x.
RATIO = "check - --function K_ratio --order 0.5"
J0_AT_1 = "0.7651976865579666"


class Comments(CommandTest):
    def test_a_quoted_hash_is_text_and_a_bare_one_is_counted(self):
        text = f'id,order,x,value\nfirst,0,1,{J0_AT_1}\n"#2",0,2,0.9\n#3,0,3,0.9\n'
        result = self.run_command(J + " --json", stdin=text, status=1)
        self.assertEqual(json.loads(result.stdout)["rows"], 2)
        self.assertIn("skipped 1 comment that looks like a row, line 4", result.stderr)

    def test_commented_rows_are_counted_wherever_they_are(self):
        for text, count in (
            ("#2,9\n" * 40 + "4,1.25\n", 40),
            ("x value\n% 2 9\n" + "4 1.25\n" * 1000 + "# 2 9\n", 2),
            ("[[4, 1.25],\n# [2, 9],\n// [1, 9]\n]", 2),
        ):
            self.assertIn(f"skipped {count} comments that look", self.run_command(RATIO, stdin=text).stderr)

    def test_prose_draws_no_remark(self):
        text = '# run 7\nx,value\n4,1.25\n# x is large\n"# from here, by hand",\n# order 1\n8,1.125\n'
        self.assertEqual(self.run_command(RATIO, stdin=text).stderr, "")

    def test_a_second_header_must_repeat_the_first(self):
        for first, second in (
            ("# x J0", "# x J1"),
            ("x J0", "% x,K0"),
            ("# x J0", "# J0 x"),
            ("# x J_0(x)", "# x J_1(x)"),
            ("# x J0", "# x error"),
        ):
            self.refused("check -", ":3: ", stdin=f"{first}\n0 1\n{second}\n0 1\n")
        self.refused(J, "another table", stdin="# x 0 1\n0 1 0\n# x 2 3\n0 1 0\n")
        self.assertEqual(self.json("check -", stdin="# x J0\n0 1\n# x J0\n0 1\n")["rows"], 2)


class Columns(CommandTest):
    def test_the_only_column_left_holds_the_values(self):
        for header in ("x,y", "X,Y", "x,y(x)", "# x y", "x,expected", "x,true", "x,ans", "x,f(x)"):
            self.assertIn("for the values", self.run_command(RATIO, stdin=f"{header}\n4,1.25\n").stderr)
            self.run_command(RATIO, stdin=f"{header}\n4,1.2512345678901234\n", status=1)
        self.run_command("check -", stdin="function,order,x,y\nK_ratio,0.5,4,1.25\n")
        self.run_command(RATIO, stdin="x,ans_re,ans_im\n4,1.25,0\n")

    def test_a_chosen_column_is_not_taken_for_a_function(self):
        self.assertEqual(self.run_command(RATIO + " --column value=y", stdin="x,y\n4,1.25\n").stderr, "")
        result = self.run_command(RATIO + " --column value=y1", stdin="x,y1,y2\n4,1.25,0\n")
        self.assertIn("headed like Y", result.stderr)

    def test_no_column_is_guessed_among_several_or_against_its_heading(self):
        for text in ("x,a,b\n4,1.25,1.25\n", "x,K0\n4,1.25\n", "x,n=2\n4,1.25\n"):
            self.refused(RATIO, "no column 'value'", stdin=text)
        self.refused("check - --function IK --order 0", "no column 'value'", stdin="x,y\n1,2\n")

    def test_an_order_of_one_digit_is_kept_beside_longer_ones(self):
        self.assertEqual(self.json(J, stdin="x,1,10\n0,0.5,0\n", status=1)["rows"], 2)

    def test_a_table_of_20000_columns(self):
        orders = [f"J_{n}" for n in range(1, 20001)]
        self.write("a.csv", f"x,{','.join(orders)}\n0{',0' * len(orders)}\n")
        self.write("b.json", json.dumps([dict.fromkeys([*reversed(orders), "x"], 0)]))
        for name in ("a.csv", "b.json"):
            self.assertEqual(self.json(f"check {name} --function J")["rows"], len(orders))
        self.run_command("diff a.csv b.json")


class Values(CommandTest):
    def test_nan_in_calls_for_nan_out(self):
        for point in ("J,1,NaN,", "K,NaN,1,", "IK,0,1,NaN", "J,0,1+nanj,", "H1,0,NaN,", "J_zero,0,NaN,"):
            for value, status in (("NaN", 0), ("0.5", 1), ("0", 1), ("inf", 1), ("1+2j", 1)):
                text = f"function,order,x,y,value\nJ,0,1,,{J0_AT_1}\n{point},{value}\n"
                self.assertEqual(self.json("check - --html a.html", stdin=text, status=status)["rows"], 2)

    def test_complex_infinity_is_right_only_at_a_pole(self):
        for row, status in (("Y,1,0", 0), ("K,1,0", 0), ("J,1,0", 1), ("K,1,1", 1), ("I,0,1000", 1)):
            self.run_command("check -", stdin=f"{row},ComplexInfinity\n", status=status)

    def test_python_scalars_but_not_calls(self):
        for value in ("np.longdouble('1.25')", "np.clongdouble('1.25+0j')", repr(Decimal("1.25"))):
            self.run_command(RATIO, stdin=f"x,value\n4,{value}\n")
            self.run_command(RATIO, stdin=f"[[4, {value}]]")
        self.refused(RATIO, "is not a number", stdin="x,value\n4,np.sqrt(1.25)\n")

    def test_a_complex_array_as_numpy_prints_it(self):
        z = np.array([1 + 2j, 1.5 - 0.25j, -3 + 1j])
        table = np.column_stack([0 * z, z, special.jv(0, z)])
        np.save(self.folder / "a.npy", table)
        self.write("a.txt", str(table))
        self.run_command("diff a.txt a.npy --rel 1e-7")
        self.assertEqual(self.json("check a.txt --function J --printed")["rows"], 3)


class Formats(CommandTest):
    C_TABLE = """/* Values,
   by hand */
#ifndef SC_
#  define SC_(x) static_cast<T>(BOOST_JOIN(x, L))
#endif
static const std::array<std::array<typename table_type<T>::type, 2>, 3> data = {{
  // x, value
  {{ SC_(4.0), SC_( 0.125e1 ) }}, /* exact */
  {{ static_cast<T>(8), 1.125L }},
  {{ 2.0f, VALUE }},
}};
//#undef SC_
"""

    def test_an_array_in_c(self):
        right = self.C_TABLE.replace("VALUE", "T(1.5)")
        self.assertEqual(self.json(RATIO, stdin=right)["rows"], 3)
        self.run_command(RATIO, stdin=right.replace("1.5", "1.5123456789012345"), status=1)
        self.refused(RATIO, "second table", stdin=right + right)
        for value in ("sqrt(1.5)", "SC_(1.5)/2", "T(3/2)"):
            self.refused(RATIO, ":10: ", stdin=self.C_TABLE.replace("VALUE", value))

    def test_zeros_after_a_gzip_member(self):
        member = gzip.compress(b"4 1.25\n")
        words = "check a.gz --function K_ratio --order 0.5"
        (self.folder / "a.gz").write_bytes(member + bytes(100000) + member + bytes(1))
        self.assertEqual(self.json(words)["rows"], 2)
        (self.folder / "a.gz").write_bytes(member + bytes(10) + b"8 9\n")
        self.refused(words, "damaged")

    def test_zeros_are_no_evidence_of_the_kind_of_long_double(self):
        def x87(whole, padding):
            size = whole.bit_length()
            return padding << 80 | (whole and (16382 + size) << 64 | whole << (64 - size))

        rows = 5000
        fields = "[('order', '<f16'), ('x', '<f16'), ('value', '<f16')]"
        for padding in (0x7FED391C, 0x3FFF12345678):
            zero, one = (x87(n, padding).to_bytes(16, "little") for n in (0, 1))
            for layout, data in (
                (f"'<f16', 'fortran_order': True, 'shape': ({rows}, 3)", zero * 2 * rows + one * rows),
                (f"{fields}, 'fortran_order': False, 'shape': ({rows},)", (zero * 2 + one) * rows),
            ):
                header = f"{{'descr': {layout}, }}".encode().ljust(181) + b"\n"
                (self.folder / "a.npy").write_bytes(b"\x93NUMPY\1\0\xb6\0" + header + data)
                self.assertEqual(self.json("check a.npy --function J")["correctly_rounded"], rows)
