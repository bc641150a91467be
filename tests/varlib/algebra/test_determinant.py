import numpy as np
import pytest
import sympy
from sympy import Rational, sqrt

from varlib import VARMA, AccuracyWarning, stationarity

PRIMES = list(sympy.primerange(600))


def triangular(diagonal, size):
    """With too many constants for the determinant to stay symbolic."""
    m = len(diagonal)
    phi = np.diag(np.array(diagonal, dtype=object))
    phi[np.triu_indices(m, 1)] = [sqrt(prime) * size for prime in PRIMES[: m * (m - 1) // 2]]
    return phi


@pytest.mark.parametrize("exponent", [-1, -31, -60, -140, 31, 100])
def test_a_triangular_matrix_has_a_real_root_for_each_diagonal_entry(exponent):
    size = Rational(10) ** exponent
    diagonal = [sqrt(prime) * size for prime in PRIMES[:10]]
    result = stationarity(VARMA([triangular(diagonal, size)]))
    assert result.is_rounded
    expected = sorted(float(1 / entry) for entry in diagonal)
    assert [root.value for root in result.roots] == pytest.approx(expected, rel=1e-14, abs=0)


def test_a_tiny_coefficient_in_the_middle_keeps_its_digits():
    tiny = Rational(1, 10**200)
    first = triangular([tiny] * 2 + [0] * 8, 1)
    result = stationarity(VARMA([first, np.zeros((10, 10)), np.diag([0] * 9 + [0.5])]))
    assert abs(result.coefficients[2] / tiny**2 - 1) < 1e-100


def test_coefficients_that_cancel_add_no_roots():
    column = np.array([sqrt(prime) / 1000 for prime in PRIMES[:30]])
    result = stationarity(VARMA([np.outer(column, range(30)) / 100]))
    assert result.is_rounded
    (root,) = result.roots
    assert root.value == pytest.approx(float(100 / (column @ range(30))), rel=1e-14)


def test_a_degree_that_rests_on_a_hidden_identity_is_owned_up_to():
    phi = triangular([0] * 10, Rational(1, 100))
    phi[:2, :2] = np.array([[sqrt(2), sqrt(6)], [1, sqrt(3)]]) / 10
    with pytest.warns(AccuracyWarning, match="top coefficient"):
        (root,) = stationarity(VARMA([phi])).roots
    assert root.value == pytest.approx(10 / (2**0.5 + 3**0.5))
