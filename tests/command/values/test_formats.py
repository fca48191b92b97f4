"""half, bfloat16, long double and binary128, through every command."""
import json
from fractions import Fraction

import numpy as np
from scipy import special

from support import BESSELCERT, CommandTest, rows_of

BITS = {"half": 11, "bfloat16": 8, "float": 24, "double": 53, "long-double": 64, "float128": 113}


def nearest(number, bits):
    """For a number from 1 to 2. Python rounds ties to even."""
    return Fraction(round(number * 2 ** (bits - 1)), 2 ** (bits - 1))


class Formats(CommandTest):
    # K_ratio(1/2, x) = 1 + 1/x.
    def test_round_gives_the_nearest_number_and_breaks_ties_to_even(self):
        for name, bits in BITS.items():
            value = Fraction(self.output(f"eval K_ratio 0.5 3 --round {name} --prove").strip())
            self.assertEqual(nearest(value, bits), nearest(Fraction(4, 3), bits), name)
            self.assertEqual(self.output(f"eval K_ratio 0.5 {2**bits} --round {name}"), "1\n", name)

    def test_round_overflows_and_underflows_with_the_format(self):
        self.assertEqual(self.output("eval I 0 14 --round half"), "inf\n")
        self.assertEqual(float(self.output("eval K 0 13 --round half")), float(np.float16(special.k0(13))))
        self.assertRegex(self.output("eval I 0 11000 --round long-double"), r"^\d\.\d{20}e\+4774$")
        # J(1, x) is just below x/2, which here is halfway between two subnormals.
        self.assertEqual(float(self.output(f"eval J 1 {3 * 2.0**-24} --round half")), 2.0**-24)

    def test_a_rounded_table_passes_in_its_format_alone(self):
        for name in ("half", "bfloat16", "long-double", "float128"):
            self.write("t", self.output(f"table J --orders 0,2.5 --x 0.1:3:0.1,{2.0**-20} --round {name}"))
            result = self.json(f"check t --type {name} --max-ulp 0.5 --prove")
            self.assertEqual((result["correctly_rounded"], result["type"]), (62, name))
        result = self.json("check t --type float128 --inputs double", status=1)
        self.assertGreater(result["max_ulp"], 1e15)

    def test_doubles_widened_are_recognised(self):
        x = np.arange(1, 30) / 8
        np.save(self.folder / "a.npy", np.column_stack([x, 1 + 1 / x]).astype(np.longdouble))
        result = self.json("check a.npy --function K_ratio --order 0.5 --type long-double", status=1)
        self.assertIn("--type double", result["hints"][0]["message"])

    def test_arrays_of_half_and_long_double(self):
        own = {11: "half", 53: "double", 64: "long-double", 113: "float128"}
        for kind in (np.float16, np.longdouble):
            table = np.array([[4, 1.25], [8, 1.125]], kind)
            np.save(self.folder / "right.npy", table)
            table[1, 1] += 3 * np.finfo(kind).eps
            np.save(self.folder / "a.npy", table.astype(table.dtype.newbyteorder("<")))
            flags = f"--type {own[np.finfo(kind).nmant + 1]} --max-ulp 2"
            for words in ("check a.npy --function K_ratio --order 0.5", "diff a.npy right.npy"):
                self.assertAlmostEqual(self.json(f"{words} {flags}", status=1)["max_ulp"], 3)

    def test_an_array_from_a_machine_whose_long_double_is_binary128(self):
        header = b"{'descr': '<f16', 'fortran_order': False, 'shape': (1, 2), }".ljust(117) + b"\n"
        four, value = 16385 << 112, (16383 << 112) + (1 << 110) + 3
        data = b"".join(bits.to_bytes(16, "little") for bits in (four, value))
        (self.folder / "a.npy").write_bytes(b"\x93NUMPY\1\0\x76\0" + header + data)
        result = self.json("check a.npy --function K_ratio --order 0.5 --type float128")
        self.assertAlmostEqual(result["max_ulp"], 3)

    def test_inputs_beyond_double(self):
        row = rows_of(self.output("table J --orders 1 --x 1e-4000 --round float128"))[0]
        self.assertLess(abs(Fraction(row["value"]) / Fraction("5e-4001") - 1), 1e-33)
        self.refused("eval J 0 1e5 --round half", "too large for a half")
        self.refused("check - --type quad", "half, bfloat16, float, double, long-double, float128")

    def test_gates_and_hunts_send_and_read_the_format(self):
        for name in ("bfloat16", "float128"):
            command = [BESSELCERT, "pipe", "K", "--round", name]
            gate = f'[[gate]]\nname = "g"\nfunction = "K"\ncommand = {json.dumps(command)}\ntype = "{name}"\n'
            self.write("g.toml", gate + 'orders = "0,1"\nx = "0.1:2:0.1"\nmax_ulp = 0.5\n')
            self.run_command(f"gate g.toml --baseline {name}.toml --update")
            self.assertEqual(self.json(f"gate g.toml --baseline {name}.toml")["gates"][0]["trend"], "same")
            hunt = f"hunt K --orders 0,1 --x 0:1e6 --budget 200 --max-ulp 0.5 --type {name} --"
            self.run_command(hunt, *command)
        self.run_command(hunt, *command[:-1], "long-double", status=1)
