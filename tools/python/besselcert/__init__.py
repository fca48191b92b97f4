"""Verifies Bessel functions, and solvers built on them, in arbitrary precision.

>>> import besselcert
>>> besselcert.true_value("I_ratio", 1024, 0.01, digits=10)
Decimal('0.000004878048780')
>>> besselcert.check("K_ratio", 0.5, [2, 4], [1.5, 1.25], max_ulp=1).verdict
'pass'

Functions go by their names in the manual, or by SciPy's, such as "ive". Bad input raises ValueError or
TypeError, and what cannot be established raises Undecided.
"""
from ._core import Undecided
from ._core import version as __version__
from ._fields import check_poisson, poisson
from ._hunting import hunt
from ._integrals import IntegralReport, check_hankel_integral, hankel_integral
from ._jobs import certify, gate, run
from ._judging import CheckResult, Region, Row, check, ulp_error
from ._problems import check_solution, check_transform, hankel_transform, nodes, solve
from ._report import Report
from ._values import ComplexDecimal, evaluate, true_value, zeros

__all__ = [
    "CheckResult",
    "ComplexDecimal",
    "IntegralReport",
    "Region",
    "Report",
    "Row",
    "Undecided",
    "__version__",
    "certify",
    "check",
    "check_hankel_integral",
    "check_poisson",
    "check_solution",
    "check_transform",
    "evaluate",
    "gate",
    "hankel_integral",
    "hankel_transform",
    "hunt",
    "nodes",
    "poisson",
    "run",
    "solve",
    "true_value",
    "ulp_error",
    "zeros",
]
