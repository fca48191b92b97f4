"""For tools/bench. Times a second-order solve in a periodic pipe, by FFTs and a tridiagonal solve in r."""
import sys
import time

import numpy as np
from numpy.typing import NDArray


def solve(f: NDArray[np.float64], radius: float, length: float) -> NDArray[np.float64]:
    """On the centres of cells, with u = 0 on the wall."""
    radii, angles, levels = f.shape
    step = radius / radii
    r = (np.arange(radii) + 0.5) * step
    below, above = (1 - step / (2 * r)) / step**2, (1 + step / (2 * r)) / step**2
    order = np.fft.fftfreq(angles, 1 / angles)[:, None]
    kappa = 2 * np.pi * np.fft.rfftfreq(levels, length / levels)
    u = np.fft.rfft2(f)
    pivots = -2 / step**2 - order**2 / r[:, None, None] ** 2 - kappa**2
    pivots[-1] -= above[-1]
    for i in range(1, radii):
        factor = below[i] / pivots[i - 1]
        pivots[i] -= factor * above[i - 1]
        u[i] -= factor * u[i - 1]
    u[-1] /= pivots[-1]
    for i in reversed(range(radii - 1)):
        u[i] = (u[i] - above[i] * u[i + 1]) / pivots[i]
    return np.fft.irfft2(u, (angles, levels))


source = np.random.default_rng(1).random([int(size) for size in sys.argv[1:]])
start = time.perf_counter()
solve(source, 1, 2)
print(time.perf_counter() - start)
