"""Second-order finite volumes for Poisson's equation in (r, z), with u = 0 on the wall and on both caps.

usage: rz_solver.py [--first-order-caps] CELLS > u.npy
"""
import io
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve

RADIUS, LENGTH = 1.0, 2.0


def divergence(areas: NDArray[Any], volumes: NDArray[Any], step: float) -> Any:
    """The net flux into each cell of a row, divided by its volume, if u = 0 in the cells beyond the ends."""
    fluxes = sparse.diags([areas[1:-1], -areas[:-1] - areas[1:], areas[1:-1]], [-1, 0, 1])
    return sparse.diags(1 / (step * volumes)) @ fluxes


cells = int(sys.argv[-1])
dr, dz = RADIUS / cells, LENGTH / cells
r, z = (np.arange(cells) + 0.5) * dr, (np.arange(cells) + 0.5) * dz
radial_areas, axial_areas = np.arange(cells + 1) * dr, np.ones(cells + 1)

# A boundary is half a step from the last centre, which doubles the flux through it.
radial_areas[-1] *= 2
if "--first-order-caps" not in sys.argv:
    axial_areas[[0, -1]] *= 2

radial, axial = divergence(radial_areas, r * dr, dr), divergence(axial_areas, np.full(cells, dz), dz)
laplacian = sparse.kronsum(axial, radial)
f = np.exp(-4 * r[:, None] ** 2) * z * (LENGTH - z)
u = spsolve(laplacian.tocsc(), f.ravel()).reshape(cells, cells)

output = io.BytesIO()
np.save(output, u)
sys.stdout.buffer.write(output.getvalue())
