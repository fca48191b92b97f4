"""Regions, real orders and known failures, through Python's door."""
import math

import numpy as np

import besselcert


def gives_up(order, x):
    return np.where(x > 1e5, 0, besselcert.evaluate("K_ratio", order, x))


def test_a_hunt_over_real_orders_has_regions():
    found = besselcert.hunt(gives_up, "K_ratio", order_range=(0, 3), x=(1, 1e7), budget=1500)
    (region,) = found.regions
    assert str(region) == "K_ratio returns 0 for every order when x > 100000"
    assert (region.x_low, region.count, region.worst.value) == (math.nextafter(1e5, 1e6), found.failed, 0)


def test_known_ranges_and_tolerances():
    x, values = [1, 2, 4], [2, 1.5 + 1e-10, 0]
    known = [{"x": (3, math.inf), "reason": 'it "gives up"'}]
    result = besselcert.check("K_ratio", 0.5, x, values, max_rel=1e-9, known=known)
    assert result.verdict == "pass"
    assert [(region.known, region.worst.index) for region in result.regions] == [(True, (2,))]
    assert besselcert.check("K_ratio", 0.5, x, values, max_rel=1e-11, known=known).failed == 1
