"""What the pages of VAR Explorer are made of. Only `live_page` is a public interface.

A page passes `shell.frame.current()` to its topic's `view.show`. See docs/architecture.md.
"""

from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries app.py, pages/ and the theme inside the package; a clone has them beside it.
SITE = _PACKAGE / "site" if (_PACKAGE / "site" / "app.py").exists() else _PACKAGE.parent


def __getattr__(name: str) -> Any:
    # Imported on first use, as the launcher must configure NumPy before anything loads it.
    if name == "live_page":
        from varapp.exports.live_page import live_page

        return live_page
    raise AttributeError(f"module 'varapp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*globals(), "live_page"]
