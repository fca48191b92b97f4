"""Files as people save them, and verdicts that must be earned. The inputs are in tests/data/faults."""
import gzip
import json
import subprocess
import sys
import xml.etree.ElementTree as ElementTree

import numpy as np
import pandas as pd
from scipy import special

from support import BESSELCERT, ROOT, CommandTest, rows_of

FAULTS = ROOT / "tests/data/faults"
X = np.geomspace(0.1, 30, 25)
FRAME = pd.DataFrame({"order": 2, "x": X, "value": special.ive(2, X)})
CHECK = "check --function I_scaled --max-ulp 64"


def hints(result):
    return [hint["kind"] for hint in result["hints"]]


class Accounting(CommandTest):
    def test_failed_rows_at_the_top_are_no_titles(self):
        self.refused("check --function K --order 10", "stars_first.txt:1:", FAULTS / "stars_first.txt")
        self.refused("check --function K", "message_first.txt:1:", FAULTS / "message_first.txt")
        self.refused("diff", "stars_first.txt:1:", *[FAULTS / "stars_first.txt"] * 2)
        self.write("g.toml", f'[[gate]]\nname = "g"\nfunction = "K"\nfile = "{FAULTS}/message_first.txt"\n')
        self.run_command("gate g.toml", status=2)
        self.refused("check - --function K", ":1: this starts like", stdin="0 1 error\nn x value\n0 2 0.1\n")

    def test_titles_and_ignored_columns_are_named(self):
        text = "Run 7\n2026 results\nx,value,seconds,note\n[m],[-],[s],\n4,1.25,3,a\n"
        errors = self.run_command("check - --function K_ratio --order 0.5", stdin=text).stderr
        self.assertIn("skipped 3 title lines, from line 1", errors)
        self.assertIn("ignored the columns 'seconds', 'note'", errors)

    def test_two_columns_for_one_role(self):
        file = FAULTS / "two_value_columns.csv"
        self.refused("check", "'value' and 'computed'; rename one, or choose with --column", file)
        self.assertEqual(self.json("check --column value=computed", file, status=1)["failed"], 6)
        self.assertIn(
            "ignored the column 'computed'", self.run_command("check --column value=5", file).stderr
        )
        self.refused(
            "check - --function K", "'value' and 'K'", stdin="n,x,value,K\n0,1,0.42102443824070834,9"
        )
        self.refused("check --column valeu=computed", "the roles are", file)
        self.write("g.toml", f'[[gate]]\nname = "g"\nfile = "{file}"\n')
        self.assertIn('column = "value=computed"', self.run_command("gate g.toml", status=2).stderr)

    def test_imaginary_parts_are_never_dropped(self):
        self.run_command("check", FAULTS / "imaginary_columns.csv", status=1)
        text = "n,n_imag,x,value\n0,1,1,0.42102443824070834\n"
        self.refused("check - --function K", "'n_imag' is an imaginary part", stdin=text)

    def test_dropped_digits_and_range_are_pointed_out(self):
        result = self.run_command("check --function J --max-ulp 0.5", FAULTS / "long_double.csv")
        self.assertIn("long_double.csv:2: values from here on have more digits than a double", result.stderr)
        result = self.json("check --function J --type long-double", FAULTS / "long_double.csv", status=1)
        self.assertAlmostEqual(result["max_ulp"], 740, delta=5)
        self.assertIn(
            "beyond the range", self.run_command("check - --function I", stdin="0 800 1e400").stderr
        )
        self.run_command("check - --function I --printed", stdin="0 800 1e400", status=1)
        self.run_command("check - --function K --printed", stdin="0 2000 1.0e-400", status=1)
        np.savetxt(self.folder / "a", FRAME)
        self.assertEqual(self.run_command(CHECK, "a").stderr, "")

    def test_labels_from_pandas(self):
        self.refused("check --function I", "header that pandas gives", FAULTS / "pandas_default_header.csv")
        self.refused("check --function I", "no column 'x'", FAULTS / "pandas_index_column.csv")
        self.run_command("check --function I --column x=t", FAULTS / "pandas_index_column.csv")
        self.assertEqual(self.json(CHECK, "-", stdin=pd.DataFrame(FRAME.values).to_csv())["rows"], 25)
        self.run_command("check - --function J --order 0", stdin="0,1\n1,0.7651976865579666\n")
        result = self.json("check --function I_scaled --max-ulp 64", FAULTS / "pandas_nan.csv", status=1)
        self.assertEqual(result["failures"], {"NaN": 2})

    def test_unsupported_rows_are_skipped_only_on_request(self):
        beyond = "K_ratio,1e9,1,2\nK_ratio,0.5,-1,2\n"
        self.refused("check -", "--skip-unsupported", stdin="K_ratio,0.5,4,1.25\n" + beyond)
        result = self.json("check - --skip-unsupported", stdin="K_ratio,0.5,4,1.25\n" + beyond)
        self.assertEqual((result["rows"], result["skipped"]), (1, 2))
        self.run_command("check - --skip-unsupported", stdin="K_ratio,0.5,4,1.26\n" + beyond, status=1)
        self.assertEqual(self.json("check - --skip-unsupported", stdin=beyond, status=3)["skipped"], 2)
        self.refused("check - --skip-unsupported", "'oops'", stdin=beyond + "K_ratio,1e9,1,oops\n")


class ShortPrinting(CommandTest):
    def test_default_formats_leave_it_undecided(self):
        for name in ("r_15_digits.csv", "matlab_8_digits.txt", "pandas_records.json"):
            result = self.json("check --function I", FAULTS / name, status=3)
            self.assertEqual(hints(result), ["few_digits"] + ["rounded_x"] * (name[0] != "p"), name)
            self.assertIn("17 significant digits", result["hints"][0]["message"])
        self.run_command(CHECK, "-", stdin=FRAME.to_json(), status=3)
        x = 0.1 * np.arange(1, 300)
        np.savetxt(self.folder / "a", np.column_stack([x, special.iv(0, x)]), fmt="%.15g")
        self.run_command("check a --function I --order 0 --max-ulp 16", status=3)

    def test_a_wrong_value_fails_however_it_is_printed(self):
        for x_form, value_form, error in [
            ("%.8g", "%.8g", 1e-5),
            ("%.15g", "%.15g", 1e-11),
            ("%.6f", "%.6f", 1e-3),
            ("%.8g", "%.17g", 1e-5),
        ]:
            spoiled = FRAME[["x", "value"]].values.copy()
            spoiled[17, 1] *= 1 + error
            np.savetxt(self.folder / "a", spoiled, fmt=[x_form, value_form])
            result = self.json(CHECK + " a --order 2", status=1)
            self.assertEqual((result["failed"], result["worst"][0]["line"]), (1, 18))
            self.assertLessEqual(set(hints(result)), {"few_digits", "rounded_x"})

    def test_exact_short_inputs_excuse_nothing(self):
        x = np.round(np.linspace(10, 11, 30), 4)
        one_wrong = special.ive(2, x) * (1 + 1e-6 * (np.arange(30) == 7))
        for values in (special.ive(2, x) * (1 + 1e-11), one_wrong):
            np.savetxt(self.folder / "a", np.column_stack([x, values]), fmt=["%g", "%.17g"])
            self.run_command(CHECK + " a --order 2", status=1)

    def test_one_row_in_full_excuses_nothing(self):
        for x in (0.125, 0.25, 2, 4, 2.0**-20):  # K_ratio(1/2, x) = 1 + 1/x
            for ulps in range(12, 18):
                row = f"0.5 {x} {1 + 1 / x + ulps * np.spacing(1 + 1 / x):.17g}"
                self.run_command("check - --function K_ratio", stdin=row, status=1)

    def test_floats_at_short_inputs(self):
        words = ("check --function J --type float", FAULTS / "float_short_x.csv")
        self.assertEqual(hints(self.json(*words, status=3)), ["float_inputs"])
        self.run_command(*words, "--inputs", "float")
        self.write("a", words[1].read_text() + "0,1.01,0.7608\n0,7.0000001,0.31\n")
        self.run_command(words[0], "a", status=1)

    def test_an_underflow_draws_no_hint(self):
        self.assertEqual(
            hints(self.json("check - --function J", stdin="1 1e-60 0\n1 1e-70 0\n", status=1)), []
        )

    def test_a_published_table(self):
        self.assertEqual(self.json("check --printed", FAULTS / "wide.csv")["rows"], 87)
        text = (FAULTS / "wide.csv").read_text()
        self.run_command("check - --function I --printed", stdin=text.replace("I0,I1,I2", "0,1,2"))
        result = self.json("check - --printed", stdin=text.replace("1.516938400", "1.516938401"), status=1)
        worst = result["worst"][0]
        self.assertEqual((result["failed"], worst["line"], worst["order"]), (1, 4, 1))
        self.run_command("check -", stdin=text, status=3)
        row = "0 1 0.765197686557966551449717526102663220909"
        self.run_command("check - --function J --printed --max-ulp 0", stdin=row + "3")
        self.run_command("check - --function J --printed --max-ulp 0", stdin=row + "2", status=1)


class Formats(CommandTest):
    def test_json_in_every_layout(self):
        exact = pd.DataFrame({"order": 0.5, "x": [1, 2, 4, 8], "value": [2, 1.5, 1.25, 1.125]})
        for frame, status in ((exact, 0), (exact.replace(1.25, 1.75), 1), (exact.replace(1.25, np.nan), 1)):
            texts = [
                frame.to_json(orient=layout) for layout in ("records", "columns", "index", "split", "table")
            ]
            texts += [
                frame.to_json(orient="records", lines=True),
                json.dumps(frame.to_dict("list"), indent=2),
                frame.to_json(orient="values"),
                str(frame.values),
                str(frame.values.tolist()),
            ]
            for text in texts:
                result = self.json("check - --function K_ratio", stdin=text, status=status)
                self.assertEqual((result["rows"], result["failed"]), (4, status), text)
        self.refused("check - --function K_ratio", "cut off", stdin=exact.to_json(orient="records")[:-1])

    def test_our_own_tables_gzipped(self):
        table = "table IK --orders 0,2.5 --x 1,2 --y 3 --digits 30"
        self.write("t.csv", self.output(table))
        (self.folder / "t.json.gz").write_bytes(gzip.compress(self.output(table + " --format json").encode()))
        self.assertEqual(self.json("check t.json.gz")["rows"], 4)
        self.run_command("diff t.json.gz t.csv --abs 0")
        self.assertEqual(self.output("table --points t.json.gz --digits 30"), self.read("t.csv"))

    def test_archives_are_named(self):
        np.savez(self.folder / "a.npz", X)
        self.refused("check a.npz", ".npz archive; save the one array with numpy.save")
        (self.folder / "a.xlsx").write_bytes(b"PK\3\4" + bytes(26) + b"[Content_Types].xml")
        self.refused("check a.xlsx", "spreadsheet (.xlsx")

    def test_mathematica_and_fortran(self):
        self.assertEqual(self.json("check --function I --max-ulp 16", FAULTS / "mathematica.tsv")["rows"], 15)
        for text in (
            "{1/2, 2.5*^-1, 5.`20.}",
            "{{1/2, 4, 5/4},\n {1/2, 2, 1.5`}}",
            " 'K_ratio  '  0.5 4.0 1.25D0",
        ):
            self.run_command("check - --function K_ratio", stdin=text)

    def test_names_from_other_libraries(self):
        rows = [("iv", 2, special.iv(2, 3)), ("BesselK", 2, special.kv(2, 3)), ("i1e", "", special.i1e(3))]
        text = "function,order,x,value\n" + "".join(f"{name},{n},3,{value!r}\n" for name, n, value in rows)
        self.assertEqual(self.json("check - --max-ulp 16", stdin=text)["rows"], 3)
        self.refused("check -", "not that of its function's name", stdin="j0,1,3,0.3390589585259365")

    def test_zeros_indexed_by_n(self):
        self.run_command(
            "check - --function J_zero --order 0.5", stdin=f"n,value\n1,{np.pi}\n2,{2 * np.pi}\n"
        )

    def test_arrays_with_padding_names_and_large_integers(self):
        kinds = np.dtype([("function", "U9"), ("order", "i1"), ("x", "f8"), ("value", "f8")], align=True)
        np.save(self.folder / "a.npy", np.array([("I_scaled", *row) for row in FRAME.values], kinds))
        self.assertEqual(self.json("check a.npy --max-ulp 64")["rows"], 25)
        np.save(self.folder / "b.npy", np.array([2**62]))
        np.save(self.folder / "c.npy", np.array([2**62 + 1]))
        self.assertEqual(self.json("diff b.npy c.npy --abs 0.5", status=1)["columns"][0]["max_abs"], 1)


class Diff(CommandTest):
    def test_tolerances_go_by_what_is_written(self):
        for ours, theirs, flags, status in [
            ("inf", "1e400", "--rel 1e-30", 1),
            ("inf", "1e400", "", 0),
            ("1e-400", "3e-500", "--rel 1e-30", 1),
            ("2.3", "2", "--abs 0.3", 0),
            ("0.1", "0.10000000000000001", "--rel 1e-30", 1),
        ]:
            self.write("a", ours)
            self.write("b", theirs)
            self.run_command(f"diff a b {flags}", status=status)

    def test_an_empty_column_is_no_difference(self):
        self.write("a", "function,order,x,value\nK_ratio,0.5,4,1.25\n")
        self.write("b", self.output("table K_ratio --orders 0.5 --x 4"))
        self.run_command("diff a b")
        self.write("b", self.read("b").replace(",,", ",4,"))
        self.run_command("diff a b", status=1)


class Outputs(CommandTest):
    def test_generated_doubles_are_rounded_once(self):
        table = "table J --orders 0 --x lin:1:50:300"
        generated = {}
        exec(self.output(table + " --digits 17 --format python"), generated)
        nearest = [float(row["value"]) for row in rows_of(self.output(table + " --prove"))]
        self.assertEqual([row.value for row in generated["rows"]], nearest)
        self.assertNotEqual([float(row.text) for row in generated["rows"]], nearest)

    def test_standard_output_is_appended_to(self):
        self.write("log", "before\n")
        with open(self.folder / "log", "a") as log:
            words = "table J --orders 0 --x 0 --digits 2 -o /dev/stdout".split()
            subprocess.run([BESSELCERT, *words], stdout=log, check=True)
        self.assertEqual(self.read("log"), "before\nfunction,order,x,y,value\nJ,0,0,,1.0\n")

    def test_a_negative_number_without_its_zero(self):
        self.assertEqual(self.output("eval J 1 -.5"), "-" + self.output("eval J 1 0.5"))


class Gates(CommandTest):
    # A correctly rounded float function: it rounds what it is given, as a C cast would.
    FLOAT_J0 = (
        "import sys, numpy as np, scipy.special as s\n"
        "for line in sys.stdin: print(float(np.float32(s.jv(0, float(np.float32(line.split()[1]))))))"
    )

    def write_gate(self, more, name="g"):
        command = json.dumps([sys.executable, "-c", self.FLOAT_J0])
        self.write(
            "g.toml", f'[[gate]]\nname = {json.dumps(name)}\nfunction = "J"\ncommand = {command}\n{more}\n'
        )

    def test_a_float_gate_sends_floats(self):
        self.write_gate(
            'type = "float"\norders = 0\nx = "2.4:2.41:0.001"\ncases = ["J(0, 2.404825557695773)"]'
        )
        self.assertLess(self.json("gate g.toml")["gates"][0]["error"], 0.51)

    def test_hints_name_keys(self):
        self.write_gate('orders = 0\nx = "0.1:1:0.1"')
        message = self.json("gate g.toml", status=1)["gates"][0]["message"]
        self.assertIn('type = "float"', message)
        self.assertNotIn("--", message)

    def test_reports_never_stay_green(self):
        self.write_gate('type = "float"\norders = 0\nx = 1', name="two\nlines")
        self.run_command("gate g.toml --junit r.xml --baseline b.toml --update")
        self.assertEqual(
            ElementTree.parse(self.folder / "r.xml").find(".//testcase").get("name"), "two\nlines"
        )
        self.write_gate('type = "float"\norders = 0\nx = 1')
        self.assertIn("that gate is gone", self.run_command("gate g.toml --baseline b.toml").stderr)
        (self.folder / "g.toml").write_bytes('[[gate]]\nname = "Größe"\n'.encode("cp1252"))
        self.refused("gate g.toml --junit r.xml", "g.toml:2: this is not UTF-8")
        self.assertIn("UTF-8", ElementTree.parse(self.folder / "r.xml").find(".//error").get("message"))
