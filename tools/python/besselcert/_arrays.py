"""From what NumPy takes to what the compiled module takes, without changing any number."""
import functools
from dataclasses import dataclass
from typing import Any, Callable, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Array = NDArray[Any]

_FORMATS = {11: "half", 24: "float", 53: "double", 64: "long-double", 113: "float128"}

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def in_default_modes(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Runs a function in the default floating-point modes, and puts the caller's back afterwards.

    NumPy's conversions and Python's own printing of numbers obey the modes too: after any library that was
    linked with -Ofast has been loaded, a subnormal float32 widens to 0. Code under test must run outside.
    """
    @functools.wraps(function)
    def guarded(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        return _core.call_in_default_modes(lambda: function(*args, **kwargs))

    return guarded


def as_numbers(given: ArrayLike, what: str) -> Array:
    """An array of a floating-point type. Whole numbers become doubles."""
    if np.ma.is_masked(given):  # type: ignore[no-untyped-call]
        raise ValueError(f"{what} has masked entries; fill them, or leave them out")
    array = np.asarray(given)
    if array.dtype.kind not in "fciu":
        raise TypeError(f"{what} must hold real or complex numbers, not {array.dtype}")
    return array.astype(np.float64) if array.dtype.kind in "iu" else array


def as_real(given: ArrayLike, what: str) -> Array:
    array = as_numbers(given, what)
    if array.dtype.kind == "c" and array.imag.any():
        raise ValueError(f"{what} must be real")
    return array.real


def format_of(array: Array) -> str:
    return _FORMATS[np.finfo(array.dtype).nmant + 1]


def parts(array: Array, shape: tuple[int, ...]) -> list[Array | None]:
    """The real and the imaginary part, if there is one, broadcast and flattened."""
    wide = np.longdouble if np.finfo(array.dtype).nmant > 52 else np.float64

    def flat(part: Array) -> Array:
        # Always a copy, so that another thread cannot change it while the GIL is released.
        return np.array(np.broadcast_to(part, shape), dtype=wide, order="C").reshape(-1)

    return [flat(array.real), flat(array.imag) if array.dtype.kind == "c" else None]


def settings(**given: object) -> dict[str, list[str]]:
    """The words of each setting. None and False are left out."""
    return {
        key: ["true" if word is True else str(word) for word in (item if isinstance(item, list) else [item])]
        for key, item in given.items()
        if item is not None and item is not False
    }


def resolve(function: str, order: ArrayLike | None, has_y: bool) -> tuple[str, Any]:
    """The function's own name and its order, which a name such as j0 fixes."""
    name, fixed, takes_y = _core.resolve(function)
    if has_y and not takes_y:
        raise ValueError(f"{name} takes no y")
    if fixed is None and order is None:
        raise ValueError(f"{name} needs an order")
    if fixed is not None and order is not None and np.any(np.asarray(order, dtype=float) != fixed):
        if name == function.strip():
            raise ValueError(f"{name} takes no order")
        raise ValueError(f"{function} is {name} at order {fixed:g} only")
    return name, fixed if order is None else order


@dataclass(frozen=True)
class Points:
    function: str
    shape: tuple[int, ...]
    columns: list[Array | None]  # order, x, x_imag and y


def points(
    function: str, order: ArrayLike | None, x: ArrayLike, y: ArrayLike | None, shape: tuple[int, ...] = ()
) -> Points:
    """The inputs, broadcast against each other and against the shape."""
    name, orders = resolve(function, order, y is not None)
    arrays = [as_real(orders, "order"), as_numbers(x, "x")] + ([] if y is None else [as_real(y, "y")])
    shape = np.broadcast_shapes(shape, *(array.shape for array in arrays))
    ys = None if y is None else parts(arrays[2], shape)[0]
    return Points(name, shape, [parts(arrays[0], shape)[0], *parts(arrays[1], shape), ys])
