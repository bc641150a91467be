"""A model's equation, typeset."""

from varlib.algebra import Array
from varlib.model.coefficients import Coefficients
from varlib.typesetting import Typesetter

ENTRY_DIGITS = 6


def fits_on_a_line(model: Coefficients) -> bool:
    if model.m == 1:
        # A seasonal model has many lags and few terms.
        return sum(entry != 0 for entry in (*model.ar.flat, *model.ma.flat)) <= 12
    return model.m <= 4 and model.m * (model.p + model.q) <= 12


def equation(model: Coefficients, is_backward: bool = False) -> str:
    """x_t = … with the numbers, or the letters, in it."""
    step, tilde = ("+", r"\tilde") if is_backward else ("-", "")
    shock = tilde + r"\varepsilon"
    writer = Typesetter(digits=ENTRY_DIGITS)
    terms: list[tuple[Array | None, str]] = []
    if any(entry != 0 for entry in model.intercept):
        terms.append((model.intercept, ""))
    terms += [(phi, f"x_{{t{step}{k}}}") for k, phi in enumerate(model.ar, 1)]
    terms += [(None, f"{shock}_t")]
    terms += [(theta, f"{shock}_{{t{step}{k}}}") for k, theta in enumerate(model.ma, 1)]
    if model.m == 1:
        right = writer.terms((1 if c is None else c.item(), symbol) for c, symbol in terms)
    else:
        right = " + ".join(("" if c is None else writer.matrix(c)) + symbol for c, symbol in terms)
    line = writer.equation("x_t", right)
    is_identity = model.m > 1 and (model.sigma == model.identity).all()
    variance = writer.equation(
        tilde + r"\Sigma", "I" if is_identity else writer.matrix(model.sigma)
    )
    return rf"{line},\quad\allowbreak {{{variance}}}"


def lagged_symbols(matrix: str, vector: str, order: int) -> list[str]:
    terms = [rf"{matrix}_{{{k}}} {vector}_{{t-{k}}}" for k in range(1, order + 1)]
    return terms if order <= 3 else [terms[0], r"\cdots", terms[-1]]


def in_symbols(model: Coefficients) -> str:
    ar, ma = (
        lagged_symbols(r"\Phi", "x", model.p),
        lagged_symbols(r"\Theta", r"\varepsilon", model.q),
    )
    right = " + ".join([r"\delta", *ar, r"\varepsilon_t", *ma])
    return rf"x_t = {right},\quad\allowbreak {{m = {model.m}}}"
