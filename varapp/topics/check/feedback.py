"""The text of each exercise, and the feedback on an answer."""

from collections.abc import Iterator

from varapp.ui.typesetting.blocks import Block, Prose, Table
from varapp.ui.typesetting.markdown import escaped
from varapp.ui.typesetting.notation import Notation
from varapp.ui.typesetting.phrases import pluralise
from varlib.errors import excerpt
from varlib.practice import COMMON_MISTAKES, NEAR_MISSES, Mark, Marking, exercise, exercise_history
from varlib.typesetting import Typesetter

_MAX_ROWS = 40
_TASKS = {
    "roots": r"Factor $\det\Phi(z)$ and find its roots. Is it stationary? If it is, find its mean "
    r"and $\Gamma(0)$.",
    "forecasts": r"forecast two steps ahead. Find $\Psi_1$, the two-step mean squared error, and "
    "the orthogonal responses at lags 0 and 1.",
    "cointegration": r"Write the model in error-correction form. Find $\Pi$ and its rank, a "
    r"cointegrating vector $\beta$, the $\alpha$ that goes with it, and any short-run $\Gamma_1$.",
}
_GRADE_LABELS = {
    "right": "✓\u00a0right",
    "rough": "✓\u00a0right",
    "too few digits": "?\u00a0digits",
    "other side": "?\u00a0digits",
    "wrong": "**✗\u00a0wrong**",
}
# How to start on each kind of answer in an exercise, which gives none of it away.
_HINTS = {
    "determinant": r"Expand $\det(I - \Phi_1 z - \dots)$, and find $a$ and $b$ in "
    r"$(1 - az)(1 - bz)$.",
    "roots": r"A factor $1 - az$ has the root $1/a$.",
    "stationary": "Every root must be outside the unit circle, and none on it.",
    "mean": r"Solve $\Phi(1)\mu = \delta$.",
    "gamma": r"Write the Yule-Walker equations for $\Gamma(0)$ to $\Gamma(p)$, and solve them.",
    "forecasts": "Run the equation on with no shocks, and feed each forecast into the next.",
    "psi": r"$\Psi_0 = I$, and $\Psi_h = \Phi_1\Psi_{h-1} + \Phi_2\Psi_{h-2} + \dots$",
    "mse": r"Add up $\Psi_s \Sigma \Psi_s'$, from $s = 0$ to one less than the horizon.",
    "responses": r"They are $\Psi_h P$, with $P$ lower triangular and $PP' = \Sigma$.",
    "pi": r"$\Pi = -\Phi(1)$.",
    "short": r"Take $x_{t-1}$ from both sides, and write $x_{t-2}$ as $x_{t-1} - \Delta x_{t-1}$.",
    "rank": r"Count the independent rows of $\Pi$.",
    "beta": r"Each row of $\Pi$ is a multiple of $\beta'$.",
    "alpha": r"Solve $\Pi = \alpha\beta'$, with your $\beta$ if right, or else $(1, \dots)'$.",
}


_SCALAR_HINTS = {
    "determinant": r"Write $1 - \phi_1 z - \dots$ as $(1 - az)(1 - bz)$.",
    "mse": r"Add up $\sigma^2\psi_s^2$, from $s = 0$ to one less than the horizon.",
    "responses": r"They are $\psi_h\sigma$, where $\sigma$ is the shocks' standard deviation.",
}
_SCALAR_PHRASES = {" from between ψ and ψ": "", "the identity": "1", " matrices": "s"}


def hint(kind: str, notation: Notation) -> str:
    scalar = _SCALAR_HINTS.get(kind) if notation.is_scalar else None
    return scalar or notation.prose(_HINTS.get(kind, ""))


def marking(result: Marking, shows_truth: bool, method: str, notation: Notation) -> Iterator[Block]:
    """`method` is the hint for wrong numbers that nothing else explains."""
    verdict = _verdict(result, method)
    yield verdict._replace(text=_reworded(verdict.text, notation))
    if result.missing and shows_truth:
        listed = ", ".join(f"${_value(root)}$" for root in result.missing[:8])
        yield Prose(f"Roots left out: {listed}{', and more' if result.missing[8:] else ''}.")
    if not shows_truth and (result.is_right or len(result.marks) < 2):
        return
    faulty = [mark for mark in result.marks if not mark.is_right]
    shown = result.marks if len(result.marks) <= _MAX_ROWS else faulty[:_MAX_ROWS]
    if shown:
        columns = slice(None if shows_truth else -1)
        header = ["Mark", "Entry", "You typed", "True value"]
        yield Table(header[columns], [_row(mark, notation)[columns] for mark in shown])
    if 0 < len(shown) < len(result.marks):
        yield Prose(f"Only wrong entries are listed, up to {_MAX_ROWS}.", "aside")


def _verdict(result: Marking, method: str) -> Prose:
    if result.is_right:
        return Prose("**All right,** to the precision that you typed.", "good")
    grades = [mark.grade for mark in result.marks]
    lacks = [f"It lacks {pluralise(len(result.missing), 'root')}."] * bool(result.missing)
    if result.relations_missing:
        lacks += [
            rf"$\beta$ needs {pluralise(result.relations_missing, 'more independent column')}."
        ]
    if wrong := grades.count("wrong"):
        count = f"{wrong} of {len(grades)} wrong" if len(grades) > 1 else "Not right"
        return Prose(" ".join([f"**{count}.**", _cause(result, method), *lacks]), "bad")
    if all(mark.is_right for mark in result.marks):
        lacks += ["It is not factored yet."] * result.is_unfactored
        return Prose(" ".join(["**Right, but incomplete.**", *lacks]), "caution")
    reason = "A single digit is right only if it is exact."
    if "other side" in grades:
        reason = "So few digits do not show which side of the unit circle a root is on."
    elif result.explanations:
        reason = (
            f"To so few digits, you would get the same with **{_mistake_descriptions(result)[0]}**."
        )
    return Prose(" ".join(["**Give more digits.**", reason, *lacks]), "caution")


def _mistake_descriptions(result: Marking) -> list[str]:
    return [
        ", together with ".join(COMMON_MISTAKES[slip] for slip in both)
        for both in result.explanations
    ]


def _cause(result: Marking, method: str) -> str:
    if not result.explanations:
        nothing = "None of the common mistakes, alone or in pairs, explains your numbers."
        return NEAR_MISSES.get(result.near_miss) or method or nothing
    first, *others = _mistake_descriptions(result)
    more = f" The same numbers would come from {'; or from '.join(others)}."
    return f"Your numbers are what you get with **{first}**.{more * bool(others)}"


def _reworded(text: str, notation: Notation) -> str:
    """The library's words for a mistake, which are for matrices."""
    text = notation.text(text)
    for matrix, scalar in _SCALAR_PHRASES.items() if notation.is_scalar else ():
        text = text.replace(matrix, scalar)
    return text


def _row(mark: Mark, notation: Notation) -> list[str]:
    place = notation.text(mark.place)
    if notation.is_scalar:
        # Only forecasts have more than one row.
        place = place.removesuffix(", column 1")
        place = place if place.startswith("Forecast") else place.removesuffix(", row 1")
    truth = "no such root" if mark.truth is None else f"${_value(mark.truth)}$"
    return [_GRADE_LABELS[mark.grade], place, escaped(excerpt(mark.typed)), truth]


def _value(number: complex) -> str:
    return Typesetter(digits=8).complex(complex(number))


def choice_feedback(is_right: bool, method: str) -> Prose:
    return Prose("**Right.**", "good") if is_right else Prose(f"**Not right.** {method}", "bad")


def exercise_prompt(number: int, topic: str, hides_results: bool) -> Iterator[Block]:
    task = Notation(exercise(number, topic).m).prose(_TASKS[topic])
    if topic == "forecasts":
        *before, last = (", ".join(map(str, row)) for row in exercise_history(number))
        values = f"$x_{{T-1}} = {before[0]}$ and $x_T = {last}$" if before else f"$x_T = ({last})'$"
        task = f"From {values}, {task}"
    hiding = " The results stay hidden until you have solved it or reveal them." * hides_results
    yield Prose(f"**Exercise {number}.** {task}{hiding}", "note")
