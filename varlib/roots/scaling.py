"""Changing Φ so that all its roots are scaled."""

import numpy as np

from varlib.errors import VarlibError
from varlib.model import VARMA
from varlib.roots.verdict import stationarity


def scale_roots(model: VARMA, modulus: float) -> VARMA:
    """Scale all roots so that the smallest has about this modulus. The new Φ is in floats.

    Φ(sz) has the roots of Φ(z) divided by s, so Φ_k is multiplied by s^k.
    """
    roots = stationarity.result(model).value.roots
    with np.errstate(all="ignore"):
        scale = np.float64(roots[0].modulus if roots else np.inf) / modulus
        ar = model.ar * scale ** np.arange(1, model.p + 1)[:, None, None]
    if not (roots and np.isfinite(ar).all()):
        raise VarlibError("This model has no root that can be moved there. Change Φ instead.")
    return VARMA(ar, *model.given[1:], names=model.names)
