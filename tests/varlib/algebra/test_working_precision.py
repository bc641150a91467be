import pytest
from flint import arb

from varlib import LimitError, VarlibError
from varlib.algebra import precision, with_enough_precision


def reciprocal_of_a_small_difference(exponent, tried):
    def attempt(bits):
        tried.append(bits)
        with precision(bits):
            value = 1 / (1 + arb(10) ** -exponent - 1)
        return float(value) if value.rel_accuracy_bits() > 55 else None

    return attempt


@pytest.mark.parametrize(("exponent", "attempts"), [(5, 1), (40, 2), (300, 5)])
def test_precision_follows_need(exponent, attempts):
    tried = []
    assert (
        with_enough_precision(reciprocal_of_a_small_difference(exponent, tried)) == 10.0**exponent
    )
    assert len(tried) == attempts


def test_dividing_by_zero_asks_for_more_and_zero_is_an_answer():
    assert with_enough_precision(lambda bits: 0 // (bits > 500)) == 0


def test_the_limit_is_named_or_explained():
    with pytest.raises(LimitError, match="16384 bits"):
        with_enough_precision(lambda bits: None)
    with pytest.raises(VarlibError, match="singular"):
        with_enough_precision(lambda bits: None, refusal=lambda: VarlibError("singular"))
