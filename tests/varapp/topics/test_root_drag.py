import json
from dataclasses import replace

import pytest

from tests.models import LECTURE
from varapp.session.sheet import Sheet
from varapp.topics.stationarity import root_drag
from varlib import VARMA, VarlibError
from varlib.formats import Draft


def with_cells(*rows, **options):
    return Sheet.of(replace(Draft.of(LECTURE), ar=(rows,), **options))


def message(**changes):
    drop = {"before": [[[0.5, 0], [0, 0.1]]], "cells": [[0, 0, 0, "1"]], "keepsRoots": True}
    return json.dumps(drop | changes)


def test_only_the_entries_that_move_are_rewritten():
    sheet = with_cells(("-0.50", "0.00"), ("0", "-1/10"), negated=("ar",))
    assert root_drag.drop_root(sheet, message(cells=[[0, 0, 0, "-1"]])) == ()
    assert sheet.draft().ar == ((("-1", "0.00"), ("0", "-1/10")),)


def test_an_ma_root_is_written_to_theta_and_a_rounded_partner_is_noted():
    sheet = Sheet.of(Draft.of(VARMA([0.5], [0.4])))
    sent = message(before=[[[-0.4]]], cells=[[0, 0, 0, "-0.5"]], isMet=True)
    assert root_drag.drop_root(sheet, sent, "ma")[0].startswith("θ was rounded too")
    assert sheet.draft().model() == VARMA([0.5], [-0.5])


def test_a_rounding_that_moved_other_roots_is_noted():
    sheet = with_cells(("0.5", "0"), ("0", "0.1"))
    assert "was rounded" in root_drag.drop_root(sheet, message(keepsRoots=False))[0]


@pytest.mark.parametrize(
    ("corner", "sent", "reason"),
    [
        ("a", message(), "letters"),
        ("0.9", message(), "model changed"),
        ("0.5", message(before=[[[0.5]]]), "model changed"),
        ("0.5", message(cells=[[0, 0, 0, "1"], [1, 0, 0, "1"]]), "could not be read"),
        ("0.5", message(before="x"), "could not be read"),
        ("0.5", "0.5 0 1 0", "could not be read"),
    ],
)
def test_a_drop_that_no_longer_fits_changes_nothing(corner, sent, reason):
    sheet = with_cells((corner, "0"), ("0", "0.1"))
    with pytest.raises(VarlibError, match=reason):
        root_drag.drop_root(sheet, sent)
    assert sheet.draft().ar[0][0][0] == corner
