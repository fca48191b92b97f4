"""Runs the package's own copy of the command.

A solve or a transform is one long computation. In a process of its own, Ctrl-C ends it at once.
"""
import csv
import io
import json
import os
import subprocess
import tempfile
import warnings
from pathlib import Path
from typing import Mapping

import numpy as np

from . import _arrays, _core
from ._arrays import Array
from ._report import Report

_PROGRAM = Path(__file__).with_name("besselcert")
_PREFIX = "besselcert: "
_FAILED, _BAD_INPUT, _UNDECIDED = 1, 2, 3


def _as_table(columns: Mapping[str, Array]) -> bytes:
    shapes = {name: array.shape for name, array in columns.items()}
    if len(set(shapes.values())) > 1 or any(len(shape) != 1 for shape in shapes.values()):
        raise ValueError(f"expected flat arrays of one length, but the shapes are {shapes}")
    stream = io.BytesIO()
    np.save(stream, np.rec.fromarrays(list(columns.values()), names=list(columns)))  # type: ignore
    return stream.getvalue()


def _run(words: list[str], columns: Mapping[str, Array], options: Mapping[str, object]) -> str:
    """Standard output. The columns are standard input, and the keywords become flags."""
    flags = [
        "--" + key.replace("_", "-") + ("" if options[key] is True else "=" + text)
        for key, text in _arrays.settings(**options).items()
    ]
    done = subprocess.run(
        [os.fspath(_PROGRAM), *words, *flags],
        input=_as_table(columns) if columns else b"",
        capture_output=True,
    )
    messages = done.stderr.decode().replace("standard input:", "row ").replace("row  ", "")
    lines = [line.removeprefix(_PREFIX) for line in messages.splitlines()]
    if done.returncode == _BAD_INPUT:
        raise ValueError("\n".join(lines))
    if done.returncode != 0 and not (done.returncode in (_FAILED, _UNDECIDED) and done.stdout):
        raise _core.Undecided("\n".join(lines) or f"the command ended with status {done.returncode}")
    for line in lines:
        if line.startswith("warning: "):
            warnings.warn(line.removeprefix("warning: "), RuntimeWarning, stacklevel=6)
    return done.stdout.decode()


def table(words: list[str], columns: Mapping[str, Array], options: Mapping[str, object]) -> dict[str, Array]:
    """The columns that a command prints."""
    names, *rows = csv.reader(io.StringIO(_run(words, columns, options)))
    return {name: np.array([float(row[i]) for row in rows]) for i, name in enumerate(names)}


def report(words: list[str], columns: Mapping[str, Array], options: Mapping[str, object]) -> Report:
    """The verdict of a command."""
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "report.html")
        result = json.loads(_run(words, columns, {**options, "json": True, "html": page}))
        figures = [f"{key}: {value}" for key, value in result.items() if isinstance(value, (int, float))]
        hints = [hint["message"] for hint in result.get("hints", [])]
        text = "\n".join([f"{result['verdict'].upper()}: {', '.join(figures)}", *hints])
        return Report(result, text, page.read_text("utf-8"))
