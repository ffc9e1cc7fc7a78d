"""`check_table`."""

import json
import math
import pickle
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import pytest
from support import printed_json

import drawcheck
from drawcheck import Status, TableReport


def pins(columns: Any, **options: Any) -> TableReport:
    return drawcheck.check_table("pin", columns, rules="pins.rules", **options)


def test_many_rows_agree_with_numpy() -> None:
    random = np.random.default_rng(1)
    inches = random.uniform(1, 2, 100_000)
    inches[random.random(len(inches)) < 0.1] = np.nan
    table = pins({"length [in]": inches})
    expected = np.where(np.isnan(inches), "missing", np.where(inches * 25.4 <= 40, "pass", "fail"))
    assert (np.asarray(table.verdicts["pins/short"]) == expected).all()
    assert table.statuses.counts()["undecided"] == np.isnan(inches).sum()
    assert table.summary["fail"] == (expected == "fail").sum()


@pytest.mark.parametrize(
    "lengths",
    [
        [40, None, 41],
        (it for it in [40.0, math.nan, 41.0]),
        ["4 cm", "", "41"],
        [Decimal(40), pd.NA, "0.041 m"],
        np.array([40, 0, np.nan, 0, 41], dtype=">f8")[::2],
        np.ma.array([40, 0, 41], mask=[False, True, False]),
        pd.Series([40, None, 41], dtype="Int64", index=["unit", "units", "index"]),
        pd.Series(["40 mm", None, "41 mm"], dtype="category"),
    ],
)
def test_every_sort_of_column_and_of_missing_value(lengths: Any) -> None:
    table = pins({"length [mm]": lengths})
    assert table.verdicts["pins/short"] == ["pass", "missing", "fail"]
    assert table.statuses == ["passed", "undecided", "failed"]


def test_a_narrow_float_at_its_limit_passes() -> None:
    # The nearest float16 to 0.8 is 0.7998.
    diameters = np.array([0.8, 0.79], dtype=np.float16)
    for column in [diameters, list(diameters)]:
        assert pins({"diameter [mm]": column}).verdicts["pins/thick"] == ["pass", "fail"]


def test_truth_values_lists_and_warnings() -> None:
    columns = {
        "length [mm]": [30, 30, 30],
        "hardened": np.array([True, False, True]),
        "steps [mm]": [[10, 20], None, (20, "2 cm")],
    }
    table = pins(columns)
    assert table.verdicts["pins/stepped"] == ["pass", "not_applicable", "fail"]
    assert table.statuses == ["passed", "passed", "failed"]
    assert pins(columns, deny_warnings=True).statuses == ["passed", "failed", "failed"]


def test_a_row_that_a_sheet_would_pass_over_keeps_its_place() -> None:
    table = pins({"name": ["Total", None, "b"], "length [mm]": [90, None, 10]})
    assert table.statuses == ["failed", "undecided", "passed"]
    assert [table.explain(row)[0].name for row in (0, 1, -1)] == ["Total", "row 2", "b"]
    with pytest.raises(IndexError):
        table.explain(3)


def test_a_frame_gets_the_verdicts_of_its_csv_file() -> None:
    frame = pd.DataFrame(
        {
            "name": ["rough", "smooth", "misprint", "reversed"],
            "shaft.size": ["Ø30 z8", "Ø30 z8", "Ø30 z8", "Ø30 z8"],
            "shaft.roughness": ["Ra 2.5", "Ra 0.8", "Ra 0.8", "Ra 0.8"],
            "shaft.material": [None, None, None, None],
            "hole.size": ["Ø30 H8", "Ø30 H8", "Ø30 H8", "Ø30 H8 (+0.034/0)"],
            "hole.roughness": ["Ra 1.6", "Ra 1.6", "Ra ???", "Ra 1.6"],
            "rz_ratio": 5,
            "interference_min [µm]": 20,
            "interference_max [µm]": 125,
        },
        index=[7, 5, 3, 1],
    )
    table = drawcheck.check_table("press_fit", frame)
    verdicts = table.to_pandas()
    # ISO 286 gives +0.033 for H8, so only the last row's hole is at fault.
    assert verdicts["status"].to_dict() == {7: "failed", 5: "passed", 3: "undecided", 1: "failed"}
    assert verdicts.loc[1, "hole:drawing/class-deviations"] == "fail"
    assert [(it.location.sheet, it.location.line) for it in table.unread] == [("hole.roughness", 3)]
    assert [it.name for it in table.explain(1)] == ["smooth", "smooth.shaft", "smooth.hole"]

    def outcomes(document: Any) -> list:
        checks = [(it["name"], it["checks"]) for it in document["drawings"][0]["features"]]
        return [
            (name, it["rule"], it["verdict"], it.get("fix")) for name, own in checks for it in own
        ]

    frame.to_csv("fits.csv", index=False)
    printed = printed_json("check", "fits.csv", "--kind", "press_fit")
    assert outcomes(json.loads(table.report().render("json"))) == outcomes(printed)
    assert table.summary == printed["summary"]


def test_a_row_that_no_rule_applies_to_has_not_passed() -> None:
    table = drawcheck.check_table("surface", {"size": ["Ø30 H7", None]})
    assert table.statuses == ["passed", "undecided"]
    empty = pins({"length [mm]": []})
    assert (empty.status, empty.verdicts["pins/short"]) == (Status.UNDECIDED, [])


def test_verdicts_pickle_and_cannot_be_compared_by_mistake() -> None:
    table = pickle.loads(pickle.dumps(pins(pd.DataFrame({"length [mm]": [50]}, index=["a"]))))
    assert table.to_pandas().loc["a", "pins/short"] == "fail"
    assert "<td>pins/short</td><td>1</td>" in table._repr_html_()
    with pytest.raises(drawcheck.Error, match="pickled"):
        table.explain(0)
    with pytest.raises(TypeError, match="each row"):
        assert table.statuses == "failed"


class ArrayWithUnit(np.ndarray):
    unit = "inch"


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"length": [1.0]}, "has no unit"),
        ({"length [kg]": [1.0]}, "not a unit of"),
        ({"lenght [mm]": [1.0]}, "did you mean `length`"),
        ({"length [mm]": [1.0, math.inf]}, "inf"),
        ({"length [mm]": [True]}, "true"),
        ({"length [mm]": [1.0], "diameter [mm]": [1.0, 2.0]}, "differ in length"),
        ({"name": [1, 1], "length [mm]": [1.0, 2.0]}, "two features called `1`"),
        ({"length [mm]": np.ones((2, 2))}, "not a column"),
        ({"length [mm]": "12"}, "not a column"),
        ({"length [mm]": np.array([3], dtype="m8[s]")}, "timedelta64"),
        ({"length [mm]": np.ones(2).view(ArrayWithUnit)}, "unit of its own"),
        ({0: [1.0]}, "not text"),
        ({"": [1.0]}, "no heading"),
        ({}, "no columns"),
    ],
)
def test_a_bad_column_is_refused(columns: dict, words: str) -> None:
    with pytest.raises(drawcheck.Error, match=words):
        pins(columns)
