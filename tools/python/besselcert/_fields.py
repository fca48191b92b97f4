"""Poisson's equation in a cylinder: solving it, and judging your own solution.

Further keywords are the flags of the command of the same name, such as outer="dirichlet:1" or mesh="centres".
z is "periodic", "free", "dirichlet" or "neumann".
"""
from typing import Any, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _jobs
from ._arrays import Array
from ._report import Report

Field = ArrayLike | Mapping[str, ArrayLike]


def _on_a_mesh(values: ArrayLike, what: str) -> Array:
    array = _arrays.as_real(values, what)
    if array.ndim < 2:
        raise ValueError(f"{what} has the shape {array.shape}, but must have radii, angles and levels")
    return array


def _table(columns: Mapping[str, ArrayLike]) -> dict[str, Array]:
    arrays = np.broadcast_arrays(*(_arrays.as_real(column, name) for name, column in columns.items()))
    return {name: array.reshape(-1) for name, array in zip(columns, arrays)}


def _cylinder(radius: float, length: float, z: str, radii: ArrayLike | None) -> dict[str, object]:
    return {"radius": radius, "length": length, "z": z, "radii": None if radii is None else {"r": radii}}


def poisson(
    f: ArrayLike | str | None = None,
    *,
    radius: float,
    length: float,
    z: str,
    radii: ArrayLike | None = None,
    **options: object,
) -> Array:
    """The solution of Poisson's equation, for f of the shape (radii, angles, levels) or (radii, levels).

    The radii are those of nodes(radius, blocks=N), unless `mesh` or `radii` is given. f may be a formula,
    with `shape`. With a formula as `solution` in its place, the result is the f that goes with it.
    An estimated error that is well above rounding draws a RuntimeWarning.
    """
    if f is not None:
        if "source" in options:
            raise ValueError("f and source exclude each other")
        if isinstance(f, str):
            options["source"] = f
        else:
            options["file"] = _on_a_mesh(f, "f")
    return np.asarray(_jobs.execute("poisson", {**_cylinder(radius, length, z, radii), **options}).result())


def check_poisson(
    u: Field | Sequence[Field],
    source: ArrayLike | str | None = None,
    *,
    radius: float,
    length: float,
    z: str,
    radii: ArrayLike | None = None,
    **options: object,
) -> Report:
    """Judges your own u against the source f, which is a formula or an array, or against `solution`.

    u is an array as for poisson(), or a dict of the arrays "r", "theta", "z" and "u" at any points, in which
    "theta" may be left out. For the order of convergence, give a list with one of these for each grid.
    """
    given: Any = u
    several = isinstance(u, (list, tuple)) and any(isinstance(x, Mapping) or np.ndim(x) > 1 for x in given)
    grids = given if several else [u]
    fields = [_table(x) if isinstance(x, Mapping) else _on_a_mesh(x, "u") for x in grids]
    if source is not None:
        options["source"] = source if isinstance(source, str) else _on_a_mesh(source, "source")
    options = {"file": fields, **_cylinder(radius, length, z, radii), **options}
    return Report(*_jobs.execute("check-poisson", options).report())
