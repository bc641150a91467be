import re

import numpy as np
import pytest

import varlib
from tests.models import random_model
from varapp.topics.steps import derivation
from varapp.ui.typesetting.blocks import Formula, Matrices
from varlib import METHODS
from varlib.methods import METHOD_REGISTRY, run_method

SHOWN = {
    "yule_walker": lambda w: [w.system, w.right[:, None], w.forcing[1], w.gamma[2]],
    "generating_function": lambda w: [w.system, w.right[:, None], *w.a, w.h[2], w.gamma[0]],
    "mcelroy": lambda w: [*w.gamma_ww, w.b, *w.gamma_wx, w.commutation, w.folded, w.gamma[2]],
    "companion": lambda w: [w.transition, w.noise, w.state_variance, w.gamma[1]],
    "vma": lambda w: [w.psi[1], w.psi[2], *w.gamma],
    "spectral": lambda w: [w.density[0].real, *w.gamma],
}


def typeset_matrices(blocks):
    """Read the LaTeX back, so that the test sees what a student does."""
    latex = [b.latex for b in blocks if isinstance(b, Formula)]
    latex += [line for b in blocks if isinstance(b, Matrices) for line in b.equations()]
    for body in re.findall(r"\\begin\{pmatrix\}(.*?)\\end\{pmatrix\}", " ".join(latex)):
        if not re.search(r"gamma|a_", body):
            rows = re.split(r"\\\\(?:\[4pt\])?", body.replace(r"{\times}", "*"))
            yield np.array([[varlib.parse_matrix(c)[0] for c in r.split("&")] for r in rows], float)


@pytest.mark.parametrize("method", METHODS)
def test_the_numbers_typeset_are_the_ones_that_the_method_used(method):
    model, terms = random_model(0, 2, 1, 1, decimals=1), [6] * METHOD_REGISTRY[method].is_truncated
    shown = list(
        typeset_matrices(
            list(derivation.STEPS[method](*derivation.run_for_display(model, method, *terms)))
        )
    )
    for used in SHOWN[method](run_method(model, 3, method, *terms)):
        assert any(x.shape == used.shape and np.allclose(x, used, 6e-4, 1e-12) for x in shown), used
