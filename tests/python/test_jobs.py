"""The jobs behind Python's door: each gives what the command gives, in this process."""
import json
import resource
import signal
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import besselcert
import numpy as np
import pytest
from besselcert.testing import assert_accurate
from scipy import linalg, special

COMMAND = Path(besselcert.__file__).with_name("besselcert")
RATIO = {"orders": [0.5], "x": (1, 1000), "budget": 400, "max_ulp": 2}  # K_ratio is then 1 + 1/x


def command(*words):
    return subprocess.run([COMMAND, *map(str, words)], capture_output=True, text=True).stdout


def test_a_hunt_takes_arrays_or_single_numbers():
    def single(order, x):
        return 1 + 1 / float(x) if order == 0.5 else 0

    found = besselcert.hunt(lambda order, x: 1 + 1 / x, "K_ratio", **RATIO)
    assert found.verdict == "pass" and found.rows == 400 and 0 < found.max_ulp < 1
    assert besselcert.hunt(single, "K_ratio", **RATIO).json == found.json


def test_a_hunt_finds_a_planted_fault():
    found = besselcert.hunt(lambda n, x: np.where(x > 900, 1, 1 + 1 / x), "K_ratio", **RATIO)
    assert found.verdict == "fail" and found.worst[0].x > 900 and repr(found).startswith("FAIL")


@pytest.mark.parametrize(
    "liar",
    [
        lambda n, x: 1.5,
        lambda n, x: 1 + 1 / x + 1j,
        lambda n, x: np.sort(1 + 1 / np.atleast_1d(x)),
        lambda n, x: np.divide(1, x, out=x) * 0 + 1 + 1 / x,
        lambda n, x: np.nan * x,
    ],
)
def test_a_hunt_fails_wrong_values(liar):
    assert besselcert.hunt(liar, "K_ratio", **RATIO).verdict == "fail"


@pytest.mark.parametrize("result", [lambda x: None, lambda x: str(1 + 1 / x), lambda x: [1 + 1 / x] * 2])
def test_a_hunt_is_undecided_on_what_is_no_number(result):
    with pytest.raises(besselcert.Undecided, match="not one number"):
        besselcert.hunt(lambda n, x: result(x), "K_ratio", **RATIO)


def test_an_exception_is_reported_with_its_input():
    def fragile(order, x):
        if np.any(x == 1000):
            raise ZeroDivisionError("too far")
        return 1 + 1 / x

    with pytest.raises(besselcert.Undecided, match=r"fragile\(0.5, 1000.0\) raised ZeroDivision") as caught:
        besselcert.hunt(fragile, "K_ratio", **RATIO)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_hunts_in_other_formats_and_in_the_plane():
    def rounded(x):
        return special.j0(x.astype(float)).astype(np.float16)

    found = besselcert.hunt(rounded, "j0", x=(1, 2), type="half", exhaustive=True, max_ulp=0.5)
    assert found.verdict == "pass" and found.rows == 1025
    box = {"orders": [1], "x": (1 + 1j, 2 + 2j), "budget": 60, "max_ulp": 1e4}
    assert besselcert.hunt(special.jv, "J", **box)
    assert not besselcert.hunt(lambda n, z: special.jv(n, z).conj(), "J", **box)


def test_a_library_runs_in_a_process_of_its_own():
    found = besselcert.hunt(None, "j0", x=(1, 2), budget=50, library="libm.so.6", symbol="j0")
    words = "hunt j0 --x 1:2 --budget 50 --library libm.so.6 --symbol j0"
    assert found.text == command(*words.split())
    assert signal.getsignal(signal.SIGINT) is not signal.SIG_DFL
    with pytest.raises(besselcert.Undecided, match="killed by signal"):
        besselcert.hunt(None, "j0", x=(1, 2), library="libc.so.6", symbol="abort")


def test_gates(tmp_path):
    (tmp_path / "v.csv").write_text("x,value\n1,2\n2,1.5000000000000016\n")
    gates = tmp_path / "g.toml"
    gates.write_text('[[gate]]\nname = "v"\nfile = "v.csv"\nfunction = "K_ratio"\norder = 0.5\n')
    result = besselcert.gate(gates, junit=tmp_path / "j.xml")
    assert result.verdict == "fail" and result.json["gates"][0]["error"] == 7
    assert result.text == command("gate", gates) and "<failure" in (tmp_path / "j.xml").read_text()


def test_a_certificate():
    case = {"problem": "gaussian", "orders": [0, 3], "kappa": 1, "nodes": "dht"}
    result = besselcert.certify(**case, modes=64)
    words = "certify --problem gaussian --orders 0,3 --kappa 1 --nodes dht --modes 64 --json"
    assert result and result.json["cases"] == json.loads(command(*words.split()))["cases"]
    assert besselcert.certify(**case, modes=16).verdict == "fail"


def test_poisson_against_a_closed_form():
    r = besselcert.nodes(7, blocks=12)[:, None, None]
    wave = np.cos(np.arange(8) * np.pi / 4) * np.ones((1, 2, 1))
    u = np.exp(-(r**2)) * wave
    solved = besselcert.poisson((4 * r**2 - 5) * u, radius=7, length=2 * np.pi, z="periodic")
    np.testing.assert_allclose(solved, u, atol=1e-12)


def finite_volumes(cells, slope_term=1):
    """u'' + u'/r - u = 1 with u(1) = 0, to second order."""
    h = 1 / cells
    r = (np.arange(cells) + 0.5) * h
    below, above = (1 - slope_term * h / (2 * r)) / h**2, (1 + slope_term * h / (2 * r)) / h**2
    centre = -below - above - 1
    centre[0] += below[0]
    centre[-1] -= above[-1]
    return r, linalg.solve_banded((1, 1), [np.roll(above, 1), centre, np.roll(below, -1)], np.ones(cells))


def test_several_grids_and_the_slope():
    problem = {"order": 0, "kappa": 1, "radius": 1, "outer": "dirichlet"}
    r, u = zip(finite_volumes(32), finite_volumes(64))
    result = besselcert.check_solution(r, "1", u, **problem, min_order=1.9)
    assert result and result.json["observed_order"] == pytest.approx(2, abs=0.05)
    planar = [finite_volumes(cells, 0)[1] for cells in (32, 64)]
    assert not besselcert.check_solution(r, "1", planar, **problem, min_order=1.9)
    with pytest.raises(ValueError, match="every grid"):
        besselcert.check_solution(r, "1", u[:1], **problem)

    exact, slope = besselcert.solve(r[0], "1", **problem, derivative=True)
    np.testing.assert_allclose(slope, special.i1(r[0]) / special.i0(1), rtol=1e-14)
    assert besselcert.check_solution(r[0], "1", exact, **problem, du_dr=slope)
    assert besselcert.check_solution(r[0], "1", exact, **problem, du_dr=1.001 * slope).verdict == "fail"


def test_a_solution_to_many_digits():
    u = besselcert.solve([0.5], "-4", 0, 0, radius=1, inner_radius=0, outer="dirichlet:0x1p-80", digits=40)
    assert abs(u[0] - Decimal("0.75") - Decimal(2) ** -80) < Decimal("1e-39")


def test_cases_join_the_grid():
    def spoilt(order, x):
        return np.where(x == 3, 0, 1 + 1 / x)

    assert_accurate(spoilt, "K_ratio", orders=0.5, x=[1, 2], cases=[(0.5, 4)])
    for grid in [{"orders": 0.5, "x": [1, 2]}, {}]:
        with pytest.raises(AssertionError, match=r"K_ratio\(0.5, 3\)"):
            assert_accurate(spoilt, "K_ratio", **grid, cases=[(0.5, 3)])


def test_any_job_runs_and_names_a_bad_keyword():
    assert besselcert.run("diff", file={"u": [1.0, 2]}, reference={"u": [1.0, 2.001]}).verdict == "fail"
    table = command(*"table J --orders 0 --x 1,2".split())
    assert besselcert.run("table", function="J", orders=0, x=[1, 2]) == table
    with pytest.raises(ValueError, match="did you mean 'max_eps'"):
        besselcert.certify(max_esp=3)


def test_a_job_on_arrays_starts_no_process():
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    r = besselcert.nodes(8, blocks=4)
    assert besselcert.check_solution(r, "1", r, 0, 1, radius=8).verdict == "fail"
    assert resource.getrusage(resource.RUSAGE_CHILDREN) == before


@pytest.mark.parametrize(
    "call",
    [
        "true_value('K', 9999999.3, 5e6, digits=1000, prove=True)",
        "certify(type='mpfr50')",
        "hunt(lambda n, x: time.sleep(1000), 'J', orders=[0], x=(0, 1))",
        "hunt(None, 'J', orders=[0], x=(0, 1), command=['sleep', '1000'], timeout=1000)",
    ],
)
def test_an_interrupt_ends_the_call_and_not_the_interpreter(call):
    code = f"""
import besselcert, os, signal, threading, time
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    besselcert.{call}
except KeyboardInterrupt:
    print(besselcert.true_value("K_ratio", 0.5, 4, digits=3))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.returncode) == ("1.25\n", 0), done.stderr
