"""Exercises that can be done by hand, and the marking of answers."""

from varlib.practice.ahead import check_forecasts, check_mse, check_responses
from varlib.practice.answers import check_autocovariances, check_mean, check_roots
from varlib.practice.exercises import TOPICS, exercise, exercise_history
from varlib.practice.long_run import check_alpha, check_beta, check_pi
from varlib.practice.marking import Mark, Marking
from varlib.practice.slips import SLIPS

__all__ = [
    "SLIPS", "TOPICS", "Mark", "Marking", "check_alpha", "check_autocovariances", "check_beta",
    "check_forecasts", "check_mean", "check_mse", "check_pi", "check_responses", "check_roots",
    "exercise", "exercise_history",
]  # fmt: skip
