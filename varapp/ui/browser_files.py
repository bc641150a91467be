"""The files in browser/, as the text that the app sends and that a live page carries."""

import posixpath
import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent.with_name("browser")
_IMPORT = re.compile(r'from "(\.[^"]+)"')
_UNNEEDED = re.compile(r"^ *(?:/\*[\s\S]*?\*/\n?|//.*\n)?", re.MULTILINE)
_LINK_IMPORT = 'import { link } from "../link.js";'


def _read(name: str | Path) -> str:
    """Without indents, or comments that start a line, which are a third of the size."""
    return _UNNEEDED.sub("", (_FOLDER / name).read_text("utf-8"))


@cache
def entry(host: str) -> str:
    """The one module that a host loads itself: "streamlit" or "standalone". It links the rest."""
    return _read(f"{host}/entry.js").replace(_LINK_IMPORT, _read("link.js"))


@cache
def modules(main: str) -> dict[str, str]:
    """A module and all that it imports, by path."""
    found, pending = {}, [main]
    while pending:
        if (name := pending.pop()) not in found:
            found[name] = _read(name)
            folder = posixpath.dirname(name) or "."
            pending += [posixpath.normpath(f"{folder}/{x}") for x in _IMPORT.findall(found[name])]
    return found


@cache
def styles(host: str) -> str:
    """The shared style sheets, and then the host's own."""
    paths = [*sorted(_FOLDER.glob("*.css")), *sorted((_FOLDER / host).glob("*.css"))]
    return "\n".join(map(_read, paths))
