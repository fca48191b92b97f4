"""Hard grids, and tables with the bounds of what `check` would pass."""
import math
import os
import re
import shlex
import shutil
import sys
from fractions import Fraction

from support import BESSELCERT, ROOT, CommandTest, rows_of, strict_json

C = [os.environ.get("CXX", "c++"), "-x", "c"]
# The precision, and the exponents of the least normal number and of the first to overflow.
FORMATS = {
    "half": (11, -14, 16),
    "bfloat16": (8, -126, 128),
    "float": (24, -126, 128),
    "double": (53, -1022, 1024),
    "long-double": (64, -16382, 16384),
    "float128": (113, -16382, 16384),
}


def outer_neighbour(text, side, name):
    """In hexadecimal, the next number of the format above (side 1) or below, or None past infinity."""
    precision, least, overflow = FORMATS[name]
    if "inf" in text:
        sign = "-" if text[0] == "-" else ""
        return None if float(text) * side > 0 else f"{sign}{2**precision - 1:#x}p{overflow - precision}"
    x = side * Fraction(text)
    twos = max(abs(x.numerator).bit_length() - x.denominator.bit_length() - 2, least) - precision + 1
    twos = twos if x else least - precision + 1
    while abs(round(x / Fraction(2) ** twos)) >= 2**precision:
        twos += 1
    steps = round(x / Fraction(2) ** twos)
    if steps == -(2 ** (precision - 1)) and twos > least - precision + 1:
        steps, twos = 2 * steps, twos - 1
    if (steps + 1) * Fraction(2) ** twos >= Fraction(2) ** overflow:
        return str(side * math.inf)
    return f"{side * (steps + 1):#x}p{twos}"


def edge_points(name):
    """Values at and beside powers of two, among and below the subnormals, and around overflow."""
    precision, least, overflow = FORMATS[name]
    # In the wide formats, J₁ of the very least number is too near a tie for its value to be rounded.
    last = (1 if precision <= 53 else 2) - precision
    tiny = [f"0x1p{least + twos}" for twos in (2, 1, 0, -3, last)]
    points = [("J", n, x) for n in (0, 1, 2) for x in ["0", "0x1p-5", *tiny, *("-" + x for x in tiny)]]
    # K₁(x) is a little below 1/x.
    near = [f"{2 ** (precision - 3) + k:#x}p{3 - overflow - precision}" for k in (-1, 0, 1, 2)]
    points += [("K", 1, x) for x in ["0", *near, *tiny]] + [("Y", 1, x) for x in ["0", *near]]
    points += [("J", 0, "2.404825557695773"), ("log_I", 0, "0"), ("log_K", 1, "0.7"), ("I", 0, "12000")]
    return "function,order,x\n" + "".join(f"{f},{n},{x}\n" for f, n, x in points)


class Bounds(CommandTest):
    def assert_those_of_check(self, name, rule):
        self.write("points.csv", edge_points(name))
        table = rows_of(self.output(f"table --points points.csv --round {name} {rule}"))
        lines, expected = ["function,order,x,value"], []
        for row in table:
            for key, side in [("low", -1), ("high", 1)]:
                for value, passes in [(row[key], True), (outer_neighbour(row[key], side, name), False)]:
                    if value:
                        lines.append(f"{row['function']},{row['order']},{row['x']},{value}")
                        expected.append((lines[-1], passes))
        self.write("tried.csv", "\n".join(lines))
        self.run_command(f"check tried.csv --type {name} --inputs {name} {rule} --rows rows.csv", status=1)
        passed = [row["failure"] == "none" for row in rows_of(self.read("rows.csv"))]
        self.assertEqual(list(zip(lines[1:], passed)), expected)

    def test_they_pass_and_their_outer_neighbours_fail(self):
        sys.set_int_max_str_digits(0)
        for name in FORMATS:
            for rule in ["0.5", "4", "2.7 --measure envelope", "1e17"]:
                with self.subTest(name=name, rule=rule):
                    self.assert_those_of_check(name, "--max-ulp " + rule)

    def test_by_hand(self):
        def bounds(words):
            row = rows_of(self.output("table " + words))[0]
            return float(row["low"]), float(row["high"])

        # J₀(0) is 1, and J₀(1e-30) just below it, where the spacing is half as wide.
        self.assertEqual(bounds("J --orders 0 --x 0 --max-ulp 2"), (1 - 2**-51, 1 + 2**-51))
        self.assertEqual(bounds("J --orders 0 --x 1e-30 --max-ulp 2"), (1 - 2**-52, 1))
        self.assertEqual(bounds("I --orders 0 --x 800 --max-ulp 2"), (math.inf, math.inf))
        low, high = bounds("J --orders 0 --x 1 --max-ulp 0")
        self.assertEqual(low, math.nextafter(high, 1))

    def test_a_float_table_has_float_inputs(self):
        row = rows_of(self.output("table J --orders 0 --x 0.1 --round float --max-ulp 1"))[0]
        self.assertEqual(float(row["x"]), 13421773 / 2**27)

    def test_every_format_has_the_same(self):
        words = "table K --orders 1 --x 0,1,720,800 --max-ulp 3"
        expected = [float(row[key]) for row in rows_of(self.output(words)) for key in ("low", "high")]
        table = strict_json(self.output(words + " --format json"))["rows"]
        self.assertEqual([float(row[key]) for row in table for key in ("low", "high")], expected)
        show = 'printf("%.17g %.17g ", {0}[i].low, {0}[i].high);'
        loop = '#include <stdio.h>\n#include "t.h"\n'
        loop += "int main(void) {{ for (int i = 0; i < 4; ++i) " + show + " }}"
        fortran = "use besselcert_table\nprint '(es26.17e3)', (rows(i)%low, rows(i)%high, i = 1, 4)\nend"
        for language, file, program, build in [
            ("python", "t.py", "from t import rows\nfor r in rows: print(r.low, r.high)", None),
            ("c", "t.h", loop.format("besselcert_table_rows"), [*C, "-std=c99", "-Wall", "-Werror"]),
            ("cpp", "t.h", loop.format("besselcert_table::rows"), [C[0], "-x", "c++", "-std=c++17"]),
            ("fortran", "t.f90", fortran, ["gfortran", "t.f90"]),
        ]:
            with self.subTest(language=language):
                self.write(file, self.output(f"{words} --format {language}"))
                self.write("main.f90", program)
                if build:
                    self.execute([*build, "main.f90", "-o", "main"])
                printed = self.execute(["./main"] if build else [sys.executable, "main.f90"]).stdout
                self.assertEqual([float(word) for word in printed.split()], expected)

    def test_check_and_diff_read_them(self):
        for file in ["csv", "json"]:
            words = f"table K --orders 0:2 --x hard:0:800:30 --max-ulp 3 --format {file}"
            self.run_command(f"{words} -o t.{file}")
            self.assertEqual(self.json(f"check t.{file}")["rows"], 90)
        self.run_command("diff t.csv t.json")

    def test_bad_settings(self):
        self.refused("table H1 --orders 0 --x 1 --max-ulp 1", "needs real values")
        self.refused("table J --orders 0 --x 1 --measure envelope", "--measure needs --max-ulp")
        self.refused("table J --orders 0 --x 1 --max-ulp -1", "at least 0")
        self.refused("table J --orders 0 --x 1 --round float128 --format c", "C has no standard type")

    def test_the_examples(self):
        for name, steps in [
            ("test_j.c", [[*C, "test_j.c", "-lm"], ["./a.out"]]),
            ("test_j.py", [[sys.executable, "-m", "pytest", "-q", "test_j.py"]]),
        ]:
            shutil.copy(ROOT / "examples/bounds" / name, self.folder)
            command = re.search("besselcert (table .*)", self.read(name).replace("\\\n#", ""))[1]
            for step in [[BESSELCERT, *shlex.split(command)], *steps]:
                self.execute(step)
        self.write("test_j.c", self.read("test_j.c").replace("row.x)", "(float)row.x)"))
        self.execute([*C, "test_j.c", "-lm"])
        self.execute(["./a.out"], status=-6)


class HardGrids(CommandTest):
    def points(self, words, order="0"):
        return [float(row["x"]) for row in rows_of(self.output("table " + words)) if row["order"] == order]

    def test_each_order_has_its_own_hard_places(self):
        for order, zero in [("0", 2.404825557695773), ("1", 3.8317059702075125)]:
            x = self.points("J --orders 0,1 --x hard:0.5:50:40", order)
            self.assertEqual((len(x), x[0], x[-1], x), (40, 0.5, 50, sorted(set(x))))
            self.assertIn(zero, x)

    def test_the_edge_of_overflow_is_that_of_the_format(self):
        for name, edge in [("double", 713.987), ("float", 91.9)]:
            x = self.points(f"I --orders 0 --x hard:1:1000:60 --round {name}")
            self.assertLess(min(abs(point - edge) for point in x), 0.01)

    def test_short_ranges(self):
        self.assertEqual(self.points("J_zero --orders 0 --x hard:1:70:70"), list(range(1, 71)))
        self.assertEqual(len(set(self.points("J --orders 0 --x hard:-4:-1:2049 --round half"))), 2049)
        self.refused("table J --orders 0 --x hard:-4:-1:2050 --round half", "holds only 2049")

    def test_threads_change_nothing(self):
        words = "table K_scaled --orders 0:4 --x 7,hard:1:1e4:9000 --type double"
        self.assertEqual(self.output(words), self.output(words + " --threads 1"))

    def test_a_gate_finds_what_an_even_grid_misses(self):
        gate = '[[gate]]\nname = "j0"\nfunction = "j0"\nlibrary = "libm.so.6"\nsymbol = "j0"\nmax_ulp = 1e4\n'
        for grid, status in [("lin", 0), ("hard", 1)]:
            self.write("gates.toml", f'{gate}x = "{grid}:1:50:40"\n')
            self.run_command("gate gates.toml", status=status)

    def test_bad_grids(self):
        for words, complaint in [
            ("--orders 0 --x hard:1:2", "is not hard:A:B:COUNT"),
            ("--orders 0 --x hard:2:1:5", "ascend"),
            ("--orders 0 --x hard:1:2:0", "no points"),
            ("--orders 0 --x hard:1:2:2000000", "limit"),
            ("--orders hard:1:2:5 --x 1", "only a function's x"),
        ]:
            self.refused("table J " + words, complaint)
