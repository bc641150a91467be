"""A common factor of Φ(z) and Θ(z) in words, and the working that takes it out."""

from collections.abc import Iterator

from varapp.jobs.decorator import job
from varapp.topics.stationarity.jobs import cancellation, stationarity
from varapp.ui.typesetting import model as model_latex
from varapp.ui.typesetting.blocks import Block, Formula, Prose, by_lag
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA
from varlib.algebra import Array
from varlib.model import model_kind
from varlib.roots import Cancellation, Root
from varlib.typesetting import Typesetter, pmatrix

# Up to these, a factor and an equation fit in a sentence.
_MAX_FACTOR_TERMS, _MAX_LAG_TERMS = 6, 4


def kind(model: VARMA, quality: str = "") -> str:
    """Such as "an AR(1)", "a stationary VAR(2)" or "white noise"."""
    if not (model.p or model.q):
        return "white noise"
    article = "a" if quality or model.m > 1 else "an"
    return " ".join(filter(None, [article, quality, model_kind(model.given)]))


def named_root(root: Root) -> str:
    writer = Typesetter()
    value = writer.complex(root.value, both_signs=True)
    is_short = not writer.has_rounded and not 0 < abs(root.gap) < 1e-4
    return f"$z = {value}$" if is_short else rf"$z \approx {value}$"


def is_inline(found: Cancellation) -> bool:
    """Whether a sentence can give the smaller model in full."""
    exact = found.model.expressions
    return exact.m == 1 and (exact.ar != 0).sum() + (exact.ma != 0).sum() <= _MAX_LAG_TERMS


def _equation(found: Cancellation) -> str:
    return f"${model_latex.recursion(found.model.expressions)}$"


def what_cancels(found: Cancellation) -> str:
    notation, writer = Notation(found.model.m), Typesetter()
    factors = [(f.coefficients, f.multiplicity) for f in found.determinant.factors]
    if sum(c != 0 for terms, _ in factors for c in terms) > _MAX_FACTOR_TERMS:
        degree = len(found.determinant.coefficients) - 1
        factor = f"of degree {degree}"
    else:
        factor = f"${writer.product(factors)}$"
        factor = "of about " * writer.has_rounded + factor
    if notation.is_scalar:
        what = f"a factor {factor}" if factor.startswith("of") else factor
    else:
        what = f"a left factor with {'a ' * factor.startswith('of')}determinant {factor}"
    rest = f", which leaves {_equation(found)}" if is_inline(found) else ""
    return f"${notation.symbol('Phi')}(z)$ and ${notation.symbol('Theta')}(z)$ share {what}{rest}."


def what_is_left_out(found: Cancellation) -> str:
    """What the smaller model does not hold, with a space in front; usually nothing."""
    said = ""
    if found.level == "trend":
        said = " The root at 1 turns the intercept into a trend, which the smaller model omits."
    elif on := [root for root in found.determinant.roots if root.position == "on"]:
        what = "level" if all(root.value == 1 for root in on) else "pattern"
        if on[0].multiplicity > 1 or not stationarity(found.model).value.is_stationary:
            what = what.replace("level", "level or trend")
        said = f" Starting values could add a lasting {what}, which is taken as zero."
    return said + " The smaller model's irrational entries are rounded." * found.is_rounded


def page_note(found: Cancellation, keeps_trend: bool = False) -> Prose:
    """Which model a page's results are for."""
    if keeps_trend and found.level == "trend":
        return Prose(
            "**A factor cancels, but its root at 1 turns the intercept into a trend.** The smaller "
            "model would leave that out, so the results below are for the model as typed.",
            "note",
        )
    is_stationary = stationarity(found.model).value.is_stationary
    left = kind(found.model, "stationary" * is_stationary)
    named = f":** {_equation(found)}." if is_inline(found) else ".**"
    return Prose(
        f"**A factor cancels, leaving {left}{named}{what_is_left_out(found)} The results below are "
        "for that model.",
        "note",
    )


@job
def working(model: VARMA) -> Iterator[Block]:
    """The factor and the smaller model, if something cancels."""
    if (found := cancellation(model)) is None:
        return
    notation, exact = Notation(model.m), found.model.expressions
    phi, theta = notation.symbol("Phi"), notation.symbol("Theta")
    u = "u" if notation.is_scalar else "U"
    yield Prose(
        rf"${phi}(z) = {u}(z)\,\tilde{phi}(z)$ and ${theta}(z) = {u}(z)\,\tilde{theta}(z)$, with"
    )
    yield from _polynomial(u, found.factor)
    intercept = rf", and the intercept ${u}(1)^{{-1}}\delta$"
    yield Prose(
        rf"The model with $\tilde{phi}$ and $\tilde{theta}$ has the same responses to every shock"
        f"{intercept * (found.level == 'fixed' and any(exact.intercept))}:"
    )
    yield from model_latex.preview(exact)


def _polynomial(name: str, coefficients: Array) -> Iterator[Block]:
    writer, (length, m, _) = Typesetter(), coefficients.shape
    if m == 1:
        yield Formula(writer.equation(f"{name}(z)", writer.polynomial(coefficients.flat)))
    elif m <= 4 and m * length <= 12:
        cells = [[writer.polynomial(coefficients[:, i, j]) for j in range(m)] for i in range(m)]
        yield Formula(writer.equation(f"{name}(z)", pmatrix(cells)))
    else:
        yield Formula(rf"{name}(z) = I + \sum_{{k=1}}^{{{length - 1}}} {name}_k z^k")
        yield by_lag(f"{name}_{{#}}", coefficients[1:], first=1, most=3)
