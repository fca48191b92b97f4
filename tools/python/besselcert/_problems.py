"""The Hankel transform and the radial equation.

Further keywords are the flags of the command of the same name, such as outer="dirichlet:1" or max_eps=100.
"""
from typing import Literal

from numpy.typing import ArrayLike

from . import _arrays, _command
from ._arrays import Array
from ._report import Report

Convention = Literal["gsl", "hankel.jl", "pyhank", "series"]


def _columns(**given: ArrayLike | None) -> dict[str, Array]:
    return {name: _arrays.as_numbers(array, name) for name, array in given.items() if array is not None}


@_arrays.in_default_modes
def nodes(
    radius: float, *, order: float | None = None, modes: int | None = None, blocks: int | None = None
) -> Array:
    """The radii of the Hankel transform of this order and size, or of so many Chebyshev blocks."""
    return _command.table(
        ["nodes"], {}, {"radius": radius, "order": order, "modes": modes, "blocks": blocks}
    )["r"]


@_arrays.in_default_modes
def hankel_transform(
    values: ArrayLike, order: float, radius: float, *, convention: Convention = "gsl", inverse: bool = False
) -> tuple[Array, Array]:
    """The wavenumbers and the discrete transform of samples at nodes(); if inverse, the radii and samples.

    The sum is taken in MPFR and rounded once. The values may be complex.
    """
    given, nodes_name, wanted = ("transform", "r", "f") if inverse else ("f", "k", "transform")
    options = {"order": order, "radius": radius, "convention": convention, "inverse": inverse}
    table = _command.table(["transform", "-"], _columns(**{given: values}), options)
    imag = table.get(wanted + "_imag")
    return table[nodes_name], table[wanted] if imag is None else table[wanted] + 1j * imag


@_arrays.in_default_modes
def check_transform(
    f: ArrayLike, transform: ArrayLike, order: float, radius: float, **options: object
) -> Report:
    """Judges your own transform of f, and names the cause if it fails."""
    columns = _columns(f=f, transform=transform)
    return _command.report(["check-transform", "-"], columns, {"order": order, "radius": radius, **options})


@_arrays.in_default_modes
def solve(r: ArrayLike, f: ArrayLike | str, order: float, kappa: float, **options: object) -> Array:
    """u at the radii r, where u'' + u'/r - (order²/r² + kappa²) u = f.

    f is samples at r, or a formula, which needs `radius`. Samples that do not resolve f draw a
    RuntimeWarning.
    """
    options = {"order": order, "kappa": kappa, **options}
    if isinstance(f, str):
        return _command.table(["solve"], _columns(r=r), {"source": f, "at": "-", **options})["u"]
    return _command.table(["solve", "-"], _columns(r=r, f=f), options)["u"]


@_arrays.in_default_modes
def check_solution(
    r: ArrayLike, f: ArrayLike | str | None, u: ArrayLike, order: float, kappa: float, **options: object
) -> Report:
    """Judges your own u at the radii r.

    f is samples or a formula; or it is None, and `solution` is a formula for u. With a formula, the verdict
    is proven.
    """
    options = {"order": order, "kappa": kappa, **options}
    if isinstance(f, str):
        f, options["source"] = None, f
    return _command.report(["check-solution", "-"], _columns(r=r, f=f, u=u), options)
