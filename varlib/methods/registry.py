"""The table of methods, which the comparison, the pages and the tests loop over."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from varlib.equality import ReadOnlyDict
from varlib.methods import companion, generating_function, mcelroy, spectral, vma, yule_walker
from varlib.model import VARMA


class Method(NamedTuple):
    title: str
    work: Callable[..., Any]
    size_counts: str
    description: str
    is_truncated: bool = False
    """Whether `work` also takes a number of terms."""


TABLE = {
    "yule_walker": Method(
        "Yule-Walker",
        yule_walker.compute,
        "unknowns",
        "Solves the Yule-Walker equations for the elements of Γ(0), …, Γ(p) (Wilson 2017).",
    ),
    "generating_function": Method(
        "Generating function",
        generating_function.compute,
        "unknowns",
        "Splits the covariance generating function and expands one half (Wilson 2017).",
    ),
    "mcelroy": Method(
        "McElroy",
        mcelroy.compute,
        "unknowns",
        "Solves for the cross-covariances, then a folded Kronecker system (McElroy 2017).",
    ),
    "companion": Method(
        "Companion",
        companion.compute,
        "states",
        "Embeds the model in a VAR(1) and solves a Lyapunov equation (Lütkepohl).",
    ),
    "vma": Method(
        "VMA sum",
        vma.compute,
        "terms",
        "Sums the causal moving-average form until its terms have died out.",
        is_truncated=True,
    ),
    "spectral": Method(
        "Spectral",
        spectral.compute,
        "grid points",
        "Inverts the spectral density by FFT, on a grid as fine as the decay needs.",
        is_truncated=True,
    ),
}

METHODS: Mapping[str, str] = ReadOnlyDict(
    {name: method.description for name, method in TABLE.items()}
)


def run_method(model: VARMA, lags: int, method: str, *options: int) -> Any:
    """A method's working in floats. Overflow shows in the result, so NumPy need not warn."""
    with np.errstate(all="ignore"):
        return TABLE[method].work(model.floats, lags, *options)
