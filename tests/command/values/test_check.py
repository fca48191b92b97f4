import os
import re

import numpy as np
from scipy import special

from support import ROOT, CommandTest, rows_of

X = np.linspace(0.5, 20, 40)
COLUMNS = np.column_stack([np.full_like(X, 2), X, special.kve(2, X)])
CHECK = "check --function K_scaled --max-ulp 32"


class Check(CommandTest):
    def test_scipy_output_is_judged_alike_however_it_is_saved(self):
        np.savetxt(self.folder / "a", COLUMNS, header="n x value")
        np.savetxt(self.folder / "b", COLUMNS, delimiter=",", fmt="%.17g")
        np.save(self.folder / "c.npy", COLUMNS)
        np.save(self.folder / "d.npy", np.asfortranarray(COLUMNS).astype(">f8"))
        np.save(
            self.folder / "e.npy",
            np.rec.fromarrays([COLUMNS[:, 2], X, np.full(40, 2, "i2")], names="value,x,nu"),
        )
        results = [self.json(CHECK, name) for name in ["a", "b", "c.npy", "d.npy", "e.npy"]] + [
            self.json(CHECK, "-", stdin=self.read("a"))
        ]
        self.assertEqual(
            {(r["verdict"], r["rows"], r["max_ulp"]) for r in results}, {("pass", 40, results[0]["max_ulp"])}
        )

    def test_a_planted_error_fails_on_its_line(self):
        spoiled = COLUMNS.copy()
        spoiled[9, 2] += 1000 * np.spacing(spoiled[9, 2])
        np.savetxt(self.folder / "a", spoiled, header="n x value")
        result = self.json(CHECK + " a --rows rows.csv --prove", status=1)
        self.assertEqual((result["failed"], result["worst"][0]["line"]), (1, 11))
        self.assertAlmostEqual(result["max_ulp"], 1000, delta=32)
        self.assertEqual(
            [row["line"] for row in rows_of(self.read("rows.csv")) if row["failure"] != "none"], ["11"]
        )

    def test_scipy_loses_the_ratio_at_high_order(self):
        x = np.geomspace(0.01, 16384, 60)
        with np.errstate(all="ignore"):
            np.savetxt(self.folder / "a", np.column_stack([x, special.ive(1025, x) / special.ive(1024, x)]))
        result = self.json("check a --function I_ratio --order 1024", status=1)
        self.assertEqual(result["max_ulp"], "inf")
        self.assertGreater(result["failures"]["NaN"], 40)

    def test_gsl_zeros_are_good_to_nine_digits_only(self):
        result = self.json("check --function J_zero", ROOT / "tests/data/gsl_zeros.txt", status=1)
        self.assertTrue(1e4 < result["max_ulp"] < 1e9)

    def test_gfortran_output(self):
        self.write(
            "p.f90",
            "do i = 1, 30\nprint '(i4, f8.3, d27.17)', 90, i * 0.125d0, bessel_jn(90, i * 0.125d0)\nend do\nend\n",
        )
        self.execute(["gfortran", "p.f90", "-o", "p"])
        text = self.execute(["./p"]).stdout
        self.assertRegex(text, r"\d-\d{3}")
        self.assertEqual(self.json("check - --function J --max-ulp 200", stdin=text)["rows"], 30)

    def test_false_alarms(self):
        for form in ("%.10g", "%.12f"):
            np.savetxt(self.folder / "a", COLUMNS, fmt=form)
            self.assertIn("too few digits", self.output(CHECK, "a", status=3))
        np.save(self.folder / "b.npy", COLUMNS.astype("f4"))
        self.assertIn("--type float", self.output(CHECK, "b.npy", status=1))
        self.run_command(CHECK + " b.npy --type float")
        np.savetxt(self.folder / "c", np.column_stack([X / 3, special.kve(2, X / 3)]), fmt=["%.8g", "%.17g"])
        self.assertIn("Print x with 17", self.output(CHECK + " c --order 2", status=3))

    def test_no_rows_never_pass(self):
        for text in ("", "order,x,value\n", "# nothing\n"):
            self.refused(CHECK, "no rows", "-", stdin=text)
        np.save(self.folder / "a.npy", np.zeros((0, 3)))
        self.refused(CHECK, "no rows", "a.npy")


class Diff(CommandTest):
    def diff(self, ours, reference, flags="", status=0):
        self.write("a", ours)
        self.write("b", reference)
        return self.json("diff a b " + flags, status=status)

    def test_ulps_are_exact(self):
        third = "0." + "3" * 60
        self.assertAlmostEqual(self.diff(f"{1 / 3}\n", third)["max_ulp"], 1 / 3, places=12)
        self.assertEqual(self.diff(f"{1 + 5 * 2**-52}\n", "1\n", status=1)["worst"][0]["ulp"], 5)
        self.diff(third[:-1] + "4", third, "--abs 2e-60")
        self.diff(third[:-1] + "4", third, "--abs 0.5e-60", status=1)
        self.diff("2e-5000", "1e-5000", "--rel 0.5", status=1)

    def test_columns_pair_by_name_and_have_their_own_tolerances(self):
        files = ("r,u\n1,2.1\n", "U;R\n2,0;1\n")
        self.assertEqual(self.diff(*files, status=1)["worst"][0]["column"], "u")
        self.diff(*files, "--rel 0,u=0.06")
        self.diff(*files, "--columns r")
        self.refused("diff a b --columns v", "column 'v'")

    def test_shapes_and_text_are_reported(self):
        self.assertIn("2 rows but b has 1", self.diff("1\n2\n", "1\n", status=1)["mismatches"][0])
        self.assertIn("'v' is only in b", self.diff("u\n1\n", "u,v\n1,2\n", status=1)["mismatches"][0])
        self.assertEqual(self.diff("f,v\nJ,1\n", "f,v\nK,1\n", status=1)["worst"][0]["value"], "J")


class Pages(CommandTest):
    def rendered(self, name):
        browser = [
            "chromium",
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            f"--user-data-dir={self.folder / 'profile'}",
            "--dump-dom",
        ]
        return self.execute(
            browser + (["--no-sandbox"] if os.geteuid() == 0 else []) + [(self.folder / name).as_uri()]
        ).stdout

    def test_markup_in_names_stays_text(self):
        name = '<img src=x onerror=alert(1)>&amp;".csv'
        self.write(name, "order,x,value,<script>alert(2)</script>\n2,1,nan,<b>\n2,2,5,<i>\n3,0,inf,\n")
        self.run_command(CHECK + " --html r.html", name, status=1)
        page = self.rendered("r.html")
        self.assertIn('<h1><b>FAIL</b> &lt;img src=x onerror=alert(1)&gt;&amp;amp;".csv</h1>', page)
        self.assertNotRegex(page, "<img|<script")
        self.assertEqual(page.count("<svg"), 2)

    def test_a_large_report_stays_light_and_shows_the_worst_row(self):
        lines = self.output("table I_scaled --orders 0:199 --x lin:1:200:500 --type double").splitlines()
        lines[54321] = re.sub("[^,]+$", "0.5", lines[54321])
        self.run_command("check - --html r.html", stdin="\n".join(lines), status=1)
        page = self.read("r.html")
        self.assertLess(len(page), 200_000)
        self.assertIn(">54322<", page)
        self.assertIn("#a50f15", page)
        self.assertNotRegex(page, r"(src|href)=|url\(|nan|inf ")

    def test_the_other_reports(self):
        self.run_command("certify --orders 0,8 --kappa 16 --beta 0 --modes 128 --blocks 48 --html c.html")
        self.assertRegex(self.rendered("c.html"), "(?s)<b>PASS</b>.*Error by cause.*Error by stage")
        self.run_command(
            "check-solution --order 3 --kappa 2 --html s.html", ROOT / "reference/tables/problem_power.csv"
        )
        self.assertRegex(self.rendered("s.html"), "(?s)<b>PASS</b>.*Error against r.*Worst rows")
