"""Times besselcert.ulp_error beside the same measurement with mpmath, and prints a table for the manual."""
import math
import time
from typing import Any, Callable

import besselcert
import mpmath
import numpy as np
from scipy import special

COUNT = 100_000
PEER_STRIDE = 50  # mpmath gets every 50th value, and its time is scaled up
CASES = {
    "J": (special.jv, mpmath.besselj),
    "Y": (special.yv, mpmath.bessely),
    "I": (special.iv, mpmath.besseli),
    "K": (special.kv, mpmath.besselk),
}


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def mpmath_error(function: Callable[[float, float], Any], order: float, x: float, value: float) -> float:
    true = function(order, x)
    return float(abs(value - true) / math.ulp(float(true)))


def main() -> None:
    mpmath.mp.dps = 30
    random = np.random.default_rng(1)
    orders, x = random.integers(0, 101, COUNT).astype(float), random.uniform(1, 200, COUNT)
    print("| Function | `ulp_error` | mpmath | Ratio |\n|---|--:|--:|--:|")
    for name, (candidate, peer) in CASES.items():
        values = candidate(orders, x)
        runs = [timed(lambda: besselcert.ulp_error(name, orders, x, values)) for _ in range(3)]
        ours, errors = min(runs, key=lambda run: run[0])
        stride = PEER_STRIDE * (10 if name in "YK" else 1)  # at whole orders, these take it far longer
        rows = np.column_stack([orders, x, values])[::stride].tolist()
        theirs, expected = timed(lambda: [mpmath_error(peer, *row) for row in rows])
        np.testing.assert_allclose(errors[::stride], expected, rtol=1e-3, atol=1e-3)
        print(
            f"| {name} | {ours:.2f} s | {theirs * stride:.0f} s | {theirs * stride / ours:.0f} |", flush=True
        )


if __name__ == "__main__":
    main()
