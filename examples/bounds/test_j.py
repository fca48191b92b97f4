# besselcert table J --orders 0:3 --x hard:0.1:100:50 --max-ulp 256 --measure envelope \
#     --format python -o j_table.py
import pytest
from j_table import rows
from scipy.special import jv


@pytest.mark.parametrize("row", rows)
def test_j(row):
    assert row.low <= jv(row.order, row.x) <= row.high
