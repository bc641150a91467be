import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.vector_ar.vecm import VECM

import varlib
from tests.datasets import DANISH, GROWTH, LOGS, walks
from varlib.formats import Draft, fitted_draft, rounding_warning_text
from varlib.rounding import round_error_correction_fit


@pytest.mark.parametrize("rank", range(4))
@pytest.mark.parametrize("p", [1, 2, 3])
def test_the_error_correction_fit_is_vecms_with_its_unit_roots_exact(p, rank):
    data = DANISH * [1, 1e3, 1e-3, 1]
    model = Draft.of(round_error_correction_fit(varlib.fit(data, p), rank)).model()
    theirs = VECM(data.to_numpy(), k_ar_diff=p - 1, coint_rank=rank, deterministic="co").fit()
    found = varlib.cointegration(model)
    assert (found.rank, found.unit_roots, model.names) == (rank, 4 - rank, tuple(DANISH))
    scale = np.sqrt(model.sigma.diagonal())
    assert_allclose((model.ar - theirs.var_rep) / scale[:, None] * scale, 0, atol=2e-3)
    assert_allclose((model.sigma - theirs.sigma_u) / np.outer(scale, scale), 0, atol=1e-3)
    x = data.to_numpy()
    fitted = model.intercept + sum(x[p - k : -k] @ phi.T for k, phi in enumerate(model.ar, 1))
    assert_allclose((x[p:] - fitted - theirs.resid) / scale, 0, atol=0.05)


def inside(model):
    return [root.position for root in varlib.stationarity(model).roots].count("inside")


@pytest.mark.parametrize("gap", [1e-3, 1e-5, 1e-8, 1e-11, -1e-5, -1e-9])
def test_rounding_never_moves_a_root_across_the_circle(gap):
    # The last value is chosen so that least squares gives φ = 1 − gap.
    x = walks(0, 50, 1)[:, 0]
    last = ((1 - gap) * (x @ x) - x[1:] @ x[:-1]) / x[-1]
    draft = fitted_draft(varlib.fit([*x, last], 1, intercept=False))
    assert_allclose(1 - draft.model().ar.item(), gap, rtol=0.02)
    assert rounding_warning_text(draft, draft.model()) is None


@pytest.mark.parametrize("method", ["least_squares", "yule_walker", "exact"])
@pytest.mark.parametrize("seed", range(6))
def test_a_rounded_fit_has_its_verdict_names_and_residuals(seed, method):
    data = [LOGS, DANISH][seed] if seed < 2 else 1e4 + walks(seed, 120, 3, order=1 + seed % 2)
    found = varlib.fit(data, 2, method)
    model = fitted_draft(found).model()
    assert (inside(model), model.names) == (inside(found.model), found.model.names)
    assert varlib.stationarity(model).is_stationary == (not inside(found.model))
    ahead = (varlib.forecast(each, np.asarray(data), 1).mean for each in (model, found.model))
    assert (np.abs(np.subtract(*ahead)) < 0.05 * np.sqrt(model.sigma.diagonal())).all()


def test_an_ordinary_fit_gets_four_digits():
    assert fitted_draft(varlib.fit(GROWTH, 2)).ar[0][0] == ("-0.2794", "0.675", "0.03322")
