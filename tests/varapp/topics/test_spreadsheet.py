import csv
import io

import varlib
from tests.models import LECTURE
from varapp.session.result_options import GammaView
from varapp.topics.autocovariances.derivation import comparison_csv
from varlib import METHODS


def test_csv_holds_every_digit():
    comparison = varlib.compare_methods(LECTURE, 1)
    data = comparison_csv(comparison, ["@a", "b,c"], GammaView(is_lead=True))
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
    assert rows[0][3:] == ["cov(row[t], column[t+lag])", *METHODS]
    assert rows[6][:4] == ["1", "'@a", "b,c", repr(43 / 42)]
