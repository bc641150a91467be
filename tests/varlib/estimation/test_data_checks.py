import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import varlib
from tests.datasets import DANISH, GROWTH, walks
from varlib import VARMA, ReadingWarning, VarlibError
from varlib.data import (
    apply_transforms,
    drop_holidays,
    longest_stretch,
    numbered_sample,
    select_range,
)
from varlib.data.sample import as_sample

FRAME = pd.DataFrame(walks(0, 60, 2), columns=["gdp", "wages"])
EVERY_FIT = [
    *(
        lambda data, p, m=m: varlib.fit(data, p, m)
        for m in ("least_squares", "yule_walker", "exact")
    ),
    varlib.select_order,
]


@pytest.mark.parametrize("call", EVERY_FIT)
@pytest.mark.parametrize(
    ("extra", "p", "message"),
    [
        (0.1, 1, "third is constant, at 0.1"),
        (0.0, 0, "third is constant"),
        (FRAME.gdp, 2, "third is collinear with gdp: it is a linear"),
        (1e6 + 0.1 * FRAME.gdp - 3 * FRAME.wages, 0, "third is collinear with gdp and wages:"),
        ((FRAME.gdp + FRAME.wages).round(9), 2, "third is collinear with gdp and wages"),
        (FRAME.wages.shift(1).fillna(0), 1, "third is collinear with wages, once lags"),
        (FRAME.gdp.diff().fillna(0), 3, "collinear with (gdp|third), once lags"),
        (np.arange(60) / 7, 1, "third is collinear with its own past"),
        (np.arange(60) % 4 == 0, 4, "third is collinear with its own past"),
        (np.arange(60) == 59, 1, "third is constant from row 1 to row 59"),
        (FRAME.gdp * 1e200, 1, "largest value of third"),
        ("text", 1, "values of third are not real numbers"),
        (pd.date_range("2000", periods=60), 1, "values of third are not real numbers"),
        (np.nan, 1, "third has no values"),
        (FRAME.gdp.mask(FRAME.index == 7), 1, "no value of third for row 8"),
        (np.where(FRAME.index == 7, np.inf, 1), 1, "third is infinite at row 8"),
    ],
)
def test_the_series_in_the_way_is_named(call, extra, p, message):
    with pytest.raises(VarlibError, match=message):
        call(FRAME.assign(third=extra), p)


@pytest.mark.parametrize("call", EVERY_FIT)
def test_too_few_rows(call):
    with pytest.raises(
        VarlibError, match=r"VAR\(4\) for 3 series needs at least 20.*19.*at most 3"
    ):
        call(GROWTH[:19], 4)
    with pytest.raises(VarlibError, match="Too few rows"):
        call(GROWTH, 10**12)
    assert not varlib.fit(GROWTH[:20], 4).model.has_singular_sigma


def test_growth_that_swamps_the_shocks():
    with pytest.raises(VarlibError, match="x1 grows so fast"):
        varlib.fit(varlib.simulate(VARMA([1.5]), 200, 0), 1)
    assert_allclose(varlib.fit(varlib.simulate(VARMA([1.1]), 200, 0), 1).model.ar, 1.1)


@pytest.mark.parametrize(
    "arguments",
    [([], 1), ("data.csv", 1), (None, 1), ([[1, 2], [3]], 0), (np.ones((5, 2, 2)), 1),
     (GROWTH * 1j, 1), (GROWTH, -1), (GROWTH, 1.5), (GROWTH, 1, "ols"), (GROWTH, 1, "exact", "c"),
     (pd.DataFrame(), 1)],
)  # fmt: skip
def test_other_arguments_are_refused(arguments):
    with pytest.raises(VarlibError):
        varlib.fit(*arguments)


def test_incomplete_ends_are_trimmed_with_a_note():
    ragged = DANISH.copy()
    ragged.iloc[:2, 1] = ragged.iloc[-1, 3] = np.nan
    found, notes = varlib.fit.result(ragged, 1)
    assert found.model == varlib.fit(DANISH[2:-1], 1).model
    assert list(map(str, notes)) == [
        "Trimmed 2 incomplete rows at the start (1974Q1 to 1974Q2), lacking lry.",
        "Trimmed 1 incomplete row at the end (1987Q3), lacking ide.",
    ]


@pytest.mark.parametrize("frame", [DANISH, DANISH.to_period("Q"), DANISH.tz_localize("UTC")])
def test_an_index_of_dates_is_never_bridged(frame):
    with pytest.raises(VarlibError, match=r"gap in the middle.*1976Q3"):
        varlib.fit(frame.drop(frame.index[10]), 1)
    with pytest.raises(VarlibError, match="1974-04-01 is repeated"):
        varlib.fit(frame.iloc[[0, 1, *range(1, 55)]], 1)
    with pytest.warns(ReadingWarning, match="reversed"):
        assert varlib.fit(frame[::-1], 1).model == varlib.fit(DANISH, 1).model


def test_names_that_a_model_cannot_have_are_shortened():
    frame = FRAME.set_axis(["a" * 40 + end + "b" * 40 for end in "12"], axis=1)
    with pytest.warns(ReadingWarning, match="is named"):
        names = varlib.fit(frame, 1).model.names
    assert names == ("a" * 27 + "…" + "b" * 27, "a" * 27 + "…" + "b" * 27 + " (2)")


def test_a_sample_is_chosen_by_its_own_dates():
    sample = as_sample(DANISH).value
    assert select_range(sample, "1980", "1981").span() == "1980Q1 to 1981Q4"
    assert select_range(sample, "1980 q3", "").span() == "1980Q3 to 1987Q3"
    assert (
        select_range(numbered_sample(FRAME.to_numpy(), "ab"), "9", "10").span() == "row 9 to row 10"
    )
    for end in ("198", "1980Q5", "1980-03", "soon"):
        with pytest.raises(VarlibError, match="a date like 1974Q1"):
            select_range(sample, "", end)
    with pytest.raises(VarlibError, match="run from 1974Q1 to 1987Q3"):
        select_range(sample, "1990", "")


def test_only_short_runs_of_empty_working_days_are_holidays():
    values = np.arange(20.0)
    values[[0, 3, 4, *range(8, 13)]] = np.nan
    sample = as_sample(pd.Series(values, pd.bdate_range("2024-01-01", periods=20))).value
    kept = drop_holidays(sample).values[:, 0]
    assert_allclose(kept, np.delete(values, [3, 4]))


def test_logs_and_differences():
    sample = numbered_sample(
        np.array([[1, 1], [2, -1], [np.nan, 4], [8, 9], [4, 2], [2, 2.0]]), "ab"
    )
    found = apply_transforms(sample, ["growth", "differences"])
    assert found.names == ("a growth", "Δ b")
    assert_allclose(found.values[:, 0], np.log([2, np.nan, np.nan, 0.5, 0.5]) * 100)
    assert longest_stretch(found).values[:, 1].tolist() == [-7, 0]
    with pytest.raises(VarlibError, match="b is -1 at row 2"):
        apply_transforms(sample, ["levels", "logs"])
