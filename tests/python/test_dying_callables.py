"""Python functions that raise, under keep_going."""
import math
import sys

import numpy as np
import pytest

import besselcert


def raises(x):
    if x > 2:
        raise OverflowError("too far")
    return math.sin(x) / x


def exits(x):
    return sys.exit(1) if x > 2 else math.sin(x) / x


def takes_only_arrays(x):
    if x.max() > 2:
        raise OverflowError("too far")
    return np.sin(x) / x


@pytest.mark.parametrize("candidate", [raises, exits, takes_only_arrays])
def test_only_the_calls_that_raise_fail(candidate):
    def hunt(x, **options):
        return besselcert.hunt(lambda n, x: candidate(x), "sph_j", orders=[0], x=x, budget=200, **options)

    found = hunt((1, 3), keep_going=True).json
    assert list(found["failures"]) == ["crash"]
    assert 0 < found["failed"] < found["calls"]
    assert all(row["x"] > 2 for row in found["worst"])
    with pytest.raises(besselcert.Undecided):
        hunt((1, 3))


def test_raising_is_not_the_nan_that_would_be_right():
    assert besselcert.hunt(lambda x: math.nan, "y0", x=(-2, -1), budget=30).verdict == "pass"
    assert besselcert.hunt(math.log, "y0", x=(-2, -1), budget=30, keep_going=True).verdict == "fail"
