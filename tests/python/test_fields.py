"""Poisson's equation in a cylinder, through Python's door."""
import numpy as np
import pytest

import besselcert

PIPE = {"radius": 1, "length": 2, "z": "dirichlet", "outer": "dirichlet"}
FORMULA = "(1 - r^2) * sin(pi*z)"


def centres(cells):
    r, z = (np.arange(cells)[:, None] + 0.5) / cells, (np.arange(cells) + 0.5) * 2 / cells
    return r, z, (1 - r**2) * np.sin(np.pi * z)


def test_a_solution_its_source_and_back():
    _, z, u = centres(16)
    f = besselcert.poisson(solution=FORMULA, shape=u.shape, mesh="centres", **PIPE)
    np.testing.assert_allclose(f, -4 * np.sin(np.pi * z) - np.pi**2 * u, atol=1e-13)
    np.testing.assert_allclose(besselcert.poisson(f, mesh="centres", **PIPE), u, atol=1e-12)
    assert besselcert.check_poisson(u, f, mesh="centres", max_rel=1e-8, **PIPE)
    wrong = besselcert.check_poisson(-u, f, mesh="centres", max_rel=1e-8, **PIPE)
    assert wrong.verdict == "fail"
    assert "opposite sign" in wrong.hints[0]


def test_several_grids_as_arrays_and_as_tables():
    for power, verdict in (2, "pass"), (1, "fail"):
        grids = [(r, z, u + 0.1 * r / len(z) ** power) for r, z, u in map(centres, (32, 64))]
        tables = [{"r": r, "z": z, "u": u} for r, z, u in grids]
        for fields in [table["u"] for table in tables], tables:
            result = besselcert.check_poisson(fields, solution=FORMULA, mesh="centres", min_order=1.9, **PIPE)
            assert result.verdict == verdict
            assert result.json["observed_order"] == pytest.approx(power, abs=0.05)


def test_messages_name_keywords():
    with pytest.raises(ValueError, match='mesh="centres"'):
        besselcert.check_poisson(np.ones((8, 8)), "1", **PIPE)
    with pytest.raises(ValueError, match="shape"):
        besselcert.check_poisson(np.ones(8), "1", **PIPE)
