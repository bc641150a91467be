"""What a pinned model is called until its user renames it. Links carry this, so it has no data."""

from varapp.session import examples, origins, samples
from varapp.session.origins import FromExample, FromExercise, FromFit, Origin
from varapp.session.slots import by_slot
from varlib.estimation import ESTIMATORS
from varlib.formats import Draft

MAX_LENGTH = 60
_MAX_SHORT_FORM = 44


def tidy_label(text: str) -> str:
    """One line of printable text, with an ellipsis if it had to be cut."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return text if len(text) <= MAX_LENGTH else text[: MAX_LENGTH - 1] + "…"


def default_label(draft: Draft, origin: Origin) -> str:
    is_edited = origin is not None and origin.digest != origins.model_digest(draft)
    title = _origin_title(draft, origin)
    if title and not is_edited:
        return tidy_label(", ".join([title, *_letters(draft)]))
    values = ", ".join(_letters(draft) or _entries(draft))
    if values and len(short := f"{_kind(draft)}: {values}") <= _MAX_SHORT_FORM:
        return tidy_label(short)
    if title:
        return tidy_label(f"Edited from {title}")
    return _kind(draft) + f" of {draft.m} series" * (draft.m > 1)


def _origin_title(draft: Draft, origin: Origin) -> str:
    match origin:
        case FromExample(_, name):
            return next((x.title for x in examples.available()[0] if x.name == name), "")
        case FromExercise(_, number, _):
            return f"Exercise {number}"
        case FromFit(method=method, period=period):
            words = [f"{_kind(draft)} fit", ESTIMATORS.get(method, method.capitalize())]
            if data := samples.DATASETS.get(origin.source):
                words[0] = f"{data.title} {words[0]}"
            return ", ".join(filter(None, [*words, period.partition(", ")[2]]))
    return ""


def _kind(draft: Draft) -> str:
    p, q, vector = len(draft.ar), len(draft.ma), "V" * (draft.m > 1)
    if p and q:
        return f"{vector}ARMA({p}, {q})"
    return f"{vector}AR({p})" if p else f"{vector}MA({q})" if q else "White noise"


def _letters(draft: Draft) -> list[str]:
    return [f"{slider.letter} = {slider.value}" for slider in draft.sliders]


def _entries(draft: Draft) -> list[str]:
    """The lags as they were typed, such as φ₁ = 0.8 or Φ₁ = [0.5 0; 1 0.2]."""
    said = []
    for slot, cells in by_slot(draft).items():
        if slot.lag:
            text = "; ".join(" ".join("".join(x.split()) for x in row) for row in cells)
            name = "−" * (slot.kind in draft.negated) + slot.title(draft.m)[0]
            said.append(f"{name} = {text}" if draft.m == 1 else f"{name} = [{text}]")
    return [text.replace("-", "−") for text in said]
