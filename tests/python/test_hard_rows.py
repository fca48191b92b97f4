"""The package gives the answers of tests/data/hard_rows.csv."""
import csv
from pathlib import Path

import besselcert
import pytest

ROWS = list(csv.DictReader((Path(__file__).parents[1] / "data/hard_rows.csv").read_text().splitlines()))


def number(text):
    return float.fromhex(text) if "x" in text else float(text)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["why"])
def test_one_answer(row):
    arguments = row["function"], *(number(row[key]) for key in ("order", "x", "value"))
    result = besselcert.check(*arguments, type=row["type"], max_ulp=float(row["limit"]))
    assert result.verdict == row["verdict"]
    assert result.json["correctly_rounded"] == int(row["rounded"])
    for ulp in (result.max_ulp, besselcert.ulp_error(*arguments, type=row["type"])):
        assert ulp == pytest.approx(float(row["ulp"]), abs=1e-9)


@pytest.mark.parametrize("judge", [besselcert.check, besselcert.ulp_error])
def test_an_input_that_overflows_its_format_is_refused(judge):
    with pytest.raises(ValueError, match="too large for a half"):
        judge("I_scaled", 0, [1e5], [0.0], inputs="half")
