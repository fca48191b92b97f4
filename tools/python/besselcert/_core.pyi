"""The compiled module. Arrays are flat and contiguous, of float64 or longdouble.

Settings have the names and the texts of the keys of a gate.
"""
from typing import Any, Callable, Sequence, TypeVar

from numpy.typing import NDArray

_Arrays = Sequence[NDArray[Any] | None]
_Result = TypeVar("_Result")

version: str


class Undecided(RuntimeError):
    ...


def call_in_default_modes(function: Callable[[], _Result], /) -> _Result:
    ...


def resolve(name: str, /) -> tuple[str, float | None, bool]:
    """The function's own name, the order that the name fixes, and whether it takes a y."""


def evaluate(inputs: _Arrays, settings: dict[str, str], /) -> tuple[NDArray[Any], NDArray[Any] | None]:
    """Both parts of the values at order, x, x_imag and y."""


def true_text(settings: dict[str, str], /) -> tuple[str, str]:
    """Both parts, of which the second is empty for a real value."""


def ulp_errors(inputs: _Arrays, parts: _Arrays, settings: dict[str, str], /) -> NDArray[Any]:
    ...


def check(inputs: _Arrays, parts: _Arrays, settings: dict[str, str], /) -> list[str]:
    """The report as JSON, as text and as a page."""
