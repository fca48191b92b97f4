"""Gates scipy.special with pytest. Each budget is about twice the worst error of SciPy 1.10."""
import numpy as np
import pytest
from besselcert.testing import assert_accurate
from scipy import special

X = np.geomspace(0.01, 500, 200)


@pytest.mark.parametrize(
    ("candidate", "function", "max_ulp"),
    [(special.ive, "I_scaled", 2000), (special.kve, "K_scaled", 1000), (special.jv, "J", 4000)],
)
def test_any_order(candidate, function, max_ulp):
    assert_accurate(candidate, function, orders=[0, 0.5, 7, 64], x=X, max_ulp=max_ulp, measure="envelope")


def test_order_zero():
    assert_accurate(special.i0e, "i0e", x=X, max_ulp=8)
