"""The Yule-Walker estimator: the VAR(p) whose Γ(0), …, Γ(p) are the sample autocovariances.

With the divisor n they are those of some stationary process, so the fit is always stationary.
"""

import numpy as np

from varlib.algebra import Array
from varlib.estimation.moments import Estimates, Moments, split_by_lag
from varlib.likelihood import whittle


def yule_walker(moments: Moments) -> Estimates:
    """The estimates for one sample, by Whittle's recursion in high precision."""
    mean, gamma = sample_mean_and_autocovariances(moments)
    forward = whittle.result(gamma).value.forward
    return _estimates_with_mean(forward.ar, forward.sigma, mean)


def batch_yule_walker(moments: Moments) -> Estimates:
    """The estimates in floats, for one sample or a batch, by one linear system each."""
    (mean, gamma), p, k = sample_mean_and_autocovariances(moments), moments.p, moments.state_size
    scale = np.sqrt(gamma[..., 0, :, :].diagonal(0, -2, -1))
    scales = scale[..., :, None] * scale[..., None, :]
    rho = gamma / scales[..., None, :, :]
    # Block (i, j) is the correlation of x_{t−1−i} with x_{t−1−j}, and the last is x_t's.
    lags = np.array([*range(1, p + 1), 0])
    blocks = np.concatenate([rho, rho[..., :0:-1, :, :].mT], -3)[..., lags - lags[:, None], :, :]
    whole = blocks.swapaxes(-3, -2).reshape(moments.r_factor.shape)
    weights = np.linalg.solve(whole[..., :k, :k], whole[..., :k, k:])
    sigma = (whole[..., k:, k:] - whole[..., k:, :k] @ weights) * scales
    ar = split_by_lag(weights) * scale[..., None, :, None] / scale[..., None, None, :]
    return _estimates_with_mean(ar, (sigma + sigma.mT) / 2, mean)


def sample_mean_and_autocovariances(moments: Moments) -> tuple[Array, Array]:
    """The mean of all n values, and Γ(0), …, Γ(p) about it, with the divisor n."""
    p, k, rows, r = moments.p, moments.state_size, moments.rows, moments.r_factor
    last = moments.mean[..., k:]
    mean = last + moments.has_intercept * (moments.presample - last[..., None, :]).sum(-2) / (
        rows + p
    )
    offset, presample = moments.mean - np.tile(mean, p + 1), moments.presample - mean[..., None, :]
    sums = split_by_lag(r.mT @ r[..., k:] + rows * offset[..., :, None] * offset[..., None, k:])
    # The rows leave out the products among the first p values.
    gamma = [
        sums[..., h - 1, :, :] + presample[..., h:, :].mT @ presample[..., : p - h, :]
        for h in range(p + 1)
    ]
    return mean, np.stack(gamma, -3) / (rows + p)


def _estimates_with_mean(ar: Array, sigma: Array, mean: Array) -> Estimates:
    return Estimates(ar, sigma, mean - (ar.sum(-3) @ mean[..., None])[..., 0])
