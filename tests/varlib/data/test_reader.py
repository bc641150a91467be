import copy
import pickle
import re
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import multivariate_normal

import varlib
from tests.models import stacked_covariance
from tests.varlib.data.frames import (
    BY_NAME,
    CASES,
    DATES,
    NAMES,
    PLAIN,
    QUARTERS,
    SHUFFLED,
    N,
    X,
    indexed,
)
from tests.varlib.data.spellings import every_spelling, spelled
from varlib import VARMA, ReadingWarning, VarlibError, fit, forecast, log_likelihood
from varlib.data import as_sample

AR = np.array([[[0.5, 0.1], [-0.2, 0.3]], [[0.1, 0], [0.2, -0.1]]])
MODEL, UNNAMED = VARMA(AR, names=NAMES), VARMA(AR)
ALL = CASES | BY_NAME


def assert_warned(cautions, words):
    assert [type(caution) for caution in cautions] == [ReadingWarning] * bool(words), cautions
    assert not words or re.search(words, str(cautions[0])), cautions


def next_value(rows):
    return AR[0] @ rows[-1] + AR[1] @ rows[-2]


def least_squares(rows):
    regressors = np.column_stack([rows[:-1], np.ones(len(rows) - 1)])
    return np.linalg.lstsq(regressors, rows[1:], rcond=None)[0][:-1].T


def density(rows):
    return multivariate_normal(cov=stacked_covariance(MODEL, len(rows))).logpdf(rows.ravel())


@pytest.mark.parametrize("name", CASES)
def test_fit_and_select_order(name):
    case = CASES[name]
    if case.fit_refusal:
        with pytest.raises(VarlibError, match=case.fit_refusal):
            fit(case.data, 1)
        return
    found, cautions = fit.result(case.data, 1)
    assert_allclose(found.model.ar[0], least_squares(case.rows), 1e-10)
    assert_warned(cautions, case.warning)
    table, cautions = varlib.select_order.result(case.data, 2)
    assert_allclose(table, varlib.select_order(case.rows, 2), 1e-10)
    assert_warned(cautions, case.warning)


@pytest.mark.parametrize("name", ALL)
def test_forecast(name):
    case = ALL[name]
    found, cautions = forecast.result(MODEL, case.data, 1)
    assert_allclose(found.mean[0], next_value(case.rows), 1e-12)
    assert_warned(cautions, "" if case.is_early else case.warning)


@pytest.mark.parametrize("name", ALL)
def test_log_likelihood(name):
    case = ALL[name]
    found, cautions = log_likelihood.result(MODEL, case.data)
    assert found == pytest.approx(density(case.rows), rel=1e-10)
    assert_warned(cautions, case.warning)


@every_spelling
def test_an_index_in_any_spelling_gives_the_order_and_the_gaps(dates, form):
    frame = PLAIN[: len(dates)].set_axis(pd.Index([spelled(x, form) for x in dates], name="date"))
    rows, expected = frame.to_numpy(), pytest.approx(density(frame.to_numpy()), rel=1e-10)
    for data, words in (frame, ""), (frame[::-1], "reversed"):
        found, cautions = log_likelihood.result(MODEL, data)
        assert found == expected
        assert_warned(cautions, words)
    found, cautions = forecast.result(MODEL, frame.drop(frame.index[-2]), 1)
    assert_allclose(found.mean[0], next_value(rows[[-3, -1]]))
    assert_warned(cautions, "gap")


def test_an_ma_part_makes_every_row_count():
    model, case = VARMA(AR, [np.eye(2) / 2], names=NAMES), CASES["1990Q1, early gap"]
    with pytest.warns(ReadingWarning, match="gap in the index: nothing is given for 1991Q2"):
        assert forecast(model, case.data, 2) == forecast(model, case.rows, 2)


def test_a_var_ignores_what_is_wrong_before_its_last_rows():
    frame = indexed(DATES).iloc[[3, 1, 2, *range(6, N)]].copy()
    frame.iloc[0, 0] = np.nan
    found, cautions = forecast.result(MODEL, frame, 1)
    assert_allclose(found.mean[0], next_value(X))
    assert not cautions
    assert not forecast.result(VARMA(sigma=np.eye(2)), PLAIN[::-1], 1).cautions
    with pytest.raises(VarlibError, match="nan in row 1, column gdp"):
        log_likelihood(MODEL, frame)


@pytest.mark.parametrize(
    ("index", "words"),
    [
        (QUARTERS[[0, 2]], "1990Q2"),
        (["1990-01", "1990-03"], "1990-02"),
        ([1990, 1992], "1991"),
        ([7, 9], "skipping 8"),
        (["1990-02", "1990-03"], ""),
        (["1990:4", "1991:1"], ""),
        (["2024-01-05", "2024-01-08"], ""),
        (["01/01/1990", "01/02/1990"], ""),
        (["01/02/1990", "02/01/1990"], "ambiguous"),
        (["Dec 31", "Jan 01"], "no year of four digits"),
    ],
)
def test_a_history_of_only_two_rows(index, words):
    found, cautions = forecast.result(MODEL, PLAIN[:2].set_axis(index), 1)
    assert_allclose(found.mean[0], next_value(X[:2]))
    assert_warned(cautions, words)


def test_a_weekend_is_no_gap_in_a_short_history():
    frame = PLAIN[:3].set_axis(pd.bdate_range("2024-01-04", periods=3))
    assert not forecast.result(MODEL, frame, 1).cautions


@pytest.mark.parametrize(
    "row",
    [
        PLAIN.iloc[-1],
        indexed(DATES).iloc[-1][::-1],
        PLAIN.assign(note="final", when=DATES, other=np.nan).iloc[-1],
        pd.DataFrame(X).iloc[-1],
    ],
)
def test_the_last_row_as_a_series(row):
    found, cautions = forecast.result(VARMA(AR[:1], names=NAMES), row, 1)
    assert_allclose(found.mean[0], AR[0] @ X[-1])
    assert not cautions


def test_a_series_for_a_model_of_one():
    model = VARMA([0.5], names=["wages"])
    for data in PLAIN.wages, indexed(QUARTERS.astype(str)).wages, PLAIN.iloc[-1][::-1], PLAIN:
        assert forecast.result(model, data, 1) == (forecast(model, X[:, 1], 1), ())
    with pytest.warns(ReadingWarning, match="reversed"):
        assert forecast(model, indexed(DATES).wages[::-1], 1).mean.item() == X[-1, 1] / 2


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (PLAIN.gdp[:2], "a Series of shape"),
        (PLAIN.gdp[-2:].rename(None), "a Series of shape"),
        (indexed(QUARTERS.astype(str)).gdp[:2].rename("y"), "a Series of shape"),
        (PLAIN[["gdp"]], "columns are gdp, but the series are gdp, wages"),
        (PLAIN[["gdp"]].assign(other=1.5, note="x"), "columns are gdp, other, note"),
        (PLAIN[["gdp", "gdp", "wages"]], "columns are gdp, gdp, wages"),
        (PLAIN.assign(wages="high"), "values of wages are not real numbers"),
        (PLAIN.astype("Float64").shift(-1), "row 24, column gdp"),
        (PLAIN[:0], "empty"),
    ],
)
def test_refusals(data, words):
    for call in (lambda: forecast(MODEL, data, 1), lambda: log_likelihood(MODEL, data)):
        with pytest.raises(VarlibError, match=words):
            call()


def test_default_names_leave_the_columns_in_place():
    for frame in PLAIN, PLAIN.assign(year=1990 + np.arange(N), note="final"):
        assert log_likelihood.result(UNNAMED, frame) == (pytest.approx(density(X)), ())
    swapped = PLAIN.set_axis(["x2", "x1"], axis=1)
    assert log_likelihood(UNNAMED, swapped) == pytest.approx(density(X[:, ::-1]))
    with pytest.warns(ReadingWarning, match="x0 as x1, x1 as x2"):
        assert log_likelihood(UNNAMED, PLAIN.set_axis(["x0", "x1"], axis=1)) == pytest.approx(
            density(X)
        )


def test_one_known_name_places_its_column():
    with pytest.warns(ReadingWarning, match="output as gdp, wages as wages"):
        found = log_likelihood(MODEL, pd.DataFrame({"wages": X[:, 1], "output": X[:, 0]}))
    assert found == pytest.approx(density(X))


def test_a_frame_from_another_library_is_read_by_its_names():
    class Frame:
        columns = ("wages", "gdp")

        def __array__(self, dtype=None, copy=None):
            return X[:, ::-1]

    assert_allclose(forecast(MODEL, Frame(), 1).mean[0], next_value(X))


@pytest.mark.parametrize(
    ("labels", "can_swap"),
    [
        (["a" * 70, "b" * 70], True),
        ([" real\ngdp", ""], True),
        ([("gdp", "US"), ("gdp", "UK")], True),
        ([7, 3], True),
        (["gdp", "gdp"], False),
        (["a" * 40 + k + "b" * 40 for k in "12"], False),
    ],
)
def test_the_names_that_fit_makes_match_their_frame(labels, can_swap):
    frame = PLAIN.set_axis(labels, axis=1)
    fitted = fit.result(frame, 1).value
    wider = pd.concat([pd.Series("final", frame.index, name="note"), frame], axis=1)
    for data in frame, frame.iloc[-1], wider, *[frame.iloc[:, ::-1]] * can_swap:
        found, cautions = forecast.result(fitted, data, 1)
        assert_allclose(found.mean[0], fitted.model.intercept + fitted.model.ar[0] @ X[-1])
        assert not cautions


def test_exact_values_survive_sorting_and_extra_columns():
    frame = pd.DataFrame({"note": "x", "x1": [Fraction(1, 3), 1]}, ["2001", "2000"])
    assert forecast.result(VARMA([3, -1]), frame, 1).value.mean.item() == 0
    frame = pd.DataFrame({"x1": [10**18 + 3], "other": [0.5]})
    expected = -(np.log(2 * np.pi) + 9) / 2
    assert log_likelihood(VARMA(intercept=[10**18]), frame) == pytest.approx(expected, rel=1e-14)


def test_fit_does_not_warn_of_a_gap_among_the_rows_that_it_trims():
    frame = indexed(QUARTERS.astype(str)).drop("1990Q2")
    frame.iloc[0, 0] = np.nan
    assert_warned(fit.result(frame, 1).cautions, r"Trimmed 1 incomplete row at the start \(1990Q1")


def test_an_incomplete_end_that_belongs_in_the_middle_leaves_a_gap():
    frame = indexed(QUARTERS.astype(str)).iloc[[5, *SHUFFLED[SHUFFLED != 5]]].copy()
    frame.iloc[0, 0] = np.nan
    found, cautions = fit.result(frame, 1)
    assert_allclose(found.model.ar[0], least_squares(np.delete(X, 5, axis=0)))
    assert "nothing is given for 1991Q2" in str(cautions[1])


@pytest.mark.parametrize("label", ["Source: FRED", None])
def test_a_footnote_does_not_hide_the_order(label):
    note = pd.DataFrame(np.nan, [label], NAMES)
    found, _ = fit.result(pd.concat([indexed(QUARTERS.astype(str))[::-1], note]), 1)
    assert_allclose(found.model.ar[0], least_squares(X))


def test_a_sample_is_its_own_copy_and_is_compared_by_value():
    values = X.copy()
    undated, sample = as_sample(values).value, as_sample(indexed(DATES).shift()).value
    values[0] = 0
    assert (undated.values == X).all()
    assert sample == as_sample(indexed(QUARTERS.astype(str)).shift()).value
    assert len({sample, pickle.loads(pickle.dumps(sample)), copy.deepcopy(sample)}) == 1
    changes = {"values": X, "names": ("a", "b"), "times": undated.times, "unit": "M"}
    assert all(sample != replace(sample, **{key: value}) for key, value in changes.items())


def test_times_are_not_silently_taken_for_values():
    times = np.array([1, 2, 4], "M8[ns]")
    with pytest.warns(ReadingWarning, match="The data are times"):
        found = log_likelihood(VARMA(sigma=1), times)
    assert found == pytest.approx(-(3 * np.log(2 * np.pi) + 21) / 2)
    with pytest.raises(VarlibError, match="but times"):
        fit(times, 0)


LONG = varlib.simulate(MODEL, 60, seed=3)
MONTHS = pd.period_range("1990-04", periods=60, freq="M")
MONDAYS = pd.date_range(end="2024-12-30", periods=60, freq="W-MON")
FRAME = pd.DataFrame(LONG, columns=list(NAMES))


def by_parts(**parts):
    return FRAME.set_axis(pd.MultiIndex.from_arrays(list(parts.values()), names=list(parts)))


def newest_first(**column):
    return FRAME.assign(**column)[::-1].reset_index(drop=True)


@pytest.mark.parametrize(
    "data, words",
    [
        (by_parts(year=(MONTHS + 9).year, month=MONTHS.month), "fiscal"),
        (by_parts(year=MONDAYS.year, week=MONDAYS.isocalendar().week), "ISO weeks"),
        (by_parts(year=MONTHS.year, month=MONTHS.month).sample(frac=1, random_state=0), "sorted"),
        (newest_first(Month=MONTHS.strftime("%Y%m").astype(int)), "reversed"),
        (newest_first(yyyymm=MONTHS.strftime("%Y%m").astype(int)), "reversed"),
        (newest_first(quarter=1990 + np.arange(60) / 4), "reversed"),
        (FRAME.set_axis(MONTHS.strftime("%m/%y")), "not read as a date"),
        (FRAME.set_axis(MONTHS.strftime("%y-%b")), "not read as a date"),
        (FRAME.assign(country=["a"] * 30 + ["b"] * 30), "panel"),
        (FRAME.assign(year=MONTHS.year), ""),
        (FRAME.assign(month=MONTHS.month), ""),
        (FRAME.assign(regime=["a"] * 30 + ["b"] * 30), ""),
        (FRAME.set_axis(pd.date_range("2020-01-01", periods=60, freq="SME")), ""),
        (FRAME.set_axis(pd.date_range("2020-01-01", periods=60, freq="bh"))[::-1], "reversed"),
    ],
)
def test_awkward_calendars_give_the_rows_in_their_true_order(data, words):
    value, cautions = log_likelihood.result(MODEL, data)
    assert_warned(cautions, words)
    assert value == pytest.approx(density(LONG))


@pytest.mark.parametrize(
    "model, data, words",
    [
        (VARMA([0.5]), FRAME.iloc[-1], "one period of several series"),
        (VARMA([0.5], names=[NAMES[0]]), FRAME[NAMES[1]], f"{NAMES[1]} as {NAMES[0]}"),
        (VARMA([0.5], names=[NAMES[0]]), pd.Series(LONG[:, 0]), ""),
        (UNNAMED, pd.DataFrame(LONG)[[1, 0]], "1 as x1"),
        (VARMA(AR, names=["y1", "y2"]), FRAME, ""),
    ],
)
def test_columns_that_may_be_the_wrong_ones_draw_a_warning(model, data, words):
    assert_warned(forecast.result(model, data, 1).cautions, words)
