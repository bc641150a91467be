"""The six textbook methods for the autocovariances Γ(h), one to a file, and their registry.

Each has `compute(coefficients, lags)`, which returns `.gamma`, `.size` and the intermediate results
that the app shows as working. None checks stationarity. The four that solve equations work in
floats or in exact rationals, whichever they are given.
"""

from varlib.methods.companion import CompanionWorking
from varlib.methods.generating_function import GeneratingFunctionWorking
from varlib.methods.mcelroy import McElroyWorking
from varlib.methods.registry import METHOD_REGISTRY, METHODS, run_method
from varlib.methods.spectral import SpectralWorking
from varlib.methods.vma import VmaWorking
from varlib.methods.yule_walker import YuleWalkerWorking

__all__ = [
    "METHODS", "METHOD_REGISTRY", "CompanionWorking", "GeneratingFunctionWorking", "McElroyWorking",
    "SpectralWorking", "VmaWorking", "YuleWalkerWorking", "run_method",
]  # fmt: skip
