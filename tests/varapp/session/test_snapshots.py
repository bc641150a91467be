import json

import pytest

from varapp.session import snapshots
from varapp.session.slots import SIGMA, Slot
from varapp.session.state import Session

AR = Slot("ar", 1)


def busy_session():
    state = Session()
    state.start_exercise(7, "forecasts")
    sheet = state.sheet
    sheet.resize("m", 3)
    sheet.type_cell(AR, 2, 2, "ρ/2")
    sheet.adjust("ρ", "high", "5")
    sheet.names[2], sheet.negated = "</script>", {"ma"}
    sheet.resize("m", 2)
    sheet.paste(SIGMA, "1 2 3")
    sheet.type_equations("x(t) = = 3")
    state.settings.set_named("data", {"source": "danish", "take": "logs"})
    state.texts |= {state.answer_key("answer-mean"): "1 2", "import": "secret", "upload": "secret"}
    state.load_data("secret\n1\n2\n", "secret.csv")
    return state


def test_a_snapshot_gives_everything_back_but_the_data():
    state, again = busy_session(), Session()
    text = snapshots.dump(state)
    assert "secret" not in text
    assert snapshots.restore(again, text)
    assert (again.sheet, again.origin, again.settings) == (
        state.sheet,
        state.origin,
        state.settings,
    )
    assert again.texts == {"forecasts-7/answer-mean": "1 2"}


FIELDS = json.loads(snapshots.dump(busy_session())).keys() - {"revealed", "negated", "letters"}


@pytest.mark.parametrize("field", sorted(FIELDS))
@pytest.mark.parametrize("value", [None, 2, [[None]], [99, 0, 0], {"a": 1}], ids=str)
def test_a_damaged_snapshot_changes_nothing(field, value):
    document, state = json.loads(snapshots.dump(busy_session())), Session()
    assert not snapshots.restore(state, json.dumps(document | {field: value}))
    assert (state.sheet, state.origin, state.texts) == (Session().sheet, None, {})
