"""The public-domain series that come with statsmodels."""

from functools import cache
from importlib import import_module
from typing import NamedTuple

import numpy as np

from varlib.data import Sample, dated


class Dataset(NamedTuple):
    title: str
    module: str
    first_month: str
    usual: tuple[str, ...]
    transform: str
    credit: str


DATASETS = {
    "us": Dataset(
        "US",
        "macrodata",
        "1959-01",
        ("realgdp", "realcons", "realinv"),
        "growth",
        "US quarterly series, in the public domain: from FRED (Federal Reserve Bank of St. Louis) "
        "and the Bureau of Labor Statistics, compiled by Skipper Seabold for statsmodels in 2009. "
        "They are real GDP, consumption, investment, federal spending and disposable income; "
        "consumer prices, money, the Treasury bill rate, unemployment, population, inflation and "
        "the real interest rate.",
    ),
    "danish": Dataset(
        "Danish",
        "danish_data",
        "1974-01",
        ("lrm", "lry", "ibo", "ide"),
        "levels",
        "Danish money demand, in the public domain: from Johansen and Juselius (1990), by way of "
        "statsmodels. lrm, lry and lpy are the logs of real money, real income and prices; ibo "
        "and ide are the bond and deposit rates.",
    ),
}


@cache
def load(name: str) -> Sample:
    dataset = DATASETS[name]
    frame = import_module(f"statsmodels.datasets.{dataset.module}").load_pandas().data
    frame = frame.drop(columns=["year", "quarter"], errors="ignore")
    quarters = np.datetime64(dataset.first_month) + 3 * np.arange(len(frame))
    return dated(frame.to_numpy(float), list(frame), quarters).value
