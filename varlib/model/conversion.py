"""What the public functions accept as a model, and what they say about anything else."""

from collections.abc import Mapping, Sequence
from numbers import Number
from os import PathLike
from typing import Any, Protocol, TypeAlias

from varlib.errors import VarlibError
from varlib.model.statsmodels_results import from_statsmodels
from varlib.model.varma import VARMA


class FittedModel(Protocol):
    """The result of `varlib.fit`, or of a statsmodels model's `fit`."""

    @property
    def model(self) -> Any: ...


ModelLike: TypeAlias = VARMA | FittedModel


def as_model(model: ModelLike) -> VARMA:
    """The model itself, or a fit's estimates. For anything else, the error says what to pass."""
    if isinstance(model, VARMA):
        return model
    # Other results have a `.model` too, and do not stand for it.
    if "Fit" in _class_names(model, "varlib"):
        return model.model
    if _class_names(model, "statsmodels") and not hasattr(model, "fit"):
        return from_statsmodels(model)
    raise VarlibError(_what_to_pass(model))


def _class_names(value: object, package: str) -> set[str]:
    """The names of the value's classes from this package, which need not be imported."""
    classes = type(value).__mro__
    return {kind.__name__ for kind in classes if kind.__module__.partition(".")[0] == package}


def _what_to_pass(value: Any) -> str:
    kind = type(value).__name__
    if value is None:
        return "The model is None. Pass a VARMA, such as varlib.VARMA(ar=[0.5]), or a fit."
    if isinstance(value, type):
        return (
            f"The model is the class {value.__name__} itself. Pass an instance of VARMA, such as "
            "varlib.VARMA(ar=[0.5]), or a fit."
        )
    if _class_names(value, "statsmodels"):
        return f"This statsmodels {kind} has not been fitted. Pass the result of its .fit()."
    if "Family" in _class_names(value, "varlib"):
        values = ", ".join(f"{letter}=..." for letter in value.parameters)
        return (
            f"The model is a Family, not one model. Pass family.at({values}). "
            "For the values at which it is stationary, see family.conditions."
        )
    if _class_names(value, "varlib") and isinstance(getattr(value, "forward", None), VARMA):
        return "The result of whittle holds two models. Pass its .forward or its .backward."
    if isinstance(value, str | bytes):
        return "The model is text. Pass varlib.read_model(text)."
    if isinstance(value, PathLike):
        return "The model is a file's path. Pass varlib.read_model(path.read_bytes())."
    if _class_names(value, "pandas") & {"DataFrame", "Series"}:
        return f"The model is a pandas {kind}. To fit a VAR(p) to data, pass varlib.fit(data, p)."
    if isinstance(value, Mapping):
        return "The model is a mapping. If it holds ar, ma or sigma, pass varlib.VARMA(**mapping)."
    if isinstance(value, Sequence | Number) or hasattr(value, "shape"):
        return (
            f"The model is of type {kind}. For coefficients, pass varlib.VARMA(ar=...), with a "
            "list of one matrix for each lag. For data, pass varlib.fit(data, p)."
        )
    return f"The model is of type {kind}. Pass a VARMA, or the result of varlib.fit."
