"""For tools/bench. Times SciPy on a million rows of FUNCTION, and writes them to any files that follow."""
import sys
import time

import numpy as np
from scipy import special

ROWS = 1_000_000
FUNCTIONS = {"J": special.jv, "Y": special.yv, "I": special.iv, "K": special.kv}

random = np.random.default_rng(1)
order = random.integers(0, 101, ROWS).astype(float)
x = 10 ** random.uniform(-1, np.log10(500), ROWS)
start = time.perf_counter()
value = FUNCTIONS[sys.argv[1]](order, x)
print(time.perf_counter() - start)

table = np.column_stack([order, x, value])
for path in sys.argv[2:]:
    if path.endswith(".npy"):
        np.save(path, table)
    else:
        np.savetxt(path, table, "%.17g", ",", header="order,x,value", comments="")
