"""Searching a Python function for its worst inputs."""
from dataclasses import dataclass
from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _jobs
from ._arrays import Array
from ._judging import CheckResult

_DTYPES: dict[str, type[np.floating[Any]]] = {
    "half": np.float16,
    "bfloat16": np.float32,
    "float": np.float32,
    "double": np.float64,
    "long-double": np.longdouble,
}


@dataclass
class _Subject:
    """The candidate, as the compiled module calls it: with the bytes of arrays of longdouble."""

    candidate: Callable[..., Any]
    dtype: type[np.floating[Any]]
    order_dtype: type[np.number[Any]] | None  # None if it takes no order
    keep_going: bool = False
    vectorised: bool = True

    def __call__(
        self, order: bytes, x: bytes, x_imag: bytes, y: bytes
    ) -> tuple[list[Array | None], list[int]]:
        """The parts of the values, and the places of the calls that raised."""
        inputs = self._inputs(order, x, x_imag, y)
        values = self._all_at_once(inputs) if self.vectorised else None
        crashed = []
        if values is None:
            self.vectorised = False
            results = [self._one(*numbers) for numbers in zip(*inputs)]
            crashed = [i for i, result in enumerate(results) if result is None]
            values = np.array([np.nan if result is None else result for result in results])
        numbers = _arrays.as_numbers(values, "the result")
        return _arrays.in_default_modes(_arrays.parts)(numbers, values.shape), crashed

    @_arrays.in_default_modes
    def _inputs(self, order: bytes, x: bytes, x_imag: bytes, y: bytes) -> list[Array]:
        def numbers(data: bytes, dtype: Any) -> Array:
            return np.frombuffer(data, np.longdouble).astype(dtype)

        argument = numbers(x, np.result_type(self.dtype, np.complex64) if x_imag else self.dtype)
        if x_imag:
            argument.imag = numbers(x_imag, self.dtype)
        orders = [numbers(order, self.order_dtype)] if self.order_dtype else []
        return [*orders, argument] + ([numbers(y, self.dtype)] if y else [])

    def _all_at_once(self, inputs: list[Array]) -> Array | None:
        """None if it takes no arrays, or raises at some input, which the single calls will then find."""
        try:
            # Copies, since it may work in place before it raises.
            values = np.asanyarray(self.candidate(*(array.copy() for array in inputs)))
        except (Exception, SystemExit):
            return None
        return values if values.shape == inputs[0].shape else None

    def _one(self, *numbers: np.number[Any]) -> Any:
        """None if it raises and the search is to keep going."""
        plain = [n.item() if n.dtype in (np.int64, np.float64, np.complex128) else n for n in numbers]
        try:
            value = self.candidate(*plain)
        except (Exception, SystemExit) as error:
            # It may take nothing but arrays, and be sound at this input.
            arrays = self.keep_going and isinstance(error, (TypeError, AttributeError, IndexError))
            values = self._all_at_once([np.array([n]) for n in numbers]) if arrays else None
            if values is not None:
                value = values[0]
            elif self.keep_going:
                return None
            else:
                raise self._undecided(plain, error) from error
        try:
            return value if isinstance(value, (float, complex, np.inexact)) else _as_number(value)
        except Exception as error:
            raise self._undecided(plain, error) from error

    def _undecided(self, inputs: list[Any], error: BaseException) -> Exception:
        call = f"{getattr(self.candidate, '__name__', 'the candidate')}({', '.join(map(str, inputs))})"
        return _core.Undecided(f"{call} raised {type(error).__name__}: {error}")


def _as_number(value: Any) -> float | complex:
    """Of an int, a Decimal, an array with no dimensions or another library's number."""
    if isinstance(value, (str, bytes, bool)) or value is None or np.ndim(value) != 0:
        raise TypeError(f"the result {value!r} is not one number")
    number = complex(value)
    return number if number.imag else number.real


@_arrays.in_default_modes
def _range(ends: Sequence[complex] | str | None) -> str | None:
    return ends if ends is None or isinstance(ends, str) else ":".join(str(end).strip("()") for end in ends)


def hunt(
    candidate: Callable[..., Any] | None,
    function: str,
    *,
    orders: ArrayLike | str | None = None,
    order_range: Sequence[float] | str | None = None,
    x: Sequence[complex] | str,
    x_imag: Sequence[float] | str | None = None,
    type: str = "double",
    **options: object,
) -> CheckResult:
    """Searches the range x = (low, high) for the inputs on which the candidate is least accurate.

    It is called as candidate(order, x), with y too if the function takes one, or as candidate(x) if no
    `orders` are given. It gets arrays if it takes them, and otherwise one number at a time. The orders are
    ints if they are given as ints. If it raises, so does this: Undecided, which names the input. With
    keep_going=True that row fails by "crash" instead.

    order_range = (low, high) searches the real orders, in place of `orders`.

    Further keywords are the flags of the command, such as max_ulp and budget. With no candidate, `library`
    and `symbol` or `command` name the code.
    """
    subject = None
    if candidate is not None:
        if type not in _DTYPES:
            raise ValueError(f"a Python function can be given {', '.join(_DTYPES)}, but not {type}")
        whole = np.asarray(orders).dtype.kind in "iu"
        order_dtype: Any = np.int64 if whole else np.result_type(_DTYPES[type], float).type
        keep_going = bool(options.get("keep_going"))
        takes_order = orders is not None or order_range is not None
        subject = _Subject(candidate, _DTYPES[type], order_dtype if takes_order else None, keep_going)
    options.update(function=function, orders=orders, x=_range(x), x_imag=_range(x_imag), type=type)
    options.update(order_range=_range(order_range))
    return CheckResult(*_jobs.execute("hunt", options, subject).report(), shape=None)
