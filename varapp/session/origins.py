"""Where the editor's model came from: an example, an exercise or a fit. Links carry it."""

import hashlib
import re
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from varapp.session import examples, limits, parsing, samples
from varlib import LimitError, VarlibError
from varlib.data import Sample
from varlib.errors import excerpt
from varlib.estimation import ESTIMATORS
from varlib.formats import Draft, read_link, write_link
from varlib.practice import TOPICS, exercise

JOHANSEN = "johansen"
# In a link, in place of a token.
TOO_LARGE = "too-large"
SOURCES = (*samples.DATASETS, "file", "simulate")
KEYS = r"example|exercise|topic|fit\..*"
_CHOICE = re.compile(r"source|use|take\d*|from|to|blanks|season|p|estimator|rank|length|seed")
# The sample period is shown unescaped, so a link must not be able to put anything else in it.
_SAMPLE_PERIOD = re.compile(r"[0-9,]{1,9} (working day|[a-z]{4,7})s?, (row|to|[-0-9QT: ]){1,60}")


class FromExample(NamedTuple):
    digest: str
    """A hash of the model as it was loaded, which tells whether it has been edited since."""
    name: str


class FromExercise(NamedTuple):
    digest: str
    number: int
    topic: str


class FromFit(NamedTuple):
    """How a model was fitted, without the data. Older links lack the optional fields."""

    digest: str
    choices: Mapping[str, str] = {}
    """The settings of Fit to data that give this fit."""
    method: str = ""
    period: str = ""
    """As in "60 quarters, 1990Q1 to 2004Q4"."""
    sample: str = ""
    """The sample's digest, by which the same data are known again."""
    truth: Draft | None = None
    """The model that the data were simulated from, if they were."""

    @property
    def source(self) -> str:
        return self.choices.get("source", "file")

    @property
    def is_reproducible(self) -> bool:
        """Whether the app can make its data again without the user."""
        return self.source in samples.DATASETS or self.truth is not None

    def matches_size(self, m: int) -> bool:
        """Whether a model of m series can still be about its data."""
        return "use" not in self.choices or len(self.choices["use"].split(",")) == m


Origin: TypeAlias = FromExample | FromExercise | FromFit | None


def digest(value: object) -> str:
    """A 4-byte hash, which is too short to give away the value."""
    data = value if isinstance(value, bytes) else ascii(value).encode()
    return hashlib.blake2b(data, digest_size=4).hexdigest()


def model_digest(draft: Draft) -> str:
    """A hash of the model's entries. Series' names and sliders' positions are left out."""
    return digest((draft.ar, draft.ma, draft.sigma, draft.intercept, tuple(sorted(draft.negated))))


def sample_digest(sample: Sample) -> str:
    """A hash of the differences in single precision, as logs vary between machines."""
    with np.errstate(all="ignore"):
        mantissas, exponents = np.frexp(np.diff(sample.values, axis=0, prepend=0))
    return digest(mantissas.astype("<f4").tobytes() + exponents.astype("<i4").tobytes())


def example(found: examples.Example) -> tuple[Draft, FromExample]:
    return found.draft, FromExample(model_digest(found.draft), found.name)


def numbered_exercise(number: int, topic: str) -> tuple[Draft, FromExercise]:
    draft = Draft.of(exercise(number, topic))
    return draft, FromExercise(model_digest(draft), number, topic)


def to_link(origin: Origin, room: int = limits.MAX_LINK_LENGTH) -> dict[str, str]:
    """The origin as link parameters. A simulation's true model goes too, if it fits in `room`."""
    match origin:
        case FromExample(_, name):
            return {"example": name}
        case FromExercise(_, number, topic):
            return {"exercise": str(number)} | ({"topic": topic} if topic != "roots" else {})
        case FromFit(model, choices, method, period, sample, truth):
            token = (truth and link_token(truth)) or ""
            fields = {"method": method, **choices, "extent": period, "sample": sample}
            fields |= {"model": model, "truth": token if len(token) <= room else ""}
            return {f"fit.{name}": text for name, text in fields.items() if text}
    return {}


def from_link(query: Mapping[str, str], draft: Draft | None) -> tuple[Draft | None, Origin]:
    """The link's origin, and its model: `draft` if it has one, or else the origin's own."""
    if (number := query.get("exercise")) is not None:
        topic = query.get("topic", "roots")
        if not re.fullmatch(r"[0-9]{1,9}", number):
            raise VarlibError(f"The link's exercise, {excerpt(number)}, is not 1 to 9 digits long.")
        if topic not in TOPICS:
            known = ", ".join(TOPICS)
            raise VarlibError(f"The link's topic, {excerpt(topic)}, is not one of {known}.")
        own, from_exercise = numbered_exercise(int(number), topic)
        return draft or own, from_exercise
    fields = {name[4:]: text for name, text in query.items() if name.startswith("fit.")}
    if draft and (fields or query.get("start") == "data"):
        return draft, _fit_from_link(fields, draft)
    if "example" in query:
        try:
            own, from_example = example(examples.find(query["example"]))
            return draft or own, from_example
        except VarlibError:
            # An unknown example, as from another server, is ignored if the link has the model.
            if draft is None:
                raise
    return draft, None


def _fit_from_link(fields: Mapping[str, str], draft: Draft) -> FromFit:
    """The fit that a link describes. If its fields are damaged, a fit with no details."""
    unknown = FromFit(fields.get("model") or model_digest(draft))
    choices = {name: text for name, text in fields.items() if _CHOICE.fullmatch(name)}
    method, period, truth = fields.get("method", ""), fields.get("extent", ""), None
    is_whole = choices.get("source") in SOURCES and {"use", "sample"} <= fields.keys()
    if not (is_whole and method in (*ESTIMATORS, JOHANSEN) and _SAMPLE_PERIOD.fullmatch(period)):
        return unknown
    if choices["source"] == "simulate" and "truth" in fields:
        with suppress(VarlibError):
            limits.check_size(simulated := read_link(fields["truth"]))
            parsing.model(simulated)
            truth = simulated
    return FromFit(unknown.digest, choices, method, period, fields["sample"], truth)


@lru_cache(maxsize=128)
def link_token(draft: Draft) -> str | None:
    """The model as it goes in a link, or None if it is too large for one."""
    try:
        token = write_link(draft)
    except LimitError:
        return None
    return token if len(token.partition(".")[2]) <= limits.MAX_LINK_LENGTH else None
