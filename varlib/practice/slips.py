"""The classic slips, and the model that someone who makes them is really working on."""

from varlib.model import VARMA

SLIPS = {
    "convention": "the other lag convention, which transposes every Γ(h)",
    "transposed": "Φ transposed, as when R fills a matrix by column",
    "ar_sign": "the AR sign reversed, as in Wilson's inverse-covariance note",
    "ma_sign": "the MA sign reversed, as in R's MTS and in SAS",
    "correlation": "correlations in place of covariances",
    "identity": "Σ taken as the identity",
    "eigenvalues": "eigenvalues 1/z in place of roots z",
    "moduli": "moduli in place of the numbers themselves, as R's vars::roots gives",
    "other_part": "the other polynomial: det Θ(z) for det Φ(z), or the reverse",
    "intercept": "the intercept δ in place of the mean",
}


def with_slips(model: VARMA, slips: frozenset[str]) -> VARMA:
    if not slips & {"transposed", "ar_sign", "ma_sign", "identity"}:
        return model
    ar, ma, sigma, intercept = model.given
    ar = ar.transpose(0, 2, 1) if "transposed" in slips else ar
    return VARMA(
        -ar if "ar_sign" in slips else ar,
        -ma if "ma_sign" in slips else ma,
        None if "identity" in slips else sigma,
        intercept,
    )
