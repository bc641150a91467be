"""Searches that round Φ to short decimals and control which side of the circle its roots are on.

Plain rounding can carry a root across the unit circle, or off it. So each search proposes
candidates in floating point, shortest first, and checks them in exact arithmetic.

`round_fit`
    For a fit that is loaded into the editor: the fewest digits that keep its verdict and its
    residuals. An error-correction fit keeps its unit roots exactly.
`nearest_cointegrated`
    For a Φ that another program printed: a model within its rounding error that has exact roots at
    z = 1, if one can be found.

`common` holds what they share.
"""

from varlib.rounding.nearest_cointegrated import find_unit_root_change
from varlib.rounding.round_fit import round_error_correction_fit, rounded_fits

__all__ = ["find_unit_root_change", "round_error_correction_fit", "rounded_fits"]
