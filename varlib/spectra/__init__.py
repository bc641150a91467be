"""The spectral density and coherence with a known accuracy, and where to evaluate them for a plot.

Each frequency is tried in `floats`, and goes on to `precise` if its error bound is too large. The
error in f_ij(ω) is measured against √(f_ii(ω) f_jj(ω)), at that same frequency.
"""

from varlib.spectra.density import Spectrum, coherence, spectral_density, spectrum_at_cycles
from varlib.spectra.grid import frequency_grid, root_frequency

__all__ = [
    "Spectrum", "coherence", "frequency_grid", "root_frequency", "spectral_density",
    "spectrum_at_cycles",
]  # fmt: skip
