"""The Hankel integral and its verdict, from Python."""
from decimal import Decimal

import besselcert
import numpy as np
import pytest


def test_the_integral_has_the_shape_of_k():
    k = np.array([[0, 0.5], [30, 1e6]])
    np.testing.assert_allclose(besselcert.hankel_integral("exp(-r)/r", 0, k), 1 / np.hypot(1, k), rtol=1e-15)
    precise = besselcert.hankel_integral("exp(-r)/r", 0, 0.75, digits=30)
    assert abs(precise - Decimal("0.8")) < Decimal("1e-30")
    with pytest.raises(besselcert.Undecided, match="diverges.*radius"):
        besselcert.hankel_integral("1", 0, 1)


def test_the_verdict_gives_the_trusted_range():
    k = np.arange(1.0, 11)
    values = np.where(k < 8, 2 / (1 + k * k) ** 2, 0)
    found = besselcert.check_hankel_integral("exp(-r)", 0, k, values, convention="spherical")
    assert (found.verdict, found.trusted) == ("fail", (1, 7))
    assert found.error_rel == pytest.approx(4 / 65**2)
    assert besselcert.check_hankel_integral("exp(-r)", 0, k, values, convention="spherical", k_range=(0, 7))
    (hint,) = besselcert.check_hankel_integral("exp(-r)", 0, k[:7], values[:7]).hints
    assert 'convention="spherical"' in hint
