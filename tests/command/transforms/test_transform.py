"""transform and check-transform, against sums formed here with SciPy and against closed forms."""
from decimal import Decimal, getcontext

import numpy as np
from scipy import special

from support import EPS, ROOT, CommandTest, rows_of

ORDER, RADIUS, MODES = 2, 8.0, 48
SETTING = f"--order {ORDER} --radius {RADIUS}"
# SciPy's J and plain double arguments are good to a few hundred epsilons here.
CHECK = f"check-transform mine.csv {SETTING} --max-eps 1000 --max-ulp 8"


def source(r):
    return r**ORDER * np.exp(-r * r / 4) * np.cos(3 * r)


def their_transform(order=ORDER, zeros=None, convention="gsl", inverse=False, f=None):
    zeros = special.jn_zeros(order, MODES + 1) if zeros is None else zeros
    j, last = zeros[:-1], zeros[-1]
    r = RADIUS * j / last
    f = source(r) if f is None else f
    kernel = special.jv(order, np.outer(j, j) / last)
    norm = special.jv(order + 1, j) ** 2
    if convention == "series":
        values = kernel @ f if inverse else 4 / (last**2 * norm) * (kernel @ (f / norm))
    else:
        turn = 2 * np.pi if convention == "pyhank" else 1
        values = (2 / RADIUS**2 / turn if inverse else 2 * RADIUS**2 / last**2 * turn) * (kernel @ (f / norm))
    return {"r": r, "f": f, "k": j / RADIUS, "transform": values}


def without_nodes(columns):
    return {"f": columns["f"], "transform": columns["transform"]}


class Transform(CommandTest):
    def save(self, columns, form="{!r}"):
        rows = [",".join(form.format(cell.item()) for cell in row) for row in zip(*columns.values())]
        self.write("mine.csv", "\n".join([",".join(columns), *rows]) + "\n")

    def column(self, text, name):
        return np.array([float(row[name]) for row in rows_of(text)])

    def hint(self, columns, flags="", **options):
        self.save(columns, **options)
        hints = self.json(f"{CHECK} {flags}", status=1)["hints"]
        self.assertEqual(len(hints), 1, hints)
        return f"{hints[0]['kind']}: {hints[0]['message']}"

    def test_every_convention_and_direction_matches_the_sum(self):
        for convention in ["gsl", "hankel.jl", "pyhank", "series"]:
            for inverse in [False, True]:
                theirs = their_transform(convention=convention, inverse=inverse)
                given, node, wanted = ("transform", "r", "f") if inverse else ("f", "k", "transform")
                self.save({given: theirs["f"]})
                flags = f"--convention {convention}" + " --inverse" * inverse
                text = self.output(f"transform mine.csv {SETTING} {flags}")
                self.assertTrue(text.startswith(f"{node},{wanted}\n"))
                ours = self.column(text, wanted)
                self.assertLess(abs(ours - theirs["transform"]).max(), 1000 * EPS * abs(ours).max())
                np.testing.assert_allclose(self.column(text, node), theirs[node], rtol=8 * EPS)
                self.save({given: theirs["f"], wanted: ours, node: self.column(text, node)})
                result = self.json(f"check-transform mine.csv {SETTING} {flags}")
                self.assertTrue(0 < result["error_eps"] <= 0.5 and 0 < result["nodes_ulp"] <= 0.5)

    def test_forty_digits_at_a_fractional_order(self):
        getcontext().prec = 60
        setting = "--order 0.3 --radius 12 --inputs decimal"
        radii = [Decimal(r) for r in self.output(f"nodes {setting} --modes 96 --digits 50").split()[1:]]
        order = Decimal("0.3")
        self.write("f.csv", "r,f\n" + "".join(f"{r},{r**order * (-r * r).exp()}\n" for r in radii))
        for row in rows_of(self.output(f"transform f.csv {setting} --digits 45")):
            k = Decimal(row["k"])
            self.assertLess(abs(Decimal(row["transform"]) - (k / 2) ** order * (-k * k / 4).exp() / 2), 1e-43)

    def test_complex_values_and_npy(self):
        real = their_transform()
        theirs = their_transform(f=real["f"] * np.exp(1j * real["r"]))
        np.save(self.folder / "f.npy", theirs["f"])
        self.run_command(f"transform f.npy {SETTING} -o ours.npy")
        ours = np.load(self.folder / "ours.npy")
        np.testing.assert_allclose(ours[:, 1] + 1j * ours[:, 2], theirs["transform"], atol=1e-11)
        back = self.output(f"transform ours.npy {SETTING} --inverse")
        np.testing.assert_allclose(self.column(back, "f_imag"), theirs["f"].imag, atol=1e-7)
        self.save(theirs)
        self.run_command(CHECK)
        theirs["transform"][7] += 1e-9j
        self.save(theirs)
        self.assertEqual(self.json(CHECK, status=1)["worst_line"], 9)
        self.assertIn("times 0+1i", self.hint({**real, "transform": 1j * real["transform"]}))

    def test_a_planted_error_is_measured_in_values_and_nodes_apart(self):
        f = their_transform()["f"]
        self.save({"f": f})
        text = self.output(f"transform mine.csv {SETTING}")
        right = {"f": f, "k": self.column(text, "k"), "transform": self.column(text, "transform")}
        check = f"check-transform mine.csv {SETTING}"
        bump = np.arange(MODES) == 40
        unit = EPS * abs(right["transform"]).max()
        self.save({**right, "transform": right["transform"] + bump * 20 * unit})
        result = self.json(check, status=1)
        self.assertTrue(abs(result["error_eps"] - 20) < 1 and result["nodes_ulp"] <= 0.5)
        self.save({**right, "k": right["k"] + bump * 20 * np.spacing(right["k"])})
        result = self.json(check, status=1)
        self.assertTrue(abs(result["nodes_ulp"] - 20) < 1 and result["error_eps"] <= 0.5)
        for name in ["transform", "k"]:
            self.save({**right, name: np.where(bump, np.nan, right[name])})
            self.run_command(check, status=1)
        self.save(without_nodes(right))
        self.assertIsNone(self.json(check + " --html page.html")["nodes_ulp"])
        self.assertIn("<svg", self.read("page.html"))

    def test_each_mistake_is_named_with_or_without_nodes(self):
        right = their_transform()
        skipped = np.delete(special.jn_zeros(ORDER, MODES + 2), 5)
        for columns, expected in [
            (their_transform(convention="pyhank"), "convention: .*--convention pyhank"),
            (their_transform(convention="series"), "convention: .*--convention series"),
            (their_transform(inverse=True), "inverse: the values are the inverse transform;"),
            ({**right, "transform": right["transform"] / 64}, r"factor: .* 1/\(R\^2\)"),
            ({**right, "transform": -3 * right["transform"]}, "factor: .* times -3"),
            (their_transform(order=3), "order: the values are those of order 3, not 2"),
            (their_transform(zeros=skipped), "skipped_zero: zero 6 .* --modes 48"),
        ]:
            self.assertRegex(self.hint(columns), expected)
            self.assertRegex(self.hint(without_nodes(columns)), expected)
        self.assertIn("order 11,", self.hint(their_transform(order=11)))
        self.assertIn("short_values", self.hint(without_nodes(right), form="{:.8e}"))
        floats = {name: values.astype("f4") for name, values in without_nodes(right).items()}
        self.assertIn("single_precision", self.hint(floats))
        frequency = {**their_transform(convention="pyhank"), "k": right["k"] / (2 * np.pi)}
        self.save(frequency)
        self.run_command(CHECK + " --convention pyhank")
        self.assertIn("frequency", self.hint({**right, "k": frequency["k"]}))
        self.assertIn("zero M + 1", self.hint({**right, "r": right["r"] / right["r"][-1] * RADIUS}))

    def test_noise_is_given_no_cause(self):
        right = their_transform()
        noise = np.random.default_rng(1).normal(0, 0.01, MODES)
        self.save({**right, "transform": right["transform"] + noise})
        self.assertEqual(self.json(CHECK, status=1)["hints"], [])

    def test_gsl_is_told_that_its_zeros_are_inaccurate(self):
        self.write("gsl.csv", (ROOT / "tests/data/gsl_dht.csv").read_text())
        result = self.json("check-transform gsl.csv --order 16 --radius 12", status=1)
        self.assertGreater(min(result["error_eps"], result["nodes_ulp"]), 1e5)
        self.assertEqual([hint["kind"] for hint in result["hints"]], ["inaccurate_zeros"])
        self.assertIn("Allowing for that leaves", result["hints"][0]["message"])
        self.assertIn("inaccurate", self.run_command("transform gsl.csv --order 16 --radius 12").stderr)

    def test_a_gate_can_state_a_transform(self):
        self.save(their_transform(convention="series"))
        gate = '[[gate]]\nname = "dht"\nkind = "check-transform"\nfile = "mine.csv"\norder = 2\nradius = 8\n'
        self.write("gates.toml", gate + "max_eps = 1000\n")
        self.assertIn('convention = "series"', self.output("gate gates.toml", status=1))
        self.write("gates.toml", gate + 'max_eps = 1000\nconvention = "series"\n')
        self.run_command("gate gates.toml")

    def test_bad_input_names_the_cause_and_the_nodes_command(self):
        right = their_transform()
        nodes = "`besselcert nodes --order 2 --radius 8 --modes 48`"
        for columns, flags, complaint in [
            ({name: v[:-3] for name, v in right.items()}, "", "45 rows, but the radii are those of 48"),
            ({name: v[:-1] for name, v in without_nodes(right).items()}, "--modes 48", "file has 47"),
            ({**right, "f": np.where(np.arange(MODES) == 3, np.nan, right["f"])}, "", "mine.csv:5: f is not"),
            ({**right, "r": np.linspace(0, RADIUS, MODES)}, "", "not the nodes of this transform"),
        ]:
            self.save(columns)
            for command in ["transform", "check-transform"]:
                for expected in [complaint, nodes]:
                    self.refused(f"{command} mine.csv {SETTING} {flags}", expected)
        self.save(right)
        self.refused("transform mine.csv --order 2 --radius 9", "radius 8, not 9")
        self.refused("transform mine.csv --order 1 --radius 8", "order 2, not 1")
        self.refused("transform mine.csv --order -1 --radius 8", "at least 0")
        self.refused(f"transform mine.csv {SETTING} --convention fftlog", "gsl, hankel.jl, pyhank, series")
        self.write("long.csv", "f\n" + "1\n" * 16385)
        self.refused(f"transform long.csv {SETTING}", "limited to 16384 rows")
