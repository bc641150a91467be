"""What the pages of VAR Explorer are made of. It is not a public interface.

A page starts from `shell`, asks `state` for results, and gives `figures` and `working` to
`components` to show.
"""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries app.py, pages/ and the theme inside the package; a clone has them beside it.
SITE = _PACKAGE / "site" if (_PACKAGE / "site" / "app.py").exists() else _PACKAGE.parent
