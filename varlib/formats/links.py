"""Share links: a saved model's document, compressed into characters that are safe in a URL."""

import base64
import binascii
import zlib

from varlib import limits
from varlib.errors import ParseError
from varlib.formats.draft import Draft
from varlib.formats.saved import (
    VERSION,
    check_version,
    compact_json,
    from_document,
    load_document,
    to_document,
)


def write_link(draft: Draft) -> str:
    """The version, a dot, and the document compressed, in characters that are safe in a URL."""
    text = compact_json(to_document(draft))
    limits.check_text_size(text)
    packed = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
    return f"{VERSION}.{packed}"


def read_link(token: str) -> Draft:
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
