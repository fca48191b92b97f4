"""What a command writes holds what it says, and harms no other file."""
import os
import signal
import subprocess
import time

from support import BESSELCERT, CommandTest, rows_of

ENDLESS = "table J --orders 0:4000 --x lin:0:4000:100000 --threads 1 -o t.csv"


class WideTables(CommandTest):
    def test_cpp_holds_long_doubles(self):
        words = "table I --orders 0 --x 100.1,0.5,1000,20000,1+0.1j --round long-double"
        self.write("t.hpp", self.output(words + " --format cpp"))
        self.write(
            "main.cpp",
            '#include <cstdio>\n#include "t.hpp"\nstatic_assert(besselcert_table::rows[0].x == 100.1L);\n'
            'int main() { for (auto& r : besselcert_table::rows) std::printf("I,0,%La,%La,%La,%La\\n", '
            "r.x, r.x_imag, r.value, r.value_imag); }",
        )
        self.execute([os.environ["CXX"], "-std=c++17", "-Wall", "-Werror", "main.cpp", "-o", "main"])
        rows = "function,order,x,x_imag,value,value_imag\n" + self.execute(["./main"]).stdout
        result = self.json("check - --type long-double --prove", stdin=rows)
        self.assertEqual(result["correctly_rounded"], 5)

    def test_fortran_holds_both_wide_types(self):
        for type_ in ("long-double", "float128"):
            words = "table K --orders 0.1 --x 100.1,0,1000,11370 --format fortran"
            table = self.output(f"{words} --round {type_}")
            self.write(
                "t.f90",
                table + "use besselcert_table\ndo i = 1, size(rows)\n"
                "print '(3es50.35e4)', rows(i)%order, rows(i)%x, rows(i)%value\nend do\nend\n",
            )
            self.execute(["gfortran", "-std=f2008", "t.f90", "-o", "main"])
            rows = self.execute(["./main"]).stdout
            result = self.json(f"check - --function K --type {type_} --prove", stdin=rows)
            self.assertEqual(result["correctly_rounded"], 4)

    def test_what_the_language_cannot_hold_is_refused(self):
        words = "table J --orders 0 --x 100.1 "
        for type_, form in [("long-double", "python"), ("float128", "python"), ("float128", "cpp")]:
            self.refused(words + f"--round {type_} --format {form}", "no standard type")
        for form in ("cpp", "fortran", "python"):
            for inputs in ("decimal", "long-double"):
                self.refused(words + f"--inputs {inputs} --format {form}", "no double equals")
            self.run_command(f"table J --orders 0 --x 0.5 --inputs decimal --format {form}")
        self.refused(words + "--round long-double --inputs float128 --format cpp", "no long-double equals")


class Neighbours(CommandTest):
    def interrupt(self, words, ready, how=signal.SIGINT):
        with subprocess.Popen(
            [BESSELCERT, *words.split()],
            cwd=self.folder,
            stdin=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            preexec_fn=lambda: signal.signal(how, signal.SIG_DFL),
        ) as process:
            while not (self.folder / ready).exists():
                self.assertIsNone(process.poll())
                time.sleep(0.002)
            process.send_signal(how)
            self.assertEqual(process.wait(), -how)

    def test_the_users_own_files_are_kept(self):
        own = {"t.csv.partial": "\0\0\0\0mine", "t.csv.2.checkpoint": "mine too"}
        for name, text in own.items():
            self.write(name, text)
        table = "table J --orders 0 --x 1:3"
        for words in (table, table + " --resume", "nodes --order 0 --radius 1 --modes 3"):
            self.run_command(words + " -o t.csv")
            self.assertEqual(len(rows_of(self.read("t.csv"))), 3)
        self.run_command("table J --orders 1e7 --x 1e7+1j -o t.csv", status=3)
        self.assertEqual(self.files(), sorted(["t.csv", *own]))
        self.assertEqual({name: self.read(name) for name in own}, own)

    def test_an_interrupted_table_keeps_its_progress_beside_them(self):
        self.write("t.csv.partial", "mine")
        self.interrupt(ENDLESS, "t.csv.2.checkpoint")
        self.assertEqual(self.files(), ["t.csv.2.checkpoint", "t.csv.2.partial", "t.csv.partial"])
        self.refused(ENDLESS + " --digits 30 --resume", "another command")
        self.run_command("table J --orders 0 --x 1 -o t.csv")
        self.assertEqual((self.files(), self.read("t.csv.partial")), (["t.csv", "t.csv.partial"], "mine"))

    def test_a_command_that_cannot_resume_leaves_nothing(self):
        for how in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            self.interrupt("check - --function J --html a.html --rows a.csv", "a.csv.partial", how)
            self.assertEqual(self.files(), [])
        gate = '[[gate]]\nname = "a"\nfunction = "J"\norders = [0]\nx = "1:2"\n'
        self.write("a.toml", gate + 'command = ["sh", "-c", "touch started; sleep 60"]\n')
        self.interrupt("gate a.toml --html a.html", "started")
        self.assertEqual(self.files(), ["a.toml", "started"])
