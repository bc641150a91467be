"""Real data that the tests and the benchmarks share, from statsmodels."""

from pathlib import Path

import numpy as np
import statsmodels
from statsmodels.datasets import co2, danish_data, macrodata

STORED = Path(statsmodels.__file__).parent / "tsa" / "vector_ar" / "tests"
US = macrodata.load_pandas().data[["realgdp", "realcons", "realinv"]]
LOGS = np.log(US)
GROWTH = 100 * LOGS.diff().dropna()
DANISH = danish_data.load_pandas().data[["lrm", "lry", "ibo", "ide"]]
CO2 = 100 * np.log(co2.load_pandas().data.co2.resample("QS").mean().interpolate()).diff().dropna()


def walks(seed, n, m, order=1):
    values = np.random.default_rng(seed).normal(size=(n, m))
    for _ in range(order):
        values = values.cumsum(axis=0)
    return values
