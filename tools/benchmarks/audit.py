"""Prints the tables of docs/audit.md. Its one argument is the folder with besselcert and besselcert_peer."""
import cmath
import csv
import json
import math
import statistics
import subprocess
import sys
from pathlib import Path

from scipy import special

BIN = Path(sys.argv[1])
BESSELCERT = str(BIN / "besselcert")
LIBRARIES = {
    "besselcert": [BESSELCERT, "pipe"],
    "Boost.Math": [str(BIN / "besselcert_peer"), "boost"],
    "GSL": [str(BIN / "besselcert_peer"), "gsl"],
    "libstdc++": [str(BIN / "besselcert_peer"), "std"],
    "SciPy": [sys.executable, str(Path(__file__).with_name("scipy_peer.py"))],
}
FUNCTIONS = ["J", "Y", "J_zero", "I", "K", "I_scaled", "K_scaled", "log_I", "log_K", "I_ratio", "K_ratio"]
ORDERS = {
    "0 to 16": "0,0.25,1,2,5,7.5,16",
    "32 to 256": "32,50.5,64,100,256",
    "512 to 4096": "512,1000.5,1024,4096",
}
ALL_ORDERS = "0,0.25,1,2,5,7.5,16,50.5,64,256"
WHOLE_ORDERS = "0,1,2,5,16,64,256"  # the others have no spherical functions or zeros at the rest
FAMILY = {
    **{f"{kind}_prime": ALL_ORDERS for kind in "JYIK"},
    "I_ratio_complement": ALL_ORDERS,
    **{f"sph_{kind}{form}": WHOLE_ORDERS for form in ("", "_prime") for kind in "jyik"},
    **{f"{function}_zero": WHOLE_ORDERS for function in ("Y", "J_prime", "Y_prime")},
}
COMPLEX = {
    "J": (special.jv, special.jve),
    "Y": (special.yv, special.yve),
    "I": (special.iv, special.ive),
    "K": (special.kv, special.kve),
    "H1": (special.hankel1, special.hankel1e),
    "H2": (special.hankel2, special.hankel2e),
}
FAILURE_ULP = 1e6  # fewer than about ten right digits
SEEDS = range(1, 4)


def run(command, text=""):
    return subprocess.run(command, input=text, capture_output=True, text=True)


def output(command, text="", statuses=(0,)):
    result = run(command, text)
    if result.returncode not in statuses:
        sys.exit(f"{' '.join(command)} failed: {result.stderr}")
    return result.stdout


def points(function, orders):
    """Those whose true value is a normal double. x has three digits, so that the table can show it."""
    xs = (
        "1:20,50,100,200,500,1000"
        if function.endswith("_zero")
        else ",".join(f"{10 ** (k / 40):.3g}" for k in range(-120, 201))
    )
    rows = csv.DictReader(
        output([BESSELCERT, "table", function, "--orders", orders, "--x", xs, "--digits", "17"]).splitlines()
    )
    return [
        f"{row['order']} {row['x']}"
        for row in rows
        if sys.float_info.min <= abs(float(row["value"])) < math.inf
    ]


def size(ulp):
    if math.isinf(ulp):
        return "∞"
    if ulp < 1e4:
        return f"{ulp:.{2 if ulp < 10 else 0}f}"
    return f"{ulp:.0e}".replace("e+0", "e").replace("e+", "e")


def audit_cell(command, function, inputs):
    if command[0] != BESSELCERT and run(command + [function]).returncode == 2:
        return "–"
    values = output(command + [function], "\n".join(inputs) + "\n").split()
    return judged(
        function, "".join(f"{point} {value}\n" for point, value in zip(inputs, values, strict=True))
    )


def judged(function, table):
    check = f"check - --function {function} --measure envelope --max-ulp {FAILURE_ULP} --json"
    result = json.loads(output([BESSELCERT, *check.split()], table, (0, 1)))
    worst = result["worst"][0]
    share = (
        f"; **{100 * result['failed'] / result['rows']:.2g}%**".replace("1e+02", "100")
        if result["failed"]
        else ""
    )
    x = f"{worst['x']:g}" + (f"{worst['x_imag']:+g}i" if "x_imag" in worst else "")
    return f"{size(float(result['max_ulp']))} at {worst['order']:g}, {x}{share}"


def hunted(command, function, x, *flags):
    hunt = [BESSELCERT, "hunt", function, "--orders", "0:100", "--x", x, "--budget", "5000", "--json", *flags]
    runs = [output([*hunt, "--seed", str(seed), "--", *command, function], statuses=(0, 1)) for seed in SEEDS]
    return [float(json.loads(text)["max_ulp"]) for text in runs]


def print_table(columns, rows):
    print("| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|")
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)
    print()


def audit_rows():
    for function in FUNCTIONS:
        for label, orders in ORDERS.items():
            inputs = points(function, orders)
            yield [function, label] + [
                audit_cell(command, function, inputs) for command in LIBRARIES.values()
            ]


def family_rows():
    for function, orders in FAMILY.items():
        inputs = points(function, orders)
        yield [function] + [audit_cell(command, function, inputs) for command in LIBRARIES.values()]


def complex_rows():
    """All of these values are well within the range of double."""
    polar = [
        cmath.rect(10 ** (k / 4), math.pi * (step + 0.5) / 6) for k in range(-4, 11) for step in range(-6, 6)
    ]
    plane = [complex(float(f"{z.real:.3g}"), float(f"{z.imag:.3g}")) for z in polar]
    inputs = [(order, z) for order in (-7.5, -0.25, 0, 0.25, 1, 5, 16, 50.5) for z in plane]
    for name, forms in COMPLEX.items():
        tables = ["".join(f"{n} {z} {complex(form(n, z))}\n" for n, z in inputs) for form in forms]
        yield [name, judged(name, tables[0]), judged(f"{name}_scaled", tables[1])]


def hunt_rows(peers):
    for function, x in [("J", "10:1e4"), ("I", "1:700"), ("K", "1:700")]:
        cells = [
            [statistics.median(hunted(command, function, x, *flags)) for flags in ([], ["--random"])]
            for command in peers.values()
        ]
        yield [function, x.replace(":", " to ")] + [
            f"{size(guided)} / {size(random)}" for guided, random in cells
        ]


def transform_rows():
    for order in [0, 1, 2.5, 8, 16, 64, 256]:
        radius = math.ceil(math.sqrt(order / 2) + 8)
        table = output([str(BIN / "besselcert_gsl_dht"), str(order), str(radius), "256"])
        check = f"check-transform - --order {order} --radius {radius} --json"
        result = json.loads(output([BESSELCERT, *check.split()], table, (0, 1)))
        causes = [hint["message"].split(". `")[0] for hint in result["hints"]]
        yield [str(order), size(result["error_eps"]), size(result["nodes_ulp"]), "; ".join(causes) or "–"]


def fftlog_rows():
    example = Path(__file__).resolve().parents[2] / "examples/fftlog/fht.py"
    check = "check-transform - --source r*exp(-r) --order 0 --convention scipy.fht --json"
    for padding in ("0", "4"):
        table = output([sys.executable, str(example), padding])
        cells = []
        for limit in ("--max-rel 1e-3", "--max-rel 1e-3 --pointwise", "--max-rel 1e-6 --pointwise"):
            found = json.loads(output([BESSELCERT, *check.split(), *limit.split()], table, (0, 1)))["trusted"]
            ends = [float(f"{found[end]:.3g}") for end in ("k_low", "k_high")] if found else []
            cells.append(" to ".join(f"{end:g}" for end in ends) or "none")
        yield [padding, *cells]


def main():
    peers = {name: command for name, command in LIBRARIES.items() if name != "besselcert"}
    versions = [output([BESSELCERT, "--version"]).splitlines()[0]] + [
        f"{name} {output(command + ['version']).strip()}" for name, command in peers.items()
    ]
    print_table(["Function", "Orders"] + versions, audit_rows())
    print_table(["Function"] + versions, family_rows())
    print_table(["Function", "SciPy", "SciPy, scaled"], complex_rows())
    print_table(["Function", "x"] + list(peers), hunt_rows(peers))
    print_table(["Order", "Values, eps", "Nodes, ULP", "Diagnosis"], transform_rows())
    limits = ["1e-3 of the peak", "1e-3 of each value", "1e-6 of each value"]
    print_table(["Padding, decades", *limits], fftlog_rows())


if __name__ == "__main__":
    main()
