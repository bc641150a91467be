"""The methods' accuracy, and the matrices Γ(h)."""

from collections.abc import Iterator, Sequence

import numpy as np

from varapp.session.result_options import GammaView
from varapp.topics.autocovariances.jobs import exact_gamma
from varapp.ui.typesetting.blocks import Block, Matrices, Prose, Table
from varapp.ui.typesetting.markdown import escaped
from varapp.ui.typesetting.notation import Notation
from varapp.ui.typesetting.spreadsheet import csv_file, safe_labels
from varlib import VARMA
from varlib.algebra import Array
from varlib.covariance import (
    HALF_THE_DIGITS,
    REFERENCE_DIGITS,
    Comparison,
    correct_digits,
)
from varlib.formatting import format_number
from varlib.methods import METHOD_REGISTRY
from varlib.typesetting import Typesetter


def headline(comparison: Comparison) -> Prose:
    scores = {
        METHOD_REGISTRY[name].title: result.digits for name, result in comparison.results.items()
    }
    poor = [title for title, digits in scores.items() if digits < correct_digits(HALF_THE_DIGITS)]
    if not poor:
        digits = int(min(scores.values()))
        return Prose(
            f"**Every method agrees** with the true value to {digits} digits or more.", "good"
        )
    return Prose(
        f"**Rounding or slow decay defeats floating point here.** {', '.join(poor)}: over half the "
        "digits are lost. The thin grey line and the values below are right.",
        "caution",
    )


def caption(comparison: Comparison, view: GammaView, is_grid: bool) -> str:
    """What the panels show."""
    variances = comparison.reference[0].diagonal()
    letter, is_scalar = symbol(len(variances), view.is_correlation), len(variances) == 1
    if is_scalar:
        said = f"${letter}(h)$ is how the series moves with itself, $h$ periods apart."
    else:
        said = f"Entry $(i, j)$ of ${letter}(h)$ is how series $i$ moves with series $j$, "
        said += "$h$ periods apart."
    if is_grid:
        said += " Where the methods agree, their marks nest. Click one in the legend to hide it."
    else:
        over = "lags" if is_scalar else "entries and lags"
        said += f" All panels share their axes. Digits are counted over all {over}."
    if view.is_correlation and not variances.all():
        said += " A series whose variance is zero, or rounds to it, has empty panels."
    return said


def accuracy_table(comparison: Comparison) -> Iterator[Block]:
    rows, failures = [], []
    for name, result in comparison.results.items():
        method = METHOD_REGISTRY[name]
        if result.failure:
            rows.append([method.title, "failed", "", ""])
            failures.append(f"{method.title}: {escaped(result.failure)}")
        else:
            time, size = (
                f"{format_number(result.seconds * 1000, places=2)} ms",
                f"{result.size:,} {method.size_unit}",
            )
            rows.append([method.title, str(int(result.digits)), time.replace(" ", "\u00a0"), size])
    yield Table(["Method", "Correct digits", "Time", "Size"], rows)
    yield from (Prose(failure, "caution") for failure in failures)
    source = (
        "exact arithmetic"
        if comparison.is_exact
        else f"a {REFERENCE_DIGITS}-digit calculation, as fractions would be slow or do not exist"
    )
    yield Prose(
        f"Each method runs in 16-digit floating point. The true value comes from {source}. "
        "An error is the worst at that lag, measured as a correlation.",
        "aside",
    )


def symbol(m: int, is_correlation: bool) -> str:
    if is_correlation:
        return r"\rho" if m == 1 else "R"
    return Notation(m).symbol("Gamma")


def matrices(
    model: VARMA, reference: Array, view: GammaView, lags: Sequence[int], fractions: bool
) -> Iterator[Block]:
    letter, gamma = symbol(model.m, view.is_correlation), view.apply(reference)
    has_roots = view.is_correlation and model.m > 1
    exact = exact_gamma(model, lags[-1]) if fractions and not has_roots else None
    if exact is not None and view.is_correlation:
        exact = exact / exact[0] if exact[0].any() else None
    if exact is not None:
        writer = Typesetter("fractions")
        for h in lags:
            writer.matrix(exact[h])
        gamma = gamma if writer.has_rounded else view._replace(is_correlation=False).apply(exact)
    if fractions and gamma.dtype != object and not np.isnan(gamma).all():
        why = "are too long to read, or too slow to find"
        why = "do not exist, as square roots come in" if has_roots else why
        why = why if model.is_rational else "do not exist, as some entries are irrational"
        yield Prose(f"Exact fractions {why}. These are decimals.", "aside")
    items = {f"{letter}({h})": gamma[h] for h in lags}
    groups = [items] if model.m <= 4 else [{name: array} for name, array in items.items()]
    yield from (Matrices(group, "fractions" if fractions else "decimals", 6) for group in groups)


def comparison_csv(comparison: Comparison, names: Sequence[str], view: GammaView) -> bytes:
    """One row for each lag and entry: the true value, then each method's."""
    measure = f"{'corr' if view.is_correlation else 'cov'}(row[t], column[t{view.sign}lag])"
    columns = {measure: view.apply(comparison.reference)}
    for name, result in comparison.results.items():
        if result.gamma is not None:
            columns[name] = view.apply(result.gamma)
    labels = safe_labels(names)
    rows = (
        [h, labels[i], labels[j], *(float(c[h, i, j]) for c in columns.values())]
        for h, i, j in np.ndindex(comparison.reference.shape)
    )
    return csv_file(["lag", "row", "column", *columns], rows)
