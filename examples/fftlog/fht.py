"""Prints k,transform from scipy.fft.fht, for f = r exp(-r) at order 0. Its argument is the padding.

f is sampled at 32 radii a decade from 1e-4 to 1e2. The padding is the number of decades by which the grid
goes on at each end, with more samples of f. The rows from k = 1e-2 to 1e4 are printed either way.
"""
import sys

import numpy as np
from scipy import fft

PER_DECADE = 32
padding = PER_DECADE * int(sys.argv[1])
step = np.log(10) / PER_DECADE
r = 10.0 ** (np.arange(-4 * PER_DECADE - padding, 2 * PER_DECADE + padding + 1) / PER_DECADE)
offset = fft.fhtoffset(step, mu=0)
k = np.exp(offset) / r[::-1]
transform = fft.fht(r * np.exp(-r), step, mu=0, offset=offset)

kept = slice(padding, len(r) - padding)
rows = np.column_stack([k[kept], transform[kept]])
np.savetxt(sys.stdout, rows, "%.17g", ",", header="k,transform", comments="")
