"""What surrounds every page: the menu, the address bar, and the frame that runs the page."""

from varapp.shell.frame import current, run

__all__ = ["current", "run"]
