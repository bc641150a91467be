from types import SimpleNamespace

from varapp.state import widgets


def test_an_edit_that_was_interrupted_is_applied_by_the_next_run(monkeypatch):
    bound, applied = widgets.Widgets(), []
    state = {bound.bind("equations", "old", applied.append): "new"}
    monkeypatch.setattr(widgets.st, "session_state", SimpleNamespace(to_dict=state.copy))
    next(bound.edits())
    for _ in range(2):
        for _, apply in bound.edits():
            apply()
    assert applied == ["new"]


def test_a_message_that_is_sent_again_is_applied_once(monkeypatch):
    bound, applied, state = widgets.Widgets(), [], {}
    bound.listen("cell", applied.append)
    monkeypatch.setattr(widgets.st, "session_state", SimpleNamespace(to_dict=state.copy))
    first, second = [1, "cell", "a"], [3, "cell", "b"]
    for messages in ([first], [first, [2, "gone", "x"], "junk", [9, "cell", None], second], 7):
        state[bound.inbox] = {"messages": messages}
        for _, apply in bound.edits():
            apply()
    assert (applied, bound.heard) == (["a", "b"], 3)
