"""The link between a user's state and the widgets and browser parts that show it."""

import secrets
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st


@dataclass
class _Binding:
    key: str
    value: Any
    on_edit: Callable[[Any], None]
    shape: str


class Widgets:
    def __init__(self) -> None:
        self._bindings: dict[str, _Binding] = {}
        self._keys_made = 0
        self._listeners: dict[str, Callable[[str], None]] = {}
        # After a restart, a browser sends its old widgets' values to the new session.
        self.inbox = f"inbox-{secrets.token_hex(4)}"
        self.heard = 0
        """The number of the last message from the browser that has been applied."""

    def listen(self, address: str, on_message: Callable[[str], None]) -> str:
        """Take what the browser's parts send to this address."""
        self._listeners[address] = on_message
        return address

    def bind(self, name: str, value: Any, on_edit: Callable[[Any], None], shape: str = "") -> str:
        """The key for a widget that should show `value`, and whose edits go to `on_edit`.

        A value set by the app, or a new `shape` (options or range), gets a new key, so a late
        message about the old widget can never undo it. Streamlit's callbacks are not used: a quick
        second edit can interrupt them, and then they are not called again.
        """
        binding = self._bindings.get(name)
        if binding is None or (binding.value, binding.shape) != (value, shape):
            self._keys_made += 1
            key = f"{name}--{self._keys_made}"
            binding = self._bindings[name] = _Binding(key, value, on_edit, shape)
        binding.on_edit = on_edit
        return binding.key

    def edits(self) -> Iterator[tuple[str, Callable[[], None]]]:
        """Each widget or address that has news, drawn in this run or not, and what to do."""
        state = st.session_state.to_dict()
        # Messages go first: leaving a cell comes before the click that took the user from it.
        for number, address, text in _messages(state.get(self.inbox)):
            if number > self.heard:
                if address in self._listeners:
                    yield address, partial(self._listeners[address], text)
                self.heard = number
        for name, binding in list(self._bindings.items()):
            value = state.get(binding.key, binding.value)
            if value != binding.value:
                yield name, partial(binding.on_edit, value)
                # Only now: a run can end while it waits for a job, and the next must apply this.
                binding.value = value


def _messages(inbox: Any) -> Iterator[tuple[int, str, str]]:
    match inbox:
        case {"messages": list(messages)}:
            for message in messages:
                match message:
                    case [int(number), str(address), str(text)]:
                        yield number, address, text
