"""Each command that judges values gives the answers of tests/data/hard_rows.csv, and no empty pass."""
import json

from scipy import special

from support import ROOT, CommandTest, rows_of

ROWS = rows_of((ROOT / "tests/data/hard_rows.csv").read_text())
STATUS = {"pass": 0, "fail": 1}


def printing(text):
    return ["awk", f'{{print "{text}"}}']


def gate(name, **keys):
    return "[[gate]]\n" + "".join(f"{key} = {json.dumps(v)}\n" for key, v in dict(keys, name=name).items())


class HardRows(CommandTest):
    def assert_answer(self, row, verdict, ulp):
        self.assertEqual(verdict, row["verdict"])
        self.assertAlmostEqual(float(ulp), float(row["ulp"]), places=9)

    def test_check_and_hunt(self):
        for row in ROWS:
            self.write("row.csv", "function,order,x,value\n{function},{order},{x},{value}\n".format(**row))
            options = " --type {type} --max-ulp {limit} --measure ulp".format(**row)
            hunt = "hunt {function} --orders {order} --x={x}:{x}".format(**row)
            code = ["--", *printing(row["value"])]
            runs = [("check row.csv", []), ("check row.csv --prove", []), (hunt + " --budget 1", code)]
            if row["type"] != "double":
                runs.append((hunt + " --exhaustive", code))
            for words, more in runs:
                with self.subTest(words=words, row=row):
                    result = self.json(words + options, *more, status=STATUS[row["verdict"]])
                    self.assert_answer(row, result["verdict"], result["max_ulp"])
                    if "correctly_rounded" in result:
                        self.assertEqual(result["correctly_rounded"], int(row["rounded"]))
                    self.assertEqual(result["confirmed"], 0 if "cut" in row["why"] else 1)

    def test_gates(self):
        gates = [
            gate(
                str(i),
                function=row["function"],
                orders=row["order"],
                x=row["x"],
                type=row["type"],
                max_ulp=float(row["limit"]),
                command=printing(row["value"]),
            )
            for i, row in enumerate(ROWS)
        ]
        self.write("gates.toml", "".join(gates))
        results = self.json("gate gates.toml", status=1)["gates"]
        self.assertEqual(len(results), len(ROWS))
        for row, result in zip(ROWS, results):
            with self.subTest(row=row):
                self.assert_answer(row, result["verdict"], result["error"])

    def test_both_hunts_hold_a_complex_result_against_the_value_above_the_cut(self):
        right = f"{special.y0(1)}+{2 * special.j0(1)}j"
        for how in (" --budget 1", " --exhaustive"):
            for x, value, status in [("-1", right, 0), ("-1", "42+42j", 1), ("1", right, 1)]:
                with self.subTest(how=how, x=x, value=value):
                    words = f"hunt Y --orders 0 --x={x}:{x} --type half{how}"
                    self.json(words, "--", *printing(value), status=status)
        words = "hunt Y --orders 0 --x=-2:-1 --type half --exhaustive"
        result = self.json(words, "--", *printing("42+42j"), status=1)
        self.assertEqual((result["failed"], result["worst"][0]["value_imag"]), (1025, 42))

    def test_a_range_beyond_the_format_is_refused(self):
        for how in (" --budget 1", " --exhaustive"):
            for x in ("1e39:1e40", "-1e40:-1e39", "1e-60:1e-50"):
                self.refused(f"hunt j0 --x={x} --type float{how}", "no float lies", "--", *printing(0))


class EmptyPasses(CommandTest):
    def test_a_gate_that_zeros_would_pass_is_undecided(self):
        for keys in ({"printed": True, "max_ulp": 0}, {"max_ulp": 1e300}):
            self.write("g.toml", gate("K", function="K", command=printing(0), orders="0", x="1:100", **keys))
            self.assertIn("zeros would have passed", self.output("gate g.toml", status=3))

    def test_values_get_a_note(self):
        for x, value, empty in [(800, 0, True), (1, special.k0(1), False)]:
            self.write("k.csv", f"function,order,x,value\nK,0,{x},{value}\n")
            self.assertEqual(self.json("check k.csv")["zeros_would_pass"], empty)
            report = self.output("check k.csv")
            self.assertEqual("zeros would have passed" in report, empty)
            self.assertIn("Confirmed by Arb: 1 true value", report)

    def test_so_does_a_comparison(self):
        self.write("a.csv", "u\n1e-9\n2e-9\n")
        for tolerance, empty in [("1e-6", True), ("1.5e-9", False)]:
            self.assertEqual(self.json(f"diff a.csv a.csv --abs {tolerance}")["zeros_would_pass"], empty)
