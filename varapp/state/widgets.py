"""The link between a user's state and the Streamlit widgets that show it."""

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
        """The name of each widget that has changed, drawn in this run or not, and what to do."""
        state = st.session_state.to_dict()
        for name, binding in list(self._bindings.items()):
            value = state.get(binding.key, binding.value)
            if value != binding.value:
                yield name, partial(binding.on_edit, value)
                # Only now: a run can end while it waits for a job, and the next must apply this.
                binding.value = value
