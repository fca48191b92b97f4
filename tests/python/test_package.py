"""The Python package. CTest puts the one in the build on the path, and .ci/python an installed one."""
import doctest
import signal
import subprocess
import sys
import threading
import time
from decimal import Decimal

import besselcert
import numpy as np
import pytest
from besselcert.testing import assert_accurate
from scipy import special

X = np.array([1.0, 2, 4, 8])
RATIOS = 1 + 1 / X  # K_ratio at order 1/2, exactly


def test_the_docstring():
    assert doctest.testmod(besselcert) == (0, 3)


def test_arrays_broadcast_in_any_layout():
    orders, x = np.array([[0], [2.5]]), np.geomspace(0.1, 20, 12)
    values = besselcert.evaluate("ive", orders, x)
    np.testing.assert_allclose(values, special.ive(orders, x), rtol=1e-13)
    assert np.array_equal(besselcert.evaluate("ive", orders, x.astype(">f8")[::-3]), values[:, ::-3])
    assert besselcert.evaluate("J", 0, np.empty((0, 3))).shape == (0, 3)
    assert besselcert.evaluate("j0", None, 0) == 1
    assert besselcert.evaluate("IK", 0.5, 1, 2) == pytest.approx(
        np.sinh(1) * np.exp(-2) / 2**0.5, rel=1e-15
    )


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64, np.longdouble])
def test_each_format_is_computed_and_judged_as_itself(kind):
    values = besselcert.evaluate("K_ratio", 0.5, np.array([3, 4], kind))
    assert values.dtype == kind and values[0] == kind(4) / kind(3)
    values[1] += 3 * np.finfo(kind).eps
    assert besselcert.ulp_error("K_ratio", 0.5, [3, 4], values) == pytest.approx([1 / 3, 3], abs=1e-3)


def test_complex_arrays():
    z = np.array([1 + 2j, -3 - 0.5j, complex(-2, -0.0)])
    values = besselcert.evaluate("K", 2, z)
    np.testing.assert_allclose(values, np.conj(special.kv(2, np.conj(z))), rtol=1e-14)
    assert besselcert.evaluate("H1", 0, np.float32(1)).dtype == np.complex64
    assert besselcert.check("K", 2, z, values, max_ulp=0.5, measure="parts")
    assert not besselcert.check("K", 2, z, values.real)


def test_true_values_take_their_inputs_exactly():
    assert besselcert.true_value("K_ratio", 0.5, "0.1", digits=30, prove=True) == 11
    assert besselcert.true_value("K_ratio", 0.5, 0.1, digits=25) == round(1 + 1 / Decimal(0.1), 23)
    assert complex(besselcert.true_value("H1", 1, 1 - 2j)) == pytest.approx(special.hankel1(1, 1 - 2j))
    assert besselcert.zeros(0.5, 3) == pytest.approx(np.pi * np.arange(1, 4), rel=1e-15)


def test_a_planted_error_is_found_where_it_is():
    values = np.tile(RATIOS, (2, 1))
    assert besselcert.check("K_ratio", 0.5, X, values, max_ulp=0).verdict == "pass"
    values[1, 2] += 9 * 2.0**-52
    result = besselcert.check("K_ratio", 0.5, X, values)
    assert (result.verdict, result.failed, result.max_ulp) == ("fail", 1, pytest.approx(9))
    assert (result.worst[0].index, result.worst[0].x, result.worst[0].true) == ((1, 2), 4, Decimal("1.25"))
    assert repr(result).startswith("FAIL") and "<svg" in result._repr_html_()
    assert besselcert.ulp_error("K_ratio", 0.5, 4, np.nan) == np.inf


def test_undecided_is_no_pass():
    result = besselcert.check("J", 0, [], [])
    assert result.verdict == "undecided" and not result
    with pytest.raises(AssertionError, match="UNDECIDED"):
        assert_accurate(special.jv, "J", orders=[0], x=[])


def test_a_failed_assertion_shows_the_worst_rows_and_the_hint():
    assert_accurate(lambda n, x: 1 + 1 / x, "K_ratio", orders=0.5, x=X, max_ulp=0)
    with pytest.raises(AssertionError, match=r"(?s)Worst rows.*I\(2, 8\).*scaled"):
        assert_accurate(special.ive, "I", orders=[0, 2], x=X)
    with pytest.raises(AssertionError, match="shape"):
        assert_accurate(lambda n, x: 1.0, "J", orders=0, x=[0, 0])

    def changes_the_question(order, x):
        x[:] = 0
        return x + 1

    with pytest.raises(AssertionError):
        assert_accurate(changes_the_question, "J", orders=0, x=X)


def test_results_narrower_than_their_inputs_are_pointed_out():
    def loses_precision(order, x):
        return special.jv(order, x).astype(np.float32)

    with pytest.warns(RuntimeWarning, match="float64 inputs gave float32 results"):
        assert_accurate(loses_precision, "J", orders=0, x=X)
    with pytest.raises(AssertionError, match="ULP of double"):
        assert_accurate(loses_precision, "J", orders=0, x=X, type="double")


def test_errors_carry_the_commands_messages():
    for arguments, message in [
        (("besselq", 0, 1), "is not a function"),
        (("J", [0, 1e9], 1), "past the limit"),
        (("K", 0, -1), "real"),
        (("j0", 1, 1), "order 0 only"),
        (("J", 1j, 1), "real"),
    ]:
        with pytest.raises(ValueError, match=message):
            besselcert.evaluate(*arguments)
    with pytest.raises(TypeError):
        besselcert.check("J", 0, [1], ["0.76"])
    with pytest.raises(ValueError, match="at least 0"):
        besselcert.check("J", 0, [1], [0.76], max_ulp=-1)


def test_the_transform_of_a_gaussian():
    f = np.exp(-besselcert.nodes(12, order=0, modes=96) ** 2 / 2)
    k, transform = besselcert.hankel_transform(f * (1 + 1j), 0, 12)
    np.testing.assert_allclose(transform, np.exp(-(k**2) / 2) * (1 + 1j), atol=2e-15)
    assert besselcert.check_transform(f, transform.real, 0, 12)
    assert besselcert.check_transform(f, 2 * transform.real, 0, 12).verdict == "fail"


def test_solving_and_judging_a_solution():
    r = besselcert.nodes(8, blocks=24)
    u = np.exp(-(r**2))
    f = (4 * r**2 - 5) * u
    np.testing.assert_allclose(besselcert.solve(r, f, 0, 1), u, atol=1e-14)
    np.testing.assert_allclose(
        besselcert.solve(r[:5], "(4*r^2 - 5) * exp(-r^2)", 0, 1, radius=8), u[:5], atol=1e-15
    )
    assert besselcert.check_solution(r, f, u, 0, 1, max_eps=64)
    result = besselcert.check_solution(r, "(4*r^2 - 5) * exp(-r^2)", -u, 0, 1, radius=8)
    assert result.verdict == "fail" and result.json["proven"] and "FAIL" in repr(result)
    with pytest.warns(RuntimeWarning):
        besselcert.solve(r[::16], np.sign(r[::16] - 3.1) - 1, 0, 1)
    with pytest.raises(ValueError, match="row 2: f must be finite"):
        besselcert.solve([0, 1, 2], [0, np.nan, 0], 0, 1)


def test_other_threads_run_meanwhile():
    x = np.linspace(1, 50, 4000).astype(np.longdouble)
    worker = threading.Thread(target=besselcert.evaluate, args=("K", 0.3, x))
    worker.start()
    turns = 0
    while worker.is_alive():
        time.sleep(0.001)
        turns += 1
    assert turns > 5


def test_an_interrupt_stops_hours_of_work():
    code = (
        "import besselcert, numpy\nx = numpy.linspace(1, 99, 3 * 10**6) + 1j\nprint(flush=True)\n"
        "besselcert.evaluate('K', 20, x)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            child.stdout.readline()
            time.sleep(1)
            child.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in child.communicate(timeout=120)[1]
        finally:
            child.kill()
