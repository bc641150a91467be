from dataclasses import replace

import pytest

from tests.models import LECTURE
from varapp.session.sheet import Sheet
from varapp.topics.stationarity import root_drag
from varlib import VARMA, VarlibError
from varlib.formats import Draft


def with_cells(*rows, **options):
    return Sheet.of(replace(Draft.of(LECTURE), ar=(rows,), **options))


def test_only_the_entries_that_move_are_rewritten_and_in_the_users_sign():
    sheet = with_cells(("-0.50", "0.00"), ("0", "-1/3"), negated=("ar",))
    assert root_drag.drop_root(sheet, "0.5 0 1 0") == ()
    assert sheet.draft().ar == ((("-1", "0.00"), ("0", "-1/3")),)


@pytest.mark.parametrize(
    ("corner", "message", "reason"),
    [
        ("a", "0.5 0 1 0", "letters"),
        ("0.9", "0.5 0 1 0", "model changed"),
        ("0.5", "0.5 0 nan 0", "could not be read"),
        ("0.5", "0.5 0 0.5 0.9", "real axis"),
        ("0.5", "0.5", "could not be read"),
    ],
)
def test_a_drop_that_no_longer_fits_changes_nothing(corner, message, reason):
    sheet = with_cells((corner, "0"), ("0", "0.1"))
    with pytest.raises(VarlibError, match=reason):
        root_drag.drop_root(sheet, message)
    assert sheet.draft().ar[0][0][0] == corner


def test_a_pair_shares_its_move_and_a_stuck_root_has_its_reason():
    block = [[0.5, 1, 0, 0], [0, 0.5, 0, 0], [0, 0, 0.6, -0.6], [0, 0, 0.6, 0.6]]
    upper, lower, repeated = root_drag.root_moves(VARMA([block]))
    assert upper is lower
    assert "repeated" in repeated
