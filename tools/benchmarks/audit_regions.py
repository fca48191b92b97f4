"""Prints the regions of docs/audit.md. Its one argument is the besselcert command."""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

FAILURE_ULP = "1e6"  # fewer than about ten right digits
MOST_SHOWN = 4

# These two have no C functions of their own to call.
STANDARD = """#include <cmath>
extern "C" double J(double nu, double x) try { return std::cyl_bessel_j(nu, x); } catch (...) { return NAN; }
extern "C" double K(double nu, double x) try { return std::cyl_bessel_k(nu, x); } catch (...) { return NAN; }
"""
FORTRAN = """real(8) function single(n, x)
  integer :: n
  real(8) :: x
  single = bessel_jn(n, x)
end function
real(8) function lowest(x)
  real(8) :: x, values(0:100)
  values = bessel_jn(0, 100, x)
  lowest = values(0)
end function
"""
GSL = "--library libgsl.so --init gsl_set_error_handler_off --symbol gsl_sf_bessel_"
STD = "--library std.so --signature nu,x --symbol "
GFORTRAN = "--library f.so --symbol "
SEARCHES = [
    ("libstdc++ `cyl_bessel_k`", "K --order-range 0:3 --x 0.01:10", STD + "K"),
    ("libstdc++ `cyl_bessel_j`", "J --orders 0:300 --x 1:1e4", STD + "J"),
    ("gfortran `bessel_jn(n, x)`", "J --orders 0:100 --x 1e-3:1e3", GFORTRAN + "single_ --signature &n,&x"),
    ("gfortran `bessel_jn(0, 100, x)`", "J --orders 0 --x 1e-3:1e3", GFORTRAN + "lowest_ --signature &x"),
    ("GSL `Jnu_e`", "J --order-range 0:3 --x 0.01:100", GSL + "Jnu_e --signature nu,x,out"),
    ("GSL `In_e`", "I --orders 0:100 --x 1:1e3", GSL + "In_e --signature n,x,out"),
    ("GSL `zero_Jnu`", "J_zero --orders 0:64 --x 1:30", GSL + "zero_Jnu --signature nu,index"),
]


def build(folder: Path) -> None:
    for compiler, name, source in [("g++", "std.cpp", STANDARD), ("gfortran", "f.f90", FORTRAN)]:
        (folder / name).write_text(source)
        library = Path(name).with_suffix(".so")
        subprocess.run([compiler, "-O2", "-shared", "-fPIC", name, "-o", library], cwd=folder, check=True)


def findings(besselcert: Path, folder: Path, words: str) -> list[tuple[str, str]]:
    command = [str(besselcert), "hunt", *words.split(), "--max-ulp", FAILURE_ULP, "--keep-going", "--json"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if result.returncode not in (0, 1):
        sys.exit(f"{words}: {result.stderr}")
    found = json.loads(result.stdout)
    regions = found["regions"]
    rows = []
    for region in regions[:MOST_SHOWN]:
        worst = region["worst"]
        example = f"({worst['order']}, {worst['x']}) gives {float(worst['value']):.10g}"
        rows.append((region["message"], f"{example} for {float(worst['true']):.10g}"))
    if len(regions) > MOST_SHOWN:
        rows.append((f"and {len(regions) - MOST_SHOWN} more", ""))
    return rows or [(f"none; the worst error is {found['max_ulp']:.3g} ULP", "")]


def main() -> None:
    print("| Code | Search | Region | Worst row |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        build(Path(folder))
        for label, search, code in SEARCHES:
            head = f"{label} | `{search}`"
            for region, worst in findings(Path(sys.argv[1]).resolve(), Path(folder), f"{search} {code}"):
                print(f"| {head} | {region} | {worst} |", flush=True)
                head = "|"


if __name__ == "__main__":
    main()
