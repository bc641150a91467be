"""gretl: `var`, `ols` on lags, and `arima`."""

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

_LAGGED_ROW = rf"{ROW}\w{{1,60}}_[1-9]\d*{THEN_NUMBER}"
_ARMA_ROW = rf"{ROW}(?:[pP]hi|[tT]heta)_\d+{THEN_NUMBER}"

VAR = Program(
    "gretl",
    # A name like x_1 is a lag only in a regression table, or under a header that names x.
    rf"(?:^ *(?:Equation \d+: |const\b|coefficient +std\.).*\n(?:.*\n){{0,6}}?)(?:{_LAGGED_ROW})"
    rf"|\A\s*+.{{0,600}}?\b(\w{{1,60}})\b.{{0,600}}\n\W{{0,200}}\1_1{THEN_NUMBER}",
    labels=(Rule(rf"(?P<series>\w+)_{LAG}", kind="ar"), CONSTANT),
    # gretl translates its titles, so these match any word.
    titles=(Rule(r"[^\W\d]+ \d+ ?: (?P<equation>\w+)"), Rule(r"\w+ \(\d+ x \d+\)")),
    metadata=(
        Rule(r"Dependent variable: (?P<name>\w+)"),
        Rule(r"VAR system, (?:maximum )?lag order (?P<p>\d+)"),
        Rule(rf"S\.E\. of regression +(?P<sd>{VALUE})"),
    ),
    unsupported=(Rule(r"VECM|^ *EC\d+ ", reason=ERROR_CORRECTION),),
    may_skip_lags=True,
    sigma_hint="Paste the output of eval $sigma below the table, or enter it.",
)

_ARMA_TERMS = (
    Rule(rf"phi_{LAG}", kind="ar"),
    Rule(rf"theta_{LAG}", kind="ma"),
    Rule(r"Phi_(?P<cycles>[1-9]\d?)", kind="sar"),
    Rule(r"Theta_(?P<cycles>[1-9]\d?)", kind="sma"),
)

ARIMA = Program(
    "gretl",
    rf"{_ARMA_ROW}\S* +[0-9.]+\S* +[-0-9]",
    labels=(*_ARMA_TERMS, Rule("const", kind="mean")),
    metadata=(
        Rule(r"Dependent variable: (?:\(1-L\S* )?(?P<name>\w+)", d="0"),
        Rule(r"Dependent variable: \(1-L\)(?:\^(?P<d>\d))?", d="1"),
        Rule(r"Dependent variable: \S*\(1-Ls\)(?:\^(?P<seasonal_d>\d))?", seasonal_d="1"),
        # The period shows only in how the sample is dated.
        Rule(r"observations \d{4}:[1-4]-\d{4}:[1-4]\b", period="4"),
        Rule(r"observations \d{4}:(?:0\d|1[0-2])-\d{4}:(?:0\d|1[0-2])\b", period="12"),
        Rule(rf"S\.D\. of innovations +(?P<sd>{VALUE})"),
    ),
    statistics="Root",
    is_scalar=True,
    may_skip_lags=True,
)

# Exact likelihood estimates the mean, and the other estimators the intercept.
CONDITIONAL_ARIMA = replace(
    ARIMA,
    signature=r"Estimated using .*(?:conditional ML|least squares \(= MLE\))",
    labels=(*_ARMA_TERMS, CONSTANT),
)
