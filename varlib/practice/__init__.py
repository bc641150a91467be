"""Exercises that can be done by hand, and the marking of answers."""

from varlib.practice.ahead import check_forecasts, check_mse, check_responses
from varlib.practice.answers import check_autocovariances, check_mean
from varlib.practice.exercises import TOPICS, exercise, exercise_history
from varlib.practice.long_run import check_alpha, check_beta, check_pi, check_short_run
from varlib.practice.marking import Mark, Marking
from varlib.practice.roots import check_determinant, check_roots
from varlib.practice.slips import NEAR_MISSES, SLIPS

__all__ = [
    "NEAR_MISSES", "SLIPS", "TOPICS", "Mark", "Marking", "check_alpha", "check_autocovariances",
    "check_beta", "check_determinant", "check_forecasts", "check_mean", "check_mse", "check_pi",
    "check_responses", "check_roots", "check_short_run", "exercise", "exercise_history",
]  # fmt: skip
