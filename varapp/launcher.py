"""The `var-explorer` command: Streamlit on the packaged app, with any flags passed on."""

import os
import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries app.py, pages/ and the theme inside the package; a clone has them beside it.
SITE = _PACKAGE / "site" if (_PACKAGE / "site" / "app.py").exists() else _PACKAGE.parent


def main() -> None:
    # Each user already has a thread, and these matrices are too small to share between more.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from streamlit.web import cli

    cli.main(["run", str(SITE / "app.py"), *sys.argv[1:]], prog_name="streamlit")


if __name__ == "__main__":
    main()
