"""R: the packages vars, MTS and BVAR, and the functions `ar`, `arima` and their kin."""

from dataclasses import replace

from varlib.formats.printouts.program import CONSTANT, ERROR_CORRECTION, LAG, VALUE, Program, Rule

_CYCLES = r"(?P<cycles>[1-9][0-9]?)"
_VARIANCE = Rule(rf"sigma\^2 (?:estimated as|=) +(?P<variance>{VALUE})")

VARS = Program(
    "R's vars",
    r"\S\.(?:[lL]|dl)[1-9]\d*\b",
    labels=(Rule(rf"(?P<series>.+)\.[lL]{LAG}", kind="ar"), CONSTANT),
    titles=(
        Rule(r"Estimat(?:ion results|ed coefficients) for equation (?P<equation>.+?) ?:"),
        # coef(fit) is a list with a table for each equation.
        Rule(r"\$`?(?P<equation>[^$`]+)`?"),
        # A restricted equation lists the regressors that it keeps.
        Rule(r"(?P<equation>\S+) = (?P<regressors>[^\s=,]+(?: \+ [^\s=,]+)*)"),
        Rule("Covariance matrix of residuals:", kind="sigma"),
        Rule(r"(?:Correlation matrix of residuals|Roots of the characteristic.*):", kind="skip"),
        Rule(r"A\d+:|\[\[\d+\]\]|Coefficient matrix of .*"),
    ),
    metadata=(Rule(r"\bVAR\(.{0,200}?\bp = (?P<p>\d+)"),),
    unsupported=(Rule(r"\A(?![\s\S]*\.dl\d+\.l\d)[\s\S]*?\.dl1\b", reason=ERROR_CORRECTION),),
    sigma_hint="Paste summary(fit)$covres below the table, or enter it.",
)

BVAR = Program(
    "R's BVAR",
    r"\w-lag[1-9]",
    labels=(Rule(rf"(?P<series>.+)-lag{LAG}", kind="ar"), CONSTANT),
    titles=(Rule(r"Numeric array .* variance-covariance values .*", kind="sigma"),),
    metadata=(Rule(r"variables and (?P<p>\d+) lags"),),
    sigma_hint="Paste vcov(fit) below the table, or enter it.",
)

MTS = Program(
    "R's MTS",
    r"(?:AR|MA)\( *\d+ *\)-matrix",
    labels=(Rule("Estimates:", kind="intercept", by_position="yes"),),
    titles=(
        Rule(rf"AR\( ?{LAG} ?\)-matrix", kind="ar"),
        Rule(rf"MA\( ?{LAG} ?\)-matrix", kind="ma"),
        Rule("Constant term:", kind="intercept"),
        Rule(r"Residuals cov-m(?:tx|atrix):", kind="sigma"),
        Rule(r"standard error|Coefficient\(s\):", kind="skip"),
    ),
    unsupported=(
        Rule(r"^ *alpha: *$", reason=ERROR_CORRECTION),
        Rule(
            r"lag-0 coefficient|[Ss]easonal (?:AR|MA)",
            reason="This MTS fit has a lag-0 or a seasonal matrix. Type it as an equation.",
        ),
    ),
    may_skip_lags=True,
    negates_ma=True,
)

# ar() takes the means out first and does not print them, so its intercepts are not δ.
AR = Program(
    "R's ar",
    r"^ *(?:\$ar *$|, , \S)|Order selected \d|\bar(?:\.\w+)?\(x =|Coefficients: *\n *1(?: +2 | *$)",
    labels=(Rule("Intercept:", kind="demeaned", by_position="yes"),),
    titles=(
        Rule(rf", , {LAG}", kind="ar"),
        # fit$ar itself is indexed by lag, equation and regressor.
        Rule(r", , (?P<series>.+)", kind="ar"),
        Rule("Coefficients:", kind="ar", is_scalar="yes"),
        Rule(r"\$x\.intercept", kind="demeaned"),
        Rule(r"\$var\.pred", kind="sigma"),
    ),
    metadata=(_VARIANCE, Rule(r"Order selected (?P<p>\d+)")),
    sigma_hint="Enter fit$var.pred.",
)
AR_WITH_INTERCEPT = replace(
    AR,
    signature=r"\bar(?:\.\w+)?\(x =[^$]{0,300}demean = F",
    labels=(Rule("Intercept:", kind="intercept", by_position="yes"),),
    titles=(Rule(r"\$x\.intercept", kind="intercept"), *AR.titles),
)

_ARMA_TERMS = (Rule(rf"(?P<kind>ar|ma){LAG}"), Rule(rf"(?P<kind>sar|sma){_CYCLES}"))
_TRIPLE = r"c\(\s*(?:(?P<p>\d+)|\w+)L?,\s*(?P<d>\d+)L?,\s*(?:(?P<q>\d+)|\w+)L?\)"

ARIMA = Program(
    "R's arima",
    r"(?<![\w.\\])s?(?:ar|ma)[1-9]\d*(?![\w.(]| *(?:=|<-))|\b[Aa]rima\(x =|^ *ARIMA\(\d,\d,\d\)",
    # What arima calls the intercept is the mean.
    labels=(*_ARMA_TERMS, Rule("intercept|x?mean", kind="mean"), Rule("drift", kind="drift")),
    titles=(Rule(r"Training set error measures:|Residuals:|\$?(?:ttable|var\.coef)", kind="skip"),),
    metadata=(
        _VARIANCE,
        Rule(r"^ *Series: (?P<name>\S.{0,59}?) *$"),
        Rule(r"\b(?:[Aa]rima|arma)\(x = (?P<name>[\w.$]{1,60}),"),
        Rule(r"ARIMA\((?P<p>\d+),(?P<d>\d+),(?P<q>\d+)\)"),
        Rule(r"\(\d+,(?P<seasonal_d>\d+),\d+\)\[(?P<period>\d+)\]"),
        Rule(rf"(?<!list\()order =\s*{_TRIPLE}"),
        Rule(r"seasonal =\s*(?:list\((?:period = \w+,\s*)?(?:order =\s*)?)?c\(\w+,\s*"
             r"(?P<seasonal_d>\d+)"),
    ),
    statistics=r"s\.e\.|Training set",
    is_scalar=True,
)  # fmt: skip

# In tseries' arma, unlike arima, the intercept really is δ.
ARMA = replace(
    ARIMA,
    name="R's arma",
    signature=r"\barma\(x =",
    labels=(*_ARMA_TERMS, CONSTANT),
    metadata=(*ARIMA.metadata, Rule(r"\barma\(", d="0")),
    may_skip_lags=True,
)
