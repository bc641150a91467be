import base64
import re
import zlib
from contextlib import suppress
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.models import DATA, random_model
from varlib import (
    VARMA,
    LimitError,
    ParseError,
    ReadingWarning,
    VarlibError,
    parse_matrix,
    read_model,
    write_model,
)
from varlib.formats import Draft, Slider, code, model_readings, read_link, write_file, write_link
from varlib.formats.saved import read_file

BCOEF = """
        gdp.l1   cons.l1  gdp.l2
gdp        0.5       0.1    0.00
cons       0.4       0.5    0.25
       cons.l2     const   trend
gdp   -1.0e-02         1    0.01
cons         0         2    0.02
"""
PARAMS = ",gdp,cons\nconst,1,2\nL1.gdp,0.5,0.4\nL1.cons,0.1,0.5\nL2.gdp,0,0.25\nL2.cons,-0.01,0\n"
FITTED = VARMA(
    [[[0.5, 0.1], [0.4, 0.5]], [[0, -0.01], [0.25, 0]]], intercept=[1, 2], names=["gdp", "cons"]
)
VERSION_1 = Draft(
    ar=((("a", "-0.6"), ("1/3", "cos(pi/5)")),),
    ma=((("0.6", "0.2"), ("0", "0.3")),),
    sigma=(("2", "0.5"), ("0.5", "1")),
    intercept=("1", "-2"),
    names=("gdp", "Löhne"),
    sliders=(Slider("a", "0.25", "-1", "1.5"),),
    negated=("ma",),
)

fractions = st.builds(Fraction, st.integers(-(10**60), 10**60), st.integers(1, 10**60))
entries = st.one_of(
    st.integers(-9, 9),
    fractions,
    st.floats(1e-100, 1e100),
    st.sampled_from(["-sqrt(2)/2", "cos(pi/7)", "1/(1+pi)", "2^(1/3)", "-sin(1)^2", "1e-100/7e30"]),
)


@st.composite
def models(draw):
    m = draw(st.integers(1, 3))
    row = st.lists(entries, min_size=m, max_size=m)
    stack = st.lists(st.lists(row, min_size=m, max_size=m), max_size=2)
    name = st.text(min_size=1, max_size=9).filter(lambda s: s.isprintable() and s.strip())
    names = draw(st.lists(name, min_size=m, max_size=m, unique=True))
    return VARMA(draw(stack), draw(stack), np.eye(m) / 4 + 1, draw(row), names=names)


@pytest.fixture(scope="module")
def fit():
    data = sm.datasets.macrodata.load_pandas().data[["realgdp", "realcons", "realinv"]]
    data.columns = ["real gdp", "cons", "inv.1"]
    return sm.tsa.VAR(np.log(data).diff().dropna().reset_index(drop=True)).fit(2, trend="ct")


@pytest.mark.parametrize(
    "write",
    [
        lambda table: table.to_csv(),
        lambda table: table.to_csv(sep=";", decimal=",").encode("utf-16"),
        lambda table: "My fit\n\n" + table.to_csv(sep="\t"),
        lambda table: table.to_csv(decimal=",").encode("utf-8-sig"),
        lambda table: table.T.to_csv(),
        lambda table: table.iloc[::-1, ::-1].to_csv(index_label="term"),
        lambda table: table.to_string(),
        lambda table: table.to_string(line_width=35),
        lambda table: table.T.to_string(line_width=200).replace("real gdp", "real_gdp"),
    ],
)
def test_a_real_statsmodels_fit(fit, write):
    (reading,) = model_readings(write(fit.params))
    model, notes = reading.draft.model(), reading.notes
    order = [fit.names.index(name.replace("_", " ")) for name in model.names]
    assert np.allclose(model.ar, fit.coefs[:, order][:, :, order], atol=1e-6)
    assert np.allclose(model.intercept, fit.params.loc["const"].iloc[order], atol=1e-6)
    assert "Σ was not in the table" in notes[0]
    assert "trend" in notes[1]


@pytest.mark.parametrize(
    "text",
    [
        PARAMS.replace(",gdp,cons", ",GDP,Cons"),
        PARAMS.replace(",", ",,"),
        PARAMS.replace("const", "\x1b[1mconst\x1b[0m\x00"),
        "\n".join(",".join(line.partition(",")[::-2]) for line in PARAMS.splitlines()),
        "\n".join([PARAMS.splitlines()[0], *PARAMS.splitlines()[:0:-1]]),
        "```\n" + write_model(FITTED) + "```",
    ],
)
def test_untidy_files(text):
    assert model_readings(text)[0].draft.model() == FITTED


@pytest.mark.parametrize(
    "names",
    [("value", "std"), ("sigma2", "ar1"), ("a.a", "e(x)"), ("3 month", "10y"), ("ect1", "C"),
     ("AutoReg", "a,b"), ("ma", "1")],
)  # fmt: skip
@pytest.mark.parametrize("label", ["L{lag}.{name}", "{name}.l{lag}"])
def test_no_series_name_is_taken_for_another_programs_word(names, label):
    rows = [label.format(lag=lag, name=name) for lag in (1, 2) for name in names]
    values = np.vstack([*FITTED.ar.transpose(0, 2, 1), FITTED.intercept, [0.5, 0.5]])
    table = pd.DataFrame(values, [*rows, "const", "trend"], names)
    for text in (table.to_csv(), table.T.to_csv(sep="\t"), table.to_string()):
        assert model_readings(text)[0].draft.model() == VARMA(
            FITTED.ar, (), None, [1, 2], names=names
        )


def test_a_last_block_may_hold_only_a_trend():
    text = "    y.l1 const \\\ny    0.5   1.5\n\n   trend\ny    0.1"
    assert "trend" in model_readings(text)[0].notes[1]


def test_composed_and_decomposed_accents_are_one_name():
    text = PARAMS.replace("gdp", "é").replace(",é", ",e\u0301")
    assert model_readings(text)[0].draft.names == ("é", "cons")


def test_r_table_printed_in_two_blocks():
    with pytest.warns(ReadingWarning) as caught:
        assert read_model(BCOEF) == FITTED
    assert ["Σ" in str(w.message) for w in caught] == [True, False]
    assert "trend" in str(caught[1].message)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_keep_names(encoding):
    draft = model_readings(PARAMS.replace("gdp", "Löhne").encode(encoding))[0].draft
    assert draft.names == ("Löhne", "cons")
    assert (draft.model().ar == FITTED.ar).all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PARAMS.replace("L2.cons,-0.01,0\n", ""), "no coefficient on lag 2 of cons"),
        (PARAMS.replace("L2", "L3"), "lag 2 of gdp"),
        (PARAMS.replace("0.5,0.4", "0.5"), "Line 3 .* has 1 values"),
        (PARAMS.replace("0.5,0.4", ",0.4"), "line 3 is empty"),
        (PARAMS.replace("0.25", "NaN"), "not a finite number"),
        (PARAMS.replace("const,1,2", "const,x,2"), "not a plain number"),
        (PARAMS.replace(",gdp,cons\n", ""), "no header"),
        (PARAMS.replace("\n", ",note\n"), '"note" .* is none of the lagged series'),
        (PARAMS + PARAMS, "repeats"),
        ("\ty\nL1.y\t1,234", "two readings"),
        ("Dear all,\nsee the fit below", "neither"),
        (b"PK\x03\x04", "CSV"),
        ("", "empty"),
        ('{"format": "var-explorer-model", "version": 2}', "version 2"),
        ('{"format": "var-explorer-model", "version": 1, "ar": [[[1, 2]]]}', "wrong shape"),
        ('{"format": "var-explorer-model", "version": 1, "sigmas": [[1]]}', "unknown field"),
        ('{"format": "var-explorer-model", ', "damaged at line 1"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ParseError, match=message):
        read_model(text)


def test_version_1_samples_open_whole():
    assert read_file((DATA / "model-v1.json").read_text("utf-8")) == VERSION_1
    assert read_link((DATA / "link-v1.txt").read_text("utf-8").strip()) == VERSION_1
    model = read_model((DATA / "model-v1.json").read_bytes())
    assert (model.ar[0, 0, 0], model.ma[0, 0, 0]) == (0.25, -0.6)


def test_a_damaged_link_is_never_misread():
    link = write_link(VERSION_1)
    for length in range(len(link)):
        with pytest.raises(ParseError):
            read_link(link[:length])
        # A few bits are only padding, and changing them changes nothing.
        with suppress(ParseError):
            assert read_link(link[:length] + "A" + link[length + 1 :]) == VERSION_1


def test_limits():
    bomb = "1." + base64.urlsafe_b64encode(zlib.compress(b" " * 50_000_000)).decode()
    large = Draft.of(random_model(0, 10, 12, 0, decimals=17))
    for call in [
        lambda: read_link(bomb),
        lambda: read_model(b" " * 100_001),
        lambda: read_model('{"a":' * 9000),
    ]:
        with pytest.raises(LimitError, match="limit"):
            call()
    assert read_file(write_file(large)) == read_link(write_link(large)) == large


@settings(max_examples=60)
@given(models())
def test_files_and_links_round_trip(model):
    assert read_model(write_model(model)) == model
    assert read_link(write_link(Draft.of(model))).model() == model


@settings(max_examples=60)
@given(models())
def test_exported_matrices_read_back_unchanged(model):
    exact = model.expressions
    expected = [sympy.Matrix(matrix.tolist()) for matrix in (*exact.ar, *exact.ma, exact.sigma)]
    for write in code.LANGUAGES.values():
        statements = re.split(r"\n(?![ )])", write(model))
        matrices = [
            s for s in statements if re.match(r"(\\\[ \\)?(Phi_?\{?\d|Theta_?\{?\d|Sigma)", s)
        ]
        assert list(map(parse_matrix, matrices)) == expected


@settings(max_examples=30)
@given(models())
def test_exported_python_runs_and_rebuilds_the_model(model):
    namespace = {}
    exec(code.to_python(model), namespace)  # noqa: S102
    assert namespace["model"] == model


def test_names_stay_text_in_code():
    model = VARMA(sigma=np.eye(2), names=["a_b%$x$", "\\\"'"])
    assert r"a\_b\%\$x\$, \textbackslash{}" in code.to_latex(model)
    assert r"""c("a_b%$x$", "\\\"'")""" in code.to_r(model)
    assert r"""{'a_b%$x$', '\"'''}""" in code.to_matlab(model)


@settings(max_examples=500)
@given(st.sampled_from([PARAMS, BCOEF, write_file(VERSION_1)]), st.data())
def test_any_damage_gives_a_model_or_a_varlib_error(text, data):
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.text(max_size=3) | st.sampled_from(["null", "[]", "{}", "\n", ",", '"']))
    try:
        draft = model_readings(text[:start] + patch + text[start + data.draw(st.integers(0, 9)) :])[
            0
        ].draft
        assert draft.model().m == draft.m
    except VarlibError as error:
        assert len(str(error)) > 20
