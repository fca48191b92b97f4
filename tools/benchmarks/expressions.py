"""Prints the table of formulas in docs/performance.md. Its one argument is the besselcert program."""
import math
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

import mpmath

ROWS = 10_000
PEER_ROWS = 200  # mpmath is timed on so many, and its time scaled
mpmath.mp.dps = 30


def run(*words: str) -> tuple[float, str]:
    """The processor time and the output."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    text = subprocess.run([sys.argv[1], *words, "--threads", "1"], capture_output=True, text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, text.stdout


def judge(function: str, peer: Callable[[Any, Any], Any], folder: Path) -> None:
    generator = random.Random(1)
    points = [(generator.uniform(0.3, 8), math.exp(generator.uniform(-4, 4))) for _ in range(ROWS)]
    inputs, values = folder / "points.csv", folder / "values.csv"
    inputs.write_text("order,x\n" + "".join(f"{n!r},{x!r}\n" for n, x in points))
    values.write_text(run("table", function, "--points", str(inputs), "--round", "double")[1])
    ours = run("check", str(values))[0]
    start = time.process_time()
    for n, x in points[:PEER_ROWS]:
        peer(mpmath.mpf(n), mpmath.mpf(x))
    theirs = (time.process_time() - start) * ROWS / PEER_ROWS
    job = f"Judging {ROWS:,} of `{function}`"
    print(f"| {job} | {ours:.2f} s | mpmath: {theirs:.1f} s | {theirs / ours:.0f} |")


def main() -> None:
    print("| Job | besselcert | Beside | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        judge("matern", lambda n, x: 2 * (x / 2) ** n * mpmath.besselk(n, x) / mpmath.gamma(n), Path(folder))
        judge("diff(K(n,x), n)", lambda n, x: mpmath.diff(lambda v: mpmath.besselk(v, x), n), Path(folder))
    one, every = (run("table", "mie_D", "--orders", n, "--x", "200+3300j")[0] for n in ("1000", "1:1000"))
    job = "`mie_D` at 200 + 3300i, n = 1 to 1,000"
    print(f"| {job} | {every:.3f} s | n = 1,000: {one:.3f} s | {one / every:.2f} |")


main()
