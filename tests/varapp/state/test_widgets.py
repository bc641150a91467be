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
