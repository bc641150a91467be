"""What the pages of VAR Explorer are made of. It is not a public interface.

A page passes `shell.frame.current()` to its topic's `view.show`. See docs/architecture.md.
"""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries app.py, pages/ and the theme inside the package; a clone has them beside it.
SITE = _PACKAGE / "site" if (_PACKAGE / "site" / "app.py").exists() else _PACKAGE.parent
