"""MATLAB's Econometrics Toolbox: `summarize` and `estimate` for `varm` and `arima`."""

from varlib.formats.printouts.program import LAG, THEN_NUMBER, Program, Rule

_ROW, _COLUMN = r"(?P<row>[1-9]\d{0,2})", r"(?P<column>[1-9]\d{0,2})"

VARM = Program(
    "MATLAB",
    rf"AR\{{\d+\}}\(\d+,\d+\){THEN_NUMBER}",
    labels=(
        Rule(rf"AR\{{{LAG}\}}\({_ROW},{_COLUMN}\)", kind="ar"),
        Rule(rf"Constant\({_ROW}\)", kind="intercept"),
    ),
    titles=(
        Rule("Innovations Covariance Matrix:", kind="sigma"),
        Rule("Innovations Correlation Matrix:", kind="skip"),
    ),
    metadata=(Rule(r"Dimensional VARX?\((?P<p>\d+)\)"),),
    may_skip_lags=True,
    sigma_hint="Enter the model's Covariance.",
)

ARIMA = Program(
    "MATLAB",
    rf"\bS?(?:AR|MA)\{{\d+\}}{THEN_NUMBER}",
    labels=(
        Rule(rf"(?P<kind>S?AR|S?MA)\{{{LAG}\}}"),
        Rule("Constant", kind="intercept"),
        # In regARIMA, a regression with ARMA errors, "Intercept" is the mean.
        Rule("Intercept", kind="mean"),
        Rule("Variance", kind="sigma"),
    ),
    metadata=(
        Rule(r"ARIMAX?\((?P<p>\d+),(?P<d>\d+),(?P<q>\d+)\)"),
        Rule(r"\bARMA\(\d", d="0"),
        Rule("Seasonally Integrated", seasonal_d="1"),
    ),
    is_scalar=True,
    may_skip_lags=True,
)
