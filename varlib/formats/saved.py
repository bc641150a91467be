"""The saved-model format: a JSON document, stored in a file or compressed into a link.

It carries a version number. Every later release must read what an earlier one wrote.
"""

import base64
import binascii
import json
import re
import zlib
from typing import Any

from varlib import limits
from varlib.errors import LimitError, ParseError, excerpt
from varlib.formats.draft import Cells, Draft, Slider, identity
from varlib.model import default_names

FORMAT = "var-explorer-model"
VERSION = 1
# A whole link to the app or to a live page, or just its token, which starts with zlib's header.
_LINK = re.compile(
    r"(?:\S*(?:#|[?&#]model=)(?=\d+\.)|(?=\d+\.e[AFJN][\w-]{12}))(\d+\.[\w-]*)(?:[&#]\S*)?",
    re.ASCII,
)
_FIELDS = {"format", "version", "names", "ar", "ma", "sigma", "intercept", "letters", "negated"}


def write_file(draft: Draft) -> str:
    """The saved-model JSON, with one field on each line."""
    document = {"format": FORMAT, "version": VERSION, **to_document(draft)}
    lines = [f" {compact_json(key)}:{compact_json(value)}" for key, value in document.items()]
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    limits.check_text_size(text)
    return text


def read_file(text: str) -> Draft:
    document = load_document(text)
    if document.get("format") != FORMAT:
        raise ParseError(f'This JSON is not a saved model: its "format" is not "{FORMAT}".')
    check_version(document.get("version"), "file")
    return from_document(document)


def from_document(document: dict[str, Any]) -> Draft:
    """Build a draft from a saved model's fields. Shapes are checked here, and cells later."""
    for field in document.keys() - _FIELDS:
        raise ParseError(f'The saved model has an unknown field "{excerpt(field)}". Remove it.')
    ar, ma = (_read_list(document.get(kind, []), kind) for kind in ("ar", "ma"))
    first = next((x for x in (*ar, *ma, document.get("sigma")) if x is not None), None)
    m = len(_read_list(first, "sigma"))
    if not m:
        raise ParseError("The saved model has no series. Save it again.")
    limits.check_cell_count(m * m)
    negated = _read_row(document.get("negated", []), None, "negated")
    if not set(negated) <= {"ar", "ma"}:
        raise ParseError('"negated" in the saved model may list only "ar" and "ma".')
    return Draft(
        tuple(_read_matrix(matrix, m, "ar") for matrix in ar),
        tuple(_read_matrix(matrix, m, "ma") for matrix in ma),
        _read_matrix(document.get("sigma", list(map(list, identity(m)))), m, "sigma"),
        _read_row(document.get("intercept", ["0"] * m), m, "intercept"),
        _read_row(document.get("names", list(default_names(m))), m, "names"),
        _read_sliders(document.get("letters", {})),
        negated,
    )


def to_document(draft: Draft) -> dict[str, Any]:
    letters = {s.letter: {"value": s.value, "low": s.low, "high": s.high} for s in draft.sliders}
    fields = {
        "names": draft.names if draft.names != default_names(draft.m) else (),
        "ar": draft.ar,
        "ma": draft.ma,
        "sigma": draft.sigma,
        "intercept": draft.intercept if set(draft.intercept) != {"0"} else (),
        "letters": letters,
        "negated": draft.negated,
    }
    return {field: value for field, value in fields.items() if value}


def compact_json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def load_document(text: str) -> dict[str, Any]:
    limits.check_text_size(text)
    try:
        # Numbers stay text, so that 0.1 is a tenth and the cell grammar applies its limits.
        document = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise ParseError(
            f"The saved model is damaged at line {error.lineno}, column {error.colno}: "
            f"{error.msg}. Save it again."
        ) from None
    except RecursionError:
        raise LimitError(
            f"The JSON is past the limit of nesting to {limits.MAX_NESTING}."
        ) from None
    if not isinstance(document, dict):
        raise ParseError("This JSON is not a saved model. Use a file that the app saved.")
    return document


def check_version(version: Any, kind: str) -> None:
    if version != str(VERSION):
        raise ParseError(
            f"The {kind} has format version {excerpt(version)}, and this release reads version "
            f"{VERSION}. Update VAR Explorer."
        )


def _read_list(value: Any, field: str, length: int | None = None) -> list[Any]:
    if not isinstance(value, list) or length not in (None, len(value)):
        size = "a list" if length is None else f"lists of {length}, one entry for each series"
        raise ParseError(f'"{field}" in the saved model has the wrong shape: it needs {size}.')
    return value


def _read_row(value: Any, length: int | None, field: str) -> tuple[str, ...]:
    for cell in _read_list(value, field, length):
        if not isinstance(cell, str) or any("\ud800" <= c <= "\udfff" for c in cell):
            raise ParseError(f'"{field}" in the saved model holds something that is not text.')
    return tuple(value)


def _read_matrix(value: Any, m: int, field: str) -> Cells:
    return tuple(_read_row(row, m, field) for row in _read_list(value, field, m))


def _read_sliders(letters: Any) -> tuple[Slider, ...]:
    if not isinstance(letters, dict) or not all(isinstance(v, dict) for v in letters.values()):
        raise ParseError('"letters" in the saved model needs a value, low and high for each.')
    if len(letters) > limits.MAX_LETTERS:
        raise LimitError(f"The saved model is past the limit of {limits.MAX_LETTERS} letters.")
    defaults = Slider._field_defaults.items()
    return tuple(
        Slider(
            *_read_row([letter, *(given.get(key, text) for key, text in defaults)], 4, "letters")
        )
        for letter, given in letters.items()
    )


def write_link(draft: Draft) -> str:
    """A link's `model` parameter."""
    return pack(to_document(draft))


def pack(value: Any) -> str:
    """The version, a dot, and the value's JSON in zlib and URL-safe base64."""
    text = compact_json(value)
    limits.check_text_size(text)
    packed = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
    return f"{VERSION}.{packed}"


def token_in(text: str) -> str | None:
    """The model's token, if the text is a link and nothing else."""
    match = _LINK.fullmatch(text.strip())
    return match[1] if match else None


def read_link(token: str) -> Draft:
    """The inverse of `write_link`."""
    limits.check_text_size(token)
    damaged = ParseError("The link is damaged or cut short. Ask for it again, and copy all of it.")
    version, dot, packed = token.partition(".")
    if not (dot and version.isascii() and version.isdigit()):
        raise damaged
    check_version(version, "link")
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(
            base64.urlsafe_b64decode(packed + "=="), limits.MAX_TEXT_BYTES + 1
        )
    except (binascii.Error, zlib.error, ValueError):
        raise damaged from None
    limits.check_text_size(data)
    # zlib's checksum is verified only at the end of the stream.
    if not inflater.eof:
        raise damaged
    return from_document(load_document(data.decode(errors="replace")))
