"""The six textbook ways to compute Γ, one file each, and the table of them.

Each has `work(coefficients, lags)`, which returns `.gamma`, `.size` and every intermediate result.
It runs in the arithmetic of the arrays that it is given and does not check stationarity.
"""

from varlib.methods.companion import CompanionWorking
from varlib.methods.generating_function import GeneratingFunctionWorking
from varlib.methods.mcelroy import McElroyWorking
from varlib.methods.registry import METHODS, TABLE, run_method
from varlib.methods.spectral import SpectralWorking
from varlib.methods.vma import VmaWorking
from varlib.methods.yule_walker import YuleWalkerWorking

__all__ = [
    "METHODS", "TABLE", "CompanionWorking", "GeneratingFunctionWorking", "McElroyWorking",
    "SpectralWorking", "VmaWorking", "YuleWalkerWorking", "run_method",
]  # fmt: skip
