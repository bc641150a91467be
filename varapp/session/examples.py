"""The menu of examples, read from TOML: the built-in file, and one that a lecturer may add."""

import os
import tomllib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from varapp.session import limits
from varapp.session.page_names import TITLES
from varlib import VarlibError
from varlib.errors import excerpt
from varlib.formats import Draft, from_document, read_square

EXTRA_FILE_VARIABLE = "VAR_EXPLORER_EXAMPLES"


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    group: str
    notice: str
    prompt: str
    page: str
    settings: dict[str, str]
    source: str
    draft: Draft


@lru_cache(maxsize=1)
def built_in() -> tuple[Example, ...]:
    return read(Path(__file__).with_name("examples.toml"))


def default() -> Example:
    """The model that the app opens on."""
    return next(example for example in built_in() if example.name == "lecture")


def available() -> tuple[tuple[Example, ...], str | None]:
    """Every example, and why the lecturer's own could not be read, if so."""
    path = os.environ.get(EXTRA_FILE_VARIABLE)
    try:
        extra = _read_cached(path, os.stat(path).st_mtime_ns) if path else ()
    except (OSError, ValueError) as error:
        return built_in(), f"The examples in {EXTRA_FILE_VARIABLE} were not read: {error}"
    return tuple({example.name: example for example in built_in() + extra}.values()), None


def find(name: str) -> Example:
    for example in available()[0]:
        if example.name == name:
            return example
    raise VarlibError(f"There is no example named {excerpt(name)}. Pick one from the menu.")


@lru_cache(maxsize=1)
def _read_cached(path: str, _modified: int) -> tuple[Example, ...]:
    return read(Path(path))


def read(path: Path) -> tuple[Example, ...]:
    examples = []
    for name, table in tomllib.loads(path.read_text("utf-8-sig"), parse_float=str).items():
        try:
            examples.append(_example(name, dict(table)))
        except (VarlibError, TypeError, AttributeError) as error:
            raise VarlibError(f"[{name}]: {error}") from None
    return tuple(examples)


def _example(name: str, table: dict[str, Any]) -> Example:
    defaults = {"title": name, "group": "Yours", "notice": "", "prompt": "", "page": "stationarity"}
    title, group, notice, prompt, page = (str(table.pop(k, text)) for k, text in defaults.items())
    if page not in TITLES:
        raise VarlibError(f"page is {excerpt(page)}; choose from {', '.join(TITLES)}.")
    settings, source = _as_text(table.pop("settings", {})), str(table.pop("source", ""))
    document = _as_text(table)
    for kind in {"ar", "ma"} & document.keys():
        texts = [document[kind]] if isinstance(document[kind], str) else document[kind]
        document[kind] = [read_square(text, kind, limits.check_series) for text in texts]
    if "sigma" in document:
        document["sigma"] = read_square(document["sigma"], "sigma", limits.check_series)
    draft = from_document(document)
    limits.check_size(draft)
    draft.model()
    return Example(name, title, group, notice, prompt, page, dict(settings.items()), source, draft)


def _as_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_text(item) for key, item in value.items()}
    return [_as_text(item) for item in value] if isinstance(value, list) else str(value)
