"""Prints the C library's tables of docs/audit.md. Arguments: besselcert, then any symbols to keep to."""
import json
import platform
import subprocess
import sys
from typing import Any

FLOAT_SYMBOLS = ["j0f", "j1f", "y0f", "y1f"]
WIDE_SYMBOLS = {"j0l": "long-double", "j0f128": "float128"}


def hunt(symbol: str, words: str) -> Any:
    command = [sys.argv[1], "hunt", symbol[:2], "--library", "libm.so.6", "--symbol", symbol, "--json"]
    result = subprocess.run(command + words.split(), capture_output=True, text=True)
    if result.returncode not in (0, 1):
        sys.exit(f"{symbol}: {result.stderr}")
    return json.loads(result.stdout)


def exhaustive_row(symbol: str) -> list[str]:
    found = hunt(symbol, "--type float --measure ulp --x 1e-45:inf --exhaustive")
    digits, exponent = float(found["worst"][0]["x"]).hex().split("p")
    wrong = found["not_correctly_rounded"]
    share = f"{wrong:,} ({100 * wrong / found['calls']:.1f}%)"
    return [f"`{symbol}`", f"{float(found['max_ulp']):.6g}", f"`{digits.rstrip('0')}p{exponent}`", share]


def wide_row(symbol: str) -> list[str]:
    cells = [f"`{symbol}`"]
    for measure in ["envelope", "ulp"]:
        found = hunt(symbol, f"--type {WIDE_SYMBOLS[symbol]} --measure {measure} --x 0:1e6")
        cells.append(f"{float(found['max_ulp']):.3g} at {float(found['worst'][0]['x']):.6g}")
    return cells


def print_table(columns: list[str], rows: list[list[str]]) -> None:
    for row in [columns, ["---"] * len(columns), *rows]:
        print("| " + " | ".join(row) + " |")
    print()


def main() -> None:
    wanted = sys.argv[2:] or [*FLOAT_SYMBOLS, *WIDE_SYMBOLS]
    version = " ".join(platform.libc_ver())
    narrow = [exhaustive_row(symbol) for symbol in FLOAT_SYMBOLS if symbol in wanted]
    print_table([version, "Maximum, in ULP", "At x", "Not correctly rounded"], narrow)
    wide = [wide_row(symbol) for symbol in WIDE_SYMBOLS if symbol in wanted]
    print_table([version, "By the envelope", "In plain ULP"], wide)


if __name__ == "__main__":
    main()
