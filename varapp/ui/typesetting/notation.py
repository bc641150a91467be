"""The symbols for a model: lower case for one series, as in textbooks, and capitals for more."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Concatenate, NamedTuple, ParamSpec, TypeVar

from varapp.ui.typesetting.blocks import Block, Formula, Matrices, Prose
from varlib import VARMA
from varlib.model import Coefficients

Model = TypeVar("Model", VARMA, Coefficients)
Arguments = ParamSpec("Arguments")

_PLAIN = {"Phi": "Φ", "Theta": "Θ", "Gamma": "Γ", "Psi": "Ψ"}
# From the matrix form of a formula to the scalar one, in this order.
_SCALAR_LATEX: dict[str, str | Callable[[re.Match[str]], str]] = {
    r"\\det(?=\\Phi|\\Theta)": "",
    r"((?:\\(?:Phi|Theta|Psi|Gamma)|\bx|\bA)(?:_\w|_\{[^}]*\})?(?:\([^)]*\))?)'": r"\1",
    r"\\Sigma\^\{-1\}": r"\\sigma^{-2}",
    r"\\Sigma": r"\\sigma^2",
    r"\\(?:Phi|Theta|Psi|Gamma|Pi)": lambda x: x[0].lower(),
    r"(?<![\w\\])I(?![\w(])": "1",
}
_SCALAR_TEXT = str.maketrans(dict(zip("ΦΘΓΨΠ", "φθγψπ", strict=True)) | {"Σ": "σ²", "′": ""})
_MATHS = re.compile(r"(?<!\\)\$.+?\$")


class Notation(NamedTuple):
    """LaTeX for a model of `m` series. A `letter` is Phi, Theta, Gamma or Psi."""

    m: int

    @property
    def is_scalar(self) -> bool:
        return self.m == 1

    @property
    def sigma(self) -> str:
        return r"\sigma^2" if self.is_scalar else r"\Sigma"

    def symbol(self, letter: str) -> str:
        return "\\" + (letter.lower() if self.is_scalar else letter)

    def determinant(self, letter: str) -> str:
        """The polynomial whose roots count."""
        return rf"{self.symbol(letter)}(z)" if self.is_scalar else rf"\det\{letter}(z)"

    def plain(self, letter: str) -> str:
        """The symbol as text, for labels."""
        return _PLAIN[letter].lower() if self.is_scalar else _PLAIN[letter]

    def plain_determinant(self, letter: str) -> str:
        return f"{'' if self.is_scalar else 'det '}{self.plain(letter)}(z)"

    def latex(self, formula: str) -> str:
        """A formula that is written for matrices. It must not hold a user's letters."""
        for pattern, scalar in _SCALAR_LATEX.items() if self.is_scalar else ():
            formula = re.sub(pattern, scalar, formula)
        return formula

    def prose(self, text: str) -> str:
        """The same for the $maths$ in a sentence."""
        return _MATHS.sub(lambda maths: self.latex(maths[0]), text)

    def text(self, label: str) -> str:
        """The same for our own plain text, such as "Your det Φ(z)"."""
        return label.replace("det ", "").translate(_SCALAR_TEXT) if self.is_scalar else label

    def blocks(self, blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            match block:
                case Prose(text, tone):
                    yield Prose(self.prose(text), tone)
                case Formula(formula):
                    yield Formula(self.latex(formula))
                case Matrices(items):
                    yield block._replace(items={self.latex(name): x for name, x in items.items()})
                case _:
                    yield block


def in_model_notation(
    derive: Callable[Concatenate[Model, Arguments], Iterable[Block]],
) -> Callable[Concatenate[Model, Arguments], Iterator[Block]]:
    """Decorate a derivation that is written for matrices, so that one series gets its symbols."""

    @wraps(derive)
    def call(model: Model, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Iterator[Block]:
        return Notation(model.m).blocks(derive(model, *args, **kwargs))

    return call
