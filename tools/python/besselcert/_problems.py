"""The Hankel transform and the radial equation.

Further keywords are the flags of the command of the same name, such as outer="dirichlet:1" or max_eps=100.
"""
from decimal import Decimal
from typing import Any, Literal, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _jobs
from ._arrays import Array
from ._report import Report

Convention = Literal["gsl", "hankel.jl", "pyhank", "series"]
Grids = ArrayLike | Sequence[ArrayLike]


def nodes(
    radius: float, *, order: float | None = None, modes: int | None = None, blocks: int | None = None
) -> Array:
    """The radii of the Hankel transform of this order and size, or of so many Chebyshev blocks."""
    options = {"radius": radius, "order": order, "modes": modes, "blocks": blocks}
    return _jobs.execute("nodes", options).column("r")


def hankel_transform(
    values: ArrayLike, order: float, radius: float, *, convention: Convention = "gsl", inverse: bool = False
) -> tuple[Array, Array]:
    """The wavenumbers and the discrete transform of samples at nodes(); if inverse, the radii and samples.

    The sum is taken in MPFR and rounded once. The values may be complex.
    """
    given, nodes_name, wanted = ("transform", "r", "f") if inverse else ("f", "k", "transform")
    options = {"order": order, "radius": radius, "convention": convention, "inverse": inverse}
    outcome = _jobs.execute("transform", {"file": {given: values}, **options})
    return outcome.column(nodes_name), outcome.column(wanted)


def check_transform(
    f: ArrayLike, transform: ArrayLike, order: float, radius: float, **options: object
) -> Report:
    """Judges your own transform of f, and names the cause if it fails."""
    options = {"file": {"f": f, "transform": transform}, "order": order, "radius": radius, **options}
    return Report(*_jobs.execute("check-transform", options).report())


def solve(r: ArrayLike, f: ArrayLike | str, order: float, kappa: complex | str, **options: object) -> Any:
    """u at the radii r, where u'' + u'/r - (order²/r² + kappa²) u = f, or its like with geometry="spherical".

    f is samples at r, or a formula, which needs `radius` and allows a complex kappa. Samples that do not
    resolve f draw a RuntimeWarning. With derivative=True the result is the pair u, du_dr. The arrays are
    complex if kappa, f or a wall is. With `digits` they hold Decimals, and complex ones have two columns: the
    real and the imaginary part.
    """
    given = {"source": f, "at": {"r": r}} if isinstance(f, str) else {"file": {"r": r, "f": f}}
    outcome = _jobs.execute("solve", {**given, "order": order, "kappa": kappa, **options})

    def column(name: str) -> Array:
        if options.get("digits") is None:
            return outcome.column(name)
        parts = [outcome.columns[key] for key in (name, name + "_imag") if key in outcome.columns]
        table = np.array([[Decimal(cell) for cell in part] for part in parts], dtype=object)
        return table.ravel() if len(parts) == 1 else table.T

    return (column("u"), column("du_dr")) if "du_dr" in outcome.columns else column("u")


def _has_several_grids(r: Any) -> bool:
    return isinstance(r, (list, tuple)) and len(r) > 0 and np.ndim(r[0]) > 0


def check_solution(
    r: Grids,
    f: Grids | str | None,
    u: Grids,
    order: float,
    kappa: complex | str,
    *,
    du_dr: Grids | None = None,
    **options: object,
) -> Report:
    """Judges your own u at the radii r, and du_dr if it is given.

    f is samples or a formula; or it is None, and `solution` is a formula for u. With a formula, the verdict
    is proven. For the order of convergence, give lists with an array for each grid. f, u and du_dr may be
    complex, and so may kappa if there is a formula.
    """
    if isinstance(f, str):
        f, options["source"] = None, f
    given: dict[str, Any] = {"r": r, "f": f, "u": u, "du_dr": du_dr}
    several = _has_several_grids(r)
    columns = {name: arrays if several else [arrays] for name, arrays in given.items() if arrays is not None}
    if len({len(arrays) for arrays in columns.values()}) > 1:
        raise ValueError(f"{', '.join(columns)} must each have an array for every grid")
    tables = [dict(zip(columns, arrays)) for arrays in zip(*columns.values())]
    outcome = _jobs.execute("check-solution", {"file": tables, "order": order, "kappa": kappa, **options})
    return Report(*outcome.report())
