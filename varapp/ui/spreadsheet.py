"""Γ by every method, and a fit's coefficients, as CSV files."""

import csv
import io
from collections.abc import Iterable, Sequence

import numpy as np

from varapp.session.options import Presentation
from varlib.covariance import Comparison
from varlib.estimation import Fit, coefficient_tests


def as_csv(comparison: Comparison, names: Sequence[str], view: Presentation) -> bytes:
    """One row for each lag and entry: the true value, then each method's."""
    measure = f"{'corr' if view.is_correlation else 'cov'}(row[t], column[t{view.sign}lag])"
    columns = {measure: view.apply(comparison.reference)}
    for name, result in comparison.results.items():
        if result.gamma is not None:
            columns[name] = view.apply(result.gamma)
    labels = _labels(names)
    rows = (
        [h, labels[i], labels[j], *(float(c[h, i, j]) for c in columns.values())]
        for h, i, j in np.ndindex(comparison.reference.shape)
    )
    return _file(["lag", "row", "column", *columns], rows)


def coefficients(found: Fit) -> bytes:
    """One row for each coefficient of each equation. The constant has no lag."""
    labels, rows = _labels(found.model.names), []
    for x in coefficient_tests(found):
        term = ("constant", "") if x.series is None else (labels[x.series], x.lag)
        rows.append([labels[x.equation], *term, x.estimate, x.standard_error, x.t, x.p_value])
    return _file(["equation", "term", "lag", "estimate", "standard error", "t", "p"], rows)


def _labels(names: Sequence[str]) -> list[str]:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    return [f"'{name}" if name.lstrip()[0] in "=+-@" else name for name in names]


def _file(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([header, *rows])
    return text.getvalue().encode("utf-8-sig")
