"""The samples that a link can rebuild: built-in data, simulations, and selections from them."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import NamedTuple

import numpy as np

import varlib
from varapp.jobs.cost import cost_by_length
from varapp.jobs.decorator import job
from varlib import VARMA
from varlib.data import (
    Sample,
    apply_transforms,
    complete,
    dated_sample,
    drop_holidays,
    numbered_sample,
    select_range,
)
from varlib.formats import Table

trim_sample = job(complete, is_private=True)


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
    return dated_sample(frame.to_numpy(float), list(frame), quarters).value


@job(cost=cost_by_length(5000), is_private=True)
def simulated_table(model: VARMA, n: int, seed: int) -> Table:
    path, cautions = varlib.simulate.result(model, n, seed)
    return Table(numbered_sample(path, model.names), tuple(map(str, cautions)))


class Selection(NamedTuple):
    """The series, transforms and dates that a user has chosen from a table."""

    columns: tuple[int, ...]
    transforms: tuple[str, ...]
    first: str
    last: str
    skips_holidays: bool
    season: int = 0
    """The lag of a seasonal difference, if one is taken."""

    def as_settings(self) -> dict[str, str]:
        """The selection as settings of Fit to data, with the defaults written out."""
        keys = [str(column + 1) for column in self.columns]
        takes = {"take": self.transforms[0]}
        if len(set(self.transforms)) > 1:
            takes = {f"take{key}": x for key, x in zip(keys, self.transforms, strict=True)}
            takes["take"] = "each"
        rest = {"from": self.first, "to": self.last, "blanks": "holidays" * self.skips_holidays}
        rest["season"] = str(self.season or "")
        return {"use": ",".join(keys), **takes} | {name: x for name, x in rest.items() if x}

    @classmethod
    def from_settings(cls, named: Mapping[str, str]) -> "Selection":
        """Raises LookupError or ValueError for settings that `as_settings` cannot have given."""
        keys, take = named["use"].split(","), named["take"]
        transforms = tuple(named[f"take{key}"] if take == "each" else take for key in keys)
        ends = named.get("from", ""), named.get("to", "")
        columns, season = tuple(int(key) - 1 for key in keys), int(named.get("season", 0))
        return cls(columns, transforms, *ends, "blanks" in named, season)


@job(is_private=True)
def select_sample(sample: Sample, selection: Selection) -> Sample:
    kept = select_range(sample.columns(selection.columns), selection.first, selection.last)
    kept = drop_holidays(kept) if selection.skips_holidays else kept
    return apply_transforms(kept, selection.transforms, selection.season)
