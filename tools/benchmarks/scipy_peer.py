"""SciPy as the code under test, for tools/audit. It takes the arguments of besselcert_peer, without LIBRARY."""
import sys

import numpy as np
import scipy
from scipy import special


def either(first, fallback):
    return np.where(np.isfinite(first) & (first != 0), first, fallback)


ROUTES = {
    "J": special.jv,
    "I": special.iv,
    "K": special.kv,
    "I_scaled": special.ive,
    "K_scaled": special.kve,
    "log_I": lambda n, x: either(np.log(special.iv(n, x)), np.log(special.ive(n, x)) + x),
    "log_K": lambda n, x: either(np.log(special.kv(n, x)), np.log(special.kve(n, x)) - x),
    "I_ratio": lambda n, x: either(
        special.ive(n + 1, x) / special.ive(n, x), special.iv(n + 1, x) / special.iv(n, x)
    ),
    "K_ratio": lambda n, x: special.kve(n + 1, x) / special.kve(n, x),
}

if sys.argv[1] == "version":
    print(scipy.__version__)
elif sys.argv[1] not in ROUTES:
    sys.exit(2)
elif lines := sys.stdin.readlines():
    with np.errstate(all="ignore"):
        np.savetxt(sys.stdout, ROUTES[sys.argv[1]](*np.loadtxt(lines, ndmin=2).T), "%.17g")
