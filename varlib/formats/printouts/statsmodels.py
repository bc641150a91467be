"""statsmodels: `summary()` and `params` of VAR, VARMAX, ARIMA, SARIMAX and AutoReg."""

from dataclasses import replace

from varlib.formats.printouts.program import (
    CONSTANT,
    ERROR_CORRECTION,
    LAG,
    ROW,
    THEN_NUMBER,
    VALUE,
    Program,
    Rule,
)

_ORDER = r"(?:\d+|\[[\d, ]*\])"
_NAME = Rule(r"Dep\. Variable:[ ,]+(?P<name>[^\s\[].{0,59}?)[ ,]+No\. Obs")
_SD = Rule(rf"S\.D\. of innovations[ ,]+(?P<sd>{VALUE})")
# The table of roots, and the second line of "Sample: 0 - 100".
_STATISTICS = r"(?:AR|MA)\.\d+|-"
# sqrt.var and sqrt.cov are the entries of Σ's lower Cholesky factor.
_SIGMA = (
    Rule(r"sqrt\.var\.(?P<diagonal>.+)", kind="cholesky"),
    Rule(r"sqrt\.cov\.(?P<pair>.+)", kind="cholesky"),
    Rule(r"sigma2\.(?P<diagonal>.+)", kind="sigma", is_diagonal="yes"),
)

ARIMA = Program(
    "statsmodels",
    rf"{ROW}(?:ar|ma)\.(?:S\.)?L\d+(?:\.\S+)?{THEN_NUMBER}|SARIMAX Results",
    labels=(
        Rule(rf"(?P<kind>ar|ma)\.L{LAG}(?:\..+)?"),
        Rule(rf"ar\.S\.L{LAG}", kind="sar"),
        Rule(rf"ma\.S\.L{LAG}", kind="sma"),
        # ARIMA is a regression with ARMA errors, so its const is the mean. SARIMAX has both.
        Rule("const", kind="mean"),
        Rule("intercept", kind="intercept"),
        Rule("sigma2", kind="sigma"),
    ),
    metadata=(
        _NAME,
        _SD,
        Rule(rf"ARIMAX?\((?:(?P<p>\d+)|{_ORDER}), (?P<d>\d+), (?:(?P<q>\d+)|{_ORDER})\)"),
        Rule(rf"\({_ORDER}, (?P<seasonal_d>\d+), {_ORDER}, (?P<period>\d+)\)"),
        Rule(rf"\bARMA\(\d|ARIMAX?\({_ORDER}, \d+, {_ORDER}, \d+\)", d="0"),
        # The older ARIMA names the differenced series D.y, and its const is that series' mean.
        Rule(r"Dep\. Variable: +D\d?\.(?P<name>\S+) .*\n *Model: +ARIMA.*\n *Method: +(?:css|mle)"),
    ),
    statistics=_STATISTICS,
    is_scalar=True,
    may_skip_lags=True,
)

AUTOREG = Program(
    "statsmodels",
    r"\bAutoReg(?:-X)?(?:\(\d| Model Results)",
    labels=(Rule(rf"(?P<series>.+)\.L{LAG}", kind="ar"), CONSTANT),
    metadata=(_NAME, _SD, Rule(r"AutoReg(?:-X)?\((?P<p>\d+)\)")),
    statistics=_STATISTICS,
    may_skip_lags=True,
)

VARMAX_PARAMS = Program(
    "statsmodels",
    # A series' own lag is L1.y.y, unless a header shows that y.y is its name.
    r"\A(?![\s\S]*?(?<![\w.])(\w{1,60})\.\1(?![\w.]))[\s\S]*?"
    rf"{ROW}L1\.(?:e\()?(.{{1,60}}?)\)?\.\2{THEN_NUMBER}",
    labels=(
        Rule(rf"L{LAG}\.e\((?P<series>.+)\)\.(?P<equation>.+)", kind="ma"),
        Rule(rf"L{LAG}\.(?P<pair>.+)", kind="ar"),
        Rule(r"(?:intercept|const)\.(?P<equation>.+)", kind="intercept"),
        *_SIGMA,
    ),
)

VAR = Program(
    "statsmodels",
    r"(?<![\w.])[Ll][1-9]\d*\.(?![Ll]\d+\b)\S|Det\. terms outside the coint"
    # L1.l1 is a lag of l1 here, and of L1 in R's vars.
    r"|\A(?=[\s\S]*?(?<![\w.])l\d+(?![\w.]))[\s\S]*?\bL1\.l\d",
    labels=(Rule(rf"[Ll]{LAG}\.(?P<series>.+)", kind="ar"), CONSTANT),
    titles=(
        Rule("Results for equation (?P<equation>.+)"),
        Rule("Error covariance matrix"),
        Rule("Correlation matrix of residuals", kind="skip"),
    ),
    metadata=(Rule(r"Model:[ ,]+VAR(?:MA)?X?\((?P<p>\d+)(?:,(?P<q>\d+))?\)"),),
    unsupported=(
        Rule(r"coint\. relation|Loading coefficients|lagged endog", reason=ERROR_CORRECTION),
    ),
    statistics=_STATISTICS,
    sigma_hint="Paste print(fit.sigma_u) below the table, or enter it.",
)

# Only a summary has MA terms. In a table of params, e(x) is the name of a series.
SUMMARY = replace(
    VAR,
    signature="Results for equation ",
    labels=(Rule(rf"L{LAG}\.e\((?P<series>.+)\)", kind="ma"), *VAR.labels, *_SIGMA),
)
