"""Assertions of accuracy, for pytest and unittest."""
import warnings
from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core
from ._judging import CheckResult, check

__all__ = ["assert_accurate"]


def _is_narrower(values: _arrays.Array, x: _arrays.Array) -> bool:
    if values.dtype.kind not in "fc" or x.dtype.kind not in "fc":
        return False
    return np.finfo(values.dtype).nmant < np.finfo(x.dtype).nmant


def _points(
    function: str, orders: Any, x: ArrayLike, y: ArrayLike | None, cases: Sequence[Any], takes_order: bool
) -> list[_arrays.Array]:
    """The order, x and perhaps y of every point of the grid, and then of every case."""
    fixed = [] if takes_order else [_core.resolve(function)[1]]
    rows = [(*fixed, *(case if np.ndim(case) else [case])) for case in cases]
    if len({len(row) for row in rows}) > 1 or (rows and len(rows[0]) not in (2, 3)):
        raise ValueError("each case must hold the candidate's arguments")
    extra = [np.array(column) for column in zip(*rows)]
    if extra and orders is None and y is None and np.size(x) == 0:
        return extra
    _, own_orders = _arrays.resolve(function, orders, y is not None)
    axes = [np.ravel(axis) for axis in (own_orders, x, y) if axis is not None]
    grid = [axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")]
    if extra and len(extra) != len(grid):
        raise ValueError("each case must hold the candidate's arguments")
    for i, column in enumerate(extra):
        # The cases are rounded to the grid's format, or they would widen the candidate's inputs.
        keeps_format = grid[i].dtype.kind in "fc" and np.can_cast(column.dtype, grid[i].dtype, "same_kind")
        grid[i] = np.concatenate([grid[i], column.astype(grid[i].dtype) if keeps_format else column])
    return grid


def assert_accurate(
    candidate: Callable[..., Any],
    function: str,
    *,
    orders: ArrayLike | None = None,
    x: ArrayLike = (),
    y: ArrayLike | None = None,
    cases: Sequence[Sequence[complex] | complex] = (),
    max_ulp: float | None = None,
    **options: Any,
) -> CheckResult:
    """Raises AssertionError, with the worst rows and a hint, unless the candidate passes at every point.

    It is called once, as candidate(order, x), with flat arrays that pair every order with every x. With
    `y`, it is candidate(order, x, y); under a name that fixes the order, such as "j0", and no `orders`, it
    is candidate(x). Wrap code that takes one number at a time in numpy.vectorize. `cases` are further
    points, each with the candidate's arguments, such as (3, 2.4048). Further options go to check().
    "Undecided" raises too, and so does an empty grid.
    """
    __tracebackhide__ = True
    takes_order = orders is not None or _core.resolve(function)[1] is None
    inputs = _points(function, orders, x, y, cases, takes_order)
    passed = inputs if takes_order else inputs[1:]
    # Copies, or a candidate that works in place could change the question.
    values = np.asanyarray(candidate(*(array.copy() for array in passed)))
    if values.shape != inputs[0].shape:
        raise AssertionError(f"{inputs[0].size} values were due, but the result has the shape {values.shape}")
    if "type" not in options and _is_narrower(values, inputs[1]):
        message = f"{inputs[1].dtype} inputs gave {values.dtype} results, so the limit is in ULP of those"
        warnings.warn(f"{message}; pass type= to choose", RuntimeWarning, stacklevel=2)
    ys = inputs[2] if len(inputs) > 2 else None
    try:
        result = check(function, inputs[0], inputs[1], values, ys, max_ulp=max_ulp, **options)
    except _core.Undecided as error:
        raise AssertionError(f"UNDECIDED: {error}") from error
    if not result:
        raise AssertionError(result.text.rstrip())
    return result
