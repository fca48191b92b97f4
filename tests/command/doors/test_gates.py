import json
import shutil
import subprocess
import sys
import time
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from support import BESSELCERT, ROOT, TABLES, CommandTest

# K_{3/2}/K_{1/2} = 1 + 1/x, spoiled at x = 2 by the number of ULP in the file "ulps".
RATIO = """
import sys
ulps = int(open("ulps").read())
for line in sys.stdin:
    x = float(line.split()[1])
    print(1 + 1 / x + (ulps * 2.0**-52 if x == 2 else 0), flush=True)
"""


def gate(code=RATIO, x="1,2,4", more="", name="ratio"):
    return f'[[gate]]\nname = {json.dumps(name)}\nfunction = "K_ratio"\ncommand = {json.dumps([sys.executable, "-c", code])}\norders = 0.5\nx = "{x}"\nmax_ulp = 8\n{more}\n'


def is_running(pid):
    time.sleep(0.2)
    status = Path(f"/proc/{pid}/stat")
    return status.exists() and status.read_text().split()[2] != "Z"


class Gates(CommandTest):
    def run_gate(self, ulps, flags="", status=0):
        self.write("ulps", str(ulps))
        return self.json("gate g.toml " + flags, status=status)["gates"][0]

    def test_the_budget_and_the_baseline(self):
        self.write("g.toml", gate())
        self.assertAlmostEqual(self.run_gate(12, status=1)["error"], 12)
        self.refused("gate g.toml --baseline b.toml", "--update")
        self.run_gate(3, "--baseline b.toml --update")
        recorded = self.read("b.toml")
        self.assertIn('"K_ratio(0.5, 2)"', recorded)
        self.assertEqual(self.run_gate(5, "--baseline b.toml --update", status=1)["trend"], "worse")
        self.run_gate(12, "--baseline b.toml --update --loosen", status=1)
        self.assertEqual(self.read("b.toml"), recorded)
        self.run_gate(1, "--baseline b.toml --update")
        self.run_gate(2, "--baseline b.toml", status=1)
        self.run_gate(5, "--baseline b.toml --update --loosen")
        self.run_gate(5, "--baseline b.toml")
        # The worst input is replayed even after it has left the grid.
        self.write("g.toml", gate(x="1,4"))
        self.run_gate(6)
        self.run_gate(6, "--baseline b.toml", status=1)

    def test_a_file_cannot_drop_its_worst_row_unnoticed(self):
        (self.folder / "sub").mkdir()
        self.write("sub/g.toml", '[[gate]]\nname = "f"\nfile = "r.csv"\nfunction = "K_ratio"\norder = 0.5\n')
        self.write("sub/r.csv", "x,value\n1,2\n2,1.5000000000000002\n")
        self.run_command("gate sub/g.toml --baseline b.toml --update")
        self.write("sub/r.csv", "x,value\n1,2\n")
        self.assertIn("lacks an input", self.output("gate sub/g.toml --baseline b.toml", status=3))

    def test_no_report_overwrites_an_input_or_another_report(self):
        inputs = {"r.csv": "J,0,0,1\n", "my.py": "print(1)"}
        for name, text in inputs.items():
            self.write(name, text)
        over_a_command = 'function = "J"\ncommand = ["python3", "my.py"]\norders = 0\nx = 0'
        self.write("g.toml", f'[[gate]]\nname = "a"\nfile = "r.csv"\n[[gate]]\nname = "b"\n{over_a_command}')
        for flags in [
            "--junit r.csv",
            "--html ./my.py",
            "--markdown g.toml",
            "--baseline b --update --junit b",
        ]:
            self.refused("gate g.toml " + flags, "would overwrite")
        self.refused("gate g.toml --junit a --html ./a", "the same file")
        self.refused("gate g.toml --json --html -", "needs a file")
        self.assertEqual({name: self.read(name) for name in self.files() if name != "g.toml"}, inputs)
        self.run_command("gate g.toml --junit /dev/null --html /dev/null")

    def test_the_other_kinds(self):
        solution = f'[[gate]]\nname = "u"\nkind = "check-solution"\nfile = "{TABLES}/problem_power.csv"\norder = 3\nkappa = '
        certificate = '\n[[gate]]\nname = "c"\nkind = "certify"\nproblem = "gaussian"\norders = [0, 3]\nkappa = 1\nnodes = "dht"\nmodes = '
        self.write("g.toml", solution + "2" + certificate + "64")
        self.run_command("gate g.toml")
        self.write("g.toml", solution + "2.001" + certificate + "16")
        self.assertEqual(
            [g["verdict"] for g in self.json("gate g.toml", status=1)["gates"]], ["fail", "fail"]
        )

    def test_mistakes_name_their_line(self):
        for text, complaint in [
            (gate(more="max_ulps = 3"), "g.toml:8: unknown key 'max_ulps'; did you mean 'max_ulp'?"),
            (gate(x="log:0:1"), "g.toml:6: x:"),
            (gate() + gate(), "g.toml:9: a second gate"),
            ("", "no [[gate]]"),
            ("[gate]\nname = 1", "g.toml:1: each gate starts"),
            ("[[gate]]\nname = ", "g.toml:2:"),
            (gate(more='file = "a"'), "either 'command' or 'file'"),
            ("format = 2\n" + gate(), "later version"),
        ]:
            self.write("g.toml", text)
            self.refused("gate g.toml", complaint)

    def test_a_misbehaving_command_never_passes(self):
        for code, complaint in [
            ("print(2); print(1.5); print(1.25); raise SystemExit('out of cheese')", "out of cheese"),
            ("import os; os.abort()", "killed by signal 6"),
            ("print(2)", "too few"),
            ("print('2\\n' * 4)", "too many"),
            ("while True: print(2)", "too many"),
            ("print('2\\nabc\\n1.25')", "'abc' as value 2"),
        ]:
            self.write("g.toml", gate(code))
            self.assertIn(complaint, self.output("gate g.toml", status=3))
        self.write("g.toml", gate().replace(sys.executable, "no-such-program"))
        self.assertIn("cannot start", self.output("gate g.toml", status=2))

    def test_no_child_outlives_a_time_out_or_an_interruption(self):
        code = "import subprocess, time; open('pid', 'w').write(str(subprocess.Popen(['sleep', '100']).pid)); time.sleep(100)"
        self.write("g.toml", gate(code, more="timeout = 3"))
        self.assertIn("timed out", self.output("gate g.toml", status=3))
        self.assertFalse(is_running(self.read("pid")))
        self.write("pid", "")
        with subprocess.Popen([BESSELCERT, "gate", "g.toml"], cwd=self.folder) as process:
            while not self.read("pid"):
                self.assertIsNone(process.poll())
                time.sleep(0.01)
            process.terminate()
        self.assertFalse(is_running(self.read("pid")))

    def test_a_large_noisy_batch_does_not_deadlock(self):
        self.write("g.toml", gate("import sys; sys.stderr.write('x' * 10**6)" + RATIO, x="1:140000"))
        self.assertLess(self.run_gate(0)["error"], 1)

    def test_reports_keep_names_as_text(self):
        name = '<b>a|b & "c"\x01'
        self.write("g.toml", gate(name=name) + gate("raise SystemExit(']]>\\x02')", name="second"))
        self.run_gate(12, "--junit j.xml --markdown m.md --html h.html", status=1)
        suite = ElementTree.parse(self.folder / "j.xml").find("testsuite")
        self.assertEqual([suite.get(key) for key in ("tests", "failures", "errors")], ["2", "1", "1"])
        self.assertEqual(suite[0].get("name"), name.replace("\x01", "?"))
        self.assertIn(r"| &lt;b&gt;a\|b &amp;", self.read("m.md"))
        self.assertNotIn("<b>a", self.read("h.html"))
        self.run_gate(1, "--baseline b.toml --update", status=3)
        self.run_gate(2, "--baseline b.toml", status=1)

    def test_the_examples(self):
        self.run_command("gate", ROOT / "examples/python/gates.toml")
        shutil.copy(ROOT / "examples/fortran/gates.toml", self.folder)
        self.execute(["gfortran", ROOT / "examples/fortran/my_j.f90", "-o", "my_j"])
        self.run_command("gate gates.toml")


class Hunt(CommandTest):
    def test_it_finds_a_fault_and_prints_a_gate_that_fails(self):
        self.write("ulps", "100")
        hunt = [
            "hunt K_ratio --orders 0.5 --x 0.001:1000 --budget 600 --seed 7 --",
            sys.executable,
            "-c",
            RATIO,
        ]
        text = self.output(*hunt, status=1)
        self.assertEqual(text, self.output(*hunt, status=1))
        self.assertIn("lower bound", text)
        self.write("g.toml", text[text.index("[[gate]]") :])
        self.assertEqual(self.json("gate g.toml", status=1)["gates"][0]["worst"][0]["x"], 2)

    def test_our_own_functions_withstand_it(self):
        for function in "J I K I_scaled K_scaled log_I log_K I_ratio K_ratio IK".split():
            hunt = f"hunt {function} --orders 0:2:0.25,3:60:3,383.5,1e4,1e6 --x 0:1e308 --budget 4000 --max-ulp 1 --json --"
            self.assertEqual(json.loads(self.output(hunt, BESSELCERT, "pipe", function))["calls"], 4000)

    def test_trouble(self):
        self.refused("hunt J --orders 0 --x 0:1", "command under test is missing")
        self.refused("hunt K_ratio --orders 0 --x -1:1 -- true", "x of at least 0")
        self.run_command("hunt J --orders 0 --x 0:1 -- false", status=3)


class Nesting(CommandTest):
    def test_deep_nesting_is_refused(self):
        key = ".".join(["a"] * 40000)
        quoted = ".".join(['"="', "'#'"] * 20000)
        tables = ("{" + ".".join(["a"] * 15) + " = ") * 250
        for line in (f"{key} = 1", f"[{key}]", f"[[{key}]]", f"{quoted} = 1", f'b = ["""x"""", {{{key} = 1}}]',
                     "b = " + "[" * 40000, "b = " + tables):
            self.write("deep.toml", f"format = 1\n{line}\n")
            self.refused("gate deep.toml", "deep.toml:2: this is nested past the limit")

    def test_dots_and_brackets_in_text_are_no_nesting(self):
        text = ".[{" * 40
        self.write("a.toml", f"# {text}\nb = ['{text}', \"\\\"{text}\", '''\n{text}''', {'1.5, ' * 40}]\n")
        self.refused("gate a.toml", "unknown key 'b'")
