"""The compiled module. Arrays are flat and contiguous, of float64 or longdouble.

Inputs are order, x, x_imag and y. Values are those, and then the real and the imaginary parts.
"""
from typing import Any, Callable, Sequence, TypeVar

from numpy.typing import NDArray

_Arrays = Sequence[NDArray[Any] | None]
_Settings = dict[str, list[str]]
_Result = TypeVar("_Result")

version: str


class Undecided(RuntimeError):
    ...


def call_in_default_modes(function: Callable[[], _Result], /) -> _Result:
    ...


def resolve(name: str, /) -> tuple[str, float | None, bool]:
    """The function's own name, the order that the name fixes, and whether it takes a y."""


def run(
    job: str,
    settings: _Settings,
    held: dict[str, bytes],
    program: str,
    subject: Callable[[bytes, bytes, bytes, bytes], object] | None,
    values: _Arrays | None,
    /,
) -> dict[str, Any]:
    """The fields of an Outcome. A setting may name one of the files that are `held` in memory."""


def evaluate(inputs: _Arrays, settings: _Settings, /) -> list[bytes]:
    """The real parts, and for complex values the imaginary ones, as longdouble."""


def ulp_errors(values: _Arrays, settings: _Settings, /) -> bytes:
    """As float64."""
