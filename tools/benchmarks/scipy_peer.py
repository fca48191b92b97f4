"""SciPy as the code under test, for tools/audit. It takes the arguments of besselcert_peer, without LIBRARY."""
import sys

import numpy as np
import scipy
from scipy import special


def either(first, fallback):
    return np.where(np.isfinite(first) & (first != 0), first, fallback)


def spherical(function, derivative):
    return lambda n, x: function(n.astype(int), x, derivative)


def zero(function):
    return np.vectorize(lambda n, index: function(int(n), int(index))[-1])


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
    "I_ratio_complement": lambda n, x: 1 - ROUTES["I_ratio"](n, x),
    "Y": special.yv,
    "J_prime": special.jvp,
    "Y_prime": special.yvp,
    "I_prime": special.ivp,
    "K_prime": special.kvp,
    "Y_zero": zero(special.yn_zeros),
    "J_prime_zero": zero(special.jnp_zeros),
    "Y_prime_zero": zero(special.ynp_zeros),
}
for kind in "jyik":
    ROUTES[f"sph_{kind}"] = spherical(getattr(special, f"spherical_{kind}n"), False)
    ROUTES[f"sph_{kind}_prime"] = spherical(getattr(special, f"spherical_{kind}n"), True)

if sys.argv[1] == "version":
    print(scipy.__version__)
elif sys.argv[1] not in ROUTES:
    sys.exit(2)
elif lines := sys.stdin.readlines():
    with np.errstate(all="ignore"):
        np.savetxt(sys.stdout, ROUTES[sys.argv[1]](*np.loadtxt(lines, ndmin=2).T), "%.17g")
