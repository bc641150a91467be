"""The registry of methods, which the comparison, the app and the tests loop over."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from varlib.display import Table
from varlib.equality import ReadOnlyDict
from varlib.methods import companion, generating_function, mcelroy, spectral, vma, yule_walker
from varlib.model import VARMA


class Method(NamedTuple):
    """One method, and the words that the app describes it in."""

    title: str
    compute: Callable[..., Any]
    size_unit: str
    """What the `.size` of its result counts."""
    description: str
    is_truncated: bool = False
    """Whether it truncates a sum or an integral, and so also takes a number of terms."""


METHOD_REGISTRY = {
    "yule_walker": Method(
        "Yule-Walker",
        yule_walker.compute,
        "unknowns",
        "Solves the Yule-Walker equations as one linear system for the elements of Γ(0), …, Γ(p). "
        "Later lags follow by recursion (Wilson 2017).",
    ),
    "generating_function": Method(
        "Generating function",
        generating_function.compute,
        "unknowns",
        "Splits the autocovariance generating function into its positive and negative powers of "
        "z, and expands the first part as a power series (Wilson 2017).",
    ),
    "mcelroy": Method(
        "McElroy",
        mcelroy.compute,
        "unknowns",
        "Finds the covariances between the moving-average part and the series, then solves one "
        "linear system for Γ(0), …, Γ(p) (McElroy 2017).",
    ),
    "companion": Method(
        "Companion",
        companion.compute,
        "states",
        "Rewrites the model as a VAR(1) in a longer state vector, and solves a Lyapunov equation "
        "for the variance of that state (Lütkepohl 2005).",
    ),
    "vma": Method(
        "VMA sum",
        vma.compute,
        "terms",
        "Writes the series as a weighted sum of current and past shocks, the VMA(∞) form, and "
        "adds up the covariances of its terms until the rest are negligible.",
        is_truncated=True,
    ),
    "spectral": Method(
        "Spectral",
        spectral.compute,
        "grid points",
        "Takes the inverse Fourier transform of the spectral density, on a grid of frequencies "
        "that is refined until the error from aliasing is negligible.",
        is_truncated=True,
    ),
}


class _Descriptions(ReadOnlyDict[str, str]):
    def _repr_html_(self) -> str:
        values, rows = np.array(list(self.values())), {"method": list(self)}
        return Table("Methods for autocovariances.", values, rows, {"": ["description"]}).html()


METHODS: Mapping[str, str] = _Descriptions(
    {name: method.description for name, method in METHOD_REGISTRY.items()}
)
METHODS.__doc__ = """The six textbook methods for autocovariances, from name to description.

Each name is a value of `method` in `autocovariance`. The mapping is read-only.

Examples
--------
>>> import varlib
>>> list(varlib.METHODS)
['yule_walker', 'generating_function', 'mcelroy', 'companion', 'vma', 'spectral']
"""
# doctest looks only at functions and classes, unless it is told.
__test__ = {"METHODS": METHODS.__doc__}


def run_method(model: VARMA, lags: int, method: str, *options: int) -> Any:
    """Run a method in floats. Overflow shows in `.gamma`, so NumPy's warnings are off."""
    with np.errstate(all="ignore"):
        return METHOD_REGISTRY[method].compute(model.floats, lags, *options)
