"""The `var-explorer` command: Streamlit on the packaged app, with any flags passed on.

`var-explorer page` writes a live page instead.
"""

import gc
import importlib
import os
import pkgutil
import sys

import varapp


def main() -> None:
    # Each user already has a thread, and these matrices are too small to share between more.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.argv[1:2] == ["page"]:
        from varapp import page_command

        return page_command.main(sys.argv[2:])
    if "--help" in sys.argv:
        print("To write a live page, see var-explorer page --help. The app takes these flags:\n")
    from streamlit.web import cli

    # A full garbage collection pauses every user, and would spend most of its time on modules.
    for module in pkgutil.walk_packages(varapp.__path__, "varapp."):
        importlib.import_module(module.name)
    gc.freeze()
    cli.main(["run", str(varapp.SITE / "app.py"), *sys.argv[1:]], prog_name="streamlit")


if __name__ == "__main__":
    main()
