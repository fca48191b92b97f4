"""The Hankel integral of a formula, and a verdict on your own values of it."""
from decimal import Decimal
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _jobs
from ._report import Report

Convention = Literal["gsl", "hankel.jl", "pyhank", "scipy.fht", "plain", "spherical"]


class IntegralReport(Report):
    """A verdict on values of a Hankel integral."""

    @property
    def error_rel(self) -> float:
        """The error of the worst row, in the units of max_rel."""
        return float(self.json["error_rel"])

    @property
    def trusted(self) -> tuple[float, float] | None:
        """The least and the greatest k of the longest run of rows that pass."""
        run = self.json["trusted"]
        return None if run is None else (run["k_low"], run["k_high"])


def hankel_integral(
    source: str,
    order: float,
    k: ArrayLike,
    *,
    radius: float | None = None,
    convention: Convention = "gsl",
    digits: int | None = None,
    **options: object,
) -> Any:
    """The integral of f(r) J(order, kr) r dr from 0 to the radius, which is infinite unless given.

    f is the formula `source`. The result has the shape of k, and is proven to within 1e-20 of its largest
    value before it is rounded to doubles. With `digits` it holds Decimals, and is proven to that many.

    >>> float(hankel_integral("exp(-r)/r", 0, 0.75))
    0.8
    """
    wavenumbers = _arrays.as_real(k, "k")
    options.update(source=source, order=order, radius=radius, convention=convention, digits=digits)
    outcome = _jobs.execute("transform", {"at": {"k": wavenumbers.ravel()}, **options})
    if digits is None:
        values = outcome.column("transform")
    else:
        values = np.array([Decimal(cell) for cell in outcome.columns["transform"]], dtype=object)
    return values.reshape(wavenumbers.shape)[()]


def check_hankel_integral(
    source: str,
    order: float,
    k: ArrayLike,
    transform: ArrayLike,
    *,
    radius: float | None = None,
    convention: Convention = "gsl",
    max_rel: float | None = None,
    pointwise: bool = False,
    k_range: tuple[float, float] | None = None,
    **options: object,
) -> IntegralReport:
    """Judges your own transform of the formula `source` at the wavenumbers k, and says which can be trusted.

    A value passes if its error is at most max_rel times the largest true value, or if `pointwise`, times its
    own. `k_range` judges only that range.
    """
    options.update(source=source, order=order, radius=radius, convention=convention, max_rel=max_rel)
    if k_range is not None:
        options["k"] = f"{float(k_range[0])!r}:{float(k_range[1])!r}"
    table = {"k": k, "transform": transform}
    outcome = _jobs.execute("check-transform", {"file": table, "pointwise": pointwise, **options})
    return IntegralReport(*outcome.report())
