"""The pinned model, which is drawn behind the editor's, and its place in a link."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import urlencode

from varapp.session import limits, origins, parsing
from varapp.session.origins import TOO_LARGE, Origin
from varapp.session.pin_labels import default_label, tidy_label
from varlib import LimitError, VarlibError
from varlib.formats import Cells, Draft, read_link, write_link

KEYS = r"pin|pin_label|pin\..*"


class Pin(NamedTuple):
    draft: Draft
    """A valid model, with its letters' values."""
    label: str
    """Plain text, which may be the user's own."""
    origin: Origin = None


def to_link(pin: Pin | None, room: float = limits.MAX_LINK_LENGTH) -> dict[str, str]:
    """The pin as link parameters. If they are longer than `room`, only that there was one."""
    if pin is None:
        return {}
    token = _token(pin.draft)
    spare = int(min(room - len(token), limits.MAX_LINK_LENGTH))
    query = {f"pin.{key}": text for key, text in origins.to_link(pin.origin, spare).items()}
    # The token has a checksum and goes last, so that a link that is cut short is noticed.
    query |= {"pin_label": pin.label, "pin": token}
    return query if len(urlencode(query)) <= room else {"pin": TOO_LARGE}


def from_link(query: Mapping[str, str]) -> Pin | None:
    """The link's pin, if it has one. Raises VarlibError unless that is a valid model."""
    token = query.get("pin")
    if token == TOO_LARGE:
        raise VarlibError("It was too large for a link.")
    fields = {key[4:]: text for key, text in query.items() if key.startswith("pin.")}
    draft, origin = origins.from_link(fields, None if token is None else read_link(token))
    if draft is None:
        if fields or "pin_label" in query:
            raise VarlibError("The link describes it, but has no pin=. It may be cut short.")
        return None
    limits.check_size(draft)
    parsing.model(draft)
    return Pin(
        draft, tidy_label(query.get("pin_label", "")) or default_label(draft, origin), origin
    )


@lru_cache(maxsize=32)
def _token(draft: Draft) -> str:
    try:
        return write_link(draft)
    except LimitError:
        return TOO_LARGE


def matching_order(pinned: tuple[str, ...], names: tuple[str, ...]) -> list[int]:
    """The pinned series that goes with each of `names`: its namesake, or else the next one left."""
    left = iter(i for i, name in enumerate(pinned) if name not in names)
    return [pinned.index(name) if name in pinned else next(left) for name in names]


def aligned(draft: Draft, names: tuple[str, ...]) -> Draft:
    """The same model, with its series in the order that matches `names`."""
    order = matching_order(draft.names, names)

    def matrix(cells: Cells) -> Cells:
        return tuple(tuple(cells[i][j] for j in order) for i in order)

    return replace(
        draft,
        ar=tuple(map(matrix, draft.ar)),
        ma=tuple(map(matrix, draft.ma)),
        sigma=matrix(draft.sigma),
        intercept=tuple(draft.intercept[i] for i in order),
        names=tuple(draft.names[i] for i in order),
    )
