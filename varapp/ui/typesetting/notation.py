"""The symbols for a model: lower case for one series, as in textbooks, and capitals for more."""

from typing import NamedTuple

_PLAIN = {"Phi": "Φ", "Theta": "Θ", "Gamma": "Γ", "Psi": "Ψ"}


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
