"""Assertions of accuracy, for pytest and unittest."""
import warnings
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core
from ._judging import CheckResult, check

__all__ = ["assert_accurate"]


def _is_narrower(values: _arrays.Array, x: _arrays.Array) -> bool:
    if values.dtype.kind not in "fc" or x.dtype.kind not in "fc":
        return False
    return np.finfo(values.dtype).nmant < np.finfo(x.dtype).nmant


def assert_accurate(
    candidate: Callable[..., Any],
    function: str,
    *,
    orders: ArrayLike | None = None,
    x: ArrayLike,
    y: ArrayLike | None = None,
    max_ulp: float = 4,
    **options: Any,
) -> CheckResult:
    """Raises AssertionError, with the worst rows and a hint, unless the candidate passes at every point.

    It is called once, as candidate(order, x), with flat arrays that pair every order with every x. With
    `y`, it is candidate(order, x, y); under a name that fixes the order, such as "j0", and no `orders`, it
    is candidate(x). Wrap code that takes one number at a time in numpy.vectorize. Further options go to
    check(). "Undecided" raises too, and so does an empty grid.
    """
    __tracebackhide__ = True
    _, own_orders = _arrays.resolve(function, orders, y is not None)
    axes = [np.ravel(axis) for axis in (own_orders, x, y) if axis is not None]
    inputs = [grid.ravel() for grid in np.meshgrid(*axes, indexing="ij")]
    passed = inputs[1:] if orders is None else inputs
    # Copies, or a candidate that works in place could change the question.
    values = np.asanyarray(candidate(*(array.copy() for array in passed)))
    if values.shape != inputs[0].shape:
        raise AssertionError(f"{inputs[0].size} values were due, but the result has the shape {values.shape}")
    if "type" not in options and _is_narrower(values, inputs[1]):
        message = f"{inputs[1].dtype} inputs gave {values.dtype} results, so the limit is in ULP of those"
        warnings.warn(f"{message}; pass type= to choose", RuntimeWarning, stacklevel=2)
    ys = None if y is None else inputs[2]
    try:
        result = check(function, inputs[0], inputs[1], values, ys, max_ulp=max_ulp, **options)
    except _core.Undecided as error:
        raise AssertionError(f"UNDECIDED: {error}") from error
    if not result:
        raise AssertionError(result.text.rstrip())
    return result
