"""The blocks that working is made of, and their text: numbers in LaTeX, and Markdown."""

from varapp.typesetting.blocks import (
    LARGEST_TYPESET,
    Block,
    Formula,
    Heading,
    Matrices,
    Names,
    Prose,
    Table,
    Text,
    Tone,
    by_lag,
)
from varapp.typesetting.documents import latex_document, markdown_document
from varapp.typesetting.markdown import as_markdown, escaped
from varapp.typesetting.numbers import (
    Mode,
    Typesetter,
    approximately,
    inline,
    is_readable,
    pmatrix,
    power,
)

__all__ = [
    "LARGEST_TYPESET", "Block", "Formula", "Heading", "Matrices", "Mode", "Names", "Prose", "Table",
    "Text", "Tone", "Typesetter", "approximately", "as_markdown", "by_lag", "escaped", "inline",
    "is_readable", "latex_document", "markdown_document", "pmatrix", "power",
]  # fmt: skip
