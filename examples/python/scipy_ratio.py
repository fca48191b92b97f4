"""Prints the ratio of I at orders n + 1 and n as SciPy's users form it, for `besselcert check`."""
import numpy as np
from scipy import special

x = np.array([float(f"{10 ** (k / 20):.3g}") for k in range(-40, 85)])
print("order,x,value")
for order in (0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024):
    with np.errstate(all="ignore"):
        ratios = special.ive(order + 1, x) / special.ive(order, x)
    for argument, ratio in zip(x.tolist(), ratios.tolist()):
        print(f"{order},{argument!r},{ratio!r}")
