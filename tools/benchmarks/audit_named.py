"""Prints the table of Airy, Kelvin and Struve functions in docs/audit.md. Its argument is the program."""
import json
import subprocess
import sys
from typing import Any, Callable

import numpy as np
from scipy import special

# The function, SciPy's code, its order, and the x that are tried.
NEAR_TEN = np.arange(1, 401) / 20
CASES: list[tuple[str, Callable[[Any], Any], str, Any]] = [
    ("Ai", lambda x: special.airy(x)[0], "", np.arange(-200, 201) / 10),
    ("Bi", lambda x: special.airy(x)[2], "", np.arange(-200, 201) / 10),
    *((name, getattr(special, name), "", NEAR_TEN) for name in ("ber", "bei", "ker", "kei")),
    ("struve_H", lambda x: special.struve(0, x), "0", np.append(2 * NEAR_TEN, 25.76536)),
    ("struve_L", lambda x: special.modstruve(0, x), "0", 2 * NEAR_TEN),
]


def main() -> None:
    print("| Function | x | Largest error, in ULP | At x | Failure |\n|---|---|---|---|---|")
    for name, code, order, xs in CASES:
        rows = "".join(f"{name},{order},{float(x)!r},{float(code(x))!r}\n" for x in xs)
        result = subprocess.run(
            [sys.argv[1], "check", "-", "--measure", "envelope", "--json"],
            input="function,order,x,value\n" + rows,
            capture_output=True,
            text=True,
        )
        if result.returncode > 1:
            sys.exit(result.stderr)
        worst = json.loads(result.stdout)["worst"][0]
        error = f"{float(worst['ulp'] or 'inf'):.2g}"
        print(f"| `{name}` | {xs.min():g} to {xs.max():g} | {error} | {worst['x']} | {worst['failure']} |")


main()
