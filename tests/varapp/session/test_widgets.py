from varapp.session import widgets


def test_an_edit_that_was_interrupted_is_applied_by_the_next_run():
    bound, applied = widgets.Widgets(), []
    state = {bound.bind("equations", "old", applied.append): "new"}
    next(bound.edits(state))
    for _ in range(2):
        for _, apply in bound.edits(state):
            apply()
    assert applied == ["new"]


def test_a_message_that_is_sent_again_is_applied_once():
    bound, applied, state = widgets.Widgets(), [], {}
    bound.listen("cell", applied.append)
    first, second = [1, "cell", "a"], [3, "cell", "b"]
    for messages in ([first], [first, [2, "gone", "x"], "junk", [9, "cell", None], second], 7):
        state[bound.inbox] = {"messages": messages}
        for _, apply in bound.edits(state):
            apply()
    assert (applied, bound.acknowledged) == (["a", "b"], 3)


def test_messages_after_a_restore_wait_until_the_restored_page_listens():
    bound, applied, state = widgets.Widgets(), [], {}
    bound.listen(widgets.RESTORE, applied.append)
    bound.listen("cell", lambda _: applied.append("for the model before"))
    state[bound.inbox] = {
        "messages": [[1, widgets.RESTORE, "a"], [2, "cell", "b"], [3, "gone", ""]]
    }

    def run():
        for _, apply in bound.edits(state):
            apply()
        bound.listen("cell", applied.append)
        return bound.has_more_to_apply(False) or bound.has_more_to_apply(True), bound.acknowledged

    assert [run(), run(), run()] == [(True, 1), (True, 2), (False, 3)]
    assert applied == ["a", "b"]


def test_a_click_acts_after_the_edit_that_came_with_it():
    bound, applied = widgets.Widgets(), []
    state = {bound.bind_text("letter-φ", "old", applied.append): "new"}
    bound.on_click(lambda: applied.append("click"))()
    for _, apply in bound.edits(state):
        apply()
    assert applied == ["new", "click"]
