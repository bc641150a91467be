"""Exercises that can be done by hand, and the marking of answers."""

from varlib.practice.exercises import exercise
from varlib.practice.marking import (
    SLIPS,
    Mark,
    Marking,
    check_autocovariances,
    check_mean,
    check_roots,
)

__all__ = [
    "SLIPS", "Mark", "Marking", "check_autocovariances", "check_mean", "check_roots", "exercise",
]  # fmt: skip
