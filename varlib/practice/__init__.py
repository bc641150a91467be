"""Exercises that can be done by hand, and the marking of answers."""

from varlib.practice.answers import check_autocovariances, check_mean, check_roots
from varlib.practice.exercises import exercise
from varlib.practice.marking import Mark, Marking
from varlib.practice.slips import SLIPS

__all__ = [
    "SLIPS", "Mark", "Marking", "check_autocovariances", "check_mean", "check_roots", "exercise",
]  # fmt: skip
