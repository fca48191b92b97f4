"""The package in a process whose floating-point modes someone else has changed, and under any NumPy."""
import contextlib
import ctypes
import platform
import struct

import numpy as np
import pytest

import besselcert
from besselcert.testing import assert_accurate

libm = ctypes.CDLL("libm.so.6")
on_x86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="sets the control words of x86-64")

FLUSH, DOWNWARD = 0x8040, 0x2000  # in MXCSR, which is the last word of fenv_t


def sse_modes():
    environment = ctypes.create_string_buffer(32)
    libm.fegetenv(environment)
    return struct.unpack_from("I", environment, 28)[0] & 0xFFC0


@contextlib.contextmanager
def modes(bits):
    original, changed = ctypes.create_string_buffer(32), ctypes.create_string_buffer(32)
    libm.fegetenv(original)
    libm.fegetenv(changed)
    wanted = sse_modes() | bits
    struct.pack_into("I", changed, 28, wanted)
    libm.fesetenv(changed)
    try:
        yield
        assert sse_modes() == wanted
    finally:
        libm.fesetenv(original)


@on_x86
@pytest.mark.parametrize("bits", [FLUSH, DOWNWARD])
def test_results_do_not_depend_on_the_modes(bits):
    x = np.linspace(0.5, 740, 200)
    tiny = np.array([1e-40, 3e-42], dtype=np.float32)

    def results():
        return [
            besselcert.evaluate("K", 0.25, x).tobytes(),
            besselcert.evaluate("J", 1, tiny).tobytes(),
            besselcert.ulp_error("K", 0, [200.0, 300.0], tiny).tobytes(),
            besselcert.check("K", 0, [800.0], [1e-310]).verdict,
            besselcert.true_value("J", 1, 1e-310),
        ]

    with modes(bits):
        found = results()
    assert found == results()
    assert found[3] == "fail"


@on_x86
def test_a_candidate_runs_in_the_modes_of_its_caller():
    seen = []

    def candidate(order, x):
        seen.append(sse_modes() & FLUSH)
        return besselcert.evaluate("J", order, x)

    with modes(FLUSH):
        assert_accurate(candidate, "J", orders=[0], x=[1.0, 2.0])
    assert seen == [FLUSH]


@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.longdouble])
def test_each_element_of_a_result_is_its_own(dtype):
    x = np.array([1, 2, 4, 8], dtype=dtype)
    exact = 1 + 1 / x
    assert np.array_equal(besselcert.evaluate("K_ratio", 0.5, x)[1:], exact[1:])
    steps = np.arange(4, dtype=dtype)
    errors = besselcert.ulp_error("K_ratio", 0.5, x, exact + steps * np.spacing(exact))
    assert errors == pytest.approx([0, 1, 2, 3], abs=1e-3)
    assert besselcert.zeros(0.5, 3) == pytest.approx(np.pi * np.arange(1, 4), rel=1e-15)
