"""What is said to someone who practises: the exercise, and the marks for an answer."""

from collections.abc import Iterator

from varapp.typesetting import Block, Prose, Table, Typesetter, escaped
from varapp.working.naming import counted
from varlib.errors import excerpt
from varlib.practice import SLIPS, Mark, Marking, exercise_history

_MOST_ROWS = 40
_TASKS = {
    "roots": r"Factor $\det\Phi(z)$ and find its roots. Is it stationary? If it is, find its mean "
    r"and $\Gamma(0)$.",
    "forecasts": r"forecast two steps ahead. Find $\Psi_1$, the two-step mean squared error, and "
    "the orthogonal responses at lags 0 and 1.",
    "cointegration": r"Write the model in error-correction form. Find $\Pi$ and its rank, a "
    r"cointegrating vector $\beta$, and the $\alpha$ that goes with it.",
}


def marking(result: Marking) -> Iterator[Block]:
    wrong = [mark for mark in result.marks if not mark.is_right]
    if result.is_right:
        yield Prose("**All right,** to the precision that you typed.", "good")
    else:
        count = f"{len(wrong)} of {len(result.marks)} wrong" if wrong else "Right, but incomplete"
        yield Prose(f"**{count}.** {_explanation(result) if wrong else ''}", "bad")
    if result.missing:
        listed = ", ".join(f"${_value(root)}$" for root in result.missing[:8])
        yield Prose(f"Roots left out: {listed}{', and more' if result.missing[8:] else ''}.")
    if result.relations_missing:
        yield Prose(
            rf"$\beta$ needs {counted(result.relations_missing, 'more independent column')}."
        )
    shown = result.marks if len(result.marks) <= _MOST_ROWS else wrong[:_MOST_ROWS]
    if shown:
        yield Table(["Mark", "Entry", "You typed", "True value"], list(map(_row, shown)))
    if 0 < len(shown) < len(result.marks):
        yield Prose(f"Only wrong entries are listed, up to {_MOST_ROWS}.", "aside")


def _explanation(result: Marking) -> str:
    if not result.explanations:
        return "None of the classic slips, alone or in pairs, explains your numbers."
    stories = [
        ", together with ".join(SLIPS[slip] for slip in both) for both in result.explanations
    ]
    others = f" The same numbers would come from {'; or from '.join(stories[1:])}."
    return f"Your numbers are what you get with **{stories[0]}**.{others if stories[1:] else ''}"


def _row(mark: Mark) -> list[str]:
    truth = "no such root" if mark.truth is None else f"${_value(mark.truth)}$"
    verdict = "✓\u00a0right" if mark.is_right else "**✗\u00a0wrong**"
    return [verdict, mark.place, escaped(excerpt(mark.typed)), truth]


def _value(number: complex) -> str:
    return Typesetter(digits=8).complex(complex(number))


def exercise_prompt(number: int, topic: str) -> Iterator[Block]:
    task = _TASKS[topic]
    if topic == "forecasts":
        *before, last = (", ".join(map(str, row)) for row in exercise_history(number))
        values = f"$x_{{T-1}} = {before[0]}$ and $x_T = {last}$" if before else f"$x_T = ({last})'$"
        task = f"From {values}, {task}"
    yield Prose(
        f"**Exercise {number}.** {task} The results stay hidden until you check an answer or "
        "reveal them.",
        "note",
    )
