"""The settings that several pages share."""

from collections.abc import Sequence

from varapp.session import limits, result_options
from varapp.ui import settings
from varapp.ui.streamlit_state import session

_LENGTH, _SEED = 200, 1


def series(names: Sequence[str], most: int = 4) -> list[int]:
    """All the series if they are few, and otherwise those that the user picks."""
    if len(names) <= most:
        return list(range(len(names)))
    chosen = settings.multiselect(
        "series",
        f"Series to draw (up to {most})",
        numbered(names),
        ["1", "2", "3"],
        most,
        width=320,
    )
    return sorted(int(key) - 1 for key in chosen) or [0]


def one_series(names: Sequence[str]) -> int:
    return int(settings.menu("of", "Series", numbered(names), width=220)) - 1


def numbered(names: Sequence[str]) -> dict[str, str]:
    """The series as options, by the numbers that links give them."""
    return {str(i + 1): name for i, name in enumerate(names)}


def kind_of_shock(default: str = "unit") -> str:
    kinds = {k: x for k, x in result_options.SHOCKS.items() if k != "unit" or default == "unit"}
    return settings.switch("kind", "Shocks", kinds)


def cholesky_order(names: Sequence[str]) -> tuple[int, ...]:
    first = []
    if len(names) > 1:
        label, style = (
            "Cholesky order: put first",
            {"width": 270, "placeholder": "The model's own order"},
        )
        first = settings.multiselect("order", label, numbered(names), [], len(names), **style)
    return result_options.full_order(first, len(names))


def length_and_seed() -> tuple[int, int]:
    n = settings.integer("length", "Length", 2, limits.MAX_LENGTH, _LENGTH, step=100, width=130)
    tip = "The same seed gives the same shocks."
    return n, settings.integer("seed", "Seed", 0, 10**9, _SEED, help=tip, width=130)


def simulation_settings() -> dict[str, str]:
    """What `length_and_seed` has shown in this run."""
    shown = session().settings.shown
    return {"length": shown.get("length", str(_LENGTH)), "seed": shown.get("seed", str(_SEED))}


def entry(names: Sequence[str], label_visibility: str = "visible") -> tuple[int, int]:
    """A row and a column of Γ."""
    if len(names) == 1:
        return 0, 0
    options = {
        f"{i}-{j}": f"({i}, {j}): {row} with {column}"
        for i, row in enumerate(names, 1)
        for j, column in enumerate(names, 1)
    }
    style = {"width": 260, "label_visibility": label_visibility}
    i, j = settings.menu("entry", "Entry of Γ", options, "", **style).split("-")
    return int(i) - 1, int(j) - 1


def uses_fractions() -> bool:
    options = {"decimals": "Decimals", "fractions": "Fractions"}
    return (
        settings.switch("numbers", "Numbers", options, label_visibility="collapsed") == "fractions"
    )


def uses_eigenvalues() -> bool:
    options = {
        "roots": "Roots z, must be outside",
        "eigenvalues": "Eigenvalues 1/z, must be inside",
    }
    return (
        settings.switch("plane", "What to draw", options, label_visibility="collapsed")
        == "eigenvalues"
    )


def uses_lead() -> bool:
    options = {"lag": "x(t − h)", "lead": "x(t + h)"}
    tip = "Books differ, and one is the transpose of the other. Most software uses the first."
    return settings.switch("convention", "Γ(h) pairs x(t) with", options, help=tip) == "lead"
