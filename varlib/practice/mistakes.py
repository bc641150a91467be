"""Common mistakes: how each is described to a student, and how it changes the model."""

from varlib.model import VARMA

COMMON_MISTAKES = {
    "convention": "the other lag convention, which transposes every Γ(h)",
    "transposed": "Φ transposed, as when R fills a matrix by column",
    "ar_sign": "the AR sign reversed, as when the model is written xₜ + Φ₁xₜ₋₁ + … = εₜ",
    "ma_sign": "the MA sign reversed, as in R's MTS and in SAS",
    "correlation": "correlations in place of covariances",
    "identity": "Σ taken as the identity",
    "sigma": "Σ in place of Γ(0), which leaves out all the earlier shocks",
    "eigenvalues": "eigenvalues 1/z in place of roots z",
    "moduli": "moduli in place of the numbers themselves, as R's vars::roots gives",
    "other_part": "the other polynomial: det Θ(z) for det Φ(z), or the reverse",
    "intercept": "the intercept δ in place of the mean",
    "early": "the horizon one too short",
    "late": "the horizon one too long",
    "no_intercept": "the intercept left out",
    "no_ma": "the MA part left out",
    "newest_first": "the last values taken in the wrong order",
    "by_column": "a column for each step, where this box takes a row for each",
    "zero_shocks": ("the earliest shocks taken as zero, which only approximates the best forecast"),
    "no_first_term": "the first term of the sum, Σ itself, left out",
    "no_middle": "Σ left out from between Ψ and Ψ′",
    "by_shock": "the matrix transposed: each row should be a series, and each column a shock",
    "upper": "the upper Cholesky factor P′ in place of P, as chol gives it in R and MATLAB",
    "other_order": "the series in the opposite order",
    "unit_diagonal": "shocks of size 1, not of one standard deviation",
    "not_orthogonal": "the Ψ weights themselves, with Σ left out",
    "pi_sign": "the sign of Π reversed: it is −Φ(1)",
    "no_identity": "the identity not subtracted from the sum of the Φ matrices",
    "short_run_sign": "the sign reversed: Γ₁ is minus the sum of the later Φ matrices",
    "alpha": "α in place of β: a column of Π, where β′ is a row",
    "equation_sign": "the signs of x₁ = b·x₂, where β′x = 0 makes β = (1, −b)",
    "attractor": "the direction of a common trend, which is orthogonal to β",
}
NEAR_MISSES = {
    "cut_off": "The digits look cut off. Round the last one.",
    "sign": "The size is right, but not the sign.",
    "carried": (
        "That is close, as if an earlier result had been rounded. Keep fractions, or more digits, "
        "until the end."
    ),
    "scale": "The roots are right, but the constant in front is wrong: det Φ(0) must be 1.",
}


def apply_mistakes(model: VARMA, mistakes: frozenset[str]) -> VARMA:
    """The model that someone who makes these mistakes is in effect solving."""
    if not mistakes & {"transposed", "ar_sign", "ma_sign", "identity", "no_intercept", "no_ma"}:
        return model
    ar, ma, sigma, intercept = model.given
    ar = ar.transpose(0, 2, 1) if "transposed" in mistakes else ar
    return VARMA(
        -ar if "ar_sign" in mistakes else ar,
        () if "no_ma" in mistakes else -ma if "ma_sign" in mistakes else ma,
        None if "identity" in mistakes else sigma,
        intercept * 0 if "no_intercept" in mistakes else intercept,
    )
