"""Second-order finite volumes for u'' + u'/r - (n^2/r^2 + kappa^2) u = f in a pipe, with u = 0 on its wall.

usage: solver.py [--first-order-wall] CELLS
"""
import math
import sys

ORDER, KAPPA, RADIUS = 2, 3.0, 1.0

cells = int(sys.argv[-1])
h = RADIUS / cells
r = [(i + 0.5) * h for i in range(cells)]
inward = [(x - h / 2) / (x * h * h) for x in r]
outward = [(x + h / 2) / (x * h * h) for x in r]
diagonal = [-2 / h**2 - ORDER**2 / x**2 - KAPPA**2 for x in r]
u = [x**2 * math.exp(-x * x) for x in r]  # f, until the elimination replaces it

# The ghost cell beyond the wall mirrors the last one. Setting it to 0 instead moves the wall by h/2.
if "--first-order-wall" not in sys.argv:
    diagonal[-1] -= outward[-1]

for i in range(1, cells):
    factor = inward[i] / diagonal[i - 1]
    diagonal[i] -= factor * outward[i - 1]
    u[i] -= factor * u[i - 1]
u[-1] /= diagonal[-1]
for i in reversed(range(cells - 1)):
    u[i] = (u[i] - outward[i] * u[i + 1]) / diagonal[i]

print("r,u")
for x, value in zip(r, u):
    print(f"{x!r},{value!r}")
