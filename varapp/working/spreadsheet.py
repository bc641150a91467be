"""Γ by every method, as a CSV file."""

import csv
import io
from collections.abc import Sequence

import numpy as np

from varapp.state import Presentation
from varlib.covariance import Comparison


def as_csv(comparison: Comparison, names: Sequence[str], view: Presentation) -> bytes:
    """One row for each lag and entry: the true value, then each method's."""
    measure = f"{'corr' if view.is_correlation else 'cov'}(row[t], column[t{view.sign}lag])"
    columns = {measure: view.apply(comparison.reference)}
    for name, result in comparison.results.items():
        if result.gamma is not None:
            columns[name] = view.apply(result.gamma)
    # A leading apostrophe keeps a spreadsheet from running a name as a formula.
    labels = [f"'{name}" if name.lstrip()[0] in "=+-@" else name for name in names]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["lag", "row", "column", *columns])
    for h, i, j in np.ndindex(comparison.reference.shape):
        writer.writerow([h, labels[i], labels[j], *(float(c[h, i, j]) for c in columns.values())])
    return text.getvalue().encode("utf-8-sig")
