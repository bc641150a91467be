"""What puts things on a page: blocks, charts, settings and links."""

from varapp.components import display, links, settings, statement, varying
from varapp.components.links import page
from varapp.components.sliders import decimal_slider
from varapp.components.statement import echo

__all__ = ["decimal_slider", "display", "echo", "links", "page", "settings", "statement", "varying"]
