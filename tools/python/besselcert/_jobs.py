"""Python's door to the jobs: any command, in this process, with its flags as keywords."""
import io
import json
import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core
from ._arrays import Array
from ._report import Report

# It holds a library under test in a process of its own.
_PROGRAM = os.fspath(Path(__file__).with_name("besselcert"))

Table = Mapping[str, ArrayLike | None]


@dataclass(frozen=True)
class Outcome:
    json: str
    text: str
    html: str
    columns: dict[str, list[str]]
    array: tuple[list[int], bytes] | None
    notes: list[str]
    warnings: list[str]

    def report(self) -> tuple[dict[str, Any], str, str]:
        return json.loads(self.json), self.text, self.html

    @_arrays.in_default_modes
    def column(self, name: str) -> Array:
        real = np.array([float(cell) for cell in self.columns[name]])
        if name + "_imag" not in self.columns:
            return real
        values = real.astype(complex)
        values.imag = self.column(name + "_imag")
        return values

    def result(self) -> Any:
        if self.json:
            return Report(*self.report())
        if self.array:
            return np.frombuffer(self.array[1]).reshape(self.array[0]).copy()
        return {name: self.column(name) for name in self.columns} or self.text


def _records(table: Table) -> Array:
    columns = {name: _arrays.as_numbers(array, name) for name, array in table.items() if array is not None}
    shapes = {name: array.shape for name, array in columns.items()}
    if len(set(shapes.values())) > 1 or any(len(shape) != 1 for shape in shapes.values()):
        raise ValueError(f"expected flat arrays of one length, but the shapes are {shapes}")
    return np.rec.fromarrays(list(columns.values()), names=list(columns))  # type: ignore


def _as_npy(given: Table | Array) -> bytes:
    stream = io.BytesIO()
    np.save(stream, _records(given) if isinstance(given, Mapping) else given, allow_pickle=False)
    return stream.getvalue()


def _known_range(keys: Mapping[str, object]) -> str:
    """As an inline table of TOML. A tuple is a range, and a list has several."""

    def text(value: object) -> str:
        if isinstance(value, (list, tuple)):
            return (":" if isinstance(value, tuple) else ",").join(map(text, value))
        return str(value)

    pairs = (f"{json.dumps(key)} = {json.dumps(text(v), ensure_ascii=False)}" for key, v in keys.items())
    return "{" + ", ".join(pairs) + "}"


@_arrays.in_default_modes
def _request(options: Mapping[str, object]) -> tuple[dict[str, list[str]], dict[str, bytes]]:
    """The words of each setting, and the tables in memory that some of them name."""
    words: dict[str, object] = dict(options)
    held: dict[str, bytes] = {}
    for key, value in options.items():
        several = isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) == 1
        items: list[Any] = list(value) if several else [value]  # type: ignore[call-overload]
        if not items:
            raise ValueError(f"{key} is empty")
        for i, item in enumerate(items):
            if key == "known" and isinstance(item, Mapping):
                items[i] = _known_range(item)
            elif isinstance(item, Mapping) or getattr(item, "ndim", 0) > 1:
                items[i] = f"grid {i + 1}" if len(items) > 1 else "the arrays" if key == "file" else key
                held[items[i]] = _as_npy(item)
        words[key] = items if several else items[0]
    return _arrays.settings(**words), held


def execute(
    job: str,
    options: Mapping[str, object],
    subject: Callable[..., object] | None = None,
    values: list[Array | None] | None = None,
) -> Outcome:
    outcome = Outcome(**_core.run(job, *_request(options), _PROGRAM, subject, values))
    for warning in outcome.warnings:
        warnings.warn(warning, RuntimeWarning, stacklevel=3)
    return outcome


def run(job: str, **options: object) -> Any:
    """Runs any command. Its flags and its positional arguments are keywords, in lower case.

    A list stands for several values, and a dict of arrays for a file with those columns. The result is a
    Report, a dict of columns, an array or text.

    >>> run("eval", function="K_ratio", order=0.5, x=4, digits=3)
    '1.25\\n'
    """
    return execute(job, options).result()


def gate(file: str | os.PathLike[str], **options: object) -> Report:
    """Runs the gates of a TOML file. The keywords are those of the command, such as baseline and junit."""
    return Report(*execute("gate", {"file": file, **options}).report())


def certify(**options: object) -> Report:
    """Measures the solvers against exact solutions; with no keywords, on the standard suite."""
    return Report(*execute("certify", options).report())
