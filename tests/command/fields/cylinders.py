"""Meshes and a solver for the tests of fields, made with NumPy and SciPy alone."""
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from support import CommandTest


def mesh(shape, kind="centres", radius=1, length=2, caps=True):
    """r, theta and z, which broadcast to the shape."""
    radii, angles, levels = shape
    if kind == "centres":
        r, z = (np.arange(radii) + 0.5) * radius / radii, (np.arange(levels) + 0.5) * length / levels
    else:
        r, z = np.linspace(0, radius, radii), np.linspace(0, length, levels, endpoint=caps)
    return r[:, None, None], 2 * np.pi * np.arange(angles)[:, None] / angles, z


def finite_volumes(source, cells, levels=None, wall=2, caps=2, planar=False):
    """In (r, z) on the unit radius and the length 2. A boundary at 0 has the weight 2, and a closed one 0."""
    levels = levels or cells
    r, _, z = mesh((cells, 1, levels))
    r = r[:, 0]

    def divergence(areas, volumes, step):
        fluxes = sparse.diags([areas[1:-1], -areas[:-1] - areas[1:], areas[1:-1]], [-1, 0, 1])
        return sparse.diags(1 / (step**2 * volumes)) @ fluxes

    rings, discs = np.arange(cells + 1) / cells, np.ones(levels + 1)
    if planar:
        rings[1:] = 1
    rings[-1] *= wall
    discs[[0, -1]] *= caps
    radial = divergence(rings, np.ones(cells) if planar else r[:, 0], 1 / cells)
    laplacian = sparse.kronsum(divergence(discs, np.ones(levels), 2 / levels), radial)
    return spsolve(laplacian.tocsc(), (source(r, z) + 0 * r * z).ravel()).reshape(cells, levels)


class FieldTest(CommandTest):
    def save(self, *arrays, name="u"):
        """The names of the files, as words of a command."""
        for i, array in enumerate(arrays):
            np.save(self.folder / f"{name}{i}.npy", array)
        return " ".join(f"{name}{i}.npy" for i in range(len(arrays)))

    def table(self, name, **columns):
        rows = np.column_stack([column.ravel() for column in np.broadcast_arrays(*columns.values())])
        np.savetxt(self.folder / name, rows, delimiter=",", header=",".join(columns), comments="")
        return name
