"""What puts things on a page: blocks, charts, settings and links."""

from varapp.components import choices, display, links, parts, progress, settings, statement, varying
from varapp.components.sliders import decimal_slider

__all__ = [
    "choices", "decimal_slider", "display", "links", "parts", "progress", "settings", "statement",
    "varying",
]  # fmt: skip
