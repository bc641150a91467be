"""Binding widgets and browser components to the session, so that each edit is applied once."""

import re
import secrets
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

RESTORE = "restore"


@dataclass
class _Binding:
    key: str
    value: Any
    on_edit: Callable[[Any], None]
    shape: str


class Widgets:
    def __init__(self) -> None:
        self._bindings: dict[str, _Binding] = {}
        self._listeners: dict[str, Callable[[str], None]] = {}
        self._clicks: list[Callable[[], None]] = []
        # After a restart, a browser sends its old widgets' values to the new session.
        self._keys_made = secrets.randbelow(10**9)
        self.inbox = f"inbox-{secrets.token_hex(4)}"
        self.acknowledged = 0
        """The number of the last message from the browser that has been applied."""
        self._is_redrawing = False
        self._awaited_address: str | None = None

    def listen(self, address: str, on_message: Callable[[str], None]) -> str:
        """Call `on_message` with each text that a browser component sends to this address."""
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

    def bind_text(
        self, name: str, text: str, on_edit: Callable[[str], None], shape: str = ""
    ) -> str:
        """As `bind`, for a text box. What is typed in it outlasts a lost connection or a reload."""
        # The browser reads the name from a CSS class, which has only these characters.
        name = re.sub(r"[^A-Za-z0-9-]", lambda match: f"_{ord(match[0]):x}_", name)
        key = self.bind(f"{name}--text", text, on_edit, shape)
        binding = self._bindings[f"{name}--text"]
        self.listen(name, lambda typed: None if typed == binding.value else on_edit(typed))
        return key

    def on_click(self, action: Callable[[], None]) -> Callable[[], None]:
        """A button's callback that runs after earlier edits are applied, unlike Streamlit's own."""
        return partial(self._clicks.append, action)

    def edits(self, state: Mapping[str, Any]) -> Iterator[tuple[str, Callable[[], None]]]:
        """Each pending edit in Streamlit's `state`, by name, with the call that applies it.

        An edit is marked as applied only after it is yielded: a run can end while it waits for a
        job, and the next must then apply it.
        """
        # Messages go first: leaving a cell comes before the click that took the user from it.
        yield from self._messages(state.get(self.inbox))
        for name, binding in list(self._bindings.items()):
            value = state.get(binding.key, binding.value)
            if value != binding.value:
                yield name, partial(binding.on_edit, value)
                binding.value = value
        while self._clicks:
            yield "click", self._clicks[0]
            del self._clicks[0]

    def _messages(self, inbox: Any) -> Iterator[tuple[str, Callable[[], None]]]:
        self._awaited_address = None
        for number, address, text in _valid_messages(inbox):
            if number <= self.acknowledged:
                continue
            if address in self._listeners:
                yield address, partial(self._listeners[address], text)
            elif self._is_redrawing:
                self._awaited_address = address
                return
            if address == RESTORE:
                # Later messages are for the restored page, and wait until it listens.
                self._listeners = {k: x for k, x in self._listeners.items() if k == RESTORE}
                self._is_redrawing = True
            self.acknowledged = number

    def has_more_to_apply(self, is_page_drawn: bool) -> bool:
        """Whether to run again, for messages that arrived before the restored page was drawn."""
        self._is_redrawing &= not is_page_drawn
        awaited = self._awaited_address
        return awaited is not None and (is_page_drawn or awaited in self._listeners)


def _valid_messages(inbox: Any) -> Iterator[tuple[int, str, str]]:
    match inbox:
        case {"messages": list(messages)}:
            for message in messages:
                match message:
                    case [int(number), str(address), str(text)]:
                        yield number, address, text
