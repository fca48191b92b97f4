import os
import pty
import subprocess

from support import BESSELCERT, CommandTest

SMALL = "certify --orders 0,16 --kappa 16 --beta 0 --modes 128 --blocks 48"


class Certify(CommandTest):
    def test_the_standard_suite_passes(self):
        result = self.json("certify")
        self.assertEqual(result["verdict"], "pass")
        paper = {
            (c["order"], c["kappa"], c["beta"], c["nodes"])
            for c in result["cases"]
            if c["problem"] == "paper" and c["method"] == "hankel"
        }
        self.assertEqual(len(paper), (7 * 2 * 3 + 3 * 3 * 3 + 2) * 2)
        self.assertLessEqual({(1e6, 16, 8, "chebyshev"), (0, 0, 16, "chebyshev")}, paper)
        for case in result["cases"]:
            limit = 4 if case["method"] == "hankel" else 8
            self.assertLessEqual(max(case["solver_eps"], case["rounding_eps"]), limit)
            self.assertLessEqual(case["error_eps"], limit + case["conditioning_eps"])
            self.assertGreater(case["error_eps"], 0)
            self.assertLessEqual(case["derivative_eps"], 16)
            self.assertLessEqual(
                case["error_eps"],
                1.001 * (case["discretisation_eps"] + case["input_eps"] + case["rounding_eps"]),
            )
            for stage in {"zeros", "ratios", "products"} & case["stages"].keys():
                self.assertLessEqual(case["stages"][stage], 1)

    def test_a_single_mode_passes_far_beyond_the_standard_orders(self):
        self.run_command("certify --problem mode --orders 30000 --kappa 16")

    def test_the_cylinder_passes(self):
        cases = self.json("certify --problem cylinder")["cases"]
        self.assertEqual([case["z"] for case in cases], ["periodic", "free", "dirichlet", "neumann"])
        self.assertTrue(
            all(0 < case["rounding_eps"] < 8 and case["discretisation_eps"] < 8 for case in cases)
        )

    def test_an_unresolved_case_names_the_flag_to_raise(self):
        text = self.output("certify --orders 64 --kappa 16 --beta 16 --modes 128 --nodes dht", status=1)
        self.assertRegex(text, r"discretisation: .* raise --modes from 128")
        self.assertLess(len(text.splitlines()), 24)

    def test_an_ill_conditioned_case_says_so(self):
        case = "certify --orders 0 --kappa 0 --beta 16"
        self.assertIn("Conditioning: in 1 case f cancels in u", self.output(case))
        self.assertIn("input: the problem's conditioning", self.output(case + " --max-eps 4", status=1))

    def test_wide_types_pass_at_order_4096(self):
        for name in ["long-double", "float128", "mpfr50"]:
            result = self.json(f"certify --type {name} --orders 4096 --kappa 16 --beta 0 --nodes dht")
            self.assertEqual(result["provenance"]["type"], name)
            self.assertTrue(0.1 < result["cases"][0]["error_eps"] <= 4)
        self.run_command("certify --type float128 --orders 3 --kappa 16 --beta 0 --nodes chebyshev")

    def test_threads_change_nothing(self):
        self.assertEqual(self.json(SMALL + " --threads 1"), self.json(SMALL + " --threads 5"))

    def test_progress_shows_on_a_terminal_only(self):
        self.assertEqual(self.run_command(SMALL).stderr, "")
        ours, theirs = pty.openpty()
        subprocess.run([BESSELCERT, *SMALL.split()], stdout=subprocess.DEVNULL, stderr=theirs, check=True)
        self.assertIn(b"of 2 cases", os.read(ours, 1000))

    def test_nonsense_is_refused(self):
        for flags, complaint in [
            ("--radius -1", "radius"),
            ("--modes 0", "modes"),
            ("--kappa nan", "--kappa"),
            ("--orders -1", "order"),
            ("--modes 1e9", "limit"),
            ("--modes 16000 --blocks 900000", "memory"),
            ("--digits 5", "digits"),
            ("--type mpfr50 --digits 50", "at least 55 digits"),
            ("--type half", "float, double, long-double, float128, mpfr50"),
            ("--type float128 --problem cylinder", "double only"),
            ("--problem papers", "not one of"),
            ("--method panel --nodes dht", "Chebyshev"),
            ("--max-eps -1", "limit"),
            ("--orders 0 --kappa 1e300 --nodes dht", "f overflows a double"),
            ("--threads 0", "threads"),
            ("--html no/such/folder.html", "cannot write"),
            ("--frobnicate", "not expected"),
        ]:
            self.refused("certify " + flags, complaint)

    def test_every_command_has_an_example_and_the_version_names_the_libraries(self):
        overview = self.output("--help")
        commands = [
            line.split()[1]
            for line in overview.split("Examples:")[1].splitlines()
            if line.startswith("  besselcert")
        ]
        self.assertEqual(len(commands), 17)
        for command in commands:
            self.assertIn(f"Example:\n  besselcert {command}", self.output(command + " --help"))
        self.assertRegex(self.output("--version"), r"(?s)besselcert \d.*mpfr \d.*arb \d.*vector_target \w")
        self.refused("certfy", "did you mean 'certify'")
