from decimal import Context

import pytest
from flint import fmpq

from varlib.algebra import to_decimal


@pytest.mark.parametrize("digits", [1, 4, 28, 40, 100])
@pytest.mark.parametrize(("p", "q"), [(2, 3), (-(10**300), 7), (1, 13**200)])
def test_a_decimal_has_as_many_digits_as_were_asked_for(p, q, digits):
    assert to_decimal(fmpq(p, q), digits) == Context(digits).divide(p, q)
