"""Complex problems and spheres through Python's door."""
import besselcert
import numpy as np
import pytest
from scipy import special

R = np.linspace(0, 1, 17)


def in_a_pipe(kappa):
    """u and its slope, for f = 1 and u(1) = 0."""
    wall = special.iv(0, kappa)
    return (special.iv(0, kappa * R) / wall - 1) / kappa**2, special.iv(1, kappa * R) / wall / kappa


def test_a_complex_kappa_gives_complex_arrays():
    problem = {"order": 0, "kappa": 2 + 2j, "radius": 1, "outer": "dirichlet"}
    u, slope = in_a_pipe(2 + 2j)
    np.testing.assert_allclose(besselcert.solve(R, "1", derivative=True, **problem), (u, slope), atol=1e-15)
    parts = besselcert.solve(R, "1", digits=25, **problem)
    np.testing.assert_allclose(parts.astype(float) @ [1, 1j], u, atol=1e-15)
    assert besselcert.check_solution(R, "1", u, du_dr=slope, max_rel=1e-13, **problem).verdict == "pass"
    assert besselcert.check_solution(R, "1", u.conj(), max_rel=1e-2, norm="l2", **problem).verdict == "fail"


def test_complex_samples():
    f, u = np.full(R.shape, 1 - 2j), (1 - 2j) * in_a_pipe(3)[0]
    np.testing.assert_allclose(besselcert.solve(R, f, 0, 3, outer="dirichlet"), u, atol=1e-15)
    assert besselcert.check_solution(R, f, u, 0, 3, outer="dirichlet", max_rel=1e-13).verdict == "pass"
    with pytest.raises(ValueError, match="source"):
        besselcert.solve(R, f, 0, 3j)


def test_a_real_sphere_stays_real():
    u = besselcert.solve(R, np.ones_like(R), 0, 0, geometry="spherical", outer="dirichlet")
    assert u.dtype == float
    np.testing.assert_allclose(u, (R**2 - 1) / 6, atol=1e-15)
