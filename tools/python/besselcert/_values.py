"""Values of the functions."""
import decimal
import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _jobs
from ._arrays import Array

Scalar = int | float | complex | str | decimal.Decimal | np.number[Any]


class ComplexDecimal(NamedTuple):
    """A complex true value. complex() rounds it."""

    real: decimal.Decimal
    imag: decimal.Decimal

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)


@_arrays.in_default_modes
def evaluate(function: str, order: ArrayLike | None, x: ArrayLike, y: ArrayLike | None = None) -> Any:
    """The function's values, in the type of x. The arguments broadcast; scalars give a scalar.

    The function may be a formula in n, x and y. The order is None where there is none. In float64 and float32
    the values are within 1 ULP. Complex values, float16, longdouble and formulas are correctly rounded, and
    slower. A point outside the domain raises ValueError.
    """
    x = _arrays.as_numbers(x, "x")
    points = _arrays.points(function, order, x, y)
    settings = _arrays.settings(function=points.function, type=_arrays.format_of(x))
    real, *imag = (np.frombuffer(part, np.longdouble) for part in _core.evaluate(points.columns, settings))
    kind = x.real.dtype.newbyteorder("=")
    values = np.empty(real.shape, np.result_type(kind, np.complex64) if imag else kind)
    values.real = real
    if imag:
        values.imag = imag[0]
    return values.reshape(points.shape)[()]


def zeros(order: float, count: int, function: str = "J_zero", y: float | None = None) -> Array:
    """The first `count` positive zeros of J, or those of a function such as "Y_zero" or "cross_zero"."""
    name = _core.resolve(function)[0]
    if count < 0:
        raise ValueError("the count must be at least 0")
    indices = np.arange(1, count + 1)
    return np.asarray(evaluate(name if name.endswith("_zero") else name + "_zero", order, indices, y))


def _exact_text(number: Any) -> str:
    if isinstance(number, (complex, np.complexfloating)):
        sign = "-" if np.signbit(number.imag) else "+"
        return f"{_exact_text(number.real)}{sign}{_exact_text(abs(number.imag))}j"
    if isinstance(number, (float, np.floating)) and np.isfinite(number) and number != 0:
        numerator, denominator = number.as_integer_ratio()
        return f"{numerator:#x}p{1 - denominator.bit_length()}"
    if not isinstance(number, (int, float, str, decimal.Decimal, np.number)):
        raise TypeError(f"expected one number, not {type(number).__name__}")
    return str(number)


def _is_double(number: Any) -> bool:
    if isinstance(number, (int, np.integer)):
        return abs(int(number)) <= 2**53
    return isinstance(number, (float, complex, np.float16, np.float32, np.complex64))


@_arrays.in_default_modes
def true_value(
    function: str,
    order: Scalar | None,
    x: Scalar,
    y: Scalar | None = None,
    *,
    digits: int = 40,
    prove: bool = False,
) -> Any:
    """The value, correctly rounded to so many digits, as a Decimal or a ComplexDecimal.

    A float means that binary number; a str or a Decimal means exactly what it says. With `prove`, an Arb
    enclosure confirms the digits. What cannot be established raises Undecided.
    """
    name, exact_order = _arrays.resolve(function, None if order is None else np.array(order), y is not None)
    inputs = {"order": exact_order if order is None else order, "x": x, "y": y}
    texts = {key: _exact_text(number) for key, number in inputs.items() if number is not None}
    # The numbers in a formula are read as the inputs are.
    doubles = all(number is None or _is_double(number) for number in inputs.values())
    mode = "double" if doubles else "decimal"
    options = {"function": name, "inputs": mode, "digits": digits, "prove": prove, **texts}
    text = _jobs.execute("eval", options).text.strip()
    real, *imag = re.split(r"(?<=[^e])(?=[+-])", text.removesuffix("j"))
    try:
        return ComplexDecimal(*map(decimal.Decimal, [real, *imag])) if imag else decimal.Decimal(real)
    except decimal.InvalidOperation:
        raise OverflowError(f"no Decimal holds {real}") from None
