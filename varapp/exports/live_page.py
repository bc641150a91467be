"""The live page: one HTML file that is a working explorer, with no server and no network."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from varapp.exports.parsed_entries import parsed_entries
from varapp.session import limits
from varapp.session.pin_labels import default_label, tidy_label
from varapp.session.pins import Pin
from varapp.topics.stationarity.figures import LAGS, PERIODS, SEED, SERIES_DRAWN
from varapp.ui import browser_files
from varapp.ui.figures.style import series_style
from varlib import Family, LimitError, VarlibError
from varlib.dynamics import standard_normals
from varlib.errors import excerpt
from varlib.formats import Draft, Slider, pack, rounding_warning_text, to_document, write_link
from varlib.grammar import cell_text
from varlib.limits import MAX_LETTER_STATE, MAX_LETTERS
from varlib.model import ModelLike, as_model

PARTS = (
    *("grid", "sliders", "verdict", "map", "circle", "path", "autocorrelations"),
    *("equation", "determinant", "conditions", "table", "autocovariances", "share"),
    *("partial_autocorrelations", "spectrum", "invertibility", "pin"),
)

_DOCUMENT = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>VAR Explorer</title>
</head>
<body>
{}</body>
</html>
"""
_EXPLORER = """<div data-live-page="waiting">
<p>This is a live page of VAR Explorer. It needs JavaScript, and a notebook must be trusted.</p>
<script type="application/json">{data}</script>
</div>
<script type="module">{script}</script>
"""


@dataclass(frozen=True, repr=False)
class LivePage:
    """An explorer that runs in a browser alone. As a notebook cell's value, it shows inline.

    Attributes
    ----------
    html : str
        A whole document, which keeps its model in the address, after the #.
    fragment : str
        The same explorer as a piece of HTML, to go in another document. Several can share one.
    link : str
        What to add to the address of any live page for it to show this model, from the # on.
    """

    draft: Draft
    parsed: dict[str, Any]
    parts: tuple[str, ...]
    as_eigenvalues: bool
    caution: str = ""
    has_spectrum: bool = False
    pin: Pin | None = None

    @property
    def html(self) -> str:
        return _DOCUMENT.format(self._explorer(is_whole_page=True))

    @property
    def fragment(self) -> str:
        return self._explorer(is_whole_page=False)

    @property
    def link(self) -> str:
        settings = "&plane=eigenvalues" * self.as_eigenvalues
        settings += "&beside=spectrum" * self.has_spectrum
        if self.pin:
            settings += "&" + urlencode(
                {"pin": write_link(self.pin.draft), "pin_label": self.pin.label}
            )
        parsed = f"&parsed={pack(self.parsed)}" if self.parsed["entries"] else ""
        return f"#{write_link(self.draft)}{settings}{parsed}"

    def save(self, path: str | PathLike[str]) -> None:
        """Write `html` to a file."""
        Path(path).write_text(self.html, "utf-8", newline="\n")

    def _repr_html_(self) -> str:
        return self.fragment

    def __repr__(self) -> str:
        size = f"m={self.draft.m} p={len(self.draft.ar)} q={len(self.draft.ma)}"
        return f"<live page, {size}: save(path) writes it as an HTML file>"

    def _explorer(self, is_whole_page: bool) -> str:
        given = {
            "fields": to_document(self.draft),
            "parsed": self.parsed,
            "caution": self.caution,
            "parts": self.parts,
            "asEigenvalues": self.as_eigenvalues,
            "hasSpectrum": self.has_spectrum,
            "pin": self.pin and {"fields": to_document(self.pin.draft), "label": self.pin.label},
            "isWholePage": is_whole_page,
            "limits": {"series": limits.MAX_SERIES, "state": limits.MAX_PREVIEWED_STATE}
            | {"letters": MAX_LETTERS, "letterState": MAX_LETTER_STATE},
            "styles": [series_style(i)._asdict() for i in range(SERIES_DRAWN)],
            "draws": standard_normals(PERIODS * limits.MAX_SERIES, 1, SEED)
            .round(9)
            .ravel()
            .tolist(),
            "periods": PERIODS,
            "lags": LAGS,
            "style": browser_files.styles("standalone"),
            "sources": browser_files.modules("standalone/page.js"),
        }
        # With no < left in it, no name can end the script.
        data = json.dumps(given, separators=(",", ":")).replace("<", r"\u003c")
        return _EXPLORER.format(data=data, script=browser_files.entry("standalone"))


def live_page(
    model_or_family: ModelLike | Family,
    *,
    parts: str | Iterable[str] | None = None,
    values: Mapping[Any, Any] | None = None,
    ranges: Mapping[Any, tuple[Any, Any]] | None = None,
    eigenvalues: bool = False,
    spectrum: bool = False,
    pin: ModelLike | None = None,
    pin_label: str = "",
) -> LivePage:
    """An explorer for a model that needs only a browser: no server, no network and no Python.

    Parameters
    ----------
    model_or_family : VARMA, a fit, or Family
        The model that the page opens on. A family brings a slider for each letter, its conditions
        for stationarity and invertibility, and its map.
    parts : str or sequence of str, optional
        What to show; by default all of "pin", "grid", "sliders", "verdict", "map", "circle",
        "path", "autocorrelations", "partial_autocorrelations", "spectrum", "equation",
        "determinant", "conditions", "table", "invertibility", "autocovariances" and "share".
    values : mapping, optional
        Where each letter's slider starts; by default 0.5.
    ranges : mapping, optional
        The low and high end of each letter's slider; by default −2 and 2.
    eigenvalues : bool
        Whether the circle starts with the eigenvalues 1/z in place of the roots.
    spectrum : bool
        With all four small plots, a switch shows the path, or the PACF and the spectrum. This
        starts it on the second.
    pin : VARMA or a fit, optional
        A second model, drawn pale behind the first.
    pin_label : str, optional
        What the legend calls it; by default its order and, if they are short, its entries.

    Returns
    -------
    LivePage
        It has `.html`, `.save(path)`, `.fragment` and `.link`, and shows inline in a notebook.

    Raises
    ------
    VarlibError
        If a part or a letter is unknown, or a value is not a decimal or a fraction.
    LimitError
        If there are more than 10 series, or m·p or m·(q + 1) is above 30.

    Examples
    --------
    >>> import varapp, varlib
    >>> page = varapp.live_page(varlib.VARMA(ar=[1, -0.5]), parts=["verdict", "circle"])
    >>> page.html.startswith("<!DOCTYPE html>")
    True
    """
    family = _as_family(model_or_family)
    draft = replace(Draft.of(family), sliders=_sliders(family, values or {}, ranges or {}))
    page = replace(page_of(draft, parts, eigenvalues, family), has_spectrum=bool(spectrum))
    if pin is None:
        return page
    pinned = Draft.of(other := _as_family(as_model(pin)))
    label = tidy_label(str(pin_label)) or default_label(pinned, None)
    return with_pin(page, Pin(pinned, label), parse_pin(pinned, other))


def _as_family(model_or_family: ModelLike | Family) -> Family:
    if isinstance(model_or_family, Family):
        return model_or_family
    model = as_model(model_or_family)
    return Family(*model.given, names=model.names)


def page_of(
    draft: Draft, parts: str | Iterable[str] | None, eigenvalues: bool, family: Family | None = None
) -> LivePage:
    """As `live_page`, with the entries as they were typed. Without `family`, it parses them."""
    chosen = PARTS if parts is None else (parts,) if isinstance(parts, str) else tuple(parts)
    if unknown := [part for part in chosen or ("",) if part not in PARTS]:
        what = f"There is no part named {excerpt(unknown[0])}" if chosen else "No part is named"
        raise VarlibError(f"{what}. Choose from {', '.join(PARTS)}.")
    _check_size(draft)
    if family:
        return LivePage(draft, parsed_entries(draft, family), chosen, bool(eigenvalues))
    family = draft.family()
    # Text shows how its numbers were rounded, which may decide the verdict.
    caution = None if family.parameters else rounding_warning_text(draft, family.at())
    return LivePage(draft, parsed_entries(draft, family), chosen, bool(eigenvalues), caution or "")


def parse_pin(draft: Draft, family: Family | None = None) -> dict[str, Any]:
    """What a page needs to read a pinned model. Without `family`, it parses the entries."""
    _check_size(draft, "The pinned model's ")
    return parsed_entries(draft, family or draft.family())


def with_pin(page: LivePage, pin: Pin, parsed: dict[str, Any]) -> LivePage:
    """`parsed` is from `parse_pin`. Its conditions serve after a swap, if the page has none."""
    merged = {key: parsed[key] | page.parsed[key] for key in ("entries", "symbols")}
    merged |= {key: page.parsed[key] or parsed[key] for key in ("algebra", "maAlgebra")}
    return replace(page, pin=pin, parsed=merged)


def _check_size(draft: Draft, whose: str = "") -> None:
    m, p, q = draft.m, len(draft.ar), len(draft.ma)
    if m > limits.MAX_SERIES or m * max(p, q + 1) > limits.MAX_PREVIEWED_STATE:
        raise LimitError(
            f"{whose}m = {m}, p = {p} and q = {q} is past a live page's limit of "
            f"{limits.MAX_SERIES} series, with m·p and m·(q + 1) up to "
            f"{limits.MAX_PREVIEWED_STATE}."
        )


def _sliders(
    family: Family, values: Mapping[Any, Any], ranges: Mapping[Any, tuple[Any, Any]]
) -> tuple[Slider, ...]:
    sliders = {letter.name: Slider(letter.name) for letter in family.parameters}
    settings = [(name, "value", value) for name, value in values.items()]
    for name, ends in ranges.items():
        if isinstance(ends, str) or not isinstance(ends, Iterable) or len(ends := tuple(ends)) != 2:
            raise VarlibError(f"The range of {excerpt(name)} needs a low and a high end.")
        settings += [(name, "low", ends[0]), (name, "high", ends[1])]
    for name, part, value in settings:
        letter, number = family.letter_and_value(str(name), value)
        sliders[letter.name] = sliders[letter.name]._replace(**{part: cell_text(number)})
    return tuple(sliders.values())
