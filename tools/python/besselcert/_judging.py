"""Judging values of the functions."""
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _jobs
from ._report import Report
from ._values import ComplexDecimal

Measure = Literal["ulp", "envelope", "parts"]


@dataclass(frozen=True)
class Row:
    """One of the worst values. Its numbers are the nearest doubles; `index` finds the exact ones."""

    index: tuple[int, ...]
    order: float
    x: float | complex
    value: float | complex
    true: Decimal | ComplexDecimal
    ulp: float
    failure: str


@dataclass(frozen=True)
class Region:
    """Failures of one kind that lie together. It prints as a sentence."""

    failure: str
    count: int
    order_low: float
    order_high: float
    x_low: float
    x_high: float
    worst: Row
    known: bool
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, repr=False)
class CheckResult(Report):
    """The verdict of check() or hunt()."""

    shape: tuple[int, ...] | None  # of the values; a hunt has none

    @property
    def rows(self) -> int:
        return int(self.json["calls" if self.shape is None else "rows"])

    @property
    def failed(self) -> int:
        return int(self.json["failed"])

    @property
    def max_ulp(self) -> float:
        return float(self.json["max_ulp"])

    @property
    def worst(self) -> list[Row]:
        """Up to ten rows, worst first."""
        return [self._row(row) for row in self.json["worst"]]

    @property
    def regions(self) -> list[Region]:
        """Where it fails, worst first."""
        return [
            Region(
                failure=region["failure"],
                count=region["count"],
                order_low=float(region["order_low"]),
                order_high=float(region["order_high"]),
                x_low=float(region["x_low"]),
                x_high=float(region["x_high"]),
                worst=self._row(region["worst"]),
                known=region["known"],
                message=region["message"],
            )
            for region in self.json["regions"]
        ]

    def _row(self, row: dict[str, Any]) -> Row:
        def number(key: str) -> float | complex:
            real = float(row[key])
            return complex(real, float(row[key + "_imag"])) if key + "_imag" in row else real

        true = Decimal(row["true"])
        index = [row["call"] - 1] if self.shape is None else np.unravel_index(row["line"], self.shape)
        return Row(
            index=tuple(int(i) for i in index),
            order=float(row["order"]),
            x=number("x"),
            value=number("value"),
            true=ComplexDecimal(true, Decimal(row["true_imag"])) if "true_imag" in row else true,
            ulp=float(row["ulp"]),
            failure=row["failure"],
        )


@_arrays.in_default_modes
def ulp_error(
    function: str,
    order: ArrayLike | None,
    x: ArrayLike,
    values: ArrayLike,
    y: ArrayLike | None = None,
    *,
    measure: Measure = "ulp",
    type: str | None = None,
    inputs: str | None = None,
    prove: bool = False,
) -> Any:
    """The error of each value, in units in the last place of the values' own format.

    The arguments broadcast. A NaN, or an infinity that is not due, has an infinite error. `type` names
    another format to judge in, such as "bfloat16", and `inputs` one to round the inputs to.
    """
    values = _arrays.as_numbers(values, "values")
    points = _arrays.points(function, order, x, y, values.shape)
    settings = _arrays.settings(
        function=points.function,
        type=type or _arrays.format_of(values),
        inputs=inputs,
        measure=measure,
        prove=prove,
    )
    errors = _core.ulp_errors(points.columns + _arrays.parts(values, points.shape), settings)
    return np.frombuffer(errors).reshape(points.shape).copy()[()]


@_arrays.in_default_modes
def check(
    function: str,
    order: ArrayLike | None,
    x: ArrayLike,
    values: ArrayLike,
    y: ArrayLike | None = None,
    *,
    max_ulp: float | None = None,
    measure: Measure = "ulp",
    type: str | None = None,
    inputs: str | None = None,
    prove: bool = False,
    **options: object,
) -> CheckResult:
    """Judges the values against a limit, with hints if they fail. The arguments are those of ulp_error().

    The limit is 4 ULP unless max_ulp, max_rel or max_abs is given. Further keywords are the flags of the
    command. With no values the verdict is "undecided".
    """
    values = _arrays.as_numbers(values, "values")
    points = _arrays.points(function, order, x, y, values.shape)
    options.update(type=type or _arrays.format_of(values), inputs=inputs, measure=measure, prove=prove)
    options.update(max_ulp=max_ulp)
    arrays = points.columns + _arrays.parts(values, points.shape)
    outcome = _jobs.execute("check", {"function": points.function, **options}, values=arrays)
    return CheckResult(*outcome.report(), points.shape)
