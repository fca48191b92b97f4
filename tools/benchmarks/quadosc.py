"""Prints the seconds that mpmath's quadosc takes for one Hankel integral at 20 digits, on average."""
import sys
import time
from typing import Any, Callable

from mpmath import mp

mp.dps = 20
SOURCES: dict[str, Callable[[Any], Any]] = {
    "exp(-r)/r": lambda r: mp.exp(-r) / r,
    "(1+r^2)^(-3/2)": lambda r: (1 + r * r) ** -1.5,
}
SAMPLE = (0.01, 1, 100)  # the middles of the thirds of the range from 1e-3 to 1e3

f = SOURCES[sys.argv[1]]
start = time.process_time()
for k in SAMPLE:
    mp.quadosc(lambda r: f(r) * mp.besselj(0, k * r) * r, [0, mp.inf], omega=k)
print((time.process_time() - start) / len(SAMPLE))
