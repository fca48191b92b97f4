"""Regions, real orders, tolerances, and gates for code with known failures."""
import math
import os
import subprocess
import tempfile
import xml.etree.ElementTree as ElementTree
from fractions import Fraction
from pathlib import Path

from support import ROOT, CommandTest, rows_of

HUNT = "hunt K_ratio --orders 0.5 --x 1e-3:1e7 --budget 3000 --library mine.so --symbol"
GRID = "check --function K_ratio --orders 0.5 --x log:1e-3:1e7:1000 --library mine.so --symbol"
FLOATS = "hunt K_ratio --orders 0.5 --type float --x 1.2:1.4 --exhaustive --library mine.so"
FLOATS += " --symbol two_narrow_faults"
THREE = [("NaN", 1e-3, math.nextafter(0.01, 0)), ("inaccurate", 30, 40)]
THREE += [("early underflow", math.nextafter(1e5, math.inf), 1e7)]
DEFAULTS = """[defaults]
function = "K_ratio"
orders = 0.5
library = "mine.so"
budget = 1500
known = [
  { x = "1e5:inf", reason = "gives <b>up" },
  { orders = "0:3", x = "0:0.01" },
  { x = "30:40" },
]
"""


def places(result):
    regions = sorted(result["regions"], key=lambda region: region["x_low"])
    return [(region["failure"], region["x_low"], region["x_high"]) for region in regions]


def gates(symbol):
    grid = f'[[gate]]\nname = "grid"\nsymbol = "{symbol}"\nx = "log:1e-3:1e7:500"\n'
    return DEFAULTS + grid + f'[[gate]]\nname = "hunt"\nkind = "hunt"\nsymbol = "{symbol}"\nx = "1e-3:1e7"\n'


class Planted(CommandTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.built = Path(folder.name) / "mine.so"
        compiler = [os.environ.get("CXX", "c++"), "-x", "c", "-shared", "-fPIC"]
        subprocess.run([*compiler, ROOT / "tests/data/planted_regions.c", "-o", cls.built, "-lm"], check=True)

    def setUp(self):
        super().setUp()
        (self.folder / "mine.so").symlink_to(self.built)


class Regions(Planted):
    def test_each_fault_is_a_region_with_sharp_edges(self):
        for words in (HUNT, GRID):
            result = self.json(f"{words} three_faults", status=1)
            self.assertEqual(places(result), THREE)
            self.assertEqual(sum(region["count"] for region in result["regions"]), result["failed"])
            messages = [region["message"] for region in result["regions"]]
            self.assertIn("K_ratio returns 0 at order 0.5 when x > 100000", messages)
            two = self.json(f"{words} two_of_a_kind", status=1)
            self.assertEqual(places(two), [("NaN", 2, 3), ("NaN", 50, 70)])

    def test_noise_is_one_region(self):
        self.assertEqual(len(self.json(f"{GRID} noisy", status=1)["regions"]), 1)

    def test_an_exhaustive_search(self):
        result = self.json(FLOATS, status=1)
        first, second = places(result)
        self.assertEqual(first[:2], ("NaN", 1.25 + 2**-23))
        self.assertAlmostEqual(first[2], 1.2501, 6)
        self.assertEqual(second[1], second[2])
        self.assertEqual(sum(region["count"] for region in result["regions"]), result["failed"])
        known = self.json(FLOATS, "--known", '{x = "1.25:1.255"}', status=1)
        self.assertEqual((known["failed"], known["known_failed"]), (1, result["failed"] - 1))
        self.assertLess(self.json(FLOATS, "--known", '{x = "1.25:1.27"}')["max_ulp"], 0.51)

    def test_more_rows_than_are_kept(self):
        def row(x):
            return f"{x!r},{0.0 if x > 50 else math.nan if 10 <= x <= 11 else 1 + 1 / x!r}\n"

        self.write("r.csv", "x,value\n" + "".join(row(1 + k * 7919 % 65536 / 1024) for k in range(65536)))
        result = self.json("check r.csv --function K_ratio --order 0.5", status=1)
        self.assertEqual(places(result), [("NaN", 10, 11), ("early underflow", 50 + 2**-10, 65 - 2**-10)])

    def test_short_printing_makes_no_region(self):
        for count, bad in [(200, 0), (200, 7), (4000, 7)]:
            rows = [f"{x},{(1 + 1 / x) * (1.1 if x == bad else 1):.10g}\n" for x in range(1, count)]
            self.write("r.csv", "x,value\n" + "".join(rows))
            result = self.json("check r.csv --function K_ratio --order 0.5", status=1 if bad else 3)
            self.assertEqual(places(result), [("inaccurate", 7, 7)] if bad else [])

    def test_what_a_hunt_writes(self):
        (self.folder / "ci").mkdir()
        result = self.json(f"{HUNT} three_faults --rows r.csv --html h.html --gate-out ci/g.toml", status=1)
        rows = rows_of(self.read("r.csv"))
        self.assertEqual((len(rows), sum(row["failure"] != "none" for row in rows)), (3000, result["failed"]))
        self.assertRegex(self.read("h.html"), "(?s)returns 0.*Error over order and x.*by order and x")
        (gate,) = self.json("gate ci/g.toml", status=1)["gates"]
        self.assertEqual((gate["rows"], gate["failures"]), (3, {kind: 1 for kind, _, _ in THREE}))
        cell = next(cell for cell in result["accuracy"] if cell["x_low"] <= 35 < cell["x_high"])
        self.assertAlmostEqual(cell["error"], 1e-13 * 2**52, delta=20)


class HardOrders(Planted):
    def test_a_division_by_j0_at_its_zero(self):
        hunt = "hunt J --orders 0:100 --x 0:100 --max-ulp 1e9 --budget 3000 --library mine.so --signature n,x"
        worst = self.json(f"{hunt} --symbol divides_by_j0", status=1)["worst"][0]
        self.assertEqual((worst["order"], worst["x"]), (3, 2.404825557695773))

    def test_real_orders_come_close_to_whole_and_half_ones(self):
        hunt = "hunt K --order-range 0.25:3 --x 1:2 --budget 1500 --rows r.csv --"
        self.run_command(hunt, os.environ["BESSELCERT"], "pipe", "K")
        orders = [float(row["order"]) for row in rows_of(self.read("r.csv"))]
        self.assertEqual((min(orders), max(orders)), (0.25, 3))
        for hard in (0.5, 1, 2.5, 3):
            self.assertIn(hard, orders)
            self.assertTrue(any(0 < abs(order - hard) < 1e-12 for order in orders), hard)

    def test_bad_ranges(self):
        self.refused("hunt K --order-range 3:0 --x 1:2 -- true", "--order-range: the range '3:0' must ascend")
        self.refused("hunt K --order-range 0:3:1 --x 1:2 -- true", "'0:3:1' is not a range")
        self.refused("hunt K --order-range 0:3 --orders 1 --x 1:2 -- true", "exclude each other")


class Tolerances(Planted):
    def test_the_rule_in_exact_arithmetic(self):
        xs = [1 + k / 64 for k in range(600)]
        values = [(1 + 1 / x) * (1 + (k % 41 - 20) * 1e-13) for k, x in enumerate(xs)]
        self.write("r.csv", "x,value\n" + "".join(f"{x!r},{v:.17g}\n" for x, v in zip(xs, values)))
        truths = [1 + 1 / Fraction(x) for x in xs]
        allowed = [Fraction(3e-13) + Fraction(1e-12) * true for true in truths]
        failed = sum(abs(Fraction(v) - true) > most for v, true, most in zip(values, truths, allowed))
        check = "check r.csv --function K_ratio --order 0.5 --max-rel 1e-12 --max-abs 3e-13"
        for more in ("", " --rows all.csv"):
            self.assertEqual(self.json(check + more, status=1)["failed"], failed)
        self.run_command(check + " --max-ulp 1e5")

    def test_the_edge_and_the_ends_of_the_format(self):
        for row, limit, status in [
            ("K_ratio,0.5,2,1.75", "--max-abs 0.25", 0),
            ("K_ratio,0.5,2,1.7500000000000002", "--max-abs 0.25", 1),
            ("K_ratio,0.5,2,1.5000000000000002", "--max-rel 1e-17", 1),
            ("K_ratio,0.5,2,nan", "--max-abs 1e300", 1),
            ("K_ratio,0.5,2,inf", "--max-rel 1e300", 1),
            ("I,0,1000,inf", "--max-rel 1e-12", 0),
            ("K,0,1000,0", "--max-rel 1e-12", 0),
            ("K,0,700,0", "--max-rel 1e-12", 1),
        ]:
            self.run_command(f"check - {limit}", stdin=f"function,order,x,value\n{row}\n", status=status)
        self.refused("check - --max-rel -1", "--max-rel")

    def test_searches_and_gates(self):
        self.assertEqual(places(self.json(f"{HUNT} three_faults --max-rel 1e-12", status=1)), THREE[::2])
        floats = FLOATS.replace("1.2:1.4", "1.3:1.31")
        self.run_command(f"{floats} --max-rel 6e-8")
        self.run_command(f"{floats} --max-rel 2e-8", status=1)
        self.write("g.toml", gates("three_faults").replace('  { x = "30:40" },\n]', "]\nmax_rel = 1e-12"))
        self.assertAlmostEqual(self.json("gate g.toml --only grid")["gates"][0]["error"], 0.1, 2)


class KnownFailures(Planted):
    def test_three_known_faults_pass_and_a_fourth_fails(self):
        self.write("g.toml", gates("three_faults"))
        for gate in self.json("gate g.toml --junit j.xml --markdown m.md --html h.html")["gates"]:
            self.assertLess(gate["error"], 1)
            self.assertEqual([region["known"] for region in gate["regions"]], [True] * 3)
            self.assertEqual(sum(known["count"] for known in gate["known"]), gate["known_failed"])
        for report in ("j.xml", "m.md", "h.html"):
            self.assertRegex(self.read(report), "(?s)&lt;b&gt;up.*returns 0.*true value.*by order and x")
        self.write("g.toml", gates("four_faults"))
        for gate in self.json("gate g.toml --junit j.xml", status=1)["gates"]:
            self.assertEqual((gate["verdict"], places(gate)[1]), ("fail", ("wrong sign", 2, 3)))
        self.assertIn("wrong sign", ElementTree.parse(self.folder / "j.xml").find(".//failure").text)

    def test_the_baseline_sees_past_them_and_only_keeps_the_rest(self):
        self.write("g.toml", gates("three_faults"))
        self.run_command("gate g.toml --baseline b.toml --update")
        recorded = self.read("b.toml")
        only = self.run_command("gate g.toml --baseline b.toml --update --loosen --only grid")
        self.assertEqual(only.stderr, "")
        self.assertEqual(self.read("b.toml"), recorded)
        self.write("g.toml", gates("slipped"))
        self.run_command("gate g.toml")
        result = self.json("gate g.toml --baseline b.toml", status=1)
        self.assertEqual([gate["trend"] for gate in result["gates"]], ["worse", "worse"])

    def test_a_range_with_no_failure_or_with_every_row(self):
        self.write("g.toml", gates("three_faults").replace('"30:40" }', '"30:40" }, { x = "2:3" }'))
        self.assertIn("no failure was found in the known range x 2:3", self.run_command("gate g.toml").stderr)
        self.write("g.toml", gates("three_faults").replace("30:40", "0:inf"))
        self.assertIn("nothing was judged", self.output("gate g.toml", status=3))
        self.write("g.toml", gates("three_faults").replace("0:3", "1:3"))
        self.run_command("gate g.toml", status=1)

    def test_mistakes_are_named(self):
        for old, new, complaint in [
            ('"30:40"', '"40:30"', "g.toml:9: the range '40:30' must ascend"),
            ('"30:40"', '"30:nan"', "'30:nan'"),
            ('"30:40"', '""', "g.toml:9:"),
            ('"0:3"', '"0:4:2"', "g.toml:8: '0:4:2' is not a number or a range"),
            ('orders = "0:3"', 'order = "0:3"', "unknown key 'order'"),
            ('x = "30:40"', 'reason = "all"', "needs 'orders' or 'x'"),
            ('{ x = "30:40" }', '"30:40"', "a known range is a table"),
            ("budget", "budgets", "g.toml:5: unknown key 'budgets'; did you mean 'budget'?"),
            ("[defaults]", "[[defaults]]", "single brackets"),
        ]:
            self.write("g.toml", gates("three_faults").replace(old, new))
            self.refused("gate g.toml", complaint)
        self.write("g.toml", gates("three_faults"))
        self.refused("gate g.toml --only gird", "no gate is named 'gird'")
